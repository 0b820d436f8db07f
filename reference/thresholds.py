"""The sizes at which one route to a result gives way to another, or work is cut into pieces.

All routes give the same result, so these affect only the time. They were measured on x86-64. The
checks lower them with `forced`, so that tiny inputs take the routes of long ones.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, fields, replace
from typing import Any


def _size(usual: int, *, least: int = 1) -> int:
    """`least` is the smallest value that the code can work with."""
    return field(default=usual, metadata={"least": least})


@dataclass(frozen=True)
class Thresholds:
    """One setting of them all."""

    uses_kernel: bool = True
    """Whether a new field takes the compiled kernel, if there is one."""

    # Elements

    entries_worth_a_call: int = _size(1 << 12)
    """Calling the kernel costs about as much as numpy's products of this many entries."""
    field_with_a_table_of_sums: int = _size(729)
    """Up to this size a table of all sums stays in the processor's cache."""
    sparsest_table_of_powers: int = _size(4)
    """A table of consecutive powers is made if it is at most so many times the result's size."""
    products_per_thread: int = _size(1 << 26)
    """The kernel starts a thread for so many multiplications in a product."""
    entries_per_thread: int = _size(1 << 20)
    """The same, entry by entry."""
    columns_per_thread: int = _size(256)
    """Threads share out the columns in multiples of this, which is the widest strip."""

    # Matrices

    few_products: int = _size(4096)
    """Below this many multiplications, setting up tables or digits costs more than it saves."""
    long_row: int = _size(256)
    """A product with shorter rows is transposed, if that makes them longer."""
    products_per_conversion: int = _size(8, least=0)
    """Moving an entry to or from FLINT takes as long as so many products of Python's integers."""
    products_worth_blas: int = _size(1 << 14)
    """From so many multiplications on, BLAS beats the kernel's logarithms."""
    products_in_one_thread: int = _size(1 << 18)
    """OpenBLAS wakes its threads above this, which for a small product is slower than it."""
    rows_worth_tables: int = _size(16)
    """The kernel tabulates multiples of rows for a product this high, and four times as wide."""
    most_tabled_rows: int = _size(128)
    """numpy tabulates multiples of so many rows at a time."""
    chunk: int = _size(1 << 18)
    """Temporaries of about this many entries stay in the processor's cache."""
    panel: int = _size(48)
    """Elimination goes by panels of this width, from two panels on."""
    cached_entries: int = _size(1 << 15)
    """With the kernel, it goes by panels from so many entries on."""

    # Polynomials and series

    matrix_entries: int = _size(1 << 22)
    """Polynomials are handled by matrices of up to so many entries, and beyond that by halving."""
    terms_worth_a_transform: int = _size(256, least=0)
    """Polynomials over F_p with more terms than this in all are multiplied by the kernel…"""
    lopsided_product: int = _size(4)
    """…and in pieces, if the product is more than so many times as long as its first factor."""
    short_polynomial: int = _size(9, least=0)
    """Without the kernel, a first factor of up to so many terms is taken term by term."""
    conditions_in_a_leaf: int = _size(64)
    """A basis of polynomial vectors takes so many points one by one."""
    largest_field_to_search: int = _size(2**11)
    """Up to this size, the roots of many polynomials are found by trying every element."""
    long_series: int = _size(32)
    """Longer series are multiplied by one series as polynomials…"""
    few_series: int = _size(8)
    """…or if there are more than these, by a matrix."""
    few_terms: int = _size(3)
    """Series of more terms than this are multiplied all at once…"""
    few_term_products: int = _size(1 << 17)
    """…up to so many products."""
    terms_in_a_block: int = _size(512)
    """Many series over F_p are multiplied by one, so many terms at a time."""

    # Functions

    many_functions: int = _size(32)
    """Matrix products pay off for so many functions…"""
    products_per_fibre: int = _size(1 << 14)
    """…if a fibre also takes so many multiplications."""
    long_orbit: int = _size(16)
    """On the line, going by orbits pays off from this order of σ…"""
    terms_per_grade: int = _size(8)
    """…and so many times as many terms."""
    functions_in_a_block: int = _size(64)
    """A Garcia–Stichtenoth basis is reduced by so many functions at a time."""
    entries_in_a_batch: int = _size(1 << 20)
    """Work on many functions, places or words goes by arrays of about this size."""

    # Decoders

    short_line: int = _size(1024, least=0)
    """A Reed–Solomon code of up to this length is decoded from its syndromes."""
    longest_for_voting: int = _size(256)
    """Over a prime field, the votes of a longer Reed–Solomon code give way to one division."""
    equations_in_a_block: int = _size(128)
    """Solving takes so many equations one by one, and an eighth as many in Python's integers."""
    short_search: int = _size(2000, least=0)
    """A search by columns that is expected to take so few steps is not worth avoiding."""
    patience: int = _size(10)
    """While there is another route, a search is given up at this multiple of what is expected."""
    head_start: int = _size(1000, least=0)
    """With a precode, the search by columns gets these steps beyond those of the blocks."""
    steps_not_worth_algebra: int = _size(50, least=0)
    """Where any decoder will do, a search of so few steps is taken before an algebraic one."""


USUAL = Thresholds()
LEAST: dict[str, int] = {x.name: x.metadata["least"] for x in fields(Thresholds) if x.metadata}
"""The smallest value of each size."""
_IN_FORCE = ContextVar("thresholds", default=USUAL)


def now() -> Thresholds:
    """The thresholds that are in force: the usual ones, except inside `forced`."""
    return _IN_FORCE.get()


@contextmanager
def forced(**values: Any) -> Iterator[None]:
    """Other thresholds, for this thread alone and until the block ends."""
    token = _IN_FORCE.set(replace(now(), **values))
    try:
        yield
    finally:
        _IN_FORCE.reset(token)
