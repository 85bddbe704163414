/* Looks about a known minimum at ever smaller scales, for others too close for a sample to tell
 * apart.
 *
 * It follows two opposite rays inwards from the sample's spacing to the limit of precision.
 * Wherever the rise along one departs from its power law, something else is near, and a descent
 * should start. A ray at random sees only the steep sides of a narrow valley, so a second pair is
 * drawn in the metric of the Hessian, which sees every axis alike.
 *
 * It starts at the minimum. Of sw_start it reads `radius`, the longest distance.
 */
#ifndef SWARMIN_ZOOM_H
#define SWARMIN_ZOOM_H

#include "../method/phase.h"

#define SW_ZOOM_RAYS 4
#define SW_ZOOM_DISTANCES 48

/* What the rays showed, once the phase is over. Only what they leave to be done is saved. */
typedef struct sw_zoom_report {
    bool falls;          /* the centre is no minimum; the one start leads down from it */
    double clear_radius; /* within which nothing else lies; 0 if no law was seen */
    double slack; /* scores nearer than this are not known to differ; INFINITY if nothing is near */
} sw_zoom_report;

typedef struct sw_zoom {
    sw_phase phase;
    size_t stage;
    double *centre, score;
    double distances[SW_ZOOM_DISTANCES]; /* along every ray, longest first */
    double *directions;                  /* one for each pair of rays */
    size_t counts[SW_ZOOM_RAYS / 2];     /* of distances taken along each pair */
    double rises[SW_ZOOM_RAYS * SW_ZOOM_DISTANCES];
    double stair; /* the height of a step that rounding has cut into the rises, or 0 */
    double hessian_step;
    uint8_t *starts; /* like `rises`: whether a descent has yet to start there */
    sw_zoom_report report;
    double *start, *hessian, *axes; /* scratch */
} sw_zoom;

extern const sw_phase_type swarmin__zoom_phase;

/* Gives the position and radius of the next start, nearest first. False if none is left. */
bool swarmin__zoom_next(sw_zoom *zoom, sw_start *start);

#endif
