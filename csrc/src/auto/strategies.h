/* The table of strategies: how each starts its phase, and what the scheduler must know of it. */
#ifndef SWARMIN_STRATEGIES_H
#define SWARMIN_STRATEGIES_H

#include "state.h"

void swarmin__start_strategy(sw_auto *a, size_t strategy);

/* These start a descent, by differences or on models, and the noise probe, within the turn that is
 * under way. */
void swarmin__start_descent(sw_auto *a, const double *position, double score);
void swarmin__start_plain_descent(sw_auto *a, const double *position, double score);
void swarmin__start_probe(sw_auto *a, const double *position, double score);

/* A search of the levels, if some are unordered, and otherwise a descent. */
void swarmin__start_polish(sw_auto *a, const double *position, double score);

/* Follows a search of the levels that gained nothing. False if no neighbour is left to try. */
bool swarmin__start_from_runner_up(sw_auto *a);

/* Its share of the budget on this problem; 0 if it cannot run. */
double swarmin__strategy_share(const sw_auto *a, size_t strategy);

/* Evaluations that are counted against it in advance, so that the cheap strategies have had their
 * turns before a population takes the rest of the budget. */
double swarmin__strategy_handicap(const sw_auto *a, size_t strategy);

sw_evidence swarmin__strategy_evidence(size_t strategy);

#endif
