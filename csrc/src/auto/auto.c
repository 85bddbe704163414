/* The default method's loop: runs a phase, polishes what it found, and settles its account. */
#include "auto.h"

#define SAME_PLACE 1e-5 /* of the box */

static void *create(sw_run *run) {
    sw_auto *a = swarmin__allocate(&run->pool, 1, sizeof *a);
    if (!a) return NULL;
    sw_search *s = &a->search;
    swarmin__search_create(s, run);
    swarmin__descent_create(&a->descent, s);
    swarmin__scan_create(&a->scan, s);
    swarmin__gaussian_create(&a->gaussian, s);
    swarmin__flock_create(&a->flock, s);
    a->position_before = sw_reals(&run->pool, s->n);
    a->best_before = INFINITY;
    return a;
}

/* The first sample takes at most a tenth of the budget. */
static size_t sample_size(const sw_auto *a) {
    const sw_search *s = &a->search;
    if (s->spent) return 2;
    return sw_to_size(sw_min(2 * (double)s->n + 10, (double)s->run->evaluation_limit / 10), 2, 256);
}

static swarmin_status propose(sw_run *run, void *state, swarmin_error *error) {
    (void)run;
    sw_auto *a = state;
    sw_search *s = &a->search;
    s->probe = false;
    switch (a->phase) {
    case SW_SAMPLE: swarmin__propose_sample(s, sample_size(a)); break;
    case SW_DESCENT: SW_TRY(swarmin__descent_propose(&a->descent, s, error)); break;
    case SW_SCAN: swarmin__scan_propose(&a->scan, s); break;
    case SW_GAUSSIAN: swarmin__gaussian_propose(&a->gaussian, s); break;
    default: swarmin__flock_propose(&a->flock, s);
    }
    swarmin__search_fill_up(s);
    return SWARMIN_OK;
}

static sw_batch batch(const void *state) {
    return swarmin__search_batch(&((const sw_auto *)state)->search);
}

static bool at_best_place(const sw_auto *a) {
    return sw_largest_gap(a->search.found, a->position_before, a->search.n) < SAME_PLACE;
}

/* A population need not refine a minimum that several restarts have already pinned down. Ending
 * at the same place is not enough for that: descents stall side by side near a kink. */
static bool is_retracing(const sw_auto *a, const sw_stall *stall) {
    return a->pinned && a->agreements >= 2 && stall->size < SAME_PLACE && at_best_place(a) &&
           a->search.found_score > a->best_before + stall->spread / 100 &&
           !a->search.run->options.tol;
}

static void note_scale(sw_auto *a) {
    sw_search *s = &a->search;
    swarmin__sort(s->scores, s->count, s->order);
    double middle = s->scores[s->order[s->count / 2]];
    if (s->count && a->scale == 0 && sw_usable(middle)) a->scale = middle - s->scores[s->order[0]];
}

/* Returns whether the phase is over. */
static bool absorb_in_phase(sw_auto *a) {
    sw_search *s = &a->search;
    switch (a->phase) {
    case SW_SAMPLE: note_scale(a); return true;
    case SW_DESCENT: return swarmin__descent_absorb(&a->descent, s);
    case SW_GAUSSIAN:
        return swarmin__gaussian_absorb(&a->gaussian, s) || is_retracing(a, &a->gaussian.stall);
    case SW_FLOCK: return swarmin__flock_absorb(&a->flock, s) || is_retracing(a, &a->flock.stall);
    default:
        a->separable |= !a->accounts[SW_SCANS].turns && a->scan.swept > 0;
        return swarmin__scan_absorb(&a->scan, s);
    }
}

static void charge(sw_auto *a, bool gained) {
    sw_account *account = &a->accounts[a->tactic];
    for (size_t tactic = 0; gained && tactic < SW_TACTICS; tactic++)
        a->accounts[tactic].credit /= 2;
    account->credit += gained;
    account->turns++;
    account->cost = (double)(a->search.spent - a->spent_before);
    /* Scans are the way to solve a separable function, so there they go on for as long as they
     * gain. */
    double rate = a->tactic == SW_SCANS && a->separable ? (gained ? 0 : 0.3) : 1;
    account->charged += rate * account->cost / (1 + 2 * account->credit);
}

/* With no limit to spend, the run ends once three restarts have come back to the best point. One of
 * them must be a population; two, if a descent has ended elsewhere; three, if a population has. */
static void count_votes(sw_auto *a, bool restarted, bool gained, bool agrees) {
    sw_run *run = a->search.run;
    if (gained) a->agreements = a->population_agreements = 0;
    if (restarted) {
        a->agreements += agrees;
        a->population_agreements += agrees && a->tactic != SW_STARTS;
        a->disagreements += !agrees && a->best_before < INFINITY;
        a->population_disagreements += !agrees && a->tactic != SW_STARTS;
    }
    double needed = 1 + (a->disagreements > 0) + (a->population_disagreements > 0);
    bool agreed = a->agreements >= 3 && a->population_agreements >= needed;
    if (agreed && !run->verdict && !swarmin__has_budget(run) && run->options.target == -INFINITY)
        run->verdict = SWARMIN_STOP_AGREED;
}

static void note_start_of_turn(sw_auto *a) {
    const sw_best *best = &a->search.run->best;
    a->spent_before = a->search.spent;
    a->best_before = best->score;
    sw_copy(a->position_before, best->position, a->search.n);
}

static void end_turn(sw_auto *a) {
    const sw_search *s = &a->search;
    double best = s->run->best.score, tie = sw_max(1e3 * sw_rounding(best), 1e-20 * a->scale);
    bool agrees = sw_usable(s->found_score) &&
                  (at_best_place(a) || fabs(s->found_score - a->best_before) <= tie);
    bool gained = a->best_before < INFINITY && a->best_before - best > tie && !at_best_place(a);
    bool restarted = a->tactic == SW_STARTS || a->tactic == SW_GROWING || a->tactic == SW_SWARMS;
    a->pinned |= restarted && fabs(s->found_score - a->best_before) <= tie;
    a->pinned &= !(a->best_before - best > tie);
    charge(a, gained);
    count_votes(a, restarted, gained, agrees);
    note_start_of_turn(a);
    a->tactic = swarmin__next_tactic(a);
    swarmin__start_tactic(a);
}

static bool absorb(sw_run *run, void *state) {
    sw_auto *a = state;
    sw_search *s = &a->search;
    swarmin__search_take_scores(s);
    if (!absorb_in_phase(a)) return true;
    bool can_descend = !(SW_WITHOUT & SW_NO_DESCENT) && run->space.continuous_count &&
                       a->phase != SW_DESCENT && sw_usable(s->found_score);
    if (can_descend &&
        (a->phase == SW_SAMPLE || s->found_score < a->best_before - sw_rounding(s->found_score)))
        swarmin__start_descent(a);
    else
        end_turn(a);
    return true;
}

static void visit_accounts(sw_account *accounts, sw_archive *archive) {
    double *fields[SW_TACTICS * 5], **field = fields;
    for (sw_account *account = accounts; account < accounts + SW_TACTICS; account++) {
        *field++ = &account->turns;
        *field++ = &account->charged;
        *field++ = &account->credit;
        *field++ = &account->size;
        *field++ = &account->cost;
    }
    swarmin__visit_fields(archive, "accounts", fields, SW_COUNT(fields));
}

static void visit(sw_run *run, void *state, sw_archive *archive) {
    (void)run;
    sw_auto *a = state;
    sw_search *s = &a->search;
    if (!swarmin__search_visit(s, archive)) {
        if (sw_reading(archive)) note_start_of_turn(a);
        return;
    }
    archive->section = "auto";
    swarmin__visit_size(archive, "phase", &a->phase, 0, SW_FLOCK);
    swarmin__visit_size(archive, "tactic", &a->tactic, 0, SW_TACTICS - 1);
    visit_accounts(a->accounts, archive);
    swarmin__visit_flag(archive, "separable", &a->separable);
    swarmin__visit_flag(archive, "pinned", &a->pinned);
    swarmin__visit_counter(archive, "spent_before", &a->spent_before);
    swarmin__visit_word(archive, "best_before", &a->best_before);
    swarmin__visit_array(archive, "position_before", &a->position_before, s->n);
    swarmin__visit_word(archive, "scale", &a->scale);
    swarmin__visit_word(archive, "agreements", &a->agreements);
    swarmin__visit_word(archive, "population_agreements", &a->population_agreements);
    swarmin__visit_word(archive, "disagreements", &a->disagreements);
    swarmin__visit_word(archive, "population_disagreements", &a->population_disagreements);
    if (a->phase == SW_DESCENT) swarmin__descent_visit(&a->descent, s, archive);
    if (a->phase == SW_SCAN) swarmin__scan_visit(&a->scan, s, archive);
    if (a->phase == SW_GAUSSIAN) swarmin__gaussian_visit(&a->gaussian, s, archive);
    if (a->phase == SW_FLOCK) swarmin__flock_visit(&a->flock, s, archive);
}

const sw_method swarmin__auto_method = {
    .unit_box = true,
    .default_evaluations_per_dim = 10000,
    .create = create,
    .propose = propose,
    .batch = batch,
    .absorb = absorb,
    .visit = visit,
};
