#include "feasibility.h"

#define ROUNDINGS 8
#define PLAUSIBLE 4 /* times the estimated tolerance */

static bool is_slight(double excess) { return excess <= SW_EQUALITY_TOLERANCE; }

/* The excess that the rounding of the limit itself does not account for, or 0. */
static double doubtful_excess(const sw_constraints *c, size_t i, double value) {
    double excess = swarmin__excess(c, i, value);
    return sw_is_equality(c, i) && excess <= ROUNDINGS * DBL_EPSILON * fabs(c->lower[i]) ? 0
                                                                                         : excess;
}

bool swarmin__is_plainly_feasible(const sw_constraints *c, const double *values) {
    for (size_t i = 0; i < c->count; i++)
        if (doubtful_excess(c, i, values[i]) > 0) return false;
    return true;
}

/* How far a continuous coordinate may move. */
static double hair(const sw_space *space, const double *position, size_t k, bool slight) {
    double width = sw_width(space, k), grid = ROUNDINGS / 2 * space->resolution[k] * width;
    double size = sw_own_size(space, k, position[k]), rounding = ROUNDINGS * DBL_EPSILON * size;
    if (slight) return SW_EQUALITY_TOLERANCE * sw_min(size, width) + sw_max(grid, rounding);
    /* Positions are as fine as the variable only if they start from 0. */
    return space->origin[k] == 0 ? rounding
                                 : sw_clamp(grid, rounding, SW_EQUALITY_TOLERANCE * size);
}

double swarmin__estimate_tolerance(sw_constraints *c, const double *jacobian,
                                   const double *position, size_t i, double excess) {
    const sw_space *space = c->space;
    double sum = 0;
    for (size_t k = 0; jacobian && k < space->n; k++) {
        double slope = jacobian[i * space->n + k];
        if (slope != 0)
            sum += fabs(slope) * hair(space, position, k, is_slight(excess)) / sw_width(space, k);
    }
    return is_slight(excess) ? sw_min(sum, SW_EQUALITY_TOLERANCE) : sum;
}

static void shift(sw_constraints *c, const double *position, size_t k, double by) {
    const sw_space *space = c->space;
    bool fits = position[k] + by >= space->lower[k] && position[k] + by <= space->upper[k];
    c->shifted[k] = position[k] + (fits ? by : -by);
}

/* Takes the changes at c->shifted off the excesses that are unexplained, and says if none is left.
 * With `partly` false, only a change that explains the whole of one counts. */
static swarmin_status explain(sw_constraints *c, const double *values, double weight, bool partly,
                              bool *explained, swarmin_error *error) {
    SW_TRY(swarmin__constraints_at(c, c->shifted, c->shifted_values, error));
    *explained = true;
    for (size_t i = 0; i < c->count; i++) {
        double change = weight * fabs(c->shifted_values[i] - values[i]);
        if (isfinite(change) && (partly || change >= c->unexplained[i]))
            c->unexplained[i] -= change;
        *explained &= c->unexplained[i] <= 0;
    }
    return SWARMIN_OK;
}

/* Moving all coordinates at once usually settles it in one call. Their effects may cancel, though,
 * and then each is moved in turn. A discrete one moves a whole level, which counts for a hair. */
static swarmin_status look_about(sw_constraints *c, const double *slopes, const double *position,
                                 const double *values, bool slight, bool *explained,
                                 swarmin_error *error) {
    const sw_space *space = c->space;
    *explained = false;
    sw_copy(c->shifted, position, space->n);
    for (size_t k = 0; k < space->n; k++)
        if (sw_continuous(space, k))
            shift(c, position, k,
                  (slopes && slopes[k] < 0 ? -1 : 1) * hair(space, position, k, slight));
    if (space->continuous_count > 1) SW_TRY(explain(c, values, 1, false, explained, error));
    sw_copy(c->shifted, position, space->n);
    for (size_t k = 0; k < space->n && !*explained; k++) {
        double cell = space->cell[k], weight = 1;
        if (cell > 0) {
            double levels = sw_max(sw_own_size(space, k, position[k]) / cell, 1);
            weight = slight ? SW_EQUALITY_TOLERANCE : ROUNDINGS * DBL_EPSILON * levels;
        } else if (!sw_continuous(space, k)) {
            continue;
        }
        shift(c, position, k, cell > 0 ? cell : hair(space, position, k, slight));
        SW_TRY(explain(c, values, weight, true, explained, error));
        c->shifted[k] = position[k];
    }
    return SWARMIN_OK;
}

static bool is_plausible(sw_constraints *c, const double *jacobian, const double *position,
                         const double *values) {
    bool any_discrete = sw_has_discrete(c->space);
    for (size_t i = 0; i < c->count; i++) {
        double excess = doubtful_excess(c, i, values[i]);
        if (excess == 0) continue;
        if (!sw_is_equality(c, i)) return false;
        double estimate = swarmin__estimate_tolerance(c, jacobian, position, i, excess);
        if (!(excess <= PLAUSIBLE * estimate + (any_discrete ? c->box_tolerance[i] : 0)))
            return false;
    }
    return true;
}

swarmin_status swarmin__judge_feasibility(sw_constraints *c, const double *jacobian,
                                          const double *position, const double *values,
                                          bool *feasible, swarmin_error *error) {
    *feasible = is_plausible(c, jacobian, position, values);
    for (int slight = 0; slight <= 1 && *feasible; slight++) {
        size_t doubted = SIZE_MAX;
        for (size_t i = 0; i < c->count; i++) {
            double excess = doubtful_excess(c, i, values[i]);
            c->unexplained[i] = is_slight(excess) == slight ? excess : 0;
            if (c->unexplained[i] > 0) doubted = i;
        }
        if (doubted == SIZE_MAX) continue;
        const double *slopes = jacobian ? jacobian + doubted * c->space->n : NULL;
        SW_TRY(look_about(c, slopes, position, values, slight, feasible, error));
    }
    return SWARMIN_OK;
}
