"""The compiled kernel gives what the numpy routes give, with each instruction set here."""

import gc
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import weakref
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest
from oracles import COMMAND, ROOT

from reference import (
    EvaluationCode,
    FiniteField,
    FoldedCode,
    GarciaStichtenothTower,
    HermitianTower,
    InputError,
    LimitError,
    accelerator,
    corrupt_columns,
    limits,
)
from reference.fields.matrices import linalg
from reference.fields.matrices.products import add_to_rows, matmul
from reference.fields.rings import polynomials
from reference.fields.rings.polynomial_matrices import InterpolationBasis
from reference.fields.rings.prime_polynomials import PointTree, Ring

COMPILED = accelerator.available()[:-1]
FIELDS = [2**d for d in range(1, 17)] + [3, 9, 27, 243, 729, 125, 625, 5**6, 49, 251, 251**2, 65521]
# Around each vector's length, each strip's width, and each depth that is packed at once.
WIDTHS = [1, 2, 31, 32, 33, 63, 64, 65, 127, 128, 129, 255, 256, 257, 513, 700]
DEPTHS = [1, 2, 3, 63, 64, 65, 85, 86, 128, 129, 257]


@pytest.fixture(params=COMPILED)
def fields(request, monkeypatch):
    """Makes one field twice: with the kernel, and on numpy."""

    def both(q, modulus=None):
        for route in (request.param, accelerator.NUMPY):
            monkeypatch.setenv(accelerator.VARIABLE, route)
            field = FiniteField(q, modulus)
            kernel = field.in_words().unchecked.kernel
            assert getattr(kernel, "instructions", accelerator.NUMPY) == route
            yield field

    return both


def awkward(field, rng, height, width):
    """A random matrix, as a view that is shifted, strided, reversed or transposed."""
    layout = rng.integers(5)
    large = field.random(rng, *[2 * max(height, width) + 1] * 2).astype(field.dtype)
    large *= rng.random(large.shape) < rng.choice([0.1, 0.9, 1])
    view = [large, large[1:, 1:], large[::2, ::2], large[::-1, ::-1], large.T][layout]
    return view[:height, :width]


@pytest.mark.parametrize("q", FIELDS)
def test_products_in_every_field(q, fields, rng):
    fast, plain = fields(q)
    for i, width in enumerate(rng.choice(WIDTHS, 6, replace=False)):
        # Without maps, the taller products go by tables.
        height, depth = rng.integers(1, 10) + 15 * (i % 2), rng.choice(DEPTHS)
        A, B = awkward(plain, rng, height, depth), awkward(plain, rng, depth, width)
        assert np.array_equal(matmul(fast, A, B), matmul(plain, A, B))
        assert np.array_equal(matmul(fast, B.T, A.T), matmul(plain, A, B).T)
    everything = np.arange(q)
    for x, y in [(everything, everything[::-1]), (B[:, :1], B), (B[:3, None], B), (B, q - 1)]:
        x, y = np.broadcast_arrays(x, y)
        assert np.array_equal(fast.unchecked.kernel.mul(x, y), plain.unchecked.mul(x, y))


@pytest.mark.parametrize("q", [2, 16, 256, 512, 65536, 27, 625, 251])
def test_rows_are_added_in_place_and_nothing_else_changes(q, fields, rng):
    fast, plain = fields(q)
    for width in WIDTHS:
        M, rows = plain.random(rng, 23, width + 9).astype(plain.dtype), rng.permutation(23)
        targets, sources = np.split(rows[:20], [rng.integers(0, 21)])
        A, expected = awkward(plain, rng, len(targets), len(sources)), M.copy()
        add_to_rows(plain, expected[:, 5:-4], targets, A, sources)
        add_to_rows(fast, M[:, 5:-4], targets, A, sources)
        assert np.array_equal(M, expected)


@pytest.mark.parametrize("q", [9, 25, 27, 625, 729, 3**10])
def test_the_largest_digits_do_not_overflow_in_tables(q, fields):
    fast, plain = fields(q)
    for depth in (62, 63, 64, 200):
        A, B = np.ones((16, depth), plain.dtype), np.full((depth, 64), q - 1, plain.dtype)
        assert (matmul(fast, A, B) == plain.mul(depth % plain.p, q - 1)).all()
        A[:] = q - 1
        assert np.array_equal(matmul(fast, A, B), matmul(plain, A, B))


@pytest.mark.parametrize("q", FIELDS)
def test_elimination_in_every_field(q, fields, rng):
    fast, plain = fields(q)
    for height, rank, width in [(1, 1, 1), (9, 4, 3), (5, 5, 300), (70, 33, 65), (130, 101, 270)]:
        M = matmul(plain, awkward(plain, rng, height, rank), awkward(plain, rng, rank, width))
        for found, expected in zip(linalg.rref(fast, M), linalg.rref(plain, M), strict=True):
            assert np.array_equal(found, expected)
    stack = np.stack([awkward(plain, rng, 6, 9) for _ in range(5)])
    assert np.array_equal(linalg.rref_each(fast, stack), linalg.rref_each(plain, stack))


def test_threads_share_out_the_columns(fields, rng, force):
    force(products_per_thread=1, entries_per_thread=1)
    fast, plain = fields(4096, [1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1])
    A, B = awkward(plain, rng, 7, 20), awkward(plain, rng, 20, 1111)
    assert np.array_equal(matmul(fast, A, B), matmul(plain, A, B))
    assert np.array_equal(fast.mul(B, B[0]), plain.mul(B, B[0]))


def test_long_polynomials(fields, rng):
    fast, plain = fields(4096)
    f, g, points = plain.random(rng, 500), plain.random(rng, 77), rng.permutation(4096)[:2100]
    assert np.array_equal(polynomials.multiply(fast, f, g), polynomials.multiply(plain, f, g))
    values = plain.random(rng, 1, len(points))
    found = polynomials.interpolate(fast, points, values)
    assert np.array_equal(polynomials.evaluate(plain, found, points), values)


@pytest.mark.skipif(not COMPILED, reason="there is no kernel")
@pytest.mark.parametrize("p", [3, 65521, 2**32 - 5, 2**63 + 29, 2**64 - 59])
def test_words_compute_like_integers(p, monkeypatch, rng):
    monkeypatch.setenv(accelerator.VARIABLE, COMPILED[0])
    field = FiniteField(p).in_words()
    F, extremes = field.unchecked, [0, 1, 2, p // 2, p // 2 + 1, p - 2, p - 1]
    x = np.array([*extremes, *field.random(rng, 30).tolist()], object)
    X, y, units = x.astype(F.dtype), x[:, None], x[x != 0]
    assert F.add(X, X[:, None]).tolist() == ((x + y) % p).tolist()
    assert F.sub(X, X[:, None]).tolist() == ((x - y) % p).tolist()
    assert F.mul(X, X[:, None]).tolist() == (x * y % p).tolist()
    assert F.inv(units).tolist() == [pow(c, -1, p) for c in units]
    assert F.running_products(units).tolist() == [1, *(np.cumprod(units) % p)]
    assert F.power(p - 2, np.arange(-3, 9)).tolist() == [pow(-2, n, p) for n in range(-3, 9)]
    A = x * y % p
    assert matmul(field, A, A[::-1]).tolist() == (A.dot(A[::-1]) % p).tolist()


@pytest.mark.parametrize("p", [3, 17, 65521, 15 * 2**27 + 1, 2**64 - 59])
def test_polynomials_over_primes(p, fields, rng, force):
    force(terms_worth_a_transform=0, conditions_in_a_leaf=9)
    fast, plain = (Ring(field) for field in fields(p))
    for n, m in [(1, 1), (1, 40), (8, 9), (16, 17), (33, 5), (5, 130)]:
        P, Q = plain.field.random(rng, 2, 2, 3, n), plain.field.random(rng, 2, 3, 2, m)
        for window in [(0, None), (n - 1, n + m // 2), (m, n + m + 3)]:
            assert fast.product(P, Q, *window).tolist() == plain.product(P, Q, *window).tolist()
    points, residuals = plain.field.random(rng, 50), plain.field.random(rng, 4, 1, 50)
    bases = [InterpolationBasis(ring, [0, -3, 2, 0]) for ring in (fast, plain)]
    for basis in bases:
        basis.impose(PointTree(basis.ring, basis.ring(points)), residuals)
    found, expected = ([P.tolist() for P in basis.factors] for basis in bases)
    assert found == expected


@pytest.mark.parametrize("q", [2, 16, 512, 27, 625, 251])
def test_triangular_systems(q, fields, rng):
    fast, plain = fields(q)
    for height, n in [(1, 1), (3, 33), (20, 130)]:
        X, U = awkward(plain, rng, height, n), awkward(plain, rng, n, n)
        np.fill_diagonal(U, np.maximum(U.diagonal(), 1))
        assert np.array_equal(linalg.substitute(fast, X, U), linalg.substitute(plain, X, U))


@pytest.mark.parametrize("route", accelerator.available())
def test_each_route_decodes_and_is_named(route, monkeypatch, rng):
    monkeypatch.setenv(accelerator.VARIABLE, route)
    code = EvaluationCode(HermitianTower(8), 150, m=21)
    message = code.random_message(rng)
    assert message in code.list_decode(
        corrupt_columns(code, code.encode(message), code.radius, rng)
    )
    assert route in subprocess.check_output([*COMMAND, "--version"], text=True)


def test_a_route_that_is_not_here_is_refused(monkeypatch, folded):
    monkeypatch.setenv(accelerator.VARIABLE, "altivec")
    with pytest.raises(InputError, match="numpy"):
        FiniteField(16)
    assert folded("--version").status == 2


@pytest.mark.skipif(not COMPILED, reason="there is no kernel")
def test_arrays_that_do_not_fit_are_refused(monkeypatch):
    monkeypatch.setenv(accelerator.VARIABLE, COMPILED[0])
    field = FiniteField(16)
    C, A, B = field.zeros(2, 4), field.zeros(2, 3), field.zeros(3, 4)
    for arguments in [
        (C, A, B[:2]),
        (C.T.copy().T, A, B),
        (C, A, B, np.array([0, 2])),
        (C.astype(int), A, B),
    ]:
        with pytest.raises(ValueError, match="do not fit"):
            field.unchecked.kernel.add_product(*arguments)


def clangs():
    folders = map(Path, os.get_exec_path())
    found = (path for folder in folders for path in folder.glob("clang*"))
    return sorted({path.resolve() for path in found if re.fullmatch(r"clang(-\d+)?", path.name)})


@pytest.mark.compilers
@pytest.mark.skipif(platform.machine() != "x86_64" or not shutil.which("objdump"), reason="x86")
@pytest.mark.parametrize("clang", clangs(), ids=str)
def test_clang_encodes_the_offsets_that_it_means(clang, tmp_path):
    """This needs no processor with GFNI: the assembly is compared with the disassembly."""
    source, target = ROOT / "reference/fields/compiled/module.c", tmp_path / "kernel.o"
    command = [clang, "-O3", "-fPIC", "-I", sysconfig.get_path("include"), source, "-o"]
    # A preloaded sanitizer is meant for Python alone.
    options = {"text": True, "env": {**os.environ, "LD_PRELOAD": ""}}
    subprocess.check_call([*command, target, "-c"], **options)

    def offsets(command):
        lines = re.findall(r"vgf2p8affineqb.*", subprocess.check_output(command, **options))
        return [[int(x or "0", 0) for x in re.findall(r"(-?\w*)\(%", line)] for line in lines]

    meant = offsets([*command, "-", "-S"])
    assert meant and offsets(["objdump", "-d", target]) == meant


def plant(monkeypatch, faulty):
    """A kernel with both routes, which gets one bit wrong where `faulty(maps, C)` holds."""

    def add_product(route, field, maps, C, C_rows, A, B, B_rows):
        maps, C, A, B = map(np.asarray, (maps, C, A, B))
        gfni = route == "gfni"
        for piece, byte in np.ndindex(maps.shape[1:3]):
            chosen = maps[A, piece, byte]
            if gfni:
                # Intel's definition: bit i is the parity of x and byte 7 − i of the matrix.
                x = (B >> 8 * piece & 255)[..., None]
                images = (np.bitwise_count(chosen[:, :, None, ::-1] & x) & 1) @ 2 ** np.arange(8)
            else:
                images = np.take_along_axis(chosen, (B >> 4 * piece & 15)[None], axis=2)
            C ^= np.bitwise_xor.reduce(images, axis=1).astype(C.dtype) << 8 * byte
        C[-1, -1] ^= faulty(maps, C)

    module = ModuleType("planted")
    module.supported, module.add_product = lambda: {"gfni": 1, "avx2": 1}, add_product
    monkeypatch.setattr(accelerator, "compiled", lambda: module)
    monkeypatch.delenv(accelerator.VARIABLE, raising=False)


@pytest.mark.parametrize("route", ["gfni", "avx2"])
def test_a_right_route_is_kept(route, monkeypatch):
    plant(monkeypatch, lambda maps, C: False)
    monkeypatch.setenv(accelerator.VARIABLE, route)
    assert accelerator.chosen() == route


@pytest.mark.parametrize("named", ["", "gfni"])
def test_a_wrong_route_gives_way_to_the_next_with_one_warning(named, monkeypatch):
    plant(monkeypatch, lambda maps, C: maps.shape[1:] == (2, 2, 8))
    monkeypatch.setenv(accelerator.VARIABLE, named)
    with pytest.warns(RuntimeWarning, match="route gfni gives wrong products") as caught:
        assert [FiniteField(q).unchecked.kernel.instructions for q in (4, 512)] == ["avx2"] * 2
    assert len(caught) == 1


@pytest.mark.parametrize(
    "faulty",
    [
        lambda maps, C: C.itemsize == 1,
        lambda maps, C: C.shape[1] <= 32,
        lambda maps, C: C.shape[1] > 256 and C.itemsize == 2,
    ],
)
def test_numpy_takes_over_from_wrong_routes(faulty, monkeypatch):
    plant(monkeypatch, faulty)
    with pytest.warns(RuntimeWarning, match="wrong products"):
        field = FiniteField(256)
    # a·a^7 = a^4 + a^3 + a^2 + 1 modulo Conway's polynomial.
    assert matmul(field, np.array([[2]]), np.array([[128]])).tolist() == [[0b11101]]
    assert field.unchecked.kernel is None


def test_checking_the_route_does_not_load_numpy():
    script = "import sys, reference.accelerator as a; a.chosen(); sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-W", "error", "-c", script], check=True, cwd=ROOT)


def test_a_dropped_field_is_freed_without_the_collector(fields, rng):
    gc.disable()
    try:
        field = next(fields(65536))
        matmul(field, *field.random(rng, 2, 3, 3))
        parts = [weakref.ref(x) for x in (field, field.tables, field.tables.kernel)]
        del field
        assert [part() for part in parts] == [None] * 3
    finally:
        gc.enable()


def test_a_refusal_names_the_missing_kernel_where_that_is_a_cause(monkeypatch):
    monkeypatch.setenv(accelerator.VARIABLE, accelerator.NUMPY)
    monkeypatch.setattr(accelerator, "_is_sound", lambda module, route: True)
    code = FoldedCode(HermitianTower(16, 3), 51, 16320)
    with pytest.raises(LimitError, match="compiled kernel is not in use") as refusal:
        code.list_decode(np.zeros((code.N, code.m), int))
    assert ("unset FOLDED_KERNEL" in str(refusal.value)) == bool(COMPILED)
    monkeypatch.setattr(accelerator, "compiled", lambda: None)
    with pytest.raises(LimitError, match="a C compiler"):
        code.require_decodable()
    # The kernel would not be enough for the first of these, and does not serve the second.
    monkeypatch.setattr(limits, "DECODING_WORK", 2**25)
    for other in (code, FoldedCode(HermitianTower(13), 42, 500)):
        with pytest.raises(LimitError, match="field operations") as refusal:
            other.require_decodable()
        assert "kernel" not in str(refusal.value)


def test_a_refusal_to_prune_names_the_missing_kernel(monkeypatch, rng):
    monkeypatch.setenv(accelerator.VARIABLE, accelerator.NUMPY)
    code = FoldedCode(GarciaStichtenothTower(16), 15, 480)
    word, wrong = code.encode(code.random_message(rng)), rng.permutation(code.N)[: code.radius]
    word[wrong] ^= rng.integers(1, 256, (len(wrong), 1))
    with pytest.raises(LimitError, match=r"pruning.*compiled kernel is not in use.*at most"):
        code.list_decode(word, decoder="folded", work_limit=100)


@pytest.mark.skipif("FOLDED_EXPECT_KERNEL" not in os.environ, reason="only where CI expects it")
def test_the_kernel_was_built():
    assert accelerator.compiled() is not None
