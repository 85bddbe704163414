/* The catalogue of built-in objectives. Their formulas are in kernels/. */
#ifndef SWARMIN_BENCHMARKS_H
#define SWARMIN_BENCHMARKS_H

#include "../support/common.h"

swarmin_status swarmin__benchmark_check(swarmin_benchmark benchmark, size_t dim,
                                        swarmin_error *error);

/* Fills the `dim` constants that the benchmark's kernel needs, if it needs any. */
void swarmin__benchmark_weights(swarmin_benchmark benchmark, size_t dim, double *weights);

/* Adds the benchmark's noise, if it has any, to the values that follow `nfev` evaluations. */
void swarmin__benchmark_add_noise(swarmin_benchmark benchmark, uint64_t seed, int64_t nfev,
                                  size_t count, double *values);

#endif
