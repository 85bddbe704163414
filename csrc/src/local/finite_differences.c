#include "finite_differences.h"

void swarmin__slopes_create(sw_slopes *g, sw_search *s) {
    sw_pool *pool = &s->run->pool;
    g->gradient = sw_reals(pool, s->n);
    g->curvature = sw_reals(pool, s->n);
    g->nudge = sw_reals(pool, s->n);
    g->base = sw_reals(pool, s->n);
}

void swarmin__slopes_visit(sw_slopes *g, sw_search *s, sw_archive *archive) {
    archive->section = "slopes";
    swarmin__visit_array(archive, "gradient", &g->gradient, s->n);
    swarmin__visit_array(archive, "curvature", &g->curvature, s->n);
    swarmin__visit_array(archive, "nudge", &g->nudge, s->n);
    swarmin__visit_array(archive, "base", &g->base, s->n);
    swarmin__visit_word(archive, "base_score", &g->base_score);
    swarmin__visit_flag(archive, "central", &g->central);
    swarmin__visit_size(archive, "proposed", &g->proposed, 0, s->n);
    swarmin__visit_size(archive, "done", &g->done, 0, g->proposed);
}

void swarmin__slopes_start(sw_slopes *g, sw_search *s, const double *position, double score,
                           bool central, double change) {
    sw_copy(g->base, position, s->n);
    g->base_score = score;
    g->central = central || s->least >= 2 * s->space->continuous_count;
    g->done = g->proposed = 0;
    /* The base of a constrained search lies a nudge away from the position, so nudges stay small.
     */
    double largest = s->run->constraints.count ? 1e-6 : 1e-4;
    for (size_t k = 0; k < s->n; k++) {
        double wanted = change > 0 ? sqrt(change / fabs(g->curvature[k])) : 1e-5;
        /* Doubles lie closer together near 0, where a small parameter in a wide range sits. */
        double blur = s->space->origin[k] == 0 ? DBL_EPSILON * sw_max(position[k], 1e-9)
                                               : s->space->resolution[k];
        g->nudge[k] = sw_min(sw_max(sw_min(wanted, largest), 1000 * blur), 0.25);
        if (!(change > 0)) g->curvature[k] = 0;
    }
}

void swarmin__slopes_step_inside(sw_slopes *g, sw_search *s, const double *position,
                                 const double *values, const double *jacobian) {
    sw_constraints *c = &s->run->constraints;
    double reach = 0;
    for (size_t k = 0; k < s->n; k++)
        if (sw_continuous(s->space, k)) reach = sw_max(g->nudge[k], reach);
    swarmin__linearise(c, jacobian, position, values, 2.5 * reach);
    sw_fill(c->step, 0, s->n);
    bool has_room = swarmin__qp_solve(&c->qp, jacobian, NULL, NULL, c->step);
    for (size_t k = 0; k < s->n; k++)
        g->base[k] = sw_clamp(position[k] + (has_room ? c->step[k] : 0), 0, 1);
}

static void add_probe(sw_slopes *g, sw_search *s, size_t k, double offset) {
    double *row = sw_row(s, s->count++);
    sw_copy(row, g->base, s->n);
    row[k] += offset;
}

static size_t leading_rows(const sw_slopes *g, const sw_search *s) {
    return s->run->constraints.count && !g->done;
}

/* Forward differences for the coordinates in this batch, then the other side for all or, where the
 * batch has rows to spare, for the first few. */
void swarmin__slopes_propose(sw_slopes *g, sw_search *s) {
    s->probe = true;
    s->count = 0;
    if (leading_rows(g, s)) add_probe(g, s, 0, 0);
    size_t leading = s->count, room = (s->capacity - leading) / (g->central ? 2 : 1), k = g->done;
    for (; k < s->n && s->count - leading < room; k++)
        if (sw_continuous(s->space, k))
            add_probe(g, s, k, g->base[k] + g->nudge[k] <= 1 ? g->nudge[k] : -g->nudge[k]);
    g->proposed = k;
    size_t wanted = g->central ? s->capacity : sw_batch_size(s, s->count);
    for (k = g->done; k < g->proposed && s->count < wanted; k++) {
        if (!sw_continuous(s->space, k)) continue;
        double nudge = g->nudge[k];
        add_probe(g, s, k,
                  g->base[k] + nudge > 1 ? -2 * nudge
                  : g->base[k] < nudge   ? 2 * nudge
                                         : -nudge);
    }
}

typedef struct secant {
    double run, slope; /* the slope is NaN if the probe is missing or failed */
} secant;

static secant secant_of(const sw_slopes *g, const sw_search *s, size_t row, size_t k) {
    if (row >= s->count || !sw_usable(s->scores[row])) return (secant){0, NAN};
    double run = sw_row(s, row)[k] - g->base[k];
    return (secant){run, (s->scores[row] - g->base_score) / run};
}

bool swarmin__slopes_absorb(sw_slopes *g, sw_search *s) {
    size_t row = leading_rows(g, s), forward = 0;
    if (row) g->base_score = sw_usable(s->scores[0]) ? s->scores[0] : NAN;
    for (size_t k = g->done; k < g->proposed; k++) forward += sw_continuous(s->space, k);
    for (size_t k = g->done; k < g->proposed; k++) {
        g->gradient[k] = 0;
        if (!sw_continuous(s->space, k)) continue;
        secant a = secant_of(g, s, row, k), b = secant_of(g, s, row + forward, k);
        double curvature = 2 * (b.slope - a.slope) / (b.run - a.run);
        if (!isfinite(curvature))
            curvature = g->curvature[k];
        else if (g->central)
            g->curvature[k] = curvature;
        /* Taking out the known curvature makes a forward difference nearly as good as a central. */
        if (!isfinite(a.slope)) a = b;
        double slope = a.slope - curvature * a.run / 2;
        if (isfinite(slope)) g->gradient[k] = slope;
        row++;
    }
    g->done = g->proposed;
    return g->done == s->n;
}
