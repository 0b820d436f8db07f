/* The inner loops of long polynomials modulo a prime of one word. */

/* The values of a polynomial at the n-th roots of 1, in place, for a power n of two. Block b of
 * each round is a remainder modulo x^(2 half) - w^2, where w * R = roots[b]. It is split into the
 * remainders modulo x^half - w and x^half + w. */
static void to_values(Modulus M, uint64_t *f, Index n, const uint64_t *roots) {
    for (Index half = n / 2; half; half /= 2) {
        const uint64_t *root = roots;
        for (uint64_t *block = f; block < f + n; block += 2 * half) {
            const uint64_t w = *root++;
            for (uint64_t *x = block; x < block + half; x++) {
                const uint64_t low = *x, high = times_over_R(M, x[half], w);
                *x = word_plus(M, low, high), x[half] = word_minus(M, low, high);
            }
        }
    }
}

/* The way back, given the inverses of those roots. The result is n times too large. */
static void from_values(Modulus M, uint64_t *f, Index n, const uint64_t *roots) {
    for (Index half = 1; half < n; half *= 2) {
        const uint64_t *root = roots;
        for (uint64_t *block = f; block < f + n; block += 2 * half) {
            const uint64_t w = *root++;
            for (uint64_t *x = block; x < block + half; x++) {
                const uint64_t sum = word_plus(M, *x, x[half]);
                x[half] = times_over_R(M, word_minus(M, *x, x[half]), w), *x = sum;
            }
        }
    }
}

/* C = A * B * n / R modulo x^n - 1, for matrices of polynomials with n terms. C starts as
 * zero, and A and B are overwritten. */
static void cyclic_product(Modulus M, uint64_t *C, uint64_t *A, uint64_t *B, Index height,
                           Index depth, Index width, Index n, const uint64_t *roots,
                           const uint64_t *inverse_roots) {
    for (Index i = 0; i < height * depth; i++) to_values(M, A + i * n, n, roots);
    for (Index j = 0; j < depth * width; j++) to_values(M, B + j * n, n, roots);
    for (Index i = 0; i < height; i++)
        for (Index j = 0; j < width; j++) {
            uint64_t *c = C + (i * width + j) * n;
            for (Index k = 0; k < depth; k++) {
                const uint64_t *a = A + (i * depth + k) * n, *b = B + (k * width + j) * n;
                for (Index t = 0; t < n; t++) c[t] = word_plus(M, c[t], times_over_R(M, a[t], b[t]));
            }
            from_values(M, c, n, inverse_roots);
        }
}

/* The reduced basis that `_in_turn` of fields/rings/polynomial_matrices.py defines. There are `size`
 * rows. Each has n digits in `residuals`, and (n + 1) * size terms in `rows`, of which the first
 * lengths[i] are in use.
 *
 * The residuals are put in Newton's basis 1, x - a_0, (x - a_0)(x - a_1), ... for the points a_t.
 * Condition t then says that coefficient t is zero, even at a repeated point. */
static void point_by_point(Modulus M, const uint64_t *points, Index n, uint64_t *residuals,
                           uint64_t *rows, int64_t *lengths, int64_t *weights, Index size) {
    const Index room = (n + 1) * size;
    /* The last coefficient is the first digit, and cancelling a point brings the next one there. */
    for (Index t = n - 1; t > 0; t--) {
        const uint64_t negative = times_R(M, word_minus(M, 0, points[t]));
        for (uint64_t *r = residuals; r < residuals + size * n; r += n)
            add_multiple(M, r, r + 1, negative, t);
    }
    for (Index t = 0; t < n; t++) {
        Index pivot = -1;
        for (Index i = 0; i < size; i++)
            if (residuals[i * n + t] && (pivot < 0 || weights[i] < weights[pivot])) pivot = i;
        if (pivot < 0) continue;
        uint64_t *r = residuals + pivot * n, *row = rows + pivot * room;
        const uint64_t scale = times_R(M, times_R(M, M.p - word_inverse(M, r[t])));
        for (Index i = 0; i < size; i++) {
            const uint64_t factor = times_over_R(M, residuals[i * n + t], scale);
            if (i == pivot || !factor) continue;
            add_multiple(M, residuals + i * n + t, r + t, factor, n - t);
            add_multiple(M, rows + i * room, row, factor, lengths[pivot]);
            if (lengths[i] < lengths[pivot]) lengths[i] = lengths[pivot];
        }
        /* x - a_t is (x - a_j) + (a_j - a_t), and the first part turns vector j into the next. */
        for (Index j = n - 1; j > t; j--) {
            const uint64_t gap = times_R(M, word_minus(M, points[j], points[t]));
            r[j] = word_plus(M, r[j - 1], times_over_R(M, r[j], gap));
        }
        const uint64_t alpha = times_R(M, points[t]);
        for (Index j = (lengths[pivot] += size) - 1; j >= 0; j--)
            row[j] = word_minus(M, j < size ? 0 : row[j - size], times_over_R(M, row[j], alpha));
        weights[pivot]++;
    }
}
