/* What came of the rows of a batch, with all their outputs. */
#ifndef SWARMIN_OUTCOMES_H
#define SWARMIN_OUTCOMES_H

#include "../method/batch.h"

typedef struct sw_outcome {
    /* NULL if the row was turned down or failed, or has a value that is not finite. */
    const double *outputs;
    double shortfall; /* of the limited outputs; INFINITY if there are no outputs */
    bool is_new;      /* it was evaluated for this row, and meets the cheap constraints */
} sw_outcome;

sw_outcome swarmin__outcome_of(const sw_context *context, const double *outputs);

/* Ask for the rows in their order. `record` starts at 0, and keeps the place. */
sw_outcome swarmin__outcome_of_row(const sw_context *context, const sw_batch *batch, size_t row,
                                   size_t *record);

#endif
