/* The kernels for 64-bit ARM. */
#include "kernels.h"

#ifdef SW_HAVE_NEON
#include "lanes_neon.h"

#define KERNELS sw_neon_kernels
#define KERNELS_NAME "neon"
#include "table.h"
#endif
