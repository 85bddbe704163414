#include "pool.h"

#include <stdlib.h>

#define CACHE_LINE 64

/* Lies just before the memory that it describes. */
typedef struct sw_block {
    struct sw_block *next;
    void *allocation;
    size_t bytes;
} sw_block;

void *swarmin__allocate(sw_pool *pool, size_t count, size_t size) {
    size_t bytes = sw_product(count, size);
    char *allocation =
        bytes < SIZE_MAX / 4 ? calloc(1, bytes + sizeof(sw_block) + CACHE_LINE) : NULL;
    if (!allocation) {
        pool->failed = true;
        return NULL;
    }
    char *memory = allocation + sizeof(sw_block);
    memory += (0 - (uintptr_t)memory) % CACHE_LINE;
    sw_block *block = (sw_block *)(void *)memory - 1;
    *block = (sw_block){pool->blocks, allocation, bytes};
    pool->blocks = block;
    return memory;
}

static void release(sw_pool *pool, sw_block *block) {
    sw_block **link = &pool->blocks;
    while (*link != block) link = &(*link)->next;
    *link = block->next;
    free(block->allocation);
}

bool swarmin__reserve(sw_pool *pool, void *slot, size_t count, size_t size) {
    void *old;
    memcpy(&old, slot, sizeof old);
    sw_block *block = old ? (sw_block *)old - 1 : NULL;
    size_t bytes = sw_product(count, size);
    if (block && bytes <= block->bytes) return true;
    void *grown = swarmin__allocate(pool, block ? sw_max_size(bytes, 2 * block->bytes) : bytes, 1);
    if (!grown) return false;
    if (block) {
        memcpy(grown, old, block->bytes);
        release(pool, block);
    }
    memcpy(slot, &grown, sizeof grown);
    return true;
}

void swarmin__pool_free(sw_pool *pool) {
    /* The pool may itself lie in one of its blocks. */
    for (sw_block *block = pool->blocks, *next; block; block = next) {
        next = block->next;
        free(block->allocation);
    }
}
