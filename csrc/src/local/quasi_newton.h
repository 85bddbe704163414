/* The quasi-Newton search: limited-memory BFGS in the box, and with constraints sequential
 * quadratic programming on the same estimate. */
#ifndef SWARMIN_QUASI_NEWTON_H
#define SWARMIN_QUASI_NEWTON_H

#include "finite_differences.h"
#include "line_search.h"

/* The last steps and the changes of gradient over them, which stand for the inverse Hessian. */
typedef struct sw_secants {
    size_t n, capacity, count, newest;
    double *steps, *changes, *products;
    double *diagonal, scale; /* the estimate that they correct */
    double *weights;         /* scratch */
} sw_secants;

typedef struct sw_descent {
    size_t stage;
    double *position, score;
    sw_slopes slopes;
    sw_line line;
    sw_secants secants;
    double *step, *old_gradient; /* of the last iteration; the Lagrangian's, with constraints */
    bool has_step;
    double gain;       /* of the last iteration */
    double smoothness; /* the recent share of steps that were about as long as planned */
    double noise;      /* in the scores, as a failed line search has shown it */
    size_t iterations, failures;
    double rival;     /* give up once it is clear that this score is out of reach */
    double reach;     /* the longest first step */
    int64_t deadline; /* on sw_search.spent */
    double *values, *jacobian, *multipliers; /* of the constraints */
} sw_descent;

void swarmin__descent_create(sw_descent *d, sw_search *s);
void swarmin__descent_visit(sw_descent *d, sw_search *s, sw_archive *archive);

/* Starts at s->found, which is evaluated first if its score is INFINITY. */
void swarmin__descent_start(sw_descent *d, sw_search *s, double rival, double reach, double budget);
swarmin_status swarmin__descent_propose(sw_descent *d, sw_search *s, swarmin_error *error);
bool swarmin__descent_absorb(sw_descent *d, sw_search *s);

void swarmin__secants_create(sw_secants *h, sw_search *s);
void swarmin__secants_visit(sw_secants *h, sw_archive *archive);

/* Keeps the pair if it shows positive curvature, and says whether it did. */
bool swarmin__secants_add(sw_secants *h, const double *step, const double *change);

/* An sw_inverse_hessian. */
void swarmin__secants_apply(void *secants, double *vector);

#endif
