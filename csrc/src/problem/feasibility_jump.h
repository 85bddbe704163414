/* A local search for a position that meets the linear rows, after Luteberget and Sartor,
 * "Feasibility Jump: an LP-free Lagrangian MIP heuristic". It lowers a weighted sum of the
 * violations, one coordinate at a time, and a row that resists gains weight.
 *
 * Departures: a step looks only at the coordinates of one broken row, and each may jump only to
 * where it mends that row; a coordinate that has moved is tabu for a few steps; and among the jumps
 * that help, the cheapest for its help is taken, as in Chvatal, "A Greedy Heuristic for the
 * Set-Covering Problem". It never calls the constraints. */
#ifndef SWARMIN_FEASIBILITY_JUMP_H
#define SWARMIN_FEASIBILITY_JUMP_H

#include "../support/random.h"
#include "constraints.h"

typedef struct sw_jump {
    const double *origin; /* coordinates that differ from it stay as they are; or NULL */
    const double *costs;  /* the objective's slopes, as far as they are known; or NULL */
    size_t steps;         /* at most */
    size_t work;          /* grows by a count of the arithmetic that is done */
} sw_jump;

/* Nothing can interrupt a search, so its steps are kept to what takes some milliseconds. */
static inline size_t sw_affordable_jumps(const sw_constraints *c, size_t wanted) {
    size_t n = c->space->n;
    return sw_to_size(4e6 / (double)(n + c->linear.starts[n]), 1, wanted);
}

/* Moves a position that lies on the levels, and says whether the linear rows now hold. */
bool swarmin__feasibility_jump(sw_constraints *c, sw_random *random, sw_jump *jump,
                               double *position);

/* Follows a search that succeeded with `costs`. It makes each jump of a discrete coordinate that
 * breaks no row, and by those costs saves more than `least_saving`. */
void swarmin__take_savings(sw_constraints *c, sw_random *random, sw_jump *jump, double least_saving,
                           double *position);

#endif
