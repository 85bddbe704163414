/* Moves on unordered coordinates. They use only whether two levels are the same, and never which
 * comes first. Positions are in the unit box. */
#ifndef SWARMIN_CATEGORIES_H
#define SWARMIN_CATEGORIES_H

#include "phase.h"

static inline double sw_level_count(const sw_space *space, size_t k) {
    size_t j = space->variable[k];
    return space->high[j] - space->low[j] + 1;
}

/* Any level but this one. */
double swarmin__other_level(sw_search *s, size_t k, double position);

/* As `position` plus `shift`, mirrored; but an unordered coordinate goes to any other level. */
double swarmin__shifted(sw_search *s, size_t k, double position, double shift);

/* Goes a share of the way to a random place; an unordered coordinate all the way, with that chance.
 */
double swarmin__displaced(sw_search *s, size_t k, double position, double share);

/* Adds up to `most` copies of the phase's best point with other levels of coordinate k. */
void swarmin__add_other_levels(sw_phase *phase, size_t k, size_t most);

#endif
