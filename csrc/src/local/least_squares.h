/* The linear problem in each step of a fit: the d that minimises |r + J d|^2 + damping |D d|^2,
 * within walls and a radius. From More, "The Levenberg-Marquardt Algorithm: Implementation and
 * Theory". It never forms J'J, whose condition is the square of J's.
 *
 * Departures: the QR factors have no pivoting, since the damping never quite vanishes; and a
 * coordinate whose step would cross a wall is put on it, and the others are solved for again.
 */
#ifndef SWARMIN_LEAST_SQUARES_H
#define SWARMIN_LEAST_SQUARES_H

#include "../support/pool.h"
#include "../support/watch.h"

typedef struct sw_least_squares {
    size_t m, n;
    sw_watch *watch;
    double *scale;      /* D */
    double *reflectors; /* of Householder, a column each, which make Q */
    double *upper;      /* R, n x n, of J / D */
    double *rotated;    /* Q'r, of which the first n count */

    /* Of the last step */
    double damping, length; /* |D d|, before any wall */
    double *factor; /* the triangle of the damped problem, with no part for held coordinates */
    bool *held;

    double *work, *target, *row, *scaled; /* scratch */
} sw_least_squares;

/* False if memory ran out. */
bool swarmin__least_squares_reserve(sw_least_squares *f, sw_pool *pool, sw_watch *watch, size_t m,
                                    size_t n);

/* Takes J by columns. The caller has filled in `scale`. */
swarmin_status swarmin__least_squares_factor(sw_least_squares *f, const double *columns,
                                             const double *residuals, swarmin_error *error);

/* The step from a position in the unit box, with |D d| about `radius` or less. */
swarmin_status swarmin__least_squares_step(sw_least_squares *f, const double *position,
                                           double radius, double *step, swarmin_error *error);

/* Only finds the damping for that radius, with no walls, and leaves some even within it. */
swarmin_status swarmin__least_squares_damp(sw_least_squares *f, double radius,
                                           swarmin_error *error);

/* |r|^2 - |r + J d|^2 */
double swarmin__least_squares_gain(const sw_least_squares *f, const double *step);

/* The step that would make up for `errors`, as the last one did for the residuals. */
void swarmin__least_squares_correct(sw_least_squares *f, const double *errors, double *step);

/* Multiplies by the inverse of J'J + damping D^2, as an sw_inverse_hessian. */
void swarmin__least_squares_apply(void *least_squares, double *vector);

#endif
