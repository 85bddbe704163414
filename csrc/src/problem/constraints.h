/* The caller's constraints: their values, what counts as feasible, their Jacobian, and repair. */
#ifndef SWARMIN_CONSTRAINTS_H
#define SWARMIN_CONSTRAINTS_H

#include "qp.h"
#include "space.h"

typedef struct sw_constraints {
    size_t count;
    double *lower, *upper;
    swarmin_constraint_function function;
    void *user;
    const sw_space *space;

    bool calibrated;
    double *tolerance; /* how far each may be broken: 0 for an inequality */

    /* The latest estimate, count x space->n, of each slope across the box's whole width. Repairs
     * share it, because nearby candidates have much the same slopes. */
    bool has_jacobian;
    double *jacobian;

    sw_qp qp;
    double *x, *shifted, *shifted_values, *trial, *trial_values, *step,
        *draft_jacobian; /* scratch */
} sw_constraints;

swarmin_status swarmin__constraints_create(sw_constraints *c, sw_pool *pool, const sw_space *space,
                                           const swarmin_problem *problem, swarmin_error *error);
void swarmin__constraints_visit(sw_constraints *c, sw_archive *archive);

/* Sets the equalities' tolerances, once. */
swarmin_status swarmin__calibrate(sw_constraints *c, swarmin_error *error);

/* The values at the caller's point, or at a search position. */
swarmin_status swarmin__constraints_at_x(sw_constraints *c, const double *x, double *values,
                                         swarmin_error *error);
swarmin_status swarmin__constraints_at(sw_constraints *c, const double *position, double *values,
                                       swarmin_error *error);

/* By how much constraint i is broken; INFINITY for NaN. */
double swarmin__excess(const sw_constraints *c, size_t i, double value);
double swarmin__violation(const sw_constraints *c, const double *values);
bool swarmin__feasible(const sw_constraints *c, const double *values);
bool swarmin__inequalities_hold(const sw_constraints *c, const double *values);

/* Finite differences into c->draft_jacobian; swarmin__keep_jacobian makes them the shared estimate.
 */
swarmin_status swarmin__measure_jacobian(sw_constraints *c, const double *position,
                                         const double *values, swarmin_error *error);
void swarmin__keep_jacobian(sw_constraints *c);

/* Sets c->qp's limits to the linearised constraints and the box, for a step measured in widths of
 * the box. Inequalities are to hold with `clearance` of such distance to spare. */
void swarmin__linearise(sw_constraints *c, const double *jacobian, const double *position,
                        const double *values, double clearance);

/* Moves an infeasible position towards feasibility, and updates its values. */
swarmin_status swarmin__repair(sw_constraints *c, double *position, double *values,
                               swarmin_error *error);

#endif
