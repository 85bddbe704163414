#include "run.h"

#include "../support/vectors.h"

bool swarmin__history_reserve(sw_run *run) {
    sw_history *history = &run->history;
    sw_pool *pool = &run->pool;
    size_t rows = history->count + 1, dim = run->space.dim;
    size_t numbers = sw_product(history->points + sw_crowd(run).count, dim);
    return SW_RESERVE(pool, history->fun, rows) && SW_RESERVE(pool, history->diversity, rows) &&
           SW_RESERVE(pool, history->nfev, rows) && SW_RESERVE(pool, history->particles, rows) &&
           SW_RESERVE(pool, history->scratch, (2 + SW_LANES) * dim) &&
           (run->options.history != SWARMIN_HISTORY_POSITIONS ||
            SW_RESERVE(pool, history->positions, numbers));
}

/* Writes the points of up to a tile's worth of particles, and returns how many. */
static size_t decode_some(const sw_run *run, const sw_batch *crowd, size_t first, double *rows) {
    const sw_space *space = &run->space;
    size_t count = sw_min_size(crowd->count - first, SW_LANES);
    if (space->plain && !crowd->stride)
        run->kernels->tiles_to_rows(count, space->dim, crowd->positions + first * space->dim, rows);
    else
        for (size_t i = 0; i < count; i++)
            swarmin__decode(space, sw_batch_position(crowd, first + i, space->n),
                            sw_batch_step(crowd), rows + i * space->dim);
    return count;
}

/* Pant et al.'s equation 4. Offsets from one particle keep it exact when they all coincide. */
static double diversity(const sw_run *run, const sw_batch *crowd) {
    size_t dim = run->space.dim;
    double *centre = run->history.scratch, *offsets = centre + dim, *rows = offsets + dim, sum = 0;
    sw_fill(offsets, 0, dim);
    for (size_t first = 0; first < crowd->count; first += SW_LANES) {
        size_t count = decode_some(run, crowd, first, rows);
        if (!first) sw_copy(centre, rows, dim);
        for (size_t i = 0; i < count; i++)
            for (size_t j = 0; j < dim; j++) offsets[j] += rows[i * dim + j] - centre[j];
    }
    sw_add_scaled(centre, 1 / (double)crowd->count, offsets, dim);
    for (size_t first = 0; first < crowd->count; first += SW_LANES)
        for (size_t i = 0, count = decode_some(run, crowd, first, rows); i < count; i++) {
            sw_add_scaled(rows + i * dim, -1, centre, dim);
            sum += sw_norm(rows + i * dim, dim);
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
    for (size_t i = 0; i < crowd.count; i += SW_LANES)
        decode_some(run, &crowd, i, history->positions + (history->points + i) * run->space.dim);
    return crowd.count;
}

void swarmin__history_record(sw_run *run) {
    run->history.points += draft_row(run);
    run->history.count++;
}

const swarmin_history *swarmin_get_history(sw_run *run) {
    if (!run) return NULL;
    sw_history *history = &run->history;
    size_t count = history->count;
    bool unfinished = run->options.history && run->nfev > (count ? history->nfev[count - 1] : 0);
    if (unfinished && swarmin__history_reserve(run)) {
        swarmin__generate_rest(run);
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

void swarmin__history_visit(sw_run *run, sw_archive *archive) {
    sw_history *history = &run->history;
    if (!run->options.history) return;
    archive->section = "history";
    swarmin__visit_size(archive, "count", &history->count, 0, SIZE_MAX / 16);
    swarmin__visit_size(archive, "points", &history->points, 0, SIZE_MAX / 16);
    swarmin__visit_array(archive, "fun", &history->fun, history->count);
    swarmin__visit_array(archive, "nfev", &history->nfev, history->count);
    swarmin__visit_array(archive, "particles", &history->particles, history->count);
    swarmin__visit_array(archive, "diversity", &history->diversity, history->count);
    swarmin__visit_array(archive, "positions", &history->positions,
                         sw_product(history->points, run->space.dim));
    if (!sw_reading(archive) || run->options.history != SWARMIN_HISTORY_POSITIONS) return;
    uint64_t left = history->points;
    for (size_t i = 0; i < history->count && sw_intact(archive); i++)
        if (swarmin__require(archive, "particles", (uint64_t)history->particles[i] <= left))
            left -= (uint64_t)history->particles[i];
    swarmin__require(archive, "points", left == 0);
}
