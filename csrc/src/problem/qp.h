/* The dual method of Goldfarb and Idnani, "A Numerically Stable Dual Method for Solving Strictly
 * Convex Quadratic Programs", for a step d:
 *   minimise g'd + d'Bd / 2  subject to  low <= (J d, d) <= high.
 * Departure: it factors the active normals' Gram matrix and not B. So it needs only products with
 * the inverse of B, which can be a limited-memory estimate. */
#ifndef SWARMIN_QP_H
#define SWARMIN_QP_H

#include "../support/pool.h"

/* Replaces `vector` by the inverse of B times it. */
typedef void (*sw_inverse_hessian)(void *context, double *vector);

typedef struct sw_qp {
    size_t rows, n;      /* J is rows x n */
    double *low, *high;  /* the caller fills rows + n of each */
    double *multipliers; /* for each row of J: positive at `low`, negative at `high` */

    size_t capacity, count; /* of the active set */
    size_t *active;
    bool *is_active;
    double *signs, *weights, *images, *factor, *shift, *direction, *norms;
} sw_qp;

void swarmin__qp_create(sw_qp *qp, sw_pool *pool, size_t rows, size_t n);

/* `step` comes in as the unconstrained minimiser. `inverse` may be NULL for the identity. Returns
 * false if the limits conflict; the step then meets some of them. */
bool swarmin__qp_solve(sw_qp *qp, const double *jacobian, sw_inverse_hessian inverse, void *context,
                       double *step);

#endif
