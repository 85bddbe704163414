/* The stopping rules that all methods share. */
#ifndef SWARMIN_STOPPING_H
#define SWARMIN_STOPPING_H

#include "run.h"

/* Sets the budget's limits from the options, or from the method's defaults. */
void swarmin__apply_limits(sw_run *run);

/* Stops the run if a rule says so. */
void swarmin__judge(sw_run *run);

/* Applies tol, at the end of an iteration. */
void swarmin__watch_collapse(sw_run *run);

#endif
