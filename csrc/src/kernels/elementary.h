/* sin, cos, exp and log on lanes. The polynomials are Chebyshev fits. For every finite argument sin
 * is within 1e-15 of the truth and cos within 2e-15; exp and log are within two last places. */
#ifndef SWARMIN_ELEMENTARY_H
#define SWARMIN_ELEMENTARY_H

#define LN2_HEAD 0.6931471805599453
#define LN2_TAIL 2.3190468138462996e-17
#define ONE_BITS 0x3FF0000000000000u
#define TWO_TO_52_BITS 0x4330000000000000u

SW_INLINE reals square(reals x) { return mul(x, x); }
SW_INLINE reals scale(double factor, reals x) { return mul(splat(factor), x); }
SW_INLINE reals shift(reals x, double amount) { return add(x, splat(amount)); }
SW_INLINE reals horner(reals sum, reals x, double next) { return mul_add(sum, x, splat(next)); }

/* sin(pi r) for |r| <= 1/2. */
SW_INLINE reals sin_pi_near_zero(reals r) {
    reals s = square(r);
    reals p = horner(splat(-2.113362735205297e-05), s, 0.0004659870158043378);
    p = horner(horner(p, s, -0.0073703643265304155), s, 0.08214587881631043);
    p = horner(horner(p, s, -0.599264528825224), s, 2.5501640398618677);
    p = horner(horner(p, s, -5.1677127800497855), s, 3.1415926535897927);
    return mul(p, r);
}

SW_INLINE reals fraction(reals x) { return sub(x, round_nearest(x)); }

/* sin(pi x)^2, which is also (1 - cos(2 pi x)) / 2 without its cancellation. */
SW_INLINE reals sin_pi_squared(reals x) { return square(sin_pi_near_zero(fraction(x))); }

/* The sine and cosine of an angle of at most half a turn either way. */
SW_INLINE reals sin_turns(reals turns) {
    reals half_turns = add(turns, turns);
    half_turns = lesser(sub(splat(1), half_turns), half_turns);
    return sin_pi_near_zero(greater(sub(splat(-1), half_turns), half_turns));
}

SW_INLINE reals cos_turns(reals turns) {
    return horner(splat(-2), square(sin_pi_near_zero(turns)), 1);
}

/* x / (2 pi), less the nearest whole number. */
SW_INLINE reals to_turns(reals x) {
    const reals head = splat(0.15915494309189535), tail = splat(-9.839338337591243e-18);
    reals turns = mul_add(x, tail, mul_add(x, head, negate(round_nearest(mul(x, head)))));
    mask huge = at_most(splat(0x1p30), magnitude(x));
    if (SW_UNLIKELY(any(huge))) {
        double lanes[WIDTH];
        store(lanes, x);
        for (int l = 0; l < WIDTH; l++) lanes[l] = swarmin__huge_angle_to_turns(lanes[l]);
        turns = choose(huge, load(lanes), turns);
    }
    return turns;
}

SW_INLINE reals sine(reals x) { return sin_turns(to_turns(x)); }
SW_INLINE reals cosine(reals x) { return cos_turns(to_turns(x)); }

/* 2^k for whole k from -1022 to 1023. */
SW_INLINE reals power_of_two(reals k) {
    return as_reals(shift_left(as_words(shift(k, 0x1p52 + 1023)), 52));
}

SW_INLINE reals exponential(reals x) {
    x = lesser(splat(710), greater(splat(-746), x));
    reals k = round_nearest(scale(1.4426950408889634, x));
    reals r = mul_sub_from(k, splat(LN2_TAIL), mul_sub_from(k, splat(LN2_HEAD), x));
    reals p = horner(splat(2.0914685161418067e-09), r, 2.5105214474751413e-08);
    p = horner(horner(p, r, 2.7557273647451087e-07), r, 2.7557255406285044e-06);
    p = horner(horner(p, r, 2.480158732554432e-05), r, 0.00019841269874815834);
    p = horner(horner(p, r, 0.001388888888888375), r, 0.008333333333326136);
    p = horner(horner(p, r, 0.04166666666666667), r, 0.1666666666666667);
    p = horner(horner(horner(p, r, 0.5), r, 1), r, 1);
    /* Two factors, because 2^k alone would not reach subnormal results or overflow. */
    reals half = round_down(scale(0.5, k));
    return mul(mul(p, power_of_two(half)), power_of_two(sub(k, half)));
}

/* log(x 2^extra), for positive, finite x that is not subnormal. */
SW_INLINE reals log_of_normal(reals x, reals extra) {
    /* Split x into 2^k m, with m from sqrt(1/2) to sqrt(2). */
    const uint64_t root_half = 0x3FE6A09E667F3BCDu;
    words moved = add_words(as_words(x), splat_word(ONE_BITS - root_half));
    reals k = as_reals(or_words(shift_right(moved, 52), splat_word(TWO_TO_52_BITS)));
    k = add(shift(k, -(0x1p52 + 1023)), extra);
    words mantissa = and_words(moved, splat_word(0x000FFFFFFFFFFFFFu));
    reals f = shift(as_reals(add_words(mantissa, splat_word(root_half))), -1);

    /* log m = 2 atanh(t) = f - t (f - t^2 p), with f = m - 1 and t = f / (2 + f). */
    reals t = divide(f, shift(f, 2)), s = square(t);
    reals p = horner(splat(0.14619343453512615), s, 0.15331487235865734);
    p = horner(horner(p, s, 0.18182896183483085), s, 0.2222221103781659);
    p = horner(horner(p, s, 0.28571428626570206), s, 0.3999999999989819);
    p = horner(p, s, 0.666666666666667);
    reals log_m = mul_sub_from(t, mul_sub_from(s, p, f), f);
    return mul_add(k, splat(LN2_HEAD), mul_add(k, splat(LN2_TAIL), log_m));
}

SW_INLINE reals logarithm(reals x) {
    mask tiny = below(x, splat(DBL_MIN));
    reals y = log_of_normal(choose(tiny, scale(0x1p54, x), x), choose(tiny, splat(-54), splat(0)));
    y = choose(below(x, splat(INFINITY)), y, x);
    y = choose(below(x, splat(0)), splat(NAN), y);
    return choose(equal(x, splat(0)), splat(-INFINITY), y);
}

#endif
