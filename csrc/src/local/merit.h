/* The merit by which the trust region judges a step: the cost, plus each output's excess over its
 * limits times a weight. The weights follow Powell, "A Fast Algorithm for Nonlinearly Constrained
 * Optimization Calculations". Departure: they have a floor. */
#ifndef SWARMIN_MERIT_H
#define SWARMIN_MERIT_H

#include "model_step.h"

double swarmin__merit(const sw_outputs *outputs, const double *weights, const double *row);

/* Brings the weights up to date with the step's multipliers. */
void swarmin__weigh_excesses(const sw_model_step *step, double *weights);

/* The fall in merit that the models predict. */
double swarmin__promise_of_step(const sw_model_step *step, const double *weights);

#endif
