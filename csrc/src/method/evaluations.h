/* An evaluation is a record: an id, a point, a role, a status and outputs. The run keeps the
 * records of the latest batch, and methods may read them. */
#ifndef SWARMIN_EVALUATIONS_H
#define SWARMIN_EVALUATIONS_H

#include "../support/common.h"

/* Why a method wants a point. The numbers of both enumerations are saved. */
typedef enum sw_role {
    SW_CANDIDATE = 0, /* it may be the answer */
    SW_PROBE = 1,     /* a finite difference: never repaired, and it may be off an equality */
    SW_FILLER = 2,    /* a random candidate that makes the batch up to size */
    SW_LATE = 3       /* an asynchronous run went on without its outcome */
} sw_role;

typedef enum sw_evaluation_status {
    SW_WAITING = 0,
    SW_DONE = 1,
    SW_FAILED = 2 /* it gave no number */
} sw_evaluation_status;

typedef struct sw_evaluation {
    int64_t id; /* counts a run's evaluations from 0, in the order in which they were asked for */
    size_t row; /* of the method's batch */
    const double *point; /* as handed to the objective, which may have overwritten it */
    sw_role role;
    sw_evaluation_status status;
    const double *outputs; /* see sw_outputs; not yet set while it waits */
    bool feasible;         /* by the cheap constraints, as is the violation */
    double violation;      /* the largest; a feasible point may be within an equality's tolerance */
} sw_evaluation;

/* The records lie in columns, so that the objective gets all points as one array. A row that the
 * constraints reject, or whose outcome is known, is not evaluated, and has no record. */
typedef struct sw_evaluations {
    size_t dim, output_count;
    /* Otherwise record i is of row i and feasible, and the last four columns are unused. */
    bool screened;

    int64_t first_id;
    size_t count;
    size_t told;          /* how many no longer wait */
    size_t first_waiting; /* none before this one does */

    /* False until the columns are filled. A built-in objective scores a tiled batch where it lies,
     * from the first row on, and then they never are. */
    bool recorded;
    size_t room;
    double *points, *outputs;
    uint8_t *roles, *statuses;
    size_t *rows;
    uint8_t *feasible;
    double *violations;
    uint64_t *keys; /* of the points, if the run keeps its past */
} sw_evaluations;

static inline sw_evaluation sw_evaluation_at(const sw_evaluations *e, size_t i) {
    SW_ASSERT(e->recorded && i < e->count);
    return (sw_evaluation){
        .id = e->first_id + (int64_t)i,
        .row = e->screened ? e->rows[i] : i,
        .point = e->points + i * e->dim,
        .role = (sw_role)e->roles[i],
        .status = (sw_evaluation_status)e->statuses[i],
        .outputs = e->outputs + i * e->output_count,
        .feasible = !e->screened || e->feasible[i],
        .violation = e->screened ? e->violations[i] : 0,
    };
}

#endif
