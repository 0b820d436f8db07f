"""Affine subspaces of F_q^k in a canonical form."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from reference import limits
from reference.errors import InputError, instance, integer
from reference.fields.field import Array, FiniteField
from reference.fields.matrices.linalg import kernel, rref
from reference.fields.matrices.products import matmul


def checked_length(name: str, length: int, least: int) -> int:
    """The length of a vector, once it is known to be within the limits."""
    length = integer(name, length, least)
    limits.require(length, limits.ITERATED, f"{name} is {{}}", "lower it")
    return length


class AffineSubspace:
    """`offset` plus the span of `directions` in $𝔽_q^k$, or the empty set.

    `basis` is in reduced row echelon form and `offset` is zero at its `pivots`, so equal sets have
    equal attributes. The empty set has dimension $−1$, and its offset means nothing.

    >>> from reference import FiniteField
    >>> W = AffineSubspace(FiniteField(3), [1, 1, 0], [[0, 2, 2]])
    >>> W.dimension, [1, 0, 2] in W, [point.tolist() for point in W.points()]
    (1, True, [[1, 0, 2], [1, 1, 0], [1, 2, 1]])
    """

    def __init__(self, field: FiniteField, offset: ArrayLike, directions: ArrayLike = ()) -> None:
        field = instance(field, FiniteField)
        point, rows = field.labels(offset, "the offset"), field.labels(directions, "the directions")
        if point.ndim != 1 or (rows.size and rows.shape[1:] != point.shape):
            raise InputError("An affine subspace takes one vector and a list of equally long ones.")
        self.field, self.k, self.is_empty = field, len(point), False
        self.basis, self.pivots = rref(field, rows if rows.size else field.zeros(0, self.k))
        self.offset = field.unchecked.sub(
            point, matmul(field, point[None, self.pivots], self.basis)[0]
        )

    @classmethod
    def empty(cls, field: FiniteField, k: int) -> AffineSubspace:
        """The empty subset of $𝔽_q^k$."""
        nothing = cls(field, instance(field, FiniteField).zeros(checked_length("k", k, 0)))
        nothing.is_empty = True
        return nothing

    @classmethod
    def solving(cls, field: FiniteField, forms: Array, constraints: Array) -> AffineSubspace:
        """{(x, 1)·forms : constraints·(x, 1) = 0}, where x runs over the parameters."""
        solutions = kernel(field, constraints)
        if not len(solutions) or not solutions[-1, -1]:
            return cls.empty(field, forms.shape[1])
        vectors = matmul(field, solutions, forms)
        return cls(field, vectors[-1], vectors[:-1])

    @property
    def forms(self) -> Array:
        """The basis above the offset: the points are (x, 1)·forms."""
        return np.vstack([self.basis, self.offset])

    @property
    def dimension(self) -> int:
        """The dimension, which is $−1$ for the empty set."""
        return -1 if self.is_empty else len(self.basis)

    @property
    def size(self) -> int:
        """The number of points."""
        return 0 if self.is_empty else int(self.field.q**self.dimension)

    def point(self, parameters: ArrayLike) -> Array:
        """The point whose coordinates at the pivots are `parameters`."""
        x = self.field.labels(parameters, "the parameters")
        if x.shape != (self.dimension,):
            raise InputError(f"{self!r} has no point with parameters of shape {x.shape}.")
        combination = matmul(self.field, x[None], self.basis)[0]
        return self.field.wide(self.field.unchecked.add(self.offset, combination))

    def points(self) -> Iterator[Array]:
        """Every point, in lexicographic order."""
        if not self.is_empty:
            # Counting in base q, since `product` would first list a large field.
            q, places = self.field.q, range(self.dimension)[::-1]
            yield from (self.point([n // q**i % q for i in places]) for n in range(self.size))

    def projection(self, length: int) -> AffineSubspace:
        """The set of prefixes of this `length`: the projection of Section 2."""
        if (length := integer("length", length, 0)) > self.k:
            raise InputError(f"A prefix has at most {self.k} coordinates, not {length}.")
        if self.is_empty:
            return AffineSubspace.empty(self.field, length)
        return AffineSubspace(self.field, self.offset[:length], self.basis[:, :length])

    def __contains__(self, vector: ArrayLike) -> bool:
        y = self.field.labels(vector, "the vector")
        if self.is_empty or y.shape != (self.k,):
            return False
        return np.array_equal(self.point(y[self.pivots]), y)

    def __le__(self, other: AffineSubspace) -> bool:
        """Whether this set is contained in the other."""
        other = instance(other, AffineSubspace)
        spanning = [self.offset, *self.field.unchecked.add(self.offset, self.basis)]
        return self.is_empty or (self.field == other.field and all(y in other for y in spanning))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AffineSubspace):
            return NotImplemented
        same_kind = (self.field, self.k, self.is_empty) == (other.field, other.k, other.is_empty)
        return same_kind and np.array_equal(self.forms, other.forms)

    def __hash__(self) -> int:
        return hash((self.field, self.k, self.is_empty, self.field.unchecked.key(self.forms)))

    def __repr__(self) -> str:
        what = "empty" if self.is_empty else f"dimension {self.dimension}"
        return f"<AffineSubspace of GF({self.field.q})^{self.k}, {what}>"
