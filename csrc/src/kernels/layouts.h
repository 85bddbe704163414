/* Changes between rows and tiles, and from positions to points. */
#ifndef SWARMIN_LAYOUTS_H
#define SWARMIN_LAYOUTS_H

/* Where 4 x 4 blocks lie: the distance between their rows, and the `apart` of load_tiles. */
typedef struct spacing {
    size_t row, apart;
} spacing;

SW_INLINE void transpose_blocks(const double *from, spacing was, double *to, spacing now) {
    reals a = load_tiles(from, was.apart), b = load_tiles(from + was.row, was.apart);
    reals c = load_tiles(from + 2 * was.row, was.apart);
    reals d = load_tiles(from + 3 * was.row, was.apart);
    transpose(&a, &b, &c, &d);
    store_tiles(to, now.apart, a);
    store_tiles(to + now.row, now.apart, b);
    store_tiles(to + 2 * now.row, now.apart, c);
    store_tiles(to + 3 * now.row, now.apart, d);
}

/* A last block overlaps the one before. */
SW_INLINE size_t block_at(size_t j, size_t dim) { return sw_min_size(j, dim - SW_LANES); }

static void rows_to_tiles(size_t count, size_t dim, const double *rows, size_t stride,
                          double *tiles) {
    size_t in_blocks = dim < SW_LANES ? 0 : count / SW_LANES, end = sw_tiles(count);
    for (size_t tile = 0; tile < in_blocks; tile += TILES) {
        size_t i = tile * SW_LANES, partner = to_partner(tile, in_blocks);
        spacing was = {stride, partner * stride}, now = {SW_LANES, partner * dim};
        for (size_t j = 0; j < dim; j += SW_LANES)
            transpose_blocks(rows + i * stride + block_at(j, dim), was,
                             tiles + i * dim + block_at(j, dim) * SW_LANES, now);
    }
    for (size_t tile = in_blocks; tile < end; tile += TILES) {
        size_t i = tile * SW_LANES, partner = to_partner(tile, end);
        sources from;
        SW_UNROLL
        for (size_t l = 0; l < WIDTH; l++)
            from.lane[l] = rows + sw_min_size(i + l, count - 1) * stride;
        for (size_t j = 0; j < dim; j++) {
            double *to = tiles + i * dim + j * SW_LANES;
            if (partner)
                store_tiles(to, partner * dim, fetch(&from, j));
            else
                store_first_tile(to, fetch(&from, j));
        }
    }
}

static void tiles_to_rows(size_t count, size_t dim, const double *tiles, double *rows) {
    size_t in_blocks = dim < SW_LANES ? 0 : count / SW_LANES;
    for (size_t tile = 0; tile < in_blocks; tile += TILES) {
        size_t i = tile * SW_LANES, apart = to_partner(tile, in_blocks) * dim;
        spacing was = {SW_LANES, apart}, now = {dim, apart};
        for (size_t j = 0; j < dim; j += SW_LANES)
            transpose_blocks(tiles + i * dim + block_at(j, dim) * SW_LANES, was,
                             rows + i * dim + block_at(j, dim), now);
    }
    for (size_t i = in_blocks * SW_LANES; i < count; i++) {
        const double *point = tiles + sw_tile_offset(i, dim);
        for (size_t j = 0; j < dim; j++) rows[i * dim + j] = point[j * SW_LANES];
    }
}

/* The same part of several rows, which share the loads of its map. */
SW_INLINE void decode_parts(const sw_decoding *map, const double *rows, size_t stride, size_t count,
                            size_t k, bool whole, double *points) {
    const reals origin = load_part(map->origin + k, whole),
                slope = load_part(map->slope + k, whole);
    const reals low = load_part(map->low + k, whole), high = load_part(map->high + k, whole);
    const reals wall = load_part(map->wall + k, whole);
    SW_UNROLL
    for (size_t i = 0; i < count; i++) {
        reals at = load_part(rows + i * stride + k, whole);
        reals x = clamp(add(origin, mul(slope, at)), low, high);
        store_part(points + i * map->dim + k, whole, choose(at_most(wall, at), high, x));
    }
}

SW_INLINE void decode_rows(const sw_decoding *map, const double *rows, size_t stride, size_t count,
                           double *points) {
    size_t in_tiles = map->dim - map->dim % SW_LANES;
    ALONG_ROW(0, in_tiles, decode_parts(map, rows, stride, count, k, whole, points););
    if (in_tiles < map->dim)
        decode_parts(map, rows, stride, count, map->dim - SW_LANES, false, points);
}

static void decode(const sw_decoding *terms, const double *rows, size_t stride, size_t count,
                   double *points) {
    const sw_decoding map = *terms;
    if (map.dim < SW_LANES) {
        for (size_t k = 0; k < map.dim; k++) {
            double origin = map.origin[k], slope = map.slope[k], wall = map.wall[k];
            double low = map.low[k], high = map.high[k];
            for (size_t i = 0; i < count; i++) {
                double at = rows[i * stride + k];
                points[i * map.dim + k] =
                    at >= wall ? high : sw_clamp(origin + slope * at, low, high);
            }
        }
        return;
    }
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        decode_rows(&map, rows + i * stride, stride, 4, points + i * map.dim);
    for (; i < count; i++) decode_rows(&map, rows + i * stride, stride, 1, points + i * map.dim);
}

#endif
