/* Evaluations that the caller made before the run. */
#ifndef SWARMIN_PRIOR_H
#define SWARMIN_PRIOR_H

#include "run.h"

/* Keeps the rows as they were given, and enters those that lie in the box in the store. Follow it
 * with swarmin__weigh_prior. */
swarmin_status swarmin__take_prior(sw_run *run, const swarmin_problem *problem,
                                   swarmin_error *error);

/* Judges the entries by the cheap constraints, and offers them as the best point. It acts once;
 * after a failure it can be called again. */
swarmin_status swarmin__weigh_prior(sw_run *run, swarmin_error *error);

/* Fills in the feasibility and violation of a point that the caller chose, which cannot be
 * repaired. */
swarmin_status swarmin__screen_given(sw_run *run, const double *position, sw_evaluation *record,
                                     swarmin_error *error);

#endif
