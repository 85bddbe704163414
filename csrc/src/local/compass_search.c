#include "compass_search.h"

void swarmin__steps_visit(sw_steps *steps, sw_search *s, sw_archive *archive) {
    archive->section = "steps";
    swarmin__visit_word(archive, "stride", &steps->stride);
    swarmin__visit_size(archive, "next", &steps->next, 0, s->n - 1);
    swarmin__visit_size(archive, "quiet", &steps->quiet, 0, s->n);
    swarmin__visit_word(archive, "score", &steps->score);
    swarmin__visit_flag(archive, "moved", &steps->moved);
    swarmin__visit_flag(archive, "tied", &steps->tied);
}

void swarmin__steps_start(sw_steps *steps, sw_search *s) {
    *steps = (sw_steps){.stride = 1, .score = s->found_score};
}

void swarmin__steps_propose(sw_steps *steps, sw_search *s) {
    s->count = 0;
    for (; steps->quiet < s->n && s->count + 2 <= s->capacity; steps->quiet++) {
        size_t k = steps->next;
        steps->next = (k + 1) % s->n;
        double reach = steps->stride * s->space->cell[k], here = sw_snap(s->space, k, s->found[k]);
        for (int side = -1; side <= 1 && reach > 0; side += 2) {
            if (!(here + side * reach > 0 && here + side * reach < 1)) continue;
            sw_copy(sw_row(s, s->count), s->found, s->n);
            sw_row(s, s->count++)[k] = here + side * reach;
        }
    }
}

bool swarmin__steps_absorb(sw_steps *steps, sw_search *s) {
    bool gained = s->found_score < steps->score;
    for (size_t i = 0; i < s->count && steps->stride == 1; i++)
        steps->tied |= s->scores[i] == steps->score;
    if (!gained && steps->quiet < s->n) return false;
    if (!gained && !(steps->stride > 1)) return true;
    steps->stride = gained ? 2 * steps->stride : ceil(sw_min(steps->stride, 0x1p52) / 4);
    steps->score = s->found_score;
    steps->moved |= gained;
    steps->tied = false;
    steps->quiet = 0;
    return false;
}
