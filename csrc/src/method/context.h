/* All that a method sees of its run. */
#ifndef SWARMIN_CONTEXT_H
#define SWARMIN_CONTEXT_H

#include "../kernels/kernels.h"
#include "../problem/constraints.h"
#include "budget.h"
#include "evaluations.h"
#include "score.h"
#include "tuning.h"

/* The best point so far: feasible if any with a value has been, or else the least violating. */
typedef struct sw_best {
    bool known, feasible;
    int64_t id;   /* of its evaluation: of two that tie the earlier wins, whichever is told first */
    double score; /* INFINITY while no score has been a number */
    double value, violation;
    double *x, *position;
} sw_best;

typedef struct sw_context {
    sw_pool *pool;
    sw_watch *watch; /* for a proposal that may take long */
    const sw_kernels *kernels;
    const swarmin_options *options;
    const sw_tuning *tuning;

    const sw_space *space;
    sw_constraints *constraints; /* they are cheap, so a method may call them */

    const sw_budget *budget;
    const sw_best *best;
    const sw_evaluations *evaluations;
} sw_context;

#endif
