/* What the phases of the default method share. They work in the unit box, and take turns at one
 * batch of rows. Each has start, propose and absorb; absorb returns true when the phase is over. */
#ifndef SWARMIN_PHASE_H
#define SWARMIN_PHASE_H

#include "../run/options.h"
#include "../run/run.h"
#include "../support/random.h"
#include "../support/sort.h"
#include "../support/vectors.h"

/* bench/ablation.py builds the core with parts of the default method left out. */
#ifndef SW_WITHOUT
#define SW_WITHOUT 0
#endif
enum {
    SW_NO_DESCENT = 1,
    SW_NO_SCAN = 2,
    SW_NO_GROWING = 4,
    SW_NO_HOPS = 8,
    SW_NO_LOCAL = 16,
    SW_NO_SWARM = 32,
    SW_NO_CROSSOVER = 64,
    SW_NO_SHRINKING = 128,
    SW_NO_BASIS = 256
};

/* Above this many dimensions no basis is learned, and memory grows only linearly. */
#define SW_MOST_DENSE 200

typedef struct sw_search {
    sw_run *run;
    const sw_kernels *kernels;
    const sw_space *space;
    size_t n, stride; /* a row is padded with zeros to whole lanes */
    size_t least;     /* the smallest batch; even, so that two workers stay busy */
    size_t capacity;  /* the largest */
    size_t count;     /* rows that the phase proposed */
    size_t total;     /* and with the random ones that fill the batch up */
    bool probe;
    double *rows, *scores;
    size_t *order; /* scratch for sorting */

    double *found, found_score; /* the best of the current phase */
    int64_t spent;              /* candidates proposed by all phases */

    sw_random random;
    uint64_t streams[SW_STREAM_WORDS * SW_LANES];
} sw_search;

void swarmin__search_create(sw_search *s, sw_run *run);

/* False if the state was saved by a release whose phases differ: see docs/checkpoints.md. */
bool swarmin__search_visit(sw_search *s, sw_archive *archive);

static inline double *sw_row(const sw_search *s, size_t i) { return s->rows + i * s->stride; }

/* The smallest allowed size of batch that holds `count`, or the capacity. */
static inline size_t sw_batch_size(const sw_search *s, size_t count) {
    return sw_min_size(sw_max_size(count + count % 2, s->least), s->capacity);
}

/* Starts a phase at a position with a known score, or with neither (NULL and INFINITY). */
void swarmin__search_begin(sw_search *s, const double *position, double score);

/* Call these after a phase's propose, and before its absorb. */
void swarmin__search_fill_up(sw_search *s);
void swarmin__search_take_scores(sw_search *s);
sw_batch swarmin__search_batch(const sw_search *s);

void swarmin__random_position(sw_search *s, double *position);

/* Proposes `count` rows that spread evenly along each coordinate, after any rows of x0. */
void swarmin__propose_sample(sw_search *s, size_t count);

/* How far apart two scores near this one can be from rounding alone. */
static inline double sw_rounding(double score) { return 8 * DBL_EPSILON * fabs(score); }

/* Folds a coordinate back into [0, 1], as if the walls were mirrors. */
static inline double sw_mirror(double x) {
    if (SW_UNLIKELY(!(x >= -1 && x <= 2))) x = fabs(x) < 1e9 ? x - 2 * floor(x / 2) : 0;
    return sw_min(fabs(x), 2 - x);
}

extern const sw_method swarmin__auto_method, swarmin__all_minima_method;

#endif
