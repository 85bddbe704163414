#include "power_law.h"

#define LEAST_POWERS 3 /* in a row that agree, to make a law */

/* Between distance i and the next shorter; NaN unless both rises have this sign, and mean
 * something. */
static double power(sw_ray ray, size_t i, double sign) {
    double outer = sign * ray.rises[i], inner = sign * ray.rises[i + 1];
    if (!(outer > ray.rounding && inner > ray.rounding && outer < INFINITY)) return NAN;
    return swarmin__log(outer / inner) / swarmin__log(ray.tuning->zoom_ratio);
}

/* Whether a law holds from distance `smallest` over the next few longer ones. */
static bool law_starts_at(sw_ray ray, size_t smallest, double sign) {
    double first = power(ray, smallest - 1, sign);
    for (size_t i = smallest - LEAST_POWERS; i < smallest - 1; i++)
        if (!(fabs(power(ray, i, sign) - first) <= ray.tuning->steady_power)) return false;
    return first > ray.tuning->least_power;
}

static size_t end_of_law(sw_ray ray, size_t smallest) {
    size_t largest = smallest - LEAST_POWERS;
    double settled = power(ray, largest, 1);
    while (largest > 0 && fabs(power(ray, largest - 1, 1) - settled) <= ray.tuning->broken_power)
        largest--;
    return largest;
}

sw_law swarmin__find_law(sw_ray ray, sw_ray opposite) {
    for (size_t smallest = ray.count; smallest-- > LEAST_POWERS;)
        if (law_starts_at(ray, smallest, 1) && law_starts_at(opposite, smallest, 1))
            return (sw_law){true, smallest,
                            sw_max_size(end_of_law(ray, smallest), end_of_law(opposite, smallest))};
    return (sw_law){.found = false};
}

size_t swarmin__find_fall(sw_ray ray, sw_law law) {
    for (size_t smallest = ray.count; smallest-- > LEAST_POWERS + (law.found ? law.smallest : 0);) {
        if (!law_starts_at(ray, smallest, -1)) continue;
        size_t lowest = smallest;
        while (lowest > 0 && ray.rises[lowest - 1] < ray.rises[lowest]) lowest--;
        return lowest;
    }
    return SIZE_MAX;
}

bool swarmin__is_irregular(sw_ray ray, size_t i) {
    if (i + 2 >= ray.count) return false;
    return !(fabs(power(ray, i, 1) - power(ray, i + 1, 1)) <= ray.tuning->steady_power);
}
