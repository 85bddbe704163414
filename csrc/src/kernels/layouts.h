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

SW_INLINE void decode_part(const sw_decoding *map, const double *row, size_t k, bool whole,
                           double *point) {
    reals at = load_part(row + k, whole), high = load_part(map->high + k, whole);
    reals x = add(load_part(map->origin + k, whole), mul(load_part(map->slope + k, whole), at));
    x = choose(at_most(load_part(map->wall + k, whole), at), splat(INFINITY), x);
    store_part(point + k, whole, clamp(x, load_part(map->low + k, whole), high));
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
    size_t in_tiles = map.dim - map.dim % SW_LANES;
    for (size_t i = 0; i < count; i++, rows += stride, points += map.dim) {
        ALONG_ROW(0, in_tiles, decode_part(&map, rows, k, whole, points););
        if (in_tiles < map.dim) decode_part(&map, rows, map.dim - SW_LANES, false, points);
    }
}

#endif
