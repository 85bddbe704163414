/* The search for all minima: rounds of a survey, each followed by local searches from the points
 * that it leaves. The sample doubles from round to round. */
#include "basin.h"
#include "hill_valley.h"

#define ALLOWANCE 8 /* times the sample */
#define AUDIT 1.5
#define MOST_SAMPLE (1 << 15)
#define MOST_SAMPLE_COORDINATES (1 << 22)

typedef struct all_minima {
    sw_search search;
    sw_known known;
    sw_survey survey;
    sw_basin basin;
    bool surveying;
    int64_t round_began, basin_began; /* on search.spent */
    double allowance;                 /* what this round's fruitless local searches may yet cost */
    double audit; /* the part of that which searches from struck-off points may cost */
    int64_t quiet_rounds, quiet_samples, last_news; /* since, and when, a new minimum turned up */
    bool round_has_news;
    double plain_finds; /* recent new minima that needed no population, less those that did */
} all_minima;

static void *create(sw_run *run) {
    all_minima *m = swarmin__allocate(&run->pool, 1, sizeof *m);
    if (!m) return NULL;
    sw_search *s = &m->search;
    swarmin__search_create(s, run);
    swarmin__known_create(&m->known, s);
    swarmin__survey_create(&m->survey, s);
    swarmin__basin_create(&m->basin, s);
    m->surveying = true;
    swarmin__survey_start(&m->survey, sw_to_size((double)run->options.maxfev / 8, 8, 32 * s->n));
    return m;
}

static swarmin_status propose(sw_run *run, void *state, swarmin_error *error) {
    (void)run;
    all_minima *m = state;
    sw_search *s = &m->search;
    if (!swarmin__known_reserve(&m->known, s)) return swarmin__out_of_memory(error);
    s->probe = false;
    SW_TRY(m->surveying ? swarmin__survey_propose(&m->survey, s, &m->known, error)
                        : swarmin__basin_propose(&m->basin, s, error));
    swarmin__search_fill_up(s);
    return SWARMIN_OK;
}

static sw_batch batch(const void *state) {
    return swarmin__search_batch(&((const all_minima *)state)->search);
}

/* Nothing new in two whole rounds, in the later half of the run, and in a sample that is large
 * beside both the dimensions and the number of minima. */
static bool has_dried_up(const all_minima *m) {
    size_t enough = 500 * m->search.n * m->search.n + 20 * m->known.tree.count;
    return m->quiet_rounds >= 2 && m->search.spent >= 2 * m->last_news &&
           (uint64_t)m->quiet_samples >= enough;
}

static void next_round(all_minima *m) {
    sw_search *s = &m->search;
    m->quiet_rounds += !m->round_has_news;
    m->quiet_samples += m->round_has_news ? 0 : (int64_t)sw_min_size(m->survey.size, INT32_MAX);
    if (has_dried_up(m) && !swarmin__has_budget(s->run))
        s->run->verdict = SWARMIN_STOP_NO_NEW_MINIMA;

    /* Beyond a size that fits the cache, fresh samples serve as well as larger ones. */
    size_t most = sw_max_size(sw_min_size(MOST_SAMPLE, MOST_SAMPLE_COORDINATES / s->n),
                              8 * m->known.tree.count);
    double cost = (double)(s->spent - m->round_began) / (double)m->survey.size;
    double affordable = swarmin__evaluations_left(s->run, (double)s->least) / sw_max(cost, 1);
    double wanted = 2 * (double)m->survey.size;
    swarmin__survey_start(&m->survey,
                          sw_to_size(sw_min(wanted, affordable), 32, sw_max_size(most, 32)));
    m->plain_finds /= 2;
    m->surveying = true;
    m->round_has_news = false;
    m->round_began = s->spent;
}

/* If every minimum is wanted, every remaining point is searched. If only low ones are, searches
 * that find none draw on an allowance; while that is ample, and plain descents are not finding
 * enough, they may call in a population.
 *
 * A low ridge between two minima on a valley floor is no hill to the samples above it, so the
 * survey strikes off the whole of one basin. An audit of some points at random catches those. */
static void next_basin(all_minima *m) {
    sw_search *s = &m->search;
    const swarmin_options *options = &s->run->options;
    double radius;
    if (options->goal != SWARMIN_GLOBAL_MINIMA && options->threshold == INFINITY)
        m->allowance = INFINITY;
    m->basin.is_audit = !swarmin__survey_next(&m->survey, s, &radius);
    if (!(m->allowance > 0) ||
        (m->basin.is_audit && !(m->audit > 0 && swarmin__survey_any(&m->survey, s, &radius)))) {
        next_round(m);
        return;
    }
    bool ample =
        !m->basin.is_audit && m->plain_finds < 1.5 && m->allowance > (double)m->survey.size;
    double population = swarmin__exp(sw_uniform(&s->random) * swarmin__log(3));
    swarmin__basin_start(&m->basin, s, &m->known, radius, swarmin__survey_spacing(&m->survey, s),
                         ample ? population : 0);
    m->surveying = false;
    m->basin_began = s->spent;
}

static bool absorb(sw_run *run, void *state) {
    (void)run;
    all_minima *m = state;
    sw_search *s = &m->search;
    swarmin__search_take_scores(s);
    if (m->surveying) {
        if (!swarmin__survey_absorb(&m->survey, s, &m->known)) return true;
        m->allowance = ALLOWANCE * (double)m->survey.size;
        m->audit = AUDIT * (double)m->survey.size;
    } else if (!swarmin__basin_absorb(&m->basin, s, &m->known)) {
        return true;
    } else if (m->basin.is_new) {
        m->round_has_news = true;
        m->plain_finds += m->basin.looked_further ? -1 : 1;
        m->quiet_rounds = m->quiet_samples = 0;
        m->last_news = s->spent;
    } else {
        m->allowance -= (double)(s->spent - m->basin_began);
        if (m->basin.is_audit) m->audit -= (double)(s->spent - m->basin_began);
    }
    next_basin(m);
    return true;
}

static bool list_minima(sw_run *run, void *state, sw_minima_list *list) {
    (void)run;
    all_minima *m = state;
    if (!swarmin__known_list(&m->known, &m->search, list)) return false;
    list->complete &= has_dried_up(m);
    return true;
}

/* The minima come first and stand alone, so that they outlive any change to the phases. */
static void visit(sw_run *run, void *state, sw_archive *archive) {
    (void)run;
    all_minima *m = state;
    sw_search *s = &m->search;
    swarmin__known_visit(&m->known, archive);
    archive->section = "rounds";
    swarmin__visit_counter(archive, "quiet_rounds", &m->quiet_rounds);
    swarmin__visit_counter(archive, "quiet_samples", &m->quiet_samples);
    swarmin__visit_counter(archive, "last_news", &m->last_news);
    if (!swarmin__search_visit(s, archive)) return;
    archive->section = "round";
    swarmin__visit_flag(archive, "surveying", &m->surveying);
    swarmin__visit_counter(archive, "round_began", &m->round_began);
    swarmin__visit_counter(archive, "basin_began", &m->basin_began);
    swarmin__visit_word(archive, "allowance", &m->allowance);
    swarmin__visit_word(archive, "audit", &m->audit);
    swarmin__visit_word(archive, "plain_finds", &m->plain_finds);
    swarmin__visit_flag(archive, "round_has_news", &m->round_has_news);
    swarmin__survey_visit(&m->survey, s, &m->known, archive);
    if (!m->surveying) swarmin__basin_visit(&m->basin, s, archive);
}

const sw_method swarmin__all_minima_method = {
    .unit_box = true,
    .default_evaluations_per_dim = 200000,
    .create = create,
    .propose = propose,
    .batch = batch,
    .absorb = absorb,
    .visit = visit,
    .list_minima = list_minima,
};
