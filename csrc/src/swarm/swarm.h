/* The one swarm loop: move all, evaluate all, update the bests. Each paper plugs a part into it. */
#ifndef SWARMIN_SWARM_H
#define SWARMIN_SWARM_H

#include "../run/options.h"
#include "../run/run.h"
#include "../support/random.h"

typedef struct sw_neighbourhood {
    size_t reach;      /* how far round the ring a neighbour can be */
    double *scores;    /* the personal bests' scores, and where those bests lie; */
    uint64_t *places;  /* both repeat `reach` entries from the other end at each end */
    uint64_t *leaders; /* see sw_motion */
    size_t laid_out_for;
} sw_neighbourhood;

typedef struct sw_swarm {
    size_t count; /* live particles; they fill the first tiles */
    sw_particles particles;
    double *score;  /* of each current position */
    double *leader; /* the global best, which outlives its particle */
    double leader_score;
    double *speed_limit;
    sw_neighbourhood neighbourhood;

    sw_motion motion;
    sw_random random; /* restarted for each iteration, so it need not be saved */
    const struct sw_swarm_part *part;
    void *part_state;
    sw_batch aside; /* if not empty, a part's own batch, evaluated before the iteration ends */
} sw_swarm;

/* Any hook may be NULL. */
typedef struct sw_swarm_part {
    bool starts_at_rest;
    double (*cost)(const swarmin_options *options); /* evaluations in a typical iteration */
    void *(*create)(sw_run *run, sw_swarm *swarm);
    void (*before_move)(sw_run *run, sw_swarm *swarm);
    void (*steer)(sw_run *run, sw_swarm *swarm); /* sets motion only: loading repeats it */
    void (*after_move)(sw_run *run, sw_swarm *swarm);
    void (*after_aside)(sw_run *run, sw_swarm *swarm);
    void (*visit)(sw_swarm *swarm, sw_archive *archive);
} sw_swarm_part;

extern const sw_method swarmin__swarm_method;

void swarmin__pso_defaults(swarmin_options *options);
swarmin_status swarmin__pso_check(const swarmin_options *options, const swarmin_problem *problem,
                                  swarmin_error *error);

/* The run's planned number of iterations. */
double swarmin__swarm_horizon(const sw_run *run);

void swarmin__neighbourhood_create(sw_run *run, sw_swarm *swarm);

/* Gives each particle the best of its neighbourhood to follow. */
void swarmin__choose_leaders(const sw_run *run, sw_swarm *swarm);

/* The vertex of the parabola through (a, fa), (b, fb) and (c, fc), or `a` if there is none.
 * This is Pant et al.'s equation 3, rewritten in differences from the leader `a`: as printed it
 * cancels badly, and setting a failed coordinate to 0 would favour the origin. */
static inline double sw_parabola_vertex(double a, double fa, double b, double fb, double c,
                                        double fc) {
    double along_b = (b - a) * (fc - fa), along_c = (c - a) * (fb - fa);
    double vertex = a + 0.5 * (along_b * (b - a) - along_c * (c - a)) / (along_b - along_c);
    return fabs(vertex) <= DBL_MAX ? vertex : a;
}

#endif
