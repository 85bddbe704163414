/* Defaults and validation of what the caller passes in. */
#ifndef SWARMIN_OPTIONS_H
#define SWARMIN_OPTIONS_H

#include "../support/checks.h"

/* Each struct's size in the first release, in which it ended with the field named. */
#define SW_SIZE_THROUGH(type, field) (offsetof(type, field) + sizeof(((type *)0)->field))
#define SW_FIRST_PROBLEM_SIZE SW_SIZE_THROUGH(swarmin_problem, constraint_user)
#define SW_FIRST_OPTIONS_SIZE SW_SIZE_THROUGH(swarmin_options, radius)
#define SW_FIRST_OBJECTIVE_SIZE SW_SIZE_THROUGH(swarmin_objective, poll_user)

/* Each copies a struct that may come from an older header, and gives missing fields defaults. */
swarmin_status swarmin__adopt_problem(swarmin_problem *to, const swarmin_problem *from,
                                      swarmin_error *error);
swarmin_status swarmin__adopt_options(swarmin_options *to, const swarmin_options *from,
                                      swarmin_error *error);
swarmin_status swarmin__adopt_objective(swarmin_objective *to, const swarmin_objective *from,
                                        swarmin_error *error);

swarmin_status swarmin__check_options(const swarmin_options *options,
                                      const swarmin_problem *problem, swarmin_error *error);

#endif
