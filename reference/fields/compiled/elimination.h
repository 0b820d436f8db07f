/* Gauss-Jordan elimination in place. It returns the rank, and says for each reduced row where its
 * pivot is and which row it came from. `scratch` has room for one row and one column. */
static Index eliminate(Product *add_product, const Field *F, const Matrix *M, int64_t *pivots,
                       int64_t *origin, char *scratch) {
    const int bytes = F->bytes;
    char *factors = scratch + M->width * bytes;
    Index top = 0;
    for (Index i = 0; i < M->height; i++) origin[i] = i;
    for (Index column = 0; column < M->width && top < M->height; column++) {
        const Index start = column * bytes, width = M->width - column;
        Index found = top;
        while (found < M->height && !load(row_of(M, found) + start, bytes)) found++;
        if (found == M->height) continue;

        char *pivot_row = row_of(M, found) + start, *top_row = row_of(M, top) + start;
        char scale[WORD];
        store(scale, bytes, inverse(*F, load(pivot_row, bytes)));
        Matrix scaled = {scratch, 1, width, 0, bytes, NULL};
        memset(scratch, 0, width * bytes);
        add_product(F, &scaled, &(Matrix){scale, 1, 1, 0, 0, NULL},
                    &(Matrix){pivot_row, 1, width, 0, bytes, NULL});
        memmove(pivot_row, top_row, width * bytes);
        int64_t source = origin[found];
        origin[found] = origin[top], origin[top] = source;

        for (Index i = 0; i < M->height; i++)
            store(factors + i * bytes, bytes,
                  times(*F, minus_one(*F), load(row_of(M, i) + start, bytes)));
        add_product(F, &(Matrix){M->data + start, M->height, width, M->row_step, bytes, NULL},
                    &(Matrix){factors, M->height, 1, bytes, 0, NULL}, &scaled);
        memcpy(top_row, scratch, width * bytes);
        pivots[top++] = column;
    }
    return top;
}

/* Replace X by the Y with Y * U + X = 0, for an upper triangular U without a zero on its diagonal. */
static void substitute(Product *add_product, const Field *F, const Matrix *X, const Matrix *U) {
    const int bytes = F->bytes;
    for (Index n = 0; n < X->width; n++) {
        char *found = X->data + n * bytes, *diagonal = row_of(U, n) + n * bytes;
        const Label scale = times(*F, minus_one(*F), inverse(*F, load(diagonal, bytes)));
        for (Index i = 0; i < X->height; i++) {
            char *y = found + i * X->row_step;
            store(y, bytes, times(*F, load(y, bytes), scale));
        }
        const Index later = X->width - n - 1;
        add_product(F, &(Matrix){found + bytes, X->height, later, X->row_step, bytes, NULL},
                    &(Matrix){found, X->height, 1, X->row_step, bytes, NULL},
                    &(Matrix){diagonal + bytes, 1, later, 0, bytes, NULL});
    }
}
