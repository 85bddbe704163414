#include "gate.h"

#include "../support/sort.h"
#include "stopping.h"

#define NEVER_EVALUATED INT64_MAX /* as an id */

/* A total order, so that the best of a batch does not depend on which point is told first. */
static bool beats(const sw_best *best, double score, double value, int64_t id) {
    if (!best->known) return true;
    if (score != best->score) return score < best->score;
    /* Infinity does not rank ahead of NaN, but is the better one to report. */
    if (isnan(value) != isnan(best->value)) return isnan(best->value);
    return id < best->id;
}

/* The point is derived again, since the objective may have overwritten it. */
static void offer(sw_run *run, size_t row, int64_t id, double value, double violation) {
    sw_best *best = &run->best;
    double score = sw_ranked(run->batch.scores[row]);
    if (!beats(best, score, value, id)) return;
    SW_ASSERT(!best->known || !(score > best->score));
    sw_batch_read(&run->batch, row, run->space.n, best->position);
    if (run->space.plain)
        sw_copy(best->x, best->position, run->space.n);
    else
        swarmin__batch_point(&run->context, &run->batch, row, best->x);
    best->known = true;
    best->feasible = id != NEVER_EVALUATED;
    best->id = id;
    best->score = score;
    best->value = value;
    best->violation = violation;
}

void swarmin__offer_infeasible(sw_run *run, size_t row, double violation) {
    run->batch.scores[row] = sw_infeasible_score(violation);
    offer(run, row, NEVER_EVALUATED, NAN, violation);
}

void swarmin__reject(sw_run *run, size_t row, double violation, int64_t calls) {
    swarmin__offer_infeasible(run, row, violation);
    run->rejected++;
    run->rejected_in_a_row++;
    run->calls_in_vain += calls;
}

static void admit_constrained(sw_run *run, sw_span span) {
    sw_evaluations *e = &run->evaluations;
    for (size_t i = span.first; i < span.end; i++) {
        sw_evaluation record = sw_evaluation_at(e, i);
        SW_ASSERT(record.status == SW_WAITING);
        double value;
        sw_objective_values(&run->outputs, record.outputs, 1, &value);
        e->statuses[i] = sw_status_of(value);
        run->batch.scores[record.row] = sw_feasible_score(value);
        swarmin__variety_note(&run->variety, &run->context, &run->batch, record.row, value);
        if (record.feasible) offer(run, record.row, record.id, value, record.violation);
        run->rejected_in_a_row = run->calls_in_vain = 0;
    }
}

static void score_records(sw_run *run, sw_span span) {
    const sw_evaluations *e = &run->evaluations;
    size_t count = span.end - span.first;
    double *scores = run->batch.scores + span.first;
    uint8_t *statuses = e->statuses + span.first;
    for (size_t i = 0; i < count; i++) SW_ASSERT(statuses[i] == SW_WAITING);
    sw_objective_values(&run->outputs, e->outputs + span.first * e->output_count, count, scores);
    /* Failures are rare, and a sum shows them far faster than a look at each value. */
    memset(statuses, SW_DONE, count);
    double sums[2] = {count % 2 ? scores[count - 1] : 0, 0};
    for (size_t i = 0; i + 1 < count; i += 2)
        for (size_t k = 0; k < 2; k++) sums[k] += scores[i + k];
    if (!isnan(sums[0] + sums[1])) return;
    for (size_t i = 0; i < count; i++) statuses[i] = sw_status_of(scores[i]);
}

/* Without constraints a score is its value, and only the first of the least needs a closer look. */
static void offer_least(sw_run *run, sw_span span) {
    const double *values = run->batch.scores;
    int64_t first_id = run->evaluations.first_id;
    double least = run->context.kernels->least(values + span.first, span.end - span.first);
    if (!beats(&run->best, least, least, first_id + (int64_t)span.first)) return;
    size_t row = span.first;
    while (row < span.end && values[row] != least) row++;
    if (row == span.end) row = span.first; /* all are NaN */
    offer(run, row, first_id + (int64_t)row, values[row], 0);
}

void swarmin__admit(sw_run *run, sw_span span) {
    sw_evaluations *e = &run->evaluations;
    if (span.first == span.end) return;
    SW_ASSERT(run->pending.open && span.end - span.first <= sw_affordable(run));
    if (e->constrained) {
        admit_constrained(run, span);
    } else {
        if (e->recorded) score_records(run, span);
        offer_least(run, span);
        for (size_t i = span.first; i < span.end && run->variety.seen != SW_SEEN_SEVERAL_VALUES;
             i++)
            swarmin__variety_note(&run->variety, &run->context, &run->batch, i,
                                  run->batch.scores[i]);
    }
    sw_store_count_told(e, span);
    run->budget.nfev += (int64_t)(span.end - span.first);
    SW_ASSERT(run->budget.nfev == e->first_id + (int64_t)e->told);
}

static void close_batch(sw_run *run) {
    run->pending.open = false;
    if (run->evaluations.recorded && !run->batch.stride)
        run->algorithm->digest(run->state, 0, sw_tiles(run->batch.count));
    sw_progress progress = run->algorithm->absorb(run->state);
    if (progress.stop) run->search_stop = progress.stop;
    run->on_plateau = progress.on_plateau;
    if (!progress.ends_iteration) return;
    run->budget.rounds++;
    if (run->options.history)
        swarmin__history_record(&run->history, &run->context, sw_population(run));
    if (run->options.tol > 0) swarmin__watch_collapse(run);
}

void swarmin__conclude(sw_run *run) {
    run->pending.asked &= sw_affordable(run) > 0;
    if (run->pending.open && run->evaluations.told == run->evaluations.count && sw_is_screened(run))
        close_batch(run);
    swarmin__judge(run);
}
