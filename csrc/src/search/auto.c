/* The default method: decides which search runs next, from where, and for how long. */
#include "descent.h"
#include "flock.h"
#include "gaussian.h"
#include "scan.h"

enum { SAMPLE, DESCENT, SCAN, GAUSSIAN, FLOCK };

/* A tactic is a way of starting a phase. Each has a share of the budget. */
enum { STARTS, SCANS, GROWING, HOPS, LOCAL, SWARMS, TACTICS };

typedef struct account {
    double spent; /* less what its gains have earned back */
    double turns;
    double size, cost; /* of its last population */
} account;

typedef struct automatic {
    sw_search search;
    sw_descent descent;
    sw_scan scan;
    sw_gaussian gaussian;
    sw_flock flock;

    size_t phase, tactic;
    bool polishing;
    account accounts[TACTICS];
    int64_t turn_began;  /* on search.spent */
    double best_before;  /* when the turn began */
    double *position_before;
    double scale;        /* a typical difference between scores over the box */
    double agreements, population_agreements, disagreements;
    bool separable;
} automatic;

static double share_of(size_t tactic) {
    switch (tactic) {
    case STARTS: return TUNE("S_STARTS", 0.07);
    case SCANS: return TUNE("S_SCANS", 0.04);
    case GROWING: return TUNE("S_GROWING", 0.6);
    case HOPS: return TUNE("S_HOPS", 0.05);
    case LOCAL: return TUNE("S_LOCAL", 0.12);
    default: return TUNE("S_SWARMS", 0.12);
    }
}

static void *create(sw_run *run) {
    automatic *a = sw_allocate(&run->pool, 1, sizeof *a);
    if (!a) return NULL;
    sw_search *s = &a->search;
    sw_search_create(s, run);
    sw_descent_create(&a->descent, s);
    sw_scan_create(&a->scan, s);
    sw_gaussian_create(&a->gaussian, s);
    sw_flock_create(&a->flock, s);
    a->position_before = sw_reals(&run->pool, s->n);
    a->best_before = INFINITY;
    return a;
}

static double left(const automatic *a) {
    const sw_search *s = &a->search;
    double batch = (double)s->spent / sw_max((double)s->run->rounds, 1);
    return sw_evaluations_left(s->run, sw_max(batch, (double)s->least));
}

static double log_uniform(sw_search *s, double low, double high) {
    return low * sw_exp(sw_uniform(&s->random) * sw_log(high / low));
}

static void begin_at_best(sw_search *s) { sw_search_begin(s, s->run->best.position, s->run->best.score); }

static void begin_anywhere(sw_search *s) {
    sw_random_position(s, s->found);
    s->found_score = INFINITY;
}

static void descend(automatic *a, double rival) {
    sw_search *s = &a->search;
    double n = (double)s->space->continuous_count;
    a->phase = DESCENT;
    sw_descent_start(&a->descent, s, rival, TUNE("REACH", 0.25), (n + 4) * (TUNE("DB0", 100) + TUNE("DB1", 10) * n));
}

/* The next size of a growing population: as large as still leaves it time to converge. */
static size_t grow(automatic *a, double first, double factor, double budget) {
    account *account = &a->accounts[a->tactic];
    double size = first;
    if (account->turns) {
        double affordable = budget / (account->cost / account->size);
        size = account->size * factor;
        if (affordable < size * TUNE("LAST", 2)) size = affordable;
    }
    account->size = sw_clamp(size, first, (double)a->search.capacity);
    return (size_t)account->size;
}

static void start_gaussian(automatic *a, size_t count, double sigma, double budget) {
    a->phase = GAUSSIAN;
    sw_gaussian_start(&a->gaussian, &a->search, count, sigma);
    sw_stall_start(&a->gaussian.stall, &a->search, a->best_before, budget);
    a->search.found_score = INFINITY;
}

static void start_turn(automatic *a) {
    sw_search *s = &a->search;
    double n = (double)s->n, turns = a->accounts[a->tactic].turns;
    size_t usual = sw_gaussian_usual_count(s);
    switch (a->tactic) {
    case STARTS:
        a->phase = SAMPLE;
        s->found_score = INFINITY;
        break;
    case SCANS:
        begin_at_best(s);
        a->phase = SCAN;
        double room = left(a) / n;
        double grid = turns ? log_uniform(s, TUNE("GRID", 16), TUNE("GRIDMAX", 48)) : TUNE("GRID", 16);
        sw_scan_start(&a->scan, s, sw_to_size(sw_min(grid, room / 6), 4, 128), !turns);
        break;
    case GROWING:
        if (turns || TUNE("FIRSTANY", 0)) begin_anywhere(s); else begin_at_best(s);
        if (turns && TUNE("INNER", 1) < 1) for (size_t k = 0; k < s->n; k++) s->found[k] = s->run->best.position[k] + TUNE("INNER", 1) * (s->found[k] - s->run->best.position[k]);
        start_gaussian(a, grow(a, TUNE("G0", 1) * (double)usual, TUNE("GROW", 3), left(a) * TUNE("GLEFT", 0.9)), turns ? TUNE("SIGMA", 0.25) : TUNE("SIGMA0", 0.2), INFINITY);
        break;
    case HOPS: {
        begin_at_best(s);
        double reach = log_uniform(s, TUNE("HOP0", 0.02), TUNE("HOP1", 0.3)), chance = log_uniform(s, 1 / n, 2);
        size_t sure = sw_below(&s->random, s->n);
        for (size_t k = 0; k < s->n; k++)
            if (k == sure || sw_uniform(&s->random) < chance)
                s->found[k] = sw_mirror(s->found[k] + sw_max(reach, s->space->cell[k]) * (2 * sw_uniform(&s->random) - 1));
        s->found_score = INFINITY;
        descend(a, a->best_before);
        break;
    }
    case LOCAL:
        begin_at_best(s);
        start_gaussian(a, (size_t)((double)usual * log_uniform(s, 1, TUNE("LPOP", 3))), log_uniform(s, TUNE("LS0", 0.003), TUNE("LS1", 0.1)), INFINITY);
        break;
    default:
        a->phase = FLOCK;
        s->found_score = INFINITY;
        sw_flock_start(&a->flock, s, grow(a, 10 + TUNE("F0", 4) * n, TUNE("FGROW", 3), left(a) * TUNE("FLEFT", 0.3)), (size_t)(8 + TUNE("F1", 3) * n));
        sw_stall_start(&a->flock.stall, s, a->best_before, INFINITY);
    }
}

static size_t next_tactic(const automatic *a) {
    const sw_search *s = &a->search;
    size_t choice = GROWING;
    double least = INFINITY, n = (double)s->n;
    for (size_t tactic = 0; tactic < TACTICS; tactic++) {
        const account *account = &a->accounts[tactic];
        if (share_of(tactic) == 0 || (tactic == HOPS && !s->space->continuous_count)) continue;
        double next = tactic == GROWING ? account->cost * TUNE("NEXT", 1) : tactic == SWARMS ? TUNE("FWAIT", 200) * n + account->cost : tactic == LOCAL ? TUNE("LWAIT", 20) * n : 0;
        double due = (account->spent + next) / share_of(tactic);
        if (due < least) least = due, choice = tactic;
    }
    return choice;
}

static void end_turn(automatic *a) {
    sw_search *s = &a->search;
    sw_run *run = s->run;
    account *account = &a->accounts[a->tactic];
    double cost = (double)(s->spent - a->turn_began), gain = a->best_before - run->best.score;
    double tie = sw_max(1e3 * sw_rounding(run->best.score), 1e-20 * a->scale);
    bool same_place = sw_largest_gap(s->found, a->position_before, s->n) < 1e-5;
    bool gained = a->best_before < INFINITY && gain > tie && !same_place;
    account->cost = cost;
    account->spent += gained ? TUNE("REWARD", 0.25) * cost : cost;
    if (a->tactic == SCANS && !account->turns) a->separable = a->scan.swept > 0;
    if (a->tactic == SCANS && a->separable) account->spent -= (gained ? TUNE("REWARD", 0.25) : TUNE("SEPR", 0.8)) * cost;
    account->turns++;

    if (gained) a->agreements = a->population_agreements = 0;
    if (a->tactic == STARTS || a->tactic == GROWING || a->tactic == SWARMS) {
        bool agrees = sw_usable(s->found_score) && (same_place || fabs(s->found_score - a->best_before) <= tie);
        a->agreements += agrees;
        a->population_agreements += agrees && a->tactic != STARTS;
        a->disagreements += !agrees && a->best_before < INFINITY;
    }
    double needed = a->disagreements ? 3 : 1;
    if (!sw_has_budget(run) && run->options.target == -INFINITY && a->agreements >= 3 && a->population_agreements >= needed)
        run->verdict = SWARMIN_STOP_AGREED;

    a->tactic = next_tactic(a);
    a->turn_began = s->spent;
    a->best_before = run->best.score;
    sw_copy(a->position_before, run->best.position, s->n);
    a->polishing = false;
    start_turn(a);
}

static swarmin_status propose(sw_run *run, void *state, swarmin_error *error) {
    automatic *a = state;
    sw_search *s = &a->search;
    s->probe = false;
    switch (a->phase) {
    case SAMPLE: {
        double n = (double)s->n;
        double count = a->accounts[STARTS].turns ? TUNE("RESAMPLE", 0) * n : sw_min(TUNE("N0", 2) * n + 10, sw_evaluations_left(run, INFINITY) / 10);
        sw_propose_sample(s, sw_to_size(count, 2, 256));
        break;
    }
    case DESCENT: SW_TRY(sw_descent_propose(&a->descent, s, error)); break;
    case SCAN: sw_scan_propose(&a->scan, s); break;
    case GAUSSIAN: sw_gaussian_propose(&a->gaussian, s); break;
    default: sw_flock_propose(&a->flock, s);
    }
    sw_search_fill_up(s);
    return SWARMIN_OK;
}

static bool phase_absorb(automatic *a) {
    sw_search *s = &a->search;
    switch (a->phase) {
    case SAMPLE:
        if (a->scale == 0) {
            sw_sort(s->scores, s->count, s->order);
            double spread = s->scores[s->order[s->count / 2]] - s->scores[s->order[0]];
            a->scale = sw_usable(spread) ? spread : 0;
        }
        return true;
    case DESCENT: return sw_descent_absorb(&a->descent, s);
    case SCAN: return sw_scan_absorb(&a->scan, s);
    case GAUSSIAN: return sw_gaussian_absorb(&a->gaussian, s);
    default: return sw_flock_absorb(&a->flock, s);
    }
}

static bool absorb(sw_run *run, void *state) {
    automatic *a = state;
    sw_search *s = &a->search;
    (void)run;
    sw_search_take_scores(s);
    if (!phase_absorb(a)) return true;
    bool can_descend = s->space->continuous_count && sw_usable(s->found_score) && a->phase != DESCENT;
    if (can_descend && (a->phase == SAMPLE || s->found_score < a->best_before - sw_rounding(s->found_score)))
        descend(a, a->best_before);
    else
        end_turn(a);
    return true;
}

static sw_batch batch(const void *state) { return sw_search_batch(&((const automatic *)state)->search); }

const sw_method sw_auto_method = {
    .unit_box = true, .default_evaluations_per_dim = 10000, .create = create, .propose = propose, .batch = batch, .absorb = absorb,
};
