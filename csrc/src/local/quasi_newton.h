/* The quasi-Newton phase: finite differences, an L-BFGS step, and a line search. With constraints
 * the step is SQP's. It moves the continuous coordinates alone.
 *
 * The box is handled by projection, as in Bertsekas, "Projected Newton Methods for Optimization
 * Problems with Simple Constraints". Departure: only a coordinate that is on a wall is held there.
 *
 * Of sw_start it reads `radius`, the longest first step, and `budget`. A start with no score is
 * evaluated first.
 */
#ifndef SWARMIN_QUASI_NEWTON_H
#define SWARMIN_QUASI_NEWTON_H

#include "../method/phase.h"

extern const sw_phase_type swarmin__quasi_newton;

/* The evaluations that `iterations`, and some more for each dimension, would take. */
static inline double sw_quasi_newton_budget(const sw_context *context, double iterations) {
    double n = (double)context->space->continuous_count;
    return (n + 4) * (iterations + context->tuning->descent_iterations_per_dim * n);
}

/* The leader may go on along a curved valley, for as long as its steps keep their promise. */
static inline bool sw_is_out_of_time(const sw_phase *phase, int64_t deadline, bool leads,
                                     double smoothness) {
    const sw_search *s = phase->search;
    const sw_tuning *t = phase->tuning;
    bool earns_overtime = leads && smoothness > t->overtime_smoothness;
    return s->spent >= deadline + (earns_overtime ? t->overtime * (int64_t)s->n : 0);
}

#endif
