#include "coordinate_search.h"

#define MOST_GRID 128
#define MOST_DIPS 8
enum { GRID_ROUNDS = 3, WIDE_ROUNDS = 6, ROUNDS = 11, TEST_ROWS = 6 };
#define MOST_SAMPLES (1 + ROUNDS * MOST_GRID)

void swarmin__scan_create(sw_scan *scan, sw_search *s) {
    scan->grid = 2;
    scan->place = sw_reals(&s->run->pool, MOST_SAMPLES);
    scan->score = sw_reals(&s->run->pool, MOST_SAMPLES);
    scan->planned = sw_reals(&s->run->pool, MOST_GRID);
}

void swarmin__scan_visit(sw_scan *scan, sw_search *s, sw_archive *archive) {
    archive->section = "scan";
    swarmin__visit_flag(archive, "testing", &scan->testing);
    swarmin__visit_size(archive, "grid", &scan->grid, 2, MOST_GRID);
    swarmin__visit_size(archive, "first", &scan->first, 0, s->n - 1);
    swarmin__visit_size(archive, "swept", &scan->swept, 0, s->n);
    swarmin__visit_size(archive, "round", &scan->round, 0, ROUNDS - 1);
    swarmin__visit_size(archive, "count", &scan->count, 1, 1 + scan->round * MOST_GRID);
    swarmin__visit_array(archive, "place", &scan->place, scan->count);
    swarmin__visit_array(archive, "score", &scan->score, scan->count);
    swarmin__visit_array(archive, "planned", &scan->planned, MOST_GRID);
}

static size_t coordinate(const sw_scan *scan, const sw_search *s) {
    return (scan->first + scan->swept) % s->n;
}

static void begin_coordinate(sw_scan *scan, const sw_search *s) {
    size_t k = coordinate(scan, s);
    scan->round = 0;
    scan->count = 1;
    scan->place[0] = sw_snap(s->space, k, s->found[k]);
    scan->score[0] = s->found_score;
}

void swarmin__scan_start(sw_scan *scan, sw_search *s, size_t grid, bool if_separable) {
    scan->testing = if_separable && s->n > 1;
    scan->grid = sw_min_size(sw_batch_size(s, grid), MOST_GRID);
    scan->first = sw_below(&s->random, s->n);
    scan->swept = 0;
    begin_coordinate(scan, s);
}

/* Pairs of points that trade a random half of their coordinates: for a sum of one-variable terms,
 * the pair's total stays the same. */
static void propose_test(sw_scan *scan, sw_search *s) {
    s->count = TEST_ROWS;
    double *a = sw_row(s, 0), *b = sw_row(s, 1);
    swarmin__random_position(s, a);
    swarmin__random_position(s, b);
    for (size_t pair = 2; pair < TEST_ROWS; pair += 2) {
        size_t kept = (scan->first + pair) % s->n, traded = (kept + 1) % s->n;
        for (size_t k = 0; k < s->n; k++) {
            bool trade = k == traded || (k != kept && sw_below(&s->random, 2));
            sw_row(s, pair)[k] = trade ? b[k] : a[k];
            sw_row(s, pair + 1)[k] = trade ? a[k] : b[k];
        }
    }
}

static bool passes_test(const sw_search *s) {
    const double *f = s->scores;
    double miss = 0, size = 0;
    for (size_t pair = 2; pair < TEST_ROWS; pair += 2) {
        miss += fabs((f[0] - f[pair]) + (f[1] - f[pair + 1]));
        size += fabs(f[0] - f[pair]) + fabs(f[1] - f[pair]);
    }
    return miss <= 1e-3 * size;
}

/* The first sample at or beyond `place`. */
static size_t locate(const sw_scan *scan, double place) {
    size_t low = 0, high = scan->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (scan->place[middle] < place)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void plan(sw_scan *scan, sw_search *s, double place) {
    size_t k = coordinate(scan, s);
    place = sw_snap(s->space, k, sw_clamp(place, 0, 1));
    size_t at = locate(scan, place);
    if (s->count == MOST_GRID || (at < scan->count && scan->place[at] == place)) return;
    if (s->count && scan->planned[s->count - 1] == place) return;
    scan->planned[s->count] = place;
    sw_copy(sw_row(s, s->count), s->found, s->n);
    sw_row(s, s->count++)[k] = place;
}

static void plan_grid(sw_scan *scan, sw_search *s) {
    double width = scan->round == 0 ? 1 : scan->round == 1 ? 0.25 : 0.0625;
    double centre = scan->place[swarmin__best_index(scan->score, scan->count)];
    double start = sw_clamp(centre - width / 2, 0, 1 - width), phase = sw_uniform(&s->random);
    for (size_t i = 0; i < scan->grid; i++) {
        /* The jitter keeps the grid from beating with a periodic function. */
        double jitter = (phase + sw_uniform(&s->random)) / 2;
        plan(scan, s, start + width * ((double)i + jitter) / (double)scan->grid);
    }
}

typedef struct dip {
    size_t at;
    double vertex, depth; /* of the parabola through it and its neighbours */
} dip;

static dip describe_dip(const sw_scan *scan, size_t i) {
    const double *x = scan->place, *f = scan->score;
    if (i == 0) return (dip){i, x[0] > 0 ? 0 : x[1] / 4, f[0]};
    if (i == scan->count - 1) return (dip){i, x[i] < 1 ? 1 : 1 - (1 - x[i - 1]) / 4, f[i]};
    double left = (f[i] - f[i - 1]) / (x[i] - x[i - 1]),
           right = (f[i + 1] - f[i]) / (x[i + 1] - x[i]);
    double bend = (right - left) / (x[i + 1] - x[i - 1]),
           vertex = (x[i - 1] + x[i] - left / bend) / 2;
    double fall = bend * (vertex - x[i]) * (vertex - x[i]);
    return isfinite(fall) ? (dip){i, vertex, f[i] - fall} : (dip){i, x[i], f[i]};
}

/* Finds the deepest dips, deepest first. */
static size_t find_dips(const sw_scan *scan, size_t wanted, dip *dips) {
    size_t count = 0;
    for (size_t i = 0; i < scan->count && scan->count > 1; i++) {
        if (i > 0 && !(scan->score[i] < scan->score[i - 1])) continue;
        if (i + 1 < scan->count && scan->score[i] > scan->score[i + 1]) continue;
        dip found = describe_dip(scan, i);
        if (count == wanted && !(found.depth < dips[count - 1].depth)) continue;
        size_t at = count < wanted ? count++ : count - 1;
        for (; at > 0 && found.depth < dips[at - 1].depth; at--) dips[at] = dips[at - 1];
        dips[at] = found;
    }
    return count;
}

/* A parabola alone can creep in from one side, so spare rows cut into the dips' wider sides. */
static void plan_dips(sw_scan *scan, sw_search *s) {
    dip dips[MOST_DIPS];
    bool wide = scan->round < WIDE_ROUNDS;
    size_t wanted = wide ? sw_min_size(scan->grid / 4 + 1, MOST_DIPS) : 1;
    size_t count = find_dips(scan, wanted, dips);
    for (size_t d = 0; d < count; d++) plan(scan, s, dips[d].vertex);
    size_t spare = sw_min_size(sw_batch_size(s, s->count), MOST_GRID) - s->count;
    for (size_t extra = 0; count && extra < spare; extra++) {
        size_t i = dips[extra % count].at;
        double x = scan->place[i], left = i ? scan->place[i - 1] - x : 0;
        double right = i + 1 < scan->count ? scan->place[i + 1] - x : 0;
        double share = extra < count ? 0.25 : sw_uniform(&s->random);
        plan(scan, s, x + share * (right > -left ? right : left));
    }
}

/* Returns whether the sweep is over. */
static bool next_round(sw_scan *scan, sw_search *s) {
    if (++scan->round < ROUNDS) return false;
    scan->swept++;
    begin_coordinate(scan, s);
    return scan->swept >= s->n;
}

void swarmin__scan_propose(sw_scan *scan, sw_search *s) {
    s->count = 0;
    if (scan->testing) propose_test(scan, s);
    /* A discrete coordinate soon has no new level to try. */
    while (!s->count) {
        (scan->round < GRID_ROUNDS ? plan_grid : plan_dips)(scan, s);
        if (!s->count && next_round(scan, s)) return;
    }
}

bool swarmin__scan_absorb(sw_scan *scan, sw_search *s) {
    if (scan->testing) {
        scan->testing = false;
        begin_coordinate(scan, s);
        return !passes_test(s);
    }
    if (scan->swept >= s->n) return true;
    for (size_t i = 0; i < s->count && i < MOST_GRID; i++) {
        size_t at = locate(scan, scan->planned[i]), after = scan->count++ - at;
        memmove(scan->place + at + 1, scan->place + at, after * sizeof(double));
        memmove(scan->score + at + 1, scan->score + at, after * sizeof(double));
        scan->place[at] = scan->planned[i];
        scan->score[at] = s->scores[i];
    }
    return next_round(scan, s);
}
