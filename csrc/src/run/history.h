/* The record of each iteration, kept only if the caller asks for it. */
#ifndef SWARMIN_HISTORY_H
#define SWARMIN_HISTORY_H

#include "../method/method.h"

typedef struct sw_history {
    size_t count;
    size_t points; /* in `positions` */
    double *fun, *diversity, *positions;
    int64_t *nfev, *particles;
    double *scratch;
    swarmin_history view;
} sw_history;

/* Makes room for one more row. False if memory ran out. */
bool swarmin__history_reserve(sw_run *run);
void swarmin__history_record(sw_run *run);
void swarmin__history_visit(sw_run *run, sw_archive *archive);

#endif
