/* A random stream in each lane: Doty-Humphrey's SFC64, as in random.h. */
#ifndef SWARMIN_STREAMS_H
#define SWARMIN_STREAMS_H

typedef struct streams {
    words a, b, c, counter;
} streams;

SW_INLINE streams load_streams(const uint64_t *from) {
    streams s = {load_words(from), load_words(from + SW_LANES), load_words(from + 2 * SW_LANES),
                 load_words(from + 3 * SW_LANES)};
    return s;
}

SW_INLINE void store_streams(uint64_t *to, const streams *s) {
    store_words(to, s->a);
    store_words(to + SW_LANES, s->b);
    store_words(to + 2 * SW_LANES, s->c);
    store_words(to + 3 * SW_LANES, s->counter);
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

static void uniforms(uint64_t *state, size_t count, double *out) {
    streams s = load_streams(state);
    for (size_t i = 0; i < count; i += SW_LANES) store(out + i, to_uniform(draw(&s)));
    store_streams(state, &s);
}

/* Box and Muller's transform. Radii come first, so that their long chains overlap. */
static void normals(uint64_t *state, size_t count, double *out) {
    streams s = load_streams(state);
    for (size_t i = 0; i < count; i += 2 * SW_LANES) {
        reals above_zero = sub(splat(1), to_uniform(draw(&s)));
        store(out + i, root(scale(-2, log_of_normal(above_zero, splat(0)))));
    }
    for (size_t i = 0; i < count; i += 2 * SW_LANES) {
        reals radius = load(out + i), angle = shift(to_uniform(draw(&s)), -0.5);
        store(out + i, mul(radius, cos_turns(angle)));
        if (i + SW_LANES < count) store(out + i + SW_LANES, mul(radius, sin_turns(angle)));
    }
    store_streams(state, &s);
}

#endif
