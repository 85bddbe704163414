#include "rotated_pso.h"

#include "../swarm/swarm.h"

#define INERTIA 0.4
#define PULL 1.7
#define SHRINKAGE 0.02 /* of the surplus particles, in each generation */
#define PATIENCE 20
#define LEAST_COUNT 4

void swarmin__flock_create(sw_flock *f, sw_search *s) {
    sw_pool *pool = &s->run->pool;
    f->count = f->final_count = LEAST_COUNT;
    double **arrays[] = {&f->velocity, &f->best, &f->offsets, &f->own, &f->social};
    for (size_t i = 0; i < SW_COUNT(arrays); i++)
        *arrays[i] = sw_reals(pool, s->capacity * s->stride);
    f->best_score = sw_reals(pool, s->capacity);
    f->weights = sw_reals(pool, s->capacity);
    f->centre = sw_reals(pool, s->stride);
    swarmin__basis_create(&f->basis, s);
}

void swarmin__flock_visit(sw_flock *f, sw_search *s, sw_archive *archive) {
    archive->section = "flock";
    swarmin__visit_size(archive, "count", &f->count, LEAST_COUNT, s->capacity);
    swarmin__visit_size(archive, "final_count", &f->final_count, LEAST_COUNT, f->count);
    swarmin__visit_array(archive, "velocity", &f->velocity, f->count * s->stride);
    swarmin__visit_array(archive, "best", &f->best, f->count * s->stride);
    swarmin__visit_array(archive, "best_score", &f->best_score, f->count);
    swarmin__visit_array(archive, "centre", &f->centre, s->stride);
    swarmin__stall_visit(&f->stall, archive);
    swarmin__basis_visit(&f->basis, s, archive);
}

void swarmin__flock_start(sw_flock *f, sw_search *s, size_t count, size_t final_count,
                          double rival) {
    swarmin__stall_start(&f->stall, rival);
    f->final_count = sw_batch_size(s, sw_max_size(final_count, LEAST_COUNT));
    f->count = sw_batch_size(s, sw_max_size(count, f->final_count));
    sw_fill(f->velocity, 0, f->count * s->stride);
    sw_fill(f->best_score, INFINITY, f->count);
    swarmin__basis_reset(&f->basis, s);
}

/* Each particle's way to its own best, or to the best of itself and two others, in the basis. */
static void find_ways(sw_flock *f, sw_search *s, bool social, double *ways) {
    for (size_t i = 0; i < f->count; i++) {
        size_t goal = i, a = i, b = i;
        if (social) sw_two_others(&s->random, f->count, i, &a, &b);
        goal = f->best_score[a] < f->best_score[goal] ? a : goal;
        goal = f->best_score[b] < f->best_score[goal] ? b : goal;
        const double *to = f->best + goal * s->stride, *from = sw_row(s, i);
        for (size_t k = 0; k < s->stride; k++) f->offsets[i * s->stride + k] = to[k] - from[k];
    }
    swarmin__into_basis(&f->basis, s, f->offsets, f->count, ways);
}

static void move(sw_flock *f, sw_search *s) {
    size_t size = f->count * s->stride;
    double *factors = f->offsets;
    find_ways(f, s, false, f->own);
    find_ways(f, s, true, f->social);
    s->kernels->uniforms(s->streams, size, factors);
    for (size_t i = 0; i < size; i++) f->own[i] *= factors[i];
    s->kernels->uniforms(s->streams, size, factors);
    for (size_t i = 0; i < size; i++) f->own[i] = PULL * (f->own[i] + factors[i] * f->social[i]);
    swarmin__out_of_basis(&f->basis, s, f->own, f->count, INERTIA, f->velocity);
    for (size_t i = 0; i < size; i++) {
        /* A particle that would leave the box goes halfway to the wall. */
        double x = s->rows[i], next = x + f->velocity[i];
        if (SW_UNLIKELY(!(next >= 0 && next <= 1))) {
            next = next > 1 ? (x + 1) / 2 : x / 2;
            f->velocity[i] = next - x;
        }
        s->rows[i] = next;
    }
}

/* Pant et al.'s crossover, with personal bests for parents. The worst particle tries the child. */
static void breed(sw_flock *f, sw_search *s) {
    const double *score = f->best_score;
    size_t a = swarmin__best_index(score, f->count), b, c,
           worst = swarmin__worst_index(score, f->count);
    sw_two_others(&s->random, f->count, a, &b, &c);
    for (size_t k = 0; k < s->n; k++) {
        const double *x = f->best + k;
        double vertex = sw_parabola_vertex(x[a * s->stride], score[a], x[b * s->stride], score[b],
                                           x[c * s->stride], score[c]);
        sw_row(s, worst)[k] = sw_clamp(vertex, 0, 1);
        f->velocity[worst * s->stride + k] = 0;
    }
}

/* Drops the two worst particles, which keeps the batch even. */
static void shrink(sw_flock *f, sw_search *s) {
    for (int dropped = 0; dropped < 2 && f->count > f->final_count; dropped++) {
        size_t worst = swarmin__worst_index(f->best_score, f->count), last = --f->count;
        double *arrays[] = {s->rows, f->velocity, f->best};
        for (size_t i = 0; worst != last && i < SW_COUNT(arrays); i++)
            sw_copy(arrays[i] + worst * s->stride, arrays[i] + last * s->stride, s->stride);
        f->best_score[worst] = f->best_score[last];
    }
}

void swarmin__flock_propose(sw_flock *f, sw_search *s) {
    if (!f->stall.generations) {
        swarmin__propose_sample(s, f->count);
        return;
    }
    double pairs =
        SW_WITHOUT & SW_NO_SHRINKING ? 0 : SHRINKAGE * (double)(f->count - f->final_count) / 2;
    for (size_t due = (size_t)(pairs + sw_uniform(&s->random)); due; due--) shrink(f, s);
    move(f, s);
    if (!(SW_WITHOUT & SW_NO_CROSSOVER)) breed(f, s);
    s->count = f->count;
}

/* The weight of a rank in the better half: they fall evenly, and add up to 1. */
static double rank_weight(size_t rank, size_t half) {
    return 2 * (double)(half - rank) / ((double)half * (double)(half + 1));
}

/* The better half of the current positions, about the last centre. */
static void learn_basis(sw_flock *f, sw_search *s) {
    size_t half = f->count / 2;
    swarmin__sort(s->scores, f->count, s->order);
    for (size_t rank = 0; rank < half; rank++) {
        double root = sqrt(rank_weight(rank, half)), *offset = f->offsets + rank * s->stride;
        const double *row = sw_row(s, s->order[rank]);
        for (size_t k = 0; k < s->stride; k++) offset[k] = root * (row[k] - f->centre[k]);
    }
    swarmin__basis_learn(&f->basis, s, f->offsets, half);
    if ((size_t)f->stall.generations % (2 + s->n / 4) == 0) swarmin__basis_turn(&f->basis, s);
}

bool swarmin__flock_absorb(sw_flock *f, sw_search *s) {
    size_t half = f->count / 2;
    for (size_t i = 0; i < f->count; i++) {
        if (!(s->scores[i] <= f->best_score[i])) continue;
        f->best_score[i] = s->scores[i];
        sw_copy(f->best + i * s->stride, sw_row(s, i), s->stride);
    }
    if (f->basis.learned && f->stall.generations) learn_basis(f, s);

    swarmin__sort(f->best_score, f->count, s->order);
    for (size_t rank = 0; rank < f->count; rank++)
        f->weights[s->order[rank]] = rank < half ? rank_weight(rank, half) : 0;
    s->kernels->multiply(1, f->count, s->stride, f->weights, 0, 1, f->best, 0, f->centre);

    size_t best = s->order[0], middle = s->order[half];
    double size = sw_largest_gap(f->best + best * s->stride, f->best + middle * s->stride, s->n);
    return swarmin__stalled(&f->stall, s, f->best_score[best], f->best_score[middle], size,
                            PATIENCE);
}
