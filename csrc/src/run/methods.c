#include "methods.h"

extern const sw_method swarmin__auto, swarmin__all_minima, swarmin__pso, swarmin__qipso,
    swarmin__reduction, swarmin__sbpso, swarmin__gpso, swarmin__igpso, swarmin__gipso;

static const struct {
    const sw_method *best_point, *all_minima;
} methods[] = {
    [SWARMIN_AUTO] = {&swarmin__auto, &swarmin__all_minima},
    [SWARMIN_PSO] = {&swarmin__pso, NULL},
    [SWARMIN_QIPSO] = {&swarmin__qipso, NULL},
    [SWARMIN_REDUCTION] = {&swarmin__reduction, NULL},
    [SWARMIN_SBPSO] = {&swarmin__sbpso, NULL},
    [SWARMIN_GPSO] = {&swarmin__gpso, NULL},
    [SWARMIN_IGPSO] = {&swarmin__igpso, NULL},
    [SWARMIN_GIPSO] = {&swarmin__gipso, &swarmin__gipso},
};

size_t swarmin__last_method(void) { return SW_COUNT(methods) - 1; }

const sw_method *swarmin__method_for(swarmin_method method, swarmin_goal goal) {
    if ((size_t)method >= SW_COUNT(methods)) return NULL;
    return goal == SWARMIN_BEST_POINT ? methods[method].best_point : methods[method].all_minima;
}
