/* Turns a method's batch into records that wait for the objective. */
#ifndef SWARMIN_STAGING_H
#define SWARMIN_STAGING_H

#include "run.h"

/* Has the method propose a batch, if none is open. */
swarmin_status swarmin__open_batch(sw_run *run, swarmin_error *error);

/* Brings all of a tiled batch's positions into being. */
void swarmin__generate_rest(sw_run *run);

/* Fills the records' columns, after screening and repairing against any constraints. If it fails,
 * the next call goes on from the row that it had reached. */
swarmin_status swarmin__stage(sw_run *run, swarmin_error *error);

#endif
