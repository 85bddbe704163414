/* Payne and Hanek's argument reduction, for angles too large for two doubles of 1 / (2 pi). */
#include "kernels.h"

/* The bits of 1 / (2 pi), starting one word before the binary point. */
static const uint64_t inverse_turn[] = {
    0x0000000000000000u, 0x28BE60DB9391054Au, 0x7F09D5F47D4D3770u, 0x36D8A5664F10E410u,
    0x7F9458EAF7AEF158u, 0x6DC91B8E909374B8u, 0x01924BBA82746487u, 0x3F877AC72C4A69CFu,
    0xBA208D7D4BAED121u, 0x3A671C09AD17DF90u, 0x4E64758E60D4CE7Du, 0x272117E2EF7E4A0Eu,
    0xC7FE25FFF7816603u, 0xFBCBC462D6829B47u, 0xDB4D9FB3C9F2C26Du, 0xD3D18FD9A797FA8Bu,
    0x5D49EEB1FAF97C5Eu, 0xCF41CE7DE294A4BAu, 0x9AFED7EC47E35742u, 0x1580CC11BF1EDAEAu,
};

static uint64_t word_at_bit(int bit) {
    const uint64_t *word = inverse_turn + bit / 64;
    return bit % 64 ? word[0] << bit % 64 | word[1] >> (64 - bit % 64) : word[0];
}

/* The upper half of the product, but for a carry that is too small to matter. */
static uint64_t upper_product(uint64_t a, uint64_t b) {
    return (a >> 32) * (b >> 32) + ((a >> 32) * (uint32_t)b >> 32) +
           ((b >> 32) * (uint32_t)a >> 32);
}

double swarmin__huge_angle_to_turns(double x) {
    if (!(fabs(x) >= 1 && isfinite(x))) return NAN;
    int exponent;
    uint64_t mantissa = (uint64_t)(frexp(fabs(x), &exponent) * 0x1p53);
    /* Earlier bits only add whole turns. */
    int first_bit = exponent - 53 + 64;
    uint64_t fraction =
        mantissa * word_at_bit(first_bit) + upper_product(mantissa, word_at_bit(first_bit + 64));
    double turns = fraction >> 63 ? -(double)(0 - fraction) : (double)fraction;
    return (x < 0 ? -turns : turns) * 0x1p-64;
}
