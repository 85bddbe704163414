/* Saves a batch that is partly evaluated, with its records. */
#ifndef SWARMIN_SAVED_BATCH_H
#define SWARMIN_SAVED_BATCH_H

#include "run.h"

/* When reading, run->batch must already be the method's. */
void swarmin__visit_open_batch(sw_run *run, sw_archive *archive);

#endif
