"""Folded Hermitian encoding (e = 2) in SageMath, as a client of `folded crosscheck`.

    folded crosscheck -- sage -python examples/hermitian_sage.py

The basis comes from Sage's general Riemann–Roch algorithm. No code is shared with the reference.
"""

from __future__ import annotations

import json
import sys
from typing import Any

from sage.all import GF, FunctionField, PolynomialRing, PowerSeriesRing, matrix, vector

STAGES = ("places", "basis", "kappa", "encode")
# Sage 9.5 does not finish the maximal order at r = 7.
LARGEST_R = 5


class Curve:
    def __init__(self, r: int) -> None:
        self.r, self.F = r, GF(r * r, "a")
        a, p = self.F.gen(), self.F.characteristic()
        self.elements = [
            sum((n // p**i % p) * a**i for i in range(self.F.degree())) for n in range(r * r)
        ]
        self.label = {element: n for n, element in enumerate(self.elements)}
        self.gamma = next(z for z in self.elements[1:] if z.multiplicative_order() == r * r - 1)
        line = FunctionField(GF(p), "x")
        x, Y = line.gen(), PolynomialRing(line, "Y").gen()
        self.field = line.extension(Y**r + Y - x ** (r + 1), "y")
        (self.infinity,) = self.field.places_infinite()

    def places(self, N: int, m: int) -> list[list[tuple[Any, Any]]]:
        r, order, gamma = self.r, self.r**2 - 1, self.gamma
        columns = []
        for beta in (z for z in self.elements if z**r + z == 1):
            orbit = [(gamma**-j, beta * gamma ** (-j * (r + 1))) for j in range(order)]
            columns += [orbit[j : j + m] for j in range(0, order - m + 1, m)]
        return columns[:N]

    def basis(self, l: int) -> list[Any]:
        return list((l * self.infinity).basis_function_space())

    def value(self, f: Any, x: Any, y: Any) -> Any:
        return sum(c.numerator()(x) / c.denominator()(x) * y**j for j, c in enumerate(f.list()))

    def expansions(self, functions: list[Any], terms: int) -> Any:
        x = PowerSeriesRing(self.F, "t").gen().add_bigoh(terms + 1)
        y = 0 * x
        for _ in range(terms.bit_length() + 1):
            y = (x ** (self.r + 1) - y**self.r).add_bigoh(terms)
        return matrix(self.F, [self.value(f, x, y).padded_list(terms) for f in functions])


def answer(curve: Curve, stage: str, code: dict[str, Any], given: dict[str, Any]) -> Any:
    def labels(elements: Any) -> list[int]:
        return [curve.label[curve.F(z)] for z in elements]

    columns = curve.places(code["N"], code["m"])
    if stage == "places":
        return [[labels(place) for place in column] for column in columns]
    if stage == "basis":
        return [labels(row) for row in curve.expansions(curve.basis(given["l"]), given["l"] + 1)]
    l = code["k"] + 2 * int(curve.field.genus()) - 1
    basis = curve.basis(l)
    form = curve.expansions(basis, l + 1).extended_echelon_form()
    message = vector(curve.F, [curve.elements[n] for n in given["message"]])
    combined = message * form[: code["k"]]
    if stage == "kappa":
        return labels(combined[: l + 1])
    terms = list(zip(combined[l + 1 :], basis, strict=True))
    return [
        labels(sum(c * curve.value(f, *place) for c, f in terms) for place in column)
        for column in columns
    ]


def main() -> None:
    curves: dict[int, Curve] = {}
    for line in sys.stdin:
        request = json.loads(line)
        stage, code = request["stage"], request["code"]
        plain = code["tower"] == "hermitian" and not {"precode", "modulus", "gamma"} & set(code)
        reply: dict[str, Any] = {"unsupported": True}
        if plain and code["e"] == 2 and code["r"] <= LARGEST_R and stage in STAGES:
            if code["r"] not in curves:
                curves[code["r"]] = Curve(code["r"])
            reply = {"output": answer(curves[code["r"]], stage, code, request["input"])}
        print(json.dumps({"id": request["id"], **reply}), flush=True)


if __name__ == "__main__":
    main()
