/* The points of an asynchronous run that are out, in the order of their ids. */
#ifndef SWARMIN_FLIGHT_H
#define SWARMIN_FLIGHT_H

#include "../auto/dealer.h"

typedef struct sw_flight {
    const sw_space *space;
    size_t count, room;
    size_t fresh; /* the last ones, which the caller has yet to be handed */
    int64_t next_id;

    /* Columns */
    int64_t *ids;
    sw_ticket *tickets;
    double *points, *positions, *notes;
    double *violations; /* of the cheap constraints */
    uint8_t *feasible;  /* by those */
    uint8_t *told;      /* only within a call of tell */
    uint64_t *keys;
} sw_flight;

/* False if memory ran out. */
bool swarmin__flight_reserve(sw_flight *f, sw_pool *pool, size_t count);

void swarmin__flight_add(sw_flight *f, const sw_deal *deal, const sw_evaluation *record);

/* These give the place of a point that is not yet told, or SW_NOT_FOUND. */
size_t swarmin__flight_find_id(const sw_flight *f, int64_t id);
size_t swarmin__flight_find_key(const sw_flight *f, uint64_t key);

/* How many later points have come back ahead of the one at this place. */
static inline double sw_overtaken(const sw_flight *f, size_t i) {
    return (double)(f->next_id - f->ids[i]) - (double)(f->count - i);
}

/* Drops those that are told. */
void swarmin__flight_sweep(sw_flight *f);

void swarmin__flight_visit(sw_flight *f, sw_archive *archive);

#endif
