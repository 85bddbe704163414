/* The swarm phase: particles that draw their random factors along a learned basis, breed by the
 * quadratic crossover, and shrink in number by rank. Their positions are the search's rows. */
#ifndef SWARMIN_ROTATED_PSO_H
#define SWARMIN_ROTATED_PSO_H

#include "principal_axes.h"
#include "stagnation.h"

typedef struct sw_flock {
    size_t count, final_count;
    double *velocity, *best, *best_score;
    double *centre; /* the weighted mean of the better personal bests */
    sw_basis basis;
    sw_stall stall;
    double *offsets, *own, *social, *weights; /* scratch */
} sw_flock;

void swarmin__flock_create(sw_flock *f, sw_search *s);
void swarmin__flock_visit(sw_flock *f, sw_search *s, sw_archive *archive);

/* Starts all over the box. For `rival`, see sw_stall. */
void swarmin__flock_start(sw_flock *f, sw_search *s, size_t count, size_t final_count,
                          double rival);
void swarmin__flock_propose(sw_flock *f, sw_search *s);
bool swarmin__flock_absorb(sw_flock *f, sw_search *s);

#endif
