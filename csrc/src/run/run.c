/* Creating a run, stepping it by ask and tell, and reading its result. */
#include "run.h"

#include "../support/platform.h"
#include "options.h"

static swarmin_status set_up(sw_run *run, const swarmin_problem *problem, swarmin_error *error) {
    sw_pool *pool = &run->pool;
    run->kernels = swarmin__choose_kernels(error);
    if (!run->kernels) return SWARMIN_ERROR_ARGUMENT;
    run->recipe = swarmin__recipe_of(run->options.method);
    run->method =
        run->options.goal == SWARMIN_BEST_POINT ? run->recipe->best_point : run->recipe->all_minima;
    SW_TRY(swarmin__space_create(&run->space, pool, problem, run->method->unit_box, error));
    SW_TRY(swarmin__constraints_create(&run->constraints, pool, &run->space, problem, error));
    if (!run->space.free_count) run->method = &swarmin__only_point;

    run->best = (sw_best){.score = INFINITY, .value = NAN};
    run->best.x = sw_reals(pool, run->space.dim);
    run->best.position = sw_reals(pool, run->space.n);
    run->anchor = sw_reals(pool, run->space.n);
    if (!pool->failed) run->state = run->method->create(run);
    if (pool->failed) return swarmin__out_of_memory(error);
    sw_fill(run->best.x, NAN, run->space.dim);
    swarmin__apply_limits(run);
    run->started = swarmin__now();
    return SWARMIN_OK;
}

swarmin_status swarmin_create(const swarmin_problem *given_problem,
                              const swarmin_options *given_options, swarmin_optimizer **optimizer,
                              swarmin_error *error) {
    if (!optimizer) return SW_REFUSE(error, "optimizer is NULL");
    *optimizer = NULL;
    swarmin_problem problem;
    swarmin_options options;
    SW_TRY(swarmin__adopt_problem(&problem, given_problem, error));
    SW_TRY(swarmin__adopt_options(&options, given_options, error));
    SW_TRY(swarmin__check_options(&options, &problem, error));

    sw_pool pool = {0};
    sw_run *run = swarmin__allocate(&pool, 1, sizeof *run);
    if (!run) return swarmin__out_of_memory(error);
    run->pool = pool;
    run->options = options;
    swarmin_status status = set_up(run, &problem, error);
    if (status == SWARMIN_OK)
        *optimizer = run;
    else
        swarmin_destroy(run);
    return status;
}

void swarmin_destroy(sw_run *run) {
    if (run) swarmin__pool_free(&run->pool);
}

int swarmin_done(const sw_run *run) { return !run || run->stop != SWARMIN_STOP_RUNNING; }

swarmin_status swarmin_ask(sw_run *run, const double **points, size_t *count,
                           swarmin_error *error) {
    if (!run || !points || !count) return SW_REFUSE(error, "optimizer, points or count is NULL");
    if (swarmin_done(run))
        return swarmin__fail(error, SWARMIN_ERROR_ORDER, "ask was called, but the run is done");
    SW_TRY(swarmin__open_batch(run, error));
    SW_TRY(swarmin__stage(run, error));
    run->pending.asked = true;
    *points = run->pending.rows + run->pending.told * run->space.dim;
    *count = swarmin__affordable_end(run) - run->pending.told;
    return SWARMIN_OK;
}

static swarmin_status tell(sw_run *run, const double *values, size_t count, bool all,
                           swarmin_error *error) {
    if (!run || (count && !values)) return SW_REFUSE(error, "optimizer or values is NULL");
    if (!run->pending.asked)
        return swarmin__fail(
            error, SWARMIN_ERROR_ORDER,
            "tell was called, but no points are waiting for values: call ask first");
    size_t told = run->pending.told, asked = swarmin__affordable_end(run) - told;
    if (count > asked || (all && count < asked))
        return SW_REFUSE(error, "tell got %zu values, but ask gave %zu points", count, asked);
    sw_copy(swarmin__pending_values(run) + told, values, count);
    swarmin__admit(run, told + count);
    return SWARMIN_OK;
}

swarmin_status swarmin_tell(sw_run *run, const double *values, size_t count, swarmin_error *error) {
    return tell(run, values, count, true, error);
}

swarmin_status swarmin_tell_some(sw_run *run, const double *values, size_t count,
                                 swarmin_error *error) {
    return tell(run, values, count, false, error);
}

/* The core never reads this size, so setting it changes nothing that the const protects. */
const swarmin_options *swarmin_get_options_sized(const sw_run *run, size_t size) {
    if (!run || size < SW_FIRST_OPTIONS_SIZE || size > sizeof run->options) return NULL;
    ((sw_run *)run)->options.size = size;
    return &run->options;
}

const swarmin_options *(swarmin_get_options)(const sw_run *run) {
    return swarmin_get_options_sized(run, SW_FIRST_OPTIONS_SIZE);
}
