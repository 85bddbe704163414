/* Kernels on the values of several objectives. A lane is a point. */
#ifndef SWARMIN_DOMINANCE_H
#define SWARMIN_DOMINANCE_H

SW_INLINE void compare_by_weight(const sw_columns *others, size_t objectives, const double *values,
                                 const sw_comparison *with) {
    const sw_columns c = *others;
    const reals zero = splat(0), trade = splat(with->least_trade);
    reals point[SWARMIN_MAX_OBJECTIVES], weights[SWARMIN_MAX_OBJECTIVES];
    for (size_t j = 0; j < objectives; j++) {
        point[j] = splat(values[j]);
        weights[j] = splat(with->weights[j]);
    }
    double *own = with->own, *theirs = with->theirs;
    for (size_t i = 0; i < c.count; i += SW_LANES) {
        reals ahead = zero, behind = zero;
        for (size_t j = 0; j < objectives; j++) {
            reals lead = sub(load(c.values + j * c.room + i), point[j]);
            ahead = mul_add(greater(lead, zero), weights[j], ahead);
            behind = mul_sub_from(lesser(lead, zero), weights[j], behind);
        }
        reals apart = add(ahead, behind);
        store(own + i, mul(mul_sub_from(trade, behind, ahead), apart));
        store(theirs + i, mul(mul_sub_from(trade, ahead, behind), apart));
    }
}

SW_INLINE void compare_plainly(const sw_columns *others, size_t objectives, const double *values,
                               const sw_comparison *with) {
    const sw_columns c = *others;
    reals point[SWARMIN_MAX_OBJECTIVES];
    for (size_t j = 0; j < objectives; j++) point[j] = splat(values[j]);
    double *own = with->own, *theirs = with->theirs;
    for (size_t i = 0; i < c.count; i += SW_LANES) {
        reals most = sub(load(c.values + i), point[0]), fewest = most;
        for (size_t j = 1; j < objectives; j++) {
            reals lead = sub(load(c.values + j * c.room + i), point[j]);
            most = greater(lead, most);
            fewest = lesser(lead, fewest);
        }
        store(own + i, most);
        store(theirs + i, negate(fewest));
    }
}

SW_INLINE void compare_columns(const sw_columns *others, size_t objectives, const double *values,
                               const sw_comparison *with) {
    if (with->weights)
        compare_by_weight(others, objectives, values, with);
    else
        compare_plainly(others, objectives, values, with);
}

static double compare(const sw_columns *others, const double *values, const sw_comparison *with) {
    switch (others->objectives) {
    case 2: compare_columns(others, 2, values, with); break;
    case 3: compare_columns(others, 3, values, with); break;
    case 4: compare_columns(others, 4, values, with); break;
    case 5: compare_columns(others, 5, values, with); break;
    default: compare_columns(others, others->objectives, values, with);
    }
    return least(with->own, others->count);
}

static void chebyshev(const sw_columns *factors, const double *z, double *distances) {
    const sw_columns c = *factors;
    const reals first = splat(z[0]), second = splat(z[1]);
    for (size_t i = 0; i < c.count; i += SW_LANES) {
        const double *at = c.values + i;
        reals distance = greater(mul(first, load(at)), mul(second, load(at + c.room)));
        for (size_t j = 2; j < c.objectives; j++)
            distance = greater(mul(load_splat(z + j), load(at + j * c.room)), distance);
        store(distances + i, distance);
    }
}

static double least_below(const double *values, const double *bounds, size_t count, double *kept) {
    for (size_t i = 0; i < count; i += SW_LANES) {
        reals value = load(values + i);
        store(kept + i, choose(below(value, load(bounds + i)), value, splat(INFINITY)));
    }
    return least(kept, count);
}

SW_INLINE sw_reach reach_in(const sw_columns *corners, size_t objectives,
                            const double *inverse_ray) {
    reals first = splat(0), second = first, first_at = first, second_at = first;
    reals at = lane_numbers();
    for (size_t i = 0; i < corners->count; i += SW_LANES, at = shift(at, SW_LANES)) {
        reals length = mul(load(corners->values + i), load_splat(inverse_ray));
        for (size_t j = 1; j < objectives; j++) {
            reals side = load(corners->values + j * corners->room + i);
            length = lesser(mul(side, load_splat(inverse_ray + j)), length);
        }
        mask leads = below(first, length);
        second_at = choose(leads, first_at, choose(below(second, length), at, second_at));
        second = greater(lesser(first, length), second);
        first_at = choose(leads, at, first_at);
        first = greater(first, length);
    }
    double lengths[2 * SW_LANES], points[2 * SW_LANES];
    store(lengths, first);
    store(lengths + SW_LANES, second);
    store(points, first_at);
    store(points + SW_LANES, second_at);
    sw_reach found = {{0, 0}, {0, 0}};
    for (size_t rank = 0; rank < 2; rank++) {
        size_t best = 0;
        for (size_t l = 1; l < 2 * SW_LANES; l++) best = lengths[l] > lengths[best] ? l : best;
        found.length[rank] = lengths[best];
        found.point[rank] = (size_t)points[best];
        lengths[best] = 0;
    }
    return found;
}

static sw_reach reach(const sw_columns *corners, const double *inverse_ray) {
    switch (corners->objectives) {
    case 3: return reach_in(corners, 3, inverse_ray);
    case 4: return reach_in(corners, 4, inverse_ray);
    case 5: return reach_in(corners, 5, inverse_ray);
    default: return reach_in(corners, corners->objectives, inverse_ray);
    }
}

#endif
