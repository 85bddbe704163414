/* Which strategy goes next. Each has a share of the budget, which grows while it makes gains. */
#ifndef SWARMIN_SCHEDULER_H
#define SWARMIN_SCHEDULER_H

#include "state.h"

/* Settles the account of the turn that has just ended. */
void swarmin__charge_turn(sw_auto *a, bool gained);
size_t swarmin__next_strategy(const sw_auto *a);

/* Whether the run is to end by itself, having no budget to spend and no target to reach. */
static inline bool sw_may_stop(const sw_auto *a) {
    const sw_context *context = a->search.context;
    return !context->budget->given && context->budget->target == -INFINITY;
}

/* Its records join the section that is open. */
void swarmin__visit_accounts(sw_auto *a, sw_archive *archive);

#endif
