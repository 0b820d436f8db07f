/* Products one label at a time. They need no set-up, and so suit thin matrices. */

/* out = x * y, entry by entry. */
INLINE void multiply_entries(Field F, const Matrix *out, const Matrix *x, const Matrix *y) {
    const Index width = out->width, x_step = x->column_step, y_step = y->column_step;
    for (Index i = 0; i < out->height; i++) {
        const char *a = row_of(x, i), *b = row_of(y, i);
        char *c = row_of(out, i);
        for (Index j = 0; j < width; j++)
            store(c + j * F.bytes, F.bytes,
                  times(F, load(a + j * x_step, F.bytes), load(b + j * y_step, F.bytes)));
    }
}

static void multiply(const Field *F, const Matrix *out, const Matrix *x, const Matrix *y) {
    if (F->bytes == 1) multiply_entries(with_bytes(F, 1), out, x, y);
    else if (F->bytes == 2) multiply_entries(with_bytes(F, 2), out, x, y);
    else multiply_entries(with_bytes(F, WORD), out, x, y);
}

INLINE void add_multiples(Field F, const Matrix *C, const Matrix *A, const Matrix *B) {
    const Index end = C->width * F.bytes;
    for (Index i = 0; i < C->height; i++)
        for (Index n = 0; n < B->height; n++) {
            const Label a = load(row_of(A, i) + n * A->column_step, F.bytes);
            if (!a) continue;
            const uint64_t factor = as_factor(F, a);
            const char *b = row_of(B, n);
            char *c = row_of(C, i);
            for (Index j = 0; j < end; j += F.bytes) {
                const Label term = times_factor(F, load(b + j, F.bytes), factor);
                store(c + j, F.bytes, plus(F, load(c + j, F.bytes), term));
            }
        }
}

static void by_entries(const Field *F, const Matrix *C, const Matrix *A, const Matrix *B) {
    if (F->bytes == 1) add_multiples(with_bytes(F, 1), C, A, B);
    else if (F->bytes == 2) add_multiples(with_bytes(F, 2), C, A, B);
    else add_multiples(with_bytes(F, WORD), C, A, B);
}
