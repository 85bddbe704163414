/* The one gate that every value passes: it is counted, ranked, and kept if it is the best. */
#include "run.h"

#include "../support/sort.h"

static bool improves(const sw_best *best, double score) {
    /* Infinity does not rank ahead of NaN, but is the better one to report. */
    return score < best->score || !best->known ||
           (score == INFINITY && best->score == INFINITY && isnan(best->value));
}

/* The point is derived again, since the objective may have overwritten its row. */
static void keep(sw_run *run, size_t index, double value, double violation) {
    sw_best *best = &run->best;
    size_t n = run->space.n, step = sw_batch_step(&run->batch);
    const double *position = sw_batch_position(&run->batch, index, n);
    for (size_t k = 0; k < n; k++) best->position[k] = position[k * step];
    if (run->space.plain)
        sw_copy(best->x, best->position, n);
    else
        swarmin__batch_point(run, index, best->x);
    best->known = true;
    best->score = sw_ranked(run->batch.scores[index]);
    best->value = value;
    best->violation = violation;
}

void swarmin__reject(sw_run *run, size_t index, double violation) {
    double score = run->batch.scores[index] = sw_infeasible_score(violation);
    if (improves(&run->best, score)) keep(run, index, NAN, violation);
    run->rejected++;
    run->rejected_in_a_row++;
}

static void admit_constrained(sw_run *run, size_t end) {
    sw_pending *pending = &run->pending;
    for (size_t i = pending->told; i < end; i++) {
        size_t index = pending->origins[i];
        double score = run->batch.scores[index] = sw_feasible_score(pending->values[i]);
        if (pending->violations[i] <= 0 && improves(&run->best, score))
            keep(run, index, pending->values[i], fabs(pending->violations[i]));
        run->rejected_in_a_row = 0;
    }
}

static void admit_unconstrained(sw_run *run, size_t end) {
    sw_pending *pending = &run->pending;
    const double *values = run->batch.scores;
    size_t index = pending->told;
    if (index == end) return;
    double least = run->kernels->least(values + index, end - index);
    if (!improves(&run->best, least)) return;
    while (index < end && values[index] != least) index++;
    if (index == end && run->best.known) return; /* all are NaN */
    if (index == end) index = pending->told;
    keep(run, index, values[index], 0);
}

static void close_batch(sw_run *run) {
    run->pending.open = false;
    if (!run->method->absorb(run, run->state)) return;
    run->rounds++;
    if (run->options.history) swarmin__history_record(run);
    if (run->options.tol > 0) swarmin__watch_collapse(run);
}

void swarmin__admit(sw_run *run, size_t end) {
    sw_pending *pending = &run->pending;
    if (run->constraints.count)
        admit_constrained(run, end);
    else
        admit_unconstrained(run, end);
    run->nfev += (int64_t)(end - pending->told);
    pending->told = end;
    pending->asked &= end < swarmin__affordable_end(run);
    if (end == pending->wanted) close_batch(run);
    swarmin__judge(run);
}
