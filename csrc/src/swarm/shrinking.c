/* Two ways of shrinking a swarm by rank:
 * - Maeda and Tsuda, "Particle Swarm Optimization with Reduction for Global Optimization Problems";
 * - Jaiswal and Mishra, "Minimizing Mathematical Benchmark Test Functions using Selection Based
 *   Particle Swarm Optimization" (SBPSO).
 */
#include "swarm.h"

#include "../support/sort.h"

static void *create(sw_run *run, sw_swarm *swarm) {
    return swarmin__allocate(&run->pool, 2 * swarm->count, sizeof(size_t));
}

static void move_lane(void *tiles, size_t length, size_t from, size_t to) {
    char *source = (char *)tiles + 8 * sw_tile_offset(from, length);
    char *target = (char *)tiles + 8 * sw_tile_offset(to, length);
    for (size_t k = 0; k < length; k++)
        memcpy(target + 8 * SW_LANES * k, source + 8 * SW_LANES * k, 8);
}

/* Keeps the particles whose current values are best. They close ranks, in their old order and with
 * their own random streams, so that dead ones cost nothing. */
static void keep_best(sw_swarm *swarm, size_t wanted) {
    sw_particles *particles = &swarm->particles;
    size_t *order = swarm->part_state, *ranks = order + swarm->count, kept = 0;
    swarmin__sort(swarm->score, swarm->count, order);
    for (size_t rank = 0; rank < swarm->count; rank++) ranks[order[rank]] = rank;
    for (size_t i = 0; i < swarm->count; i++) {
        if (ranks[i] >= wanted || i == kept++) continue;
        move_lane(particles->position, particles->dim, i, kept - 1);
        move_lane(particles->velocity, particles->dim, i, kept - 1);
        move_lane(particles->best, particles->dim, i, kept - 1);
        move_lane(particles->streams, SW_STREAM_WORDS, i, kept - 1);
        particles->best_score[kept - 1] = particles->best_score[i];
        swarm->score[kept - 1] = swarm->score[i];
    }
    swarm->count = kept;
}

static swarmin_status check_final(const swarmin_options *options, const swarmin_problem *problem,
                                  swarmin_error *error) {
    SW_TRY(swarmin__pso_check(options, problem, error));
    if (options->final_particles >= 1 && options->final_particles <= options->particles)
        return SWARMIN_OK;
    return SW_REFUSE(error, "final is %lld, but must be from 1 to particles, which is %lld",
                     (long long)options->final_particles, (long long)options->particles);
}

/* ---- Reduction ---- */

/* The deletions are spread over the first fifth of the run. */
static double reduction_cost(const swarmin_options *options) {
    return (double)options->final_particles +
           (double)(options->particles - options->final_particles) / 10;
}

/* Steps 1.1 and 4: delete the worst particle every u = T / (5 (m0 - mf + 1)) iterations. */
static void reduce(sw_run *run, sw_swarm *swarm) {
    const swarmin_options *options = &run->options;
    int64_t finished = run->rounds - 1;
    if (swarm->count <= (size_t)options->final_particles || !finished) return;
    double deletions = (double)(options->particles - options->final_particles);
    size_t every = sw_to_size(swarmin__swarm_horizon(run) / (5 * (deletions + 1)), 1, SIZE_MAX / 2);
    if ((uint64_t)finished % every == 0) keep_best(swarm, swarm->count - 1);
}

static void reduction_defaults(swarmin_options *options) {
    swarmin__pso_defaults(options);
    options->particles = 50;
    options->final_particles = 20;
}

static const sw_swarm_part reduction = {
    .cost = reduction_cost, .create = create, .before_move = reduce};

const sw_recipe swarmin__reduction_recipe = {
    .name = "reduction",
    .default_iterations = 1000,
    .set_defaults = reduction_defaults,
    .check = check_final,
    .best_point = &swarmin__swarm_method,
    .part = &reduction,
};

/* ---- SBPSO ---- */

static double selection_cost(const swarmin_options *options) {
    return (double)(options->factor > 1 ? options->final_particles : options->particles);
}

static void *create_selection(sw_run *run, sw_swarm *swarm) {
    const swarmin_options *options = &run->options;
    if (!isnan(options->r1)) swarm->motion.own = (sw_pull){0, options->c1 * options->r1};
    if (!isnan(options->r2)) swarm->motion.social = (sw_pull){0, options->c2 * options->r2};
    return create(run, swarm);
}

/* The first iteration moves every particle: that is what gives the counts in Table 1. */
static void select_best(sw_run *run, sw_swarm *swarm) {
    size_t final = (size_t)run->options.final_particles;
    if (run->rounds > 1 && swarm->count > final && run->options.factor > 1)
        keep_best(swarm, sw_max_size(final, swarm->count / (size_t)run->options.factor));
}

/* The paper states no inertia and no number of iterations. */
static void selection_defaults(swarmin_options *options) {
    options->particles = 80;
    options->final_particles = 10;
    options->factor = 2;
    options->inertia_start = 0.9;
    options->inertia_end = 0.4;
    options->c1 = options->c2 = 2;
    options->r1 = 0.5;
    options->r2 = 0.6;
}

static swarmin_status check_selection(const swarmin_options *options,
                                      const swarmin_problem *problem, swarmin_error *error) {
    SW_TRY(swarmin__check_count("factor", options->factor, 1, SWARMIN_MAX_PARTICLES, error));
    if (!isnan(options->r1)) SW_TRY(swarmin__check_real("r1", options->r1, 0, 1, error));
    if (!isnan(options->r2)) SW_TRY(swarmin__check_real("r2", options->r2, 0, 1, error));
    return check_final(options, problem, error);
}

static const sw_swarm_part selection = {
    .cost = selection_cost, .create = create_selection, .before_move = select_best};

const sw_recipe swarmin__sbpso_recipe = {
    .name = "sbpso",
    .default_iterations = 100,
    .set_defaults = selection_defaults,
    .check = check_selection,
    .best_point = &swarmin__swarm_method,
    .part = &selection,
};
