/* Which tactic of the default method goes next, and how each one starts. The numbers were tuned on
 * instances 1 to 5 of the BBOB suites. */
#include "auto.h"

/* Swarms do better than Gaussians once some variables are discrete. */
static double share_of(const sw_auto *a, size_t tactic) {
    static const double shares[][SW_TACTICS] = {
        {0.10, 0.04, 0.60, 0.05, 0.08, 0.13},
        {0.08, 0.04, 0.15, 0.08, 0.05, 0.60},
    };
    static const unsigned parts[SW_TACTICS] = {SW_NO_DESCENT, SW_NO_SCAN,
                                               SW_NO_GROWING, SW_NO_DESCENT | SW_NO_HOPS,
                                               SW_NO_LOCAL,   SW_NO_SWARM};
    const sw_space *space = a->search.space;
    bool descends = tactic == SW_STARTS || tactic == SW_HOPS;
    if (SW_WITHOUT & parts[tactic] || (descends && !space->continuous_count)) return 0;
    return shares[space->continuous_count < space->n][tactic];
}

static double evaluations_left(const sw_auto *a) {
    const sw_search *s = &a->search;
    double batch = (double)s->spent / sw_max((double)s->run->rounds, 1);
    return swarmin__evaluations_left(s->run, sw_max(batch, (double)s->least));
}

/* The tactic that is furthest behind its share. A population is counted with the cost of its next
 * turn, so that the cheap tactics have had theirs before it takes the rest of the budget. */
size_t swarmin__next_tactic(const sw_auto *a) {
    const sw_account *accounts = a->accounts;
    double n = (double)a->search.n, least = INFINITY;
    /* A few descents cost little, and show whether the problem has more than one minimum. */
    bool ample = evaluations_left(a) > 2000 * n;
    if (ample && accounts[SW_STARTS].turns < 3 && accounts[SW_SCANS].turns &&
        share_of(a, SW_STARTS) > 0)
        return SW_STARTS;
    /* With no budget to share out, the quickest way to an end is to have a find confirmed. */
    bool unconfirmed = a->population_agreements && !a->population_disagreements;
    bool hurry = unconfirmed && !swarmin__has_budget(a->search.run);
    size_t choice = SW_GROWING;
    for (size_t tactic = 0; tactic < SW_TACTICS; tactic++) {
        double share = share_of(a, tactic), ahead = 0;
        if (tactic == SW_GROWING || tactic == SW_SWARMS)
            ahead = accounts[tactic].cost + (share < 0.5 ? 200 * n : 0);
        if (tactic == SW_LOCAL) ahead = 20 * n;
        if (tactic == SW_GROWING && hurry) share *= 3;
        if (!(share > 0 && accounts[tactic].charged + ahead < least * share)) continue;
        least = (accounts[tactic].charged + ahead) / share;
        choice = tactic;
    }
    return choice;
}

static double log_uniform(sw_search *s, double low, double high) {
    return low * swarmin__exp(sw_uniform(&s->random) * swarmin__log(high / low));
}

/* Three times the last population, unless it is the last that can converge: then all that can. */
static size_t grow(sw_auto *a, double first) {
    sw_account *account = &a->accounts[a->tactic];
    double size = first;
    if (account->turns) {
        double budget = evaluations_left(a) * (share_of(a, a->tactic) < 0.5 ? 0.3 : 0.9);
        double affordable = budget / (account->cost / account->size);
        size = affordable < 6 * account->size ? affordable : 3 * account->size;
        /* A size that has found the best point will do to confirm it. */
        if (a->population_agreements && !swarmin__has_budget(a->search.run)) size = account->size;
    }
    account->size = sw_clamp(size, first, (double)a->search.capacity);
    return sw_to_size(account->size, 1, a->search.capacity);
}

void swarmin__start_descent(sw_auto *a) {
    sw_search *s = &a->search;
    double n = (double)s->space->continuous_count;
    a->phase = SW_DESCENT;
    swarmin__descent_start(&a->descent, s, a->best_before, 0.25, (n + 4) * (100 + 10 * n));
}

static void start_gaussian(sw_auto *a, size_t count, double sigma) {
    a->phase = SW_GAUSSIAN;
    swarmin__gaussian_start(&a->gaussian, &a->search, count, sigma, a->best_before);
    a->search.found_score = INFINITY;
}

static void start_sample(sw_auto *a) {
    a->phase = SW_SAMPLE;
    a->search.found_score = INFINITY;
}

static void start_scan(sw_auto *a) {
    sw_search *s = &a->search;
    bool first = !a->accounts[SW_SCANS].turns;
    double grid =
        sw_min(first ? 12 : log_uniform(s, 12, 48), evaluations_left(a) / (6 * (double)s->n));
    a->phase = SW_SCAN;
    swarmin__scan_start(&a->scan, s, sw_to_size(grid, 4, 48), first);
}

/* The first starts at the best point; later ones most of the way from there to a random one. */
static void start_growing(sw_auto *a) {
    sw_search *s = &a->search;
    bool first = !a->accounts[SW_GROWING].turns,
         looks_easy = a->agreements >= 2 && !a->disagreements;
    for (size_t k = 0; k < s->n && !first; k++)
        s->found[k] += 0.7 * (sw_uniform(&s->random) - s->found[k]);
    double usual = (double)swarmin__gaussian_usual_count(s);
    double room = looks_easy ? 1 : evaluations_left(a) / (50 * (double)s->n * usual);
    start_gaussian(a, grow(a, usual * sw_clamp(room, 1, 3)), first ? 0.2 : 0.25);
}

static void start_hop(sw_auto *a) {
    sw_search *s = &a->search;
    double reach = log_uniform(s, 0.02, 0.3), chance = log_uniform(s, 1 / (double)s->n, 2);
    size_t surely = sw_below(&s->random, s->n);
    for (size_t k = 0; k < s->n; k++) {
        if (k != surely && sw_uniform(&s->random) >= chance) continue;
        double shake = sw_max(reach, s->space->cell[k]) * (2 * sw_uniform(&s->random) - 1);
        s->found[k] = sw_mirror(s->found[k] + shake);
    }
    s->found_score = INFINITY;
    swarmin__start_descent(a);
}

static void start_local(sw_auto *a) {
    sw_search *s = &a->search;
    double count = (double)swarmin__gaussian_usual_count(s) * log_uniform(s, 1, 3);
    start_gaussian(a, (size_t)count, log_uniform(s, 0.005, 0.2));
}

/* It shrinks to six particles a dimension, or to fewer if the budget is small. */
static void start_swarm(sw_auto *a) {
    sw_search *s = &a->search;
    double final = sw_clamp(evaluations_left(a) / 40, 8, 8 + 6 * (double)s->n);
    a->phase = SW_FLOCK;
    s->found_score = INFINITY;
    swarmin__flock_start(&a->flock, s, grow(a, 1.6 * final), (size_t) final, a->best_before);
}

void swarmin__start_tactic(sw_auto *a) {
    static void (*const starters[SW_TACTICS])(sw_auto *) = {
        start_sample, start_scan, start_growing, start_hop, start_local, start_swarm};
    const sw_best *best = &a->search.run->best;
    swarmin__search_begin(&a->search, best->position, best->score);
    starters[a->tactic](a);
}
