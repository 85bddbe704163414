/* How particles start, move and remember. */
#ifndef SWARMIN_MOTION_H
#define SWARMIN_MOTION_H

/* A uniform position, and a velocity of `speed` times the way to another uniform point. */
static void scatter(const sw_particles *swarm, size_t first, size_t end, double speed) {
    for (size_t tile = first; tile < end; tile += TILES) {
        size_t partner = to_partner(tile, end), apart = partner * swarm->dim;
        uint64_t *state = swarm->streams + tile * SW_STREAM_WORDS * SW_LANES;
        streams s = load_streams(state, partner);
        for (size_t j = 0; j < swarm->dim; j++) {
            size_t at = (tile * swarm->dim + j) * SW_LANES;
            reals low = splat(swarm->lower[j]), high = splat(swarm->upper[j]);
            reals x = lesser(mul_add(to_uniform(draw(&s)), sub(high, low), low), high);
            reals other = mul_add(to_uniform(draw(&s)), sub(high, low), low);
            store_tiles(swarm->position + at, apart, x);
            store_tiles(swarm->best + at, apart, x);
            store_tiles(swarm->velocity + at, apart, scale(speed, sub(other, x)));
        }
        store_tiles(swarm->best_score + tile * SW_LANES, partner, splat(INFINITY));
        store_streams(state, partner, &s);
    }
}

/* Brings the lanes that have left the box, or become NaN, back into it. */
SW_INLINE void meet_walls(swarmin_boundary rule, const words *draw, reals low, reals high,
                          double *position, double *velocity, size_t apart) {
    reals x = load_tiles(position, apart), v = load_tiles(velocity, apart);
    mask inside = within(x, low, high);
    reals wall = clamp(x, low, high), new_x = wall, new_v = splat(0);
    if (rule == SWARMIN_BOUNDARY_REFLECT) {
        /* One that would bounce right across the box stops at the wall instead. */
        reals mirrored = add(wall, sub(wall, x));
        mask lands = within(mirrored, low, high);
        new_x = choose(lands, mirrored, wall);
        new_v = choose(lands, negate(v), new_v);
    } else if (rule == SWARMIN_BOUNDARY_RANDOM) {
        /* A further draw would shift the other lanes' streams. The last 16 bits of each half of
         * this one have next to no bearing on r1 and r2. */
        words spare =
            or_words(shift_left(*draw, 48), and_words(*draw, splat_word(0xFFFF00000000u)));
        new_x = lesser(mul_add(to_uniform(spare), sub(high, low), low), high);
    }
    store_tiles(position, apart, choose(inside, x, new_x));
    store_tiles(velocity, apart, choose(inside, v, new_v));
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

/* How a move differs from the plainest case. */
enum {
    LOCAL = 1,
    LIMITED = 2,
    EXTRA = 4,
    UNEQUAL_PULLS = 8,
    RANDOM_WALLS = 16,
    BEYOND_CACHE = 32,
    PLANE = 64
};

#define STRETCH 64      /* coordinates or tiles that are noted together: the bits of a word */
#define READ_AHEAD 2048 /* bytes */

/* Equations 1 and 2 of Pant et al., with Haniff et al.'s fourth term (their equation 3):
 *   v = w v + c1 r1 (own best - x) + c2 r2 (leader - x) [+ c3 r3 (E - x)];  x = x + v.
 * The number of instructions bounds its speed: unrolling gains next to nothing, and drawing in a
 * pass of its own loses. */
SW_INLINE void move_stretch(const sw_particles *swarm, const sw_motion *m, unsigned needs,
                            size_t tile, size_t partner, size_t first, size_t end, streams *s) {
    const size_t apart = partner * swarm->dim;
    const double *lower = swarm->lower, *upper = swarm->upper;
    const double *leader = m->leader, *limit = m->speed_limit;
    const reals inertia = splat(m->inertia), grain = splat(m->grain);
    const pull own = prepare_pull(m->own), fourth = prepare_pull(m->extra);
    const pull social = needs & UNEQUAL_PULLS ? prepare_pull(m->social) : own;
    double *position = swarm->position + tile * swarm->dim * SW_LANES;
    double *velocity = swarm->velocity + tile * swarm->dim * SW_LANES;
    const double *best = swarm->best + tile * swarm->dim * SW_LANES;
    sources leaders = {{NULL}}, extras = {{NULL}};
    if (needs & LOCAL) leaders = locate(swarm->best, m->leaders + tile * SW_LANES, partner);
    if (needs & EXTRA)
        extras = locate(m->extra_points, m->extra_offsets + tile * SW_LANES, partner);

    /* Which coordinates leave the box cannot be predicted, so they are noted without a branch:
     * each shifts a bit into a word, which is 1 if every lane stayed inside. */
    uint64_t stayed = UINT64_MAX;
    words draws[STRETCH];
    for (size_t j = first; j < end; j++) {
        size_t at = j * SW_LANES;
        if (needs & BEYOND_CACHE) {
            SW_PREFETCH(position + j * WIDTH, READ_AHEAD);
            SW_PREFETCH(velocity + j * WIDTH, READ_AHEAD);
            SW_PREFETCH(best + j * WIDTH, READ_AHEAD);
        }
        words bits = draw(s);
        reals x = load_tiles(position + at, apart);
        /* Adding and removing the grain rounds a fading velocity off before it turns subnormal,
         * which would slow every later iteration. */
        reals v = mul_add(inertia, load_tiles(velocity + at, apart), grain);
        v = add_pull(v, own, upper_half(bits), load_tiles(best + at, apart), x);
        reals led_to = needs & LOCAL ? fetch(&leaders, at) : load_splat(leader + j);
        v = add_pull(v, social, lower_half(bits), led_to, x);
        if (needs & EXTRA) v = add_pull(v, fourth, lower_half(draw(s)), fetch(&extras, j), x);
        v = sub(v, grain);
        if (needs & LIMITED) v = clamp(v, negate(load_splat(limit + j)), load_splat(limit + j));
        x = add(x, v);
        store_tiles(position + at, apart, x);
        store_tiles(velocity + at, apart, v);
        if (needs & RANDOM_WALLS) draws[j - first] = bits;
        mask inside = within(x, load_splat(lower + j), load_splat(upper + j));
        stayed = 2 * stayed + all(inside);
    }
    swarmin_boundary rule = needs & RANDOM_WALLS ? SWARMIN_BOUNDARY_RANDOM : m->boundary;
    for (uint64_t strays = ~stayed; strays; strays &= strays - 1) {
        size_t j = end - 1 - sw_lowest_bit(strays);
        const words *draw = needs & RANDOM_WALLS ? draws + (j - first) : NULL;
        meet_walls(rule, draw, splat(lower[j]), splat(upper[j]), position + j * SW_LANES,
                   velocity + j * SW_LANES, apart);
    }
}

SW_INLINE void move_tiles(const sw_particles *swarm, size_t first, size_t end,
                          const sw_motion *motion, unsigned needs) {
    /* Copies tell the compiler that no store can change these. */
    sw_particles particles = *swarm;
    const sw_motion m = *motion;
    if (needs & PLANE) particles.dim = 2; /* a loop of two turns would cost as much as its body */
    for (size_t tile = first; tile < end; tile += TILES) {
        size_t partner = to_partner(tile, end);
        uint64_t *state = particles.streams + tile * SW_STREAM_WORDS * SW_LANES;
        streams s = load_streams(state, partner);
        for (size_t j = 0; j < particles.dim; j += STRETCH)
            move_stretch(&particles, &m, needs, tile, partner, j,
                         sw_min_size(j + STRETCH, particles.dim), &s);
        store_streams(state, partner, &s);
    }
}

/* The common cases each compile to a loop of their own, with no test inside it. */
static void move(const sw_particles *swarm, size_t first, size_t end, const sw_motion *m) {
    bool equal_pulls = m->own.scale == m->social.scale && m->own.offset == m->social.offset;
    unsigned needs = (m->leaders ? LOCAL : 0) | (m->speed_limit ? LIMITED : 0) |
                     (m->extra_points ? EXTRA : 0) | (equal_pulls ? 0 : UNEQUAL_PULLS) |
                     (m->boundary == SWARMIN_BOUNDARY_RANDOM ? RANDOM_WALLS : 0);
    unsigned size = m->beyond_cache ? BEYOND_CACHE : swarm->dim == 2 ? PLANE : 0;
    switch (needs & ~(unsigned)LOCAL ? needs : needs | size) {
    case 0: move_tiles(swarm, first, end, m, 0); break;
    case PLANE: move_tiles(swarm, first, end, m, PLANE); break;
    case LOCAL | PLANE: move_tiles(swarm, first, end, m, LOCAL | PLANE); break;
    case BEYOND_CACHE: move_tiles(swarm, first, end, m, BEYOND_CACHE); break;
    case LOCAL:
    case LOCAL | BEYOND_CACHE: move_tiles(swarm, first, end, m, LOCAL); break;
    case LIMITED: move_tiles(swarm, first, end, m, LIMITED); break;
    case EXTRA: move_tiles(swarm, first, end, m, EXTRA); break;
    case UNEQUAL_PULLS: move_tiles(swarm, first, end, m, UNEQUAL_PULLS); break;
    default: move_tiles(swarm, first, end, m, needs | UNEQUAL_PULLS);
    }
}

/* Nebro et al.: v = chi (w v + c1 r1 (own best - x) + c2 r2 (leader - x)), held to half the box's
 * width. A particle that leaves the box stops at the wall. */
static void move_constricted(const sw_particles *swarm, size_t first, size_t end,
                             const sw_constriction *terms) {
    const reals grain = splat(terms->grain);
    for (size_t tile = first; tile < end; tile += TILES) {
        const size_t i = tile * SW_LANES, partner = to_partner(tile, end),
                     apart = partner * swarm->dim;
        const reals own = load_tiles(terms->own + i, partner),
                    social = load_tiles(terms->social + i, partner);
        const reals factor = load_tiles(terms->factor + i, partner);
        const sources leaders = locate(terms->leader_rows, terms->leaders + i, partner);
        for (size_t j = 0, at = i * swarm->dim; j < swarm->dim; j++, at += SW_LANES) {
            reals low = splat(swarm->lower[j]), high = splat(swarm->upper[j]);
            reals x = load_tiles(swarm->position + at, apart), limit = scale(0.5, sub(high, low));
            reals v = scale(terms->inertia, load_tiles(swarm->velocity + at, apart));
            v = mul_add(own, sub(load_tiles(swarm->best + at, apart), x), v);
            v = mul_add(social, sub(fetch(&leaders, j), x), v);
            v = sub(mul_add(factor, v, grain), grain);
            v = clamp(v, negate(limit), limit);
            x = add(x, v);
            store_tiles(swarm->velocity + at, apart,
                        choose(within(x, low, high), v, scale(terms->damping, v)));
            store_tiles(swarm->position + at, apart, clamp(x, low, high));
        }
    }
}

/* Equation 6 of Takemura et al. A lane is a coordinate, of whichever particle. */
static void move_on_lattice(const sw_lattice_move *terms, size_t first, size_t end) {
    const sw_lattice_move m = *terms;
    const reals gaps = splat(m.gaps), zero = splat(0);
    const size_t start = first * m.dim, advance = WIDTH % m.dim;
    size_t j = 0;
    ALONG_ROW(start, start + sw_padded((end - first) * m.dim), {
        reals low = load_part(m.lower + j, whole), high = load_part(m.upper + j, whole);
        reals x = load_part(m.position + k, whole), width = sub(high, low);
        reals v = add(scale(m.inertia, load_part(m.velocity + k, whole)),
                      scale(m.pull, sub(load_part(m.leader + k, whole), x)));
        /* A settled particle's velocity would fade into subnormal numbers. */
        v = choose(below(scale(1e-100, width), magnitude(v)), v, zero);
        store_part(m.velocity + k, whole, v);
        /* The nearest lattice point; the lattice includes both ends of each range. */
        reals share = clamp(divide(sub(add(x, v), low), width), zero, splat(1));
        reals level = round_down(shift(mul(share, gaps), 0.5));
        store_part(m.position + k, whole, lesser(add(low, mul(divide(level, gaps), width)), high));
        j = j + advance < m.dim ? j + advance : j + advance - m.dim;
    });
}

SW_INLINE mask improves(const sw_particles *swarm, const double *scores, size_t tile) {
    size_t i = tile * SW_LANES;
    return below(load_first_tile(scores + i), load_first_tile(swarm->best_score + i));
}

/* A tile's coordinates lie side by side, so a wide register takes two of them in one load. */
SW_INLINE void remember_tile(const sw_particles *swarm, const double *scores, size_t tile) {
    const size_t i = tile * SW_LANES;
    const mask improved = improves(swarm, scores, tile);
    const double *position = swarm->position + i * swarm->dim;
    double *best = swarm->best + i * swarm->dim, *record = swarm->best_score + i;
    store_first_tile(record, lesser(load_first_tile(scores + i), load_first_tile(record)));
    ALONG_ROW(0, swarm->dim * SW_LANES, {
        reals x = load_part(position + k, whole);
        store_part(best + k, whole, choose(improved, x, load_part(best + k, whole)));
    });
}

/* Which tiles improve cannot be predicted. In few dimensions a needless blend costs less than a
 * wrong guess; in more, they are first noted as the bits of a word, without a branch. */
static void remember(const sw_particles *swarm, size_t first, size_t end, const double *scores) {
    const sw_particles particles = *swarm; /* as in move_tiles */
    if (particles.dim == 2 || (TILES == 1 && particles.dim <= 4)) {
        for (size_t tile = first; tile < end; tile++) remember_tile(&particles, scores, tile);
        return;
    }
    for (size_t tile = first; tile < end;) {
        size_t stop = sw_min_size(tile + STRETCH, end);
        uint64_t improved = 0;
        for (; tile < stop; tile++)
            improved = 2 * improved + any(improves(&particles, scores, tile));
        for (; improved; improved &= improved - 1)
            remember_tile(&particles, scores, stop - 1 - sw_lowest_bit(improved));
    }
}

static void choose_leaders(size_t tiles, const double *scores, const uint64_t *places,
                           const ptrdiff_t *steps, size_t step_count, uint64_t *leaders) {
    for (size_t tile = 0; tile < tiles; tile += TILES) {
        size_t i = tile * SW_LANES, partner = to_partner(tile, tiles);
        reals record = load_tiles(scores + i, partner);
        reals place = as_reals(load_word_tiles(places + i, partner));
        for (size_t k = 0; k < step_count; k++) {
            reals score = load_tiles(scores + i + steps[k], partner);
            reals theirs = as_reals(load_word_tiles(places + i + steps[k], partner));
            place = choose(below(score, record), theirs, place);
            record = lesser(score, record);
        }
        store_word_tiles(leaders + i, partner, as_words(place));
    }
}

#endif
