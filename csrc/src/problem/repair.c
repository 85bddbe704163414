/* Repair: Newton steps to the nearest point at which the linearised constraints hold.
 *
 * It follows Chootinan and Chen, "Constraint Handling in Genetic Algorithms Using a Gradient-Based
 * Repair Method". Departures: each step solves a quadratic programme, so it respects the box and
 * the constraints that hold; and since a Jacobian costs a call for each variable, it is borrowed
 * from the last repair, corrected by Broyden's update, and measured afresh only when a step
 * disappoints.
 */
#include "constraints.h"

#include "../support/vectors.h"

#define MOST_STEPS 20
#define MOST_MEASUREMENTS 3

/* The estimated distance to the farthest broken constraint that a step can change. */
static double distance(const sw_constraints *c, const double *values) {
    size_t n = c->space->n;
    double farthest = 0;
    for (size_t i = 0; i < c->count; i++) {
        double excess = swarmin__excess(c, i, values[i]);
        if (excess <= c->tolerance[i]) continue;
        double norm = sw_norm(c->draft_jacobian + i * n, n);
        if (norm > 0) farthest = sw_max(excess / norm, farthest);
    }
    return farthest;
}

/* Aims a little inside the inequalities, since Newton steps would otherwise approach a convex
 * region from outside for ever. A region too narrow for that gets a second try without. */
static void plan_step(sw_constraints *c, const double *position, const double *values,
                      double clearance) {
    const sw_space *space = c->space;
    for (int attempt = 0; attempt < 2; attempt++) {
        swarmin__linearise(c, c->draft_jacobian, position, values, attempt ? 0 : clearance);
        sw_fill(c->step, 0, space->n);
        if (swarmin__qp_solve(&c->qp, c->draft_jacobian, NULL, NULL, c->step)) break;
    }
    for (size_t k = 0; k < space->n; k++) {
        double width = sw_width(space, k);
        c->trial[k] = sw_clamp(position[k] + c->step[k] * width, space->lower[k], space->upper[k]);
        c->step[k] = sw_continuous(space, k) ? (c->trial[k] - position[k]) / width : 0;
    }
}

static void correct_jacobian(sw_constraints *c, const double *values) {
    size_t n = c->space->n;
    double length_squared = sw_dot(c->step, c->step, n);
    if (length_squared < 1e-20) return; /* the differences would be mostly rounding */
    for (size_t i = 0; i < c->count; i++) {
        double *row = c->draft_jacobian + i * n;
        double miss = (c->trial_values[i] - values[i] - sw_dot(row, c->step, n)) / length_squared;
        if (isfinite(miss)) sw_add_scaled(row, miss, c->step, n);
    }
}

swarmin_status swarmin__repair(sw_constraints *c, double *position, double *values,
                               swarmin_error *error) {
    size_t n = c->space->n;
    if (!c->space->continuous_count) return SWARMIN_OK;
    /* Work on a draft, so that a repair which the caller interrupts leaves no trace. */
    sw_copy(c->draft_jacobian, c->jacobian, c->count * n);
    bool trusted = c->has_jacobian;
    int measurements = 0;
    for (int step = 0; step < MOST_STEPS && !swarmin__feasible(c, values); step++) {
        bool fresh = !trusted;
        if (fresh && measurements++ == MOST_MEASUREMENTS) break;
        if (fresh) SW_TRY(swarmin__measure_jacobian(c, position, values, error));
        double before = distance(c, values), after = INFINITY;
        if (before > 0 && before < INFINITY) {
            plan_step(c, position, values, 0.02 * before + (step + 1) * 2 * DBL_EPSILON);
            SW_TRY(swarmin__constraints_at(c, c->trial, c->trial_values, error));
            after = distance(c, c->trial_values);
        }
        if (after < before) {
            correct_jacobian(c, values);
            sw_copy(position, c->trial, n);
            sw_copy(values, c->trial_values, c->count);
        } else if (fresh) {
            break;
        }
        trusted = after < 0.7 * before;
    }
    swarmin__keep_jacobian(c);
    return SWARMIN_OK;
}
