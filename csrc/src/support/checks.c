#include "checks.h"

#include "pool.h"

swarmin_status swarmin__check_count(const char *name, int64_t value, int64_t low, int64_t high,
                                    swarmin_error *error) {
    if (value < low)
        return SW_REFUSE(error, "%s is %lld, but must be at least %lld", name, (long long)value,
                         (long long)low);
    if (value > high)
        return SW_REFUSE(error, "%s is %lld, above the limit of %lld", name, (long long)value,
                         (long long)high);
    return SWARMIN_OK;
}

swarmin_status swarmin__check_real(const char *name, double value, double low, double high,
                                   swarmin_error *error) {
    if (value >= low && value <= high) return SWARMIN_OK;
    if (value < low && low > -DBL_MAX)
        return SW_REFUSE(error, "%s is %g, but must be at least %g", name, value, low);
    if (value > high && high < DBL_MAX)
        return SW_REFUSE(error, "%s is %g, but must be at most %g", name, value, high);
    return SW_REFUSE(error, "%s is %g, but must be a finite number", name, value);
}

swarmin_status swarmin__check_particles(const char *name, int64_t count, int64_t least, size_t dim,
                                        swarmin_error *error) {
    SW_TRY(swarmin__check_count(name, count, least, SWARMIN_MAX_PARTICLES, error));
    if (sw_product((size_t)count, dim) <= SWARMIN_MAX_COORDINATES) return SWARMIN_OK;
    return SW_REFUSE(error, "%s x dimensions is %lld x %zu, above the limit of %d", name,
                     (long long)count, dim, SWARMIN_MAX_COORDINATES);
}

swarmin_status swarmin__check_x0_fits(const swarmin_options *options,
                                      const swarmin_problem *problem, swarmin_error *error) {
    if (problem->x0_count <= (size_t)options->particles) return SWARMIN_OK;
    return SW_REFUSE(error, "x0 has %zu rows, but the swarm has only %lld particles",
                     problem->x0_count, (long long)options->particles);
}
