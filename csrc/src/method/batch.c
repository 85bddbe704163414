#include "batch.h"

/* A row of x0 is copied, since a round trip through its position could change its last digit. */
void swarmin__batch_point(const sw_context *context, const sw_batch *batch, size_t row, double *x) {
    const sw_space *space = context->space;
    const double *position = sw_batch_position(batch, row, space->n);
    size_t step = sw_batch_step(batch);
    bool as_given = row < space->x0_count && context->budget->rounds == 0;
    if (as_given) swarmin__encode(space, space->x0 + row * space->dim, x, 1);
    for (size_t k = 0; as_given && k < space->n; k++) as_given = x[k] == position[k * step];
    if (as_given)
        sw_copy(x, space->x0 + row * space->dim, space->dim);
    else
        swarmin__decode(space, position, step, x);
}
