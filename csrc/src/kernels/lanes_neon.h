/* Four lanes in two NEON registers. lanes_portable.h defines what each operation means. */
#ifndef SWARMIN_LANES_NEON_H
#define SWARMIN_LANES_NEON_H

#include <arm_neon.h>

typedef struct reals {
    float64x2_t half[2];
} reals;
typedef struct words {
    uint64x2_t half[2];
} words;
typedef words mask;

/* The body of an operation whose half h is `expression`. */
#define EACH_HALF(type, expression)                          \
    type result;                                             \
    for (int h = 0; h < 2; h++) result.half[h] = expression; \
    return result

SW_INLINE reals splat(double x) { EACH_HALF(reals, vdupq_n_f64(x)); }
SW_INLINE reals load(const double *from) { EACH_HALF(reals, vld1q_f64(from + 2 * h)); }
SW_INLINE reals load_splat(const double *from) { return splat(*from); }
SW_INLINE void store(double *to, reals x) {
    vst1q_f64(to, x.half[0]);
    vst1q_f64(to + 2, x.half[1]);
}
SW_INLINE reals gather(const double *const *from, size_t at) {
    EACH_HALF(reals, vcombine_f64(vld1_f64(from[2 * h] + at), vld1_f64(from[2 * h + 1] + at)));
}
SW_INLINE void transpose(reals *a, reals *b, reals *c, reals *d) {
    reals was[SW_LANES] = {*a, *b, *c, *d}, *now[SW_LANES] = {a, b, c, d};
    for (int from = 0; from < 2; from++)
        for (int h = 0; h < 2; h++) {
            float64x2_t upper = was[2 * h].half[from], lower = was[2 * h + 1].half[from];
            now[2 * from]->half[h] = vzip1q_f64(upper, lower);
            now[2 * from + 1]->half[h] = vzip2q_f64(upper, lower);
        }
}

SW_INLINE reals add(reals a, reals b) { EACH_HALF(reals, vaddq_f64(a.half[h], b.half[h])); }
SW_INLINE reals sub(reals a, reals b) { EACH_HALF(reals, vsubq_f64(a.half[h], b.half[h])); }
SW_INLINE reals mul(reals a, reals b) { EACH_HALF(reals, vmulq_f64(a.half[h], b.half[h])); }
SW_INLINE reals divide(reals a, reals b) { EACH_HALF(reals, vdivq_f64(a.half[h], b.half[h])); }
SW_INLINE reals mul_add(reals a, reals b, reals c) {
    EACH_HALF(reals, vfmaq_f64(c.half[h], a.half[h], b.half[h]));
}
SW_INLINE reals mul_sub_from(reals a, reals b, reals c) {
    EACH_HALF(reals, vfmsq_f64(c.half[h], a.half[h], b.half[h]));
}
SW_INLINE reals root(reals x) { EACH_HALF(reals, vsqrtq_f64(x.half[h])); }
SW_INLINE reals magnitude(reals x) { EACH_HALF(reals, vabsq_f64(x.half[h])); }
SW_INLINE reals negate(reals x) { EACH_HALF(reals, vnegq_f64(x.half[h])); }
SW_INLINE reals round_down(reals x) { EACH_HALF(reals, vrndmq_f64(x.half[h])); }
SW_INLINE reals round_nearest(reals x) { EACH_HALF(reals, vrndnq_f64(x.half[h])); }

SW_INLINE mask below(reals a, reals b) { EACH_HALF(mask, vcltq_f64(a.half[h], b.half[h])); }
SW_INLINE mask at_most(reals a, reals b) { EACH_HALF(mask, vcleq_f64(a.half[h], b.half[h])); }
SW_INLINE mask equal(reals a, reals b) { EACH_HALF(mask, vceqq_f64(a.half[h], b.half[h])); }
SW_INLINE mask both(mask a, mask b) { EACH_HALF(mask, vandq_u64(a.half[h], b.half[h])); }
SW_INLINE bool any(mask m) {
    return vmaxvq_u32(vreinterpretq_u32_u64(vorrq_u64(m.half[0], m.half[1]))) != 0;
}
SW_INLINE bool all(mask m) {
    return vminvq_u32(vreinterpretq_u32_u64(vandq_u64(m.half[0], m.half[1]))) != 0;
}
SW_INLINE reals choose(mask m, reals yes, reals no) {
    EACH_HALF(reals, vbslq_f64(m.half[h], yes.half[h], no.half[h]));
}
/* NEON's own minimum and maximum treat NaN and signed zeros differently. */
SW_INLINE reals lesser(reals a, reals b) { return choose(below(a, b), a, b); }
SW_INLINE reals greater(reals a, reals b) { return choose(below(b, a), a, b); }

SW_INLINE words as_words(reals x) { EACH_HALF(words, vreinterpretq_u64_f64(x.half[h])); }
SW_INLINE reals as_reals(words x) { EACH_HALF(reals, vreinterpretq_f64_u64(x.half[h])); }
SW_INLINE words splat_word(uint64_t x) { EACH_HALF(words, vdupq_n_u64(x)); }
SW_INLINE words load_words(const uint64_t *from) { EACH_HALF(words, vld1q_u64(from + 2 * h)); }
SW_INLINE void store_words(uint64_t *to, words x) {
    vst1q_u64(to, x.half[0]);
    vst1q_u64(to + 2, x.half[1]);
}
SW_INLINE words add_words(words a, words b) { EACH_HALF(words, vaddq_u64(a.half[h], b.half[h])); }
SW_INLINE words and_words(words a, words b) { EACH_HALF(words, vandq_u64(a.half[h], b.half[h])); }
SW_INLINE words or_words(words a, words b) { EACH_HALF(words, vorrq_u64(a.half[h], b.half[h])); }
SW_INLINE words xor_words(words a, words b) { EACH_HALF(words, veorq_u64(a.half[h], b.half[h])); }
SW_INLINE words shift_left(words x, int bits) {
    EACH_HALF(words, vshlq_u64(x.half[h], vdupq_n_s64(bits)));
}
SW_INLINE words shift_right(words x, int bits) { return shift_left(x, -bits); }
SW_INLINE words join_halves(words high, words low) {
    EACH_HALF(words, vbslq_u64(vdupq_n_u64(0xFFFFFFFFu), low.half[h], high.half[h]));
}
SW_INLINE words rotate_left_24(words x) {
    EACH_HALF(words, vsriq_n_u64(vshlq_n_u64(x.half[h], 24), x.half[h], 40));
}
SW_INLINE words tally(words counts, mask m) {
    EACH_HALF(words, vsubq_u64(counts.half[h], m.half[h]));
}

#include "one_tile.h"

#endif
