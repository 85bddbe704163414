/* A run that is told in pieces and in any order, and saved and loaded between them, equals an
 * unbroken one. */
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

static double value_at(const scenario *s, const double *x) {
    if (s->objective.point) return rugged(s->problem.dim, x, NULL);
    double value;
    OK(swarmin_benchmark_evaluate(s->objective.benchmark, 1, s->problem.dim, x, &value, 0, 0,
                                  NULL));
    return value;
}

static void tell_a_few(const scenario *s, swarmin_optimizer *optimizer, size_t most) {
    const double *points;
    double values[64];
    size_t count;
    OK(swarmin_ask(optimizer, &points, &count, NULL));
    count = sw_min_size(count, most);
    for (size_t i = 0; i < count; i++) values[i] = value_at(s, points + i * s->problem.dim);
    OK(swarmin_tell_some(optimizer, values, count, NULL));
}

/* Tells about half of the points, from the last to the first. */
static void tell_out_of_order(const scenario *s, swarmin_optimizer *optimizer,
                              sw_random *generator) {
    const double *points;
    const int64_t *ids;
    size_t count;
    OK(swarmin_ask_with_ids(optimizer, &points, &ids, &count, NULL));
    for (size_t i = count; i-- > 0;) {
        if (sw_below(generator, 2)) continue;
        double value = value_at(s, points + i * s->problem.dim);
        OK(swarmin_tell_by_id(optimizer, ids + i, &value, 1, NULL));
    }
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
            size_t way = sw_below(&generator, 3);
            if (way == 0)
                tell_a_few(&s, optimizer, sw_below(&generator, 64));
            else if (way == 1)
                tell_out_of_order(&s, optimizer, &generator);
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
