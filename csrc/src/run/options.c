#include "options.h"

#include "methods.h"

const char *swarmin_version(void) { return SWARMIN_VERSION; }

/* Writes only the fields that the caller's header knows. */
static void hand_over(void *to, size_t size, const void *defaults, size_t full_size) {
    if (!to || size < sizeof size) return;
    memset(to, 0, size);
    memcpy(to, defaults, sw_min_size(size, full_size));
    memcpy(to, &size, sizeof size);
}

void swarmin_problem_init_sized(swarmin_problem *problem, size_t size, size_t dim,
                                const double *lower, const double *upper) {
    swarmin_problem defaults = {.dim = dim, .lower = lower, .upper = upper};
    hand_over(problem, size, &defaults, sizeof defaults);
}

void swarmin_objective_init_sized(swarmin_objective *objective, size_t size) {
    swarmin_objective defaults = {.threads = 1};
    hand_over(objective, size, &defaults, sizeof defaults);
}

void swarmin_options_init_sized(swarmin_options *options, size_t size, swarmin_method method) {
    swarmin_options defaults = {
        .method = method,
        .maxfev = SWARMIN_NO_LIMIT,
        .maxiter = SWARMIN_NO_LIMIT,
        .maxtime = INFINITY,
        .target = -INFINITY,
        .threshold = INFINITY,
        .vmax = INFINITY,
    };
    const sw_method *chosen = swarmin__method_for(method, SWARMIN_BEST_POINT);
    if (chosen) chosen->set_defaults(&defaults);
    hand_over(options, size, &defaults, sizeof defaults);
}

static swarmin_status check_size(const char *name, const size_t *size, size_t first, size_t now,
                                 swarmin_error *error) {
    if (!size) return SW_REFUSE(error, "%s is NULL", name);
    if (*size >= first && *size <= now) return SWARMIN_OK;
    return SW_REFUSE(error,
                     "%s has size %zu, not %zu: fill it with swarmin_%s_init, from a header no "
                     "newer than the library",
                     name, *size, now, name);
}

swarmin_status swarmin__adopt_problem(swarmin_problem *to, const swarmin_problem *from,
                                      swarmin_error *error) {
    SW_TRY(check_size("problem", (const size_t *)from, SW_FIRST_PROBLEM_SIZE, sizeof *to, error));
    swarmin_problem_init(to, 0, NULL, NULL);
    memcpy(to, from, from->size);
    to->size = sizeof *to;
    return SWARMIN_OK;
}

swarmin_status swarmin__adopt_options(swarmin_options *to, const swarmin_options *from,
                                      swarmin_error *error) {
    SW_TRY(check_size("options", (const size_t *)from, SW_FIRST_OPTIONS_SIZE, sizeof *to, error));
    swarmin_options_init(to, from->method);
    memcpy(to, from, from->size);
    to->size = sizeof *to;
    return SWARMIN_OK;
}

swarmin_status swarmin__adopt_objective(swarmin_objective *to, const swarmin_objective *from,
                                        swarmin_error *error) {
    SW_TRY(
        check_size("objective", (const size_t *)from, SW_FIRST_OBJECTIVE_SIZE, sizeof *to, error));
    swarmin_objective_init(to);
    memcpy(to, from, from->size);
    to->size = sizeof *to;
    int given =
        (to->benchmark != SWARMIN_BENCHMARK_NONE) + !!to->point + !!to->batch + !!to->outputs;
    if (given != 1)
        return SW_REFUSE(
            error, "the objective sets %d of benchmark, point, batch and outputs; set just one",
            given);
    return swarmin__check_count("threads", (int64_t)to->threads, 1, SWARMIN_MAX_THREADS, error);
}

static swarmin_status check_limits(const swarmin_options *options, swarmin_error *error) {
    SW_TRY(swarmin__check_count("maxfev", options->maxfev, 1, SWARMIN_NO_LIMIT, error));
    SW_TRY(swarmin__check_count("maxiter", options->maxiter, 0, SWARMIN_NO_LIMIT, error));
    SW_TRY(swarmin__check_real("maxtime", options->maxtime, 0, INFINITY, error));
    SW_TRY(swarmin__check_real("target", options->target, -INFINITY, INFINITY, error));
    return swarmin__check_real("tol", options->tol, 0, 1, error);
}

swarmin_status swarmin__check_options(const swarmin_options *options,
                                      const swarmin_problem *problem, swarmin_error *error) {
    SW_TRY(
        swarmin__check_count("method", options->method, 0, (int64_t)swarmin__last_method(), error));
    SW_TRY(swarmin__check_count("goal", options->goal, 0, SWARMIN_GLOBAL_MINIMA, error));
    SW_TRY(swarmin__check_count("history", options->history, 0, SWARMIN_HISTORY_POSITIONS, error));
    SW_TRY(swarmin__check_real("threshold", options->threshold, -INFINITY, INFINITY, error));
    SW_TRY(check_limits(options, error));
    const sw_method *method = swarmin__method_for(options->method, options->goal);
    SW_TRY(swarmin__check_count("noisy", options->noisy, 0, 1, error));
    SW_TRY(swarmin__check_count("maximize", options->maximize, 0, 1, error));
    if (options->maximize && options->goal != SWARMIN_BEST_POINT)
        return SW_REFUSE(error, "the search for all minima cannot maximize; negate the objective");
    if (options->maximize && problem->residual_count)
        return SW_REFUSE(error, "residuals cannot be maximized: a fit seeks their least squares");
    SW_TRY(swarmin__check_count("asynchronous", options->asynchronous, 0, 1, error));
    if (options->asynchronous && (options->method != SWARMIN_AUTO || options->goal))
        return SW_REFUSE(error, "%s cannot be asynchronous: it needs every value of a batch",
                         options->goal ? "the search for all minima" : method->name);
    if (method && options->noisy && options->method != SWARMIN_AUTO)
        return SW_REFUSE(error, "%s cannot honour noisy: it follows its luckiest draw; use auto",
                         method->name);
    if (method) return method->check(options, problem, error);
    return SW_REFUSE(error, "%s cannot find all minima; use auto or gipso",
                     swarmin__method_for(options->method, SWARMIN_BEST_POINT)->name);
}

swarmin_status swarmin_options_check(const swarmin_options *options, swarmin_error *error) {
    swarmin_options adopted;
    swarmin_problem smallest;
    swarmin_problem_init(&smallest, 1, NULL, NULL);
    SW_TRY(swarmin__adopt_options(&adopted, options, error));
    return swarmin__check_options(&adopted, &smallest, error);
}
