#include "hill_valley.h"

enum { SAMPLING, TESTING, FINISHED };
#define MOST_TEST_POINTS 5
#define STRUCK_OFF (-1.0)

void swarmin__survey_create(sw_survey *survey, sw_search *s) {
    swarmin__tree_create(&survey->ranked, &s->run->pool, s->n);
    survey->owner = swarmin__allocate(&s->run->pool, s->capacity, sizeof(size_t));
}

/* Room for one more batch of samples, and for ranking all that there then are. */
static bool reserve(sw_survey *survey, sw_search *s, const sw_known *known) {
    sw_pool *pool = &s->run->pool;
    size_t total =
        sw_max_size(survey->taken + s->capacity + known->tree.count, survey->ranked.count);
    return SW_RESERVE(pool, survey->sample, sw_product(total, s->n)) &&
           SW_RESERVE(pool, survey->sample_score, total) &&
           SW_RESERVE(pool, survey->score, total) && SW_RESERVE(pool, survey->radius, total) &&
           SW_RESERVE(pool, survey->order, 2 * total) &&
           swarmin__tree_reserve(&survey->ranked, pool, total);
}

void swarmin__survey_visit(sw_survey *survey, sw_search *s, const sw_known *known,
                           sw_archive *archive) {
    archive->section = "survey";
    swarmin__visit_size(archive, "stage", &survey->stage, 0, FINISHED);
    swarmin__visit_size(archive, "size", &survey->size, 1, SIZE_MAX / 16);
    swarmin__visit_size(archive, "taken", &survey->taken, 0, SIZE_MAX / 16);
    swarmin__visit_array(archive, "sample", &survey->sample, sw_product(survey->taken, s->n));
    swarmin__visit_array(archive, "sample_score", &survey->sample_score, survey->taken);
    swarmin__tree_visit(&survey->ranked, archive);
    size_t count = survey->ranked.count;
    swarmin__visit_array(archive, "score", &survey->score, count);
    swarmin__visit_array(archive, "radius", &survey->radius, count);
    swarmin__visit_size(archive, "pass", &survey->pass, 0, SW_MOST_NEIGHBOURS);
    swarmin__visit_size(archive, "cursor", &survey->cursor, 0, count);
    swarmin__visit_indices(archive, "owner", &survey->owner,
                           survey->stage == TESTING ? s->count : 0, SIZE_MAX);
    swarmin__visit_size(archive, "remaining", &survey->remaining, 0, count);
    swarmin__visit_size(archive, "next", &survey->next, 0, survey->remaining);
    swarmin__visit_indices(archive, "order", &survey->order, survey->remaining, count);
    if (sw_reading(archive) && sw_intact(archive))
        swarmin__require_memory(archive, reserve(survey, s, known));
}

void swarmin__survey_start(sw_survey *survey, size_t size) {
    survey->stage = SAMPLING;
    survey->size = size;
    survey->taken = survey->ranked.count = survey->pass = survey->cursor = 0;
    survey->remaining = survey->next = 0;
}

double swarmin__survey_spacing(const sw_survey *survey, const sw_search *s) {
    return swarmin__exp(-swarmin__log((double)survey->size) / (double)s->n);
}

/* Minima tend to crowd together and to line up, so some samples mix the coordinates of two known
 * ones, or stray from one by about the distance to its neighbour. */
static void sample_among_minima(sw_search *s, sw_known *known, double *row) {
    sw_tree *tree = &known->tree;
    const double *a = sw_tree_point(tree, sw_below(&s->random, tree->count));
    if (sw_uniform(&s->random) < 0.5 && s->n > 1) {
        const double *b = sw_tree_point(tree, sw_below(&s->random, tree->count));
        for (size_t k = 0; k < s->n; k++)
            row[k] = sw_mirror((sw_below(&s->random, 2) ? a : b)[k] + 0.004 * (row[k] - 0.5));
        return;
    }
    sw_neighbours near = swarmin__nearest(tree, a, tree->count, 2);
    double reach = 3 * sqrt(near.squared[near.count ? near.count - 1 : 0]);
    for (size_t k = 0; k < s->n; k++) row[k] = sw_mirror(a[k] + reach * (row[k] - 0.5));
}

static void propose_sample(sw_survey *survey, sw_search *s, sw_known *known) {
    swarmin__propose_sample(s, survey->size - sw_min_size(survey->taken, survey->size));
    size_t among = known->tree.count > 2 ? s->count / 8 : 0;
    for (size_t i = 0; i < sw_min_size(among, 8 * known->tree.count); i++) {
        sample_among_minima(s, known, sw_row(s, i));
        for (size_t k = 0; k < s->n; k++) sw_row(s, i)[k] = sw_snap(s->space, k, sw_row(s, i)[k]);
    }
}

/* When only low minima are wanted, only the better samples are worth testing. */
static void rank(sw_survey *survey, sw_search *s, sw_known *known) {
    const swarmin_options *options = &s->run->options;
    size_t minima = known->tree.count, total = minima + survey->taken, n = s->n;
    double share = options->goal == SWARMIN_GLOBAL_MINIMA ? 0.3
                   : options->threshold < INFINITY        ? 0.6
                                                          : 1;
    size_t selected = sw_to_size(share * (double)survey->taken, 1, survey->taken), chosen = 0;
    /* Known minima go first, so that they win ties. */
    memmove(survey->sample_score + minima, survey->sample_score, survey->taken * sizeof(double));
    sw_copy(survey->sample_score, known->score, minima);
    swarmin__sort(survey->sample_score, total, survey->order);
    survey->ranked.count = 0;
    for (size_t place = 0; place < total; place++) {
        size_t i = survey->order[place], at = survey->ranked.count;
        if (!sw_usable(survey->sample_score[i]) || chosen == selected) break;
        swarmin__tree_add(&survey->ranked, i < minima ? sw_tree_point(&known->tree, i)
                                                      : survey->sample + (i - minima) * n);
        survey->score[at] = survey->sample_score[i];
        survey->radius[at] = i < minima ? STRUCK_OFF : sqrt((double)n);
        chosen += i >= minima;
        if (chosen <= survey->taken / 4 && !minima) known->typical = survey->score[at];
    }
    survey->taken = 0;
    survey->stage = TESTING;
}

/* Adds rows along the way from point i to a better one: more of them for a longer way. */
static void plan_test(sw_survey *survey, sw_search *s, size_t i, double spacing) {
    const double *from = sw_tree_point(&survey->ranked, i);
    sw_neighbours near = swarmin__nearest(&survey->ranked, from, i, survey->pass + 1);
    if (near.count <= survey->pass) return;
    const double *to = sw_tree_point(&survey->ranked, near.index[survey->pass]);
    double distance = sqrt(near.squared[survey->pass]);
    /* Across less than the sample can resolve, a test is not worth its cost. */
    if (!survey->pass) survey->radius[i] = distance < 0.5 * spacing ? STRUCK_OFF : distance;
    if (survey->radius[i] == STRUCK_OFF) return;
    size_t points = sw_to_size(1 + distance / spacing, 1, MOST_TEST_POINTS);
    for (size_t p = 0; p < points; p++) {
        double share = ((double)p + 1) / ((double)points + 1);
        for (size_t k = 0; k < s->n; k++)
            sw_row(s, s->count)[k] = from[k] + share * (to[k] - from[k]);
        survey->owner[s->count++] = i;
    }
}

static size_t passes(const sw_search *s) { return sw_min_size(s->n + 1, 3); }

static void propose_tests(sw_survey *survey, sw_search *s) {
    double spacing = swarmin__survey_spacing(survey, s);
    s->count = 0;
    while (!s->count && survey->pass < passes(s)) {
        for (; survey->cursor < survey->ranked.count; survey->cursor++) {
            if (s->count + MOST_TEST_POINTS > s->capacity) return;
            if (survey->radius[survey->cursor] != STRUCK_OFF)
                plan_test(survey, s, survey->cursor, spacing);
        }
        survey->pass++;
        survey->cursor = 0;
    }
}

swarmin_status swarmin__survey_propose(sw_survey *survey, sw_search *s, sw_known *known,
                                       swarmin_error *error) {
    if (!reserve(survey, s, known)) return swarmin__out_of_memory(error);
    if (survey->stage == SAMPLING)
        propose_sample(survey, s, known);
    else
        propose_tests(survey, s);
    return SWARMIN_OK;
}

static void absorb_tests(sw_survey *survey, const sw_search *s) {
    for (size_t row = 0; row < s->count;) {
        size_t i = survey->owner[row];
        if (i >= survey->ranked.count) return;
        bool hill = false;
        for (; row < s->count && survey->owner[row] == i; row++)
            hill |= s->scores[row] > survey->score[i] + sw_rounding(survey->score[i]);
        if (!hill) survey->radius[i] = STRUCK_OFF;
    }
}

static void list_remaining(sw_survey *survey) {
    double *keys = survey->sample_score;
    survey->remaining = survey->next = 0;
    for (size_t i = 0; i < survey->ranked.count; i++) {
        keys[i] = survey->radius[i] == STRUCK_OFF ? 1 : -survey->radius[i];
        survey->remaining += survey->radius[i] != STRUCK_OFF;
    }
    swarmin__sort(keys, survey->ranked.count, survey->order);
    survey->stage = FINISHED;
}

bool swarmin__survey_absorb(sw_survey *survey, sw_search *s, sw_known *known) {
    if (survey->stage == SAMPLING) {
        for (size_t i = 0; i < s->count; i++, survey->taken++) {
            sw_copy(survey->sample + survey->taken * s->n, sw_row(s, i), s->n);
            survey->sample_score[survey->taken] = s->scores[i];
        }
        if (survey->taken >= survey->size) rank(survey, s, known);
        return false;
    }
    absorb_tests(survey, s);
    if (survey->pass < passes(s)) return false;
    list_remaining(survey);
    return true;
}

bool swarmin__survey_next(sw_survey *survey, sw_search *s, double *radius) {
    if (survey->next == survey->remaining) return false;
    size_t i = survey->order[survey->next++];
    swarmin__search_begin(s, sw_tree_point(&survey->ranked, i), survey->score[i]);
    *radius = survey->radius[i];
    return true;
}

bool swarmin__survey_any(sw_survey *survey, sw_search *s, double *radius) {
    if (!survey->ranked.count) return false;
    double draw = sw_uniform(&s->random);
    size_t i = sw_to_size(draw * draw * (double)survey->ranked.count, 0, survey->ranked.count - 1);
    swarmin__search_begin(s, sw_tree_point(&survey->ranked, i), survey->score[i]);
    *radius = swarmin__survey_spacing(survey, s);
    return true;
}
