/* The Python module `_kernel`. reference/fields/kernel.py calls it, and the numpy routes define
 * what it must give.
 *
 * This file takes arrays from Python and checks their shapes. It trusts that their entries are
 * labels of the field, and that the tables are right, as all inner code does.
 */
#define Py_LIMITED_API 0x030B0000
#include <Python.h>
#include <stdlib.h>

#include "routes.h"
#include "elimination.h"
#include "polynomials.h"

typedef struct {
    Py_buffer views[12];
    int count, failed;
} Buffers;

static void require(Buffers *held, int condition) {
    if (!condition && !held->failed) {
        PyErr_SetString(PyExc_ValueError, "the kernel was given arrays that do not fit");
        held->failed = 1;
    }
}

static Py_buffer *take(Buffers *held, PyObject *array, int flags) {
    if (held->failed || PyObject_GetBuffer(array, &held->views[held->count], flags) < 0) {
        held->failed = 1;
        return NULL;
    }
    return &held->views[held->count++];
}

/* The data of a contiguous array with at least `least` entries of this size. */
static void *flat(Buffers *held, PyObject *array, int size, Py_ssize_t least, int flags) {
    Py_buffer *view = take(held, array, PyBUF_C_CONTIGUOUS | flags);
    require(held, view && view->itemsize == size && view->len >= least * size);
    return held->failed ? NULL : view->buf;
}

static Matrix matrix(Buffers *held, PyObject *array, PyObject *chosen, int bytes, int flags) {
    Py_buffer *view = take(held, array, PyBUF_STRIDES | flags);
    require(held, view && view->ndim == 2 && view->itemsize == bytes);
    if (held->failed) return (Matrix){0};
    Matrix M = {view->buf, view->shape[0], view->shape[1], view->strides[0], view->strides[1], NULL};
    if (M.width < 2) M.column_step = bytes;
    if (chosen != Py_None && (M.chosen = flat(held, chosen, 8, 0, 0))) {
        M.height = held->views[held->count - 1].len / 8;
        for (Py_ssize_t i = 0; i < M.height; i++)
            require(held, 0 <= M.chosen[i] && M.chosen[i] < view->shape[0]);
    }
    return M;
}

static Modulus modulus(Buffers *held, PyObject *array) {
    const uint64_t *words = flat(held, array, WORD, 3, 0);
    return words ? (Modulus){words[0], words[1], words[2]} : (Modulus){0};
}

/* A field is given as (p, d, log, exp, spread, collect), of which the last two are ignored if p = 2.
 * Or it is an array of the three words of a `Modulus`. */
static Field field(Buffers *held, PyObject *given) {
    Field F = {0};
    PyObject *log, *exp, *spread, *collect;
    if (!PyTuple_Check(given)) return (Field){.bytes = WORD, .modulus = modulus(held, given)};
    if (held->failed || !PyArg_ParseTuple(given, "iiOOOO", &F.p, &F.d, &log, &exp, &spread, &collect)) {
        held->failed = 1;
        return F;
    }
    F.log = flat(held, log, 8, 2, 0);
    const Index order = F.log ? F.log[0] / 2 : 0;
    F.bytes = order < 256 ? 1 : 2;
    F.exp = flat(held, exp, F.bytes, 4 * order + 1, 0);
    if (F.p == 2) return F;
    F.spread = flat(held, spread, 8, order + 1, 0);
    F.collect = flat(held, collect, F.bytes, F.spread ? 2 * F.spread[order] + 1 : 0, 0);
    return F;
}

/* The product that suits `maps`. None stands for entries, an array of the shape (planes, powers)
 * for tables, and one of the shape (labels, pieces, bytes, size of a map) for linear maps. */
static Product *product(Buffers *held, const char *name, PyObject *maps, Field *F) {
    const Route *route = ROUTES;
    while (route < ROUTES + ROUTE_COUNT && strcmp(route->name, name)) route++;
    require(held, route < ROUTES + ROUTE_COUNT && route->is_supported());
    if (maps == Py_None) return by_entries;
    Py_buffer *view = take(held, maps, PyBUF_C_CONTIGUOUS);
    require(held, view && view->itemsize == 1 && (view->ndim == 2 || view->ndim == 4) && F->log);
    if (held->failed) return NULL;
    F->maps = view->buf;
    if (view->ndim == 2) {
        require(held, F->p <= 5 && view->shape[0] == planes_of(F));
        require(held, view->shape[1] == 2 * F->log[0] + 1);
        return route->by_tables;
    }
    require(held, F->p == 2 && route->by_maps && view->shape[3] == route->map_bytes);
    if (held->failed) return NULL;
    F->pieces = (int)view->shape[1];
    require(held, view->shape[2] == F->bytes && F->pieces == (F->d - 1) / route->piece_bits + 1);
    return route->by_maps;
}

static PyObject *finish(Buffers *held, Py_ssize_t result) {
    while (held->count) PyBuffer_Release(&held->views[--held->count]);
    return held->failed ? NULL : PyLong_FromSsize_t(result);
}

static PyObject *py_add_product(PyObject *module, PyObject *arguments) {
    const char *route;
    PyObject *f, *maps, *c, *c_rows, *a, *b, *b_rows;
    if (!PyArg_ParseTuple(arguments, "sOOOOOOO", &route, &f, &maps, &c, &c_rows, &a, &b, &b_rows))
        return NULL;
    Buffers held = {.count = 0};
    Field F = field(&held, f);
    Product *add_product = product(&held, route, maps, &F);
    Matrix C = matrix(&held, c, c_rows, F.bytes, PyBUF_WRITABLE);
    Matrix A = matrix(&held, a, Py_None, F.bytes, 0), B = matrix(&held, b, b_rows, F.bytes, 0);
    require(&held, C.height == A.height && A.width == B.height && B.width == C.width);
    require(&held, C.column_step == F.bytes && B.column_step == F.bytes);
    if (!held.failed && F.maps && !F.pieces && !(F.room = malloc(room_for_tables(C.height))))
        held.failed = !PyErr_NoMemory();
    if (!held.failed) {
        Py_BEGIN_ALLOW_THREADS
        add_product(&F, &C, &A, &B);
        Py_END_ALLOW_THREADS
    }
    free(F.room);
    return finish(&held, 0);
}

static PyObject *py_multiply(PyObject *module, PyObject *arguments) {
    PyObject *f, *c, *a, *b;
    if (!PyArg_ParseTuple(arguments, "OOOO", &f, &c, &a, &b)) return NULL;
    Buffers held = {.count = 0};
    Field F = field(&held, f);
    Matrix out = matrix(&held, c, Py_None, F.bytes, PyBUF_WRITABLE);
    Matrix x = matrix(&held, a, Py_None, F.bytes, 0), y = matrix(&held, b, Py_None, F.bytes, 0);
    require(&held, x.height == out.height && y.height == out.height);
    require(&held, x.width == out.width && y.width == out.width && out.column_step == F.bytes);
    if (!held.failed) {
        Py_BEGIN_ALLOW_THREADS
        multiply(&F, &out, &x, &y);
        Py_END_ALLOW_THREADS
    }
    return finish(&held, 0);
}

static PyObject *py_eliminate(PyObject *module, PyObject *arguments) {
    const char *route;
    PyObject *f, *maps, *m, *pivot_columns, *origins, *room;
    if (!PyArg_ParseTuple(arguments, "sOOOOOO", &route, &f, &maps, &m, &pivot_columns, &origins, &room))
        return NULL;
    Buffers held = {.count = 0};
    Field F = field(&held, f);
    Product *add_product = product(&held, route, maps, &F);
    Matrix M = matrix(&held, m, Py_None, F.bytes, PyBUF_WRITABLE);
    int64_t *pivots = flat(&held, pivot_columns, 8, M.height, PyBUF_WRITABLE);
    int64_t *origin = flat(&held, origins, 8, M.height, PyBUF_WRITABLE);
    char *scratch = flat(&held, room, F.bytes, M.height + M.width, PyBUF_WRITABLE);
    /* Its products are too thin for tables. */
    require(&held, M.column_step == F.bytes && (!F.maps || F.pieces));
    Index rank = 0;
    if (!held.failed) {
        Py_BEGIN_ALLOW_THREADS
        rank = eliminate(add_product, &F, &M, pivots, origin, scratch);
        Py_END_ALLOW_THREADS
    }
    return finish(&held, rank);
}

static PyObject *py_substitute(PyObject *module, PyObject *arguments) {
    const char *route;
    PyObject *f, *maps, *x, *u;
    if (!PyArg_ParseTuple(arguments, "sOOOO", &route, &f, &maps, &x, &u)) return NULL;
    Buffers held = {.count = 0};
    Field F = field(&held, f);
    Product *add_product = product(&held, route, maps, &F);
    Matrix X = matrix(&held, x, Py_None, F.bytes, PyBUF_WRITABLE);
    Matrix U = matrix(&held, u, Py_None, F.bytes, 0);
    require(&held, U.height == X.width && U.width == X.width && (!F.maps || F.pieces));
    require(&held, X.column_step == F.bytes && U.column_step == F.bytes);
    if (!held.failed) substitute(add_product, &F, &X, &U);
    return finish(&held, 0);
}

static PyObject *py_cyclic_products(PyObject *module, PyObject *arguments) {
    PyObject *m, *c, *a, *b, *r, *inverses;
    Py_ssize_t count, height, depth, width, n;
    if (!PyArg_ParseTuple(arguments, "OOOOOO(nnnnn)", &m, &c, &a, &b, &r, &inverses, &count,
                          &height, &depth, &width, &n))
        return NULL;
    Buffers held = {.count = 0};
    const Modulus M = modulus(&held, m);
    require(&held, n > 0 && !(n & (n - 1)));
    uint64_t *C = flat(&held, c, WORD, count * height * width * n, PyBUF_WRITABLE);
    uint64_t *A = flat(&held, a, WORD, count * height * depth * n, PyBUF_WRITABLE);
    uint64_t *B = flat(&held, b, WORD, count * depth * width * n, PyBUF_WRITABLE);
    const uint64_t *roots = flat(&held, r, WORD, n / 2, 0);
    const uint64_t *inverse_roots = flat(&held, inverses, WORD, n / 2, 0);
    if (!held.failed) {
        Py_BEGIN_ALLOW_THREADS
        for (Index i = 0; i < count; i++)
            cyclic_product(M, C + i * height * width * n, A + i * height * depth * n,
                           B + i * depth * width * n, height, depth, width, n, roots, inverse_roots);
        Py_END_ALLOW_THREADS
    }
    return finish(&held, 0);
}

static PyObject *py_point_by_point(PyObject *module, PyObject *arguments) {
    PyObject *m, *alphas, *r, *basis, *used, *w;
    Py_ssize_t size, n;
    if (!PyArg_ParseTuple(arguments, "OOOOOO(nn)", &m, &alphas, &r, &basis, &used, &w, &size, &n))
        return NULL;
    Buffers held = {.count = 0};
    const Modulus M = modulus(&held, m);
    const uint64_t *points = flat(&held, alphas, WORD, n, 0);
    uint64_t *residuals = flat(&held, r, WORD, size * n, PyBUF_WRITABLE);
    uint64_t *rows = flat(&held, basis, WORD, size * size * (n + 1), PyBUF_WRITABLE);
    int64_t *lengths = flat(&held, used, 8, size, PyBUF_WRITABLE);
    int64_t *weights = flat(&held, w, 8, size, PyBUF_WRITABLE);
    if (!held.failed) {
        for (Index i = 0; i < size; i++) lengths[i] = size;
        point_by_point(M, points, n, residuals, rows, lengths, weights, size);
    }
    return finish(&held, 0);
}

static PyObject *py_supported(PyObject *module, PyObject *nothing) {
    PyObject *routes = PyDict_New();
    for (const Route *route = ROUTES; routes && route < ROUTES + ROUTE_COUNT; route++)
        if (PyDict_SetItemString(routes, route->name, route->is_supported() ? Py_True : Py_False))
            Py_CLEAR(routes);
    return routes;
}

static PyMethodDef methods[] = {
    {"add_product", py_add_product, METH_VARARGS, "C[rows] += A * B[rows]."},
    {"multiply", py_multiply, METH_VARARGS, "out = x * y, entry by entry."},
    {"eliminate", py_eliminate, METH_VARARGS, "Reduced row echelon form, in place."},
    {"substitute", py_substitute, METH_VARARGS, "Solve a triangular system, in place."},
    {"cyclic_products", py_cyclic_products, METH_VARARGS, "Stacks of polynomial matrices."},
    {"point_by_point", py_point_by_point, METH_VARARGS, "A reduced basis for a few points."},
    {"supported", py_supported, METH_NOARGS, "Whether this processor has each route."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, "_kernel", NULL, 0, methods};

PyMODINIT_FUNC PyInit__kernel(void) { return PyModule_Create(&definition); }
