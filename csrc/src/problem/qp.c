#include "qp.h"

#include "../support/vectors.h"

/* Keeps memory linear in n; a step that would rest on more walls than this counts as a conflict. */
#define MOST_ACTIVE_WALLS 256

void swarmin__qp_create(sw_qp *qp, sw_pool *pool, size_t rows, size_t n) {
    size_t capacity = sw_min_size(n, rows + MOST_ACTIVE_WALLS);
    *qp = (sw_qp){.rows = rows, .n = n, .capacity = capacity};
    qp->low = sw_reals(pool, rows + n);
    qp->high = sw_reals(pool, rows + n);
    qp->multipliers = sw_reals(pool, rows);
    qp->norms = sw_reals(pool, rows);
    qp->active = swarmin__allocate(pool, capacity + 1, sizeof(size_t));
    qp->is_active = swarmin__allocate(pool, rows + n, sizeof(bool));
    qp->signs = sw_reals(pool, capacity + 1);
    qp->weights = sw_reals(pool, capacity + 1);
    qp->images = sw_reals(pool, sw_product(capacity + 1, n));
    qp->factor = sw_reals(pool, sw_product(capacity + 1, capacity + 1));
    qp->shift = sw_reals(pool, capacity + 1);
    qp->direction = sw_reals(pool, n);
}

static double along(const sw_qp *qp, const double *jacobian, size_t limit, const double *vector) {
    return limit < qp->rows ? sw_dot(jacobian + limit * qp->n, vector, qp->n)
                            : vector[limit - qp->rows];
}

/* Puts the most broken limit just past the active set. False if none is broken. */
static bool pick_broken(sw_qp *qp, const double *jacobian, const double *step) {
    double worst = 1e-13 * sw_norm(step, qp->n);
    bool found = false;
    for (size_t limit = 0; limit < qp->rows + qp->n; limit++) {
        double norm = limit < qp->rows ? qp->norms[limit] : 1;
        if (qp->is_active[limit] || !(norm > 0)) continue;
        double value = along(qp, jacobian, limit, step);
        double under = qp->low[limit] - value, over = value - qp->high[limit];
        if (!(sw_max(under, over) > worst * norm)) continue;
        worst = sw_max(under, over) / norm;
        qp->active[qp->count] = limit;
        qp->signs[qp->count] = under > over ? 1 : -1;
        found = true;
    }
    return found;
}

/* Row k of the Cholesky factor of the active normals' Gram matrix. Returns its squared pivot, or 0
 * if normal k depends on those before it. */
static double factor_row(sw_qp *qp, const double *jacobian, size_t k) {
    size_t stride = qp->capacity + 1;
    double *row = qp->factor + k * stride, *image = qp->images + k * qp->n;
    for (size_t i = 0; i < k; i++) {
        const double *earlier = qp->factor + i * stride;
        double gram = qp->signs[i] * along(qp, jacobian, qp->active[i], image);
        row[i] = (gram - sw_dot(row, earlier, i)) / earlier[i];
    }
    double whole = qp->signs[k] * along(qp, jacobian, qp->active[k], image);
    double pivot = whole - sw_dot(row, row, k);
    if (!(pivot > 1e-14 * whole)) pivot = 0;
    row[k] = sqrt(pivot);
    return pivot;
}

/* How the step and the active multipliers change as the candidate's multiplier grows. */
static void find_direction(sw_qp *qp) {
    size_t count = qp->count, stride = qp->capacity + 1;
    sw_copy(qp->shift, qp->factor + count * stride, count);
    sw_copy(qp->direction, qp->images + count * qp->n, qp->n);
    for (size_t i = count; i-- > 0;) {
        qp->shift[i] /= qp->factor[i * stride + i];
        sw_add_scaled(qp->shift, -qp->shift[i], qp->factor + i * stride, i);
        sw_add_scaled(qp->direction, -qp->shift[i], qp->images + i * qp->n, qp->n);
    }
}

static void drop(sw_qp *qp, const double *jacobian, size_t k) {
    qp->is_active[qp->active[k]] = false;
    for (size_t i = k; i < qp->count; i++) {
        qp->active[i] = qp->active[i + 1];
        qp->signs[i] = qp->signs[i + 1];
        qp->weights[i] = qp->weights[i + 1];
        sw_copy(qp->images + i * qp->n, qp->images + (i + 1) * qp->n, qp->n);
    }
    qp->count--;
    for (size_t i = k; i < qp->count; i++) factor_row(qp, jacobian, i);
}

/* Moves the step until the candidate holds, dropping limits whose multipliers reach zero. */
static bool enforce(sw_qp *qp, const double *jacobian, double *step) {
    for (;;) {
        size_t count = qp->count, limit = qp->active[count], leaving = count;
        double pivot = factor_row(qp, jacobian, count), value = along(qp, jacobian, limit, step);
        double gap = qp->signs[count] > 0 ? qp->low[limit] - value : value - qp->high[limit];
        double length = pivot > 0 && count < qp->capacity ? gap / pivot : INFINITY;
        find_direction(qp);
        for (size_t i = 0; i < count; i++)
            if (qp->shift[i] > 0 && qp->weights[i] < length * qp->shift[i]) {
                length = qp->weights[i] / qp->shift[i];
                leaving = i;
            }
        if (!isfinite(length)) {
            /* Where more limits meet than there are dimensions, rounding breaks one of them. */
            double norm = limit < qp->rows ? qp->norms[limit] : 1;
            return qp->is_active[limit] = gap <= 1e-10 * norm * sw_norm(step, qp->n);
        }
        if (pivot > 0) sw_add_scaled(step, length, qp->direction, qp->n);
        sw_add_scaled(qp->weights, -length, qp->shift, count);
        qp->weights[count] += length;
        if (leaving == count) {
            qp->is_active[limit] = true;
            qp->count++;
            return true;
        }
        drop(qp, jacobian, leaving);
    }
}

bool swarmin__qp_solve(sw_qp *qp, const double *jacobian, sw_inverse_hessian inverse, void *context,
                       double *step) {
    size_t n = qp->n, rounds = 10 + 3 * (qp->rows + qp->capacity);
    qp->count = 0;
    memset(qp->is_active, 0, (qp->rows + n) * sizeof(bool));
    for (size_t i = 0; i < qp->rows; i++) qp->norms[i] = sw_norm(jacobian + i * n, n);

    bool solved = true;
    while (solved && pick_broken(qp, jacobian, step)) {
        size_t limit = qp->active[qp->count];
        double *image = qp->images + qp->count * n, sign = qp->signs[qp->count];
        sw_fill(image, 0, n);
        if (limit < qp->rows)
            sw_add_scaled(image, sign, jacobian + limit * n, n);
        else
            image[limit - qp->rows] = sign;
        if (inverse) inverse(context, image);
        qp->weights[qp->count] = 0;
        solved = rounds-- > 0 && enforce(qp, jacobian, step);
    }

    sw_fill(qp->multipliers, 0, qp->rows);
    for (size_t k = 0; k < qp->count; k++)
        if (qp->active[k] < qp->rows)
            qp->multipliers[qp->active[k]] = qp->signs[k] * qp->weights[k];
    return solved;
}
