/* The Halton sequence, which fills a box evenly without random numbers. */
#ifndef SWARMIN_HALTON_H
#define SWARMIN_HALTON_H

#include "common.h"

/* The first `count` primes: a base for each coordinate. */
void swarmin__halton_bases(size_t count, size_t *bases);

/* One coordinate of point number `index`, in [0, 1). */
double swarmin__halton(uint64_t index, size_t base);

#endif
