/* Not part of the interface: lets a measurement create a run with other tuning constants. */
#ifndef SWARMIN_TUNED_H
#define SWARMIN_TUNED_H

#include "swarmin.h"

/* As swarmin_create, with `count` of the constants in method/tuning_table.h changed. They are not
 * saved with the run. */
swarmin_status swarmin__create_tuned(const swarmin_problem *problem, const swarmin_options *options,
                                     size_t count, const char *const *names, const double *values,
                                     swarmin_optimizer **optimizer, swarmin_error *error);

#endif
