#include "power_law.h"

#define LEAST_POWERS 3 /* in a row that agree, to make a law */

/* The factor by which the rise grows from the next shorter distance to distance i. Under a power
 * law it is constant. NaN unless both rises have this sign, and mean something. */
static double growth(sw_ray ray, size_t i, double sign) {
    double outer = sign * ray.rises[i], inner = sign * ray.rises[i + 1];
    return outer > ray.rounding && inner > ray.rounding && outer < INFINITY ? outer / inner : NAN;
}

static bool within_factor(double a, double b, double factor) {
    return a <= factor * b && b <= factor * a;
}

/* Whether a law holds from distance `smallest` over the next few longer ones. */
static bool law_starts_at(sw_ray ray, size_t smallest, double sign) {
    double first = growth(ray, smallest - 1, sign);
    for (size_t i = smallest - LEAST_POWERS; i < smallest - 1; i++)
        if (!within_factor(growth(ray, i, sign), first, ray.tuning->steady_growth)) return false;
    return first > ray.tuning->least_growth;
}

static size_t end_of_law(sw_ray ray, size_t smallest) {
    size_t largest = smallest - LEAST_POWERS;
    double settled = growth(ray, largest, 1);
    while (largest > 0 &&
           within_factor(growth(ray, largest - 1, 1), settled, ray.tuning->broken_growth))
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
    return !within_factor(growth(ray, i, 1), growth(ray, i + 1, 1), ray.tuning->steady_growth);
}
