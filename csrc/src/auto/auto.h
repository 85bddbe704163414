/* The default method. A "phase" is a kind of search, and a "tactic" a way of starting one. Tactics
 * take turns, each with a share of the budget that grows while it is the one making gains. */
#ifndef SWARMIN_AUTO_H
#define SWARMIN_AUTO_H

#include "../local/quasi_newton.h"
#include "cmaes.h"
#include "coordinate_search.h"
#include "rotated_pso.h"

enum { SW_SAMPLE, SW_DESCENT, SW_SCAN, SW_GAUSSIAN, SW_FLOCK };

enum {
    SW_STARTS,  /* a descent from a new random point */
    SW_SCANS,   /* a scan from the best point */
    SW_GROWING, /* a Gaussian over the box, larger each time */
    SW_HOPS,    /* a descent from the best point, with some coordinates shaken */
    SW_LOCAL,   /* a small Gaussian about the best point */
    SW_SWARMS,  /* a swarm over the box, larger each time */
    SW_TACTICS
};

typedef struct sw_account {
    double turns;
    double charged;    /* evaluations, at a discount for its credit */
    double credit;     /* for recent gains */
    double size, cost; /* its last turn's population and evaluations */
} sw_account;

typedef struct sw_auto {
    sw_search search;
    sw_descent descent;
    sw_scan scan;
    sw_gaussian gaussian;
    sw_flock flock;
    size_t phase, tactic;
    sw_account accounts[SW_TACTICS];
    bool separable;
    bool pinned; /* a restart has matched the best value itself */

    /* When the current turn began */
    int64_t spent_before;
    double best_before, *position_before;

    double scale; /* a typical difference between scores over the box */
    /* Restarts that have ended on the best point, and elsewhere */
    double agreements, population_agreements, disagreements, population_disagreements;
} sw_auto;

size_t swarmin__next_tactic(const sw_auto *a);
void swarmin__start_tactic(sw_auto *a);

/* Starts a descent from search.found. */
void swarmin__start_descent(sw_auto *a);

#endif
