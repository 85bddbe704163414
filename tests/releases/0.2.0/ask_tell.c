/* Keeps the loop to itself: asks for points, and tells their values. */
#include <stdio.h>

#include <swarmin.h>

enum { DIM = 2, PARTICLES = 20 };

int main(void) {
    const double lower[DIM] = {-10, -10}, upper[DIM] = {10, 10};
    swarmin_problem problem;
    swarmin_problem_init(&problem, DIM, lower, upper);
    swarmin_options options;
    swarmin_options_init(&options, SWARMIN_QIPSO);
    options.particles = PARTICLES;
    options.maxiter = 300;
    options.seed = 1;

    swarmin_optimizer *optimizer;
    swarmin_error error;
    swarmin_status status = swarmin_create(&problem, &options, &optimizer, &error);
    while (status == SWARMIN_OK && !swarmin_done(optimizer)) {
        const double *points;
        double values[PARTICLES]; /* this method never asks for more than its particles */
        size_t count;
        status = swarmin_ask(optimizer, &points, &count, &error);
        if (status != SWARMIN_OK) break;
        for (size_t i = 0; i < count; i++) {
            const double *x = points + i * DIM;
            values[i] = (x[0] - 3) * (x[0] - 3) + (x[1] + 1) * (x[1] + 1);
        }
        status = swarmin_tell(optimizer, values, count, &error);
    }
    if (status == SWARMIN_OK) {
        const double *x = swarmin_get_result(optimizer)->x;
        printf("the minimum is at (%.4f, %.4f)\n", x[0], x[1]);
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    swarmin_destroy(optimizer);
    return status != SWARMIN_OK;
}
