#include "principal_axes.h"

#define MEMORY 0.7 /* the share of the covariance that each update keeps */

void swarmin__basis_create(sw_basis *basis, sw_search *s) {
    basis->learned = s->n <= SW_MOST_DENSE && !(SW_WITHOUT & SW_NO_BASIS);
    double **matrices[] = {&basis->covariance, &basis->axes, &basis->transposed, &basis->rotated};
    for (size_t i = 0; basis->learned && i < SW_COUNT(matrices); i++)
        *matrices[i] = sw_reals(&s->run->pool, s->n * s->stride);
}

static void transpose(sw_basis *basis, const sw_search *s) {
    for (size_t i = 0; i < s->n; i++)
        for (size_t k = 0; k < s->stride; k++)
            basis->transposed[i * s->stride + k] = k < s->n ? basis->axes[k * s->stride + i] : 0;
}

void swarmin__basis_visit(sw_basis *basis, sw_search *s, sw_archive *archive) {
    if (!basis->learned) return;
    archive->section = "basis";
    swarmin__visit_array(archive, "covariance", &basis->covariance, s->n * s->stride);
    swarmin__visit_array(archive, "axes", &basis->axes, s->n * s->stride);
    if (sw_reading(archive)) transpose(basis, s);
}

void swarmin__basis_reset(sw_basis *basis, sw_search *s) {
    if (!basis->learned) return;
    sw_fill(basis->covariance, 0, s->n * s->stride);
    sw_fill(basis->axes, 0, s->n * s->stride);
    for (size_t k = 0; k < s->n; k++) basis->axes[k * s->stride + k] = 1;
    transpose(basis, s);
}

/* The scatter is not normalised: early, wide generations then outweigh later ones for a while, and
 * normalising it loses the gain. */
void swarmin__basis_learn(sw_basis *basis, sw_search *s, const double *rows, size_t count) {
    s->kernels->multiply(s->n, count, s->stride, rows, 1, s->stride, rows, MEMORY,
                         basis->covariance);
}

void swarmin__basis_turn(sw_basis *basis, sw_search *s) {
    size_t n = s->n, stride = s->stride;
    swarmin__into_basis(basis, s, basis->covariance, n, basis->rotated);
    double *in_basis = basis->transposed;
    s->kernels->multiply(n, n, stride, basis->axes, stride, 1, basis->rotated, 0, in_basis);
    swarmin__jacobi_sweep(in_basis, n, stride, basis->axes);
    transpose(basis, s);
}

void swarmin__into_basis(const sw_basis *basis, sw_search *s, const double *rows, size_t count,
                         double *out) {
    if (basis->learned)
        s->kernels->multiply(count, s->n, s->stride, rows, s->stride, 1, basis->transposed, 0, out);
    else
        sw_copy(out, rows, count * s->stride);
}

void swarmin__out_of_basis(const sw_basis *basis, sw_search *s, const double *rows, size_t count,
                           double keep, double *out) {
    if (basis->learned)
        s->kernels->multiply(count, s->n, s->stride, rows, s->stride, 1, basis->axes, keep, out);
    else
        for (size_t i = 0; i < count * s->stride; i++) out[i] = keep * out[i] + rows[i];
}
