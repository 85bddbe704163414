/* The caller's variables, and the continuous box in which a method searches for them.
 *
 * A "point" is what the objective sees. A "position" is what a method moves: the logarithm of a
 * log variable, and for an integer or a choice a real number that rounds to a level.
 */
#ifndef SWARMIN_SPACE_H
#define SWARMIN_SPACE_H

#include "../support/archive.h"

typedef struct sw_space {
    /* The caller's variables */
    size_t dim;
    double *low, *high;
    size_t *kinds, *choice_counts, *first_choice;
    size_t choice_total;
    double *choices; /* each list sorted */
    size_t x0_count;
    double *x0;

    /* The search's coordinates */
    size_t n;
    double *lower, *upper;
    size_t *variable;       /* which of the caller's variables each one is */
    double *origin, *slope; /* the variable, before rounding or exp, is origin + slope * position */
    double *cell;           /* the width of one level, or 0 for a continuous coordinate */
    double *resolution;     /* the share of its width that rounding blurs */
    size_t free_count, continuous_count, unordered_count;
    bool all_real; /* there is a coordinate for each variable, and each is real */
    bool plain;    /* moreover, positions are points */
} sw_space;

/* With `unit_box`, coordinates run from 0 to 1 and fixed variables have none. */
swarmin_status swarmin__space_create(sw_space *space, sw_pool *pool, const swarmin_problem *problem,
                                     bool unit_box, swarmin_error *error);

/* Whether the variables can take these values. */
bool swarmin__space_holds(const sw_space *space, const double *x);
swarmin_status swarmin__check_point(const sw_space *space, const double *x, const char *name,
                                    size_t row, swarmin_error *error);

/* Always gives a point in the box. The position's coordinates lie `step` apart. */
void swarmin__decode(const sw_space *space, const double *position, size_t step, double *x);
void swarmin__decode_rows(const sw_space *space, const double *rows, size_t stride, size_t count,
                          double *points);
void swarmin__encode(const sw_space *space, const double *x, double *position, size_t step);

static inline double sw_width(const sw_space *space, size_t k) {
    return space->upper[k] - space->lower[k];
}

static inline bool sw_continuous(const sw_space *space, size_t k) {
    return space->cell[k] == 0 && sw_width(space, k) > 0;
}

static inline bool sw_has_discrete(const sw_space *space) {
    return space->continuous_count < space->free_count;
}

/* Whether this coordinate has levels, and none is nearer than another. */
static inline bool sw_unordered(const sw_space *space, size_t k) {
    size_t j = space->variable[k];
    return space->kinds[j] == SWARMIN_CATEGORY && space->low[j] < space->high[j];
}

/* The size of a variable, measured as its coordinate is: by how much that would have to move to
 * change the variable by its own size, at the present rate. */
static inline double sw_own_size(const sw_space *space, size_t k, double position) {
    if (space->kinds[space->variable[k]] == SWARMIN_LOG) return 1 / space->slope[k];
    return fabs(space->origin[k] / space->slope[k] + position);
}

/* A distance in the unit box, cut down so that it cannot reach another level. */
static inline double sw_within_level(const sw_space *space, double distance) {
    for (size_t k = 0; k < space->n; k++)
        if (space->cell[k] > 0) distance = sw_min(space->cell[k] / 2, distance);
    return distance;
}

/* The middle of the level in which a coordinate of the unit box lies. */
static inline double sw_snap(const sw_space *space, size_t k, double position) {
    double cell = space->cell[k];
    return cell > 0 ? sw_min((floor(position / cell) + 0.5) * cell, 1 - cell / 2) : position;
}

/* Likewise in any box, and for a position that may lie beyond a wall. */
static inline double sw_nearest_level(const sw_space *space, size_t k, double position) {
    double cell = space->cell[k], lower = space->lower[k];
    if (cell > 0) position = lower + (floor((position - lower) / cell) + 0.5) * cell;
    return sw_clamp(position, lower + cell / 2, space->upper[k] - cell / 2);
}

#endif
