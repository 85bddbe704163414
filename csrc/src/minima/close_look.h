/* Goes once through the known minima that are due a look at smaller scales: zooms in on each, and
 * descends from the starts that the zoom gives. Minima that this finds are looked about in turn. */
#ifndef SWARMIN_CLOSE_LOOK_H
#define SWARMIN_CLOSE_LOOK_H

#include "basin.h"
#include "zoom.h"

typedef struct sw_close_look {
    sw_basin *basin;
    sw_zoom *zoom;
    bool under_way;
    bool zooming; /* otherwise the basin is at work */
    size_t entry; /* the known minimum that is looked about */
    double spacing;
    bool fruitful;     /* so far, about this one */
    int64_t began;     /* on this one, by search.spent */
    int64_t fruitless; /* what all looks that found nothing have cost */
} sw_close_look;

void swarmin__close_look_create(sw_close_look *look, sw_basin *basin);
void swarmin__close_look_visit(sw_close_look *look, sw_archive *archive);

/* False if there is nothing to do. */
bool swarmin__close_look_start(sw_close_look *look, double spacing);

/* The phase under way, for the owner to have propose. */
sw_phase *swarmin__close_look_phase(const sw_close_look *look);

/* True when it is over. */
bool swarmin__close_look_absorb(sw_close_look *look, bool *found_new);

#endif
