/* One row for each built-in objective. Its kernel in objectives.h has the same name.
 *
 * ROW(enum suffix, name, least dim, most dim, low, high, minimum, minimum for each dim, note)
 */
#ifndef SWARMIN_CATALOGUE_H
#define SWARMIN_CATALOGUE_H

#define SW_ANY SWARMIN_MAX_DIM

// clang-format off
#define SW_CATALOGUE(ROW) \
    ROW(SPHERE, sphere, 1, SW_ANY, -5.12, 5.12, 0, 0, "") \
    ROW(RASTRIGIN, rastrigin, 1, SW_ANY, -5.12, 5.12, 0, 0, "") \
    ROW(ROSENBROCK, rosenbrock, 2, SW_ANY, -30, 30, 0, 0, "") \
    ROW(GRIEWANK, griewank, 1, SW_ANY, -600, 600, 0, 0, "") \
    ROW(ACKLEY, ackley, 1, SW_ANY, -32.768, 32.768, 0, 0, "") \
    ROW(TWO_N_MINIMA, two_n_minima, 1, SW_ANY, -5, 5, 0, -78.33233140754282, \
        "twice the usual Styblinski-Tang function") \
    ROW(LEVY, levy, 1, SW_ANY, -10, 10, 0, 0, \
        "Maeda and Tsuda's form: scaled by pi / n, with no change of variable") \
    ROW(SCHWEFEL, schwefel, 1, SW_ANY, -500, 500, 0, -418.9828872724337, \
        "without the usual offset of 418.9829 n") \
    ROW(SHUBERT, shubert, 2, 2, -2, 2, -186.73090883102384, 0, \
        "on Maeda and Tsuda's box, not the usual [-10, 10]") \
    ROW(FOXHOLES, foxholes, 2, 2, -60, 60, 0.9980038377944502, 0, "") \
    ROW(PENALIZED_1, penalized_1, 1, SW_ANY, -50, 50, 0, 0, "") \
    ROW(PENALIZED_2, penalized_2, 2, SW_ANY, -50, 50, -1.150440302137622, 0, \
        "the last term's (x_n - 1) is not squared, as in Pant et al.") \
    ROW(SCHWEFEL_2_22, schwefel_2_22, 1, SW_ANY, -10, 10, 0, 0, "") \
    ROW(SCHWEFEL_2_21, schwefel_2_21, 1, SW_ANY, -100, 100, 0, 0, "") \
    ROW(STEP, step, 1, SW_ANY, -100, 100, 0, 0, "") \
    ROW(NOISY_QUARTIC, noisy_quartic, 1, SW_ANY, -1.28, 1.28, 0, 0, \
        "adds uniform noise in [0, 1) from the run's seed") \
    ROW(SCHWEFEL_1_2, schwefel_1_2, 1, SW_ANY, -100, 100, 0, 0, "") \
    ROW(LEVY_MONTALVO, levy_montalvo, 2, SW_ANY, -10, 10, -21.502355962386318, 0, \
        "no factor 0.1, and the last term's (x_n - 1) is not squared, as in Pant et al.") \
    ROW(SCHAFFER, schaffer, 1, SW_ANY, -32.767, 32.767, 0, 0, \
        "Schaffer's F7 of the distance from the origin, not F2 or F6") \
    ROW(STYBLINSKI_TANG, styblinski_tang, 1, SW_ANY, -5, 5, -78.33233140754282, 0, \
        "the mean over the coordinates, not half the sum") \
    ROW(SHUBERT_SUM, shubert_sum, 1, SW_ANY, -10, 10, 0, -12.03124944216714, \
        "a sum of sines over the coordinates, not Shubert's product") \
    ROW(COSINE_GRID, cosine_grid, 1, SW_ANY, -1.9, 1, 0, 0, "") \
    ROW(ELLIPTIC, elliptic, 1, SW_ANY, -10, 10, 0, 0, "") \
    ROW(DIFFERENT_POWERS, different_powers, 1, SW_ANY, -10, 10, 0, 0, \
        "the sum of |x_i|^(i + 1), not BBOB's form") \
    ROW(OFFSET_SPHERE, offset_sphere, 1, SW_ANY, -100, 100, 0, 0, "") \
    ROW(ALPINE, alpine, 1, SW_ANY, -10, 10, 0, 0, "") \
    ROW(BOOTH, booth, 2, 2, -10, 10, 0, 0, "") \
    ROW(BEALE, beale, 2, 2, -4.5, 4.5, 0, 0, "") \
    ROW(HIMMELBLAU, himmelblau, 2, 2, -5, 5, 0, 0, "")
// clang-format on

#endif
