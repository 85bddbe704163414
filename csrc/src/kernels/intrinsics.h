/* The x86 intrinsics, for functions that enable their own instruction set. */
#ifndef SWARMIN_INTRINSICS_H
#define SWARMIN_INTRINSICS_H

#include <immintrin.h>
/* For this target, clang's header leaves out whatever the command line does not enable. */
#if defined(__clang__) && defined(_MSC_VER)
#include <smmintrin.h>

#include <avxintrin.h>

#include <avx2intrin.h>
#include <avx512fintrin.h>
#include <fmaintrin.h>

#include <avx512dqintrin.h>
#endif

#endif
