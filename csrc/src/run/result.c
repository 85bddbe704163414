/* What a run reports. */
#include "run.h"

static const char *const reasons[] = {
    [SWARMIN_STOP_RUNNING] = "The run has not finished.",
    [SWARMIN_STOP_TARGET] = "The target was reached.",
    [SWARMIN_STOP_MAXFEV] = "The limit on evaluations was reached.",
    [SWARMIN_STOP_MAXITER] = "The limit on iterations was reached.",
    [SWARMIN_STOP_MAXTIME] = "The time limit was reached.",
    [SWARMIN_STOP_CONVERGED] = "The swarm collapsed to within tol and stopped improving.",
    [SWARMIN_STOP_CLUMPED] = "The particles' values clumped together.",
    [SWARMIN_STOP_AGREED] = "Independent restarts agreed on the minimum.",
    [SWARMIN_STOP_NO_NEW_MINIMA] = "No new minima were turning up.",
    [SWARMIN_STOP_UNBOUNDED] = "The objective is unbounded: it returned -inf at x.",
    [SWARMIN_STOP_INFEASIBLE] = "Too many candidates broke the constraints.",
    [SWARMIN_STOP_CALLBACK] = "A callback stopped the run.",
};

static bool best_is_feasible(const sw_run *run) {
    return !run->constraints.count || run->best.score < SW_INFEASIBLE;
}

static const char *explain(const sw_run *run) {
    swarmin_stop stop = run->stop;
    if (!stop || stop == SWARMIN_STOP_CALLBACK || stop == SWARMIN_STOP_UNBOUNDED)
        return reasons[stop];
    if (!best_is_feasible(run) && !run->nfev)
        return "No feasible point was found; x breaks the constraints least.";
    if (!isfinite(run->best.value)) return "The run saw no finite value of the objective.";
    if (stop != SWARMIN_STOP_TARGET && run->options.target > -INFINITY)
        return "The run ended before the target was reached.";
    return run->space.free_count ? reasons[stop] : "Every variable is fixed.";
}

const swarmin_result *swarmin_get_result(sw_run *run) {
    if (!run) return NULL;
    const sw_best *best = &run->best;
    bool on_target = run->options.target == -INFINITY || best->value <= run->options.target;
    run->result = (swarmin_result){
        .dim = run->space.dim,
        .x = best->x,
        .fun = best->value,
        .maxcv = best->violation,
        .nfev = run->nfev,
        .nit = run->rounds ? run->rounds - 1 : 0,
        .seed = run->options.seed,
        .stop = run->stop,
        .success = isfinite(best->value) && best_is_feasible(run) && on_target &&
                   run->stop != SWARMIN_STOP_CALLBACK,
        .message = explain(run),
    };
    return &run->result;
}

swarmin_status swarmin_get_minima(sw_run *run, const swarmin_minima **minima,
                                  swarmin_error *error) {
    if (!run || !minima) return SW_REFUSE(error, "optimizer or minima is NULL");
    if (run->options.goal == SWARMIN_BEST_POINT)
        return swarmin__fail(error, SWARMIN_ERROR_ORDER,
                             "this run's goal is the best point, not minima");
    sw_minima_list *list = &run->minima_list;
    if (!run->method->list_minima(run, run->state, list)) return swarmin__out_of_memory(error);
    run->minima = (swarmin_minima){list->count, list->x, list->fun, list->complete};
    *minima = &run->minima;
    return SWARMIN_OK;
}
