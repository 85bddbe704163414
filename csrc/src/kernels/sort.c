#include "sort.h"

/* Sorts a short run by counting, which has no branch to mispredict. */
static void sort_run(const sw_kernels *kernels, const double *scores, size_t first, size_t count,
                     size_t *order) {
    uint64_t ahead[SW_LONGEST_RUN];
    uint8_t earlier_ties[SW_LONGEST_RUN] = {0};
    kernels->count_ahead(scores + first, count, ahead);
    for (size_t i = 0; i < count; i++)
        order[first + ahead[i] + earlier_ties[ahead[i]]++] = first + i;
}

/* Two runs of one length are merged from both ends at once. Neither can run out before the middle,
 * and the two chains of loads overlap. */
static void merge_equal(const double *scores, const size_t *from, size_t length, size_t *to) {
    const size_t *left = from, *right = from + length, *left_end = right,
                 *right_end = right + length;
    for (size_t i = 0; i < length; i++) {
        size_t a = *left, b = *right, take_right = scores[b] < sw_ranked(scores[a]);
        size_t y = left_end[-1], z = right_end[-1], take_left = scores[z] < sw_ranked(scores[y]);
        to[i] = take_right ? b : a;
        to[2 * length - 1 - i] = take_left ? y : z;
        right += take_right;
        left += 1 - take_right;
        left_end -= take_left;
        right_end -= 1 - take_left;
    }
}

static void merge(const double *scores, const size_t *from, size_t left, size_t middle, size_t end,
                  size_t *to) {
    if (end - middle == middle - left) {
        merge_equal(scores, from + left, end - middle, to + left);
        return;
    }
    size_t right = middle, out = left;
    while (left < middle && right < end) {
        size_t a = from[left], b = from[right], take_right = scores[b] < sw_ranked(scores[a]);
        to[out++] = take_right ? b : a;
        right += take_right;
        left += 1 - take_right;
    }
    while (left < middle) to[out++] = from[left++];
    while (right < end) to[out++] = from[right++];
}

void swarmin__sort(const sw_kernels *kernels, const double *scores, size_t count, size_t *order) {
    size_t *from = order, *to = order + count, run = count;
    while (run > kernels->sorted_run) run = (run + 1) / 2; /* runs of one length merge fastest */
    for (size_t first = 0; first < count; first += run)
        sort_run(kernels, scores, first, sw_min_size(run, count - first), from);
    for (; run < count; run *= 2) {
        for (size_t first = 0; first < count; first += 2 * run)
            merge(scores, from, first, sw_min_size(first + run, count),
                  sw_min_size(first + 2 * run, count), to);
        size_t *sorted = to;
        to = from;
        from = sorted;
    }
    if (from != order) memcpy(order, from, count * sizeof *order);
}

size_t swarmin__best_index(const double *scores, size_t count) {
    size_t best = 0;
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        best = scores[i] < least ? i : best;
        least = sw_min(scores[i], least);
    }
    return best;
}

size_t swarmin__worst_index(const double *scores, size_t count) {
    size_t worst = 0;
    double greatest = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        double score = sw_ranked(scores[i]);
        worst = score >= greatest ? i : worst;
        greatest = sw_max(score, greatest);
    }
    return worst;
}
