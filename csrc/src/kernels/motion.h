/* How particles start, move and remember. */
#ifndef SWARMIN_MOTION_H
#define SWARMIN_MOTION_H

/* A uniform position, and a velocity of `speed` times the way to another uniform point. */
static void scatter(const sw_particles *swarm, size_t first, size_t end, double speed) {
    for (size_t tile = first; tile < end; tile++) {
        uint64_t *state = swarm->streams + tile * SW_STREAM_WORDS * SW_LANES;
        streams s = load_streams(state);
        for (size_t j = 0; j < swarm->dim; j++) {
            size_t at = (tile * swarm->dim + j) * SW_LANES;
            reals low = splat(swarm->lower[j]), high = splat(swarm->upper[j]);
            reals x = lesser(mul_add(to_uniform(draw(&s)), sub(high, low), low), high);
            reals other = mul_add(to_uniform(draw(&s)), sub(high, low), low);
            store(swarm->position + at, x);
            store(swarm->best + at, x);
            store(swarm->velocity + at, scale(speed, sub(other, x)));
        }
        store(swarm->best_score + tile * SW_LANES, splat(INFINITY));
        store_streams(state, &s);
    }
}

SW_INLINE mask within(reals x, reals low, reals high) {
    return both(at_most(low, x), at_most(x, high));
}

/* Brings the lanes that have left the box, or become NaN, back into it. */
SW_INLINE void meet_walls(swarmin_boundary rule, words bits, reals low, reals high, reals *x,
                          reals *v) {
    mask inside = within(*x, low, high);
    reals wall = lesser(greater(*x, low), high), new_x = wall, new_v = splat(0);
    if (rule == SWARMIN_BOUNDARY_REFLECT) {
        /* One that would bounce right across the box stops at the wall instead. */
        reals mirrored = add(wall, sub(wall, *x));
        mask lands = within(mirrored, low, high);
        new_x = choose(lands, mirrored, wall);
        new_v = choose(lands, negate(*v), new_v);
    } else if (rule == SWARMIN_BOUNDARY_RANDOM) {
        /* A further draw would shift the other lanes' streams. The last 16 bits of each half of
         * this one have next to no bearing on r1 and r2. */
        words spare = or_words(shift_left(bits, 48), and_words(bits, splat_word(0xFFFF00000000u)));
        new_x = lesser(mul_add(to_uniform(spare), sub(high, low), low), high);
    }
    *x = choose(inside, *x, new_x);
    *v = choose(inside, *v, new_v);
}

/* The same coordinate of a different point for each lane. */
typedef struct sources {
    const double *lane[SW_LANES];
} sources;

SW_INLINE sources locate(const double *points, const uint64_t *offsets) {
    sources from = {
        {points + offsets[0], points + offsets[1], points + offsets[2], points + offsets[3]}};
    return from;
}

SW_INLINE reals fetch(const sources *from, size_t at) {
    return gather(from->lane[0] + at, from->lane[1] + at, from->lane[2] + at, from->lane[3] + at);
}

typedef struct pull {
    reals scale, offset;
} pull;

SW_INLINE pull prepare_pull(sw_pull given) {
    pull p = {splat(given.scale), splat(given.offset - given.scale * HALF_DRAW_BIAS)};
    return p;
}

SW_INLINE reals add_pull(reals v, pull p, reals half_draw, reals towards, reals x) {
    return mul_add(mul_add(half_draw, p.scale, p.offset), sub(towards, x), v);
}

/* Equations 1 and 2 of Pant et al., with Haniff et al.'s fourth term (their equation 3):
 *   v = w v + c1 r1 (own best - x) + c2 r2 (leader - x) [+ c3 r3 (E - x)];  x = x + v.
 * The three flags are constants at each call, so each combination compiles to its own loop. */
SW_INLINE void move_tiles(const sw_particles *swarm, size_t first, size_t end, const sw_motion *m,
                          bool local, bool limited, bool extra) {
    const size_t dim = swarm->dim;
    const double *lower = swarm->lower, *upper = swarm->upper;
    const double *leader = m->leader, *speed_limit = m->speed_limit;
    const reals inertia = splat(m->inertia), grain = splat(m->grain);
    const pull own = prepare_pull(m->own), social = prepare_pull(m->social);
    const pull fourth = prepare_pull(m->extra);

    for (size_t tile = first; tile < end; tile++) {
        uint64_t *state = swarm->streams + tile * SW_STREAM_WORDS * SW_LANES;
        double *position = swarm->position + tile * dim * SW_LANES;
        double *velocity = swarm->velocity + tile * dim * SW_LANES;
        const double *best = swarm->best + tile * dim * SW_LANES;
        streams s = load_streams(state);
        sources leaders = {{NULL}}, extras = {{NULL}};
        if (local) leaders = locate(swarm->best, m->leaders + tile * SW_LANES);
        if (extra) extras = locate(m->extra_points, m->extra_offsets + tile * SW_LANES);

        for (size_t j = 0, at = 0; j < dim; j++, at += SW_LANES) {
            words bits = draw(&s);
            reals x = load(position + at);
            /* Adding and removing the grain rounds a fading velocity off before it turns
             * subnormal, which would slow every later iteration. */
            reals v = mul_add(inertia, load(velocity + at), grain);
            v = add_pull(v, own, upper_half(bits), load(best + at), x);
            v = add_pull(v, social, lower_half(bits),
                         local ? fetch(&leaders, at) : splat(leader[j]), x);
            if (extra) v = add_pull(v, fourth, lower_half(draw(&s)), fetch(&extras, j), x);
            v = sub(v, grain);
            if (limited) v = lesser(greater(v, splat(-speed_limit[j])), splat(speed_limit[j]));
            x = add(x, v);

            reals low = splat(lower[j]), high = splat(upper[j]);
            if (SW_UNLIKELY(!all(within(x, low, high))))
                meet_walls(m->boundary, bits, low, high, &x, &v);
            store(position + at, x);
            store(velocity + at, v);
        }
        store_streams(state, &s);
    }
}

static void move(const sw_particles *swarm, size_t first, size_t end, const sw_motion *m) {
    bool local = m->leaders != NULL, limited = m->speed_limit != NULL;
    if (m->extra_points && (local || limited))
        move_tiles(swarm, first, end, m, local, limited, true);
    else if (m->extra_points)
        move_tiles(swarm, first, end, m, false, false, true);
    else if (local && limited)
        move_tiles(swarm, first, end, m, true, true, false);
    else if (local)
        move_tiles(swarm, first, end, m, true, false, false);
    else if (limited)
        move_tiles(swarm, first, end, m, false, true, false);
    else
        move_tiles(swarm, first, end, m, false, false, false);
}

static void remember(const sw_particles *swarm, size_t first, size_t end, const double *scores) {
    const size_t dim = swarm->dim;
    double *best_score = swarm->best_score;
    for (size_t tile = first; tile < end; tile++) {
        reals score = load(scores + tile * SW_LANES), record = load(best_score + tile * SW_LANES);
        mask improved = below(score, record);
        /* In few dimensions a needless blend costs less than a mispredicted branch. */
        if (dim > 4 && !any(improved)) continue;
        store(best_score + tile * SW_LANES, lesser(score, record));
        const double *position = swarm->position + tile * dim * SW_LANES;
        double *best = swarm->best + tile * dim * SW_LANES;
        for (size_t at = 0; at < dim * SW_LANES; at += SW_LANES)
            store(best + at, choose(improved, load(position + at), load(best + at)));
    }
}

static void choose_leaders(size_t tiles, const double *scores, const uint64_t *places,
                           const ptrdiff_t *steps, size_t step_count, uint64_t *leaders) {
    for (size_t i = 0; i < tiles * SW_LANES; i += SW_LANES) {
        reals record = load(scores + i), place = as_reals(load_words(places + i));
        for (size_t k = 0; k < step_count; k++) {
            reals score = load(scores + i + steps[k]);
            place =
                choose(below(score, record), as_reals(load_words(places + i + steps[k])), place);
            record = lesser(score, record);
        }
        store_words(leaders + i, as_words(place));
    }
}

#endif
