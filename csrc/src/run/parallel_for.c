#include "parallel_for.h"

#define PIECE_SECONDS 1e-4
#define WORTH_SHARING 3e-4 /* seconds; waking a thread costs some tens of microseconds */

static size_t round_up(size_t count, size_t unit) { return (count + unit - 1) / unit * unit; }

static void set_stride(sw_parallel *s, double seconds_per_point) {
    double points = seconds_per_point > 0 ? PIECE_SECONDS / seconds_per_point : 1;
    s->stride = round_up(sw_to_size(points, 1, s->most_unclocked), s->unit);
}

void swarmin__parallel_open(sw_parallel *s) {
    s->now = swarmin__now();
    s->next_poll = s->now + SW_POLL_INTERVAL;
    set_stride(s, s->seconds_per_point);
}

void swarmin__parallel_poll(sw_parallel *s) {
    s->now = swarmin__now();
    if (!s->objective->poll || s->interrupted || s->now < s->next_poll) return;
    s->interrupted = s->objective->poll(s->objective->poll_user) != 0;
    s->next_poll = s->now + SW_POLL_INTERVAL;
}

static bool must_halt(const sw_parallel *s) { return s->interrupted || s->now >= s->deadline; }

static void timed_work(sw_parallel *s, size_t first, size_t end) {
    double start = swarmin__now();
    s->work(s->context, first, end);
    swarmin__parallel_poll(s);
    double measured = sw_max(s->now - start, 1e-9) / (double)(end - first);
    set_stride(s, measured);
    /* One slow piece may only mean that the thread was descheduled. */
    s->seconds_per_point =
        s->seconds_per_point > 0 ? sw_min(measured, 2 * s->seconds_per_point) : measured;
    s->unclocked = 0;
}

/* Takes the next piece, with the lock held. */
static size_t claim(sw_parallel *s, size_t *end) {
    size_t first = s->next;
    *end = s->next = first + sw_min_size(s->piece, s->end - first);
    return first;
}

static void help(sw_team *team, void *shared) {
    sw_parallel *s = shared;
    swarmin__team_lock(team);
    while (!s->closing) {
        if (s->next == s->end) {
            swarmin__team_wait(team, INFINITY);
            continue;
        }
        size_t end, first = claim(s, &end);
        s->busy++;
        swarmin__team_unlock(team);
        s->work(s->context, first, end);
        swarmin__team_lock(team);
        if (--s->busy == 0 && s->next == s->end) swarmin__team_signal(team);
    }
    swarmin__team_unlock(team);
}

static size_t share(sw_parallel *s, size_t first, size_t end) {
    size_t threads = swarmin__team_size(s->team) + 1;
    size_t even_share = round_up((end - first + threads - 1) / threads, s->unit);
    swarmin__team_lock(s->team);
    s->next = first;
    s->end = end;
    s->piece = s->objective->batch ? even_share : sw_min_size(s->stride, even_share);
    swarmin__team_signal(s->team);
    while (s->next < s->end) {
        first = claim(s, &end);
        swarmin__team_unlock(s->team);
        timed_work(s, first, end);
        swarmin__team_lock(s->team);
        if (must_halt(s)) s->end = s->next;
    }
    while (s->busy) swarmin__team_wait(s->team, INFINITY);
    size_t reached = s->end;
    swarmin__team_unlock(s->team);
    return reached;
}

static bool worth_sharing(sw_parallel *s, size_t points) {
    if (s->objective->threads == 1 || points <= s->unit) return false;
    if (s->seconds_per_point * (double)points < WORTH_SHARING) return false;
    if (!s->team_tried) s->team = swarmin__team_start(s->objective->threads - 1, help, s);
    s->team_tried = true;
    return s->team != NULL;
}

size_t swarmin__parallel_for(sw_parallel *s, size_t first, size_t end) {
    while (first < end) {
        if (worth_sharing(s, end - first)) return share(s, first, end);
        /* A batch function may have a large cost for each call, so it gets all that there is. */
        size_t piece = s->objective->batch ? end - first : sw_min_size(s->stride, end - first);
        s->unclocked += piece;
        if (s->unclocked < s->stride)
            s->work(s->context, first, first + piece);
        else
            timed_work(s, first, first + piece);
        first += piece;
        if (must_halt(s)) break;
    }
    return first;
}

void swarmin__parallel_close(sw_parallel *s) {
    if (!s->team) return;
    swarmin__team_lock(s->team);
    s->closing = true;
    swarmin__team_signal(s->team);
    swarmin__team_unlock(s->team);
    swarmin__team_join(s->team);
}
