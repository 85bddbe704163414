/* A run: the problem, a method's state, and the account of what has been evaluated. */
#ifndef SWARMIN_RUN_H
#define SWARMIN_RUN_H

#include "../method/method.h"
#include "../problem/constraints.h"
#include "history.h"

/* The best point so far. */
typedef struct sw_best {
    bool known;
    double score; /* INFINITY while no score has been a number */
    double value, violation;
    double *x, *position;
} sw_best;

/* How far the current batch has come. Its positions are either scored in place, tile by tile, or
 * "staged": decoded into rows, less any that the constraints reject. */
typedef struct sw_pending {
    bool open;      /* proposed, and not yet absorbed */
    bool generated; /* if not, just the first `told` positions exist */
    bool staged;
    size_t screened; /* positions that staging has dealt with */
    size_t wanted;   /* rows to evaluate */
    size_t told;
    bool asked;
    double *rows;
    size_t *origins;             /* with constraints: each row's place in the batch, */
    double *values, *violations; /* its value, and its violation (negated if it is feasible) */
    double *position, *constraint_values, *tiles; /* scratch */
} sw_pending;

struct swarmin_optimizer {
    sw_pool pool;
    const sw_kernels *kernels;
    swarmin_options options;
    sw_space space;
    sw_constraints constraints;
    const sw_recipe *recipe;
    const sw_method *method;
    void *state;

    int64_t evaluation_limit, iteration_limit; /* the options' limits, or the defaults */
    int64_t nfev;
    int64_t rounds; /* finished iterations, counting the first batch as one */
    int64_t rejected, rejected_in_a_row;
    double started; /* on the clock, as if the run had never been paused */
    double elapsed; /* as last measured */
    swarmin_stop stop;
    swarmin_stop verdict; /* why the search itself wants to end */
    sw_best best;
    double *anchor; /* for tol: where the best position has stayed, and for how many iterations */
    int64_t anchored;

    sw_batch batch;
    sw_pending pending;
    sw_history history;

    swarmin_benchmark benchmark; /* the built-in objective that this run has used, if any */
    double *benchmark_weights;
    double seconds_per_point; /* 0 until measured */

    swarmin_result result;
    sw_minima_list minima_list;
    swarmin_minima minima;
};

/* ---- batch.c ---- */

/* Has the method propose a batch, if none is open. */
swarmin_status swarmin__open_batch(sw_run *run, swarmin_error *error);
void swarmin__generate_rest(sw_run *run);

/* The caller's point for one of the batch's positions. */
void swarmin__batch_point(const sw_run *run, size_t index, double *x);
swarmin_status swarmin__stage(sw_run *run, swarmin_error *error);

/* Where the values of the pending rows go, and the end of those that the budget allows. */
double *swarmin__pending_values(sw_run *run);
size_t swarmin__affordable_end(const sw_run *run);

/* ---- gate.c ---- */

/* The one gate for values: takes those of the rows from `told` up to `end`. */
void swarmin__admit(sw_run *run, size_t end);

/* Notes a position that the constraints rejected. */
void swarmin__reject(sw_run *run, size_t index, double violation);

/* ---- stopping.c ---- */

void swarmin__apply_limits(sw_run *run);
void swarmin__judge(sw_run *run);
void swarmin__watch_collapse(sw_run *run);

/* Whether the caller set maxfev, maxiter or maxtime. */
bool swarmin__has_budget(const sw_run *run);

/* How many iterations the limits allow, if the first batch and each later one cost this much. */
double swarmin__horizon(const sw_run *run, double first_cost, double cost);

/* A guess at the evaluations left, for a method whose batches hold about `batch` points. */
double swarmin__evaluations_left(const sw_run *run, double batch);

static inline sw_batch sw_crowd(const sw_run *run) {
    return run->method->crowd ? run->method->crowd(run->state) : run->batch;
}

#endif
