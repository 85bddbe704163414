#include "stagnation.h"

#define HOPELESS 300 /* spreads by which the rival leads */

void swarmin__stall_start(sw_stall *stall, double rival) {
    *stall = (sw_stall){.rival = rival, .record_best = INFINITY, .record_middle = INFINITY};
}

void swarmin__stall_visit(sw_stall *stall, sw_archive *archive) {
    swarmin__visit_word(archive, "rival", &stall->rival);
    swarmin__visit_counter(archive, "generations", &stall->generations);
    swarmin__visit_word(archive, "record_best", &stall->record_best);
    swarmin__visit_word(archive, "record_middle", &stall->record_middle);
    swarmin__visit_counter(archive, "since_record", &stall->since_record);
    swarmin__visit_word(archive, "spread", &stall->spread);
}

bool swarmin__stalled(sw_stall *stall, sw_search *s, double best, double middle, double size,
                      double patience) {
    bool record = best < stall->record_best || middle < stall->record_middle;
    double gain = stall->generations ? sw_max(stall->record_best - best, 0) : 0;
    stall->generations++;
    stall->size = size;
    stall->since_record = record ? 0 : stall->since_record + 1;
    stall->record_best = sw_min(best, stall->record_best);
    stall->record_middle = sw_min(middle, stall->record_middle);
    /* Where half the population fails, the other half's gains must speak for it. */
    double spread = sw_usable(middle) || !sw_usable(best) ? middle - best : fabs(best) + gain;
    stall->spread = sw_max(sw_max(spread + gain, 0), sw_min(0.5 * stall->spread, DBL_MAX));

    /* A population that has seen no difference yet may be on one step of a stair. */
    bool has_looked = stall->generations > 4 && (stall->spread > 0 || size > 0.1);
    bool flat = has_looked && stall->spread <= sw_rounding(best);
    bool within_tol = size < s->run->options.tol && stall->generations > 10 && sw_usable(best);
    if (within_tol && !(stall->rival < s->found_score - stall->spread))
        s->run->verdict = SWARMIN_STOP_CONVERGED;
    bool hopeless = has_looked && sw_usable(best) && best - stall->rival > HOPELESS * stall->spread;
    return flat || size < 1e-14 || hopeless || (double)stall->since_record > patience;
}
