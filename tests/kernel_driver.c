/* The kernel's loops without Python, so that any compiler and any emulator can run them.
 *
 * With no argument it lists its routes. With a route's name it reads arrays, each after its size in
 * bytes, and writes what the loops make of them.
 */
#include <stdio.h>
#include <stdlib.h>

#include "routes.h"
#include "elimination.h"
#include "polynomials.h"

static void *read_array(void) {
    int64_t size;
    if (fread(&size, sizeof size, 1, stdin) != 1) exit(0);
    void *data = size ? malloc(size) : NULL;
    if (size && fread(data, size, 1, stdin) != 1) exit(1);
    return data;
}

static Matrix read_matrix(Index height, Index width, int bytes) {
    return (Matrix){read_array(), height, width, width * bytes, bytes, NULL};
}

static void write_matrix(const Matrix *M) { fwrite(M->data, M->row_step, M->height, stdout); }

/* A cyclic product of square matrices, and a reduced basis. */
static void on_polynomials(Modulus M) {
    const int64_t *sizes = read_array(), size = sizes[0], n = sizes[1];
    uint64_t *C = calloc(size * size * n, WORD), *A = read_array(), *B = read_array();
    const uint64_t *roots = read_array(), *inverse_roots = read_array();
    cyclic_product(M, C, A, B, size, size, size, n, roots, inverse_roots);
    fwrite(C, WORD, size * size * n, stdout);

    uint64_t *points = read_array(), *digits = read_array(), *rows = read_array();
    int64_t *lengths = read_array(), *weights = read_array();
    point_by_point(M, points, n, digits, rows, lengths, weights, size);
    fwrite(rows, WORD, size * size * (n + 1), stdout);
}

/* C + A * B, its reduced row echelon form, and a triangular system with A as its right side. */
static void answer(const Route *route) {
    /* p, d, bytes, pieces (0 for tables), and the height, depth and width of the product. */
    const int64_t *n = read_array();
    Field F = {.p = n[0], .d = n[1], .bytes = n[2], .pieces = n[3]};
    if (F.bytes == WORD) {
        F.modulus = *(Modulus *)read_array();
        on_polynomials(F.modulus);
    } else {
        F.log = read_array(), F.exp = read_array(), F.spread = read_array();
        F.collect = read_array(), F.maps = read_array(), F.room = malloc(room_for_tables(n[4]));
    }
    const Matrix C = read_matrix(n[4], n[6], F.bytes), A = read_matrix(n[4], n[5], F.bytes);
    const Matrix B = read_matrix(n[5], n[6], F.bytes), U = read_matrix(n[5], n[5], F.bytes);

    Product *thin = F.pieces ? route->by_maps : by_entries;
    (F.maps && !F.pieces ? route->by_tables : thin)(&F, &C, &A, &B);
    write_matrix(&C);
    eliminate(thin, &F, &C, malloc(8 * n[4]), malloc(8 * n[4]), malloc((n[4] + n[6]) * F.bytes));
    write_matrix(&C);
    substitute(thin, &F, &A, &U);
    write_matrix(&A);
}

int main(int count, char **arguments) {
    for (const Route *route = ROUTES; route < ROUTES + ROUTE_COUNT; route++) {
        if (count == 1 && route->is_supported()) puts(route->name);
        while (count > 1 && !strcmp(arguments[1], route->name)) answer(route);
    }
    return 0;
}
