#include "cmaes.h"

#define LEAST_COUNT 4

static size_t matrix_size(const sw_cmaes *g, const sw_search *s) {
    return g->dense ? s->n * s->stride : s->stride;
}

static size_t diagonal_at(const sw_cmaes *g, const sw_search *s, size_t k) {
    return g->dense ? k * s->stride + k : k;
}

static void create(sw_phase *phase) {
    sw_cmaes *g = (sw_cmaes *)phase;
    const sw_search *s = phase->search;
    sw_pool *pool = s->context->pool;
    g->dense = s->n <= phase->tuning->cmaes_most_dense;
    g->lambda = LEAST_COUNT;
    double **vectors[] = {&g->mean, &g->p_sigma, &g->p_c, &g->mean_z, &g->mean_y};
    for (size_t i = 0; i < SW_COUNT(vectors); i++) *vectors[i] = sw_reals(pool, s->stride);
    g->covariance = sw_reals(pool, matrix_size(g, s));
    g->factor = sw_reals(pool, matrix_size(g, s));
    /* One more row holds the path while the covariance is updated. */
    g->z = sw_reals(pool, (s->capacity + 1) * s->stride);
    g->y = sw_reals(pool, (s->capacity + 1) * s->stride);
    g->rank_weights = sw_reals(pool, s->capacity);
    g->weights = sw_reals(pool, s->capacity + 1);
}

/* Equations 49 to 58. A diagonal has fewer numbers to learn, and learns them faster. */
static void set_rates(sw_cmaes *g, const sw_search *s) {
    double n = (double)s->n, *w = g->rank_weights, sum[2] = {0, 0}, squares[2] = {0, 0};
    double middle = swarmin__log(((double)g->lambda + 1) / 2);
    for (size_t i = 0; i < g->lambda; i++) {
        w[i] = middle - swarmin__log((double)i + 1);
        sum[w[i] < 0] += fabs(w[i]);
        squares[w[i] < 0] += w[i] * w[i];
    }
    sw_cmaes_rates *r = &g->rates;
    double mu = r->mu_eff = sum[0] * sum[0] / squares[0], haste = g->dense ? 1 : (n + 2) / 3;
    r->c_sigma = (mu + 2) / (n + mu + 5);
    r->d_sigma = 1 + 2 * sw_max(sqrt((mu - 1) / (n + 1)) - 1, 0) + r->c_sigma;
    r->c_c = (4 + mu / n) / (n + 4 + 2 * mu / n);
    r->c_1 = sw_min(haste * 2 / ((n + 1.3) * (n + 1.3) + mu), 0.5);
    r->c_mu = sw_min(haste * 2 * (mu - 1.75 + 1 / mu) / ((n + 2) * (n + 2) + mu), 1 - r->c_1);
    double negative = sw_min(1 + r->c_1 / r->c_mu, 1 + 2 * sum[1] * sum[1] / squares[1] / (mu + 2));
    negative = sw_min(negative, (1 - r->c_1 - r->c_mu) / (n * r->c_mu));
    for (size_t i = 0; i < g->lambda; i++) w[i] *= w[i] < 0 ? negative / sum[1] : 1 / sum[0];
    r->weight_sum = 1 - negative;
}

static void visit(sw_phase *phase, sw_archive *archive) {
    sw_cmaes *g = (sw_cmaes *)phase;
    const sw_search *s = phase->search;
    archive->section = "gaussian";
    swarmin__visit_size(archive, "count", &g->lambda, LEAST_COUNT, s->capacity);
    swarmin__visit_array(archive, "mean", &g->mean, s->n);
    swarmin__visit_word(archive, "sigma", &g->sigma);
    swarmin__visit_array(archive, "covariance", &g->covariance, matrix_size(g, s));
    swarmin__visit_array(archive, "factor", &g->factor, matrix_size(g, s));
    swarmin__visit_word(archive, "staleness", &g->staleness);
    swarmin__visit_array(archive, "sigma_path", &g->p_sigma, s->n);
    swarmin__visit_array(archive, "path", &g->p_c, s->n);
    swarmin__visit_array(archive, "normal", &g->z, g->lambda * s->stride);
    swarmin__visit_array(archive, "step", &g->y, g->lambda * s->stride);
    swarmin__stagnation_visit(&g->stagnation, archive);
    if (sw_reading(archive)) set_rates(g, s);
}

size_t swarmin__cmaes_default_size(const sw_search *s) {
    const sw_tuning *t = s->context->tuning;
    return sw_batch_size(s, t->cmaes_default_size + (size_t)(t->cmaes_default_size_per_log *
                                                             swarmin__log((double)s->n)));
}

static void start(sw_phase *phase, const sw_start *start) {
    sw_cmaes *g = (sw_cmaes *)phase;
    const sw_search *s = phase->search;
    swarmin__stagnation_start(&g->stagnation, start->incumbent);
    g->lambda = sw_batch_size(s, sw_max_size(start->size, LEAST_COUNT));
    g->sigma = start->radius;
    g->staleness = 0;
    sw_copy(g->mean, start->position, s->n);
    sw_fill(g->p_sigma, 0, s->n);
    sw_fill(g->p_c, 0, s->n);
    sw_fill(g->covariance, 0, matrix_size(g, s));
    for (size_t k = 0; k < s->n; k++) g->covariance[diagonal_at(g, s, k)] = 1;
    sw_copy(g->factor, g->covariance, matrix_size(g, s));
    set_rates(g, s);
}

/* Departure: a discrete coordinate whose spread is well under a level would never change again, so
 * in about half the rows one is pushed a level aside. */
static void stir_levels(sw_cmaes *g, sw_search *s) {
    size_t discrete = s->n - g->phase.space->continuous_count;
    for (size_t k = 0; k < s->n; k++) {
        double cell = g->phase.space->cell[k];
        if (cell == 0) continue;
        bool frozen = g->sigma * sqrt(g->covariance[diagonal_at(g, s, k)]) <
                      g->phase.tuning->cmaes_frozen_level * cell;
        for (size_t i = 0; i < g->lambda; i++) {
            double *x = sw_row(&g->phase, i) + k;
            if (frozen && sw_below(&s->random, 2 + 2 * discrete) == 0)
                *x = sw_mirror(*x + (sw_below(&s->random, 2) ? cell : -cell));
        }
    }
}

static size_t most_rows(const sw_phase *phase) { return ((const sw_cmaes *)phase)->lambda; }

/* Equations 38 to 40. Departure: the mean may roam past a wall; the objective is mirrored there. */
static swarmin_status propose(sw_phase *phase, swarmin_error *error) {
    (void)error;
    sw_cmaes *g = (sw_cmaes *)phase;
    sw_search *s = phase->search;
    size_t n = s->n, stride = s->stride;
    sw_add_rows(phase, g->lambda, SW_CANDIDATE);
    s->context->kernels->normals(s->streams, g->lambda * stride, g->z);
    if (g->dense)
        s->context->kernels->multiply(g->lambda, n, stride, g->z, stride, 1, g->factor, 0, g->y);
    for (size_t i = 0; i < g->lambda; i++) {
        double *step = g->y + i * stride, *row = sw_row(&g->phase, i);
        for (size_t k = 0; !g->dense && k < n; k++) step[k] = g->factor[k] * g->z[i * stride + k];
        for (size_t k = 0; k < n; k++) row[k] = sw_mirror(g->mean[k] + g->sigma * step[k]);
    }
    if (g->phase.space->continuous_count < n) stir_levels(g, s);
    return SWARMIN_OK;
}

/* Departure: a repaired row is scored where it landed, so on its own nothing would hold the mean
 * near the feasible region. Rows therefore also fall back in rank by how far they were moved. */
static void demote_repaired(sw_cmaes *g, sw_search *s) {
    double reach = 0, *keys = g->weights;
    for (size_t k = 0; k < s->n; k++) reach += g->covariance[diagonal_at(g, s, k)];
    reach *= g->sigma * g->sigma;
    for (size_t rank = 0; rank < g->lambda; rank++) {
        size_t i = s->order[rank];
        double moved = 0;
        for (size_t k = 0; k < s->n; k++) {
            double gap = sw_row(&g->phase, i)[k] -
                         sw_mirror(g->mean[k] + g->sigma * g->y[i * s->stride + k]);
            if (g->phase.space->cell[k] == 0) moved += gap * gap;
        }
        keys[i] = (double)rank +
                  g->phase.tuning->cmaes_repair_penalty * (double)g->lambda * sqrt(moved / reach);
    }
    swarmin__sort(keys, g->lambda, s->order);
}

/* Equations 41 to 45. Departure: p_sigma sums the normal draws themselves. With a Cholesky factor
 * they differ from the tutorial's C^(-1/2) y only by a rotation. */
static void move_mean(sw_cmaes *g, sw_search *s) {
    const sw_cmaes_rates *r = &g->rates;
    size_t n = s->n, stride = s->stride;
    for (size_t rank = 0; rank < g->lambda; rank++)
        g->weights[s->order[rank]] = sw_max(g->rank_weights[rank], 0);
    s->context->kernels->multiply(1, g->lambda, stride, g->weights, 0, 1, g->y, 0, g->mean_y);
    s->context->kernels->multiply(1, g->lambda, stride, g->weights, 0, 1, g->z, 0, g->mean_z);
    sw_add_scaled(g->mean, g->sigma, g->mean_y, n);

    double gain = sqrt(r->c_sigma * (2 - r->c_sigma) * r->mu_eff);
    for (size_t k = 0; k < n; k++)
        g->p_sigma[k] = (1 - r->c_sigma) * g->p_sigma[k] + gain * g->mean_z[k];
    double dim = (double)n, expected = sqrt(dim) * (1 - 1 / (4 * dim) + 1 / (21 * dim * dim));
    double length = sw_norm(g->p_sigma, n) / expected;
    g->sigma *= swarmin__exp(sw_min(r->c_sigma / r->d_sigma * (length - 1), 1));

    gain = length < 1.4 + 2 / (dim + 1) ? sqrt(r->c_c * (2 - r->c_c) * r->mu_eff) : 0;
    for (size_t k = 0; k < n; k++) g->p_c[k] = (1 - r->c_c) * g->p_c[k] + gain * g->mean_y[k];
}

/* Equations 46 and 47. The normals are spent, so their rows take the weighted steps. */
static void update_covariance(sw_cmaes *g, sw_search *s) {
    const sw_cmaes_rates *r = &g->rates;
    size_t n = s->n, stride = s->stride;
    sw_copy(g->y + g->lambda * stride, g->p_c, stride);
    for (size_t rank = 0; rank <= g->lambda; rank++) {
        size_t i = rank < g->lambda ? s->order[rank] : rank;
        double *normal = g->z + i * stride;
        double weight = rank < g->lambda ? r->c_mu * g->rank_weights[rank] : r->c_1;
        if (weight < 0) weight *= (double)n / sw_dot(normal, normal, n);
        for (size_t k = 0; k < stride; k++) normal[k] = weight * g->y[i * stride + k];
    }
    double keep = 1 - r->c_1 - r->c_mu * r->weight_sum;
    if (g->dense) {
        s->context->kernels->multiply(n, g->lambda + 1, stride, g->z, 1, stride, g->y, keep,
                                      g->covariance);
        return;
    }
    for (size_t k = 0; k < n; k++) g->covariance[k] *= keep;
    for (size_t i = 0; i <= g->lambda; i++)
        for (size_t k = 0; k < n; k++)
            g->covariance[k] += g->z[i * stride + k] * g->y[i * stride + k];
}

/* Only once the covariance has changed enough to matter. False if it has become singular. */
static bool refactor(sw_cmaes *g, const sw_search *s) {
    g->staleness += (g->rates.c_1 + g->rates.c_mu) * (double)s->n;
    if (g->dense && g->staleness < g->phase.tuning->cmaes_staleness) return true;
    g->staleness = 0;
    if (g->dense) return swarmin__cholesky(g->covariance, s->n, s->stride, g->factor);
    for (size_t k = 0; k < s->n; k++) {
        if (!(g->covariance[k] > 0)) return false;
        g->factor[k] = sqrt(g->covariance[k]);
    }
    return true;
}

/* The largest standard deviation along a coordinate. */
static double size_of(const sw_cmaes *g, const sw_search *s) {
    double variance = 0;
    for (size_t k = 0; k < s->n; k++)
        variance = sw_max(g->covariance[diagonal_at(g, s, k)], variance);
    return g->sigma * sqrt(variance);
}

static bool absorb(sw_phase *phase) {
    sw_cmaes *g = (sw_cmaes *)phase;
    sw_search *s = phase->search;
    const sw_tuning *t = phase->tuning;
    const double *scores = phase->rows.scores;
    swarmin__sort(scores, g->lambda, s->order);
    double best = scores[s->order[0]], middle = scores[s->order[g->lambda / 2]];
    if (s->context->constraints->count) demote_repaired(g, s);
    move_mean(g, s);
    /* Departure: on a plateau, look further afield. */
    if (best == middle) g->sigma *= t->cmaes_plateau_growth;
    update_covariance(g, s);
    double size = size_of(g, s);
    if (size > t->cmaes_widest) g->sigma *= t->cmaes_widest / size;
    double patience = t->cmaes_patience +
                      t->cmaes_patience_per_dim * (double)s->n / (double)g->lambda +
                      t->cmaes_patience_share * (double)g->stagnation.generations;
    return swarmin__has_stagnated(&g->stagnation, phase, (sw_generation){best, middle, size},
                                  patience) ||
           !refactor(g, s);
}

const sw_phase_type swarmin__cmaes_phase = {
    .size = sizeof(sw_cmaes),
    .create = create,
    .start = start,
    .most_rows = most_rows,
    .propose = propose,
    .absorb = absorb,
    .visit = visit,
};
