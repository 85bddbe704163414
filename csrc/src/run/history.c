#include "run.h"

#include "../support/vectors.h"

bool sw_history_reserve(sw_run *run) {
    sw_history *history = &run->history;
    sw_pool *pool = &run->pool;
    size_t rows = history->count + 1, dim = run->space.dim;
    size_t numbers = sw_product(history->points + sw_crowd(run).count, dim);
    return SW_RESERVE(pool, history->fun, rows) && SW_RESERVE(pool, history->diversity, rows) &&
           SW_RESERVE(pool, history->nfev, rows) && SW_RESERVE(pool, history->particles, rows) &&
           SW_RESERVE(pool, history->scratch, 2 * dim) &&
           (run->options.history != SWARMIN_HISTORY_POSITIONS ||
            SW_RESERVE(pool, history->positions, numbers));
}

static void decode(const sw_run *run, const sw_batch *crowd, size_t i, double *x) {
    sw_decode(&run->space, sw_batch_position(crowd, i, run->space.n), sw_batch_step(crowd), x);
}

/* Pant et al.'s equation 4. */
static double diversity(const sw_run *run, const sw_batch *crowd) {
    size_t dim = run->space.dim;
    double *centre = run->history.scratch, *x = centre + dim, sum = 0;
    sw_fill(centre, 0, dim);
    for (size_t i = 0; i < crowd->count; i++) {
        decode(run, crowd, i, x);
        /* A running mean stays exact when all the particles coincide. */
        for (size_t j = 0; j < dim; j++) centre[j] += (x[j] - centre[j]) / (double)(i + 1);
    }
    for (size_t i = 0; i < crowd->count; i++) {
        decode(run, crowd, i, x);
        sum += sqrt(sw_squared_distance(x, centre, dim));
    }
    return sum / (double)crowd->count;
}

/* Fills the row after the last one, and returns how many points it holds. */
static size_t draft_row(sw_run *run) {
    sw_history *history = &run->history;
    sw_batch crowd = sw_crowd(run);
    history->fun[history->count] = run->best.value;
    history->nfev[history->count] = run->nfev;
    history->particles[history->count] = (int64_t)crowd.count;
    history->diversity[history->count] = diversity(run, &crowd);
    if (run->options.history != SWARMIN_HISTORY_POSITIONS) return 0;
    for (size_t i = 0; i < crowd.count; i++)
        decode(run, &crowd, i, history->positions + (history->points + i) * run->space.dim);
    return crowd.count;
}

void sw_history_record(sw_run *run) {
    run->history.points += draft_row(run);
    run->history.count++;
}

const swarmin_history *swarmin_get_history(sw_run *run) {
    if (!run) return NULL;
    sw_history *history = &run->history;
    size_t count = history->count;
    bool unfinished = run->options.history && run->nfev > (count ? history->nfev[count - 1] : 0);
    if (unfinished && sw_history_reserve(run)) {
        sw_generate_rest(run);
        draft_row(run);
        count++;
    }
    bool with_positions = run->options.history == SWARMIN_HISTORY_POSITIONS;
    history->view = (swarmin_history){count,
                                      history->fun,
                                      history->nfev,
                                      history->particles,
                                      history->diversity,
                                      with_positions ? history->positions : NULL};
    return &history->view;
}

void sw_history_visit(sw_run *run, sw_archive *archive) {
    sw_history *history = &run->history;
    if (!run->options.history) return;
    archive->section = "history";
    SW_VISIT_SIZE(archive, history, count, 0, SIZE_MAX / 16);
    SW_VISIT_SIZE(archive, history, points, 0, SIZE_MAX / 16);
    SW_VISIT_ARRAY(archive, history, fun, history->count);
    SW_VISIT_ARRAY(archive, history, nfev, history->count);
    SW_VISIT_ARRAY(archive, history, particles, history->count);
    SW_VISIT_ARRAY(archive, history, diversity, history->count);
    SW_VISIT_ARRAY(archive, history, positions, sw_product(history->points, run->space.dim));
    if (!sw_reading(archive) || run->options.history != SWARMIN_HISTORY_POSITIONS) return;
    uint64_t left = history->points;
    for (size_t i = 0; i < history->count && sw_intact(archive); i++)
        if (sw_require(archive, "particles", (uint64_t)history->particles[i] <= left))
            left -= (uint64_t)history->particles[i];
    sw_require(archive, "points", left == 0);
}
