/* Which strategy goes next. Each has a share of the budget, which grows while it makes gains. */
#ifndef SWARMIN_SCHEDULER_H
#define SWARMIN_SCHEDULER_H

#include "state.h"

/* Settles the account of the turn that has just ended. */
void swarmin__charge_turn(sw_auto *a, bool gained);
size_t swarmin__next_strategy(const sw_auto *a);

/* Its records join the section that is open. */
void swarmin__visit_accounts(sw_auto *a, sw_archive *archive);

#endif
