/* A program that copies a loaded run's options, and passes the copy back. The tests build it with
 * each released header and with today's, against a library whose structs have grown. */
#include <swarmin.h>

#include "check.h"

int main(void) {
    const double lower = -1, upper = 2;
    swarmin_problem problem;
    swarmin_problem_init(&problem, 1, &lower, &upper);
    swarmin_options options;
    swarmin_options_init(&options, SWARMIN_PSO);
    swarmin_objective objective;
    swarmin_objective_init(&objective);
    objective.benchmark = SWARMIN_BENCHMARK_SPHERE;

    static unsigned char saved[1 << 16];
    swarmin_optimizer *first, *loaded, *again;
    OK(swarmin_create(&problem, &options, &first, NULL));
    OK(swarmin_save(first, saved, sizeof saved, NULL));
    OK(swarmin_load(saved, swarmin_saved_size(first), NULL, NULL, &loaded, NULL));

    for (int64_t maxfev = 50; maxfev <= 100; maxfev += 50) {
        swarmin_options copy = *swarmin_get_options(loaded);
        CHECK(copy.size == sizeof copy);
        copy.maxfev = maxfev;
        OK(swarmin_set_limits(loaded, &copy, NULL));
        OK(swarmin_run(loaded, &objective, NULL));
        OK(swarmin_create(&problem, &copy, &again, NULL));
        OK(swarmin_run(again, &objective, NULL));
        CHECK(swarmin_get_result(again)->nfev == maxfev);
        CHECK(swarmin_get_result(again)->fun == swarmin_get_result(loaded)->fun);
        swarmin_destroy(again);
    }
    swarmin_destroy(first);
    swarmin_destroy(loaded);
    return 0;
}
