/* The kinds of descent, and the choice among them. */
#ifndef SWARMIN_DESCENTS_H
#define SWARMIN_DESCENTS_H

#include "derivatives.h"
#include "gradient_descent.h"
#include "levenberg_marquardt.h"
#include "quasi_newton.h"
#include "trust_region.h"

/* The numbers are saved. The first two are plain: they need only scores. */
typedef enum sw_descent {
    SW_ON_DIFFERENCES,
    SW_ON_MODELS,
    SW_ON_GRADIENT,
    SW_ON_RESIDUALS,
    SW_DESCENTS
} sw_descent;

/* Only models can follow limited outputs. */
static inline bool sw_fits_residuals(const sw_context *context) {
    return sw_can_fit(context) && !context->outputs->limited && !context->options->noisy;
}

static inline bool sw_follows_gradient(const sw_search *s) {
    const sw_context *context = s->context;
    return sw_has_derivatives(s) && !sw_is_fit(context->replies) && !context->outputs->limited &&
           !context->options->noisy;
}

/* `score` is about that of the start. */
static inline sw_descent sw_plain_descent(const sw_search *s, double score) {
    return swarmin__prefers_models(s, score) ? SW_ON_MODELS : SW_ON_DIFFERENCES;
}

static inline sw_descent sw_best_descent(const sw_search *s, double score) {
    if (sw_fits_residuals(s->context)) return SW_ON_RESIDUALS;
    return sw_follows_gradient(s) ? SW_ON_GRADIENT : sw_plain_descent(s, score);
}

#endif
