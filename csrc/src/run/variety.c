#include "variety.h"

void swarmin__variety_create(sw_variety *variety, const sw_context *context) {
    variety->x = sw_reals(context->pool, 2 * context->space->dim);
    variety->other = variety->x ? variety->x + context->space->dim : NULL;
}

void swarmin__variety_visit(sw_variety *variety, const sw_context *context, sw_archive *archive) {
    archive->section = "variety";
    if (!swarmin__has_record(archive, "seen")) {
        variety->seen = context->budget->nfev ? SW_SEEN_SEVERAL_VALUES : SW_SEEN_NOTHING;
        return;
    }
    swarmin__visit_size(archive, "seen", &variety->seen, 0, SW_SEEN_SEVERAL_VALUES);
    swarmin__visit_word(archive, "value", &variety->value);
    swarmin__visit_words(archive, "x", variety->x, context->space->dim);
}

void swarmin__variety_note_point(sw_variety *variety, const sw_context *context, const double *x,
                                 double value) {
    if (!isfinite(value) || variety->seen == SW_SEEN_SEVERAL_VALUES) return;
    if (variety->seen == SW_SEEN_NOTHING) {
        variety->seen = SW_SEEN_ONE_POINT;
        variety->value = value;
        sw_copy(variety->x, x, context->space->dim);
    } else if (value != variety->value) {
        variety->seen = SW_SEEN_SEVERAL_VALUES;
    } else {
        for (size_t j = 0; j < context->space->dim; j++)
            if (x[j] != variety->x[j]) variety->seen = SW_SEEN_ONE_VALUE;
    }
}

void swarmin__variety_note(sw_variety *variety, const sw_context *context, const sw_batch *batch,
                           size_t row, double value) {
    if (variety->seen == SW_SEEN_SEVERAL_VALUES) return;
    swarmin__batch_point(context, batch, row, variety->other);
    swarmin__variety_note_point(variety, context, variety->other, value);
}
