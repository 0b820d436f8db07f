"""The curve of a user's equation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference import limits
from reference.errors import InputError, exact_integer, integer, shown
from reference.fields.elements.gate import entries
from reference.fields.field import Array, FiniteField
from reference.fields.matrices.linalg import kernel
from reference.fields.rings.polynomial_arrays import trimmed
from reference.fields.rings.series import shifted
from reference.fields.rings.truncated import TruncatedSeries
from reference.progress import Progress
from reference.towers.automorphism import Automorphism
from reference.towers.curve import Curve
from reference.towers.plane import equation as equations
from reference.towers.plane.branches import Branch, gradient
from reference.towers.plane.closure import Closure, ReducibleError
from reference.towers.plane.factors import a_factor
from reference.towers.plane.generators import PlaneGenerators, find
from reference.towers.plane.places import Name, Places


class PlaneCurve(Curve):
    """The curve with this equation in $x$ and $y$ over $𝔽_q$. It may be singular.

    `pole` is the rational place that plays $P_∞$, and may be left out if just one lies at infinity.
    `automorphism` gives $σ(x)$ and $σ(y)$, such as `["a*x", "a^9*y"]`; it must be a scaling that
    fixes $P_∞$. A place is `[x, y]` or `[X, Y, Z]`, and number $i$ over a singular point is
    `[X, Y, Z, i]`.

    >>> E = PlaneCurve(13, "y^2 = x^3 + 2*x + 6")
    >>> E.genus, E.rational_place_count, E.places()[:3]
    (1, 16, [(1, 3), (1, 10), (3, 0)])
    >>> PlaneCurve(8, "x^3*y + y^3 + x", pole=[0, 0]).genus
    3
    """

    name = "plane"
    title = "Plane-curve"

    def __init__(
        self,
        q: int,
        equation: str,
        *,
        pole: Any = None,
        automorphism: Sequence[str] | None = None,
        modulus: Sequence[int] | None = None,
    ) -> None:
        super().__init__(FiniteField(q, modulus), 2)
        limits.require(self.q, limits.FIELD_SIZE, "The field has {} elements", "take a smaller q")
        self.equation = equations.tidied(equation)
        self._F = equations.parse(self.field, self.equation)
        if self._F.size == 1:
            raise InputError(f"x and y cancel in {shown(self.equation)}, so it is no curve.")
        try:
            self._closure = Closure(self.field, self._F)
        except ReducibleError:
            factor = a_factor(self.field, self._F)
            offer = "" if factor is None else f", such as {equations.formula(self.field, factor)}"
            cause = "The equation is reducible: it is a product or a power"
            raise InputError(f"{cause}; take one of its factors{offer}.") from None
        self._places = Places(self.field, self._F)
        self._pole = self._checked_pole(pole)
        self._scaling = (1, 1) if automorphism is None else self._checked_scaling(automorphism)
        self.expands_at_infinity = self.genus > 0 and self._origin is None

    def _checked_pole(self, pole: Any) -> int:
        names, curve = self._places.names, shown(self.equation)
        if not names:
            raise InputError(
                f"{curve} has no rational place over GF({self.q}); take a larger field."
            )
        if pole is not None and not (isinstance(pole, str) and pole == "infinity"):
            return self._places.number(pole, curve)
        if len(self._at_infinity) != 1:
            choices = [list(names[i]) for i in self._at_infinity[:3] or [0]]
            raise InputError(
                f"{curve} has {len(self._at_infinity)} rational places at infinity, so it needs a "
                f'"pole" to play P∞, such as {" or ".join(map(str, choices))}.'
            )
        return self._at_infinity[0]

    @property
    def _at_infinity(self) -> list[int]:
        others = enumerate(self._places.others, start=len(self._places.points))
        return [number for number, name in others if name[2] == 0]

    def _checked_scaling(self, maps: Any) -> tuple[int, int]:
        """The constants c_1 and c_2 that σ multiplies x and y by."""
        texts = None if isinstance(maps, str) else entries(maps)
        images = [equations.parse(self.field, equations.tidied(x)) for x in texts or ()]
        if [x.shape for x in images] != [(1, 2), (2, 1)] or any(x[0, 0] for x in images):
            raise InputError(
                f'"automorphism" must be a scaling such as ["a*x", "a^2*y"], not {shown(maps)}; '
                "other maps are not supported."
            )
        scaling = int(images[0][0, 1]), int(images[1][1, 0])
        if obstacle := self._obstacle(scaling):
            raise InputError(f"{shown(maps)} {obstacle}; {self._a_scaling()}.")
        return scaling

    def _obstacle(self, scaling: tuple[int, int]) -> str | None:
        F, (j, i) = self.field.unchecked, np.nonzero(self._F)
        if len(np.unique(F.mul(F.power(scaling[0], i), F.power(scaling[1], j)))) > 1:
            return "does not keep the equation, so it is no automorphism"
        P = self._places.branch(self._pole)
        return None if P.scaled(scaling)[0] == P.path else "does not fix P∞"

    def _a_scaling(self) -> str:
        """Advice that names a scaling (γ^u·x, γ^v·y) of large order, if there is one."""
        n, exp, (j, i) = self.q - 1, self.field.tables.exp, np.nonzero(self._F)
        v = np.arange(n)
        for u in (u for u in range(1, n + 1) if n % u == 0):
            # The terms of the equation must all get one factor.
            fits = np.ones(n, bool)
            for di, dj in zip(i - i[0], j - j[0], strict=True):
                fits &= (u * di + v * dj) % n == 0
            for w in sorted(v[fits].tolist(), key=lambda w: np.gcd(w, n))[:8]:
                scaling = int(exp[u]), int(exp[w])
                if scaling != (1, 1) and not self._obstacle(scaling):
                    return f"{self._maps(scaling)} would do".replace("'", '"')
        return "no scaling was found that does, so leave it out"

    def _maps(self, scaling: tuple[int, int]) -> list[str]:
        x, y = np.array([[0, scaling[0]]]), np.array([[0], [scaling[1]]])
        return [equations.formula(self.field, image) for image in (x, y)]

    # Functions

    @property
    def genus(self) -> int:
        return self._closure.genus

    @cached_property
    def _origin(self) -> Branch | None:
        """(0, 0), if x is a local parameter there. As on the Hermitian tower, it is then P_0."""
        is_usable = not self._F[0, 0] and gradient(self.field, self._F, np.zeros((1, 2), int))[1]
        return self._places.branch(0) if is_usable and self._pole != 0 else None

    @cached_property
    def _basis(self) -> PlaneGenerators:
        pole = self._places.branch(self._pole)
        centre = (self._origin or pole) if self.genus else None
        return PlaneGenerators(
            *find(self.field, self._F, self._closure, pole), self._places, pole, centre
        )

    def _find_generators(self, progress: Progress | None) -> PlaneGenerators:
        return self._basis

    @property
    def rank(self) -> int:
        return self._basis.rank

    def is_pole_order(self, n: Array) -> Array:
        least = self._basis.pole_orders[np.argsort(self._basis.pole_orders % self.rank)]
        return np.asarray(n >= least[(n % self.rank).astype(np.intp)], bool)

    @property
    def conductor(self) -> int:
        return int(self._basis.pole_orders[-1]) - self.rank + 1

    # Coordinates

    @property
    def variables(self) -> tuple[str, ...]:
        return "x", "y"

    @cached_property
    def abscissa(self) -> str:
        text = self._basis.formula(-1)
        return text if text in self.variables else f"({text})"

    def equations(self) -> list[str]:
        return [self.equation if "=" in self.equation else f"{self.equation} = 0"]

    def _coordinate(self, i: int) -> Array:
        """The family that holds x or y."""
        family = np.array([[[0, 1]], [[1, 0]]], self.field.dtype)
        return family if i == 1 else family.swapaxes(1, 2)

    def expand_coordinate(self, i: int, terms: int) -> tuple[int, Array]:
        family, P = (
            self._coordinate(self.checked_index(i)),
            self._origin or self._places.branch(self._pole),
        )
        terms = integer("terms", terms, 1)
        limits.require(terms, limits.LOCAL_TERMS, "The expansion has {} terms", "ask for fewer")
        v = int(P.valuations(family)[0]) if self._F.shape[i - 1] > 1 else 0
        return v, self.field.wide(P.expand(family, v, terms)[0])

    def coordinate_fraction(self, i: int) -> tuple[Array, Array]:
        """Some h of pole order at most deg x_i + g vanishes at its other poles. Then x_i·h = f,
        and that holds if it does at one place to more terms than x_i·h − f has poles."""
        degree, basis = self._F.shape[i - 1] - 1, self._basis
        l, pole = 2 * degree + self.genus, self._places.branch(self._pole)
        ring, orders = TruncatedSeries(self.field, l + 2 * degree + 1), basis.orders(l)
        f = shifted(basis.units_at_infinity(orders, ring.terms), l - orders, ring.terms)
        x_h = ring.mul(f, pole.expand(self._coordinate(i), -degree, ring.terms)[0])
        rows = np.vstack([shifted(f, np.full(len(f), degree), ring.terms), x_h])
        both = self.field.zeros(2, l + 1)
        both[:, orders] = kernel(self.field, rows.T)[0].reshape(2, -1)
        return trimmed(self.field.unchecked.neg(both[0])), trimmed(both[1])

    def abscissa_series(self, places: Array, terms: int) -> Array:
        if terms == 1:
            return super().abscissa_series(places, terms)
        return self._basis.abscissas(places[:, 1], terms)

    def coordinate_series(self, places: Array, x_1: Array) -> list[Array]:
        """Only the length of the given series counts: each place has its own local parameter."""
        return self._basis.series(places, x_1.shape[1])

    # Places

    @property
    def rational_place_count(self) -> int:
        """The number of rational places, with $P_∞$."""
        return len(self._places)

    @property
    def pole(self) -> Name:
        """The place that plays $P_∞$."""
        return self._places.names[self._pole]

    def places(self) -> list[Name]:
        """The rational places but $P_∞$: first the smooth affine ones, in lexicographic order."""
        return self.names(self.first_places(self.place_count))

    @property
    def place_count(self) -> int:
        return len(self._places) - 1

    @cached_property
    def _rows(self) -> Array:
        """Row i is place number i. That of P∞ means nothing."""
        rows = np.column_stack([np.zeros(len(self._places), int), np.arange(len(self._places))])
        finite = np.delete(rows[:, 1], self._pole)
        rows[finite, 0] = self._basis.abscissas(finite, 1)[:, 0]
        return rows

    def first_places(self, count: int) -> Array:
        return np.delete(self._rows, self._pole, axis=0)[:count]

    def splits(self, alpha: Array) -> Array:
        """No use is made of whole fibres."""
        return np.zeros(np.shape(alpha), bool)

    def fibre(self, alpha: int) -> Array:
        names, over = self.places(), self.first_places(self.place_count)
        return over[[name[0] == alpha and name[2:3] != (0,) for name in names]]

    @property
    def infinity_position(self) -> int:
        return self._pole

    def is_infinity(self, place: Any) -> bool:
        return self._places.number(place, shown(self.equation)) == self._pole

    def checked_places(self, places: ArrayLike) -> Array:
        listed = None if isinstance(places, str) else entries(places)
        if listed is not None and not any(
            exact_integer(x) is not None or entries(x) is None for x in listed[:1]
        ):
            parts = list(map(self.checked_places, listed))
            if len({part.shape for part in parts}) > 1:
                raise InputError("The lists of places differ in length.")
            return np.array(parts, int) if parts else np.zeros((0, 2), int)
        if (number := self._places.number(places, shown(self.equation))) == self._pole:
            raise InputError(f"{list(self.pole)} is P∞, where functions have poles; leave it out.")
        return np.asarray(self._rows[number])

    def listed_places(self, places: Any) -> Array:
        if (listed := self.checked_places(places)).ndim < 2 or not listed.size:
            raise InputError('"places" is a list of places, each [x, y] or [X, Y, Z], or "all".')
        return listed.reshape(-1, 2)

    def names(self, places: Array) -> list[Name]:
        return [self._places.names[number] for number in places[..., 1].ravel()]

    def coordinates(self, places: Array) -> Array:
        """Unless all are smooth affine points, each is (X, Y, Z), or even (X, Y, Z, i)."""
        names = self.names(places)
        width = max(map(len, names), default=2)
        rows = [(*name, *(1, 0)[len(name) - 2 :])[:width] for name in names]
        return np.array(rows, int).reshape(*places.shape[:-1], width)

    def sort_keys(self, places: Array) -> Array:
        return places[..., 1]

    # The automorphism

    @cached_property
    def automorphism(self) -> Automorphism:
        field, (c_1, c_2) = self.field, self.field.unchecked.inv(self._scaling).tolist()
        successors = self._places.permutation((c_1, c_2))
        xi = (self._origin or self._places.branch(self._pole)).scaled((c_1, c_2))[1]
        if self.genus == 0:
            xi = int(field.inv(self._places.branch(self._pole).scaled((c_1, c_2))[1]))
        order, seen, starts = field.order(xi), {self._pole}, []
        for start in range(len(successors)):
            number, length = start, 0
            while number not in seen:
                seen.add(number)
                number, length = int(successors[number]), length + 1
            starts += [start] * (length == order)
        first = partial(_first, self._rows[starts])
        return _Permutation(
            field, self._scaling, order, xi, len(starts), first, self._rows[successors]
        )

    # Identity and display

    def _parameters(self) -> dict[str, Any]:
        pole = {} if self._at_infinity == [self._pole] else {"pole": list(self.pole)}
        sigma = {} if self._scaling == (1, 1) else {"automorphism": self._maps(self._scaling)}
        return {"q": self.q, "equation": self.equation, **pole, **sigma}

    def description(self) -> dict[str, Any]:
        entries = self._parameters()
        return {"curve": entries.pop("equation"), **entries, **self.field.choices()}

    def _key(self) -> tuple[Any, ...]:
        F = self.field.unchecked.div(self._F, self._F[self._F != 0][-1])
        return self.field, F.shape, F.tobytes(), self._pole, self._scaling


def _first(rows: Array, count: int) -> Array:
    return rows[:count]


@dataclass(frozen=True)
class _Permutation(Automorphism):
    """σ by a table: row i of `successors` is the image of place number i."""

    successors: Array

    def move(self, places: Array, power: int = 1) -> Array:
        step = self.successors
        for bit in f"{power % self.order:b}"[::-1]:
            places, step = step[places[..., 1]] if bit == "1" else places, step[step[:, 1]]
        return places

    def orbit_prefixes(self, count: int, length: int) -> Array:
        places = self.orbit_starts(count)[:, None]
        while places.shape[1] < length:
            places = np.hstack([places, self.move(places, places.shape[1])])
        return places[:, :length]
