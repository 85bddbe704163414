/* Keeps eight workers busy whose runs take uneven times. A table of finishing times stands in for
 * them here; a real program would start jobs, and wait for whichever ends first. */
#include <math.h>
#include <stdio.h>

#include <swarmin.h>

enum { DIM = 2, WORKERS = 8 };

typedef struct job {
    int64_t id;
    double value, ends;
} job;

static job start_job(int64_t id, const double *x, double now) {
    double value = (x[0] - 3) * (x[0] - 3) + (x[1] + 1) * (x[1] + 1);
    return (job){id, x[0] < -8 ? NAN : value, now + (id % 10 ? 1 : 15)}; /* NaN marks a crash */
}

static swarmin_status search(swarmin_optimizer *optimizer, swarmin_error *error) {
    job jobs[WORKERS];
    size_t busy = 0;
    for (double now = 0;;) {
        const double *points;
        const int64_t *ids;
        size_t count, first = 0;
        if (swarmin_ask_more(optimizer, WORKERS - busy, &points, &ids, &count, error))
            return error->status;
        for (size_t i = 0; i < count; i++) jobs[busy++] = start_job(ids[i], points + i * DIM, now);
        if (!busy) return SWARMIN_OK;
        for (size_t i = 1; i < busy; i++) first = jobs[i].ends < jobs[first].ends ? i : first;
        now = jobs[first].ends;
        if (swarmin_tell_by_id(optimizer, &jobs[first].id, &jobs[first].value, 1, error))
            return error->status;
        jobs[first] = jobs[--busy];
    }
}

int main(void) {
    const double lower[DIM] = {-10, -10}, upper[DIM] = {10, 10};
    swarmin_problem problem;
    swarmin_problem_init(&problem, DIM, lower, upper);
    swarmin_options options;
    swarmin_options_init(&options, SWARMIN_AUTO);
    options.asynchronous = 1;
    options.maxfev = 200;

    swarmin_optimizer *optimizer;
    swarmin_error error;
    swarmin_status status = swarmin_create(&problem, &options, &optimizer, &error);
    if (status == SWARMIN_OK) status = search(optimizer, &error);
    if (status == SWARMIN_OK) {
        const double *x = swarmin_get_result(optimizer)->x;
        printf("the minimum is at (%.4f, %.4f)\n", x[0], x[1]);
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    swarmin_destroy(optimizer);
    return status != SWARMIN_OK;
}
