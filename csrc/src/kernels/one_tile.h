/* The operations on several tiles at once, for lanes that hold only one. lanes_avx512.h says what
 * they mean. */
#ifndef SWARMIN_ONE_TILE_H
#define SWARMIN_ONE_TILE_H

#define TILES 1

SW_INLINE reals load_tiles(const double *from, SW_UNUSED size_t apart) { return load(from); }
SW_INLINE void store_tiles(double *to, SW_UNUSED size_t apart, reals x) { store(to, x); }
SW_INLINE words load_word_tiles(const uint64_t *from, SW_UNUSED size_t apart) {
    return load_words(from);
}
SW_INLINE void store_word_tiles(uint64_t *to, SW_UNUSED size_t apart, words x) {
    store_words(to, x);
}
SW_INLINE reals load_first_tile(const double *from) { return load(from); }
SW_INLINE void store_first_tile(double *to, reals x) { store(to, x); }
SW_INLINE words join_tiles(words first, SW_UNUSED words second) { return first; }

#endif
