#include "watch.h"

#include "platform.h"

bool swarmin__watch_poll(sw_watch *watch, double now) {
    if (!watch->poll || now < watch->next_poll) return false;
    watch->next_poll = now + SW_POLL_INTERVAL;
    return watch->poll(watch->user) != 0;
}

swarmin_status swarmin__watch_look(sw_watch *watch, swarmin_error *error) {
    watch->work = 0;
    if (!watch->poll && watch->deadline == INFINITY) return SWARMIN_OK;
    double now = swarmin__now();
    if (swarmin__watch_poll(watch, now)) return swarmin__interrupted(error);
    watch->expired = now >= watch->deadline;
    return watch->expired ? SWARMIN_ERROR_CALLBACK : SWARMIN_OK;
}

swarmin_status swarmin__interrupted(swarmin_error *error) {
    return swarmin__fail(error, SWARMIN_ERROR_CALLBACK, "the poll function interrupted the run");
}
