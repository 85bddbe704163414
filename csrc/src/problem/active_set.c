#include "active_set.h"

#include "../support/vectors.h"

/* Active walls keep a vector each, so these keep memory linear in n. */
#define MOST_WALLS 256
#define MOST_WALL_COORDINATES 1e7
#define LEAST_WALLS 8

#define ROUNDING 1e-13  /* of the step: a limit that is broken by less holds */
#define DEPENDENT 1e-14 /* of a normal's squared length, left outside the span of the others */
/* Of the step: a dependent limit may be this far off, as differences are. */
#define REDUNDANT 1e-6

void swarmin__active_set_create(sw_active_set *set, sw_pool *pool, sw_watch *watch, size_t rows,
                                size_t n) {
    size_t walls =
        sw_to_size(MOST_WALL_COORDINATES / (double)sw_max_size(n, 1), LEAST_WALLS, MOST_WALLS);
    size_t capacity = sw_min_size(n, rows + walls);
    *set = (sw_active_set){
        .rows = rows, .n = n, .most_walls = walls, .watch = watch, .capacity = capacity};
    set->low = sw_reals(pool, rows + n);
    set->high = sw_reals(pool, rows + n);
    set->multipliers = sw_reals(pool, rows);
    set->norms = sw_reals(pool, rows);
    set->extents = swarmin__allocate(pool, rows, sizeof(sw_extent));
    set->active = swarmin__allocate(pool, capacity + 1, sizeof(sw_active_limit));
    set->is_active = swarmin__allocate(pool, rows + n, sizeof(bool));
    set->factor = sw_reals(pool, sw_product(capacity + 1, capacity + 1));
    set->shift = sw_reals(pool, capacity + 1);
    set->direction = sw_reals(pool, n);
    double *images = sw_reals(pool, sw_product(capacity + 1, n));
    for (size_t k = 0; !pool->failed && k <= capacity; k++) set->active[k].image = images + k * n;
}

/* Rows that tie a few neighbouring variables together then cost only those few entries. */
void swarmin__active_set_use(sw_active_set *set, const double *jacobian) {
    set->jacobian = jacobian;
    for (size_t i = 0; i < set->rows; i++) {
        const double *row = jacobian + i * set->n;
        sw_extent extent = {0, set->n};
        while (extent.first < extent.end && row[extent.first] == 0) extent.first++;
        while (extent.first < extent.end && row[extent.end - 1] == 0) extent.end--;
        set->extents[i] = extent;
        set->norms[i] = sw_norm(row + extent.first, extent.end - extent.first);
    }
}

static bool is_wall(const sw_active_set *set, size_t limit) { return limit >= set->rows; }

static double norm_of(const sw_active_set *set, size_t limit) {
    return is_wall(set, limit) ? 1 : set->norms[limit];
}

static sw_extent extent_of(const sw_active_set *set, size_t limit) {
    return is_wall(set, limit) ? (sw_extent){limit - set->rows, limit - set->rows + 1}
                               : set->extents[limit];
}

/* The product of a limit's normal with a vector. */
static double along(const sw_active_set *set, size_t limit, const double *vector) {
    if (is_wall(set, limit)) return vector[limit - set->rows];
    sw_extent e = set->extents[limit];
    return sw_dot(set->jacobian + limit * set->n + e.first, vector + e.first, e.end - e.first);
}

/* Makes the most broken of the first `limits` the candidate. False if none is broken. */
static bool pick_broken(sw_active_set *set, size_t limits, const double *step) {
    sw_active_limit *candidate = set->active + set->count;
    double worst = ROUNDING * sw_norm(step, set->n);
    bool found = false;
    for (size_t limit = 0; limit < limits; limit++) {
        double norm = norm_of(set, limit);
        if (set->is_active[limit] || !(norm > 0)) continue;
        double value = along(set, limit, step);
        double under = set->low[limit] - value, over = value - set->high[limit];
        if (!(sw_max(under, over) > worst * norm)) continue;
        worst = sw_max(under, over) / norm;
        candidate->limit = limit;
        candidate->sign = under > over ? 1 : -1;
        found = true;
    }
    candidate->weight = 0;
    return found;
}

static void zero_held(const sw_metric *metric, sw_extent extent, double *vector) {
    for (size_t k = extent.first; metric->held && k < extent.end; k++)
        if (metric->held[k]) vector[k] = 0;
}

static void find_image(const sw_active_set *set, const sw_metric *metric, sw_active_limit *of) {
    sw_extent e = of->extent = extent_of(set, of->limit);
    sw_fill(of->image, 0, set->n);
    for (size_t k = e.first; k < e.end; k++)
        of->image[k] =
            of->sign * (is_wall(set, of->limit) ? 1 : set->jacobian[of->limit * set->n + k]);
    zero_held(metric, e, of->image);
    if (metric->apply) {
        metric->apply(metric->context, of->image);
        of->extent = (sw_extent){0, set->n};
        zero_held(metric, of->extent, of->image);
    } else if (metric->diagonal) {
        for (size_t k = e.first; k < e.end; k++) of->image[k] *= metric->diagonal[k];
    }
}

static double *factor_row(const sw_active_set *set, size_t k) {
    return set->factor + k * (set->capacity + 1);
}

/* The candidate's row of the Cholesky factor of the active normals' Gram matrix. Returns its
 * squared pivot, or 0 if its normal depends on theirs. */
static double extend_factor(sw_active_set *set) {
    size_t count = set->count;
    const sw_active_limit *candidate = set->active + count;
    double *row = factor_row(set, count);
    for (size_t i = 0; i < count; i++) {
        const double *earlier = factor_row(set, i);
        double gram = set->active[i].sign * along(set, set->active[i].limit, candidate->image);
        row[i] = (gram - sw_dot(row, earlier, i)) / earlier[i];
    }
    double whole = candidate->sign * along(set, candidate->limit, candidate->image);
    double pivot = whole - sw_dot(row, row, count);
    if (!(pivot > DEPENDENT * whole) || count == set->capacity) pivot = 0;
    row[count] = sqrt(pivot);
    return pivot;
}

/* How the step and the active multipliers change as the candidate's multiplier grows. */
static void find_direction(sw_active_set *set) {
    sw_copy(set->shift, factor_row(set, set->count), set->count);
    sw_copy(set->direction, set->active[set->count].image, set->n);
    for (size_t i = set->count; i-- > 0;) {
        if (set->shift[i] == 0) continue;
        const sw_active_limit *limit = set->active + i;
        size_t first = limit->extent.first;
        set->shift[i] /= factor_row(set, i)[i];
        sw_add_scaled(set->shift, -set->shift[i], factor_row(set, i), i);
        sw_add_scaled(set->direction + first, -set->shift[i], limit->image + first,
                      limit->extent.end - first);
    }
}

/* The later rows of the factor move up, and Givens rotations make it triangular again. */
static void drop(sw_active_set *set, size_t k) {
    sw_active_limit dropped = set->active[k];
    set->is_active[dropped.limit] = false;
    set->walls -= is_wall(set, dropped.limit);
    memmove(set->active + k, set->active + k + 1, (set->count - k) * sizeof dropped);
    set->active[set->count--] = dropped; /* its image is used again */
    for (size_t i = k; i < set->count; i++)
        sw_copy(factor_row(set, i), factor_row(set, i + 1), i + 2);
    for (size_t j = k; j < set->count; j++) {
        const double *pivot = factor_row(set, j) + j;
        double length = sqrt(pivot[0] * pivot[0] + pivot[1] * pivot[1]);
        double cosine = pivot[0] / length, sine = pivot[1] / length;
        for (size_t i = j; i < set->count; i++) {
            double *pair = factor_row(set, i) + j, left = pair[0];
            pair[0] = cosine * left + sine * pair[1];
            pair[1] = cosine * pair[1] - sine * left;
        }
    }
}

typedef enum advance { ENFORCED, DROPPED_ONE, BLOCKED } advance;

/* Moves the step until the candidate holds, or until some active multiplier reaches zero. */
static advance move_towards_candidate(sw_active_set *set, double *step) {
    size_t count = set->count, leaving = count;
    sw_active_limit *candidate = set->active + count;
    size_t limit = candidate->limit;
    double pivot = extend_factor(set), value = along(set, limit, step);
    double gap = candidate->sign > 0 ? set->low[limit] - value : value - set->high[limit];
    /* Where more limits meet than there are dimensions, rounding breaks one of them. */
    if (pivot == 0 && candidate->weight == 0 &&
        gap <= REDUNDANT * norm_of(set, limit) * sw_norm(step, set->n)) {
        set->is_active[limit] = true;
        return ENFORCED;
    }
    double length = pivot > 0 ? gap / pivot : INFINITY;
    find_direction(set);
    for (size_t i = 0; i < count; i++)
        if (set->shift[i] > 0 && set->active[i].weight < length * set->shift[i]) {
            length = set->active[i].weight / set->shift[i];
            leaving = i;
        }
    if (!isfinite(length)) return BLOCKED;
    if (pivot > 0) sw_add_scaled(step, length, set->direction, set->n);
    for (size_t i = 0; i < count; i++) set->active[i].weight -= length * set->shift[i];
    candidate->weight += length;
    if (leaving < count) {
        drop(set, leaving);
        return DROPPED_ONE;
    }
    set->is_active[limit] = true;
    set->walls += is_wall(set, limit);
    set->count++;
    return ENFORCED;
}

static void read_multipliers(sw_active_set *set) {
    sw_fill(set->multipliers, 0, set->rows);
    for (const sw_active_limit *each = set->active; each < set->active + set->count; each++)
        if (!is_wall(set, each->limit)) set->multipliers[each->limit] = each->sign * each->weight;
}

swarmin_status swarmin__active_set_solve(sw_active_set *set, const sw_metric *metric, size_t walls,
                                         double *step, sw_qp_outcome *outcome,
                                         swarmin_error *error) {
    SW_ASSERT(walls <= set->most_walls);
    size_t limits = set->rows + (walls ? set->n : 0);
    size_t rounds = 10 + 3 * (set->rows + set->capacity); /* rounding could make it cycle */
    set->count = set->walls = 0;
    memset(set->is_active, 0, limits * sizeof(bool));
    *outcome = SW_QP_SOLVED;
    while (*outcome == SW_QP_SOLVED && pick_broken(set, limits, step)) {
        if (is_wall(set, set->active[set->count].limit) && set->walls == walls) {
            *outcome = SW_QP_TOO_MANY_WALLS;
            break;
        }
        find_image(set, metric, set->active + set->count);
        advance made;
        do {
            SW_TRY(sw_watch_count(set->watch, (set->rows + set->count + 8) * set->n, error));
            made = move_towards_candidate(set, step);
        } while (made == DROPPED_ONE);
        if (made == BLOCKED || !rounds--) *outcome = SW_QP_CONFLICT;
    }
    read_multipliers(set);
    return SWARMIN_OK;
}
