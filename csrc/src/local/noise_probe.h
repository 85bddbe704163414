/* Measures the noise in the objective from a few points on a short line, as in More and Wild,
 * "Estimating Computational Noise", and leaves it in sw_search.precision.
 *
 * Departures: the points are unevenly spaced, so that rounding cannot hide in step with them, and
 * noise is what a parabola leaves. It counts only if a far shorter line shows as much, which
 * neither a kink nor a box that is far too wide does. An exact objective takes three evaluations.
 *
 * It finds no better point: its findings stay those of its start.
 */
#ifndef SWARMIN_NOISE_PROBE_H
#define SWARMIN_NOISE_PROBE_H

#include "../method/phase.h"

extern const sw_phase_type swarmin__noise_probe;

/* Whether the noise beside this score is still to be measured. */
bool swarmin__noise_is_unknown(const sw_search *s, double score);

#endif
