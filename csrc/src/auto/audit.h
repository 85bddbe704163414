/* The check that is made before restarts are said to agree: a plain sample of the box, and a few
 * points about the best one.
 *
 * Restarts all follow the same slopes, so they are not independent evidence against a region that
 * no slope leads to, as behind a penalty. Only a sample is. It also shows whether the best value is
 * that of a plateau, on which restarts would tie wherever they ended.
 *
 * It starts at the best point. Of sw_start it reads `size`, that of the sample.
 */
#ifndef SWARMIN_AUDIT_H
#define SWARMIN_AUDIT_H

#include "../method/phase.h"

extern const sw_phase_type swarmin__audit_phase;

#endif
