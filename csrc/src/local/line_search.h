/* A line search that tries several step lengths at a time, along a path bent to stay in the box. */
#ifndef SWARMIN_LINE_SEARCH_H
#define SWARMIN_LINE_SEARCH_H

#include "../method/phase.h"

typedef struct sw_trial {
    double length, score;
} sw_trial;

typedef struct sw_line {
    double *direction;
    double *position; /* at the best length */
    double start_score, slope;
    sw_trial below, best, above; /* the best length so far (at first 0), and its neighbours */
    double guess, other;         /* the next two lengths; a larger batch spreads out from them */
    size_t rounds;
} sw_line;

void swarmin__line_create(sw_line *line, sw_search *s);
void swarmin__line_visit(sw_line *line, sw_search *s, sw_archive *archive);

/* The caller has filled in the direction, along which length 1 is its best guess. */
void swarmin__line_start(sw_line *line, double score, double slope);
void swarmin__line_propose(sw_line *line, sw_search *s, const double *origin);
bool swarmin__line_absorb(sw_line *line, sw_search *s);

#endif
