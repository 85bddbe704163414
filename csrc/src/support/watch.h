/* Lets long work hear the caller's poll function and the time limit. Work that is cut short must
 * leave no trace, so that doing it again gives the same bits. */
#ifndef SWARMIN_WATCH_H
#define SWARMIN_WATCH_H

#include "common.h"

#define SW_POLL_INTERVAL 0.02
#define SW_WORK_BETWEEN_LOOKS 200000 /* arithmetic steps: some tenths of a millisecond */

typedef struct sw_watch {
    swarmin_poll_function poll; /* may be NULL */
    void *user;
    double deadline; /* on the clock, or INFINITY */
    double next_poll;
    size_t work;
    bool expired; /* the last failure was the deadline's, and not the poll's */
} sw_watch;

/* Polls if that is due at `now`, and says whether the caller wants to interrupt. */
bool swarmin__watch_poll(sw_watch *watch, double now);

/* Reads the clock. SWARMIN_ERROR_CALLBACK means that the work must be abandoned. */
swarmin_status swarmin__watch_look(sw_watch *watch, swarmin_error *error);

/* Looks once enough work has been counted. */
static inline swarmin_status sw_watch_count(sw_watch *watch, size_t work, swarmin_error *error) {
    watch->work += work;
    return watch->work < SW_WORK_BETWEEN_LOOKS ? SWARMIN_OK : swarmin__watch_look(watch, error);
}

swarmin_status swarmin__interrupted(swarmin_error *error);

#endif
