/* The trade-off between two objectives: the area of a rectangular beam against its deflection,
 * with its stress held within a limit. */
#include <math.h>
#include <stdio.h>

#include <swarmin.h>

/* The objectives come first, and then the limited outputs. */
static void simulate(size_t dim, const double *x, double *values, void *user) {
    (void)dim, (void)user;
    double width = x[0], height = x[1];
    values[0] = width * height;
    values[1] = 2e7 / (width * height * height * height);
    values[2] = 6e6 / (width * height * height);
}

int main(void) {
    const double lower[] = {10, 10}, upper[] = {100, 100};
    const double least_stress = -INFINITY, most_stress = 250;
    swarmin_problem problem;
    swarmin_problem_init(&problem, 2, lower, upper);
    problem.objective_count = 2;
    problem.output_count = 1;
    problem.output_lower = &least_stress;
    problem.output_upper = &most_stress;

    swarmin_options options;
    swarmin_options_init(&options, SWARMIN_AUTO);
    options.goal = SWARMIN_FRONT;
    options.front_size = 8;
    options.maxfev = 2000;
    swarmin_objective objective;
    swarmin_objective_init(&objective);
    objective.outputs = simulate;

    swarmin_optimizer *optimizer;
    const swarmin_front *front;
    swarmin_error error;
    if (swarmin_create(&problem, &options, &optimizer, &error) ||
        swarmin_run(optimizer, &objective, &error) ||
        swarmin_get_front(optimizer, &front, &error)) {
        fprintf(stderr, "%s\n", error.message);
        swarmin_destroy(optimizer);
        return 1;
    }
    printf("%d designs\n", (int)front->count);
    for (size_t i = 0; i < front->count; i++) {
        const double *x = front->x + i * problem.dim;
        const double *fun = front->fun + i * front->objective_count;
        printf("%5.1f x %5.1f: area %5.0f, deflection %6.3f\n", x[0], x[1], fun[0], fun[1]);
    }
    /* The lightest beam that bears the stress is 10 x 48.99. */
    int is_right = front->count == 8 && fabs(front->fun[0] - 489.9) < 5;
    swarmin_destroy(optimizer);
    return !is_right;
}
