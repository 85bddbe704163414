/* How points are laid out for the vector code.
 *
 * A tile holds SW_LANES points, coordinate-major: coordinate j of lane l is tile[j * SW_LANES + l].
 */
#ifndef SWARMIN_TILES_H
#define SWARMIN_TILES_H

#include "common.h"

#define SW_LANES 4
#define SW_STREAM_WORDS 4 /* the state of one lane's random stream */

static inline size_t sw_tiles(size_t count) { return (count + SW_LANES - 1) / SW_LANES; }
static inline size_t sw_padded(size_t count) { return sw_tiles(count) * SW_LANES; }

/* Where a point's first coordinate lies among tiles. Its others follow SW_LANES apart. */
static inline size_t sw_tile_offset(size_t point, size_t dim) {
    return point / SW_LANES * SW_LANES * dim + point % SW_LANES;
}

#endif
