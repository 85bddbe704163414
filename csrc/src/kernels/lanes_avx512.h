/* Eight lanes in one AVX-512 register: two tiles, so that memory is laid out as for the other
 * instruction sets. lanes_portable.h defines what each operation on single lanes means. */
#ifndef SWARMIN_LANES_AVX512_H
#define SWARMIN_LANES_AVX512_H

#define TILES 2

typedef __m512d reals;
typedef __m512i words;
typedef __mmask8 mask;

SW_INLINE reals splat(double x) { return _mm512_set1_pd(x); }
SW_INLINE reals load(const double *from) { return _mm512_loadu_pd(from); }
SW_INLINE reals load_splat(const double *from) { return splat(*from); }
SW_INLINE void store(double *to, reals x) { _mm512_storeu_pd(to, x); }
SW_INLINE reals gather(const double *const *from, size_t at) {
    reals x = splat(from[0][at]);
    SW_UNROLL
    for (int l = 1; l < 8; l++) x = _mm512_mask_mov_pd(x, (mask)(1 << l), splat(from[l][at]));
    return x;
}
/* Within each tile. */
SW_INLINE void transpose(reals *a, reals *b, reals *c, reals *d) {
    const words low = _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13);
    const words high = _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15);
    reals ab_even = _mm512_unpacklo_pd(*a, *b), ab_odd = _mm512_unpackhi_pd(*a, *b);
    reals cd_even = _mm512_unpacklo_pd(*c, *d), cd_odd = _mm512_unpackhi_pd(*c, *d);
    *a = _mm512_permutex2var_pd(ab_even, low, cd_even);
    *b = _mm512_permutex2var_pd(ab_odd, low, cd_odd);
    *c = _mm512_permutex2var_pd(ab_even, high, cd_even);
    *d = _mm512_permutex2var_pd(ab_odd, high, cd_odd);
}

SW_INLINE reals add(reals a, reals b) { return _mm512_add_pd(a, b); }
SW_INLINE reals sub(reals a, reals b) { return _mm512_sub_pd(a, b); }
SW_INLINE reals mul(reals a, reals b) { return _mm512_mul_pd(a, b); }
SW_INLINE reals divide(reals a, reals b) { return _mm512_div_pd(a, b); }
SW_INLINE reals mul_add(reals a, reals b, reals c) { return _mm512_fmadd_pd(a, b, c); }
SW_INLINE reals mul_sub_from(reals a, reals b, reals c) { return _mm512_fnmadd_pd(a, b, c); }
SW_INLINE reals root(reals x) { return _mm512_sqrt_pd(x); }
SW_INLINE reals magnitude(reals x) { return _mm512_andnot_pd(splat(-0.0), x); }
SW_INLINE reals negate(reals x) { return _mm512_xor_pd(splat(-0.0), x); }
/* SIMDe 0.7 misreads a rounding mode that is written as an expression. */
enum {
    DOWNWARDS = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC,
    TO_NEAREST = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC
};
SW_INLINE reals round_down(reals x) { return _mm512_roundscale_pd(x, DOWNWARDS); }
SW_INLINE reals round_nearest(reals x) { return _mm512_roundscale_pd(x, TO_NEAREST); }
SW_INLINE reals lesser(reals a, reals b) { return _mm512_min_pd(a, b); }
SW_INLINE reals greater(reals a, reals b) { return _mm512_max_pd(a, b); }

SW_INLINE mask below(reals a, reals b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
SW_INLINE mask at_most(reals a, reals b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }
SW_INLINE mask equal(reals a, reals b) { return _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ); }
SW_INLINE mask both(mask a, mask b) { return a & b; }
SW_INLINE bool any(mask m) { return m != 0; }
SW_INLINE bool all(mask m) { return m == 255; }
SW_INLINE reals choose(mask m, reals yes, reals no) { return _mm512_mask_blend_pd(m, no, yes); }

SW_INLINE words as_words(reals x) { return _mm512_castpd_si512(x); }
SW_INLINE reals as_reals(words x) { return _mm512_castsi512_pd(x); }
SW_INLINE words splat_word(uint64_t x) { return _mm512_set1_epi64((long long)x); }
SW_INLINE words load_words(const uint64_t *from) { return _mm512_loadu_si512(from); }
SW_INLINE void store_words(uint64_t *to, words x) { _mm512_storeu_si512(to, x); }
SW_INLINE words add_words(words a, words b) { return _mm512_add_epi64(a, b); }
SW_INLINE words and_words(words a, words b) { return _mm512_and_si512(a, b); }
SW_INLINE words or_words(words a, words b) { return _mm512_or_si512(a, b); }
SW_INLINE words xor_words(words a, words b) { return _mm512_xor_si512(a, b); }
SW_INLINE words shift_left(words x, int bits) { return _mm512_slli_epi64(x, (unsigned)bits); }
SW_INLINE words shift_right(words x, int bits) { return _mm512_srli_epi64(x, (unsigned)bits); }
/* Not a masked blend: clang sets its mask in each turn of the move, by a write to part of a
 * register, and each turn then waits for the one before. */
SW_INLINE words join_halves(words high, words low) {
    return or_words(and_words(high, splat_word(0xFFFFFFFF00000000u)),
                    and_words(low, splat_word(0xFFFFFFFFu)));
}
SW_INLINE words rotate_left_24(words x) { return _mm512_rol_epi64(x, 24); }
SW_INLINE words tally(words counts, mask m) {
    return _mm512_mask_add_epi64(counts, m, counts, splat_word(1));
}

/* The second tile lies `apart` numbers after the first. If there is only one, that is 0: both
 * halves then work on the same tile, and store the same values. */
SW_INLINE reals load_tiles(const double *from, size_t apart) {
    return _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu_pd(from)),
                              _mm256_loadu_pd(from + apart), 1);
}
/* From a cast to __m256d, gcc 12 makes an extraction, which costs far more than a plain store. */
SW_INLINE void store_first_tile(double *to, reals x) { memcpy(to, &x, SW_LANES * sizeof *to); }
SW_INLINE void store_tiles(double *to, size_t apart, reals x) {
    store_first_tile(to, x);
    _mm256_storeu_pd(to + apart, _mm512_extractf64x4_pd(x, 1));
}
SW_INLINE words load_word_tiles(const uint64_t *from, size_t apart) {
    return as_words(load_tiles((const double *)from, apart));
}
SW_INLINE void store_word_tiles(uint64_t *to, size_t apart, words x) {
    store_tiles((double *)to, apart, as_reals(x));
}

/* Fills both halves. */
SW_INLINE reals load_first_tile(const double *from) {
    return _mm512_broadcast_f64x4(_mm256_loadu_pd(from));
}

/* The first tile of `first`, and the second of `second`. */
SW_INLINE words join_tiles(words first, words second) {
    return _mm512_mask_blend_epi64(0xF0, first, second);
}

#endif
