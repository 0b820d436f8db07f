"""Folded Reed–Solomon codes on the `galois` package, as a client of `folded crosscheck`.

    folded crosscheck -- python examples/folded_rs_galois.py

It shares no code with the reference. To test your own codec, keep `main` and `answer`, and
replace the class.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from typing import Any

import galois
import numpy as np

Vector = Any
Subspace = tuple[Vector, Vector]


class Codec:
    def __init__(self, code: dict[str, Any]) -> None:
        q, self.m, self.k, self.N = code["q"], code["m"], code["k"], code["N"]
        (p, *others), (degree, *_) = galois.factors(q)
        if others or not 0 < self.k <= self.N * self.m < q:
            raise ValueError("no such code")
        # Plain Python arithmetic starts at once; compiling would take longer than these codes do.
        options: dict[str, Any] = {"compile": "python-calculate"}
        modulus = code.get("modulus")
        if modulus and degree > 1:
            options["irreducible_poly"] = sum(c * p**i for i, c in enumerate(modulus))
        self.F = galois.GF(q, **options)
        least = next(x for x in range(1, q) if self.F(x).multiplicative_order() == q - 1)
        self.gamma = self.F(code.get("gamma", least))
        if self.gamma.multiplicative_order() != q - 1:
            raise ValueError("gamma is not primitive")
        self.points = self.gamma ** np.arange(self.N * self.m).reshape(self.N, self.m)

    def parameters(self, s: int | None, columns: int) -> dict[str, int]:
        if s is None:
            choices = [self.parameters(s, columns) for s in range(1, self.m + 1)]
            return max(choices, key=lambda choice: choice["radius"])
        D = (columns * (self.m - s + 1) - self.k + 1) // (s + 1)
        t = (D + self.k - 1) // (self.m - s + 1) + 1
        return {"s": s, "D": D, "t": t, "radius": columns - t}

    def evaluate(self, coefficients: Vector) -> Vector:
        values = self.F.Zeros(self.points.shape)
        for c in coefficients[::-1]:
            values = values * self.points + c
        return values

    def interpolate(self, word: list[Any], s: int, D: int) -> list[Vector]:
        rows = []
        for points, column in zip(self.points, word, strict=True):
            for j in range(self.m - s + 1) if column is not None else ():
                powers = points[j] ** np.arange(D + self.k)
                window = self.F(column[j : j + s])
                rows.append(np.concatenate([powers, *(y * powers[: D + 1] for y in window)]))
        solution = np.stack(rows).null_space()[0]
        return [solution[: D + self.k], *solution[D + self.k :].reshape(s, D + 1)]

    def solutions(self, matrix: Vector, constant: Vector) -> Subspace | None:
        """{x : matrix·x + constant = 0}, as a point and a basis."""
        kernel = np.column_stack([constant, matrix]).null_space()
        if not len(kernel) or kernel[0, 0] == 0:
            return None
        return kernel[0, 1:], kernel[1:, 1:]

    def solve(self, Q: list[Vector]) -> Subspace | None:
        """The first k coefficients of A_0 + Σ A_i(x)·f(γ^(i−1)·x), after the common power of x."""
        u = min(int(np.flatnonzero(A)[0]) for A in Q[1:] if np.any(A))
        padded = [np.concatenate([A, self.F.Zeros(self.k)])[u : u + self.k] for A in Q]
        if np.any(Q[0][:u]):
            return None
        matrix = self.F.Zeros((self.k, self.k))
        for i, A in enumerate(padded[1:]):
            for j in range(self.k):
                matrix[j:, j] += A[: self.k - j] * self.gamma ** (i * j)
        return self.solutions(matrix, padded[0])

    def candidates(self, W: Subspace, word: list[Any], start: int = 0) -> Iterator[Vector]:
        """Branch on a column that agrees and pins down more of W."""
        offset, basis = W
        if not len(basis):
            yield offset
            return
        base, moves = self.evaluate(offset), np.stack([self.evaluate(row) for row in basis])
        for i in range(start, self.N):
            if word[i] is not None and np.any(moves[:, i]):
                found = self.solutions(moves[:, i].T, base[i] - self.F(word[i]))
                if found is not None:
                    smaller = found[1] @ basis if len(found[1]) else basis[:0]
                    yield from self.candidates((offset + found[0] @ basis, smaller), word, i + 1)

    def decode(self, word: list[Any], s: int, most: int) -> list[dict[str, Any]]:
        chosen = self.parameters(s, sum(column is not None for column in word))
        if most > chosen["radius"]:
            raise ValueError("too many errors")
        W = self.solve(self.interpolate(word, s, chosen["D"]))
        messages = {tuple(f.tolist()) for f in self.candidates(W, word)} if W else set()
        listed = []
        for message in messages:
            pairs = zip(self.evaluate(self.F(message)).tolist(), word, strict=True)
            errors = sum(ours != theirs for ours, theirs in pairs if theirs is not None)
            if errors <= most:
                listed.append({"message": list(message), "errors": errors})
        return listed


def answer(stage: str, code: dict[str, Any], given: dict[str, Any]) -> Any:
    if code["tower"] != "rs" or "precode" in code:
        raise NotImplementedError
    codec = Codec(code)
    F = codec.F
    if stage == "field":
        x, y = F(given["pairs"]).T
        modulus = F.irreducible_poly.coeffs.tolist()[::-1]
        arithmetic = {"sums": (x + y).tolist(), "products": (x * y).tolist()}
        return {"modulus": modulus, "gamma": int(codec.gamma), **arithmetic}
    if stage == "parameters":
        return codec.parameters(given.get("s"), codec.N)
    if stage == "places":
        return codec.points.tolist()
    if stage == "encode":
        return codec.evaluate(F(given["message"])).tolist()
    if stage == "interpolate":
        return [A.tolist() for A in codec.interpolate(given["word"], given["s"], given["D"])]
    if stage == "solve":
        W = codec.solve([F(A) for A in given["Q"]])
        return W and {"offset": W[0].tolist(), "basis": W[1].tolist()}
    if stage == "decode":
        return codec.decode(given["word"], given["s"], given["errors"])
    raise NotImplementedError


def main() -> None:
    for line in sys.stdin:
        request = json.loads(line)
        reply: dict[str, Any]
        try:
            reply = {"output": answer(request["stage"], request["code"], request["input"])}
        except NotImplementedError:
            reply = {"unsupported": True}
        except ValueError as refusal:
            reply = {"error": str(refusal)}
        print(json.dumps({"id": request["id"], **reply}), flush=True)


if __name__ == "__main__":
    main()
