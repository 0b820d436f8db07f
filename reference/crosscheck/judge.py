"""Comparing an answer with the reference's, by meaning where it is not unique."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any

import numpy as np

from reference.crosscheck.cases import Case
from reference.crosscheck.conventions import Conventions, View
from reference.crosscheck.stages import answer, polynomial_from
from reference.decoding.received import Received
from reference.errors import InputError, shown
from reference.fields.gate import from_decimal
from reference.formats.descriptions import code_from_description
from reference.subspaces.affine import AffineSubspace


@dataclass(frozen=True)
class Reply:
    """What a program made of a case: "output", "error" (it refused), "unsupported", or one of
    "crash", "timeout" and "rubbish"."""

    kind: str
    content: Any = None

    @classmethod
    def from_json(cls, value: Any) -> Reply:
        """A reply in the protocol's form."""
        if isinstance(value, dict):
            if value.get("unsupported"):
                return cls("unsupported")
            if value.get("error") is not None:
                return cls("error", value["error"])
            if "output" in value:
                return cls("output", value["output"])
        return cls("rubbish", f'{shown(value)} has no key "output", "error" or "unsupported"')


class Reference:
    """The reference under some conventions, with each code's set-up kept."""

    def __init__(self, conventions: Conventions, **changes: Any) -> None:
        """`changes` replace entries of every code's description."""
        self.conventions, self._changes = conventions, changes
        self._views: dict[str, View] = {}

    def view(self, case: Case) -> View:
        """The case's code under the conventions."""
        key = json.dumps(case.code, sort_keys=True)
        if key not in self._views:
            code = code_from_description({**case.code, **self._changes})
            self._views[key] = View(code, self.conventions)
        return self._views[key]

    def reply(self, case: Case) -> Reply:
        """The right reply, or one of them."""
        try:
            return Reply("output", answer(self.view(case), case.stage, case.input))
        except InputError as refusal:
            return Reply("error", str(refusal))

    def difference(self, case: Case, reply: Reply) -> str | None:
        """Where and how a reply is wrong, or None if it is right."""
        if reply.kind not in ("output", "error"):
            return str(reply.content)
        expected = self.reply(case)
        if expected.kind == "error":
            if reply.kind == "error":
                return None
            return f"the program answered what it should refuse: {expected.content}"
        if reply.kind == "error":
            return f"the program refused valid input, saying {ascii(reply.content)[:300]}"
        try:
            return _compare(self.view(case), case, expected.content, reply.content)
        except InputError as fault:
            return str(fault).removesuffix(".")


def _first_difference(expected: Any, got: Any, path: str = "output") -> str | None:
    if isinstance(expected, dict) and isinstance(got, dict):
        missing = [key for key in expected if key not in got]
        if missing:
            return f'{path} has no key "{missing[0]}"'
        parts = [(f"{path}.{key}", expected[key], got[key]) for key in expected]
    elif isinstance(expected, list) and isinstance(got, list):
        if len(got) != len(expected):
            return f"{path} has {len(got)} entries; expected {len(expected)}"
        parts = [(f"{path}[{i}]", *pair) for i, pair in enumerate(zip(expected, got, strict=True))]
    else:
        same = expected == got and not isinstance(got, bool)
        return None if same else f"{path} is {shown(got)}; expected {shown(expected)}"
    return next(filter(None, (_first_difference(x, y, where) for where, x, y in parts)), None)


def _with_integers(value: Any, depth: int = 8) -> Any:
    """A reply with its decimal strings read, as languages that round large numbers need them."""
    if isinstance(value, list) and depth:
        return [_with_integers(item, depth - 1) for item in value]
    if isinstance(value, dict) and depth:
        return {key: _with_integers(item, depth - 1) for key, item in value.items()}
    return from_decimal(value)


def _compare(view: View, case: Case, expected: Any, got: Any) -> str | None:
    stage = case.stage
    if view.field.is_large:
        got = _with_integers(got)
    if stage in ("field", "parameters") and isinstance(got, dict) and set(got) & set(expected):
        # A program may report any of these facts.
        expected = {key: value for key, value in expected.items() if key in got}
        if view.field.d == 1:
            expected.pop("modulus", None)
    if stage == "pole_orders" and isinstance(got, list) and all(type(n) is int for n in got):
        got = sorted(got)
    if stage == "places" and view.code.tower.e == 1:
        labels = view.field.labels(got, "the places")
        got = (labels[..., None] if labels.ndim == 2 else labels).tolist()
    if stage == "basis":
        return _basis_difference(view, expected, got)
    if stage == "interpolate":
        return _polynomial_difference(view, case, got)
    if stage == "solve":
        return _subspace_difference(view, expected, got)
    if stage in ("decode", "recover"):
        return _list_difference(view, expected, got)
    return _first_difference(expected, got)


def _basis_difference(view: View, expected: list[list[int]], got: Any) -> str | None:
    rows, zero = view.field.labels(got, "the basis"), [0] * len(expected[0])
    if rows.shape != np.shape(expected):
        return f"the basis has shape {rows.shape}; expected {np.shape(expected)}"
    span = AffineSubspace(view.field, zero, expected)
    for i, row in enumerate(rows):
        if row not in span:
            return f"output[{i}] is not the expansion of a function in L(lP∞)"
    return None if AffineSubspace(view.field, zero, rows) == span else "the rows are dependent"


def _polynomial_difference(view: View, case: Case, got: Any) -> str | None:
    code, F, s = view.code, view.field, case.input["s"]
    received = Received.from_word(F, code.N, code.m, view.word(case.input["word"]))
    Q = polynomial_from(
        view, got, s, code.decoding_parameters(s, erasures=code.N - received.present).D
    )
    symbols = code._linear().unscaled(received.symbols, received.columns)
    indices, y = Received(received.columns, symbols).conditions(s)
    values = np.array([A(code.places).ravel()[indices] for A in Q.A])
    failing = indices[F.add(values[0], F.sum(F.mul(values[1:], y.T))) != 0]
    if not len(failing):
        return None
    column, start = divmod(int(failing[0]), code.m)
    return f"Q does not vanish on the window of column {column} that starts at symbol {start}"


def _subspace_difference(view: View, expected: Any, got: Any) -> str | None:
    if expected is None or not isinstance(got, dict) or not {"offset", "basis"} <= set(got):
        wanted = "null, as W is empty" if expected is None else "an offset and a basis"
        return None if got is expected else f"output is {shown(got)}; expected {wanted}"
    W, theirs = (AffineSubspace(view.field, x["offset"], x["basis"]) for x in (expected, got))
    if got["offset"] not in W:
        return "output.offset does not solve the first k equations"
    for i, row in enumerate(got["basis"]):
        if view.field.add(W.offset, row) not in W:
            return f"output.basis[{i}] does not solve the homogeneous equations"
    return None if theirs == W else f"W has dimension {theirs.dimension}; expected {W.dimension}"


def _list_difference(view: View, expected: list[dict[str, Any]], got: Any) -> str | None:
    if not isinstance(got, list):
        return f"output is {shown(got)}; expected a list"
    left = {tuple(entry["message"]): entry["errors"] for entry in expected}
    everything = set(left)
    for i, entry in enumerate(got):
        entry = entry if isinstance(entry, dict) else {"message": entry}
        message = tuple(view.field.labels(entry.get("message"), f"output[{i}]").ravel().tolist())
        if message not in left:
            fault = "is listed twice" if message in everything else "is not within the radius"
            return f"output[{i}], the message {shown(list(message))}, {fault}"
        errors = left.pop(message)
        if entry.get("errors", errors) != errors:
            return f"output[{i}].errors is {shown(entry['errors'])}; expected {errors}"
    for message, errors in left.items():
        return f"the message {shown(list(message))}, with {errors} errors, is missing"
    return None
