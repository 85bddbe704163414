#include "options.h"

static const sw_recipe *const recipes[] = {
    [SWARMIN_AUTO] = &swarmin__auto_recipe,   [SWARMIN_PSO] = &swarmin__pso_recipe,
    [SWARMIN_QIPSO] = &swarmin__qipso_recipe, [SWARMIN_REDUCTION] = &swarmin__reduction_recipe,
    [SWARMIN_SBPSO] = &swarmin__sbpso_recipe, [SWARMIN_GPSO] = &swarmin__gpso_recipe,
    [SWARMIN_IGPSO] = &swarmin__igpso_recipe, [SWARMIN_GIPSO] = &swarmin__gipso_recipe,
};

const sw_recipe *swarmin__recipe_of(swarmin_method method) {
    return (size_t)method < SW_COUNT(recipes) ? recipes[method] : NULL;
}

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
    const sw_recipe *recipe = swarmin__recipe_of(method);
    if (recipe) recipe->set_defaults(&defaults);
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
    int given = (to->benchmark != SWARMIN_BENCHMARK_NONE) + !!to->point + !!to->batch;
    if (given != 1)
        return SW_REFUSE(error, "the objective sets %d of benchmark, point and batch; set just one",
                         given);
    return swarmin__check_count("threads", (int64_t)to->threads, 1, SWARMIN_MAX_THREADS, error);
}

swarmin_status swarmin__check_count(const char *name, int64_t value, int64_t low, int64_t high,
                                    swarmin_error *error) {
    if (value < low)
        return SW_REFUSE(error, "%s is %lld, but must be at least %lld", name, (long long)value,
                         (long long)low);
    if (value > high)
        return SW_REFUSE(error, "%s is %lld, above the limit of %lld", name, (long long)value,
                         (long long)high);
    return SWARMIN_OK;
}

swarmin_status swarmin__check_real(const char *name, double value, double low, double high,
                                   swarmin_error *error) {
    if (value >= low && value <= high) return SWARMIN_OK;
    if (value < low && low > -DBL_MAX)
        return SW_REFUSE(error, "%s is %g, but must be at least %g", name, value, low);
    if (value > high && high < DBL_MAX)
        return SW_REFUSE(error, "%s is %g, but must be at most %g", name, value, high);
    return SW_REFUSE(error, "%s is %g, but must be a finite number", name, value);
}

swarmin_status swarmin__check_particles(const char *name, int64_t count, int64_t least, size_t dim,
                                        swarmin_error *error) {
    SW_TRY(swarmin__check_count(name, count, least, SWARMIN_MAX_PARTICLES, error));
    if (sw_product((size_t)count, dim) <= SWARMIN_MAX_COORDINATES) return SWARMIN_OK;
    return SW_REFUSE(error, "%s x dimensions is %lld x %zu, above the limit of %d", name,
                     (long long)count, dim, SWARMIN_MAX_COORDINATES);
}

swarmin_status swarmin__check_x0_fits(const swarmin_options *options,
                                      const swarmin_problem *problem, swarmin_error *error) {
    if (problem->x0_count <= (size_t)options->particles) return SWARMIN_OK;
    return SW_REFUSE(error, "x0 has %zu rows, but the swarm has only %lld particles",
                     problem->x0_count, (long long)options->particles);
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
        swarmin__check_count("method", options->method, 0, (int64_t)SW_COUNT(recipes) - 1, error));
    SW_TRY(swarmin__check_count("goal", options->goal, 0, SWARMIN_GLOBAL_MINIMA, error));
    SW_TRY(swarmin__check_count("history", options->history, 0, SWARMIN_HISTORY_POSITIONS, error));
    SW_TRY(swarmin__check_real("threshold", options->threshold, -INFINITY, INFINITY, error));
    SW_TRY(check_limits(options, error));
    const sw_recipe *recipe = recipes[options->method];
    if (options->goal != SWARMIN_BEST_POINT && !recipe->all_minima)
        return SW_REFUSE(error, "%s cannot find all minima; use auto or gipso", recipe->name);
    return recipe->check(options, problem, error);
}

swarmin_status swarmin_options_check(const swarmin_options *options, swarmin_error *error) {
    swarmin_options adopted;
    swarmin_problem smallest;
    swarmin_problem_init(&smallest, 1, NULL, NULL);
    SW_TRY(swarmin__adopt_options(&adopted, options, error));
    return swarmin__check_options(&adopted, &smallest, error);
}
