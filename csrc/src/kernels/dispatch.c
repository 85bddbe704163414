/* Chooses the kernels at run time. */
#define _CRT_SECURE_NO_WARNINGS /* getenv */
#include "kernels.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef SW_HAVE_X86_KERNELS
/* The CPU is asked directly: __builtin_cpu_supports needs the compiler's runtime to have started,
 * and some toolchains, such as zig's for an old glibc, never start it. */
enum { EAX, EBX, ECX, EDX };

#if defined(__GNUC__) || defined(__clang__)
static void cpuid(int leaf, int *registers) {
    __asm__("cpuid"
            : "=a"(registers[EAX]), "=b"(registers[EBX]), "=c"(registers[ECX]), "=d"(registers[EDX])
            : "a"(leaf), "c"(0));
}

static unsigned saved_registers(void) {
    unsigned low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}

#define LOAD(from) __atomic_load_n(from, __ATOMIC_RELAXED)
#define STORE(to, value) __atomic_store_n(to, value, __ATOMIC_RELAXED)
#else
#include <intrin.h>

static void cpuid(int leaf, int *registers) { __cpuidex(registers, leaf, 0); }
static unsigned saved_registers(void) { return (unsigned)_xgetbv(0); }

#define LOAD(from) (*(volatile int *)(from))
#define STORE(to, value) (*(volatile int *)(to) = (value))
#endif

static const sw_kernels *const slowest_first[] = {&swarmin__portable_kernels,
                                                  &swarmin__avx2_kernels, &swarmin__avx512_kernels};

static bool has(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/* The system must also save the wide registers. */
static int ask_cpu(void) {
    const unsigned fma_xsave_avx = 1 << 12 | 1 << 27 | 1 << 28, avx2 = 1 << 5, ymm_state = 0x06;
    const unsigned avx512_f_dq = 1 << 16 | 1 << 17, zmm_state = 0xE0;
    int highest[4], basic[4], extended[4];
    cpuid(0, highest);
    cpuid(1, basic);
    if (highest[EAX] < 7 || !has((unsigned)basic[ECX], fma_xsave_avx)) return 1;
    cpuid(7, extended);
    unsigned features = (unsigned)extended[EBX], saved = saved_registers();
    if (!has(features, avx2) || !has(saved, ymm_state)) return 1;
#ifdef SW_EMULATE_AVX512
    features |= avx512_f_dq;
    saved |= zmm_state;
#endif
    return has(features, avx512_f_dq) && has(saved, zmm_state) ? 3 : 2;
}

/* How many of the kernels this CPU runs. cpuid takes microseconds in a virtual machine. Threads
 * that race here store the same answer. */
static size_t usable_count(void) {
    static int answer;
    if (!LOAD(&answer)) STORE(&answer, ask_cpu());
    return (size_t)LOAD(&answer);
}
#else
static const sw_kernels *const slowest_first[] = {
    &swarmin__portable_kernels,
#ifdef SW_HAVE_NEON
    &swarmin__neon_kernels,
#endif
};

static size_t usable_count(void) { return SW_COUNT(slowest_first); }
#endif

static const sw_kernels *fastest_kernels(void) { return slowest_first[usable_count() - 1]; }

/* Every kernel gives the same bits, and the portable one is far slower. */
double swarmin__exp(double x) { return fastest_kernels()->narrow->exp(x); }
double swarmin__log(double x) { return fastest_kernels()->narrow->log(x); }

const sw_kernels *swarmin__choose_kernels(swarmin_error *error) {
    const char *wanted = getenv("SWARMIN_KERNEL");
    if (!wanted || !*wanted) return fastest_kernels();
    size_t count = usable_count();
    for (size_t i = 0; i < count; i++)
        if (strcmp(wanted, slowest_first[i]->name) == 0) return slowest_first[i];
    char names[64];
    size_t length = 0;
    for (size_t i = 0; i < count; i++)
        length += (size_t)snprintf(names + length, sizeof names - length, "%s%s", i ? ", " : "",
                                   slowest_first[i]->name);
    SW_REFUSE(error, "SWARMIN_KERNEL is '%.40s', but this CPU runs only: %s", wanted, names);
    return NULL;
}

const char *swarmin_kernel(swarmin_error *error) {
    const sw_kernels *kernels = swarmin__choose_kernels(error);
    return kernels ? kernels->name : NULL;
}
