/* What every file of the core includes first.
 *
 * An internal name that the linker sees starts with swarmin__, so that it cannot clash with a
 * program that embeds the core. Other internal names start with sw_.
 */
#ifndef SWARMIN_COMMON_H
#define SWARMIN_COMMON_H

#if defined(__FAST_MATH__) || defined(_M_FP_FAST) || defined(__ASSOCIATIVE_MATH__) || \
    defined(__RECIPROCAL_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error \
    "swarmin gives wrong results with -ffast-math, -Ofast, /fp:fast and the like, as it relies on NaN, infinity and exact rounding. Add -fno-fast-math for its files."
#endif

/* A compiler that fused a * b + c on its own would make the bits depend on the CPU. */
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(_MSC_VER)
#pragma fp_contract(off)
#elif defined(__GNUC__) && !defined(__STRICT_ANSI__)
#pragma GCC optimize("fp-contract=off")
#endif

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "swarmin.h"

/* Without optimisation, mingw-w64 calls a sqrt that rounds twice, by way of the x87. */
#if defined(__MINGW64__) && defined(__x86_64__) && !defined(__OPTIMIZE__)
#include <emmintrin.h>
#define sqrt(x) _mm_cvtsd_f64(_mm_sqrt_pd(_mm_set_sd(x)))
#endif

#if defined(__GNUC__)
#define SW_INLINE static inline __attribute__((always_inline))
#define SW_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define SW_UNUSED __attribute__((unused))
#define SW_UNROLL _Pragma("GCC unroll 8") /* so that arrays of lanes can stay in registers */
#define SW_PREFETCH(from, bytes) __builtin_prefetch((const void *)((uintptr_t)(from) + (bytes)))
#else
#define SW_INLINE static inline
#define SW_UNUSED
#define SW_UNROLL
#define SW_PREFETCH(from, bytes) ((void)0)
#define SW_UNLIKELY(condition) (condition)
#endif

#if defined(__GNUC__) && !defined(_WIN32)
#define SW_PRINTF(text, first) __attribute__((format(printf, text, first)))
#else
#define SW_PRINTF(text, first)
#endif

/* States an invariant. Only debug builds check it: a released core never aborts. */
#ifdef SWARMIN_DEBUG
#undef NDEBUG
#include <assert.h>
#define SW_ASSERT(condition) assert(condition)
#else
#define SW_ASSERT(condition) ((void)sizeof(condition))
#endif

#define SW_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Fills `error`, if there is one, and returns `status`. */
swarmin_status swarmin__fail(swarmin_error *error, swarmin_status status, const char *format, ...)
    SW_PRINTF(3, 4);
swarmin_status swarmin__out_of_memory(swarmin_error *error);

#define SW_REFUSE(error, ...) swarmin__fail(error, SWARMIN_ERROR_ARGUMENT, __VA_ARGS__)
#define SW_TRY(call)                                   \
    do {                                               \
        swarmin_status sw_status = (call);             \
        if (sw_status != SWARMIN_OK) return sw_status; \
    } while (0)

/* These return `b` if either is NaN. */
static inline double sw_min(double a, double b) { return a < b ? a : b; }
static inline double sw_max(double a, double b) { return a > b ? a : b; }

/* NaN becomes `low`. */
static inline double sw_clamp(double x, double low, double high) {
    return sw_min(sw_max(x, low), high);
}

static inline size_t sw_min_size(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t sw_max_size(size_t a, size_t b) { return a > b ? a : b; }

/* Converts without undefined behaviour, whatever x is. */
static inline size_t sw_to_size(double x, size_t low, size_t high) {
    return x >= (double)high ? high : x > (double)low ? (size_t)x : low;
}

static inline void sw_copy(double *to, const double *from, size_t count) {
    if (count) memcpy(to, from, count * sizeof(double));
}

static inline void sw_fill(double *to, double value, size_t count) {
    for (size_t i = 0; i < count; i++) to[i] = value;
}

/* The place of the lowest bit that is set, of which there must be one. */
static inline size_t sw_lowest_bit(uint64_t bits) {
#if defined(__GNUC__)
    return (size_t)__builtin_ctzll(bits);
#else
    size_t place = 0;
    while (!(bits >> place & 1)) place++;
    return place;
#endif
}

static inline uint64_t sw_bits(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static inline double sw_from_bits(uint64_t bits) {
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

#endif
