/* A random stream in each lane: Doty-Humphrey's SFC64, as in random.h. */
#ifndef SWARMIN_STREAMS_H
#define SWARMIN_STREAMS_H

typedef struct streams {
    words a, b, c, counter;
} streams;

/* `partner` is from to_partner. */
SW_INLINE streams load_streams(const uint64_t *from, size_t partner) {
    size_t apart = partner * SW_STREAM_WORDS;
    streams s = {load_word_tiles(from, apart), load_word_tiles(from + SW_LANES, apart),
                 load_word_tiles(from + 2 * SW_LANES, apart),
                 load_word_tiles(from + 3 * SW_LANES, apart)};
    return s;
}

SW_INLINE void store_streams(uint64_t *to, size_t partner, const streams *s) {
    size_t apart = partner * SW_STREAM_WORDS;
    store_word_tiles(to, apart, s->a);
    store_word_tiles(to + SW_LANES, apart, s->b);
    store_word_tiles(to + 2 * SW_LANES, apart, s->c);
    store_word_tiles(to + 3 * SW_LANES, apart, s->counter);
}

SW_INLINE words draw(streams *s) {
    words result = add_words(add_words(s->a, s->b), s->counter);
    s->counter = add_words(s->counter, splat_word(1));
    s->a = xor_words(s->b, shift_right(s->b, 11));
    s->b = add_words(s->c, shift_left(s->c, 3));
    s->c = add_words(rotate_left_24(s->c), result);
    return result;
}

/* The upper 52 bits as a number in [0, 1). */
SW_INLINE reals to_uniform(words bits) {
    return shift(as_reals(or_words(shift_right(bits, 12), splat_word(ONE_BITS))), -1);
}

/* Each half of a draw as 2^20 + u, with u in [0, 1): a caller's multiply-add removes the 2^20. */
#define HALF_DRAW_BIAS 0x1p20
SW_INLINE reals lower_half(words bits) {
    return as_reals(join_halves(as_words(splat(HALF_DRAW_BIAS)), bits));
}
SW_INLINE reals upper_half(words bits) { return lower_half(shift_right(bits, 32)); }

/* From streams with no partner: a whole register takes a draw for each of its tiles. */
SW_INLINE words draw_part(streams *s, bool whole) {
    words first = draw(s);
    return TILES > 1 && whole ? join_tiles(first, draw(s)) : first;
}

SW_INLINE reals uniform_part(streams *s, bool whole) { return to_uniform(draw_part(s, whole)); }

static void uniforms(uint64_t *state, size_t count, double *out) {
    streams s = load_streams(state, 0);
    ALONG_ROW(0, count, store_part(out + k, whole, uniform_part(&s, whole)););
    store_streams(state, 0, &s);
}

/* The difference of a draw's halves, scaled to a variance of 1. */
static void triangulars(uint64_t *state, size_t count, double *out) {
    streams s = load_streams(state, 0);
    ALONG_ROW(0, count, {
        words bits = draw_part(&s, whole);
        store_part(out + k, whole, scale(sqrt(6), sub(lower_half(bits), upper_half(bits))));
    });
    store_streams(state, 0, &s);
}

/* Box and Muller's transform: a tile of radii and one of angles give a pair of tiles. Radii come
 * first, so that their long chains overlap. */
static void normals(uint64_t *state, size_t count, double *out) {
    const size_t pair = 2 * SW_LANES, radii = sw_padded(count / 2);
    streams s = load_streams(state, 0);
    ALONG_ROW(0, radii, {
        reals above_zero = sub(splat(1), uniform_part(&s, whole));
        reals radius = root(scale(-2, log_of_normal(above_zero, splat(0))));
        store_tiles(out + 2 * k, whole ? pair : 0, radius);
    });
    ALONG_ROW(0, radii, {
        size_t apart = TILES > 1 && whole ? pair : 0;
        double *cosines = out + 2 * k, *sines = cosines + SW_LANES;
        reals radius = load_tiles(cosines, apart), angle = shift(uniform_part(&s, whole), -0.5);
        store_tiles(cosines, apart, mul(radius, cos_turns(angle)));
        reals second = mul(radius, sin_turns(angle));
        if (sines + apart < out + count)
            store_tiles(sines, apart, second);
        else if (apart)
            store_first_tile(sines, second);
    });
    store_streams(state, 0, &s);
}

#endif
