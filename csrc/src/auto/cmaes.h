/* A population drawn from a learned Gaussian about its weighted mean, with step-size control. The
 * update is CMA-ES's, with negative weights; equation numbers are those of Hansen, "The CMA
 * Evolution Strategy: A Tutorial". A Cholesky factor stands in for the eigenvectors. */
#ifndef SWARMIN_CMAES_H
#define SWARMIN_CMAES_H

#include "stagnation.h"

/* Derived from the population's size. */
typedef struct sw_rates {
    double mu_eff, c_sigma, d_sigma, c_c, c_1, c_mu, weight_sum;
} sw_rates;

typedef struct sw_gaussian {
    bool dense;   /* otherwise `covariance` and `factor` are diagonals */
    size_t count; /* the population */
    double *mean, sigma;
    double *covariance, *factor; /* C = factor' factor, as of the last factoring */
    double staleness;
    double *sigma_path, *path;
    double *normal, *step; /* z and y = z factor, a row for each of the population */
    sw_stall stall;

    sw_rates rates;
    double *rank_weights;
    double *weights, *mean_normal, *mean_step; /* scratch */
} sw_gaussian;

void swarmin__gaussian_create(sw_gaussian *g, sw_search *s);
void swarmin__gaussian_visit(sw_gaussian *g, sw_search *s, sw_archive *archive);

/* The usual population for this many dimensions. */
size_t swarmin__gaussian_usual_count(const sw_search *s);

/* Starts about s->found. For `rival`, see sw_stall. */
void swarmin__gaussian_start(sw_gaussian *g, sw_search *s, size_t count, double sigma,
                             double rival);
void swarmin__gaussian_propose(sw_gaussian *g, sw_search *s);
bool swarmin__gaussian_absorb(sw_gaussian *g, sw_search *s);

#endif
