/* Whether the objective has shown more than one value. A run that has seen the same everywhere has
 * learned nothing about where the minimum is, whatever its method. */
#ifndef SWARMIN_VARIETY_H
#define SWARMIN_VARIETY_H

#include "../method/batch.h"

/* Of finite values. The numbers are saved. */
enum { SW_SEEN_NOTHING, SW_SEEN_ONE_POINT, SW_SEEN_ONE_VALUE, SW_SEEN_SEVERAL_VALUES };

typedef struct sw_variety {
    size_t seen;
    double value, *x; /* the first that was seen */
    double *other;    /* scratch */
} sw_variety;

void swarmin__variety_create(sw_variety *variety, const sw_context *context);
void swarmin__variety_visit(sw_variety *variety, const sw_context *context, sw_archive *archive);

/* Notes the value of one row of the open batch. The order of the calls does not matter. */
void swarmin__variety_note(sw_variety *variety, const sw_context *context, const sw_batch *batch,
                           size_t row, double value);
void swarmin__variety_note_point(sw_variety *variety, const sw_context *context, const double *x,
                                 double value);

#endif
