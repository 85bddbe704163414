#include "phase.h"

/* Raise this whenever a phase's saved fields change their meaning. */
#define REVISION 1

#define MOST_ROWS 4096
#define MOST_ROW_COORDINATES (1 << 15)

void swarmin__search_create(sw_search *s, sw_run *run) {
    size_t batch = (size_t)run->options.batch, n = run->space.n;
    *s = (sw_search){.run = run, .kernels = run->kernels, .space = &run->space, .n = n};
    s->stride = sw_padded(n);
    s->least = batch + batch % 2;
    size_t room = sw_to_size(MOST_ROW_COORDINATES / (double)s->stride, 256, MOST_ROWS);
    s->capacity = sw_padded(sw_max_size(room, sw_max_size(s->least, run->space.x0_count)));
    s->rows = sw_reals(&run->pool, s->capacity * s->stride);
    s->scores = sw_reals(&run->pool, s->capacity);
    s->order = swarmin__allocate(&run->pool, 2 * s->capacity, sizeof(size_t));
    s->found = sw_reals(&run->pool, n);
    s->found_score = INFINITY;
    s->random = sw_random_stream(run->options.seed, SW_STREAM_METHOD);
    sw_seed_particles(s->streams, run->options.seed, 0, SW_LANES);
}

bool swarmin__search_visit(sw_search *s, sw_archive *archive) {
    size_t revision = REVISION;
    archive->section = "search";
    swarmin__visit_size(archive, "revision", &revision, 0, SIZE_MAX);
    swarmin__visit_counter(archive, "spent", &s->spent);
    swarmin__visit_words(archive, "random", s->random.word, SW_STREAM_WORDS);
    swarmin__visit_words(archive, "streams", s->streams, SW_COUNT(s->streams));
    if (revision != REVISION) return false;
    swarmin__visit_size(archive, "total", &s->total, 0, s->capacity);
    swarmin__visit_size(archive, "count", &s->count, 0, s->total);
    swarmin__visit_flag(archive, "probe", &s->probe);
    swarmin__visit_array(archive, "rows", &s->rows, s->total * s->stride);
    swarmin__visit_array(archive, "scores", &s->scores, s->total);
    swarmin__visit_array(archive, "found", &s->found, s->n);
    swarmin__visit_word(archive, "found_score", &s->found_score);
    return sw_intact(archive);
}

void swarmin__search_begin(sw_search *s, const double *position, double score) {
    if (position && position != s->found) sw_copy(s->found, position, s->n);
    s->found_score = score;
}

void swarmin__random_position(sw_search *s, double *position) {
    for (size_t k = 0; k < s->n; k++) position[k] = sw_snap(s->space, k, sw_uniform(&s->random));
}

void swarmin__search_fill_up(sw_search *s) {
    s->total = sw_batch_size(s, s->count);
    for (size_t i = s->count; i < s->total; i++) swarmin__random_position(s, sw_row(s, i));
}

sw_batch swarmin__search_batch(const sw_search *s) {
    return (sw_batch){s->total, s->rows, s->stride, s->scores, s->probe};
}

void swarmin__search_take_scores(sw_search *s) {
    s->spent += (int64_t)s->total;
    for (size_t i = 0; i < s->count; i++) s->scores[i] = sw_ranked(s->scores[i]);
    if (s->probe || !s->count) return;
    size_t best = swarmin__best_index(s->scores, s->count);
    if (s->scores[best] < s->found_score || s->found_score == INFINITY)
        swarmin__search_begin(s, sw_row(s, best), s->scores[best]);
}

/* A Latin hypercube. */
void swarmin__propose_sample(sw_search *s, size_t count) {
    const sw_space *space = s->space;
    size_t given = s->run->rounds ? 0 : space->x0_count;
    s->count = sw_batch_size(s, sw_max_size(count, given));
    for (size_t i = 0; i < given; i++)
        swarmin__encode(space, space->x0 + i * space->dim, sw_row(s, i), 1);
    size_t drawn = s->count - given;
    for (size_t k = 0; k < s->n; k++)
        for (size_t i = 0; i < drawn; i++) {
            double *slot = sw_row(s, given + sw_below(&s->random, i + 1)) + k;
            sw_row(s, given + i)[k] = *slot;
            *slot = sw_snap(space, k, ((double)i + sw_uniform(&s->random)) / (double)drawn);
        }
}

static void set_defaults(swarmin_options *options) { options->batch = 1; }

static swarmin_status check(const swarmin_options *options, const swarmin_problem *problem,
                            swarmin_error *error) {
    if (options->goal != SWARMIN_BEST_POINT && options->tol > 0)
        return SW_REFUSE(error,
                         "the search for all minima cannot honour tol: it refines each in full");
    return swarmin__check_particles("batch", options->batch, 1, problem->dim, error);
}

const sw_recipe swarmin__auto_recipe = {
    .name = "auto",
    .set_defaults = set_defaults,
    .check = check,
    .best_point = &swarmin__auto_method,
    .all_minima = &swarmin__all_minima_method,
};
