/* The kernels for AVX-512. Pragmas enable it here, so no file needs a special flag. */
#include "kernels.h"

#ifdef SW_HAVE_X86_KERNELS
#ifdef SW_EMULATE_AVX512
/* For checking the bits on a CPU that has only AVX2. Build with -mavx2 -mfma. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#define __mmask8 simde__mmask8
#else
#include "intrinsics.h"
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma,avx512f,avx512dq"))), \
                             apply_to = function)
#elif defined(__GNUC__)
#pragma GCC target("avx2,fma,avx512f,avx512dq")
#endif
#endif

#include "lanes_avx512.h"

#define KERNELS swarmin__avx512_kernels
#define KERNELS_NAME "avx512"
#define NARROW_KERNELS swarmin__avx2_narrow_kernels
#include "table.h"

#if defined(__clang__) && !defined(SW_EMULATE_AVX512)
#pragma clang attribute pop
#endif
#endif
