/* The run's use of its store: keeping each batch, and not paying twice for one point. */
#ifndef SWARMIN_RECALL_H
#define SWARMIN_RECALL_H

#include "run.h"

/* Sizes the store, if the run needs one or it is `wanted`. */
void swarmin__keep_past(sw_run *run, bool wanted);

/* Whether a row needs no evaluation. It then has its score, or will once the batch is kept. */
bool swarmin__recall(sw_run *run, size_t row, uint64_t key);

/* Enters a finished batch in the store. */
void swarmin__keep_batch(sw_run *run);

#endif
