/* Those constraints that are linear in the position, as a matrix. Moves on discrete coordinates can
 * then be tried by the thousand with no call of the caller's function.
 *
 * The slopes are secants across the box, and a row counts as linear if they foretell its values at
 * some random points. It is only a guide: the caller's function still judges every point. The
 * matrix is not saved, since measuring again gives the same. */
#ifndef SWARMIN_LINEAR_ROWS_H
#define SWARMIN_LINEAR_ROWS_H

#include "constraints.h"

/* Does nothing if that is done, or if no coordinate is discrete. */
swarmin_status swarmin__find_linear_rows(sw_constraints *c, swarmin_error *error);

#endif
