#include "crowding.h"

/* The leaders, as one objective orders them. */
typedef struct ring {
    const double *values;
    size_t *next, *previous;
    double *spans;
    size_t gap; /* the index that comes after the last, and before the first */
} ring;

static size_t ring_size(const sw_leaders *leaders) { return leaders->set.points.capacity + 1; }

static inline ring ring_of(const sw_leaders *leaders, size_t j) {
    const sw_columns *c = &leaders->set.points.columns;
    size_t size = ring_size(leaders);
    return (ring){sw_column(c, j), leaders->next + j * size, leaders->previous + j * size,
                  leaders->spans + j * c->room, size - 1};
}

static inline void join(ring r, size_t first, size_t second) {
    r.next[first] = second;
    r.previous[second] = first;
}

void swarmin__leaders_create(sw_leaders *leaders, const sw_context *context) {
    size_t capacity = (size_t)context->options->front_size + 1;
    size_t objectives = context->outputs->objectives;
    swarmin__pareto_reserve(&leaders->set, context, capacity, 0);
    leaders->next = swarmin__allocate(context->pool, (capacity + 1) * objectives, sizeof(size_t));
    leaders->previous =
        swarmin__allocate(context->pool, (capacity + 1) * objectives, sizeof(size_t));
    leaders->spans = sw_reals(context->pool, sw_padded(capacity) * objectives);
    leaders->distances = sw_reals(context->pool, sw_padded(capacity));
    for (size_t j = 0; j < objectives && !context->pool->failed; j++)
        join(ring_of(leaders, j), capacity, capacity);
}

static inline void measure_span(ring r, size_t i) {
    if (i == r.gap) return;
    size_t before = r.previous[i], after = r.next[i];
    r.spans[i] = before == r.gap || after == r.gap ? INFINITY : r.values[after] - r.values[before];
}

static void remove_leader(sw_leaders *leaders, size_t i) {
    size_t last = sw_point_count(&leaders->set.points) - 1;
    for (size_t j = 0; j < leaders->set.points.columns.objectives; j++) {
        ring r = ring_of(leaders, j);
        size_t before = r.previous[i], after = r.next[i];
        join(r, before, after);
        measure_span(r, before);
        measure_span(r, after);
        if (i == last) continue;
        join(r, r.previous[last], i);
        join(r, i, r.next[last]);
        r.spans[i] = r.spans[last];
    }
    swarmin__pareto_remove(&leaders->set, i);
}

/* Links in the newest leader, after all that have no greater value. */
static void insert(ring r, size_t added, const sw_kernels *kernels) {
    double value = r.values[added];
    size_t before = r.gap;
    if (added && r.values[r.next[r.gap]] <= value)
        before = kernels->narrow->guess_floor(r.values, added, value);
    while (before != r.gap && r.values[before] > value) before = r.previous[before];
    while (r.next[before] != r.gap && r.values[r.next[before]] <= value) before = r.next[before];
    size_t after = r.next[before];
    join(r, before, added);
    join(r, added, after);
    measure_span(r, before);
    measure_span(r, added);
    measure_span(r, after);
}

void swarmin__measure_crowding(sw_leaders *leaders) {
    const sw_points *points = &leaders->set.points;
    double weights[SWARMIN_MAX_OBJECTIVES];
    if (!sw_point_count(points)) return;
    for (size_t j = 0; j < points->columns.objectives; j++) {
        ring r = ring_of(leaders, j);
        weights[j] = sw_weight_of_range(r.values[r.next[r.gap]], r.values[r.previous[r.gap]]);
    }
    sw_multiplication sum =
        sw_weighted_sum(weights, points->columns.objectives, leaders->spans, points->columns.room);
    points->context->kernels->multiply(&sum, leaders->distances);
}

size_t swarmin__leaders_add(sw_leaders *leaders, const double *outputs) {
    sw_pareto_set *set = &leaders->set;
    const sw_kernels *kernels = set->points.context->kernels;
    if (!(swarmin__pareto_compare(set, outputs) > 0)) return SW_NOT_FOUND;
    if (!(sw_least_margin_over(set) > 0))
        for (size_t i = sw_point_count(&set->points); i-- > 0;)
            if (sw_is_beaten(set, i)) remove_leader(leaders, i);
    size_t added = swarmin__pareto_append(set, outputs), count = added + 1;
    for (size_t j = 0; j < set->points.columns.objectives; j++)
        insert(ring_of(leaders, j), added, kernels);
    if (count < set->points.capacity) return added;

    swarmin__measure_crowding(leaders);
    double least = kernels->narrow->least(leaders->distances, count);
    size_t crowded = kernels->narrow->first_at_most(leaders->distances, count, least);
    remove_leader(leaders, crowded);
    return crowded == added ? SW_NOT_FOUND : crowded;
}

/* Links the ring backwards too, and says whether it passes each leader once, by rising values. */
static bool close_ring(ring r, size_t count) {
    size_t i = r.gap;
    for (size_t passed = 0; passed < count; passed++, i = r.next[i]) {
        if (r.next[i] >= count || (passed && r.values[r.next[i]] < r.values[i])) return false;
        r.previous[r.next[i]] = i;
    }
    r.previous[r.gap] = i;
    return r.next[i] == r.gap;
}

void swarmin__leaders_visit(sw_leaders *leaders, sw_archive *archive) {
    const sw_columns *c = &leaders->set.points.columns;
    size_t size = ring_size(leaders);
    archive->section = "leaders";
    swarmin__pareto_visit(&leaders->set, archive);
    swarmin__visit_indices(archive, "next", &leaders->next, size * c->objectives, size);
    for (size_t j = 0; sw_reading(archive) && sw_intact(archive) && j < c->objectives; j++) {
        ring r = ring_of(leaders, j);
        if (!swarmin__require(archive, "next", close_ring(r, c->count))) return;
        for (size_t i = 0; i < c->count; i++) measure_span(r, i);
    }
}
