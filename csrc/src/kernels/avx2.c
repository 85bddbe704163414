/* The kernels for AVX2 with FMA. Pragmas enable these here, so no file needs a special flag. */
#include "kernels.h"

#ifdef SW_HAVE_X86_KERNELS
#include "intrinsics.h"

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#elif defined(__GNUC__)
#pragma GCC target("avx2,fma")
#endif

#include "lanes_avx2.h"

#define KERNELS swarmin__avx2_kernels
#define KERNELS_NAME "avx2"
#define NARROW_KERNELS swarmin__avx2_narrow_kernels
#include "table.h"

#if defined(__clang__)
#pragma clang attribute pop
#endif
#endif
