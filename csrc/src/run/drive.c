/* The loop that evaluates a compiled objective: ask and tell, without leaving the core. */
#include "../problem/benchmarks.h"
#include "gate.h"
#include "options.h"
#include "parallel_for.h"
#include "staging.h"

#define BLOCK_COORDINATES 256 /* of a tile's lane; three arrays of these fit the first cache */

typedef struct driver {
    sw_run *run;
    swarmin_objective objective;
    size_t block; /* tiles */
} driver;

static void add_noise(const sw_run *run, size_t first, size_t end, double *values) {
    int64_t id = run->evaluations.first_id + (int64_t)first;
    swarmin__benchmark_add_noise(run->benchmark, run->options.seed, id, end - first, values);
}

/* The tuned path: each block of tiles moves, is scored and remembers while it is in cache. */
static void work_in_place(void *context, size_t first, size_t end) {
    const driver *d = context;
    const sw_run *run = d->run;
    size_t dim = run->space.dim, end_tile = sw_tiles(end);
    sw_objective_kernel objective = run->context.kernels->objectives[run->benchmark];
    for (size_t tile = first / SW_LANES; tile < end_tile; tile += d->block) {
        size_t stop = sw_min_size(tile + d->block, end_tile), at = tile * SW_LANES;
        run->algorithm->generate(run->state, tile, stop);
        objective(stop - tile, dim, run->batch.positions + at * dim, run->benchmark_weights,
                  run->batch.scores + at);
        add_noise(run, at, sw_min_size(stop * SW_LANES, end), run->batch.scores + at);
        run->algorithm->digest(run->state, tile, stop);
    }
}

static void evaluate_benchmark(const sw_run *run, size_t first, size_t end, const double *points,
                               double *values) {
    const sw_kernels *kernels = run->context.kernels;
    size_t dim = run->space.dim, count = end - first, rest = count % SW_LANES, whole = count - rest;
    /* Pieces are whole tiles long, so no two threads share any of this scratch. */
    double *tiles = run->tiles + (first - run->evaluations.first_waiting) * dim, lanes[SW_LANES];
    kernels->rows_to_tiles(count, dim, points, dim, tiles);
    sw_objective_kernel objective = kernels->objectives[run->benchmark];
    objective(whole / SW_LANES, dim, tiles, run->benchmark_weights, values);
    objective(rest != 0, dim, tiles + whole * dim, run->benchmark_weights, lanes);
    sw_copy(values + whole, lanes, rest);
    add_noise(run, first, end, values);
}

static void work_on_records(void *context, size_t first, size_t end) {
    const driver *d = context;
    const sw_evaluations *e = &d->run->evaluations;
    size_t dim = e->dim, width = e->output_count;
    const double *points = e->points + first * dim;
    double *outputs = e->outputs + first * width;
    if (d->objective.point) {
        swarmin_point_function function = d->objective.point;
        void *user = d->objective.user;
        for (const double *last = e->points + end * dim; points < last;
             points += dim, outputs += width)
            *outputs = function(dim, points, user);
    } else if (d->objective.batch) {
        d->objective.batch(end - first, dim, points, outputs, d->objective.user);
    } else {
        evaluate_benchmark(d->run, first, end, points, outputs);
    }
}

static swarmin_status adopt_benchmark(sw_run *run, swarmin_benchmark benchmark,
                                      swarmin_error *error) {
    SW_TRY(swarmin__benchmark_check(benchmark, run->space.dim, error));
    if (run->benchmark && run->benchmark != benchmark)
        return swarmin__fail(error, SWARMIN_ERROR_CHECKPOINT,
                             "this run is for another problem: %s, not %s",
                             swarmin_benchmark_describe(run->benchmark)->name,
                             swarmin_benchmark_describe(benchmark)->name);
    if (run->benchmark_weights) return SWARMIN_OK;
    if (!SW_RESERVE(&run->pool, run->benchmark_weights, run->space.dim))
        return swarmin__out_of_memory(error);
    swarmin__benchmark_weights(benchmark, run->space.dim, run->benchmark_weights);
    run->benchmark = benchmark;
    run->seconds_per_point = 2e-9 * (double)run->space.dim;
    return SWARMIN_OK;
}

static bool can_score_in_place(const driver *d) {
    const sw_run *run = d->run;
    const sw_evaluations *e = &run->evaluations;
    return d->objective.benchmark && !run->pending.generated && run->space.plain &&
           !e->constrained && sw_affordable(run) == e->count - e->told;
}

/* Evaluates as much of one batch as the budget and the clock allow. */
static swarmin_status step(driver *d, sw_parallel *parallel, swarmin_error *error) {
    sw_run *run = d->run;
    SW_TRY(swarmin__open_batch(run, error));
    bool in_place = can_score_in_place(d);
    if (!in_place) {
        SW_TRY(swarmin__stage(run, error));
        if (d->objective.benchmark &&
            !SW_RESERVE(&run->pool, run->tiles, sw_padded(run->batch.count) * run->space.dim))
            return swarmin__out_of_memory(error);
    }
    parallel->work = in_place ? work_in_place : work_on_records;
    sw_span span = sw_store_next_span(&run->evaluations, sw_affordable(run));
    span.end = swarmin__parallel_for(parallel, span.first, span.end);
    swarmin__admit(run, span);
    swarmin__conclude(run);
    /* Screening takes time that the loop's count of points does not show. */
    if (run->constraints.count) swarmin__parallel_poll(parallel);
    if (!parallel->interrupted) return SWARMIN_OK;
    return swarmin__fail(error, SWARMIN_ERROR_CALLBACK, "the poll function interrupted the run");
}

swarmin_status swarmin_run_for(sw_run *run, const swarmin_objective *objective, int64_t iterations,
                               double seconds, swarmin_error *error) {
    if (!run) return SW_REFUSE(error, "optimizer is NULL");
    driver d = {.run = run, .block = sw_max_size(BLOCK_COORDINATES / run->space.dim, 1)};
    SW_TRY(swarmin__adopt_objective(&d.objective, objective, error));
    SW_TRY(swarmin__check_count("iterations", iterations, 1, SWARMIN_NO_LIMIT, error));
    SW_TRY(swarmin__check_real("seconds", seconds, 0, INFINITY, error));
    if (d.objective.benchmark) SW_TRY(adopt_benchmark(run, d.objective.benchmark, error));

    sw_parallel parallel = {
        .context = &d,
        .objective = &d.objective,
        .unit = d.objective.benchmark ? SW_LANES : 1,
        .most_unclocked = d.objective.benchmark ? 4096 : 256,
        .deadline = run->started + run->options.maxtime,
        .seconds_per_point = run->seconds_per_point,
    };
    swarmin__parallel_open(&parallel);
    double pause_at = parallel.now + seconds;
    int64_t first_round = run->budget.rounds;
    swarmin_status status = SWARMIN_OK;
    while (status == SWARMIN_OK && !run->stop && run->budget.rounds - first_round < iterations) {
        status = step(&d, &parallel, error);
        if (parallel.now >= pause_at) break;
    }
    swarmin__parallel_close(&parallel);
    run->seconds_per_point = parallel.seconds_per_point;
    return status;
}

swarmin_status swarmin_run(sw_run *run, const swarmin_objective *objective, swarmin_error *error) {
    return swarmin_run_for(run, objective, SWARMIN_NO_LIMIT, INFINITY, error);
}
