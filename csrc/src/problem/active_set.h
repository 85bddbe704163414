/* The dual method of Goldfarb and Idnani, "A Numerically Stable Dual Method for Solving Strictly
 * Convex Quadratic Programs", for a step d:
 *   minimise g'd + d'Bd / 2  subject to  low <= (J d, d) <= high.
 * The limits on J d are "rows", and those on d are "walls".
 *
 * Departure: it factors the active normals' Gram matrix and not B. So it needs only products with
 * the inverse of B, which can be a limited-memory estimate.
 */
#ifndef SWARMIN_ACTIVE_SET_H
#define SWARMIN_ACTIVE_SET_H

#include "../support/pool.h"
#include "../support/watch.h"

/* Replaces `vector` by the inverse of B times it. */
typedef void (*sw_inverse_hessian)(void *context, double *vector);

/* The inverse of B: `apply` if that is set, or else `diagonal`, or else the identity. */
typedef struct sw_metric {
    const double *diagonal;
    sw_inverse_hessian apply;
    void *context;
    const bool *held; /* coordinates that may not move, or NULL */
} sw_metric;

typedef enum sw_qp_outcome {
    SW_QP_SOLVED,
    SW_QP_CONFLICT,      /* the limits cannot all be met; the step meets some of them */
    SW_QP_TOO_MANY_WALLS /* likewise, but only for want of room */
} sw_qp_outcome;

/* A vector that is zero outside the entries from `first` up to `end`. */
typedef struct sw_extent {
    size_t first, end;
} sw_extent;

typedef struct sw_active_limit {
    size_t limit; /* a row, or rows + a coordinate */
    double sign, weight;
    double *image; /* the inverse of B times its normal */
    sw_extent extent;
} sw_active_limit;

typedef struct sw_active_set {
    size_t rows, n;      /* J is rows x n */
    double *low, *high;  /* the caller fills rows + n of each */
    double *multipliers; /* for each row of J: positive at `low`, negative at `high` */
    size_t most_walls;   /* that there is room for */
    sw_watch *watch;

    const double *jacobian;
    double *norms;
    sw_extent *extents;
    size_t capacity, count, walls; /* of the active set; the candidate lies just past it */
    sw_active_limit *active;
    bool *is_active;
    double *factor, *shift, *direction;
} sw_active_set;

void swarmin__active_set_create(sw_active_set *set, sw_pool *pool, sw_watch *watch, size_t rows,
                                size_t n);

/* J must stay as it is while it is in use. */
void swarmin__active_set_use(sw_active_set *set, const double *jacobian);

/* `step` comes in as the unconstrained minimiser. At most `walls` walls may be active at once; with
 * 0 they are ignored. */
swarmin_status swarmin__active_set_solve(sw_active_set *set, const sw_metric *metric, size_t walls,
                                         double *step, sw_qp_outcome *outcome,
                                         swarmin_error *error);

#endif
