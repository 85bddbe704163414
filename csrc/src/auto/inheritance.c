#include "inheritance.h"

#include "../method/categories.h"

void swarmin__inherit(sw_search *s, const double *own, const double *leader, double *child) {
    const sw_space *space = s->context->space;
    const sw_tuning *t = s->context->tuning;
    double chance = t->population_mutations / (double)space->unordered_count;
    for (size_t k = 0; k < s->n; k++) {
        if (!sw_unordered(space, k)) continue;
        child[k] =
            sw_snap(space, k, sw_uniform(&s->random) < t->level_following ? leader[k] : own[k]);
        if (sw_uniform(&s->random) < chance) child[k] = swarmin__other_level(s, k, child[k]);
    }
}

static double standing(const sw_phase *phase, const size_t *order, size_t count, size_t k,
                       double level) {
    double sum = 0, members = 0;
    for (size_t rank = 0; rank < count; rank++) {
        if (sw_row(phase, order[rank])[k] != level) continue;
        sum += ((double)count - 1) / 2 - (double)rank;
        members++;
    }
    return sum / sqrt(sw_max(members, 1));
}

void swarmin__elect_levels(const sw_phase *phase, const size_t *order, size_t count,
                           double *levels) {
    size_t candidates = sw_min_size(phase->tuning->level_candidates, count);
    for (size_t k = 0; k < phase->space->n; k++) {
        if (!sw_unordered(phase->space, k)) continue;
        double record = standing(phase, order, count, k, sw_snap(phase->space, k, levels[k]));
        for (size_t rank = 0; rank < candidates; rank++) {
            double level = sw_row(phase, order[rank])[k],
                   own = standing(phase, order, count, k, level);
            if (!(own > record)) continue;
            record = own;
            levels[k] = level;
        }
    }
}
