"""Not in the paper: no threshold and no machine word changes a result."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import isqrt
from typing import Any

import sympy

from proofs_checks.probes import operations as op
from proofs_checks.probes.cases import GOLDILOCKS
from proofs_checks.probes.descriptions import on_hermitian, on_line
from proofs_checks.probes.sweep import Draw, drawn_thresholds
from proofs_checks.running.checks import INSTANCES, Cases, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Instance
from reference import thresholds

Trial = tuple[Any, ...]
"""An operation of `operations`, and its arguments after the source of randomness."""

_PRIMES = (97, 2**61 - 1, GOLDILOCKS, 2**89 - 1)
"""With a few roots of 1 of even order, with two, with many, and beyond a word."""
_WORDS = (7, 8, 15, 16, 24, 31, 32, 53, 63, 64)


def _nearest_fields(n: int) -> list[int]:
    """The last field up to n elements and the first beyond: prime, and of odd characteristic."""
    powers = sorted(p**d for p in sympy.primerange(3, 60) for d in range(2, 8))
    below = [q for q in powers if q <= n][-1:]
    return [*below, min(q for q in powers if q > n), int(sympy.nextprime(n))]


def _encoding_on_orbits(order: int, terms: int) -> Trial:
    p = next(p for p in sympy.primerange(2 * terms + order, 10**5) if p % order == 1 % order)
    gamma = pow(int(sympy.primitive_root(p)), (p - 1) // order, p)
    return (
        op.encodings,
        on_line(p, N=p - 1, k=terms, m=1, gamma=gamma),
        thresholds.now().many_functions,
    )


def _ceil_sqrt(n: int) -> int:
    """It changes just where n passes a square."""
    return isqrt(max(n - 1, 0)) + 1


def _wide_elimination(entries: int) -> Trial:
    height = _ceil_sqrt(entries) // 2 + 1
    return op.elimination, 9, height, -(-entries // height)


# For each threshold, the trials in which the quantity that it is compared with is about n.
# Those in the second table concern routes that the kernel replaces.
_TRIALS: dict[str, Callable[[int], list[Trial]]] = {
    "entries_worth_a_call": lambda n: [(op.elements, q, n) for q in (16, 27, 1024)],
    "field_with_a_table_of_sums": lambda n: [(op.elements, q, 99) for q in _nearest_fields(n)],
    "sparsest_table_of_powers": lambda n: [(op.powers, GOLDILOCKS, 5, 5 * n)],
    "products_per_thread": lambda n: [(op.product, 16, 1 + n // 2**18, 2**8, 2**11 + 3)],
    "entries_per_thread": lambda n: [(op.elements, 4, max(2 * n, 1030))],
    "columns_per_thread": lambda n: [(op.product, 27, 64, 64, 2 * n)],
    "long_row": lambda n: [(op.product, q, n + 3, 5, n) for q in (16, 25)],
    "products_per_conversion": lambda n: [(op.product, GOLDILOCKS, 3 * n, 3 * n, 3 * n)],
    "products_worth_blas": lambda n: [(op.product, q, 1, 1, n) for q in (49, 251)],
    "rows_worth_tables": lambda n: [(op.product, q, n, 70, 4 * n) for q in (27, 625)],
    "cached_entries": lambda n: [_wide_elimination(n)],
    "matrix_entries": lambda n: [(op.polynomial_work, q, _ceil_sqrt(n)) for q in (12289, 67**2)],
    "terms_worth_a_transform": lambda n: [(op.windows, p, 1, n - n // 2, n // 2) for p in _PRIMES],
    "lopsided_product": lambda n: [(op.windows, p, 2, 9, 9 * n - 8) for p in _PRIMES],
    "short_polynomial": lambda n: [(op.windows, p, 2, n, 5) for p in _PRIMES],
    "conditions_in_a_leaf": lambda n: [(op.reduced_basis, p, 3, n) for p in (5, GOLDILOCKS)],
    "largest_field_to_search": lambda n: [(op.roots, q) for q in (2**11, *_nearest_fields(n))],
    "long_series": lambda n: [(op.series_work, q, 3, n) for q in (7, 9)],
    "few_series": lambda n: [(op.series_work, 8, n, 40)],
    "few_terms": lambda n: [(op.series_work, 25, 4, n)],
    "few_term_products": lambda n: [(op.series_work, 9, -(-n // 64), 8)],
    "terms_in_a_block": lambda n: [(op.series_over_a_prime, 3, n)],
    "many_functions": lambda n: [(op.encodings, on_hermitian(25, l=400, N=1200), n)],
    "products_per_fibre": lambda n: [(op.encodings, on_hermitian(4, l=30), 32 + n // 16)],
    "long_orbit": lambda n: [_encoding_on_orbits(n, 8 * n + 9)],
    "terms_per_grade": lambda n: [_encoding_on_orbits(17, 17 * n)],
    "functions_in_a_block": lambda n: [(op.basis, 2, 4 if n < 16 else 7)],
    "entries_in_a_batch": lambda n: [
        (op.decoding, on_line(257, N=256, k=250, m=1), "unique", 2 + n // 256)
    ],
    "short_line": lambda n: [(op.decoding, on_line(2048, N=n, k=max(n - 8, 1), m=1), "folded")],
    "longest_for_voting": lambda n: [
        (op.decoding, on_line(65537, N=n, k=max(n - 6, 1), m=1), "unique")
    ],
    "equations_in_a_block": lambda n: [
        (op.decoding, on_line(q, N=k + 2, k=max(k, 1), m=3, gamma=3), "folded")
        for q, k in ((2048, n), (65537, n), (2**89 - 1, n // 8))
    ],
}
_WITHOUT_THE_KERNEL: dict[str, Callable[[int], list[Trial]]] = {
    "few_products": lambda n: [(op.product, q, 4, 4, -(-n // 16)) for q in (32, 81)],
    "products_in_one_thread": lambda n: [(op.product, 65521, 8, 8, -(-n // 64))],
    "most_tabled_rows": lambda n: [(op.product, q, 40, n, 110) for q in (8, 512)],
    "chunk": lambda n: [(op.product, q, 9, 9, 50 + n // 64) for q in (4, 9)],
    "panel": lambda n: [(op.elimination, q, 2 * n + 1, 2 * n + 5) for q in (4, 7)],
}
SIZED = _TRIALS | _WITHOUT_THE_KERNEL
DEPENDS_ON_THE_WORD = ("short_search", "patience", "head_start", "steps_not_worth_algebra")
"""No size of input decides on which side of these a search falls. The sweep forces them."""
COSTLY = (
    "products_per_thread",
    "entries_per_thread",
    "entries_in_a_batch",
    "matrix_entries",
    "functions_in_a_block",
)


def _instances_of(trials: list[Trial], about: str, rng: Rng) -> Iterator[Instance]:
    for operation, *arguments in trials:
        shown = f"{operation.__name__}({', '.join(map(str, arguments))})"
        yield Instance(f"{about}: {shown}", *operation(rng, *arguments))


def _route_name(uses_kernel: bool) -> str:
    return "with the kernel" if uses_kernel else "numpy"


def _with_threshold(name: str, value: int, sizes: tuple[int, ...], rng: Rng) -> Iterator[Instance]:
    # Instances are made inside the block and handed out after it, so that it affects nothing else.
    with thresholds.forced(**{name: value, "uses_kernel": name in _TRIALS}):
        found = [x for n in sizes for x in _instances_of(SIZED[name](n), f"{name} = {value}", rng)]
    yield from found


def both_sides_of_each_threshold(name: str, rng: Rng) -> Instances:
    """The operation that a threshold steers gives its plain definition's result at that size, and
    just below and above it. A case is the threshold's name.

    Every size counts.
    """
    value = getattr(thresholds.USUAL, name)
    yield from _with_threshold(name, value, (value - 1, value, value + 1), rng)


def each_threshold_made_tiny(name: str, rng: Rng) -> Instances:
    """The same with that one threshold lowered to 3, on inputs that are several times past it.

    Every size counts.
    """
    yield from _with_threshold(name, 3, (4, 11), rng)


def _trials_of_every_operation(q: int, rng: Rng) -> list[Trial]:
    height, depth, width, n = rng.integers(2, 14, 4).tolist()
    over_a_prime = [
        (op.windows, q, 1 + n % 3, depth, 3 * width),
        (op.reduced_basis, q, 2 + n % 3, 2 * n),
        (op.taylor_series, q, min(height // 2 + 2, q), min(depth // 2, q)),
    ]
    return [
        (op.elements, q, 40),
        (op.powers, q, 6, 11),
        (op.product, q, height, depth, 3 * width),
        (op.elimination, q, height, width + 4),
        (op.polynomial_work, q, min(n + 5, q)),
        (op.roots, q),
        (op.series_work, q, height, depth),
        (op.substitution, q, 3, n),
        *(over_a_prime if sympy.isprime(q) else []),
    ]


def all_thresholds_at_random(q: int, rng: Rng) -> Instances:
    """All thresholds are lowered at random, with the kernel and without it. Elements, matrices,
    polynomials and series then compute as they do by definition. A case is q.

    Every operation counts.
    """
    for uses_kernel in (True, False, False):
        with thresholds.forced(**drawn_thresholds(Draw(rng)) | {"uses_kernel": uses_kernel}):
            found = list(
                _instances_of(_trials_of_every_operation(q, rng), _route_name(uses_kernel), rng)
            )
        yield from found


def both_sides_of_each_word(bits: int, rng: Rng) -> Instances:
    """The last prime below 2^bits and the first above it go through all those operations, and
    through each decoder; at 256 bits, only the former. So do products whose sums run from below
    2^bits to four times that. A case is the bits.

    Every operation counts.
    """
    primes = [int(sympy.prevprime(2**bits))]
    if bits < 256:
        primes.append(int(sympy.nextprime(2**bits)))
    for p in primes:
        trials = _trials_of_every_operation(p, rng)
        unfolded = on_line(p, N=7, k=2, m=1, places=[p - 1 - i for i in range(7)])
        trials += [(op.decoding, unfolded, name) for name in ("unique", "guruswami-sudan")]
        trials.append((op.decoding, on_line(p, N=5, k=3, m=4, gamma=3), "folded"))
        yield from _instances_of(trials, "", rng)
    if bits <= 32:
        # Four products of the largest elements add up to about 2^bits.
        p = int(sympy.prevprime(isqrt(2**bits // 4)))
        trials = [(op.product, p, 3, depth, 5) for depth in range(3, 19)]
        with thresholds.forced(uses_kernel=False):
            found = list(_instances_of(trials, "numpy", rng))
        yield from found


def lengths_past_each_word(q: int, rng: Rng) -> Instances:
    """Runs of terms are so long that their sum or the sum of their squares passes each word, signed
    or not, and each float. Exponents pass the word of a label. All is tried without the kernel too.

    Every length counts.
    """
    largest_digit = min(sympy.primefactors(q)) - 1
    needed = {2**bits // size for bits in _WORDS for size in (largest_digit, largest_digit**2)}
    trials: list[Trial] = [
        (op.long_runs, q, n + n // 16 + 2) for n in sorted(needed) if 0 < n < 2**17
    ]
    trials += [(op.high_degrees, q, 65537 if 2**8 < q < 2**16 else 257)]
    for uses_kernel in (True, False):
        with thresholds.forced(uses_kernel=uses_kernel):
            found = list(_instances_of(trials, _route_name(uses_kernel), rng))
        yield from found


CHECKS = (
    Check(
        "fast-routes",
        "own",
        "Not in the paper. Every fast route gives the result of its plain definition, on both "
        "sides of its threshold, and whether or not the numbers fit a machine word.",
        [
            Probe(each_threshold_made_tiny, INSTANCES, list(SIZED)),
            Probe(
                all_thresholds_at_random,
                INSTANCES,
                Cases(
                    [2, 3, 16, 25, 27, 49, 243, 251, 256, 512, 625, 65521, 65537, GOLDILOCKS], [13]
                ),
            ),
            Probe(
                both_sides_of_each_threshold,
                INSTANCES,
                Cases([name for name in SIZED if name not in COSTLY], COSTLY),
            ),
            Probe(both_sides_of_each_word, INSTANCES, [8, 15, 16, 24, 31, 32, 53, 63, 64, 256]),
            Probe(
                lengths_past_each_word, INSTANCES, [3, 9, 251, 127**2, 65521, 2**28 - 57, 2**56 - 5]
            ),
        ],
    ),
)
