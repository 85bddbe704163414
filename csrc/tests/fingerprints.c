/* Prints a hash of every scenario's and every benchmark's run, which must be the same for all
 * kernels, compilers and machines. Given a folder, it also saves there the fuzzer's first inputs.
 */
#include "scenarios.h"

static void save_input(const char *folder, size_t number, const scenario *s) {
    swarmin_optimizer *optimizer;
    OK(swarmin_create(&s->problem, &s->options, &optimizer, NULL));
    for (int part = 0; part < 6 && s->problem.dim < 100; part++) {
        OK(swarmin_run_for(optimizer, &s->objective, 1 + 2 * part * part * part, INFINITY, NULL));
        const double *points;
        size_t length, count;
        if (part % 2) swarmin_ask(optimizer, &points, &count, NULL);
        char name[1024];
        snprintf(name, sizeof name, "%s/%d-%d", folder, (int)number, part);
        unsigned char *bytes = save(optimizer, &length);
        FILE *file = length < 40000 ? fopen(name, "wb") : NULL;
        if (file) CHECK(fwrite(bytes, 1, length, file) == length && fclose(file) == 0);
        free(bytes);
    }
    swarmin_destroy(optimizer);
}

int main(int argc, char **argv) {
    scenario s;
    fprintf(stderr, "%s\n", swarmin_kernel(NULL));
    for (size_t number = 0; get_scenario(number, &s); number++) {
        printf("scenario %d %016llx\n", (int)number, (unsigned long long)fingerprint_of_run(&s));
        if (argc > 1) save_input(argv[1], number, &s);
    }
    const swarmin_benchmark_info *info;
    for (int b = 1; (info = swarmin_benchmark_describe((swarmin_benchmark)b)); b++) {
        const double lower[] = {-9, -1e12, -3}, upper[] = {8, b % 2 ? 1e13 : 0, 5};
        swarmin_problem_init(&s.problem, sw_min_size(info->max_dim, 3), lower, upper);
        swarmin_options_init(&s.options, SWARMIN_PSO);
        s.options.maxiter = 120;
        s.options.history = SWARMIN_HISTORY_SUMMARY;
        swarmin_objective_init(&s.objective);
        s.objective.benchmark = (swarmin_benchmark)b;
        printf("%s %016llx\n", info->name, (unsigned long long)fingerprint_of_run(&s));
    }
    return 0;
}
