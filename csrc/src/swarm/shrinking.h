/* Shrinking a swarm by rank, which the reduction paper and SBPSO share. */
#ifndef SWARMIN_SHRINKING_H
#define SWARMIN_SHRINKING_H

#include "swarm.h"

/* Returns the part's state. */
void *swarmin__shrinking_create(sw_swarm *swarm);

/* Keeps the particles whose current values are best. They close ranks, in their old order and with
 * their own random streams, so that dead ones cost nothing. */
void swarmin__keep_best(sw_swarm *swarm, size_t wanted);

swarmin_status swarmin__check_final(const swarmin_options *options, const swarmin_problem *problem,
                                    swarmin_error *error);

#endif
