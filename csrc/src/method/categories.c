#include "categories.h"

/* The level that comes `steps` after this one, where the first follows the last. */
static double level_after(const sw_space *space, size_t k, double position, double steps) {
    double levels = sw_level_count(space, k);
    double level = sw_min(floor(position * levels), levels - 1) + steps;
    return sw_snap(space, k, ((level < levels ? level : level - levels) + 0.5) / levels);
}

double swarmin__other_level(sw_search *s, size_t k, double position) {
    const sw_space *space = s->context->space;
    double steps = 1 + floor(sw_uniform(&s->random) * (sw_level_count(space, k) - 1));
    return level_after(space, k, position, steps);
}

double swarmin__shifted(sw_search *s, size_t k, double position, double shift) {
    return sw_unordered(s->context->space, k) ? swarmin__other_level(s, k, position)
                                              : sw_mirror(position + shift);
}

double swarmin__displaced(sw_search *s, size_t k, double position, double share) {
    double goal = sw_uniform(&s->random);
    if (!sw_unordered(s->context->space, k)) return position + share * (goal - position);
    return sw_uniform(&s->random) < share ? goal : position;
}

void swarmin__add_other_levels(sw_phase *phase, size_t k, size_t most) {
    const double *centre = phase->found.position;
    double others = sw_level_count(phase->space, k) - 1, count = sw_min(others, (double)most);
    double offset = sw_uniform(&phase->search->random);
    for (double i = 0; i < count; i++) {
        double steps = 1 + sw_min(floor((i + offset) * (others / count)), others - 1);
        sw_add_copy(phase, centre, SW_CANDIDATE)[k] =
            level_after(phase->space, k, centre[k], steps);
    }
}
