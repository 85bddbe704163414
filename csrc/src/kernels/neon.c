/* The kernels for 64-bit ARM. */
#include "kernels.h"

#ifdef SW_HAVE_NEON
#include "lanes_neon.h"

#define KERNELS swarmin__neon_kernels
#define KERNELS_NAME "neon"
#define NARROW_KERNELS swarmin__neon_narrow_kernels
#include "table.h"
#endif
