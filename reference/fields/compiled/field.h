/* Matrices of labels, and the arithmetic of single labels by the tables of `Tables` or in words. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__GNUC__)
#define INLINE static inline __attribute__((always_inline))
#elif defined(_MSC_VER)
#define INLINE static __forceinline
#else
#define INLINE static inline
#endif
#define MIN(x, y) ((x) < (y) ? (x) : (y))

typedef ptrdiff_t Index;
typedef uint64_t Label;
#define WORD 8

#include "words.h"

typedef struct {
    char *data;
    Index height, width, row_step, column_step;
    const int64_t *chosen; /* If given, row i is row chosen[i] of the data. */
} Matrix;

/* GF(p^d), whose labels take one or two `bytes`; `TableKernel` describes each table. Or F_p with
 * labels of a WORD, which has nothing but its `modulus`. */
typedef struct {
    int p, d, bytes;
    Modulus modulus;
    const int64_t *log;
    const char *exp;
    const int64_t *spread; /* With `collect` it adds, unless p = 2. */
    const char *collect;
    const uint8_t *maps; /* The table of by_maps.h or of by_tables.h. */
    int pieces;          /* Only for by_maps.h. */
    void *room;          /* Only for by_tables.h: memory to work in. */
} Field;

/* C += A * B. */
typedef void Product(const Field *F, const Matrix *C, const Matrix *A, const Matrix *B);

INLINE char *row_of(const Matrix *M, Index i) {
    return M->data + (M->chosen ? M->chosen[i] : i) * M->row_step;
}

INLINE Label load(const char *at, int bytes) {
    uint64_t word;
    uint16_t label = (uint8_t)*at;
    if (bytes == WORD) return memcpy(&word, at, WORD), word;
    if (bytes == 2) memcpy(&label, at, 2);
    return label;
}

INLINE void store(char *at, int bytes, Label word) {
    const uint16_t label = (uint16_t)word;
    if (bytes == WORD) memcpy(at, &word, WORD);
    else if (bytes == 2) memcpy(at, &label, 2);
    else *(uint8_t *)at = (uint8_t)label;
}

/* The logarithm of 0 is twice the order of the group, and points into the zeros of `exp`. */
INLINE Label power(Field F, int64_t logarithm) {
    return load(F.exp + logarithm * F.bytes, F.bytes);
}

/* The form of y in which many labels are multiplied by it. */
INLINE uint64_t as_factor(Field F, Label y) {
    return F.bytes == WORD ? times_R(F.modulus, y) : (uint64_t)F.log[y];
}

INLINE Label times_factor(Field F, Label x, uint64_t factor) {
    return F.bytes == WORD ? times_over_R(F.modulus, x, factor) : power(F, F.log[x] + factor);
}

INLINE Label times(Field F, Label x, Label y) { return times_factor(F, x, as_factor(F, y)); }

INLINE Label inverse(Field F, Label x) {
    return F.bytes == WORD ? word_inverse(F.modulus, x) : power(F, F.log[0] / 2 - F.log[x]);
}

INLINE Label plus(Field F, Label x, Label y) {
    if (F.bytes == WORD) return word_plus(F.modulus, x, y);
    return F.p == 2 ? x ^ y : load(F.collect + (F.spread[x] + F.spread[y]) * F.bytes, F.bytes);
}

INLINE Label minus_one(Field F) { return (F.bytes == WORD ? F.modulus.p : (Label)F.p) - 1; }

/* A copy in which the compiler sees the size of a label as a constant. */
INLINE Field with_bytes(const Field *F, int bytes) {
    Field copy = *F;
    copy.bytes = bytes;
    return copy;
}
