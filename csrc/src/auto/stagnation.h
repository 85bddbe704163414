/* When a population has nothing more to give. It compares scores only with differences of scores,
 * so the objective's offset and scale do not matter. */
#ifndef SWARMIN_STAGNATION_H
#define SWARMIN_STAGNATION_H

#include "../method/phase.h"

typedef struct sw_stall {
    double rival; /* the score to beat, or INFINITY */
    int64_t generations;
    double record_best, record_middle; /* the least best and middle scores of any generation */
    int64_t since_record;
    double spread; /* between those two scores, as a fading maximum */
    double size;   /* as of the last call of swarmin__stalled */
} sw_stall;

void swarmin__stall_start(sw_stall *stall, double rival);
void swarmin__stall_visit(sw_stall *stall, sw_archive *archive);

/* `size` is the population's extent as a share of the box. `patience` is in generations. */
bool swarmin__stalled(sw_stall *stall, sw_search *s, double best, double middle, double size,
                      double patience);

#endif
