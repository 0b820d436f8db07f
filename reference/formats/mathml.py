"""Typesetting this project's plain notation as MathML, which browsers show without a network.

Messages, reports and traces are written once, as text such as `dim W ≤ (s − 1)⌈k/(q − 1)⌉` or
`q^(ζΔ)`. `typeset` finds the formulas in such prose. Whatever it is given stays text: it adds
elements, and escapes everything else.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import escape
from itertools import groupby

_NAMED = ("dim", "deg", "log", "exp", "mod", "max", "ev", "GF", "HSE")
# Products of variables, which are not words although they look like short ones.
_PRODUCTS = "Nm|lP|kP|DP|nP|ck|cf|su|nl|Em|jr|qk|sk|dt|cqk|qL|kt|xY|xy|RNm|ax|cx|pB|Nb|dj"
_GREEK = "α-ωΓ-Ωℓ"
_LETTER = f"A-Za-z{_GREEK}"
_RELATIONS = "=<>≤≥≠∈↦"
_OPERATORS = f"{_RELATIONS}+−·×/"
_CLOSING = {"(": ")", "⌊": "⌋", "⌈": "⌉"}
_SHORT = 24  # So short a formula is never broken.
_RAISED = {"²": "2", "³": "3", "⁻¹": "−1"}

_TOKEN = re.compile(rf"{'|'.join(_NAMED)}|P∞|\d+(?:[.,]\d+)*|⁻¹|.", re.S)
_WORD = re.compile(rf"(?<![A-Za-z])(?:{'|'.join(_NAMED)}|{_PRODUCTS})(?![A-Za-z])")
_FOREIGN = re.compile(r"[A-Za-z]{2}|['`\"&#%@\\–-]")
_NUMBER = re.compile(r"[\d.,]*\d")
_PUNCTUATION = ",.;:?"


def _is_mathematics(word: str) -> bool:
    return word not in ("a", "A", "I", "(a") and not _FOREIGN.search(_WORD.sub("x", word))


def _words(text: str) -> Iterator[tuple[bool, str]]:
    """The text in pieces, each marked as mathematics or not."""
    words = text.split(" ")
    for i, word in enumerate(words):
        neighbours = words[max(i - 1, 0) : i + 2]
        # The letter a is an article, unless it stands beside an operator.
        beside = any(other and other in _OPERATORS for other in neighbours)
        stem = word.rstrip(_PUNCTUATION)
        if stem == "s" and i and _NUMBER.fullmatch(words[i - 1]) and not beside:
            stem = ""  # These are seconds.
        head, hyphen, tail = stem.partition("-")
        if stem and (_is_mathematics(stem) or (stem in ("a", "A", "(a") and beside)):
            yield True, stem
            yield from [(False, word[len(stem) :])] * (stem != word)
        elif hyphen and head and tail.isalpha() and _is_mathematics(head):
            yield from ((True, head), (False, word[len(head) :]))
        else:
            yield False, word
        yield from [(False, " ")] * (i + 1 < len(words))


def _runs(text: str) -> Iterator[tuple[bool, str]]:
    """Longest formulas. One goes on over a space, and over a comma inside its brackets."""
    pieces, formula, gap = list(_words(text)), "", ""
    for is_formula, piece in pieces:
        is_open = sum(map(formula.count, "([{⟨")) > sum(map(formula.count, ")]}⟩"))
        if is_formula:
            formula, gap = formula + gap + piece, ""
        elif formula and (piece == " " or (piece == "," and is_open)):
            gap += piece
        else:
            yield from ((True, formula), (False, gap + piece))
            formula = gap = ""
    yield from ((True, formula), (False, gap))


def _atom(token: str, unary: bool) -> str:
    if token == "P∞":
        return "<msub><mi>P</mi><mi>∞</mi></msub>"
    if token[0].isdigit():
        return f"<mn>{escape(token)}</mn>"
    if token in _NAMED or re.fullmatch(f"[{_LETTER}∞]", token):
        upright = ' mathvariant="normal"' * bool(re.fullmatch("[Γ-Ω]", token))
        return f"<mi{upright}>{token}</mi>"
    if token == "*":
        return '<mspace width="0.15em"/>'
    tight = ' lspace="0" rspace="0"' * (token in "/·Σ…" or (token == "−" and unary))
    return f'<mo stretchy="false"{tight}>{escape(token)}</mo>'


def _script(tokens: list[str]) -> str:
    """Take what follows ^, _ or √ from the end of the reversed tokens."""
    if not tokens:
        return "<mrow></mrow>"
    taken = [tokens.pop()]
    if taken == ["−"]:
        return f"<mrow>{_atom('−', True)}{_script(tokens)}</mrow>"
    closing = _CLOSING.get(taken[0])
    while tokens and closing and taken.count(taken[0]) > taken.count(closing):
        taken.append(tokens.pop())
    inner = taken[1:-1] if taken[0] == "(" and taken[-1] == ")" else taken
    return f"<mrow>{''.join(_elements(inner))}</mrow>"


def _elements(given: list[str]) -> list[str]:
    tokens, elements, previous, lower = given[::-1], list[str](), "(", None
    while tokens:
        token = tokens.pop()
        if elements and elements[-1] != " " and (token in "^_" or token in _RAISED):
            base = elements.pop()
            script = _script(list(_RAISED[token])[::-1] if token in _RAISED else tokens)
            if token == "_":
                elements.append(f"<msub>{base}{script}</msub>")
            elif lower:
                elements.append(f"<msubsup>{lower}{script}</msubsup>")
            else:
                elements.append(f"<msup>{base}{script}</msup>")
            lower = base + script if token == "_" else None
        elif token == "√":
            elements.append(f"<msqrt>{_script(tokens)}</msqrt>")
            previous, lower = ")", None
        elif token != " ":
            elements.append(_atom(token, unary=previous in f"([,{_OPERATORS}"))
            previous, lower = token, None
        elif tokens and previous not in f",{_OPERATORS}" and tokens[-1] not in _OPERATORS:
            elements.append('<mspace width="0.25em"/>')
    return elements


def formula(text: str) -> str:
    """One formula, in pieces that start at its relations and outer sums so that lines can break."""
    depth, pieces = 0, [list[str]()]
    for token in _TOKEN.findall(text):
        depth += (token in "([") - (token in ")]")
        may_start = token in _RELATIONS or (token == "+" and not depth)
        if may_start and len(text) > _SHORT and pieces[-1][-1:] == [" "]:
            pieces.append([])
        pieces[-1].append(token)
    # The empty element keeps the operator that starts a piece an infix one.
    rows = ("<mi></mi>" * bool(i) + "".join(_elements(piece)) for i, piece in enumerate(pieces))
    return "<wbr>".join(f"<math>{row}</math>" for row in rows)


def typeset(text: str) -> str:
    """Prose as HTML, with its formulas as MathML.

    >>> print(typeset("So x_1 <script>"))
    So <math><msub><mi>x</mi><mrow><mn>1</mn></mrow></msub></math> &lt;script&gt;
    """

    def is_formula(run: tuple[bool, str]) -> bool:
        return run[0] and bool(re.search(f"[{_LETTER}^]", run[1]))

    parts = []
    for mathematical, runs in groupby(_runs(text), is_formula):
        joined = "".join(piece for _, piece in runs)
        parts.append(formula(joined) if mathematical else escape(joined))
    return "".join(parts)
