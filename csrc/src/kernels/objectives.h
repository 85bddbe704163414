/* The built-in objectives' formulas. Each takes a point in each lane, and gives its value. */
#ifndef SWARMIN_OBJECTIVES_H
#define SWARMIN_OBJECTIVES_H

#define PI 3.141592653589793

/* The points that one register takes, as for load_tiles. */
typedef struct points {
    const double *first;
    size_t apart;
} points;

/* Defines the kernel `name` from the body that follows, in which X(j) is coordinate j. Two
 * dimensions get code of their own, as a loop of two turns would cost as much as its body. */
#define OBJECTIVE(name)                                                                  \
    SW_INLINE reals name##_at(size_t dim, points x, const double *weights);              \
    SW_INLINE void name##_of_tiles(size_t tiles, size_t dim, const double *x,            \
                                   const double *weights, double *values) {              \
        for (size_t t = 0; t < tiles; t += TILES) {                                      \
            size_t partner = to_partner(t, tiles);                                       \
            points these = {x + t * dim * SW_LANES, partner * dim};                      \
            store_tiles(values + t * SW_LANES, partner, name##_at(dim, these, weights)); \
        }                                                                                \
    }                                                                                    \
    static void name(size_t tiles, size_t dim, const double *x, const double *weights,   \
                     double *values) {                                                   \
        if (dim == 2)                                                                    \
            name##_of_tiles(tiles, 2, x, weights, values);                               \
        else                                                                             \
            name##_of_tiles(tiles, dim, x, weights, values);                             \
    }                                                                                    \
    SW_INLINE reals name##_at(SW_UNUSED size_t dim, points x, SW_UNUSED const double *weights)
#define X(j) load_tiles(x.first + (j) * SW_LANES, x.apart)

SW_INLINE reals add_square(reals sum, reals x) { return mul_add(x, x, sum); }
SW_INLINE reals mean(reals sum, size_t count) { return divide(sum, splat((double)count)); }

OBJECTIVE(sphere) {
    reals sum = splat(0);
    for (size_t j = 0; j < dim; j++) sum = add_square(sum, X(j));
    return sum;
}

/* The sum of sin(pi x)^2, beside the sum of x^2. */
SW_INLINE reals ripples(size_t dim, points x, reals *squares) {
    reals sum = splat(0);
    *squares = sum;
    for (size_t j = 0; j < dim; j++) {
        *squares = add_square(*squares, X(j));
        sum = add_square(sum, sin_pi_near_zero(fraction(X(j))));
    }
    return sum;
}

/* 10 - 10 cos(2 pi x) = 20 sin(pi x)^2 */
OBJECTIVE(rastrigin) {
    reals squares, sines = ripples(dim, x, &squares);
    return mul_add(splat(20), sines, squares);
}

OBJECTIVE(ackley) {
    reals squares, sines = ripples(dim, x, &squares);
    reals funnel = sub(splat(1), exponential(scale(-0.2, root(mean(squares, dim)))));
    reals waves = sub(splat(1), exponential(scale(-2, mean(sines, dim))));
    return mul_add(splat(20), funnel, scale(2.718281828459045, waves));
}

/* The sum of 1 + cos(2 pi x): Takemura et al.'s equation 8, in any number of dimensions. */
OBJECTIVE(cosine_grid) {
    reals sum = splat(0);
    for (size_t j = 0; j < dim; j++)
        sum = add_square(sum, sin_pi_near_zero(sub(splat(0.5), magnitude(fraction(X(j))))));
    return add(sum, sum);
}

OBJECTIVE(rosenbrock) {
    reals valley = splat(0), slope = valley, previous = X(0);
    for (size_t j = 1; j < dim; j++) {
        valley = add_square(valley, mul_sub_from(previous, previous, X(j)));
        slope = add_square(slope, shift(previous, -1));
        previous = X(j);
    }
    return mul_add(splat(100), valley, slope);
}

OBJECTIVE(griewank) {
    reals sum = splat(0), product = splat(1);
    for (size_t j = 0; j < dim; j++) {
        sum = add_square(sum, X(j));
        product = mul(product, cosine(scale(weights[j], X(j))));
    }
    return mul_add(splat(1.0 / 4000), sum, sub(splat(1), product));
}

OBJECTIVE(two_n_minima) {
    reals sum = splat(0);
    for (size_t j = 0; j < dim; j++)
        sum = mul_add(horner(horner(X(j), X(j), -16), X(j), 5), X(j), sum);
    return sum;
}

OBJECTIVE(styblinski_tang) { return mean(two_n_minima_at(dim, x, weights), dim); }

OBJECTIVE(schwefel) {
    reals sum = splat(0);
    for (size_t j = 0; j < dim; j++) sum = mul_sub_from(X(j), sine(root(magnitude(X(j)))), sum);
    return sum;
}

/* Maeda and Tsuda's equation 5, of y = stretch x + offset. */
SW_INLINE reals levy_of(size_t dim, points x, double stretch, double offset) {
    reals y = horner(splat(stretch), X(0), offset), sum = scale(10, sin_pi_squared(y));
    for (size_t j = 1; j < dim; j++) {
        reals next = horner(splat(stretch), X(j), offset);
        sum = mul_add(square(shift(y, -1)), horner(splat(10), sin_pi_squared(next), 1), sum);
        y = next;
    }
    return scale(PI / (double)dim, add_square(sum, shift(y, -1)));
}

/* The sum of Pant et al.'s u(x, edge, 100, 4). */
SW_INLINE reals penalty(size_t dim, points x, double edge) {
    reals sum = splat(0);
    for (size_t j = 0; j < dim; j++)
        sum = add_square(sum, square(greater(splat(0), shift(magnitude(X(j)), -edge))));
    return scale(100, sum);
}

OBJECTIVE(levy) { return levy_of(dim, x, 1, 0); }

OBJECTIVE(penalized_1) { return add(levy_of(dim, x, 0.25, 1.25), penalty(dim, x, 10)); }

/* The last term is not squared, which is what gives the minimum that Pant et al. report. */
OBJECTIVE(levy_montalvo) {
    reals sum = sin_pi_squared(scale(3, X(0))), last = X(dim - 1);
    for (size_t j = 0; j + 1 < dim; j++)
        sum = mul_add(square(shift(X(j), -1)), shift(sin_pi_squared(scale(3, X(j + 1))), 1), sum);
    return mul_add(shift(last, -1), shift(sin_pi_squared(add(last, last)), 1), sum);
}

OBJECTIVE(penalized_2) {
    return mul_add(splat(0.1), levy_montalvo_at(dim, x, weights), penalty(dim, x, 5));
}

/* Maeda and Tsuda's equation 7 misprints this product of five-term sums. */
OBJECTIVE(shubert) {
    reals product = splat(1);
    for (size_t j = 0; j < 2; j++) {
        reals sum = splat(0);
        for (int i = 1; i <= 5; i++)
            sum = mul_add(splat(i), cosine(horner(splat(i + 1), X(j), i)), sum);
        product = mul(product, sum);
    }
    return product;
}

OBJECTIVE(shubert_sum) {
    reals sum = splat(0);
    for (size_t j = 0; j < dim; j++)
        for (int i = 1; i <= 5; i++)
            sum = mul_sub_from(splat(i), sine(horner(splat(i + 1), X(j), i)), sum);
    return sum;
}

OBJECTIVE(foxholes) {
    reals sixth[2][5], sum = splat(0.002);
    for (size_t j = 0; j < 2; j++)
        for (int i = 0; i < 5; i++) {
            reals distance = shift(X(j), 32 - 16 * i);
            sixth[j][i] = square(mul(square(distance), distance));
        }
    for (int row = 0; row < 5; row++)
        for (int column = 0; column < 5; column++) {
            reals depth = shift(add(sixth[0][column], sixth[1][row]), 5 * row + column + 1);
            sum = add(sum, divide(splat(1), depth));
        }
    return divide(splat(1), sum);
}

OBJECTIVE(schwefel_2_22) {
    reals sum = splat(0), product = splat(1);
    for (size_t j = 0; j < dim; j++) {
        sum = add(sum, magnitude(X(j)));
        /* A product that has overflowed must still vanish with a zero factor. */
        product = mul(lesser(splat(DBL_MAX), product), magnitude(X(j)));
    }
    return add(sum, product);
}

OBJECTIVE(schwefel_2_21) {
    reals largest = splat(0), sum = largest;
    for (size_t j = 0; j < dim; j++) {
        largest = greater(magnitude(X(j)), largest);
        sum = add(sum, magnitude(X(j)));
    }
    return lesser(largest, sum); /* the sum is never less, but it keeps a NaN */
}

OBJECTIVE(step) {
    reals sum = splat(0);
    for (size_t j = 0; j < dim; j++) sum = add_square(sum, round_down(shift(X(j), 0.5)));
    return sum;
}

/* swarmin__benchmark_add_noise supplies the noise. */
OBJECTIVE(noisy_quartic) {
    reals sum = splat(0);
    for (size_t j = 0; j < dim; j++)
        sum = mul_add(splat((double)(j + 1)), square(square(X(j))), sum);
    return sum;
}

OBJECTIVE(schwefel_1_2) {
    reals sum = splat(0), prefix = sum;
    for (size_t j = 0; j < dim; j++) {
        prefix = add(prefix, X(j));
        sum = add_square(sum, prefix);
    }
    return sum;
}

OBJECTIVE(schaffer) {
    reals squares = sphere_at(dim, x, weights);
    reals wave = sine(scale(50, exponential(scale(0.1, logarithm(squares)))));
    return mul(root(root(squares)), horner(wave, wave, 1));
}

OBJECTIVE(elliptic) {
    reals sum = splat(0);
    for (size_t j = 0; j < dim; j++) sum = mul_add(splat(weights[j]), square(X(j)), sum);
    return sum;
}

OBJECTIVE(different_powers) {
    reals sum = splat(0);
    for (size_t j = 0; j < dim; j++) {
        reals base = magnitude(X(j)), power = splat(1);
        for (size_t exponent = j + 2; exponent; exponent /= 2, base = square(base))
            if (exponent % 2) power = mul(power, base);
        sum = add(sum, power);
    }
    return sum;
}

OBJECTIVE(offset_sphere) {
    reals sum = splat(0);
    for (size_t j = 0; j < dim; j++) sum = add_square(sum, shift(X(j), 0.5));
    return sum;
}

OBJECTIVE(alpine) {
    reals sum = splat(0);
    for (size_t j = 0; j < dim; j++) sum = add(sum, magnitude(mul(X(j), shift(sine(X(j)), 0.1))));
    return sum;
}

OBJECTIVE(booth) {
    return add_square(square(shift(mul_add(splat(2), X(1), X(0)), -7)),
                      shift(mul_add(splat(2), X(0), X(1)), -5));
}

OBJECTIVE(beale) {
    static const double constants[] = {1.5, 2.25, 2.625};
    reals sum = splat(0), power = X(1);
    for (int i = 0; i < 3; i++, power = mul(power, X(1)))
        sum = add_square(sum, horner(X(0), shift(power, -1), constants[i]));
    return sum;
}

OBJECTIVE(himmelblau) {
    return add_square(square(shift(mul_add(X(0), X(0), X(1)), -11)),
                      shift(mul_add(X(1), X(1), X(0)), -7));
}

#endif
