/* Takes one starting point to its minimum, and makes sure that it is one.
 *
 * A quasi-Newton search comes first. Its end counts only if a second search, from a little way off,
 * returns to it: a saddle, a kink in a valley and a point on a ring all fail that test. A Gaussian
 * population takes over where the first search fails, or ends above the level wanted.
 */
#ifndef SWARMIN_BASIN_H
#define SWARMIN_BASIN_H

#include "../auto/cmaes.h"
#include "../local/compass_search.h"
#include "../local/quasi_newton.h"
#include "known.h"

typedef struct sw_basin {
    sw_descent descent;
    sw_steps steps;
    sw_gaussian gaussian;

    size_t stage;
    double radius;     /* about the size of the basin */
    double spacing;    /* of the sample */
    double population; /* for a Gaussian that looks further, in usual populations; 0 for none */
    double *first, first_score; /* the end that is under test */
    double rise;                /* from there to the test's start */
    size_t returns;             /* how often a test has come back to it */
    size_t retries;             /* how often a population has failed to settle */
    double flat_score;          /* at which a test found the ground flat, or INFINITY */
    bool is_audit;       /* set by the owner: the start may lie on a plateau that has a way down */
    bool looked_further; /* it called in that population */
    bool is_new;         /* it recorded a new minimum that is wanted */
} sw_basin;

void swarmin__basin_create(sw_basin *basin, sw_search *s);
void swarmin__basin_visit(sw_basin *basin, sw_search *s, sw_archive *archive);

/* Starts at s->found. */
void swarmin__basin_start(sw_basin *basin, sw_search *s, const sw_known *known, double radius,
                          double spacing, double population);
swarmin_status swarmin__basin_propose(sw_basin *basin, sw_search *s, swarmin_error *error);
bool swarmin__basin_absorb(sw_basin *basin, sw_search *s, sw_known *known);

#endif
