/* Calling the caller's objective, in whichever form it has. */
#ifndef SWARMIN_OBJECTIVE_H
#define SWARMIN_OBJECTIVE_H

#include "../support/common.h"

static inline bool sw_takes_batches(const swarmin_objective *o) {
    return o->batch || o->fallible_batch;
}

/* Writes `width` numbers for each point, and returns false if the objective abandoned the call. The
 * count must be 1 unless it takes batches. It is not for a benchmark. */
static inline bool sw_call_objective(const swarmin_objective *o, size_t count, size_t dim,
                                     const double *points, size_t width, double *replies) {
    if (o->point) {
        *replies = o->point(dim, points, o->user);
        return true;
    }
    swarmin_verdict verdict = SWARMIN_EVALUATED;
    if (o->outputs)
        o->outputs(dim, points, replies, o->user);
    else if (o->batch)
        o->batch(count, dim, points, replies, o->user);
    else if (o->fallible)
        verdict = o->fallible(dim, points, replies, o->user);
    else
        verdict = o->fallible_batch(count, dim, points, replies, o->user);
    if (verdict == SWARMIN_FAILED) sw_fill(replies, NAN, count * width);
    return verdict == SWARMIN_EVALUATED || verdict == SWARMIN_FAILED;
}

static inline swarmin_status sw_abandoned(swarmin_error *error) {
    return swarmin__fail(error, SWARMIN_ERROR_CALLBACK, "the objective abandoned the run");
}

#endif
