/* The sample of a round: even over the box, but for some points among the known minima. */
#ifndef SWARMIN_SAMPLING_H
#define SWARMIN_SAMPLING_H

#include "../method/phase.h"
#include "known.h"

/* Fills an empty batch with at least `count` rows, or as many as it holds. */
void swarmin__add_round_sample(sw_phase *phase, sw_known *known, size_t count);

#endif
