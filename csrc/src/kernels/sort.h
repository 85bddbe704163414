#ifndef SWARMIN_SORT_H
#define SWARMIN_SORT_H

#include "kernels.h"

/* A score as it ranks: NaN comes after every number. */
static inline double sw_ranked(double score) { return sw_min(score, INFINITY); }

/* Writes the indices of `scores` from least to greatest; ties keep their order. `order` has room
 * for 2 count entries, and the second half is scratch. */
void swarmin__sort(const sw_kernels *kernels, const double *scores, size_t count, size_t *order);

/* The first of the least scores, and the last of the greatest. `count` is at least 1. */
size_t swarmin__best_index(const double *scores, size_t count);
size_t swarmin__worst_index(const double *scores, size_t count);

#endif
