/* The coordinate scan: along each coordinate in turn, a grid, two finer ones round its best point,
 * and then parabolas through the most promising dips. It solves separable functions. */
#ifndef SWARMIN_COORDINATE_SEARCH_H
#define SWARMIN_COORDINATE_SEARCH_H

#include "../method/phase.h"

typedef struct sw_scan {
    bool testing; /* for separability, before the scan proper */
    size_t grid;  /* points in each grid */
    size_t first; /* the coordinate that the sweep began with */
    size_t swept; /* coordinates finished */
    size_t round; /* on this coordinate */
    size_t count; /* samples on it, in order */
    double *place, *score;
    double *planned; /* this batch's places, which a repair may change in its rows */
} sw_scan;

void swarmin__scan_create(sw_scan *scan, sw_search *s);
void swarmin__scan_visit(sw_scan *scan, sw_search *s, sw_archive *archive);

/* Sweeps once from s->found. With `if_separable` it first tests whether the variables interact,
 * and ends at once if they do. */
void swarmin__scan_start(sw_scan *scan, sw_search *s, size_t grid, bool if_separable);
void swarmin__scan_propose(sw_scan *scan, sw_search *s);
bool swarmin__scan_absorb(sw_scan *scan, sw_search *s);

#endif
