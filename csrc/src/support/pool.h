/* Owns all of a run's memory, so that one call frees it whichever allocation failed. */
#ifndef SWARMIN_POOL_H
#define SWARMIN_POOL_H

#include "common.h"

typedef struct sw_pool {
    struct sw_block *blocks;
    bool failed; /* an allocation has failed */
} sw_pool;

/* Zeroed memory on a cache line; NULL, and `failed`, if there is none or the size overflows. */
void *swarmin__allocate(sw_pool *pool, size_t count, size_t size);

/* Makes the array that `slot` points to (NULL, or one from this pool) hold at least `count` items.
 * Growth at least doubles it, and keeps its contents. On failure the array stays as it was. */
bool swarmin__reserve(sw_pool *pool, void *slot, size_t count, size_t size);
#define SW_RESERVE(pool, array, count) swarmin__reserve(pool, &(array), count, sizeof *(array))

void swarmin__pool_free(sw_pool *pool);

static inline double *sw_reals(sw_pool *pool, size_t count) {
    return swarmin__allocate(pool, count, sizeof(double));
}

/* a b, or a size that no allocation can meet if that overflows. */
static inline size_t sw_product(size_t a, size_t b) {
    const size_t small = (size_t)1 << 4 * sizeof(size_t);
    return (a < small && b < small) || !b || a <= SIZE_MAX / b ? a * b : SIZE_MAX;
}

#endif
