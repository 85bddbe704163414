/* Integer moves: goes to the best neighbouring level of any discrete coordinate until none is
 * better. On an unordered one, every level is a neighbour.
 *
 * This is the compass search of Kolda, Lewis and Torczon, "Optimization by Direct Search: New
 * Perspectives on Some Classical and Modern Methods". Departure: its stride is a whole number of
 * levels, so it ends at a stride of one.
 */
#ifndef SWARMIN_COMPASS_SEARCH_H
#define SWARMIN_COMPASS_SEARCH_H

#include "../method/phase.h"

typedef struct sw_compass {
    sw_phase phase;
    double stride; /* in levels; it grows with each gain, so wide ranges are crossed quickly */
    size_t next;   /* the coordinate that the next batch starts with */
    size_t quiet;  /* coordinates tried since the last gain or change of stride */
    double score;  /* before this batch */
    bool moved;
    bool tied; /* the last position has a neighbour that is just as good */
} sw_compass;

extern const sw_phase_type swarmin__compass_search;

#endif
