"""Making the calls, and writing down their outcomes."""

import dataclasses
import hashlib
import inspect
import json
import math
import random
from collections.abc import Iterable
from fractions import Fraction
from itertools import product

import numpy as np

import reference
from reference import FoldedError

REFUSED = object()


class World:
    """Names for expressions to use, and a line for each call made so far. A name has one value
    (`let`), or a list of values to choose from (`vary`)."""

    def __init__(self, name):
        self.random, self.lines = random.Random(name), []
        self._values = {name: getattr(reference, name) for name in reference.__all__} | {"np": np}
        self._choices = {}

    def let(self, **values):
        self._values |= values
        self._choices = {name: x for name, x in self._choices.items() if name not in values}

    def vary(self, **choices):
        self._choices |= {name: list(options) for name, options in choices.items()}

    def labels(self, q, *shape):
        """Nested lists of labels, of which many are 0, 1 or q − 1."""
        if shape:
            return [self.labels(q, *shape[1:]) for _ in range(shape[0])]
        return self.random.choice([0, 1, q - 1, *(self.random.randrange(q) for _ in range(3))])

    def call(self, expression, most=40):
        """Evaluates it for every choice of the names that vary, or for `most` random choices.
        Returns the values that were not refused."""
        compiled = compile(expression, expression, "eval")
        names = sorted(_names_in(compiled) & set(self._choices))
        ranges = [range(len(self._choices[name])) for name in names]
        if math.prod(map(len, ranges)) <= most:
            picks = product(*ranges)
        else:
            picks = dict.fromkeys(tuple(map(self.random.choice, ranges)) for _ in range(most))
        chosen = ({x: self._choices[x][i] for x, i in zip(names, p, strict=True)} for p in picks)
        values = [self._one_call(compiled, arguments) for arguments in chosen]
        return [value for value in values if value is not REFUSED]

    def calls(self, expressions, most=40):
        """`call` for each line."""
        for expression in expressions.strip().splitlines():
            self.call(expression.strip(), most)

    def _one_call(self, compiled, arguments):
        line = f"{compiled.co_filename} with {json.dumps(plain(arguments))}"
        try:
            value = eval(compiled, self._values | arguments)
            outcome = json.dumps(plain(value))
        except FoldedError as refusal:
            value, outcome = REFUSED, type(refusal).__name__
        except Exception as error:
            error.add_note(line)
            raise
        self.lines.append(f"{line} gives {outcome}")
        return value

    def digest(self):
        return hashlib.sha256("\n".join(self.lines).encode()).hexdigest()[:16]


def _names_in(compiled):
    inner = [_names_in(x) for x in compiled.co_consts if inspect.iscode(x)]
    return set(compiled.co_names).union(*inner)


# What tells apart two objects of a class.
_ATTRIBUTES = {
    reference.FiniteField: ("q", "modulus", "gamma"),
    reference.Function: ("coefficients",),
    reference.Quotient: ("numerator", "denominator"),
    reference.Place: ("coordinates",),
    reference.Divisor: ("coefficients",),
    reference.RiemannRochSpace: ("dimension", "pole_orders"),
    reference.WeierstrassSemigroup: ("conductor",),
    reference.AffineSubspace: ("dimension", "forms"),
    reference.PeriodicSubspace: ("U", "C", "v"),
    reference.EvasiveSet: ("kind", "k", "period", "tag", "seed"),
    reference.DecodingResult: ("decoder", "radius", "max_errors", "erasures", "entries", "stages"),
}


def plain(x):
    """The value in lists, numbers and strings."""
    if x is None or isinstance(x, int | str):
        return x
    if isinstance(x, np.ndarray | np.generic):
        return x.tolist()
    if isinstance(x, float | Fraction):
        return f"{float(x):.9g}"
    if isinstance(x, dict):
        return [[plain(key), plain(value)] for key, value in x.items()]
    if isinstance(x, list | tuple):
        return list(map(plain, x))
    for kind, names in _ATTRIBUTES.items():
        if isinstance(x, kind):
            return [plain(getattr(x, name)) for name in names]
    if dataclasses.is_dataclass(x):
        return [plain(getattr(x, f.name)) for f in dataclasses.fields(x) if f.name[0] != "_"]
    if isinstance(x, Iterable):
        return list(map(plain, x))
    return plain(x.facts() if hasattr(x, "facts") else x.description())
