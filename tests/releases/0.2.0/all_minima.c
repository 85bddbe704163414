/* Lists every minimum of a built-in function. */
#include <stdio.h>

#include <swarmin.h>

int main(void) {
    double lower[2], upper[2];
    swarmin_objective objective;
    swarmin_objective_init(&objective);
    objective.benchmark = SWARMIN_BENCHMARK_HIMMELBLAU;
    swarmin_benchmark_box(objective.benchmark, 2, lower, upper, NULL, NULL);

    swarmin_problem problem;
    swarmin_problem_init(&problem, 2, lower, upper);
    swarmin_options options;
    swarmin_options_init(&options, SWARMIN_AUTO);
    options.goal = SWARMIN_ALL_MINIMA;
    options.seed = 1;

    swarmin_optimizer *optimizer;
    const swarmin_minima *minima;
    swarmin_error error;
    if (swarmin_create(&problem, &options, &optimizer, &error) != SWARMIN_OK ||
        swarmin_run(optimizer, &objective, &error) != SWARMIN_OK ||
        swarmin_get_minima(optimizer, &minima, &error) != SWARMIN_OK) {
        fprintf(stderr, "%s\n", error.message);
        swarmin_destroy(optimizer);
        return 1;
    }
    printf("%d minima%s\n", (int)minima->count, minima->complete ? "" : ", and perhaps more");
    for (size_t i = 0; i < minima->count; i++)
        printf("(%9.6f, %9.6f)\n", minima->x[2 * i], minima->x[2 * i + 1]);
    swarmin_destroy(optimizer);
    return 0;
}
