#include "benchmarks.h"

#include "../kernels/catalogue.h"
#include "../kernels/kernels.h"
#include "../support/pool.h"
#include "../support/random.h"

typedef struct entry {
    swarmin_benchmark_info info;
    double low, high, minimum, minimum_per_dim;
} entry;

#define ENTRY(id, name, min_dim, max_dim, low, high, minimum, per_dim, note) \
    [SWARMIN_BENCHMARK_##id] = {{#name, note, min_dim, max_dim}, low, high, minimum, per_dim},

static const entry catalogue[SW_BENCHMARK_END] = {SW_CATALOGUE(ENTRY)};

const swarmin_benchmark_info *swarmin_benchmark_describe(swarmin_benchmark benchmark) {
    return benchmark > 0 && benchmark < SW_BENCHMARK_END ? &catalogue[benchmark].info : NULL;
}

swarmin_status swarmin__benchmark_check(swarmin_benchmark benchmark, size_t dim,
                                        swarmin_error *error) {
    const swarmin_benchmark_info *info = swarmin_benchmark_describe(benchmark);
    if (!info)
        return SW_REFUSE(error, "benchmark is %d, but must be from 1 to %d", (int)benchmark,
                         SW_BENCHMARK_END - 1);
    if (dim >= info->min_dim && dim <= info->max_dim) return SWARMIN_OK;
    if (info->min_dim == info->max_dim)
        return SW_REFUSE(error, "%s takes exactly %zu dimensions, not %zu", info->name,
                         info->min_dim, dim);
    return SW_REFUSE(error, "%s takes from %zu to the limit of %zu dimensions, not %zu", info->name,
                     info->min_dim, info->max_dim, dim);
}

swarmin_status swarmin_benchmark_box(swarmin_benchmark benchmark, size_t dim, double *lower,
                                     double *upper, double *minimum, swarmin_error *error) {
    SW_TRY(swarmin__benchmark_check(benchmark, dim, error));
    const entry *row = &catalogue[benchmark];
    if (lower) sw_fill(lower, row->low, dim);
    if (upper) sw_fill(upper, row->high, dim);
    if (minimum) *minimum = row->minimum + row->minimum_per_dim * (double)dim;
    return SWARMIN_OK;
}

void swarmin__benchmark_weights(swarmin_benchmark benchmark, size_t dim, double *weights) {
    if (benchmark == SWARMIN_BENCHMARK_GRIEWANK)
        for (size_t j = 0; j < dim; j++) weights[j] = 1 / sqrt((double)(j + 1));
    if (benchmark == SWARMIN_BENCHMARK_ELLIPTIC)
        for (size_t j = 0; j < dim; j++)
            weights[j] = j ? swarmin__exp(swarmin__log(1e6) * (double)j / (double)(dim - 1)) : 1;
}

/* The noise depends on an evaluation's number alone, so threads can add it in any order. */
void swarmin__benchmark_add_noise(swarmin_benchmark benchmark, uint64_t seed, int64_t nfev,
                                  size_t count, double *values) {
    if (benchmark != SWARMIN_BENCHMARK_NOISY_QUARTIC) return;
    uint64_t key = sw_hash(seed, SW_STREAM_NOISE);
    for (size_t i = 0; i < count; i++) values[i] += sw_to_uniform(sw_hash(key, (uint64_t)nfev + i));
}

swarmin_status swarmin_benchmark_evaluate(swarmin_benchmark benchmark, size_t count, size_t dim,
                                          const double *points, double *values, uint64_t seed,
                                          int64_t nfev, swarmin_error *error) {
    SW_TRY(swarmin__benchmark_check(benchmark, dim, error));
    if (count && (!points || !values)) return SW_REFUSE(error, "points or values is NULL");
    const sw_kernels *kernels = swarmin__choose_kernels(error);
    if (!kernels) return SWARMIN_ERROR_ARGUMENT;
    sw_pool pool = {0};
    double *tile = NULL;
    if (!SW_RESERVE(&pool, tile, (SW_LANES + 1) * dim)) return swarmin__out_of_memory(error);
    double *weights = tile + SW_LANES * dim, lanes[SW_LANES];
    swarmin__benchmark_weights(benchmark, dim, weights);
    for (size_t i = 0; i < count; i += SW_LANES) {
        size_t used = sw_min_size(count - i, SW_LANES);
        kernels->rows_to_tiles(used, dim, points + i * dim, dim, tile);
        kernels->objectives[benchmark](1, dim, tile, weights, lanes);
        sw_copy(values + i, lanes, used);
    }
    swarmin__benchmark_add_noise(benchmark, seed, nfev, count, values);
    swarmin__pool_free(&pool);
    return SWARMIN_OK;
}
