#include "constraints.h"

#include "../kernels/kernels.h"
#include "../support/random.h"
#include "../support/sort.h"
#include "../support/vectors.h"

#define EQUALITY_TOLERANCE 1e-8

static swarmin_status check(const swarmin_problem *problem, swarmin_error *error) {
    if (problem->constraint_count > SWARMIN_MAX_CONSTRAINTS)
        return SW_REFUSE(error, "there are %zu constraints, above the limit of %d",
                         problem->constraint_count, SWARMIN_MAX_CONSTRAINTS);
    if (!problem->constraints || !problem->constraint_lower || !problem->constraint_upper)
        return SW_REFUSE(error, "there are %zu constraints, but their function or limits are NULL",
                         problem->constraint_count);
    for (size_t i = 0; i < problem->constraint_count; i++) {
        double low = problem->constraint_lower[i], high = problem->constraint_upper[i];
        if (!(low <= high && low < INFINITY && high > -INFINITY))
            return SW_REFUSE(error, "constraint %zu has limits (%g, %g), which no value meets", i,
                             low, high);
    }
    return SWARMIN_OK;
}

swarmin_status swarmin__constraints_create(sw_constraints *c, sw_pool *pool, const sw_space *space,
                                           const swarmin_problem *problem, swarmin_error *error) {
    size_t count = problem->constraint_count, n = space->n;
    if (!count) return SWARMIN_OK;
    SW_TRY(check(problem, error));
    *c = (sw_constraints){.count = count,
                          .function = problem->constraints,
                          .user = problem->constraint_user,
                          .space = space};
    c->lower = sw_reals(pool, count);
    c->upper = sw_reals(pool, count);
    c->tolerance = sw_reals(pool, count);
    c->jacobian = sw_reals(pool, sw_product(count, n));
    c->draft_jacobian = sw_reals(pool, sw_product(count, n));
    c->x = sw_reals(pool, space->dim);
    c->shifted = sw_reals(pool, n);
    c->shifted_values = sw_reals(pool, count);
    c->trial = sw_reals(pool, n);
    c->trial_values = sw_reals(pool, count);
    c->step = sw_reals(pool, n);
    swarmin__qp_create(&c->qp, pool, count, n);
    if (pool->failed) return swarmin__out_of_memory(error);
    sw_copy(c->lower, problem->constraint_lower, count);
    sw_copy(c->upper, problem->constraint_upper, count);
    return SWARMIN_OK;
}

void swarmin__constraints_visit(sw_constraints *c, sw_archive *archive) {
    if (!c->count) return;
    archive->section = "constraints";
    swarmin__visit_flag(archive, "calibrated", &c->calibrated);
    swarmin__visit_array(archive, "tolerance", &c->tolerance, c->count);
    swarmin__visit_flag(archive, "has_slopes", &c->has_jacobian);
    swarmin__visit_array(archive, "slopes", &c->jacobian, c->count * c->space->n);
}

swarmin_status swarmin__constraints_at_x(sw_constraints *c, const double *x, double *values,
                                         swarmin_error *error) {
    int code = c->function(c->space->dim, x, values, c->user);
    if (code == 0) return SWARMIN_OK;
    return swarmin__fail(error, SWARMIN_ERROR_CALLBACK, "the constraint function returned %d",
                         code);
}

swarmin_status swarmin__constraints_at(sw_constraints *c, const double *position, double *values,
                                       swarmin_error *error) {
    swarmin__decode(c->space, position, 1, c->x);
    return swarmin__constraints_at_x(c, c->x, values, error);
}

/* An equality holds within 1e-8. That shrinks with an equality whose size over the box is below 1,
 * and grows where rounding at its size would put 1e-8 out of reach. */
swarmin_status swarmin__calibrate(sw_constraints *c, swarmin_error *error) {
    enum { SAMPLES = 8 };
    const sw_space *space = c->space;
    bool any_equality = false;
    for (size_t i = 0; i < c->count; i++) any_equality |= c->lower[i] == c->upper[i];
    if (c->calibrated || !any_equality) return SWARMIN_OK;

    double *log_size = c->trial_values;
    sw_random random = sw_random_stream(0, SW_STREAM_METHOD);
    sw_fill(log_size, 0, c->count);
    for (int sample = 0; sample < SAMPLES; sample++) {
        for (size_t k = 0; k < space->n; k++)
            c->trial[k] = space->lower[k] + sw_uniform(&random) * sw_width(space, k);
        SW_TRY(swarmin__constraints_at(c, c->trial, c->shifted_values, error));
        for (size_t i = 0; i < c->count; i++) {
            double size = fabs(c->shifted_values[i]) + fabs(c->lower[i]);
            if (size > 0 && size < INFINITY) log_size[i] += swarmin__log(size) / SAMPLES;
        }
    }
    for (size_t i = 0; i < c->count; i++) {
        double size = swarmin__exp(log_size[i]);
        if (c->lower[i] == c->upper[i])
            c->tolerance[i] = sw_clamp(EQUALITY_TOLERANCE, 1e-14 * size, EQUALITY_TOLERANCE * size);
    }
    c->calibrated = true;
    return SWARMIN_OK;
}

double swarmin__excess(const sw_constraints *c, size_t i, double value) {
    if (value >= c->lower[i] && value <= c->upper[i]) return 0;
    return sw_ranked(value < c->lower[i] ? c->lower[i] - value : value - c->upper[i]);
}

double swarmin__violation(const sw_constraints *c, const double *values) {
    double largest = 0;
    for (size_t i = 0; i < c->count; i++)
        largest = sw_max(swarmin__excess(c, i, values[i]), largest);
    return largest;
}

bool swarmin__feasible(const sw_constraints *c, const double *values) {
    for (size_t i = 0; i < c->count; i++)
        if (swarmin__excess(c, i, values[i]) > c->tolerance[i]) return false;
    return true;
}

bool swarmin__inequalities_hold(const sw_constraints *c, const double *values) {
    for (size_t i = 0; i < c->count; i++)
        if (c->lower[i] != c->upper[i] && swarmin__excess(c, i, values[i]) > 0) return false;
    return true;
}

swarmin_status swarmin__measure_jacobian(sw_constraints *c, const double *position,
                                         const double *values, swarmin_error *error) {
    const sw_space *space = c->space;
    size_t n = space->n;
    sw_fill(c->draft_jacobian, 0, c->count * n);
    sw_copy(c->shifted, position, n);
    for (size_t k = 0; k < n; k++) {
        if (!sw_continuous(space, k)) continue;
        double h = sw_min(sw_max(1e-8, 1e4 * space->resolution[k]), 0.5) * sw_width(space, k);
        c->shifted[k] += position[k] + h <= space->upper[k] ? h : -h;
        SW_TRY(swarmin__constraints_at(c, c->shifted, c->shifted_values, error));
        double share = (c->shifted[k] - position[k]) / sw_width(space, k);
        for (size_t i = 0; i < c->count; i++) {
            double slope = (c->shifted_values[i] - values[i]) / share;
            c->draft_jacobian[i * n + k] = isfinite(slope) ? slope : 0;
        }
        c->shifted[k] = position[k];
    }
    return SWARMIN_OK;
}

void swarmin__keep_jacobian(sw_constraints *c) {
    sw_copy(c->jacobian, c->draft_jacobian, c->count * c->space->n);
    c->has_jacobian = true;
}

void swarmin__linearise(sw_constraints *c, const double *jacobian, const double *position,
                        const double *values, double clearance) {
    const sw_space *space = c->space;
    double *low = c->qp.low, *high = c->qp.high;
    for (size_t i = 0; i < c->count; i++) {
        double margin = sw_min(clearance * sw_norm(jacobian + i * space->n, space->n),
                               (c->upper[i] - c->lower[i]) / 2);
        low[i] = c->lower[i] + margin - values[i];
        high[i] = c->upper[i] - margin - values[i];
    }
    for (size_t k = 0; k < space->n; k++) {
        bool moves = sw_continuous(space, k);
        low[c->count + k] = moves ? (space->lower[k] - position[k]) / sw_width(space, k) : 0;
        high[c->count + k] = moves ? (space->upper[k] - position[k]) / sw_width(space, k) : 0;
    }
}
