/* The loop that evaluates a compiled objective in an asynchronous run. The caller's thread asks and
 * tells, so the constraints and the poll function are called there alone; a team evaluates. */
#ifndef SWARMIN_DRIVE_ASYNCHRONOUSLY_H
#define SWARMIN_DRIVE_ASYNCHRONOUSLY_H

#include "run.h"

/* As swarmin_run_for, once that has checked its arguments. */
swarmin_status swarmin__drive_asynchronously(sw_run *run, const swarmin_objective *objective,
                                             int64_t iterations, double seconds,
                                             swarmin_error *error);

#endif
