/* Moves the frame between two batches. Points stay as they are, and positions follow from them. */
#ifndef SWARMIN_REFRAME_H
#define SWARMIN_REFRAME_H

#include "run.h"

void swarmin__reframe(sw_run *run, const sw_interval *frame);

/* Finds the positions of all past evaluations anew. */
void swarmin__encode_past(sw_run *run);

#endif
