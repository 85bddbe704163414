#include "staging.h"

#include "gate.h"

swarmin_status swarmin__open_batch(sw_run *run, swarmin_error *error) {
    if (!run->pending.open) {
        SW_TRY(run->algorithm->propose(run->state, error));
        run->batch = run->algorithm->batch(run->state);
        SW_ASSERT(run->batch.count > 0);
        run->pending = (sw_pending){.open = true, .generated = run->batch.stride != 0};
        sw_store_begin(&run->evaluations, run->budget.nfev, run->batch.count);
    }
    if (!run->options.history) return SWARMIN_OK;
    bool reserved =
        swarmin__history_reserve(&run->history, &run->context, sw_population(run).count);
    return reserved ? SWARMIN_OK : swarmin__out_of_memory(error);
}

void swarmin__generate_rest(sw_run *run) {
    if (!run->pending.open || run->pending.generated) return;
    run->algorithm->generate(run->state, sw_tiles(run->evaluations.told),
                             sw_tiles(run->batch.count));
    run->pending.generated = true;
}

static swarmin_status repair_row(sw_run *run, size_t row, swarmin_error *error) {
    size_t n = run->space.n, step = sw_batch_step(&run->batch);
    sw_batch_read(&run->batch, row, n, run->position);
    SW_TRY(swarmin__repair(&run->constraints, run->position, run->constraint_values, error));
    double *position = sw_batch_position(&run->batch, row, n);
    for (size_t k = 0; k < n; k++) position[k * step] = run->position[k];
    return SWARMIN_OK;
}

/* Gives a row a record, or scores it by its violation. */
static swarmin_status screen(sw_run *run, size_t row, swarmin_error *error) {
    sw_evaluations *e = &run->evaluations;
    sw_constraints *constraints = &run->constraints;
    sw_role role = sw_batch_role(&run->batch, row);
    double *point = e->points + e->count * e->dim, *values = run->constraint_values;
    swarmin__batch_point(&run->context, &run->batch, row, point);
    SW_TRY(swarmin__constraints_at_x(constraints, point, values, error));
    if (role != SW_PROBE && !swarmin__feasible(constraints, values))
        SW_TRY(repair_row(run, row, error));

    bool feasible = swarmin__feasible(constraints, values);
    double violation = swarmin__violation(constraints, values);
    if (!feasible && !(role == SW_PROBE && swarmin__inequalities_hold(constraints, values))) {
        swarmin__reject(run, row, violation);
        return SWARMIN_OK;
    }
    swarmin__batch_point(&run->context, &run->batch, row, point);
    size_t i = e->count++;
    e->rows[i] = row;
    e->roles[i] = (uint8_t)role;
    e->statuses[i] = SW_WAITING;
    e->feasible[i] = feasible;
    e->violations[i] = violation;
    return SWARMIN_OK;
}

static void record_every_row(sw_run *run) {
    sw_evaluations *e = &run->evaluations;
    const sw_batch *batch = &run->batch;
    if (run->space.plain && !batch->stride)
        run->context.kernels->tiles_to_rows(e->count, e->dim, batch->positions, e->points);
    else if (batch->stride && run->budget.rounds > 0) /* no row is one of x0 */
        swarmin__decode_rows(&run->space, batch->positions, batch->stride, e->count, e->points);
    else
        for (size_t i = 0; i < e->count; i++)
            swarmin__batch_point(&run->context, batch, i, e->points + i * e->dim);
    if (batch->roles)
        memcpy(e->roles, batch->roles, e->count);
    else
        memset(e->roles, SW_CANDIDATE, e->count);
    memset(e->statuses, SW_WAITING, e->count);
    /* Some may have been scored in place before the way of evaluating changed. */
    for (size_t i = 0; i < e->told; i++) sw_store_set_value(e, i, batch->scores[i]);
}

swarmin_status swarmin__stage(sw_run *run, swarmin_error *error) {
    sw_evaluations *e = &run->evaluations;
    if (e->recorded) return SWARMIN_OK;
    if (!swarmin__store_reserve(e, &run->pool, run->batch.count))
        return swarmin__out_of_memory(error);
    swarmin__generate_rest(run);
    if (e->constrained) {
        SW_TRY(swarmin__calibrate(&run->constraints, error));
        for (; run->pending.screened < run->batch.count; run->pending.screened++)
            SW_TRY(screen(run, run->pending.screened, error));
    } else {
        record_every_row(run);
    }
    e->recorded = true;
    return SWARMIN_OK;
}
