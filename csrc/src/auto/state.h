/* The default method's state. A phase is a kind of search, and a strategy a way of starting one.
 * Strategies take turns, and a turn ends with a polish of whatever it gained. */
#ifndef SWARMIN_STATE_H
#define SWARMIN_STATE_H

#include "agreement.h"

/* The numbers of both are saved, so new ones go last. */
enum {
    SW_LATIN_HYPERCUBE,
    SW_QUASI_NEWTON,
    SW_COORDINATE_SEARCH,
    SW_CMAES,
    SW_ROTATED_PSO,
    SW_PHASES
};
enum {
    SW_MULTISTART,
    SW_COORDINATE_CYCLE,
    SW_IPOP_CMAES,
    SW_BASIN_HOPPING,
    SW_LOCAL_CMAES,
    SW_GROWING_PSO,
    SW_STRATEGIES
};

typedef struct sw_account {
    double turns;
    double charged;    /* evaluations, at a discount for its credit */
    double credit;     /* for recent gains */
    double size, cost; /* its last turn's population and evaluations */
} sw_account;

typedef struct sw_auto {
    sw_search search;
    sw_phase *phases[SW_PHASES];
    size_t phase, strategy; /* under way */
    sw_account accounts[SW_STRATEGIES];
    int64_t turn_began; /* on search.spent */
    bool separable;
    sw_agreement agreement;
    double *position; /* scratch */
} sw_auto;

#endif
