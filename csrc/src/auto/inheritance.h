/* How the default method's populations handle unordered coordinates: as a genetic algorithm does,
 * by uniform crossover and mutation. */
#ifndef SWARMIN_INHERITANCE_H
#define SWARMIN_INHERITANCE_H

#include "../method/phase.h"

/* Gives each unordered coordinate of `child` the level of either parent, or now and then another.
 */
void swarmin__inherit(sw_search *s, const double *own, const double *leader, double *child);

/* Replaces each level by that of one of the best rows, if the rows that have it rank more surely
 * above the middle. The measure is Wilcoxon's rank sum, so a large population sees through noise.
 * `order` ranks `count` of the phase's rows. */
void swarmin__elect_levels(const sw_phase *phase, const size_t *order, size_t count,
                           double *levels);

#endif
