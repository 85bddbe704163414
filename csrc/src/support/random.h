/* Random numbers: Doty-Humphrey's SFC64, in numbered streams that are seeded through SplitMix64. */
#ifndef SWARMIN_RANDOM_H
#define SWARMIN_RANDOM_H

#include "tiles.h"

/* Particle i draws from stream SW_STREAM_PARTICLES + i. */
enum { SW_STREAM_METHOD, SW_STREAM_NOISE, SW_STREAM_RUNS, SW_STREAM_PARTICLES };

typedef struct sw_random {
    uint64_t word[SW_STREAM_WORDS];
} sw_random;

/* Output number `index` of SplitMix64 started at `key`. */
static inline uint64_t sw_hash(uint64_t key, uint64_t index) {
    uint64_t z = key + (index + 1) * 0x9E3779B97F4A7C15u;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9u;
    z = (z ^ z >> 27) * 0x94D049BB133111EBu;
    return z ^ z >> 31;
}

static inline sw_random sw_random_stream(uint64_t seed, uint64_t stream) {
    uint64_t key = sw_hash(seed, stream);
    return (sw_random){{sw_hash(key, 0), sw_hash(key, 1), sw_hash(key, 2), 1}};
}

/* Seeds the tiled streams of the particles from `first` up to `end`. */
static inline void sw_seed_particles(uint64_t *streams, uint64_t seed, size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
        sw_random stream = sw_random_stream(seed, SW_STREAM_PARTICLES + i);
        for (size_t k = 0; k < SW_STREAM_WORDS; k++)
            streams[sw_tile_offset(i, SW_STREAM_WORDS) + k * SW_LANES] = stream.word[k];
    }
}

static inline uint64_t sw_draw(sw_random *random) {
    uint64_t *s = random->word, result = s[0] + s[1] + s[3]++;
    s[0] = s[1] ^ s[1] >> 11;
    s[1] = s[2] + (s[2] << 3);
    s[2] = (s[2] << 24 | s[2] >> 40) + result;
    return result;
}

static inline double sw_to_uniform(uint64_t bits) {
    return (double)(int64_t)(bits >> 12) * 0x1p-52;
}

/* In [0, 1). */
static inline double sw_uniform(sw_random *random) { return sw_to_uniform(sw_draw(random)); }

/* From 0 to count - 1, for counts below 2^32. */
static inline size_t sw_below(sw_random *random, size_t count) {
    return (size_t)((sw_draw(random) >> 32) * count >> 32);
}

/* Two different numbers below `count`, neither of them `taken`. */
static inline void sw_two_others(sw_random *random, size_t count, size_t taken, size_t *a,
                                 size_t *b) {
    size_t first = sw_below(random, count - 1), second = sw_below(random, count - 2);
    second += second >= first;
    *a = first + (first >= taken);
    *b = second + (second >= taken);
}

#endif
