/* A run that is stepped in pieces, and saved and loaded between them, equals an unbroken one. */
#include "../src/support/random.h"
#include "scenarios.h"

static swarmin_optimizer *reload(const scenario *s, swarmin_optimizer *optimizer) {
    size_t length;
    unsigned char *bytes = save(optimizer, &length);
    swarmin_destroy(optimizer);
    swarmin_error error;
    if (swarmin_resume(&s->problem, &s->options, bytes, length, &optimizer, &error) != SWARMIN_OK)
        fprintf(stderr, "%s\n", error.message);
    CHECK(optimizer);
    free(bytes);
    return optimizer;
}

static void tell_a_few(const scenario *s, swarmin_optimizer *optimizer, size_t most) {
    const double *points;
    double values[64];
    size_t count, dim = s->problem.dim;
    OK(swarmin_ask(optimizer, &points, &count, NULL));
    count = sw_min_size(count, most);
    for (size_t i = 0; s->objective.point && i < count; i++)
        values[i] = rugged(dim, points + i * dim, NULL);
    if (s->objective.benchmark)
        OK(swarmin_benchmark_evaluate(s->objective.benchmark, count, dim, points, values, 0, 0,
                                      NULL));
    OK(swarmin_tell_some(optimizer, values, count, NULL));
}

int main(void) {
    scenario s;
    sw_random generator = sw_random_stream(1, 0);
    for (size_t number = 0; get_scenario(number, &s); number++) {
        swarmin_optimizer *optimizer;
        OK(swarmin_create(&s.problem, &s.options, &optimizer, NULL));
        while (!swarmin_done(optimizer)) {
            bool small = s.problem.dim < 100 && s.options.history != SWARMIN_HISTORY_POSITIONS;
            if (!sw_below(&generator, small ? 2 : 8)) optimizer = reload(&s, optimizer);
            if (sw_below(&generator, 2))
                tell_a_few(&s, optimizer, sw_below(&generator, 64));
            else
                OK(swarmin_run_for(optimizer, &s.objective, 1 + (int64_t)sw_below(&generator, 9),
                                   INFINITY, NULL));
            if (!sw_below(&generator, 8))
                fingerprint(optimizer); /* looking must not change anything */
        }
        optimizer = reload(&s, optimizer);
        CHECK(swarmin_done(optimizer) && fingerprint(optimizer) == fingerprint_of_run(&s));
        swarmin_destroy(optimizer);
    }
    return 0;
}
