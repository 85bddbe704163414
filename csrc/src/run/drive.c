/* The loop that evaluates a compiled objective: ask and tell, without leaving the core. */
#include "run.h"

#include "../problem/benchmarks.h"
#include "options.h"
#include "parallel_for.h"

#define BLOCK_COORDINATES 256 /* of a tile's lane; three arrays of these fit the first cache */

typedef struct driver {
    sw_run *run;
    swarmin_objective objective;
    size_t block; /* tiles */
} driver;

static void add_noise(const sw_run *run, size_t first, size_t end, double *values) {
    int64_t before = run->nfev + (int64_t)(first - run->pending.told);
    swarmin__benchmark_add_noise(run->benchmark, run->options.seed, before, end - first,
                                 values + first);
}

/* The tuned path: each block of tiles moves, is scored and remembers while it is in cache. */
static void work_in_place(void *context, size_t first, size_t end) {
    const driver *d = context;
    const sw_run *run = d->run;
    size_t dim = run->space.dim, end_tile = sw_tiles(end);
    sw_objective_kernel objective = run->kernels->objectives[run->benchmark];
    for (size_t tile = first / SW_LANES; tile < end_tile; tile += d->block) {
        size_t stop = sw_min_size(tile + d->block, end_tile), at = tile * SW_LANES;
        run->method->generate(run, run->state, tile, stop);
        objective(stop - tile, dim, run->batch.positions + at * dim, run->benchmark_weights,
                  run->batch.scores + at);
        add_noise(run, at, sw_min_size(stop * SW_LANES, end), run->batch.scores);
        run->method->digest(run, run->state, tile, stop);
    }
}

static void work_on_rows(void *context, size_t first, size_t end) {
    const driver *d = context;
    sw_run *run = d->run;
    size_t dim = run->space.dim;
    const double *rows = run->pending.rows;
    double *values = swarmin__pending_values(run);
    if (d->objective.point) {
        for (size_t i = first; i < end; i++)
            values[i] = d->objective.point(dim, rows + i * dim, d->objective.user);
    } else if (d->objective.batch) {
        d->objective.batch(end - first, dim, rows + first * dim, values + first, d->objective.user);
    } else {
        /* Pieces are whole tiles long, so no two threads share any of this scratch. */
        double *tiles = run->pending.tiles + (first - run->pending.told) * dim, lanes[SW_LANES];
        run->kernels->rows_to_tiles(end - first, dim, rows + first * dim, dim, tiles);
        sw_objective_kernel objective = run->kernels->objectives[run->benchmark];
        size_t rest = (end - first) % SW_LANES, whole = end - first - rest;
        objective(whole / SW_LANES, dim, tiles, run->benchmark_weights, values + first);
        objective(rest != 0, dim, tiles + whole * dim, run->benchmark_weights, lanes);
        sw_copy(values + first + whole, lanes, rest);
        add_noise(run, first, end, values);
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

/* Evaluates as much of one batch as the budget and the clock allow. */
static swarmin_status step(driver *d, sw_parallel *parallel, swarmin_error *error) {
    sw_run *run = d->run;
    sw_pending *pending = &run->pending;
    SW_TRY(swarmin__open_batch(run, error));
    bool in_place = d->objective.benchmark && !pending->generated && run->space.plain &&
                    !run->constraints.count && swarmin__affordable_end(run) == pending->wanted;
    if (!in_place) {
        SW_TRY(swarmin__stage(run, error));
        if (d->objective.benchmark &&
            !SW_RESERVE(&run->pool, pending->tiles, sw_padded(run->batch.count) * run->space.dim))
            return swarmin__out_of_memory(error);
    }
    parallel->work = in_place ? work_in_place : work_on_rows;
    swarmin__admit(run,
                   swarmin__parallel_for(parallel, pending->told, swarmin__affordable_end(run)));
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
    int64_t first_round = run->rounds;
    swarmin_status status = SWARMIN_OK;
    while (status == SWARMIN_OK && !run->stop && run->rounds - first_round < iterations) {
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
