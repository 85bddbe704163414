/* Checks on single arguments, with errors that quote what was given and what is allowed. */
#ifndef SWARMIN_CHECKS_H
#define SWARMIN_CHECKS_H

#include "common.h"

swarmin_status swarmin__check_count(const char *name, int64_t value, int64_t low, int64_t high,
                                    swarmin_error *error);
swarmin_status swarmin__check_real(const char *name, double value, double low, double high,
                                   swarmin_error *error);
swarmin_status swarmin__check_particles(const char *name, int64_t count, int64_t least, size_t dim,
                                        swarmin_error *error);
swarmin_status swarmin__check_x0_fits(const swarmin_options *options,
                                      const swarmin_problem *problem, swarmin_error *error);

#endif
