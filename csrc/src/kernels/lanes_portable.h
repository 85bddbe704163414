/* Four lanes in plain C. This file defines what each operation means, down to NaN and the sign of
 * zero; the other instruction sets must match it. */
#ifndef SWARMIN_LANES_PORTABLE_H
#define SWARMIN_LANES_PORTABLE_H

/* mingw-w64's fma is not exact, so on Windows none is relied on. */
#ifdef _WIN32
#define FMA swarmin__fma
#else
#define FMA fma
#endif

typedef struct reals {
    double lane[SW_LANES];
} reals;
typedef struct words {
    uint64_t lane[SW_LANES];
} words;
typedef words mask;

/* The body of an operation whose lane l is `expression`. */
#define EACH_LANE(type, expression)                                 \
    type result;                                                    \
    for (int l = 0; l < SW_LANES; l++) result.lane[l] = expression; \
    return result

SW_INLINE reals splat(double x) { EACH_LANE(reals, x); }
SW_INLINE reals load(const double *from) { EACH_LANE(reals, from[l]); }
SW_INLINE reals load_splat(const double *from) { return splat(*from); }
SW_INLINE void store(double *to, reals x) { memcpy(to, x.lane, sizeof x.lane); }
SW_INLINE reals gather(const double *const *from, size_t at) { EACH_LANE(reals, from[l][at]); }
SW_INLINE void transpose(reals *a, reals *b, reals *c, reals *d) {
    reals was[SW_LANES] = {*a, *b, *c, *d}, *now[SW_LANES] = {a, b, c, d};
    for (int row = 0; row < SW_LANES; row++)
        for (int l = 0; l < SW_LANES; l++) now[row]->lane[l] = was[l].lane[row];
}

SW_INLINE reals add(reals a, reals b) { EACH_LANE(reals, a.lane[l] + b.lane[l]); }
SW_INLINE reals sub(reals a, reals b) { EACH_LANE(reals, a.lane[l] - b.lane[l]); }
SW_INLINE reals mul(reals a, reals b) { EACH_LANE(reals, a.lane[l] * b.lane[l]); }
SW_INLINE reals divide(reals a, reals b) { EACH_LANE(reals, a.lane[l] / b.lane[l]); }
/* a b + c and c - a b, each rounded once. */
SW_INLINE reals mul_add(reals a, reals b, reals c) {
    EACH_LANE(reals, FMA(a.lane[l], b.lane[l], c.lane[l]));
}
SW_INLINE reals mul_sub_from(reals a, reals b, reals c) {
    EACH_LANE(reals, FMA(-a.lane[l], b.lane[l], c.lane[l]));
}
SW_INLINE reals root(reals x) { EACH_LANE(reals, sqrt(x.lane[l])); }
SW_INLINE reals magnitude(reals x) { EACH_LANE(reals, fabs(x.lane[l])); }
SW_INLINE reals negate(reals x) { EACH_LANE(reals, -x.lane[l]); }
SW_INLINE reals round_down(reals x) { EACH_LANE(reals, floor(x.lane[l])); }
SW_INLINE reals round_nearest(reals x) { EACH_LANE(reals, rint(x.lane[l])); }
/* These give b if the two are equal or either is NaN. */
SW_INLINE reals lesser(reals a, reals b) { EACH_LANE(reals, sw_min(a.lane[l], b.lane[l])); }
SW_INLINE reals greater(reals a, reals b) { EACH_LANE(reals, sw_max(a.lane[l], b.lane[l])); }

/* Comparisons with NaN are false. */
SW_INLINE mask below(reals a, reals b) { EACH_LANE(mask, a.lane[l] < b.lane[l]); }
SW_INLINE mask at_most(reals a, reals b) { EACH_LANE(mask, a.lane[l] <= b.lane[l]); }
SW_INLINE mask equal(reals a, reals b) { EACH_LANE(mask, a.lane[l] == b.lane[l]); }
SW_INLINE mask both(mask a, mask b) { EACH_LANE(mask, a.lane[l] & b.lane[l]); }
SW_INLINE bool any(mask m) { return (m.lane[0] | m.lane[1] | m.lane[2] | m.lane[3]) != 0; }
SW_INLINE bool all(mask m) { return (m.lane[0] & m.lane[1] & m.lane[2] & m.lane[3]) != 0; }
SW_INLINE reals choose(mask m, reals yes, reals no) {
    EACH_LANE(reals, m.lane[l] ? yes.lane[l] : no.lane[l]);
}

SW_INLINE words as_words(reals x) { EACH_LANE(words, sw_bits(x.lane[l])); }
SW_INLINE reals as_reals(words x) { EACH_LANE(reals, sw_from_bits(x.lane[l])); }
SW_INLINE words splat_word(uint64_t x) { EACH_LANE(words, x); }
SW_INLINE words load_words(const uint64_t *from) { EACH_LANE(words, from[l]); }
SW_INLINE void store_words(uint64_t *to, words x) { memcpy(to, x.lane, sizeof x.lane); }
SW_INLINE words add_words(words a, words b) { EACH_LANE(words, a.lane[l] + b.lane[l]); }
SW_INLINE words and_words(words a, words b) { EACH_LANE(words, a.lane[l] & b.lane[l]); }
SW_INLINE words or_words(words a, words b) { EACH_LANE(words, a.lane[l] | b.lane[l]); }
SW_INLINE words xor_words(words a, words b) { EACH_LANE(words, a.lane[l] ^ b.lane[l]); }
/* `bits` is a constant from 1 to 63. */
SW_INLINE words shift_left(words x, int bits) { EACH_LANE(words, x.lane[l] << bits); }
SW_INLINE words shift_right(words x, int bits) { EACH_LANE(words, x.lane[l] >> bits); }
/* The upper 32 bits of `high` with the lower 32 of `low`. */
SW_INLINE words join_halves(words high, words low) {
    EACH_LANE(words, (high.lane[l] & 0xFFFFFFFF00000000u) | (low.lane[l] & 0xFFFFFFFFu));
}
SW_INLINE words rotate_left_24(words x) { EACH_LANE(words, x.lane[l] << 24 | x.lane[l] >> 40); }
/* Adds 1 where the mask holds. */
SW_INLINE words tally(words counts, mask m) { EACH_LANE(words, counts.lane[l] + m.lane[l]); }

#include "one_tile.h"

#endif
