/* One round's survey of the box: an even sample, from which every point that has a better one in
 * its own basin is struck off. Two points share a basin if no hill lies between them, which is
 * Ursem's hill-valley test. The points that remain are where local searches start. */
#ifndef SWARMIN_HILL_VALLEY_H
#define SWARMIN_HILL_VALLEY_H

#include "known.h"

typedef struct sw_survey {
    size_t stage;
    size_t size, taken; /* of the sample */
    double *sample, *sample_score;

    sw_tree ranked; /* the better samples and the known minima, best first */
    double *score;
    double *radius;      /* the distance to the nearest better point; negative once struck off */
    size_t pass, cursor; /* pass p tests the way to the p-th nearest better point */
    size_t *owner;       /* for each row of the batch, the point that it tests */

    size_t *order; /* finally the remaining points, those most alone first */
    size_t remaining, next;
} sw_survey;

void swarmin__survey_create(sw_survey *survey, sw_search *s);
void swarmin__survey_visit(sw_survey *survey, sw_search *s, const sw_known *known,
                           sw_archive *archive);

void swarmin__survey_start(sw_survey *survey, size_t size);
swarmin_status swarmin__survey_propose(sw_survey *survey, sw_search *s, sw_known *known,
                                       swarmin_error *error);
bool swarmin__survey_absorb(sw_survey *survey, sw_search *s, sw_known *known);

/* The distance between neighbours if the sample were a grid. */
double swarmin__survey_spacing(const sw_survey *survey, const sw_search *s);

/* Makes the next remaining point s->found, and gives its radius. False if none remains. */
bool swarmin__survey_next(sw_survey *survey, sw_search *s, double *radius);

/* Likewise for a point at random, more likely a good one, whether struck off or not. */
bool swarmin__survey_any(sw_survey *survey, sw_search *s, double *radius);

#endif
