"""The compiled kernel gives what the numpy routes give, with each instruction set here."""

import os
import subprocess

import numpy as np
import pytest
from oracles import COMMAND

from reference import (
    EvaluationCode,
    FiniteField,
    HermitianTower,
    InputError,
    accelerator,
    corrupt_columns,
)
from reference.fields import kernel, linalg, polynomials
from reference.fields.products import add_to_rows, matmul

COMPILED = accelerator.available()[:-1]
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
            assert getattr(field.unchecked.kernel, "instructions", accelerator.NUMPY) == route
            yield field

    return both


def awkward(field, rng, height, width):
    """A random matrix, as a view that is shifted, strided, reversed or transposed."""
    layout = rng.integers(5)
    large = field.random(rng, *[2 * max(height, width) + 1] * 2).astype(field.dtype)
    large *= rng.random(large.shape) < rng.choice([0.1, 0.9, 1])
    view = [large, large[1:, 1:], large[::2, ::2], large[::-1, ::-1], large.T][layout]
    return view[:height, :width]


@pytest.mark.parametrize("d", range(1, 17))
def test_products_in_every_field(d, fields, rng):
    fast, plain = fields(2**d)
    for width in rng.choice(WIDTHS, 6, replace=False):
        height, depth = rng.integers(1, 10), rng.choice(DEPTHS)
        A, B = awkward(plain, rng, height, depth), awkward(plain, rng, depth, width)
        assert np.array_equal(matmul(fast, A, B), matmul(plain, A, B))
        assert np.array_equal(matmul(fast, B.T, A.T), matmul(plain, A, B).T)
    everything = np.arange(2**d)
    for x, y in [(everything, everything[::-1]), (B[:, :1], B), (B[:3, None], B), (B, 2**d - 1)]:
        x, y = np.broadcast_arrays(x, y)
        assert np.array_equal(fast.unchecked.kernel.mul(x, y), plain.unchecked.mul(x, y))


@pytest.mark.parametrize("q", [2, 16, 256, 512, 65536])
def test_rows_are_added_in_place_and_nothing_else_changes(q, fields, rng):
    fast, plain = fields(q)
    for width in WIDTHS:
        M, rows = plain.random(rng, 23, width + 9).astype(plain.dtype), rng.permutation(23)
        targets, sources = np.split(rows[:20], [rng.integers(0, 21)])
        A, expected = awkward(plain, rng, len(targets), len(sources)), M.copy()
        add_to_rows(plain, expected[:, 5:-4], targets, A, sources)
        add_to_rows(fast, M[:, 5:-4], targets, A, sources)
        assert np.array_equal(M, expected)


@pytest.mark.parametrize("d", range(1, 17))
def test_elimination_in_every_field(d, fields, rng):
    fast, plain = fields(2**d)
    for height, rank, width in [(1, 1, 1), (9, 4, 3), (5, 5, 300), (70, 33, 65), (130, 101, 270)]:
        M = matmul(plain, awkward(plain, rng, height, rank), awkward(plain, rng, rank, width))
        for found, expected in zip(linalg.rref(fast, M), linalg.rref(plain, M), strict=True):
            assert np.array_equal(found, expected)
    stack = np.stack([awkward(plain, rng, 6, 9) for _ in range(5)])
    assert np.array_equal(linalg.rref_each(fast, stack), linalg.rref_each(plain, stack))


def test_threads_share_out_the_columns(fields, rng, monkeypatch):
    monkeypatch.setattr(kernel, "_PRODUCTS_PER_THREAD", 1)
    monkeypatch.setattr(kernel, "_ENTRIES_PER_THREAD", 1)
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
    monkeypatch.setenv(accelerator.VARIABLE, "neon")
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


@pytest.mark.skipif("FOLDED_EXPECT_KERNEL" not in os.environ, reason="only where CI expects it")
def test_the_kernel_was_built():
    assert accelerator.compiled() is not None
