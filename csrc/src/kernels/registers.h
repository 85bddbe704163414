/* Walking over tiles and along rows, whether a register holds one tile or two. */
#ifndef SWARMIN_REGISTERS_H
#define SWARMIN_REGISTERS_H

#define WIDTH (TILES * SW_LANES) /* the lanes of a register */

/* The `apart` of load_tiles, among tiles of points with one coordinate that stop before `end`. */
SW_INLINE size_t to_partner(size_t tile, size_t end) {
    return TILES > 1 && tile + 1 < end ? SW_LANES : 0;
}

SW_INLINE reals lane_numbers(void) {
    static const double numbers[SW_MOST_LANES] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(numbers);
}

/* A whole register, or else one tile. */
SW_INLINE reals load_part(const double *from, bool whole) {
    return whole ? load(from) : load_first_tile(from);
}

SW_INLINE void store_part(double *to, bool whole, reals x) {
    if (whole)
        store(to, x);
    else
        store_first_tile(to, x);
}

/* Runs a block for each part of a row from `first` up to `end`, which are whole tiles apart. In it,
 * `k` is where the part starts, and `whole` is a constant for load_part and store_part. */
#define ALONG_ROW(first, end, ...)               \
    do {                                         \
        size_t k = (first);                      \
        for (; k + WIDTH <= (end); k += WIDTH) { \
            const bool whole = true;             \
            __VA_ARGS__                          \
        }                                        \
        if (TILES > 1 && k < (end)) {            \
            const bool whole = false;            \
            __VA_ARGS__                          \
        }                                        \
    } while (0)

/* The same coordinate of a different point for each lane. */
typedef struct sources {
    const double *lane[WIDTH];
} sources;

SW_INLINE sources locate(const double *points, const uint64_t *offsets, size_t apart) {
    sources from;
    SW_UNROLL
    for (size_t l = 0; l < WIDTH; l++)
        from.lane[l] = points + offsets[l / SW_LANES * apart + l % SW_LANES];
    return from;
}

SW_INLINE reals fetch(const sources *from, size_t at) { return gather(from->lane, at); }

SW_INLINE mask within(reals x, reals low, reals high) {
    return both(at_most(low, x), at_most(x, high));
}

/* As sw_clamp. */
SW_INLINE reals clamp(reals x, reals low, reals high) { return lesser(greater(x, low), high); }

#endif
