/* Topologies: whose personal best each particle follows. It is always its own neighbour. */
#include "swarm.h"

static size_t grid_width(size_t count) { return sw_to_size(sqrt((double)count) + 0.5, 1, count); }

void swarmin__neighbourhood_create(sw_run *run, sw_swarm *swarm) {
    sw_neighbourhood *hood = &swarm->neighbourhood;
    size_t lanes = sw_padded(swarm->count), most = lanes + 2 * grid_width(swarm->count);
    hood->scores = sw_reals(&run->pool, most);
    hood->places = swarmin__allocate(&run->pool, most, sizeof(uint64_t));
    hood->leaders = swarmin__allocate(&run->pool, lanes, sizeof(uint64_t));
}

static void lay_out(const sw_run *run, sw_swarm *swarm) {
    sw_neighbourhood *hood = &swarm->neighbourhood;
    size_t count = hood->laid_out_for = swarm->count;
    hood->reach = run->options.topology == SWARMIN_TOPOLOGY_VON_NEUMANN ? grid_width(count) : 1;
    for (size_t i = 0; i < sw_padded(count) + 2 * hood->reach; i++)
        hood->places[i] = sw_tile_offset((i + count - hood->reach) % count, run->space.n);
}

/* Two others, drawn afresh in each iteration. */
static void choose_at_random(sw_swarm *swarm) {
    sw_neighbourhood *hood = &swarm->neighbourhood;
    const double *scores = swarm->particles.best_score;
    for (size_t i = 0; i < swarm->count; i++) {
        size_t leader = i, a = swarm->count - 1 - i, b = a;
        if (swarm->count > 2) sw_two_others(&swarm->random, swarm->count, i, &a, &b);
        leader = scores[a] < scores[leader] ? a : leader;
        leader = scores[b] < scores[leader] ? b : leader;
        hood->leaders[i] = hood->places[hood->reach + leader];
    }
}

void swarmin__choose_leaders(const sw_run *run, sw_swarm *swarm) {
    sw_neighbourhood *hood = &swarm->neighbourhood;
    if (hood->laid_out_for != swarm->count) lay_out(run, swarm);
    if (run->options.topology == SWARMIN_TOPOLOGY_RANDOM) {
        choose_at_random(swarm);
        return;
    }
    const double *scores = swarm->particles.best_score;
    size_t count = swarm->count, reach = hood->reach;
    sw_copy(hood->scores + reach, scores, count);
    for (size_t i = 0; i < reach; i++) {
        hood->scores[i] = scores[count - reach + i];
        hood->scores[reach + count + i] = scores[i];
    }
    /* The von Neumann grid is a ring wound into rows, which closes up for any number of particles.
     */
    const ptrdiff_t steps[] = {-1, 1, -(ptrdiff_t)reach, (ptrdiff_t)reach};
    run->kernels->choose_leaders(sw_tiles(count), hood->scores + reach, hood->places + reach, steps,
                                 reach > 1 ? 4 : 2, hood->leaders);
}
