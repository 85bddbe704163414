#include "known.h"

#include "../support/sort.h"

void swarmin__known_create(sw_known *known, const sw_context *context) {
    known->context = context;
    swarmin__tree_create(&known->tree, context->pool, context->space->n);
    known->least = known->typical = INFINITY;
}

bool swarmin__known_reserve(sw_known *known) {
    sw_pool *pool = known->context->pool;
    size_t count = known->tree.count + 1;
    return swarmin__tree_reserve(&known->tree, pool, count) &&
           SW_RESERVE(pool, known->score, count) && SW_RESERVE(pool, known->kind, count) &&
           SW_RESERVE(pool, known->flats, known->flat_count + 1);
}

void swarmin__known_visit(sw_known *known, sw_archive *archive) {
    archive->section = "minima";
    swarmin__tree_visit(&known->tree, archive);
    size_t count = known->tree.count;
    swarmin__visit_array(archive, "score", &known->score, count);
    swarmin__visit_indices(archive, "kind", &known->kind, count, SW_SURROUNDINGS);
    swarmin__visit_word(archive, "least", &known->least);
    swarmin__visit_word(archive, "typical", &known->typical);
    swarmin__visit_size(archive, "flat_count", &known->flat_count, 0, count);
    swarmin__visit_indices(archive, "flats", &known->flats, known->flat_count, count);
    if (sw_reading(archive) && sw_intact(archive))
        swarmin__require_memory(archive, swarmin__known_reserve(known));
}

static double tie(const sw_known *known, double score) {
    const sw_tuning *t = known->context->tuning;
    double depth = known->typical - sw_min(known->least, score);
    return t->tie_roundings * sw_rounding(score) +
           (depth > 0 && depth < INFINITY ? t->minima_tie_share * depth : 0);
}

bool swarmin__known_ties(const sw_known *known, double a, double b) {
    return fabs(a - b) <= tie(known, a);
}

double swarmin__known_level(const sw_known *known) {
    const swarmin_options *options = known->context->options;
    if (options->goal != SWARMIN_GLOBAL_MINIMA || known->least == INFINITY)
        return options->threshold;
    return sw_min(known->least + tie(known, known->least), options->threshold);
}

static bool wanted(const sw_known *known, double score) {
    return score <= swarmin__known_level(known) && score < known->context->options->threshold;
}

size_t swarmin__known_near(sw_known *known, const double *position, double reach) {
    sw_neighbours near = swarmin__nearest(&known->tree, position, known->tree.count, 1);
    return near.count && near.squared[0] <= reach * reach ? near.index[0] : SIZE_MAX;
}

bool swarmin__known_flat_at(const sw_known *known, double score) {
    for (size_t i = 0; i < known->flat_count; i++)
        if (swarmin__known_ties(known, known->score[known->flats[i]], score)) return true;
    return false;
}

bool swarmin__known_add(sw_known *known, const double *position, double score, size_t kind,
                        double reach) {
    if (!sw_usable(score) || (kind != SW_ISOLATED && swarmin__known_flat_at(known, score)))
        return false;
    sw_neighbours near =
        swarmin__nearest(&known->tree, position, known->tree.count, SW_MOST_NEIGHBOURS);
    bool is_new = true;
    for (size_t i = 0; i < near.count && near.squared[i] <= reach * reach; i++) {
        size_t twin = near.index[i];
        bool tied = swarmin__known_ties(known, known->score[twin], score);
        if (known->score[twin] <= score || tied) return false;
        known->kind[twin] = SW_SUPERSEDED;
        is_new &= !wanted(known, known->score[twin]);
    }
    size_t added = known->tree.count;
    swarmin__tree_add(&known->tree, position);
    known->score[added] = score;
    known->kind[added] = kind;
    known->least = sw_min(score, known->least);
    if (kind == SW_FLAT) known->flats[known->flat_count++] = added;
    return is_new && wanted(known, score);
}

bool swarmin__known_list(sw_known *known, sw_minima_list *list) {
    sw_pool *pool = known->context->pool;
    size_t count = known->tree.count, dim = known->context->space->dim;
    if (!SW_RESERVE(pool, known->order, 2 * count) || !SW_RESERVE(pool, list->fun, count) ||
        !SW_RESERVE(pool, list->x, sw_product(count, dim)))
        return false;
    swarmin__sort(known->score, count, known->order);
    list->count = 0;
    list->complete = true;
    for (size_t rank = 0; rank < count; rank++) {
        size_t i = known->order[rank], kind = known->kind[i];
        double score = known->score[i];
        if (kind == SW_SUPERSEDED || !wanted(known, score)) continue;
        if (kind == SW_UNTESTED && swarmin__known_flat_at(known, score)) continue;
        swarmin__decode(known->context->space, sw_tree_point(&known->tree, i), 1,
                        list->x + list->count * dim);
        list->fun[list->count++] = score;
        list->complete &= kind != SW_FLAT;
    }
    return true;
}
