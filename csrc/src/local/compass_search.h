/* Descent over discrete coordinates: moves to the best neighbouring level until none is better. */
#ifndef SWARMIN_COMPASS_SEARCH_H
#define SWARMIN_COMPASS_SEARCH_H

#include "../method/phase.h"

typedef struct sw_steps {
    double stride; /* in levels; it doubles with each gain, so wide ranges are crossed quickly */
    size_t next;   /* the coordinate that the next batch starts with */
    size_t quiet;  /* coordinates tried since the last gain or change of stride */
    double score;  /* before this batch */
    bool moved;
    bool tied; /* the last position has a neighbour that is just as good */
} sw_steps;

void swarmin__steps_visit(sw_steps *steps, sw_search *s, sw_archive *archive);

/* Starts at s->found. */
void swarmin__steps_start(sw_steps *steps, sw_search *s);
void swarmin__steps_propose(sw_steps *steps, sw_search *s);
bool swarmin__steps_absorb(sw_steps *steps, sw_search *s);

#endif
