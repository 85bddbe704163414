/* The descent on a gradient that the caller gives: L-BFGS steps, or SQP's with constraints, which
 * are shortened until they gain enough. Most take one evaluation.
 *
 * The diagonal that the pairs correct is learnt as in Gilbert and Lemarechal, "Some Numerical
 * Experiments with Variable-Storage Quasi-Newton Algorithms". Departure: there is no search for a
 * step that meets the curvature condition; after one that fails it, the next is longer.
 *
 * The gradient is checked at the start of the run's first descent, and at the end of any that
 * leads. Of sw_start it reads `radius`, the longest first step, and `budget`.
 */
#ifndef SWARMIN_GRADIENT_DESCENT_H
#define SWARMIN_GRADIENT_DESCENT_H

#include "../method/phase.h"

extern const sw_phase_type swarmin__gradient_descent;

#endif
