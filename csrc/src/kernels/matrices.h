/* Matrix products, in blocks that stay in registers. Every entry adds up its terms in the same
 * order, whatever the size of its block. */
#ifndef SWARMIN_MATRICES_H
#define SWARMIN_MATRICES_H

/* Twelve sums, three terms and a factor fill the sixteen registers of AVX2. */
#define BLOCK_ROWS 4
#define BLOCK_PARTS 3

/* The size of a block. It must be a constant wherever it is used. */
typedef struct block {
    size_t rows, parts;
    bool whole; /* its parts are registers, and not single tiles */
} block;

SW_INLINE size_t columns_of(block b) { return b.parts * (b.whole ? WIDTH : SW_LANES); }

/* The block at row i and column j. */
SW_INLINE void multiply_block(const sw_multiplication *m, size_t i, size_t j, block b,
                              double *out) {
    reals sums[BLOCK_ROWS][BLOCK_PARTS];
    SW_UNROLL
    for (size_t r = 0; r < b.rows; r++) {
        SW_UNROLL
        for (size_t p = 0; p < b.parts; p++) sums[r][p] = splat(0);
    }
    size_t inner = m->b_is_upper ? sw_min_size(m->inner, j + columns_of(b)) : m->inner;
    const double *factors = m->a + i * m->a_row, *terms = m->b + j;
    for (size_t k = 0; k < inner; k++) {
        SW_UNROLL
        for (size_t r = 0; r < b.rows; r++) {
            reals factor = load_splat(factors + k * m->a_step + r * m->a_row);
            SW_UNROLL
            for (size_t p = 0; p < b.parts; p++)
                sums[r][p] = mul_add(factor, load_part(terms + k * m->width + p * WIDTH, b.whole),
                                     sums[r][p]);
        }
    }
    SW_UNROLL
    for (size_t r = 0; r < b.rows; r++) {
        SW_UNROLL
        for (size_t p = 0; p < b.parts; p++) {
            double *to = out + (i + r) * m->width + j + p * WIDTH;
            reals sum = sums[r][p];
            if (m->keep != 0) sum = mul_add(splat(m->keep), load_part(to, b.whole), sum);
            store_part(to, b.whole, sum);
        }
    }
}

/* All the blocks at column j, which share their terms while those are in cache. */
SW_INLINE void multiply_columns(const sw_multiplication *m, size_t j, size_t parts, bool whole,
                                double *out) {
    const block most = {BLOCK_ROWS, parts, whole}, two = {2, parts, whole}, one = {1, parts, whole};
    size_t rows = m->only_upper ? sw_min_size(m->rows, j + columns_of(most)) : m->rows, i = 0;
    for (; i + BLOCK_ROWS <= rows; i += BLOCK_ROWS) multiply_block(m, i, j, most, out);
    if (rows & 2) multiply_block(m, i, j, two, out);
    if (rows & 1) multiply_block(m, rows - 1, j, one, out);
}

/* The narrow blocks go on the left, where a triangle leaves them the least to do. */
static void multiply(const sw_multiplication *terms, double *out) {
    const sw_multiplication m = *terms;
    size_t j = m.width % WIDTH, odd_parts = m.width / WIDTH % BLOCK_PARTS;
    if (TILES > 1 && j) multiply_columns(&m, 0, 1, false, out);
    if (odd_parts == 1) multiply_columns(&m, j, 1, true, out);
    if (odd_parts == 2) multiply_columns(&m, j, 2, true, out);
    for (j += odd_parts * WIDTH; j < m.width; j += BLOCK_PARTS * WIDTH)
        multiply_columns(&m, j, BLOCK_PARTS, true, out);
}

#endif
