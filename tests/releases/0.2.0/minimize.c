/* Minimises a function through a function pointer. */
#include <stdio.h>

#include <swarmin.h>

static double rosenbrock(size_t dim, const double *x, void *user) {
    double steepness = *(const double *)user, sum = 0;
    for (size_t j = 0; j + 1 < dim; j++) {
        double valley = x[j + 1] - x[j] * x[j];
        sum += steepness * valley * valley + (1 - x[j]) * (1 - x[j]);
    }
    return sum;
}

int main(void) {
    const double lower[] = {-5, -5, -5}, upper[] = {5, 5, 5};
    double steepness = 100;

    swarmin_problem problem;
    swarmin_problem_init(&problem, 3, lower, upper);
    swarmin_options options;
    swarmin_options_init(&options, SWARMIN_AUTO);
    options.seed = 1;
    swarmin_objective objective;
    swarmin_objective_init(&objective);
    objective.point = rosenbrock;
    objective.user = &steepness;

    swarmin_optimizer *optimizer;
    swarmin_error error;
    if (swarmin_create(&problem, &options, &optimizer, &error) != SWARMIN_OK ||
        swarmin_run(optimizer, &objective, &error) != SWARMIN_OK) {
        fprintf(stderr, "%s\n", error.message);
        swarmin_destroy(optimizer);
        return 1;
    }
    const swarmin_result *result = swarmin_get_result(optimizer);
    printf("f(%.6f, %.6f, %.6f) = %.3g after %lld evaluations\n%s\n", result->x[0], result->x[1],
           result->x[2], result->fun, (long long)result->nfev, result->message);
    swarmin_destroy(optimizer);
    return 0;
}
