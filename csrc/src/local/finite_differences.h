/* The gradient and each coordinate's curvature, by finite differences that stay inside the box and
 * the inequalities. Discrete coordinates have slope 0. */
#ifndef SWARMIN_FINITE_DIFFERENCES_H
#define SWARMIN_FINITE_DIFFERENCES_H

#include "../method/phase.h"

typedef struct sw_slopes {
    double *gradient, *curvature;
    double *nudge;
    double *base, base_score; /* where the differences are taken */
    bool central;
    size_t done, proposed; /* coordinates */
} sw_slopes;

void swarmin__slopes_create(sw_slopes *g, sw_search *s);
void swarmin__slopes_visit(sw_slopes *g, sw_search *s, sw_archive *archive);

/* Each nudge is sized so that curvature alone would change the score by about `change`. With
 * `change` 0, nothing is assumed about the curvature. */
void swarmin__slopes_start(sw_slopes *g, sw_search *s, const double *position, double score,
                           bool central, double change);

/* Moves the base just far enough from the inequalities for every nudge to respect them. */
void swarmin__slopes_step_inside(sw_slopes *g, sw_search *s, const double *position,
                                 const double *values, const double *jacobian);

void swarmin__slopes_propose(sw_slopes *g, sw_search *s);
bool swarmin__slopes_absorb(sw_slopes *g, sw_search *s);

#endif
