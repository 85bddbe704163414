/* For a binding whose objective shows how many residuals it has only by returning them. It creates
 * the run with residual_count SW_UNCOUNTED. This is no part of the public interface. */
#ifndef SWARMIN_COUNTED_H
#define SWARMIN_COUNTED_H

#include "swarmin.h"

/* Says how many numbers lead each row that is told from now on: the residuals, which must always be
 * as many, or else 1. With 0 a row is the cost and outputs alone, as in a log. */
swarmin_status swarmin__expect_replies(swarmin_optimizer *optimizer, size_t leading,
                                       swarmin_error *error);

/* Fills in what `problem` says of objectives, outputs, residuals and derivatives, for a run that
 * was loaded. Returns how many numbers have derivatives. */
size_t swarmin__describe_replies(const swarmin_optimizer *optimizer, swarmin_problem *problem);

#endif
