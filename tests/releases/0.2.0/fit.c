/* Fits a decay to measurements. The objective gives the residuals, and the amplitude and the
 * half-life have no upper limit, so a first guess sets their scale. */
#include <math.h>
#include <stdio.h>
#include <swarmin.h>

#define COUNT 6

static void residuals(size_t dim, const double *x, double *values, void *user) {
    (void)dim;
    const double *measured = user;
    for (int hour = 0; hour < COUNT; hour++)
        values[hour] = x[0] * exp2(-hour / x[1]) - measured[hour];
}

int main(void) {
    double measured[COUNT] = {800, 566, 400, 283, 200, 141};
    const double lower[] = {0, 0.01}, upper[] = {INFINITY, INFINITY}, guess[] = {1, 1};
    swarmin_problem problem;
    swarmin_problem_init(&problem, 2, lower, upper);
    problem.residual_count = COUNT;
    problem.x0 = guess;
    problem.x0_count = 1;

    swarmin_options options;
    swarmin_options_init(&options, SWARMIN_AUTO);
    swarmin_objective objective;
    swarmin_objective_init(&objective);
    objective.outputs = residuals;
    objective.user = measured;

    swarmin_optimizer *optimizer;
    swarmin_error error;
    if (swarmin_create(&problem, &options, &optimizer, &error) ||
        swarmin_run(optimizer, &objective, &error)) {
        fprintf(stderr, "%s\n", error.message);
        swarmin_destroy(optimizer);
        return 1;
    }
    const swarmin_result *result = swarmin_get_result(optimizer);
    printf("amplitude %.1f, half-life %.3f\n", result->x[0], result->x[1]);
    int is_right = result->success && fabs(result->x[1] - 2) < 0.01;
    swarmin_destroy(optimizer);
    return !is_right;
}
