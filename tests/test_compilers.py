"""The kernel's loops against numpy, as other compilers build them and for other processors.

`make test-neon` and `make test-compilers` run these, and fail if a tool is missing.
"""

import os
import subprocess

import numpy as np
import pytest
from oracles import ROOT

from reference import FiniteField, accelerator
from reference.fields.kernel import TableKernel
from reference.fields.matrices.linalg import rref, substitute
from reference.fields.matrices.products import matmul
from reference.fields.rings.polynomial_matrices import point_by_point
from reference.fields.rings.polynomials import from_roots
from reference.fields.rings.prime_polynomials import Ring

SANITIZE = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
TRAP = ["-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"]
ARM_GCC, ARM_CLANG = ["aarch64-linux-gnu-gcc"], ["clang", "--target=aarch64-linux-gnu"]
# The compiler, the emulator, and a route that must be there.
BUILDS = {
    "gcc": (["gcc", "-O3"], [], "portable"),
    "gcc, sanitized": (["gcc", "-O1", *SANITIZE], [], "portable"),
    "clang": (["clang", "-O3"], [], "portable"),
    # Like MSVC, it has none of GCC's extensions.
    "tcc": (["tcc"], [], "portable"),
    "neon, gcc": ([*ARM_GCC, "-O3", "-static"], ["qemu-aarch64"], "neon"),
    "neon, gcc, sanitized": ([*ARM_GCC, "-O1", "-static", *TRAP], ["qemu-aarch64"], "neon"),
    "neon, clang": ([*ARM_CLANG, "-O3", "-static"], ["qemu-aarch64"], "neon"),
}
FIELDS = [2**d for d in range(1, 17)] + [3, 9, 27, 243, 729, 3**10, 25, 125, 625, 5**6, 49, 65521]
# Each has roots of 1 of order 16.
WORD_PRIMES = [17, 15 * 2**27 + 1, 2**64 - 2**32 + 1, 2**64 - 95]
SHAPES = [(1, 1, 1), (5, 3, 15), (3, 64, 17), (9, 130, 63), (7, 33, 129), (18, 65, 300)]


def matrix_job(field, height, depth, width, rng):
    """The matrices that the driver reads, and those that it must write."""
    shapes = (height, width), (height, depth), (depth, width), (depth, depth)
    C, A, B, U = (field.random(rng, *shape).astype(field.dtype) for shape in shapes)
    # The largest digits everywhere make the largest sums.
    A[-1], B[:, -1] = 1, field.q - 1
    np.fill_diagonal(U, np.maximum(U.diagonal(), 1))
    total, form = field.add(C, matmul(field, A, B)), field.zeros(height, width)
    reduced = rref(field, total)[0]
    form[: len(reduced)] = reduced
    return [C, A, B, U], [total, form, substitute(field, A, U)]


def table_jobs(route, rng):
    for q in FIELDS:
        field = FiniteField(q)
        F, none = field.tables, np.zeros(0)
        addition = (none, none) if field.p == 2 else F._addition_tables
        kernel = TableKernel(field.p, field.d, F.log, F.exp, addition, route)
        ways = [(0, none)] + [(0, kernel._planes)] * (field.p <= 5)
        ways += [(kernel._maps.shape[1], kernel._maps)] if kernel.has_maps else []
        for shape in SHAPES:
            given, expected = matrix_job(field, *shape, rng)
            for pieces, maps in ways:
                sizes = np.array([field.p, field.d, F.exp.itemsize, pieces, *shape])
                yield [sizes, F.log, F.exp, *addition, maps, *given], expected


def polynomial_job(field, rng, size=3, n=16):
    p, R = field.p, 2**64
    A, B = field.random(rng, 2, size, size, n).astype(object)
    whole = Ring(field).product(A, B, 0, 2 * n).astype(object)
    cyclic = (whole[..., :n] + whole[..., n:]) * n * pow(R, -1, p) % p
    omega = pow(field.gamma, (p - 1) // n, p)
    reversed_bits = [int(f"{i:03b}"[::-1], 2) for i in range(n // 2)]
    roots = [[pow(omega, sign * i, p) * R % p for i in reversed_bits] for sign in (1, -1)]

    points, digits = field.labels(rng.integers(0, 9, n), ""), A[0].astype(field.dtype)
    weights, basis = rng.integers(-3, 4, size), field.zeros(size, size, n + 1)
    found = point_by_point(field, points, from_roots(field, points), digits, weights.copy())
    basis[..., : found.shape[2]] = found
    identity = np.eye(size, size * (n + 1), dtype=int)
    given = [[size, n], A, B, *roots, points, digits, identity, [size] * size, weights + 3]
    return given, [cyclic, basis.swapaxes(1, 2)]


def word_jobs(rng):
    for p in WORD_PRIMES:
        field, shape = FiniteField(p), SHAPES[2]
        header = [[0, 1, 8, 0, *shape], [p, pow(p, -1, 2**64), 2**128 % p]]
        jobs = (header, []), polynomial_job(field, rng), matrix_job(field, *shape, rng)
        yield [[np.array(x, np.uint64) for job in jobs for x in job[side]] for side in (0, 1)]


@pytest.mark.compilers
@pytest.mark.parametrize("build", BUILDS)
def test_the_loops_equal_numpy(build, tmp_path, monkeypatch, rng):
    monkeypatch.setenv(accelerator.VARIABLE, accelerator.NUMPY)
    (compiler, emulator, needed), program = BUILDS[build], tmp_path / "driver"
    sources = ["-I", ROOT / "reference/fields/compiled", ROOT / "tests/kernel_driver.c"]
    subprocess.check_call([*compiler, *sources, "-o", program])
    options = {"env": {**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}}
    routes = subprocess.check_output([*emulator, program], text=True, **options).split()
    assert needed in routes
    for route in routes:
        for arrays, expected in [*table_jobs(route, rng), *word_jobs(rng)]:
            given = b"".join(np.int64(x.nbytes).tobytes() + x.tobytes() for x in arrays)
            found = subprocess.check_output([*emulator, program, route], input=given, **options)
            assert found == b"".join(x.tobytes() for x in expected), (route, arrays[0])
