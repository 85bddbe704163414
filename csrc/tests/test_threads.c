/* Threads change nothing but the time, and can be interrupted. */
#include "../src/support/platform.h"
#include "scenarios.h"

enum { RUNS = 12 };

/* Slow enough for the core to think sharing worthwhile. */
static double slow_point(size_t dim, const double *x, void *user) {
    for (double until = swarmin__now() + 3e-5; swarmin__now() < until;) continue;
    return rugged(dim, x, user);
}

static void slow_batch(size_t count, size_t dim, const double *points, double *values, void *user) {
    for (size_t i = 0; i < count; i++) values[i] = slow_point(dim, points + i * dim, user);
}

static int interrupt(void *polls) { return ++*(int *)polls; }

static void test_one_run(scenario s) {
    if (s.objective.benchmark && s.options.method != SWARMIN_AUTO) {
        if (s.options.method > SWARMIN_REDUCTION && s.options.method != SWARMIN_IGPSO) return;
        s.options.particles = s.problem.dim < 100 ? 10001 : 1001;
        s.options.maxfev = 3 * s.options.particles;
    }
    if (s.objective.point) s.options.maxfev = 401;
    uint64_t expected = fingerprint_of_run(&s);
    int polls = 0;
    if (s.objective.point && s.options.seed % 2) s.objective.point = slow_point;
    if (s.objective.point == rugged) s.objective.point = NULL, s.objective.batch = slow_batch;
    s.objective.threads = 3;
    s.objective.poll = interrupt;
    s.objective.poll_user = &polls;
    swarmin_optimizer *optimizer;
    OK(swarmin_create(&s.problem, &s.options, &optimizer, NULL));
    while (swarmin_run(optimizer, &s.objective, NULL) == SWARMIN_ERROR_CALLBACK) CHECK(polls > 0);
    CHECK(fingerprint(optimizer) == expected);
    swarmin_destroy(optimizer);
}

static int collect(size_t run, swarmin_optimizer *optimizer, void *hashes) {
    ((uint64_t *)hashes)[run] = fingerprint(optimizer);
    return 0;
}

static void test_many_runs(size_t threads) {
    scenario s;
    uint64_t hashes[RUNS] = {0};
    get_scenario(13, &s);
    s.objective.threads = threads;
    OK(swarmin_minimize_many(&s.problem, &s.options, &s.objective, RUNS, NULL, collect, hashes,
                             NULL));
    for (size_t run = 0; run < RUNS; run++) {
        scenario one = s;
        one.options.seed = swarmin_run_seed(s.options.seed, run);
        CHECK(hashes[run] == fingerprint_of_run(&one));
    }
    int polls = 0;
    s.options.maxfev = INT64_MAX / 2;
    s.objective.poll = interrupt;
    s.objective.poll_user = &polls;
    CHECK(swarmin_minimize_many(&s.problem, &s.options, &s.objective, RUNS, NULL, collect, hashes,
                                NULL) == SWARMIN_ERROR_CALLBACK);
    CHECK(polls == 1);
}

int main(void) {
    scenario s;
    for (size_t number = 0; get_scenario(number, &s); number++) test_one_run(s);
    test_many_runs(1);
    test_many_runs(4);
    return 0;
}
