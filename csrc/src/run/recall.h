/* The run's use of its store: keeping each batch, and not paying twice for one point. */
#ifndef SWARMIN_RECALL_H
#define SWARMIN_RECALL_H

#include "run.h"

/* Sizes the store, if the run needs one or it is `wanted`. */
void swarmin__keep_past(sw_run *run, bool wanted);

/* Batches that are sized for workers hold random fillers, which would go on failing. So such a run
 * keeps its past from its first failure on. Call this between batches. */
void swarmin__keep_past_if_failing(sw_run *run);

/* Whether a row needs no evaluation. It then has its score, or will once the batch is kept. */
bool swarmin__recall(sw_run *run, size_t row, uint64_t key);

/* Enters a finished batch in the store. */
void swarmin__keep_batch(sw_run *run);

#endif
