#include "rotated_pso.h"

#include "../swarm/parabola.h"
#include "inheritance.h"
#include "latin_hypercube.h"
#include "principal_axes.h"
#include "stagnation.h"

#define LEAST_COUNT 4

/* The particles' positions are the phase's rows. */
typedef struct swarm {
    sw_phase phase;
    size_t count, final_count;
    double *velocity, *best, *best_score;
    double *centre; /* the weighted mean of the better personal bests */
    sw_axes axes;
    sw_stagnation stagnation;
    double *offsets, *own, *social, *weights; /* scratch */
} swarm;

static void create(sw_phase *phase) {
    swarm *p = (swarm *)phase;
    const sw_search *s = phase->search;
    sw_pool *pool = s->context->pool;
    p->count = p->final_count = LEAST_COUNT;
    p->velocity = sw_reals(pool, s->capacity * s->stride);
    p->best = sw_reals(pool, s->capacity * s->stride);
    p->best_score = sw_reals(pool, s->capacity);
    p->centre = sw_reals(pool, s->stride);
    swarmin__axes_create(&p->axes, s);
}

/* Claimed only once the swarm runs: clearing this much would be a good part of a short run. */
static bool reserve_scratch(swarm *p) {
    const sw_search *s = p->phase.search;
    sw_pool *pool = s->context->pool;
    size_t size = p->count * s->stride;
    return SW_RESERVE(pool, p->offsets, size) && SW_RESERVE(pool, p->own, size) &&
           SW_RESERVE(pool, p->social, size) && SW_RESERVE(pool, p->weights, p->count);
}

static void visit(sw_phase *phase, sw_archive *archive) {
    swarm *p = (swarm *)phase;
    const sw_search *s = phase->search;
    archive->section = "flock";
    swarmin__visit_size(archive, "count", &p->count, LEAST_COUNT, s->capacity);
    swarmin__visit_size(archive, "final_count", &p->final_count, LEAST_COUNT, p->count);
    swarmin__visit_array(archive, "velocity", &p->velocity, p->count * s->stride);
    swarmin__visit_array(archive, "best", &p->best, p->count * s->stride);
    swarmin__visit_array(archive, "best_score", &p->best_score, p->count);
    swarmin__visit_array(archive, "centre", &p->centre, s->stride);
    swarmin__stagnation_visit(&p->stagnation, archive);
    swarmin__axes_visit(&p->axes, archive);
    if (sw_reading(archive) && sw_intact(archive))
        swarmin__require_memory(archive, reserve_scratch(p));
}

static void start(sw_phase *phase, const sw_start *start) {
    swarm *p = (swarm *)phase;
    const sw_search *s = phase->search;
    swarmin__stagnation_start(&p->stagnation, start->incumbent);
    p->final_count = sw_batch_size(s, sw_max_size(start->final_size, LEAST_COUNT));
    p->count = sw_batch_size(s, sw_max_size(start->size, p->final_count));
    sw_fill(p->velocity, 0, p->count * s->stride);
    sw_fill(p->best_score, INFINITY, p->count);
    swarmin__axes_reset(&p->axes);
}

/* The best of a particle and two others. */
static size_t draw_leader(swarm *p, sw_search *s, size_t i) {
    size_t a, b;
    sw_two_others(&s->random, p->count, i, &a, &b);
    size_t leader = p->best_score[a] < p->best_score[i] ? a : i;
    return p->best_score[b] < p->best_score[leader] ? b : leader;
}

/* Offsets along unordered coordinates mean nothing, and the axes would mix them into the others. */
static void drop_unordered(swarm *p, const sw_search *s, size_t count) {
    for (size_t k = 0; p->phase.space->unordered_count && k < s->n; k++)
        for (size_t i = 0; sw_unordered(p->phase.space, k) && i < count; i++)
            p->offsets[i * s->stride + k] = 0;
}

/* Each particle's way to its own best, or to a leader's, along the axes. */
static void find_ways(swarm *p, sw_search *s, bool social, double *ways) {
    for (size_t i = 0; i < p->count; i++) {
        const double *to = p->best + (social ? draw_leader(p, s, i) : i) * s->stride;
        double *from = sw_row(&p->phase, i);
        for (size_t k = 0; k < s->stride; k++) p->offsets[i * s->stride + k] = to[k] - from[k];
        if (social && p->phase.space->unordered_count)
            swarmin__inherit(s, p->best + i * s->stride, to, from);
    }
    drop_unordered(p, s, p->count);
    swarmin__into_axes(&p->axes, p->offsets, p->count, ways);
}

static void move(swarm *p, sw_search *s) {
    size_t size = p->count * s->stride;
    double *positions = p->phase.rows.positions, *factors = p->offsets;
    double acceleration = p->phase.tuning->pso_acceleration;
    find_ways(p, s, false, p->own);
    find_ways(p, s, true, p->social);
    s->kernels->uniforms(s->streams, size, factors);
    for (size_t i = 0; i < size; i++) p->own[i] *= factors[i];
    s->kernels->uniforms(s->streams, size, factors);
    for (size_t i = 0; i < size; i++)
        p->own[i] = acceleration * (p->own[i] + factors[i] * p->social[i]);
    swarmin__out_of_axes(&p->axes, p->own, p->count, p->phase.tuning->pso_inertia, p->velocity);
    for (size_t i = 0; i < size; i++) {
        /* A particle that would leave the box goes halfway to the wall. */
        double x = positions[i], next = x + p->velocity[i];
        if (SW_UNLIKELY(!(next >= 0 && next <= 1))) {
            next = next > 1 ? (x + 1) / 2 : x / 2;
            p->velocity[i] = next - x;
        }
        positions[i] = next;
    }
}

/* Pant et al.'s crossover, with personal bests for parents. The worst particle tries the child. */
static void breed(swarm *p, sw_search *s) {
    const double *score = p->best_score;
    size_t a = swarmin__best_index(score, p->count), b, c;
    size_t worst = swarmin__worst_index(score, p->count);
    sw_two_others(&s->random, p->count, a, &b, &c);
    for (size_t k = 0; k < s->n; k++) {
        const double *x = p->best + k;
        double vertex = sw_parabola_vertex(x[a * s->stride], score[a], x[b * s->stride], score[b],
                                           x[c * s->stride], score[c]);
        sw_row(&p->phase, worst)[k] =
            sw_unordered(p->phase.space, k) ? x[a * s->stride] : sw_clamp(vertex, 0, 1);
        p->velocity[worst * s->stride + k] = 0;
    }
}

/* Drops the two worst particles, which keeps the batch even. */
static void shrink(swarm *p, sw_search *s) {
    for (int dropped = 0; dropped < 2 && p->count > p->final_count; dropped++) {
        size_t worst = swarmin__worst_index(p->best_score, p->count), last = --p->count;
        double *arrays[] = {p->phase.rows.positions, p->velocity, p->best};
        for (size_t i = 0; worst != last && i < SW_COUNT(arrays); i++)
            sw_copy(arrays[i] + worst * s->stride, arrays[i] + last * s->stride, s->stride);
        p->best_score[worst] = p->best_score[last];
    }
}

static size_t most_rows(const sw_phase *phase) { return ((const swarm *)phase)->count; }

static swarmin_status propose(sw_phase *phase, swarmin_error *error) {
    swarm *p = (swarm *)phase;
    sw_search *s = phase->search;
    if (!reserve_scratch(p)) return swarmin__out_of_memory(error);
    if (!p->stagnation.generations) {
        swarmin__add_safe_sample(phase, p->count);
        return SWARMIN_OK;
    }
    double pairs = phase->tuning->pso_shrinkage * (double)(p->count - p->final_count) / 2;
    for (size_t due = (size_t)(pairs + sw_uniform(&s->random)); due; due--) shrink(p, s);
    sw_add_rows(phase, p->count, SW_CANDIDATE);
    move(p, s);
    if (phase->tuning->pso_crossover) breed(p, s);
    return SWARMIN_OK;
}

/* The weight of a rank in the better half: they fall evenly, and add up to 1. */
static double rank_weight(size_t rank, size_t half) {
    return 2 * (double)(half - rank) / ((double)half * (double)(half + 1));
}

/* The better half of the current positions, about the last centre. */
static void learn_axes(swarm *p, sw_search *s) {
    size_t half = p->count / 2;
    swarmin__sort(p->phase.rows.scores, p->count, s->order);
    for (size_t rank = 0; rank < half; rank++) {
        double root = sqrt(rank_weight(rank, half)), *offset = p->offsets + rank * s->stride;
        const double *row = sw_row(&p->phase, s->order[rank]);
        for (size_t k = 0; k < s->stride; k++) offset[k] = root * (row[k] - p->centre[k]);
    }
    drop_unordered(p, s, half);
    swarmin__axes_learn(&p->axes, p->offsets, half);
    const sw_tuning *t = p->phase.tuning;
    size_t interval = t->axes_interval + s->n / t->axes_dims_per_interval;
    if ((size_t)p->stagnation.generations % interval == 0) swarmin__axes_turn(&p->axes);
}

static bool absorb(sw_phase *phase) {
    swarm *p = (swarm *)phase;
    sw_search *s = phase->search;
    size_t half = p->count / 2;
    for (size_t i = 0; i < p->count; i++) {
        if (!(p->phase.rows.scores[i] <= p->best_score[i])) continue;
        p->best_score[i] = p->phase.rows.scores[i];
        sw_copy(p->best + i * s->stride, sw_row(&p->phase, i), s->stride);
    }
    if (p->axes.learned && p->stagnation.generations) learn_axes(p, s);

    swarmin__sort(p->best_score, p->count, s->order);
    for (size_t rank = 0; rank < p->count; rank++)
        p->weights[s->order[rank]] = rank < half ? rank_weight(rank, half) : 0;
    s->kernels->multiply(1, p->count, s->stride, p->weights, 0, 1, p->best, 0, p->centre);

    size_t best = s->order[0], middle = s->order[half];
    double size = sw_largest_gap(p->best + best * s->stride, p->best + middle * s->stride, s->n);
    sw_generation now = {p->best_score[best], p->best_score[middle], size};
    return swarmin__has_stagnated(&p->stagnation, phase, now, phase->tuning->pso_patience);
}

const sw_phase_type swarmin__rotated_pso = {
    .size = sizeof(swarm),
    .create = create,
    .start = start,
    .most_rows = most_rows,
    .propose = propose,
    .absorb = absorb,
    .visit = visit,
};
