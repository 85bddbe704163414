/* Learns the scale of each limited output from past evaluations: see problem/outputs.h. */
#ifndef SWARMIN_SCALING_H
#define SWARMIN_SCALING_H

#include "run.h"

/* Returns whether a scale has changed, and with it the scores. Call it only between batches, so
 * that the order of telling cannot matter. */
bool swarmin__rescale_outputs(sw_run *run);

#endif
