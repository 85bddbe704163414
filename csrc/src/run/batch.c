/* Turning a method's batch into rows for the objective. */
#include "run.h"

swarmin_status swarmin__open_batch(sw_run *run, swarmin_error *error) {
    sw_pending *pending = &run->pending;
    if (!pending->open) {
        SW_TRY(run->method->propose(run, run->state, error));
        run->batch = run->method->batch(run->state);
        pending->open = true;
        pending->generated = run->batch.stride != 0;
        pending->staged = false;
        pending->screened = pending->told = 0;
        pending->wanted = run->constraints.count ? 0 : run->batch.count;
    }
    return !run->options.history || swarmin__history_reserve(run) ? SWARMIN_OK
                                                                  : swarmin__out_of_memory(error);
}

void swarmin__generate_rest(sw_run *run) {
    if (!run->pending.open || run->pending.generated) return;
    run->method->generate(run, run->state, sw_tiles(run->pending.told), sw_tiles(run->batch.count));
    run->pending.generated = true;
}

/* A row of x0 is copied, since a round trip through its position could change its last digit. */
void swarmin__batch_point(const sw_run *run, size_t index, double *x) {
    const sw_space *space = &run->space;
    const double *position = sw_batch_position(&run->batch, index, space->n);
    size_t step = sw_batch_step(&run->batch);
    bool as_given = run->rounds == 0 && index < space->x0_count;
    if (as_given) swarmin__encode(space, space->x0 + index * space->dim, x, 1);
    for (size_t k = 0; as_given && k < space->n; k++) as_given = x[k] == position[k * step];
    if (as_given)
        sw_copy(x, space->x0 + index * space->dim, space->dim);
    else
        swarmin__decode(space, position, step, x);
}

static swarmin_status repair(sw_run *run, size_t index, swarmin_error *error) {
    sw_pending *pending = &run->pending;
    size_t n = run->space.n, step = sw_batch_step(&run->batch);
    double *position = sw_batch_position(&run->batch, index, n);
    for (size_t k = 0; k < n; k++) pending->position[k] = position[k * step];
    SW_TRY(
        swarmin__repair(&run->constraints, pending->position, pending->constraint_values, error));
    for (size_t k = 0; k < n; k++) position[k * step] = pending->position[k];
    return SWARMIN_OK;
}

/* Makes the next position a row to evaluate, or scores it by its violation. */
static swarmin_status screen_next(sw_run *run, swarmin_error *error) {
    sw_pending *pending = &run->pending;
    sw_constraints *constraints = &run->constraints;
    size_t index = pending->screened;
    double *row = pending->rows + pending->wanted * run->space.dim;
    double *values = pending->constraint_values;
    swarmin__batch_point(run, index, row);
    SW_TRY(swarmin__constraints_at_x(constraints, row, values, error));
    if (!run->batch.probe && !swarmin__feasible(constraints, values))
        SW_TRY(repair(run, index, error));

    bool feasible = swarmin__feasible(constraints, values);
    double violation = swarmin__violation(constraints, values);
    if (feasible || (run->batch.probe && swarmin__inequalities_hold(constraints, values))) {
        swarmin__batch_point(run, index, row);
        pending->origins[pending->wanted] = index;
        pending->violations[pending->wanted++] = feasible ? -violation : violation;
    } else {
        swarmin__reject(run, index, violation);
    }
    pending->screened++;
    return SWARMIN_OK;
}

static bool reserve_rows(sw_run *run) {
    sw_pending *pending = &run->pending;
    sw_pool *pool = &run->pool;
    size_t count = run->batch.count;
    if (!SW_RESERVE(pool, pending->rows, sw_product(count, run->space.dim))) return false;
    return !run->constraints.count ||
           (SW_RESERVE(pool, pending->origins, count) && SW_RESERVE(pool, pending->values, count) &&
            SW_RESERVE(pool, pending->violations, count) &&
            SW_RESERVE(pool, pending->position, run->space.n) &&
            SW_RESERVE(pool, pending->constraint_values, run->constraints.count));
}

swarmin_status swarmin__stage(sw_run *run, swarmin_error *error) {
    sw_pending *pending = &run->pending;
    const sw_batch *batch = &run->batch;
    if (pending->staged) return SWARMIN_OK;
    if (!reserve_rows(run)) return swarmin__out_of_memory(error);
    swarmin__generate_rest(run);
    if (run->constraints.count) {
        SW_TRY(swarmin__calibrate(&run->constraints, error));
        while (pending->screened < batch->count) SW_TRY(screen_next(run, error));
    } else if (run->space.plain && !batch->stride) {
        run->kernels->tiles_to_rows(batch->count, run->space.dim, batch->positions, pending->rows);
    } else {
        for (size_t i = 0; i < batch->count; i++)
            swarmin__batch_point(run, i, pending->rows + i * run->space.dim);
    }
    pending->staged = true;
    return SWARMIN_OK;
}

double *swarmin__pending_values(sw_run *run) {
    return run->constraints.count ? run->pending.values : run->batch.scores;
}

size_t swarmin__affordable_end(const sw_run *run) {
    const sw_pending *pending = &run->pending;
    int64_t budget = run->evaluation_limit - run->nfev;
    if (budget >= (int64_t)(pending->wanted - pending->told)) return pending->wanted;
    return pending->told + (budget > 0 ? (size_t)budget : 0);
}
