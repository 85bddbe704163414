/* Nocedal's limited-memory BFGS estimate of the inverse Hessian. */
#include "quasi_newton.h"

void swarmin__secants_create(sw_secants *h, sw_search *s) {
    sw_pool *pool = &s->run->pool;
    h->n = s->n;
    h->capacity = sw_min_size(8 + 4 * s->n, 100);
    h->steps = sw_reals(pool, h->capacity * s->n);
    h->changes = sw_reals(pool, h->capacity * s->n);
    h->products = sw_reals(pool, h->capacity);
    h->weights = sw_reals(pool, h->capacity);
    h->diagonal = sw_reals(pool, s->n);
}

void swarmin__secants_visit(sw_secants *h, sw_archive *archive) {
    archive->section = "secants";
    swarmin__visit_size(archive, "count", &h->count, 0, h->capacity);
    swarmin__visit_size(archive, "newest", &h->newest, 0, h->capacity - 1);
    swarmin__visit_array(archive, "steps", &h->steps, h->count * h->n);
    swarmin__visit_array(archive, "changes", &h->changes, h->count * h->n);
    swarmin__visit_array(archive, "products", &h->products, h->count);
    swarmin__visit_array(archive, "diagonal", &h->diagonal, h->n);
    swarmin__visit_word(archive, "scale", &h->scale);
}

bool swarmin__secants_add(sw_secants *h, const double *step, const double *change) {
    double product = sw_dot(step, change, h->n), step_size = 0, change_size = 0;
    for (size_t k = 0; k < h->n; k++) {
        if (step[k] != 0) step_size += step[k] * step[k] / h->diagonal[k];
        change_size += change[k] * (change[k] * h->diagonal[k]);
    }
    if (!(product > 1e-10 * sqrt(step_size) * sqrt(change_size))) return false;
    h->newest = h->count ? (h->newest + 1) % h->capacity : 0;
    h->count = sw_min_size(h->count + 1, h->capacity);
    sw_copy(h->steps + h->newest * h->n, step, h->n);
    sw_copy(h->changes + h->newest * h->n, change, h->n);
    h->products[h->newest] = 1 / product;
    /* The larger of the two usual scalings: flat directions are the slow ones to learn. */
    h->scale = step_size / product;
    return true;
}

void swarmin__secants_apply(void *secants, double *vector) {
    sw_secants *h = secants;
    size_t n = h->n, i = h->newest;
    for (size_t age = 0; age < h->count; age++, i = (i ? i : h->capacity) - 1) {
        h->weights[i] = h->products[i] * sw_dot(h->steps + i * n, vector, n);
        sw_add_scaled(vector, -h->weights[i], h->changes + i * n, n);
    }
    for (size_t k = 0; k < n; k++) vector[k] *= h->scale * h->diagonal[k];
    for (size_t age = 0; age < h->count; age++) {
        i = i + 1 < h->capacity ? i + 1 : 0;
        double excess = h->weights[i] - h->products[i] * sw_dot(h->changes + i * n, vector, n);
        sw_add_scaled(vector, excess, h->steps + i * n, n);
    }
}
