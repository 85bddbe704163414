/* Mistakes and calls out of turn, as a C caller would make them. */
#include "scenarios.h"

static swarmin_error error;

#define FAILS(call, expected, words) \
    CHECK((call) == (expected) && error.status == (expected) && strstr(error.message, words))
#define REFUSED(call, words) FAILS(call, SWARMIN_ERROR_ARGUMENT, words)

static swarmin_status create(const scenario *s) {
    swarmin_optimizer *optimizer;
    swarmin_status status = swarmin_create(&s->problem, &s->options, &optimizer, &error);
    CHECK((status == SWARMIN_OK) == (optimizer != NULL));
    swarmin_destroy(optimizer);
    return status;
}

#define REFUSED_WITH(change, words) \
    do {                            \
        scenario s;                 \
        get_scenario(6, &s);        \
        change;                     \
        REFUSED(create(&s), words); \
    } while (0)

static void test_bad_arguments(void) {
    const swarmin_kind kinds[5] = {(swarmin_kind)9}, choice[5] = {SWARMIN_CHOICE};
    REFUSED_WITH(s.options.size = 0, "swarmin_options_init");
    REFUSED_WITH(s.problem.size += 8, "swarmin_problem_init");
    REFUSED_WITH(s.options.method = (swarmin_method)99, "method is 99");
    REFUSED_WITH(s.options.topology = (swarmin_topology)7, "topology is 7");
    REFUSED_WITH(s.options.particles = 1000000000000, "limit of 100000000");
    REFUSED_WITH(s.options.goal = SWARMIN_ALL_MINIMA, "auto or gipso");
    REFUSED_WITH(s.options.maxfev = -3, "maxfev is -3");
    REFUSED_WITH(s.problem.dim = SIZE_MAX, "limit");
    REFUSED_WITH(s.problem.dim = 0, "no variables");
    REFUSED_WITH(s.problem.lower = NULL, "NULL");
    REFUSED_WITH(s.problem.x0_count = 1, "NULL");
    REFUSED_WITH(s.problem.constraint_count = 1, "NULL");
    REFUSED_WITH(s.problem.kinds = kinds, "kind 9");
    REFUSED_WITH(s.problem.kinds = choice, "0 choices");
    REFUSED(swarmin_create(NULL, NULL, NULL, &error), "NULL");
    REFUSED(swarmin_run(NULL, NULL, &error), "NULL");
    REFUSED(swarmin_benchmark_box(SWARMIN_BENCHMARK_BOOTH, 3, NULL, NULL, NULL, &error),
            "exactly 2");
    CHECK(swarmin_done(NULL) && !swarmin_get_result(NULL) && !swarmin_saved_size(NULL));
}

static void test_calls_out_of_turn(void) {
    scenario s;
    swarmin_optimizer *optimizer;
    const swarmin_minima *minima;
    const double *points, values[30] = {0};
    size_t count;
    get_scenario(6, &s);
    OK(swarmin_create(&s.problem, &s.options, &optimizer, NULL));
    FAILS(swarmin_tell(optimizer, values, 30, &error), SWARMIN_ERROR_ORDER, "ask first");
    FAILS(swarmin_get_minima(optimizer, &minima, &error), SWARMIN_ERROR_ORDER, "goal");
    OK(swarmin_ask(optimizer, &points, &count, NULL));
    REFUSED(swarmin_tell(optimizer, values, 29, &error), "29 values");
    REFUSED(swarmin_save(optimizer, &count, sizeof count, &error), "needs");
    swarmin_objective both = s.objective;
    both.benchmark = SWARMIN_BENCHMARK_SPHERE;
    REFUSED(swarmin_run(optimizer, &both, &error), "just one");

    swarmin_request_stop(optimizer);
    FAILS(swarmin_ask(optimizer, &points, &count, &error), SWARMIN_ERROR_ORDER, "done");
    OK(swarmin_set_limits(optimizer, &s.options, NULL));
    OK(swarmin_run(optimizer, &s.objective, NULL));
    CHECK(fingerprint(optimizer) == fingerprint_of_run(&s));
    swarmin_destroy(optimizer);
}

static void test_telling_by_id(void) {
    scenario s;
    swarmin_optimizer *optimizer;
    const double *points, values[30] = {0};
    const int64_t *ids, twice[] = {3, 5, 3}, past_budget = 20, last_two[] = {19, 18}, negative = -1;
    double first[5];
    size_t count;
    get_scenario(6, &s);
    s.options.maxfev = 20;
    OK(swarmin_create(&s.problem, &s.options, &optimizer, NULL));
    FAILS(swarmin_tell_by_id(optimizer, twice, values, 1, &error), SWARMIN_ERROR_ORDER,
          "ask first");
    OK(swarmin_ask_with_ids(optimizer, &points, &ids, &count, NULL));
    CHECK(count == 20 && ids[0] == 0 && ids[19] == 19);
    sw_copy(first, points, 5);
    REFUSED(swarmin_tell_by_id(optimizer, twice, values, 3, &error), "id 3");
    REFUSED(swarmin_tell_by_id(optimizer, &past_budget, values, 1, &error), "id 20");
    REFUSED(swarmin_tell_by_id(optimizer, &negative, values, 1, &error), "id -1");
    REFUSED(swarmin_tell_by_id(optimizer, NULL, values, 1, &error), "NULL");
    CHECK(swarmin_get_result(optimizer)->nfev == 0);

    OK(swarmin_tell_by_id(optimizer, last_two, values, 2, NULL));
    REFUSED(swarmin_tell_by_id(optimizer, last_two, values, 1, &error), "id 19");
    OK(swarmin_ask(optimizer, &points, &count, NULL));
    CHECK(count == 18);
    OK(swarmin_tell(optimizer, values, 18, NULL));
    /* All values tie, so the best point is the first asked for, and not the first told. */
    const swarmin_result *result = swarmin_get_result(optimizer);
    CHECK(result->stop == SWARMIN_STOP_MAXFEV && memcmp(result->x, first, sizeof first) == 0);
    swarmin_destroy(optimizer);
}

static void test_new_limits_are_checked_like_the_first(void) {
    scenario s;
    swarmin_optimizer *optimizer;
    get_scenario(0, &s);
    s.options.goal = SWARMIN_ALL_MINIMA;
    OK(swarmin_create(&s.problem, &s.options, &optimizer, NULL));
    s.options.tol = 0.1;
    REFUSED(swarmin_set_limits(optimizer, &s.options, &error), "cannot honour tol");
    CHECK(swarmin_get_options(optimizer)->tol == 0);
    swarmin_destroy(optimizer);
}

typedef struct flaky {
    swarmin_constraint_function function;
    int calls, period;
} flaky;

static int sometimes_fails(size_t dim, const double *x, double *values, void *user) {
    flaky *f = user;
    return ++f->calls % f->period ? f->function(dim, x, values, NULL) : 5;
}

static void test_an_interrupted_constraint_leaves_no_trace(void) {
    scenario s;
    for (size_t number = 0; get_scenario(number, &s); number++) {
        if (!s.problem.constraints) continue;
        uint64_t expected = fingerprint_of_run(&s);
        flaky f = {s.problem.constraints, 0, s.options.maxfev < 100 ? 97 : 499};
        s.problem.constraints = sometimes_fails;
        s.problem.constraint_user = &f;
        swarmin_optimizer *optimizer;
        OK(swarmin_create(&s.problem, &s.options, &optimizer, NULL));
        while (swarmin_run(optimizer, &s.objective, &error) != SWARMIN_OK)
            CHECK(error.status == SWARMIN_ERROR_CALLBACK && strstr(error.message, "returned 5"));
        CHECK(f.calls > f.period);
        /* An asynchronous run drops the one candidate, and deals another. */
        CHECK(s.options.asynchronous ? swarmin_get_result(optimizer)->success
                                     : fingerprint(optimizer) == expected);
        swarmin_destroy(optimizer);
    }
}

int main(void) {
    CHECK(strcmp(swarmin_version(), SWARMIN_VERSION) == 0);
    test_bad_arguments();
    test_calls_out_of_turn();
    test_telling_by_id();
    test_new_limits_are_checked_like_the_first();
    test_an_interrupted_constraint_leaves_no_trace();
    return 0;
}
