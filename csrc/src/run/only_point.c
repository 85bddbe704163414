/* The method for a box that holds one point. */
#include "run.h"

typedef struct only_point {
    double *position;
    double scores[SW_LANES];
    size_t stride;
} only_point;

static void *create(sw_run *run) {
    only_point *only = swarmin__allocate(&run->pool, 1, sizeof *only);
    if (only) *only = (only_point){.position = run->space.lower, .stride = run->space.dim};
    return only;
}

static swarmin_status propose(sw_run *run, void *state, swarmin_error *error) {
    (void)run, (void)state, (void)error;
    return SWARMIN_OK;
}

static sw_batch batch(const void *state) {
    only_point *only = (only_point *)state;
    return (sw_batch){1, only->position, only->stride, only->scores, false};
}

static bool absorb(sw_run *run, void *state) {
    (void)run, (void)state;
    return true;
}

static bool list_minima(sw_run *run, void *state, sw_minima_list *list) {
    (void)state;
    bool counts = sw_usable(run->best.score) && run->best.value < run->options.threshold;
    *list = (sw_minima_list){counts, run->best.x, &run->best.value, run->rounds > 0};
    return true;
}

const sw_method swarmin__only_point = {
    .create = create,
    .propose = propose,
    .batch = batch,
    .absorb = absorb,
    .list_minima = list_minima,
};
