/* What a method is: a state machine that proposes batches of positions and absorbs their scores. */
#ifndef SWARMIN_METHOD_H
#define SWARMIN_METHOD_H

#include "../kernels/kernels.h"
#include "../support/archive.h"

typedef swarmin_optimizer sw_run;

/* A view of arrays that the method owns. The run may repair the positions, and fills the scores:
 * lower is better, and NaN is worst. */
typedef struct sw_batch {
    size_t count;
    double *positions;
    size_t stride;  /* between rows; 0 if the positions are in tiles */
    double *scores; /* with room for a whole last tile */
    bool probe; /* finite differences: never repaired, and evaluated despite broken equalities */
} sw_batch;

static inline double *sw_batch_position(const sw_batch *batch, size_t i, size_t n) {
    return batch->positions + (batch->stride ? i * batch->stride : sw_tile_offset(i, n));
}

/* The distance between one position's coordinates. */
static inline size_t sw_batch_step(const sw_batch *batch) { return batch->stride ? 1 : SW_LANES; }

/* Points with their values, best first. */
typedef struct sw_minima_list {
    size_t count;
    double *x, *fun;
    bool complete;
} sw_minima_list;

typedef struct sw_method {
    bool unit_box;                       /* see swarmin__space_create */
    int64_t default_evaluations_per_dim; /* the cap when no limit is given, or 0 */

    /* Allocates from the run's pool. May return early once the pool has failed. */
    void *(*create)(sw_run *run);

    /* Readies the next batch; the first one starts with the rows of x0. After a failure it can be
     * called again. It claims all the memory that `absorb` will need. */
    swarmin_status (*propose)(sw_run *run, void *state, swarmin_error *error);
    sw_batch (*batch)(const void *state);

    /* Returns whether that finished an iteration. It may set run->verdict to end the run. */
    bool (*absorb)(sw_run *run, void *state);

    /* Every member from here on may be NULL. */
    void (*visit)(sw_run *run, void *state, sw_archive *archive);

    /* A tiled batch is filled on demand, and may digest its scores while it is still in cache.
     * Different threads take different tiles. */
    void (*generate)(const sw_run *run, void *state, size_t first_tile, size_t end_tile);
    void (*digest)(const sw_run *run, void *state, size_t first_tile, size_t end_tile);

    /* The particles that history and tol look at, if they are not the last batch. */
    sw_batch (*crowd)(const void *state);

    /* False if memory ran out. */
    bool (*list_minima)(sw_run *run, void *state, sw_minima_list *list);
} sw_method;

/* One entry of swarmin_method. */
typedef struct sw_recipe {
    const char *name;
    int64_t default_iterations; /* when no limit is given, or 0 */
    void (*set_defaults)(swarmin_options *options);
    swarmin_status (*check)(const swarmin_options *options, const swarmin_problem *problem,
                            swarmin_error *error);
    const sw_method *best_point, *all_minima;
    const struct sw_swarm_part *part; /* what a paper adds to the swarm loop */
} sw_recipe;

extern const sw_recipe swarmin__auto_recipe, swarmin__pso_recipe, swarmin__qipso_recipe,
    swarmin__reduction_recipe, swarmin__sbpso_recipe, swarmin__gpso_recipe, swarmin__igpso_recipe,
    swarmin__gipso_recipe;

/* Stands in for any method when every variable is fixed. */
extern const sw_method swarmin__only_point;

#endif
