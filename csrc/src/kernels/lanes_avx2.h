/* Four lanes in one AVX2 register. lanes_portable.h defines what each operation means. */
#ifndef SWARMIN_LANES_AVX2_H
#define SWARMIN_LANES_AVX2_H

typedef __m256d reals;
typedef __m256i words;
typedef __m256d mask;

SW_INLINE reals splat(double x) { return _mm256_set1_pd(x); }
SW_INLINE reals load(const double *from) { return _mm256_loadu_pd(from); }
SW_INLINE reals load_splat(const double *from) { return _mm256_broadcast_sd(from); }
SW_INLINE void store(double *to, reals x) { _mm256_storeu_pd(to, x); }
SW_INLINE reals gather(const double *const *from, size_t at) {
    return _mm256_blend_pd(_mm256_blend_pd(splat(from[0][at]), splat(from[1][at]), 2),
                           _mm256_blend_pd(splat(from[2][at]), splat(from[3][at]), 8), 12);
}
SW_INLINE void transpose(reals *a, reals *b, reals *c, reals *d) {
    reals ab_even = _mm256_unpacklo_pd(*a, *b), ab_odd = _mm256_unpackhi_pd(*a, *b);
    reals cd_even = _mm256_unpacklo_pd(*c, *d), cd_odd = _mm256_unpackhi_pd(*c, *d);
    *a = _mm256_permute2f128_pd(ab_even, cd_even, 0x20);
    *b = _mm256_permute2f128_pd(ab_odd, cd_odd, 0x20);
    *c = _mm256_permute2f128_pd(ab_even, cd_even, 0x31);
    *d = _mm256_permute2f128_pd(ab_odd, cd_odd, 0x31);
}

SW_INLINE reals add(reals a, reals b) { return _mm256_add_pd(a, b); }
SW_INLINE reals sub(reals a, reals b) { return _mm256_sub_pd(a, b); }
SW_INLINE reals mul(reals a, reals b) { return _mm256_mul_pd(a, b); }
SW_INLINE reals divide(reals a, reals b) { return _mm256_div_pd(a, b); }
SW_INLINE reals mul_add(reals a, reals b, reals c) { return _mm256_fmadd_pd(a, b, c); }
SW_INLINE reals mul_sub_from(reals a, reals b, reals c) { return _mm256_fnmadd_pd(a, b, c); }
SW_INLINE reals root(reals x) { return _mm256_sqrt_pd(x); }
SW_INLINE reals magnitude(reals x) { return _mm256_andnot_pd(splat(-0.0), x); }
SW_INLINE reals negate(reals x) { return _mm256_xor_pd(splat(-0.0), x); }
SW_INLINE reals round_down(reals x) { return _mm256_floor_pd(x); }
SW_INLINE reals round_nearest(reals x) {
    return _mm256_round_pd(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}
SW_INLINE reals lesser(reals a, reals b) { return _mm256_min_pd(a, b); }
SW_INLINE reals greater(reals a, reals b) { return _mm256_max_pd(a, b); }

SW_INLINE mask below(reals a, reals b) { return _mm256_cmp_pd(a, b, _CMP_LT_OQ); }
SW_INLINE mask at_most(reals a, reals b) { return _mm256_cmp_pd(a, b, _CMP_LE_OQ); }
SW_INLINE mask equal(reals a, reals b) { return _mm256_cmp_pd(a, b, _CMP_EQ_OQ); }
SW_INLINE mask both(mask a, mask b) { return _mm256_and_pd(a, b); }
SW_INLINE bool any(mask m) { return _mm256_movemask_pd(m) != 0; }
SW_INLINE bool all(mask m) { return _mm256_movemask_pd(m) == 15; }
SW_INLINE reals choose(mask m, reals yes, reals no) { return _mm256_blendv_pd(no, yes, m); }

SW_INLINE words as_words(reals x) { return _mm256_castpd_si256(x); }
SW_INLINE reals as_reals(words x) { return _mm256_castsi256_pd(x); }
SW_INLINE words splat_word(uint64_t x) { return _mm256_set1_epi64x((long long)x); }
SW_INLINE words load_words(const uint64_t *from) { return _mm256_loadu_si256((const words *)from); }
SW_INLINE void store_words(uint64_t *to, words x) { _mm256_storeu_si256((words *)to, x); }
SW_INLINE words add_words(words a, words b) { return _mm256_add_epi64(a, b); }
SW_INLINE words and_words(words a, words b) { return _mm256_and_si256(a, b); }
SW_INLINE words or_words(words a, words b) { return _mm256_or_si256(a, b); }
SW_INLINE words xor_words(words a, words b) { return _mm256_xor_si256(a, b); }
SW_INLINE words shift_left(words x, int bits) { return _mm256_slli_epi64(x, bits); }
SW_INLINE words shift_right(words x, int bits) { return _mm256_srli_epi64(x, bits); }
SW_INLINE words join_halves(words high, words low) { return _mm256_blend_epi32(low, high, 0xAA); }
SW_INLINE words rotate_left_24(words x) {
    const long long first = 0x0403020100070605, second = 0x0C0B0A09080F0E0D;
    return _mm256_shuffle_epi8(x, _mm256_set_epi64x(second, first, second, first));
}
SW_INLINE words tally(words counts, mask m) { return _mm256_sub_epi64(counts, as_words(m)); }

#include "one_tile.h"

#endif
