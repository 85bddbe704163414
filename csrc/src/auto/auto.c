/* The default method's loop: steps a phase, polishes what it found, and hands on the turn. */
#include "../local/annealing.h"
#include "../local/level_search.h"
#include "../local/noise_probe.h"
#include "../local/quasi_newton.h"
#include "../local/trust_region.h"
#include "audit.h"
#include "breeding_pso.h"
#include "cmaes.h"
#include "coordinate_search.h"
#include "differential_evolution.h"
#include "latin_hypercube.h"
#include "leader.h"
#include "scheduler.h"
#include "strategies.h"

static const sw_phase_type *const phase_types[SW_PHASES] = {
    [SW_LATIN_HYPERCUBE] = &swarmin__latin_hypercube,
    [SW_QUASI_NEWTON] = &swarmin__quasi_newton,
    [SW_COORDINATE_SEARCH] = &swarmin__coordinate_search,
    [SW_CMAES] = &swarmin__cmaes_phase,
    [SW_BREEDING_PSO] = &swarmin__breeding_pso,
    [SW_AUDIT_PHASE] = &swarmin__audit_phase,
    [SW_TRUST_REGION] = &swarmin__trust_region,
    [SW_NOISE_PROBE] = &swarmin__noise_probe,
    [SW_LEVEL_SEARCH] = &swarmin__level_search,
    [SW_ANNEALING] = &swarmin__annealing,
    [SW_DIFFERENTIAL_EVOLUTION] = &swarmin__differential_evolution,
};

static void *create(const sw_context *context, const void *variant) {
    (void)variant;
    sw_auto *a = swarmin__allocate(context->pool, 1, sizeof *a);
    if (!a) return NULL;
    swarmin__search_create(&a->search, context);
    for (size_t i = 0; i < SW_PHASES; i++)
        a->phases[i] = swarmin__phase_create(phase_types[i], &a->search);
    a->phase = SW_LATIN_HYPERCUBE;
    a->strategy = SW_MULTISTART;
    swarmin__agreement_create(&a->agreement, &a->search);
    a->plateau = sw_no_plateau();
    a->position = sw_reals(context->pool, a->search.n);
    return a;
}

static swarmin_status propose(void *state, swarmin_error *error) {
    sw_auto *a = state;
    return swarmin__phase_propose(a->phases[a->phase], error);
}

static sw_phase *current_phase(void *state) {
    const sw_auto *a = state;
    return a->phases[a->phase];
}

static sw_batch batch(void *state) { return sw_phase_batch(current_phase(state)); }

static void begin_turn(sw_auto *a) {
    a->turn_began = sw_all_spent(&a->search);
    swarmin__agreement_begin_turn(&a->agreement, sw_best_score(a));
}

static bool deserves_polish(const sw_auto *a, const sw_findings *found) {
    const sw_context *context = a->search.context;
    if (!context->tuning->polish || !sw_can_polish(context->space)) return false;
    if (a->phase == SW_LEVEL_SEARCH && !context->space->continuous_count) return false;
    if (sw_is_descending(a) || a->phase == SW_NOISE_PROBE) return false;
    bool begins_descent = a->phase == SW_LATIN_HYPERCUBE ||
                          (a->phase == SW_LEVEL_SEARCH && a->strategy != SW_OTHER_LEVELS);
    /* Models can find their way to the feasible region from any point that has outputs. */
    if (!sw_usable(found->score))
        return context->outputs->limited && sw_can_model(context) && found->score < INFINITY &&
               begins_descent;
    return begins_descent || swarmin__descent_should_finish(&a->agreement, found) ||
           found->score < a->agreement.incumbent - sw_rounding(found->score);
}

/* A population is cut short for the first usable score of the run, for a descent that would finish
 * its work, or for a new best point that there would soon be no evaluations left to polish. */
static bool must_polish_now(const sw_auto *a, const sw_phase *phase) {
    if (a->phase == SW_LEVEL_SEARCH || !deserves_polish(a, &phase->found)) return false;
    if (!sw_usable(a->agreement.incumbent)) return true;
    const sw_tuning *t = phase->tuning;
    if (phase->found.extent < t->gathered &&
        swarmin__descent_should_finish(&a->agreement, &phase->found))
        return true;
    double wanted = t->last_polish_iterations * ((double)phase->space->continuous_count + 4);
    double kept_back = sw_min(wanted, t->last_polish_share * (double)sw_all_spent(&a->search));
    return swarmin__search_evaluations_left(&a->search) < kept_back + (double)phase->rows.total;
}

/* Returns whether the run has nothing more to wait for. */
static bool hand_on_turn(sw_auto *a, const sw_findings *found) {
    sw_evidence evidence = swarmin__strategy_evidence(a->strategy);
    swarmin__charge_turn(
        a, swarmin__agreement_end_turn(&a->agreement, found, evidence, sw_best_score(a)));
    begin_turn(a);
    swarmin__start_strategy(a, swarmin__next_strategy(a));
    return sw_may_stop(a) && swarmin__restarts_agree(&a->agreement) && a->agreement.audited;
}

/* Differences are sized by the noise, so they must soon know if it shrinks with the value. */
static bool pauses_for_probe(const sw_auto *a, const sw_findings *found) {
    const sw_precision *p = &a->search.precision;
    return a->phase == SW_QUASI_NEWTON && p->noise > 0 && !p->compared &&
           a->search.context->tuning->probe_pause * fabs(found->score) < fabs(p->noise_at);
}

/* The noise is measured before the first descent, and again where one has led far lower. */
static bool wants_probe(const sw_auto *a, const sw_findings *found) {
    if (a->phase == SW_NOISE_PROBE || !a->search.context->tuning->probe_again ||
        !swarmin__noise_is_unknown(&a->search, found->score))
        return false;
    if (!a->search.precision.probed) return deserves_polish(a, found);
    return pauses_for_probe(a, found) ||
           (sw_is_descending(a) && found->score < a->agreement.incumbent);
}

/* A new best point that came from outside the phases, and lies away from where they have been. */
static bool has_stray_best(const sw_auto *a, const sw_findings *found) {
    const sw_context *context = a->search.context;
    const sw_best *best = context->best;
    double apart = context->tuning->stray_distance,
           known = sw_min(found->score, a->agreement.incumbent);
    return best->id == SW_APART && context->space->continuous_count && sw_usable(best->score) &&
           sw_best_score(a) < known - sw_rounding(best->score) &&
           sw_largest_gap(best->position, found->position, a->search.n) > apart &&
           sw_largest_gap(best->position, a->agreement.position, a->search.n) > apart;
}

/* Returns whether the run has nothing more to wait for. */
static bool after_phase(sw_auto *a, const sw_findings *found) {
    double noise = swarmin__noise_at(&a->search.precision, found->score);
    if (a->phase != SW_LEVEL_SEARCH && a->search.context->space->unordered_count &&
        deserves_polish(a, found)) {
        swarmin__start_polish(a, found->position, found->score);
        return false;
    }
    if (wants_probe(a, found)) {
        a->has_descended = sw_is_descending(a) && !pauses_for_probe(a, found);
        a->assumed_noise = sw_max(noise, sw_rounding(found->score));
        swarmin__start_probe(a, found->position, found->score);
        return false;
    }
    if (has_stray_best(a, found)) {
        swarmin__start_descent(a, a->search.context->best->position, sw_best_score(a));
        return false;
    }
    if (a->phase == SW_LEVEL_SEARCH && a->strategy == SW_OTHER_LEVELS &&
        !deserves_polish(a, found) && swarmin__start_from_runner_up(a))
        return false;
    bool was_misled = noise > a->search.context->tuning->misleading_noise * a->assumed_noise;
    if (a->phase == SW_NOISE_PROBE ? a->has_descended && !was_misled : !deserves_polish(a, found))
        return hand_on_turn(a, found);
    swarmin__start_descent(a, found->position, found->score);
    return false;
}

static sw_progress absorb(void *state) {
    sw_auto *a = state;
    sw_phase *phase = a->phases[a->phase];
    const sw_findings *found = &phase->found;
    swarmin__hide_plateau(&a->plateau, phase);
    bool over = swarmin__phase_absorb(phase) || swarmin__is_retracing(&a->agreement, found) ||
                must_polish_now(a, phase) || pauses_for_probe(a, found);
    a->kinked |= found->kinked && found->score < a->agreement.incumbent;
    over |= swarmin__calls_time(a, found);
    swarmin_stop stop = found->converged ? SWARMIN_STOP_CONVERGED : SWARMIN_STOP_RUNNING;
    a->separable |= found->separable && !a->accounts[a->strategy].turns;
    if (a->phase == SW_LATIN_HYPERCUBE && a->agreement.scale == 0)
        a->agreement.scale = found->spread;
    if (over && after_phase(a, found) && !stop) stop = SWARMIN_STOP_AGREED;
    return (sw_progress){
        .ends_iteration = true, .stop = stop, .on_plateau = a->agreement.on_plateau};
}

static void visit(void *state, sw_archive *archive) {
    sw_auto *a = state;
    if (!swarmin__search_visit(&a->search, archive)) {
        if (sw_reading(archive)) begin_turn(a);
        return;
    }
    archive->section = "auto";
    swarmin__visit_size(archive, "phase", &a->phase, 0, SW_PHASES - 1);
    swarmin__visit_size(archive, "tactic", &a->strategy, 0, SW_STRATEGIES - 1);
    swarmin__visit_flag(archive, "separable", &a->separable);
    swarmin__visit_counter(archive, "spent_before", &a->turn_began);
    if (a->phase == SW_NOISE_PROBE) {
        swarmin__visit_flag(archive, "has_descended", &a->has_descended);
        swarmin__visit_word(archive, "assumed_noise", &a->assumed_noise);
    }
    swarmin__visit_accounts(a, archive);
    if (swarmin__has_record(archive, "kinked")) {
        swarmin__visit_flag(archive, "kinked", &a->kinked);
        swarmin__visit_size(archive, "stage", &a->stage, 0, SW_LONG_TURN_BEGUN);
        swarmin__visit_flag(archive, "has_climbed", &a->has_climbed);
        swarmin__visit_size(archive, "runners_up", &a->runners_up, 0, SW_RUNNERS_UP);
        swarmin__visit_counter(archive, "phase_began", &a->phase_began);
    }
    swarmin__agreement_visit(&a->agreement, archive);
    swarmin__plateau_visit(&a->plateau, archive);
    swarmin__phase_visit(a->phases[a->phase], "search", archive);
}

static const sw_algorithm algorithm = {
    .unit_box = true,
    .create = create,
    .propose = propose,
    .batch = batch,
    .absorb = absorb,
    .visit = visit,
    .phase = current_phase,
};

extern const sw_algorithm swarmin__noisy_algorithm;

const sw_method swarmin__auto = {
    .name = "auto",
    .default_evaluations_per_dim = 10000,
    .set_defaults = swarmin__search_defaults,
    .check = swarmin__search_check,
    .algorithm = &algorithm,
    .noisy_algorithm = &swarmin__noisy_algorithm,
};
