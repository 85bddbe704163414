#include "halton.h"

void swarmin__halton_bases(size_t count, size_t *bases) {
    size_t found = 0;
    for (size_t candidate = 2; found < count; candidate++) {
        bool prime = true;
        for (size_t k = 0; prime && k < found && bases[k] * bases[k] <= candidate; k++)
            prime = candidate % bases[k] != 0;
        if (prime) bases[found++] = candidate;
    }
}

double swarmin__halton(uint64_t index, size_t base) {
    double sum = 0, place = 1;
    for (; index; index /= base) {
        place /= (double)base;
        sum += place * (double)(index % base);
    }
    return sum;
}
