/* The axes along which a swarm's better particles are spread, learned as it moves. */
#ifndef SWARMIN_PRINCIPAL_AXES_H
#define SWARMIN_PRINCIPAL_AXES_H

#include "../method/phase.h"

typedef struct sw_basis {
    bool learned; /* otherwise it stays the coordinate axes, and holds no matrix */
    double *covariance;
    double *axes;                 /* a row for each */
    double *transposed, *rotated; /* derived, and scratch */
} sw_basis;

void swarmin__basis_create(sw_basis *basis, sw_search *s);
void swarmin__basis_visit(sw_basis *basis, sw_search *s, sw_archive *archive);
void swarmin__basis_reset(sw_basis *basis, sw_search *s);

/* Blends in the scatter of `count` rows, each already scaled by the root of its weight. */
void swarmin__basis_learn(sw_basis *basis, sw_search *s, const double *rows, size_t count);

/* Turns the axes towards the covariance's eigenvectors. */
void swarmin__basis_turn(sw_basis *basis, sw_search *s);

/* out = rows expressed in the basis; and out = keep out + rows expressed in coordinates again. */
void swarmin__into_basis(const sw_basis *basis, sw_search *s, const double *rows, size_t count,
                         double *out);
void swarmin__out_of_basis(const sw_basis *basis, sw_search *s, const double *rows, size_t count,
                           double keep, double *out);

#endif
