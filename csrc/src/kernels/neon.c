/* The kernels for 64-bit ARM. */
#include "kernels.h"

#ifdef SW_HAVE_NEON
#include "lanes_neon.h"

#define KERNELS swarmin__neon_kernels
#define KERNELS_NAME "neon"
#include "table.h"
#endif
