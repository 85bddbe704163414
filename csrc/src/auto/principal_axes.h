/* The axes along which a swarm's better particles are spread, learned as it moves: the eigenvectors
 * of a fading covariance, followed by Jacobi's method. */
#ifndef SWARMIN_PRINCIPAL_AXES_H
#define SWARMIN_PRINCIPAL_AXES_H

#include "../method/phase.h"

typedef struct sw_axes {
    const sw_search *search;
    bool learned; /* otherwise they stay the coordinate axes, and no matrix is held */
    double *covariance;
    double *axes;                 /* a row for each */
    double *transposed, *rotated; /* derived, and scratch */
} sw_axes;

void swarmin__axes_create(sw_axes *a, const sw_search *search);
void swarmin__axes_visit(sw_axes *a, sw_archive *archive);
void swarmin__axes_reset(sw_axes *a);

/* Blends in the scatter of `count` rows, each already scaled by the root of its weight. */
void swarmin__axes_learn(sw_axes *a, const double *rows, size_t count);

/* Turns the axes towards the covariance's eigenvectors. */
void swarmin__axes_turn(sw_axes *a);

/* out = rows expressed along the axes; and out = keep out + rows expressed in coordinates again. */
void swarmin__into_axes(const sw_axes *a, const double *rows, size_t count, double *out);
void swarmin__out_of_axes(const sw_axes *a, const double *rows, size_t count, double keep,
                          double *out);

#endif
