/* Arithmetic modulo an odd prime p below R = 2^64, without divisions (Montgomery). */

typedef struct {
    uint64_t p, inverse, square; /* p, 1/p modulo R, and R^2 modulo p. */
} Modulus;

/* The low word of x * y. */
INLINE uint64_t wide_product(uint64_t x, uint64_t y, uint64_t *high) {
#if defined(__SIZEOF_INT128__)
    const unsigned __int128 product = (unsigned __int128)x * y;
    *high = (uint64_t)(product >> 64);
    return (uint64_t)product;
#else
    const uint64_t x_0 = (uint32_t)x, x_1 = x >> 32, y_0 = (uint32_t)y, y_1 = y >> 32;
    const uint64_t first = x_1 * y_0 + (x_0 * y_0 >> 32), second = x_0 * y_1 + (uint32_t)first;
    *high = x_1 * y_1 + (first >> 32) + (second >> 32);
    return x * y;
#endif
}

/* A mask, because a branch here would be mispredicted half of the time. */
INLINE uint64_t word_minus(Modulus M, uint64_t x, uint64_t y) {
    return x - y + (M.p & (0 - (uint64_t)(x < y)));
}

INLINE uint64_t word_plus(Modulus M, uint64_t x, uint64_t y) { return word_minus(M, x, M.p - y); }

/* x * y / R. A multiple of p with the same low word is subtracted, which leaves the high words. */
INLINE uint64_t times_over_R(Modulus M, uint64_t x, uint64_t y) {
    uint64_t high, multiple;
    wide_product(wide_product(x, y, &high) * M.inverse, M.p, &multiple);
    return word_minus(M, high, multiple);
}

INLINE uint64_t times_R(Modulus M, uint64_t x) { return times_over_R(M, x, M.square); }

/* x^(p - 2). */
static uint64_t word_inverse(Modulus M, uint64_t x) {
    uint64_t result = 1;
    x = times_R(M, x);
    for (uint64_t n = M.p - 2; n; n >>= 1, x = times_over_R(M, x, x))
        if (n & 1) result = times_over_R(M, result, x);
    return result;
}

/* y += x * scaled / R, for so many entries. */
INLINE void add_multiple(Modulus M, uint64_t *y, const uint64_t *x, uint64_t scaled, Index count) {
    for (Index j = 0; j < count; j++) y[j] = word_plus(M, y[j], times_over_R(M, x[j], scaled));
}
