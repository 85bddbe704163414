/* What the objective returns for one point: a row of numbers, and the meaning of each. */
#ifndef SWARMIN_OUTPUTS_H
#define SWARMIN_OUTPUTS_H

#include "../support/common.h"

typedef struct sw_outputs {
    size_t count;     /* numbers in a row */
    size_t objective; /* which of them is minimised */
} sw_outputs;

static inline sw_outputs sw_scalar_output(void) { return (sw_outputs){.count = 1, .objective = 0}; }

/* The number to minimise for each of `count` rows. NaN means that the evaluation failed. */
static inline void sw_objective_values(const sw_outputs *outputs, const double *rows, size_t count,
                                       double *values) {
    if (outputs->count == 1)
        sw_copy(values, rows, count);
    else
        for (size_t i = 0; i < count; i++)
            values[i] = rows[i * outputs->count + outputs->objective];
}

#endif
