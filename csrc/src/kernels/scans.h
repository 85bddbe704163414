/* Searches through a plain array of values. */
#ifndef SWARMIN_SCANS_H
#define SWARMIN_SCANS_H

SW_INLINE double least_lane(reals x) {
    double lanes[SW_LANES];
    store(lanes, x);
    return sw_min(sw_min(lanes[0], lanes[1]), sw_min(lanes[2], lanes[3]));
}

static double least(const double *values, size_t count) {
    reals record = splat(INFINITY);
    size_t i = 0;
    /* Four loads to a step, so that the comparisons overlap. NaN must come first in each. */
    for (const reals none = record; i + 4 * SW_LANES <= count; i += 4 * SW_LANES) {
        const double *at = values + i;
        reals a = lesser(load(at), lesser(load(at + SW_LANES), none));
        reals b = lesser(load(at + 2 * SW_LANES), lesser(load(at + 3 * SW_LANES), none));
        record = lesser(lesser(a, b), record);
    }
    for (; i + SW_LANES <= count; i += SW_LANES) record = lesser(load(values + i), record);
    double result = least_lane(record);
    for (; i < count; i++) result = sw_min(values[i], result);
    return result;
}

static size_t first_at_most(const double *values, size_t count, double bound) {
    size_t i = 0;
    while (i + SW_LANES < count && !any(at_most(load(values + i), splat(bound)))) i += SW_LANES;
    if (i + SW_LANES > count) {
        while (i + 1 < count && !(values[i] <= bound)) i++;
        return i;
    }
    /* With no branch, which would be mispredicted. */
    size_t passed = !(values[i + 2] <= bound);
    passed = (1 + passed) * !(values[i + 1] <= bound);
    return i + (1 + passed) * !(values[i] <= bound);
}

/* Each gap carries its index in its lowest bits. Values past the last whole lane are left out. */
static size_t guess_floor(const double *values, size_t count, double bound) {
    static const uint64_t indices[SW_LANES] = {0, 1, 2, 3};
    const uint64_t index_bits = 0xFFFF;
    const reals none = splat(INFINITY);
    words at = load_words(indices);
    reals record = none;
    for (size_t i = 0; i + SW_LANES <= count; i += SW_LANES) {
        reals gap = sub(splat(bound), load(values + i));
        reals tagged = as_reals(or_words(and_words(as_words(gap), splat_word(~index_bits)), at));
        record = lesser(choose(below(gap, splat(0)), none, tagged), record);
        at = add_words(at, splat_word(SW_LANES));
    }
    return (size_t)(sw_bits(least_lane(record)) & index_bits);
}

#endif
