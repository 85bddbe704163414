/* Working through a range of points in pieces: short enough to watch the clock and poll between
 * them, and shared among threads when they take long enough for that to pay. */
#ifndef SWARMIN_PARALLEL_FOR_H
#define SWARMIN_PARALLEL_FOR_H

#include "../support/platform.h"

#define SW_POLL_INTERVAL 0.02

typedef struct sw_parallel {
    /* Set by the owner */
    void (*work)(void *context, size_t first, size_t end);
    void *context;
    const swarmin_objective *objective; /* for its threads and its poll */
    size_t unit;                        /* a piece holds a multiple of this many points */
    size_t most_unclocked;              /* bounds the delay when the work suddenly gets slow */
    double deadline;                    /* on the clock; no piece starts after it */
    double seconds_per_point;           /* kept up to date; 0 if not yet known */

    double now; /* as last read */
    bool interrupted;

    size_t stride, unclocked;
    double next_poll;
    bool team_tried;
    sw_team *team;
    /* Guarded by the team's lock */
    size_t next, end, piece, busy;
    bool closing;
} sw_parallel;

void swarmin__parallel_open(sw_parallel *parallel);
void swarmin__parallel_close(sw_parallel *parallel);

/* Returns how far it got: every point before that is done, and none after. */
size_t swarmin__parallel_for(sw_parallel *parallel, size_t first, size_t end);

/* Reads the clock, and polls if that is due. */
void swarmin__parallel_poll(sw_parallel *parallel);

#endif
