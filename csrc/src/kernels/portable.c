/* The kernels in plain C. */
#include "kernels.h"

#include "lanes_portable.h"

/* Forcing whole formulas inline, lane by lane, would take most of the library's build time. */
#undef SW_INLINE
#define SW_INLINE static

#define KERNELS swarmin__portable_kernels
#define KERNELS_NAME "portable"
#define NARROW_KERNELS swarmin__portable_narrow_kernels
#include "table.h"
