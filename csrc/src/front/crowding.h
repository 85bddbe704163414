/* SMPSO's leaders: a Pareto set that, when full, loses the point with the least crowding distance.
 * That is defined in Deb et al., "A Fast and Elitist Multiobjective Genetic Algorithm: NSGA-II".
 * The points are kept in order by each objective, so nothing is sorted again. */
#ifndef SWARMIN_CROWDING_H
#define SWARMIN_CROWDING_H

#include "pareto_set.h"

typedef struct sw_leaders {
    sw_pareto_set set;
    /* For each objective, a ring through the leaders and one index that closes it. Of
     * two that tie, the older comes first. */
    size_t *next, *previous;
    /* Laid out as the columns: the gap between a point's neighbours, or INFINITY at an end. */
    double *spans;
    double *distances; /* as last measured */
} sw_leaders;

void swarmin__leaders_create(sw_leaders *leaders, const sw_context *context);
void swarmin__leaders_visit(sw_leaders *leaders, sw_archive *archive);

/* Offers a feasible point, and returns its index if it stays, or else SW_NOT_FOUND. The caller
 * fills in its position and x. */
size_t swarmin__leaders_add(sw_leaders *leaders, const double *outputs);

void swarmin__measure_crowding(sw_leaders *leaders);

#endif
