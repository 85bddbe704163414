#include "principal_axes.h"

void swarmin__axes_create(sw_axes *a, const sw_search *search) {
    a->search = search;
    a->learned = search->n <= search->context->tuning->axes_most_dense;
    double **matrices[] = {&a->covariance, &a->axes, &a->transposed, &a->rotated};
    for (size_t i = 0; a->learned && i < SW_COUNT(matrices); i++)
        *matrices[i] = sw_reals(search->context->pool, search->n * search->stride);
}

static void transpose(sw_axes *a) {
    const sw_search *s = a->search;
    for (size_t i = 0; i < s->n; i++)
        for (size_t k = 0; k < s->stride; k++)
            a->transposed[i * s->stride + k] = k < s->n ? a->axes[k * s->stride + i] : 0;
}

void swarmin__axes_visit(sw_axes *a, sw_archive *archive) {
    const sw_search *s = a->search;
    if (!a->learned) return;
    archive->section = "basis";
    swarmin__visit_array(archive, "covariance", &a->covariance, s->n * s->stride);
    swarmin__visit_array(archive, "axes", &a->axes, s->n * s->stride);
    if (sw_reading(archive)) transpose(a);
}

void swarmin__axes_reset(sw_axes *a) {
    const sw_search *s = a->search;
    if (!a->learned) return;
    sw_fill(a->covariance, 0, s->n * s->stride);
    sw_fill(a->axes, 0, s->n * s->stride);
    for (size_t k = 0; k < s->n; k++) a->axes[k * s->stride + k] = 1;
    transpose(a);
}

/* The scatter is not normalised: early, wide generations then outweigh later ones for a while, and
 * normalising it loses the gain. */
void swarmin__axes_learn(sw_axes *a, const double *rows, size_t count) {
    const sw_search *s = a->search;
    s->kernels->multiply(s->n, count, s->stride, rows, 1, s->stride, rows,
                         s->context->tuning->axes_memory, a->covariance);
}

void swarmin__axes_turn(sw_axes *a) {
    const sw_search *s = a->search;
    size_t n = s->n, stride = s->stride;
    swarmin__into_axes(a, a->covariance, n, a->rotated);
    double *along_axes = a->transposed;
    s->kernels->multiply(n, n, stride, a->axes, stride, 1, a->rotated, 0, along_axes);
    swarmin__jacobi_sweep(along_axes, n, stride, a->axes);
    transpose(a);
}

void swarmin__into_axes(const sw_axes *a, const double *rows, size_t count, double *out) {
    const sw_search *s = a->search;
    if (a->learned)
        s->kernels->multiply(count, s->n, s->stride, rows, s->stride, 1, a->transposed, 0, out);
    else
        sw_copy(out, rows, count * s->stride);
}

void swarmin__out_of_axes(const sw_axes *a, const double *rows, size_t count, double keep,
                          double *out) {
    const sw_search *s = a->search;
    if (a->learned)
        s->kernels->multiply(count, s->n, s->stride, rows, s->stride, 1, a->axes, keep, out);
    else
        for (size_t i = 0; i < count * s->stride; i++) out[i] = keep * out[i] + rows[i];
}
