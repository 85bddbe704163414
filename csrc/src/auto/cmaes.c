#include "cmaes.h"

#define LEAST_COUNT 4
#define WIDEST 0.5 /* a wider spread would only fold back into the box */

static size_t matrix_size(const sw_gaussian *g, const sw_search *s) {
    return g->dense ? s->n * s->stride : s->stride;
}

static size_t diagonal_at(const sw_gaussian *g, const sw_search *s, size_t k) {
    return g->dense ? k * s->stride + k : k;
}

void swarmin__gaussian_create(sw_gaussian *g, sw_search *s) {
    sw_pool *pool = &s->run->pool;
    g->dense = s->n <= SW_MOST_DENSE;
    g->count = LEAST_COUNT;
    double **vectors[] = {&g->mean, &g->sigma_path, &g->path, &g->mean_normal, &g->mean_step};
    for (size_t i = 0; i < SW_COUNT(vectors); i++) *vectors[i] = sw_reals(pool, s->stride);
    g->covariance = sw_reals(pool, matrix_size(g, s));
    g->factor = sw_reals(pool, matrix_size(g, s));
    /* One more row holds the path while the covariance is updated. */
    g->normal = sw_reals(pool, (s->capacity + 1) * s->stride);
    g->step = sw_reals(pool, (s->capacity + 1) * s->stride);
    g->rank_weights = sw_reals(pool, s->capacity);
    g->weights = sw_reals(pool, s->capacity + 1);
}

/* Equations 49 to 58. A diagonal has fewer numbers to learn, and learns them faster. */
static void set_rates(sw_gaussian *g, const sw_search *s) {
    double n = (double)s->n, *w = g->rank_weights, sum[2] = {0, 0}, squares[2] = {0, 0};
    double middle = swarmin__log(((double)g->count + 1) / 2);
    for (size_t i = 0; i < g->count; i++) {
        w[i] = middle - swarmin__log((double)i + 1);
        sum[w[i] < 0] += fabs(w[i]);
        squares[w[i] < 0] += w[i] * w[i];
    }
    sw_rates *r = &g->rates;
    double mu = r->mu_eff = sum[0] * sum[0] / squares[0], haste = g->dense ? 1 : (n + 2) / 3;
    r->c_sigma = (mu + 2) / (n + mu + 5);
    r->d_sigma = 1 + 2 * sw_max(sqrt((mu - 1) / (n + 1)) - 1, 0) + r->c_sigma;
    r->c_c = (4 + mu / n) / (n + 4 + 2 * mu / n);
    r->c_1 = sw_min(haste * 2 / ((n + 1.3) * (n + 1.3) + mu), 0.5);
    r->c_mu = sw_min(haste * 2 * (mu - 1.75 + 1 / mu) / ((n + 2) * (n + 2) + mu), 1 - r->c_1);
    double negative = sw_min(1 + r->c_1 / r->c_mu, 1 + 2 * sum[1] * sum[1] / squares[1] / (mu + 2));
    negative = sw_min(negative, (1 - r->c_1 - r->c_mu) / (n * r->c_mu));
    for (size_t i = 0; i < g->count; i++) w[i] *= w[i] < 0 ? negative / sum[1] : 1 / sum[0];
    r->weight_sum = 1 - negative;
}

void swarmin__gaussian_visit(sw_gaussian *g, sw_search *s, sw_archive *archive) {
    archive->section = "gaussian";
    swarmin__visit_size(archive, "count", &g->count, LEAST_COUNT, s->capacity);
    swarmin__visit_array(archive, "mean", &g->mean, s->n);
    swarmin__visit_word(archive, "sigma", &g->sigma);
    swarmin__visit_array(archive, "covariance", &g->covariance, matrix_size(g, s));
    swarmin__visit_array(archive, "factor", &g->factor, matrix_size(g, s));
    swarmin__visit_word(archive, "staleness", &g->staleness);
    swarmin__visit_array(archive, "sigma_path", &g->sigma_path, s->n);
    swarmin__visit_array(archive, "path", &g->path, s->n);
    swarmin__visit_array(archive, "normal", &g->normal, g->count * s->stride);
    swarmin__visit_array(archive, "step", &g->step, g->count * s->stride);
    swarmin__stall_visit(&g->stall, archive);
    if (sw_reading(archive)) set_rates(g, s);
}

size_t swarmin__gaussian_usual_count(const sw_search *s) {
    return sw_batch_size(s, LEAST_COUNT + (size_t)(3 * swarmin__log((double)s->n)));
}

void swarmin__gaussian_start(sw_gaussian *g, sw_search *s, size_t count, double sigma,
                             double rival) {
    swarmin__stall_start(&g->stall, rival);
    g->count = sw_batch_size(s, sw_max_size(count, LEAST_COUNT));
    g->sigma = sigma;
    g->staleness = 0;
    sw_copy(g->mean, s->found, s->n);
    sw_fill(g->sigma_path, 0, s->n);
    sw_fill(g->path, 0, s->n);
    sw_fill(g->covariance, 0, matrix_size(g, s));
    for (size_t k = 0; k < s->n; k++) g->covariance[diagonal_at(g, s, k)] = 1;
    sw_copy(g->factor, g->covariance, matrix_size(g, s));
    set_rates(g, s);
}

/* A discrete coordinate whose spread is well under a level would never change again, so in about
 * half the rows one is pushed a level aside. */
static void stir_levels(sw_gaussian *g, sw_search *s) {
    size_t discrete = s->n - s->space->continuous_count;
    for (size_t k = 0; k < s->n; k++) {
        double cell = s->space->cell[k];
        if (cell == 0) continue;
        bool frozen = g->sigma * sqrt(g->covariance[diagonal_at(g, s, k)]) < cell / 4;
        for (size_t i = 0; i < g->count; i++) {
            double *x = sw_row(s, i) + k;
            if (frozen && sw_below(&s->random, 2 + 2 * discrete) == 0)
                *x = sw_mirror(*x + (sw_below(&s->random, 2) ? cell : -cell));
        }
    }
}

/* Equations 38 to 40. The mean may roam past a wall; the objective is mirrored there. */
void swarmin__gaussian_propose(sw_gaussian *g, sw_search *s) {
    size_t n = s->n, stride = s->stride;
    s->count = g->count;
    s->kernels->normals(s->streams, g->count * stride, g->normal);
    if (g->dense)
        s->kernels->multiply(g->count, n, stride, g->normal, stride, 1, g->factor, 0, g->step);
    for (size_t i = 0; i < g->count; i++) {
        double *step = g->step + i * stride, *row = sw_row(s, i);
        for (size_t k = 0; !g->dense && k < n; k++)
            step[k] = g->factor[k] * g->normal[i * stride + k];
        for (size_t k = 0; k < n; k++) row[k] = sw_mirror(g->mean[k] + g->sigma * step[k]);
    }
    if (s->space->continuous_count < n) stir_levels(g, s);
}

/* A repaired row is scored where it landed, so on its own nothing would hold the mean near the
 * feasible region. Rows therefore also fall back in rank by how far they were moved. */
static void demote_repaired(sw_gaussian *g, sw_search *s) {
    double reach = 0, *keys = g->weights;
    for (size_t k = 0; k < s->n; k++) reach += g->covariance[diagonal_at(g, s, k)];
    reach *= g->sigma * g->sigma;
    for (size_t rank = 0; rank < g->count; rank++) {
        size_t i = s->order[rank];
        double moved = 0;
        for (size_t k = 0; k < s->n; k++) {
            double gap =
                sw_row(s, i)[k] - sw_mirror(g->mean[k] + g->sigma * g->step[i * s->stride + k]);
            if (s->space->cell[k] == 0) moved += gap * gap;
        }
        keys[i] = (double)rank + 0.5 * (double)g->count * sqrt(moved / reach);
    }
    swarmin__sort(keys, g->count, s->order);
}

/* Equations 41 to 45. */
static void move_mean(sw_gaussian *g, sw_search *s) {
    const sw_rates *r = &g->rates;
    size_t n = s->n, stride = s->stride;
    for (size_t rank = 0; rank < g->count; rank++)
        g->weights[s->order[rank]] = sw_max(g->rank_weights[rank], 0);
    s->kernels->multiply(1, g->count, stride, g->weights, 0, 1, g->step, 0, g->mean_step);
    s->kernels->multiply(1, g->count, stride, g->weights, 0, 1, g->normal, 0, g->mean_normal);
    sw_add_scaled(g->mean, g->sigma, g->mean_step, n);

    double gain = sqrt(r->c_sigma * (2 - r->c_sigma) * r->mu_eff);
    for (size_t k = 0; k < n; k++)
        g->sigma_path[k] = (1 - r->c_sigma) * g->sigma_path[k] + gain * g->mean_normal[k];
    double dim = (double)n, expected = sqrt(dim) * (1 - 1 / (4 * dim) + 1 / (21 * dim * dim));
    double length = sw_norm(g->sigma_path, n) / expected;
    g->sigma *= swarmin__exp(sw_min(r->c_sigma / r->d_sigma * (length - 1), 1));

    gain = length < 1.4 + 2 / (dim + 1) ? sqrt(r->c_c * (2 - r->c_c) * r->mu_eff) : 0;
    for (size_t k = 0; k < n; k++) g->path[k] = (1 - r->c_c) * g->path[k] + gain * g->mean_step[k];
}

/* Equations 46 and 47. The normals are spent, so their rows take the weighted steps. */
static void update_covariance(sw_gaussian *g, sw_search *s) {
    const sw_rates *r = &g->rates;
    size_t n = s->n, stride = s->stride;
    sw_copy(g->step + g->count * stride, g->path, stride);
    for (size_t rank = 0; rank <= g->count; rank++) {
        size_t i = rank < g->count ? s->order[rank] : rank;
        double *normal = g->normal + i * stride;
        double weight = rank < g->count ? r->c_mu * g->rank_weights[rank] : r->c_1;
        if (weight < 0) weight *= (double)n / sw_dot(normal, normal, n);
        for (size_t k = 0; k < stride; k++) normal[k] = weight * g->step[i * stride + k];
    }
    double keep = 1 - r->c_1 - r->c_mu * r->weight_sum;
    if (g->dense) {
        s->kernels->multiply(n, g->count + 1, stride, g->normal, 1, stride, g->step, keep,
                             g->covariance);
        return;
    }
    for (size_t k = 0; k < n; k++) g->covariance[k] *= keep;
    for (size_t i = 0; i <= g->count; i++)
        for (size_t k = 0; k < n; k++)
            g->covariance[k] += g->normal[i * stride + k] * g->step[i * stride + k];
}

/* Only once the covariance has changed enough to matter. False if it has become singular. */
static bool refactor(sw_gaussian *g, const sw_search *s) {
    g->staleness += (g->rates.c_1 + g->rates.c_mu) * (double)s->n;
    if (g->dense && g->staleness < 0.5) return true;
    g->staleness = 0;
    if (g->dense) return swarmin__cholesky(g->covariance, s->n, s->stride, g->factor);
    for (size_t k = 0; k < s->n; k++) {
        if (!(g->covariance[k] > 0)) return false;
        g->factor[k] = sqrt(g->covariance[k]);
    }
    return true;
}

/* The largest standard deviation along a coordinate. */
static double size_of(const sw_gaussian *g, const sw_search *s) {
    double variance = 0;
    for (size_t k = 0; k < s->n; k++)
        variance = sw_max(g->covariance[diagonal_at(g, s, k)], variance);
    return g->sigma * sqrt(variance);
}

bool swarmin__gaussian_absorb(sw_gaussian *g, sw_search *s) {
    swarmin__sort(s->scores, g->count, s->order);
    double best = s->scores[s->order[0]], middle = s->scores[s->order[g->count / 2]];
    if (s->run->constraints.count) demote_repaired(g, s);
    move_mean(g, s);
    /* On a plateau, look further afield. */
    if (best == middle) g->sigma *= 1.4;
    update_covariance(g, s);
    double size = size_of(g, s);
    if (size > WIDEST) g->sigma *= WIDEST / size;
    double patience =
        30 + 60 * (double)s->n / (double)g->count + 0.2 * (double)g->stall.generations;
    return swarmin__stalled(&g->stall, s, best, middle, size, patience) || !refactor(g, s);
}
