"""Independent routes to expected values: FLINT's own elements, brute force, and Sage's answers."""

import json
import sys
from itertools import product
from pathlib import Path

import flint
import numpy as np

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "reference"]
TOWER_FACTS = json.loads((ROOT / "tests/data/tower_facts.json").read_text())
CODEWORDS = json.loads((ROOT / "tests/data/codewords.json").read_text())


def case_id(case):
    return "-".join(str(case[key]) for key in ("tower", "r", "e"))


class SlowField:
    """GF(q) one FLINT element at a time, with none of the project's tables."""

    def __init__(self, field):
        self.p, self.d = field.p, field.d
        modulus = flint.fmpz_mod_poly_ctx(field.p)(list(field.modulus))
        self.context = flint.fq_default_ctx(modulus=modulus, fq_type="FQ_NMOD")

    def __call__(self, label):
        return self.context([int(label) // self.p**i % self.p for i in range(self.d)])

    def label(self, element):
        return sum(int(c) * self.p**i for i, c in enumerate(element.to_list()))

    def matmul(self, A, B):
        A, B = [[self(x) for x in row] for row in A], [[self(x) for x in row] for row in B.T]
        return [
            [self.label(sum((x * y for x, y in zip(u, v, strict=True)), self(0))) for v in B]
            for u in A
        ]

    def evaluate(self, text, names, values):
        """The value of a printed formula. The text is the project's own output."""
        scope = {"a": self.context.gen(), **dict(zip(names, map(self, values), strict=True))}
        return self.label(self(0) + eval(text.replace("^", "**"), {}, scope))


class BruteForce:
    """Every codeword of a tiny code."""

    def __init__(self, code):
        self.messages = [list(x) for x in product(range(code.q), repeat=code.message_length)]
        self.words = code.encode_many(self.messages)

    def recover(self, candidates, radius):
        errors = np.zeros(len(self.messages), int)
        for i, offered in enumerate(candidates):
            if offered:
                hits = [(self.words[:, i] == column).all(axis=1) for column in offered]
                errors += ~np.any(hits, axis=0)
        return sorted((int(errors[i]), self.messages[i]) for i in np.flatnonzero(errors <= radius))

    def decode(self, word, radius):
        return self.recover([None if c is None else [c] for c in word], radius)


def listed(result):
    return [(entry.errors, entry.message) for entry in result]
