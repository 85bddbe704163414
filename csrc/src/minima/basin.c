#include "basin.h"

enum { DESCENDING, STEPPING, RETURNING, SETTLING, RESETTLING };
enum { UNDECIDED = SW_SURROUNDINGS };
#define MOST_RETURNS 5
#define MOST_RETRIES 2

void swarmin__basin_create(sw_basin *basin, sw_search *s) {
    swarmin__descent_create(&basin->descent, s);
    swarmin__gaussian_create(&basin->gaussian, s);
    basin->first = sw_reals(&s->run->pool, s->n);
}

void swarmin__basin_visit(sw_basin *basin, sw_search *s, sw_archive *archive) {
    archive->section = "basin";
    swarmin__visit_size(archive, "stage", &basin->stage, 0, RESETTLING);
    swarmin__visit_word(archive, "radius", &basin->radius);
    swarmin__visit_word(archive, "spacing", &basin->spacing);
    swarmin__visit_word(archive, "population", &basin->population);
    swarmin__visit_array(archive, "first", &basin->first, s->n);
    swarmin__visit_word(archive, "first_score", &basin->first_score);
    swarmin__visit_word(archive, "rise", &basin->rise);
    swarmin__visit_size(archive, "returns", &basin->returns, 0, MOST_RETURNS);
    swarmin__visit_flag(archive, "looked_further", &basin->looked_further);
    swarmin__visit_flag(archive, "is_new", &basin->is_new);
    swarmin__visit_flag(archive, "is_audit", &basin->is_audit);
    swarmin__visit_size(archive, "retries", &basin->retries, 0, MOST_RETRIES);
    swarmin__visit_word(archive, "flat_score", &basin->flat_score);
    if (basin->stage == STEPPING)
        swarmin__steps_visit(&basin->steps, s, archive);
    else if (basin->stage >= SETTLING)
        swarmin__gaussian_visit(&basin->gaussian, s, archive);
    else
        swarmin__descent_visit(&basin->descent, s, archive);
}

/* How far off the second search starts. Ends within an eighth of this are the same minimum. */
static double nudge(const sw_basin *basin) { return sw_min(basin->spacing / 20, 1e-3); }
static double same(const sw_basin *basin) { return nudge(basin) / 8; }

static void descend(sw_basin *basin, sw_search *s, size_t stage, double rival, double reach) {
    double n = (double)s->space->continuous_count;
    basin->stage = stage;
    swarmin__descent_start(&basin->descent, s, rival, reach, (n + 4) * (60 + 10 * n));
}

static double first_reach(const sw_basin *basin) {
    return 0.3 * sw_min(basin->radius, basin->spacing);
}

void swarmin__basin_start(sw_basin *basin, sw_search *s, const sw_known *known, double radius,
                          double spacing, double population) {
    basin->radius = radius;
    basin->spacing = spacing;
    basin->population = population;
    basin->is_new = basin->looked_further = false;
    basin->returns = basin->retries = 0;
    basin->flat_score = INFINITY;
    /* The score of a row of x0 belongs to that exact point, not to its position. */
    if (s->space->x0_count) s->found_score = INFINITY;
    descend(basin, s, DESCENDING, swarmin__known_level(known, s), first_reach(basin));
}

swarmin_status swarmin__basin_propose(sw_basin *basin, sw_search *s, swarmin_error *error) {
    if (basin->stage == STEPPING)
        swarmin__steps_propose(&basin->steps, s);
    else if (basin->stage >= SETTLING)
        swarmin__gaussian_propose(&basin->gaussian, s);
    else
        return swarmin__descent_propose(&basin->descent, s, error);
    return SWARMIN_OK;
}

static bool record(sw_basin *basin, sw_search *s, sw_known *known, size_t kind) {
    if (kind == SW_FLAT && basin->is_audit) return true;
    for (size_t k = 0; k < s->n; k++) s->found[k] = sw_snap(s->space, k, s->found[k]);
    /* A place that could not be pinned down, as under noise, stands for its surroundings. */
    double reach = basin->retries == MOST_RETRIES && kind == SW_FLAT ? 0.05 : same(basin);
    for (size_t k = 0; k < s->n; k++)
        if (s->space->cell[k] > 0) reach = sw_min(s->space->cell[k] / 2, reach);
    basin->is_new = swarmin__known_add(known, s, kind, reach);
    return true;
}

static bool settle(sw_basin *basin, sw_search *s, size_t stage, double rival, double population,
                   double sigma) {
    basin->stage = stage;
    size_t count =
        sw_to_size(population * (double)swarmin__gaussian_usual_count(s), 1, s->capacity);
    swarmin__gaussian_start(&basin->gaussian, s, count, sigma, rival);
    return false;
}

/* Keeps the end under test, and moves s->found a nudge away from it, into the box. */
static void step_aside(sw_basin *basin, sw_search *s) {
    sw_copy(basin->first, s->found, s->n);
    basin->first_score = s->found_score;
    basin->rise = -1;
    for (size_t k = 0; k < s->n; k++) {
        double shift = nudge(basin) * (0.5 + sw_uniform(&s->random));
        if (sw_below(&s->random, 2)) shift = -shift;
        if (sw_continuous(s->space, k)) s->found[k] = sw_mirror(s->found[k] + shift);
    }
    s->found_score = INFINITY;
}

static bool test_again(sw_basin *basin, sw_search *s, size_t stage) {
    step_aside(basin, s);
    if (stage == RESETTLING) return settle(basin, s, stage, INFINITY, 1, nudge(basin));
    descend(basin, s, stage, INFINITY, 2 * nudge(basin));
    return false;
}

/* Leaves the better of the two ends in s->found, and says what the second one showed. A search in a
 * valley can end nearby by chance, so a loose return, or any beside a known valley, is repeated. */
static size_t compare_ends(sw_basin *basin, sw_search *s, const sw_known *known) {
    double gap = sw_largest_gap(s->found, basin->first, s->n);
    double blur = 100 * sw_rounding(basin->first_score) + 1e-7 * basin->rise;
    bool tied = fabs(s->found_score - basin->first_score) <= blur;
    if (!(s->found_score < basin->first_score))
        swarmin__search_begin(s, basin->first, basin->first_score);
    if (!(gap <= same(basin))) return tied ? SW_FLAT : SW_UNTESTED;
    bool convincing = gap <= same(basin) / 1000 && !swarmin__known_flat_at(known, s->found_score);
    if (convincing || basin->returns == MOST_RETURNS) return SW_ISOLATED;
    basin->returns++;
    return UNDECIDED;
}

static bool after_descent(sw_basin *basin, sw_search *s, sw_known *known) {
    if (!sw_usable(s->found_score)) return true;
    double level = swarmin__known_level(known, s);
    /* Before the first minimum there is no level yet, and a deep one saves much later work. */
    bool sets_level = known->least == INFINITY && s->run->options.goal == SWARMIN_GLOBAL_MINIMA;
    if (basin->population > 0 && (s->found_score > level || sets_level)) {
        basin->looked_further = true;
        double sigma = sw_min(0.2 * basin->radius / sqrt((double)s->n), 0.1);
        return settle(basin, s, SETTLING, level, basin->population, sigma);
    }
    if (s->found_score > level) return true;
    if (!s->space->continuous_count)
        return record(basin, s, known, basin->steps.tied ? SW_FLAT : SW_ISOLATED);
    size_t twin = swarmin__known_near(known, s->found, same(basin) / 4);
    if (twin != SIZE_MAX && swarmin__known_ties(known, known->score[twin], s->found_score))
        return true;
    return test_again(basin, s, RETURNING);
}

static bool after_return(sw_basin *basin, sw_search *s, sw_known *known) {
    size_t kind = compare_ends(basin, s, known);
    if (kind == UNDECIDED) return test_again(basin, s, RETURNING);
    if (kind == SW_ISOLATED) return record(basin, s, known, kind);
    if (kind == SW_FLAT && (basin->is_audit || swarmin__known_flat_at(known, s->found_score)))
        return true;
    /* Even a flat place may be one step of a stair. */
    basin->flat_score = kind == SW_FLAT ? s->found_score : INFINITY;
    return settle(basin, s, SETTLING, swarmin__known_level(known, s), 1, nudge(basin));
}

static bool population_is_at_found(const sw_basin *basin, const sw_search *s) {
    const sw_gaussian *g = &basin->gaussian;
    for (size_t k = 0; k < s->n; k++)
        if (!(fabs(sw_mirror(g->mean[k]) - s->found[k]) <= nudge(basin) + 2 * s->space->cell[k]))
            return false;
    return g->stall.size <= nudge(basin) || s->space->continuous_count < s->n;
}

static bool after_settling(sw_basin *basin, sw_search *s, sw_known *known) {
    if (s->found_score > swarmin__known_level(known, s)) return true;
    if (swarmin__known_ties(known, s->found_score, basin->flat_score))
        return record(basin, s, known, SW_FLAT);
    /* Its best point may be a lucky draw that it then left behind. */
    if (!population_is_at_found(basin, s)) {
        if (basin->retries == MOST_RETRIES) return record(basin, s, known, SW_FLAT);
        basin->retries++;
        basin->population = 0;
        descend(basin, s, DESCENDING, swarmin__known_level(known, s), first_reach(basin));
        return false;
    }
    /* A population is dear, so it is repeated only where a near twin suggests a valley. */
    size_t twin = swarmin__known_near(known, s->found, 0.05);
    if (twin == SIZE_MAX || !swarmin__known_ties(known, known->score[twin], s->found_score) ||
        swarmin__known_near(known, s->found, same(basin)) != SIZE_MAX ||
        swarmin__known_flat_at(known, s->found_score))
        return record(basin, s, known, SW_UNTESTED);
    return test_again(basin, s, RESETTLING);
}

static bool after_resettling(sw_basin *basin, sw_search *s, sw_known *known) {
    size_t kind = compare_ends(basin, s, known);
    return kind == UNDECIDED ? test_again(basin, s, RESETTLING) : record(basin, s, known, kind);
}

/* Whether the population has closed in on a known minimum that is at least as good. */
static bool is_retracing(sw_basin *basin, sw_search *s, sw_known *known) {
    double size = basin->gaussian.stall.size * sqrt((double)s->n);
    if (basin->gaussian.stall.generations % 4 || size > 0.02 * basin->radius) return false;
    size_t twin = swarmin__known_near(known, s->found, size);
    return twin != SIZE_MAX && known->score[twin] <= s->found_score;
}

bool swarmin__basin_absorb(sw_basin *basin, sw_search *s, sw_known *known) {
    if (basin->rise < 0 && s->count)
        basin->rise = sw_usable(s->scores[0]) ? fabs(s->scores[0] - basin->first_score) : 0;
    switch (basin->stage) {
    case DESCENDING:
        if (!swarmin__descent_absorb(&basin->descent, s)) return false;
        if (s->space->continuous_count == s->n) return after_descent(basin, s, known);
        basin->stage = STEPPING;
        swarmin__steps_start(&basin->steps, s);
        return false;
    case STEPPING:
        if (!swarmin__steps_absorb(&basin->steps, s)) return false;
        if (!basin->steps.moved || !s->space->continuous_count)
            return after_descent(basin, s, known);
        descend(basin, s, DESCENDING, swarmin__known_level(known, s), first_reach(basin));
        return false;
    case RETURNING:
        return swarmin__descent_absorb(&basin->descent, s) && after_return(basin, s, known);
    case SETTLING:
        if (swarmin__gaussian_absorb(&basin->gaussian, s)) return after_settling(basin, s, known);
        return is_retracing(basin, s, known);
    default:
        return swarmin__gaussian_absorb(&basin->gaussian, s) && after_resettling(basin, s, known);
    }
}
