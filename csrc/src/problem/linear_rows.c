#include "linear_rows.h"

#include "../support/random.h"
#include "../support/vectors.h"

#define CHECKS 6
#define ROUNDING 1e-12 /* of the sum of a row's terms */

static void draw_position(const sw_space *space, sw_random *random, double *position) {
    for (size_t k = 0; k < space->n; k++)
        position[k] =
            sw_nearest_level(space, k, space->lower[k] + sw_uniform(random) * sw_width(space, k));
}

/* From c->shifted, where the values are c->other_values, to the further wall. */
static swarmin_status measure_column(sw_constraints *c, size_t k, swarmin_error *error) {
    const sw_space *space = c->space;
    double from = c->shifted[k], middle = (space->lower[k] + space->upper[k]) / 2;
    double to = sw_nearest_level(space, k, from < middle ? space->upper[k] : space->lower[k]);
    c->shifted[k] = to;
    SW_TRY(swarmin__constraints_at(c, c->shifted, c->shifted_values, error));
    c->shifted[k] = from;
    for (size_t i = 0; i < c->count; i++)
        c->linear.slopes[i * space->n + k] =
            to == from ? 0 : (c->shifted_values[i] - c->other_values[i]) / (to - from);
    return SWARMIN_OK;
}

static double rounding_of(const sw_constraints *c, size_t i) {
    const sw_space *space = c->space;
    double size = fabs(c->other_values[i]);
    for (size_t k = 0; k < space->n; k++)
        size += fabs(c->linear.slopes[i * space->n + k]) *
                sw_max(fabs(space->lower[k]), fabs(space->upper[k]));
    return ROUNDING * size;
}

/* The mean change over one level, or over the width of a continuous coordinate. */
static double unit_of(const sw_space *space, const double *slopes) {
    double sum = 0, terms = 0;
    for (size_t k = 0; k < space->n; k++) {
        sum += fabs(slopes[k]) * (space->cell[k] > 0 ? space->cell[k] : sw_width(space, k));
        terms += slopes[k] != 0;
    }
    return sum / terms;
}

/* Moves row i to the end of those that are kept. */
static void keep_row(sw_constraints *c, size_t i, double offset) {
    sw_linear_rows *linear = &c->linear;
    size_t n = c->space->n;
    const double *slopes = linear->slopes + i * n;
    double unit = unit_of(c->space, slopes), rounding = rounding_of(c, i);
    if (!(unit > 0 && unit < INFINITY)) return;
    size_t row = linear->count++;
    linear->lower[row] = (c->lower[i] - offset - rounding) / unit;
    linear->upper[row] = (c->upper[i] - offset + rounding) / unit;
    for (size_t k = 0; k < n; k++) linear->slopes[row * n + k] = slopes[k] / unit;
}

static bool list_columns(sw_constraints *c) {
    sw_linear_rows *linear = &c->linear;
    size_t n = c->space->n, listed = 0;
    for (size_t k = 0; k < n; k++) {
        if (!SW_RESERVE(c->pool, linear->rows, listed + linear->count + 1)) return false;
        for (size_t i = 0; i < linear->count; i++)
            if (linear->slopes[i * n + k] != 0) linear->rows[listed++] = i;
        linear->starts[k + 1] = listed;
    }
    return true;
}

/* Gives each row's value at position 0, or NaN if the row is not linear. */
static swarmin_status find_offsets(sw_constraints *c, double *offsets, swarmin_error *error) {
    const double *slopes = c->linear.slopes;
    size_t n = c->space->n;
    sw_random random = sw_random_stream(0, SW_STREAM_METHOD);
    draw_position(c->space, &random, c->shifted);
    SW_TRY(swarmin__constraints_at(c, c->shifted, c->other_values, error));
    for (size_t k = 0; k < n; k++) SW_TRY(measure_column(c, k, error));
    for (size_t i = 0; i < c->count; i++)
        offsets[i] = c->other_values[i] - sw_dot(slopes + i * n, c->shifted, n);
    for (int check = 0; check < CHECKS; check++) {
        draw_position(c->space, &random, c->shifted);
        SW_TRY(swarmin__constraints_at(c, c->shifted, c->shifted_values, error));
        for (size_t i = 0; i < c->count; i++) {
            double miss = c->shifted_values[i] - offsets[i] - sw_dot(slopes + i * n, c->shifted, n);
            if (!(fabs(miss) <= rounding_of(c, i))) offsets[i] = NAN;
        }
    }
    return SWARMIN_OK;
}

swarmin_status swarmin__find_linear_rows(sw_constraints *c, swarmin_error *error) {
    sw_linear_rows *linear = &c->linear;
    size_t n = c->space->n;
    if (linear->measured || !sw_has_discrete(c->space)) return SWARMIN_OK;
    if (!SW_RESERVE(c->pool, linear->slopes, c->count * n) ||
        !SW_RESERVE(c->pool, linear->lower, c->count) ||
        !SW_RESERVE(c->pool, linear->upper, c->count) ||
        !SW_RESERVE(c->pool, linear->starts, n + 1))
        return swarmin__out_of_memory(error);
    double *offsets = c->trial_values;
    SW_TRY(find_offsets(c, offsets, error));
    linear->count = 0;
    for (size_t i = 0; i < c->count; i++)
        if (isfinite(offsets[i])) keep_row(c, i, offsets[i]);
    if (!list_columns(c)) return swarmin__out_of_memory(error);
    linear->any = linear->count > 0;
    linear->measured = true;
    return SWARMIN_OK;
}
