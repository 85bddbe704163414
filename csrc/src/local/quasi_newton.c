#include "quasi_newton.h"

enum { EVALUATING_START, MEASURING_SLOPES, SEARCHING_LINE };
#define MOST_FAILURES 3
#define HOPELESS 100  /* iterations that reaching the rival would take at the present pace */
#define OVERTIME 7000 /* evaluations a dimension */

void swarmin__descent_create(sw_descent *d, sw_search *s) {
    sw_pool *pool = &s->run->pool;
    size_t constraints = s->run->constraints.count;
    d->position = sw_reals(pool, s->n);
    d->step = sw_reals(pool, s->n);
    d->old_gradient = sw_reals(pool, s->n);
    d->values = sw_reals(pool, constraints);
    d->multipliers = sw_reals(pool, constraints);
    d->jacobian = sw_reals(pool, sw_product(constraints, s->n));
    swarmin__slopes_create(&d->slopes, s);
    swarmin__line_create(&d->line, s);
    swarmin__secants_create(&d->secants, s);
}

void swarmin__descent_visit(sw_descent *d, sw_search *s, sw_archive *archive) {
    size_t constraints = s->run->constraints.count;
    archive->section = "descent";
    swarmin__visit_size(archive, "stage", &d->stage, 0, SEARCHING_LINE);
    swarmin__visit_array(archive, "position", &d->position, s->n);
    swarmin__visit_word(archive, "score", &d->score);
    swarmin__visit_array(archive, "step", &d->step, s->n);
    swarmin__visit_array(archive, "old_gradient", &d->old_gradient, s->n);
    swarmin__visit_flag(archive, "has_step", &d->has_step);
    swarmin__visit_word(archive, "gain", &d->gain);
    swarmin__visit_size(archive, "iterations", &d->iterations, 0, SIZE_MAX / 2);
    swarmin__visit_size(archive, "failures", &d->failures, 0, MOST_FAILURES);
    swarmin__visit_word(archive, "smoothness", &d->smoothness);
    swarmin__visit_word(archive, "noise", &d->noise);
    swarmin__visit_word(archive, "rival", &d->rival);
    swarmin__visit_word(archive, "reach", &d->reach);
    swarmin__visit_counter(archive, "deadline", &d->deadline);
    swarmin__visit_array(archive, "values", &d->values, constraints);
    swarmin__visit_array(archive, "multipliers", &d->multipliers, constraints);
    swarmin__visit_array(archive, "jacobian", &d->jacobian, constraints * s->n);
    swarmin__slopes_visit(&d->slopes, s, archive);
    swarmin__line_visit(&d->line, s, archive);
    swarmin__secants_visit(&d->secants, archive);
}

static void begin_at_found(sw_descent *d, sw_search *s) {
    sw_copy(d->position, s->found, s->n);
    d->score = s->found_score;
    d->stage = MEASURING_SLOPES;
    swarmin__slopes_start(&d->slopes, s, d->position, d->score, true, 0);
}

void swarmin__descent_start(sw_descent *d, sw_search *s, double rival, double reach,
                            double budget) {
    d->secants.count = 0;
    d->secants.scale = 1;
    d->has_step = false;
    d->gain = INFINITY;
    d->iterations = d->failures = 0;
    d->smoothness = 1;
    d->noise = 0;
    d->rival = rival;
    d->reach = reach;
    d->deadline = s->spent + (int64_t)sw_to_size(budget, 1, INT32_MAX);
    begin_at_found(d, s);
    if (!sw_usable(d->score)) d->stage = EVALUATING_START;
}

static swarmin_status linearise_constraints(sw_descent *d, sw_search *s, swarmin_error *error) {
    sw_constraints *c = &s->run->constraints;
    SW_TRY(swarmin__constraints_at(c, d->position, d->values, error));
    SW_TRY(swarmin__measure_slopes(c, d->position, d->values, error));
    swarmin__keep_slopes(c);
    sw_copy(d->jacobian, c->slopes, c->count * s->n);
    swarmin__slopes_step_inside(&d->slopes, s, d->position, d->values, d->jacobian);
    return SWARMIN_OK;
}

swarmin_status swarmin__descent_propose(sw_descent *d, sw_search *s, swarmin_error *error) {
    if (d->stage == EVALUATING_START) {
        s->count = 1;
        sw_copy(s->rows, d->position, s->n);
    } else if (d->stage == SEARCHING_LINE) {
        swarmin__line_propose(&d->line, s, d->position);
    } else {
        if (s->run->constraints.count && !d->slopes.done)
            SW_TRY(linearise_constraints(d, s, error));
        swarmin__slopes_propose(&d->slopes, s);
    }
    return SWARMIN_OK;
}

static bool constraint_is_near(const sw_descent *d, const sw_search *s) {
    const sw_constraints *c = &s->run->constraints;
    for (size_t i = 0; i < c->count; i++) {
        double room = sw_min(d->values[i] - c->lower[i], c->upper[i] - d->values[i]);
        if (room < 0.1 * sw_norm(d->jacobian + i * s->n, s->n)) return true;
    }
    return false;
}

/* Starting from each coordinate's own curvature makes the search blind to the variables' units. A
 * floor keeps the first step within reach. Along a constraint the objective's curvature tells
 * little, so there every coordinate gets the same floor. */
static void set_diagonal(sw_descent *d, const sw_search *s) {
    const sw_slopes *g = &d->slopes;
    double steepest = 0;
    for (size_t k = 0; k < s->n; k++) steepest = sw_max(fabs(g->gradient[k]), steepest);
    double common = constraint_is_near(d, s) ? steepest : 1e-12 * steepest;
    for (size_t k = 0; k < s->n; k++) {
        double least = sw_max(fabs(g->gradient[k]), common) / d->reach;
        double inverse = 1 / sw_max(fabs(g->curvature[k]), least);
        d->secants.diagonal[k] = sw_continuous(s->space, k) && isfinite(inverse) ? inverse : 0;
    }
}

static void lagrangian_gradient(const sw_descent *d, const sw_search *s, double *out) {
    sw_copy(out, d->slopes.gradient, s->n);
    for (size_t i = 0; i < s->run->constraints.count; i++)
        sw_add_scaled(out, -d->multipliers[i], d->jacobian + i * s->n, s->n);
}

static void learn_from_step(sw_descent *d, const sw_search *s) {
    double *change = d->line.direction;
    lagrangian_gradient(d, s, change);
    /* A coordinate that rests on a wall is out of play. */
    for (size_t k = 0; k < s->n; k++) {
        bool rests = d->step[k] == 0 && (d->position[k] <= 0 || d->position[k] >= 1);
        change[k] = rests ? 0 : change[k] - d->old_gradient[k];
    }
    if (!swarmin__secants_add(&d->secants, d->step, change) && !d->secants.count)
        d->secants.scale *= d->line.best.length;
    d->has_step = false;
}

static void stop_at_walls(const double *position, const double *gradient, size_t n,
                          double *vector) {
    for (size_t k = 0; k < n; k++) {
        bool low = position[k] <= 0, high = position[k] >= 1;
        if ((low && (gradient[k] > 0 || vector[k] < 0)) ||
            (high && (gradient[k] < 0 || vector[k] > 0)))
            vector[k] = 0;
    }
}

/* Returns the slope along the direction. */
static double choose_direction(sw_descent *d, sw_search *s) {
    sw_constraints *c = &s->run->constraints;
    const double *gradient = d->slopes.gradient;
    double *direction = d->line.direction;
    for (size_t k = 0; k < s->n; k++) direction[k] = -gradient[k];
    if (!c->count) stop_at_walls(d->position, gradient, s->n, direction);
    swarmin__secants_apply(&d->secants, direction);
    if (c->count) {
        swarmin__linearise(c, d->jacobian, d->position, d->values, 0);
        swarmin__qp_solve(&c->qp, d->jacobian, swarmin__secants_apply, &d->secants, direction);
        sw_copy(d->multipliers, c->qp.multipliers, c->count);
    } else {
        stop_at_walls(d->position, gradient, s->n, direction);
    }
    lagrangian_gradient(d, s, d->old_gradient);

    double longest = 0, allowed = d->iterations ? 4 * d->reach : d->reach;
    for (size_t k = 0; k < s->n; k++) longest = sw_max(fabs(direction[k]), longest);
    for (size_t k = 0; longest > allowed && k < s->n; k++) direction[k] *= allowed / longest;
    return sw_dot(gradient, direction, s->n);
}

/* Nudges shrink with the gains, down to what rounding allows. Differences are central now and
 * then, to renew the curvatures, and after any failure, when nudges also grow to outweigh noise. */
static void measure_slopes(sw_descent *d, sw_search *s) {
    bool central = d->failures || d->noise > 0 || d->iterations % 10 == 0;
    double gain = d->gain < INFINITY ? d->gain : 0, noise = sw_max(sw_rounding(d->score), d->noise);
    double change = central ? sw_max(1e-6 * gain, 1e4 * noise) : sw_max(1e-10 * gain, 30 * noise);
    if (d->failures > 1) change *= 1e4;
    swarmin__slopes_start(&d->slopes, s, d->position, d->score, central, sw_max(change, DBL_MIN));
    d->stage = MEASURING_SLOPES;
}

/* First doubts the slopes, then the curvature estimate. True when nothing is left to try. */
static bool fail(sw_descent *d, sw_search *s, double promised) {
    bool trusted = d->slopes.central;
    if (trusted && promised >= 0 && promised <= sw_rounding(d->score)) return true;
    if (d->failures + 1 >= MOST_FAILURES) return true;
    d->failures += trusted && !d->failures && !d->secants.count ? 2 : 1;
    if (d->failures > 1) {
        d->secants.count = 0;
        d->secants.scale = 1;
    }
    measure_slopes(d, s);
    return false;
}

static bool after_slopes(sw_descent *d, sw_search *s) {
    if (d->slopes.central) set_diagonal(d, s);
    if (d->has_step) learn_from_step(d, s);
    double slope = choose_direction(d, s);
    if (!(slope < -sw_rounding(d->score) / 8)) return fail(d, s, -slope);
    swarmin__line_start(&d->line, d->score, slope);
    d->stage = SEARCHING_LINE;
    return false;
}

static bool after_line(sw_descent *d, sw_search *s) {
    const sw_line *line = &d->line;
    if (line->best.length == 0) {
        /* The shortest step should have changed next to nothing. */
        if (sw_usable(line->above.score))
            d->noise = sw_min(line->above.score - d->score, -line->slope);
        return fail(d, s, -line->slope);
    }
    bool moved = false;
    for (size_t k = 0; k < s->n; k++) {
        d->step[k] = line->position[k] - d->position[k];
        moved |= fabs(d->step[k]) > 64 * s->space->resolution[k];
    }
    sw_copy(d->position, line->position, s->n);
    double gain = d->score - line->best.score;
    d->score = line->best.score;
    if (!moved || gain <= sw_rounding(d->score)) return fail(d, s, gain);

    d->smoothness += 0.1 * ((line->best.length > 0.3) - d->smoothness);
    d->noise *= 0.9;
    d->has_step = true;
    d->failures = 0;
    d->iterations++;
    double pace = sw_max(gain, d->gain);
    d->gain = gain;
    if (d->score - d->rival > HOPELESS * pace) return true;
    measure_slopes(d, s);
    if (s->spent < d->deadline) return false;
    /* The leader may go on along a curved valley, for as long as its steps keep their promise. */
    bool in_overtime = s->spent < d->deadline + OVERTIME * (int64_t)s->n;
    return !(in_overtime && d->score < d->rival && d->smoothness > 0.3);
}

bool swarmin__descent_absorb(sw_descent *d, sw_search *s) {
    if (d->stage == SEARCHING_LINE) return swarmin__line_absorb(&d->line, s) && after_line(d, s);
    if (d->stage == MEASURING_SLOPES)
        return swarmin__slopes_absorb(&d->slopes, s) && after_slopes(d, s);
    begin_at_found(d, s);
    return !sw_usable(d->score);
}
