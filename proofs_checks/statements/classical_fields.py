"""Field arithmetic, which every other check trusts."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from typing import Any

import numpy as np

from proofs_checks.probes import fields, rings
from proofs_checks.probes.cases import GOLDILOCKS
from proofs_checks.probes.frequencies import frequency
from proofs_checks.running.checks import (
    EXHAUSTIVE,
    INSTANCES,
    Cases,
    Check,
    Instances,
    Probe,
    Rng,
)
from proofs_checks.running.instances import Comparison, Instance, equal, holds
from reference import FiniteField
from reference.fields.field import Array
from reference.fields.library import flint
from reference.fields.matrices.linalg import kernel, rank, rref
from reference.fields.matrices.products import matmul
from reference.fields.rings import polynomials

_INTEGERS = (np.int8, np.uint8, np.int32, np.int64, np.uint64)


def _as_polynomials(F: FiniteField, labels: Array) -> list[Any]:
    """A label's digits to base p are the coefficients of a polynomial over F_p."""
    ring = flint.fmpz_mod_poly_ctx(F.p)
    return [ring([int(x) // F.p**i % F.p for i in range(F.d)]) for x in np.ravel(labels)]


def labels_against_polynomials(q: int, rng: Rng) -> Instances:
    """Sums, products, quotients and powers of random labels are those of FLINT's polynomials over
    F_p, reduced by the field's modulus.

    Non-trivial if q > 2.
    """
    F = FiniteField(q)
    x, y = F.random(rng, 2, 40)
    y = np.where(y == 0, 1, y)
    modulus = flint.fmpz_mod_poly_ctx(F.p)(list(F.modulus))
    pairs = list(zip(_as_polynomials(F, x), _as_polynomials(F, y), strict=True))
    quotients = zip(_as_polynomials(F, F.div(x, y)), pairs, strict=True)
    ends = [np.array([np.iinfo(kind).min, np.iinfo(kind).max], kind) for kind in _INTEGERS]
    exponents = [*ends, np.array([-(3**50), 3**50], object)]
    y_0 = pairs[0][1]
    extreme_powers = [[y_0.pow_mod(int(e) % (q - 1), modulus) for e in n] for n in exponents]
    in_upper_half = int((2 * x.astype(object) >= q).sum())

    def agree(name: str, labels: Array, expected: list[Any]) -> Comparison:
        return holds(f"{name} agree", _as_polynomials(F, labels) == expected)

    yield Instance(
        "",
        agree("sums", F.add(x, y), [f + g for f, g in pairs]),
        agree("differences", F.sub(x, y), [f - g for f, g in pairs]),
        agree("products", F.mul(x, y), [f * g % modulus for f, g in pairs]),
        frequency("random labels in the upper half", in_upper_half, len(x), Fraction(q // 2, q)),
        holds("quotients agree", all(h * g % modulus == f for h, (f, g) in quotients)),
        agree("powers", F.power(x, q + 4), [f**5 % modulus for f, _ in pairs]),
        holds(
            "so do those at the ends of each integer type",
            [_as_polynomials(F, F.power(y[0], n)) for n in exponents] == extreme_powers,
        ),
        trivial=q == 2,
    )


def matrices_against_labels(q: int, rng: Rng) -> Instances:
    """Products of matrices and of polynomials are summed label by label. A matrix that is made to
    have a given rank has it, and annihilates its kernel. `rref` gives it the same form as its right
    factor, which has the same row space.

    Non-trivial if the matrices are large enough to be worked in blocks.
    """
    F = FiniteField(q)
    add, mul = F.unchecked.add, F.unchecked.mul
    for n, k, m in ((3, 2, 4), (20, 10, 24) if F.is_large else (150, 110, 230)):
        A = np.vstack([np.eye(k, dtype=int), F.random(rng, n - k, k)])[rng.permutation(n)]
        B = np.hstack([np.eye(k, dtype=int), F.random(rng, k, m - k)])[:, rng.permutation(m)]
        A, B = F.labels(A, "A"), F.labels(B, "B")
        product = reduce(add, (mul(A[:, [i]], B[i]) for i in range(k)))
        f, g = A[0], B[0]
        shifts = (np.concatenate([F.zeros(i), mul(f[i], g), F.zeros(k - 1 - i)]) for i in range(k))
        null = kernel(F, product)
        yield Instance(
            f"{n} × {k} times {k} × {m}",
            holds("the products agree", np.array_equal(matmul(F, A, B), product)),
            holds(
                "its echelon form is that of B", np.array_equal(rref(F, product)[0], rref(F, B)[0])
            ),
            equal(
                "its rank, and that of its kernel", [rank(F, product), rank(F, null)], [k, m - k]
            ),
            holds("it annihilates its kernel", matmul(F, product, null.T) == 0),
            equal("a product of polynomials", polynomials.multiply(F, f, g), reduce(add, shifts)),
            trivial=n < 20,
        )


FIELDS = Cases([2, 7, 16, 81, 256, 343, 1024, 65521, GOLDILOCKS, 2**255 - 19], [3**10, 2**16])


_TINY = [3, 7, 8, 9]
# The last two are about two thirds of a power of two, where a careless draw is most uneven.
_LARGE = [65537, 2**32 - 5, 2**61 - 1, GOLDILOCKS, 2**65 // 3 + 37, 2**71 // 3 + 27]

CHECKS = (
    Check(
        "field-arithmetic",
        "own",
        "Classical, and trusted by every other check. Labels, matrices and polynomials compute as "
        "the elements of GF(q) do.",
        [
            Probe(labels_against_polynomials, INSTANCES, FIELDS),
            Probe(matrices_against_labels, INSTANCES, FIELDS),
            Probe(fields.conway_polynomials, EXHAUSTIVE),
            Probe(fields.every_element, EXHAUSTIVE, Cases([2, 9, 13, 16, 25, 27], [64, 81, 125])),
            Probe(fields.labels_in_other_forms, INSTANCES, [7, 27, GOLDILOCKS]),
            Probe(fields.groups_of_large_primes, INSTANCES, _LARGE),
            Probe(fields.extensions_by_definition, INSTANCES, [5, 8, 9, 16]),
            Probe(rings.polynomials_at_points, INSTANCES, [*_TINY, 65537]),
            Probe(rings.arrays_of_polynomials, INSTANCES, _TINY),
            Probe(rings.factors_and_resultants, INSTANCES, _TINY),
            Probe(rings.taylor_coefficients, INSTANCES, [3, 7, 25, GOLDILOCKS]),
            Probe(rings.rows_of_series, INSTANCES, [2, 3, 5, 251, 257]),
            Probe(rings.reduced_bases, INSTANCES, [2, 5, 9]),
        ],
    ),
)
