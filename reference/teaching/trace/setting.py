"""The steps before decoding: the field, the places, the encoding and the received word."""

from __future__ import annotations

import numpy as np

from reference.codes.evaluation import EvaluationCode
from reference.fields.field import Array, FiniteField
from reference.fields.printing import counted
from reference.linear.received import Received
from reference.riemann_roch.functions.function import Function
from reference.riemann_roch.functions.space import RiemannRochSpace
from reference.teaching import drawings
from reference.teaching.document import Block, Formulas, Step, Table, Verbatim
from reference.teaching.trace.wording import (
    ROWS,
    Terms,
    cited,
    function,
    is_the_line,
    labels,
    place,
    plain,
    polynomial,
    table,
    vector,
    when,
)
from reference.towers.curve import Curve
from reference.towers.plane.curve import PlaneCurve

_LARGEST_WITH_TABLES, _LARGEST_WITH_POWERS, _LARGEST_WITH_INVERSES = 16, 256, 23
_IN_A_ROW = 16
_MOST_LEADING_ZEROS = 8  # After more, an abridged expansion would show little else.


def _in_rows(names: tuple[str, str], above: Array, below: Array) -> list[Block]:
    """A long table of pairs, in pieces that fit the page."""
    return [
        Table(
            [names[0], *map(str, above[i : i + _IN_A_ROW])],
            [[names[1], *below[i : i + _IN_A_ROW]]],
            numeric=True,
        )
        for i in range(0, len(above), _IN_A_ROW)
    ]


def _tables(F: FiniteField) -> list[Block]:
    everything, exponents = np.arange(F.q), np.arange(min(F.q - 1, _LARGEST_WITH_POWERS))
    if F.q <= _LARGEST_WITH_TABLES:
        results = {"+": F.add, "·": F.mul}
        return [
            Table(
                [sign, *map(str, everything)],
                np.column_stack([everything, operation(everything[:, None], everything)]).tolist(),
                numeric=True,
            )
            for sign, operation in results.items()
        ]
    base = int(F.tables.exp[1])
    adding = "by exclusive or" if F.p == 2 else f"digit by digit in base {F.p}, without carries"
    shown = exponents if F.q <= _LARGEST_WITH_POWERS else exponents[:_IN_A_ROW]
    return [
        f"Labels are added {adding}. Every nonzero element is a power of {base}, so to multiply, "
        f"add the exponents modulo {F.q - 1}. "
        f"{'These are the first powers:' * (F.q > _LARGEST_WITH_POWERS)}",
        *_in_rows(("$n$", f"${base}^n$"), shown, F.power(base, shown)),
    ]


def the_field(F: FiniteField) -> Step:
    """How to compute with the numbers that follow."""
    if F.d == 1:
        blocks: list[Block] = [
            f"All arithmetic is modulo the prime {F.q}. That is the field $GF({F.q})$."
        ]
        if F.q <= _LARGEST_WITH_INVERSES:
            nonzero = np.arange(1, F.q)
            blocks += ["To divide by a number $n$, multiply by its inverse:"]
            blocks += _in_rows(("$n$", "$1/n$"), nonzero, F.inv(nonzero))
        return Step("The field", "", blocks)
    text = (
        f"The field $GF({F.q})$ holds the polynomials in the letter $a$ of degree below {F.d}, "
        f"with coefficients modulo {F.p}, and with the rule ${polynomial(F.modulus, 'a')} = 0$. "
        f"Each is written as its label, the number that it gives for $a = {F.p}$. So the label "
        f"{F.p + 1} stands for $a + 1$. Labels do not add and multiply as integers do."
    )
    return Step("The field", "", [text, *_tables(F)])


def _other_places(curve: Curve) -> list[Block]:
    """How the places of a plane curve are named that are not simply points (x, y)."""
    if not isinstance(curve, PlaneCurve):
        return []
    names = [curve.pole, *curve.places()]
    text = (
        "There are also points at infinity. One that lies in the direction $(X, Y)$ is written "
        "$(X,Y,0)$. "
    ) * any(name[2:3] == (0,) for name in names)
    text += (
        "A singular point can carry several places. Number $i$ of those over $(x, y)$ is written "
        "$(x,y,1,i)$, and $(X,Y,0,i)$ at infinity. "
    ) * any(len(name) == 4 for name in names)
    pole = vector(curve.pole).replace(" ", "")
    return [f"{text}The place {pole} is set aside, and called $P∞$."]


def _equations(curve: Curve) -> Block:
    """Those of a tower are ours to typeset. That of a plane curve is the user's text."""
    lines = [plain(equation) for equation in curve.equations()]
    return Verbatim(lines) if isinstance(curve, PlaneCurve) else Formulas([f"${x}$" for x in lines])


def the_curve(code: EvaluationCode) -> list[Block]:
    """What a place is, unless the curve is the line."""
    tower = code.tower
    blocks: list[Block] = []
    if not is_the_line(tower):
        blocks += [
            "A place is a point of the curve: a list of field elements that satisfies",
            _equations(tower),
            *_other_places(tower),
            f"The curve has genus $g = {code.genus}$. That measures how far it is from a line, and "
            "costs the code about $g$ symbols of its distance.",
        ]
    return blocks


def the_places(code: EvaluationCode) -> Step:
    """Where the symbols are taken, and how they are folded."""
    tower, words, blocks = code.tower, Terms.of(code.tower), the_curve(code)
    places = code._layout.places
    text = f"A codeword has one symbol for each of {counted(code.N * code.m, words.place)}."
    if code.m == 1:
        listed = labels((place(tower, P) for P in places[:, 0]), 150)
        return Step(f"The {words.place}s", _section(code), [*blocks, text, Formulas([listed])])
    text += (
        f" It is folded into $N = {code.N}$ columns of $m = {code.m}$ symbols, and a column counts "
        "as one error however many of its symbols are wrong."
    )
    if code._layout.steps_by_sigma and not is_the_line(tower):
        text += (
            " A symmetry $σ$ of the curve takes each place $P$ of a column to the next, $P^σ$. It "
            f"divides the coordinates of $P$ by {vector(tower.multipliers)}, and comes back to the "
            f"start after {tower.automorphism_order} steps."
        )
    elif code._layout.steps_by_sigma:
        text += f" Within a column, each point is $γ = {tower.field.gamma}$ times the one before."
    shown = places if code.N <= ROWS else places[:4]
    rows = [[i, labels(place(tower, P) for P in column)] for i, column in enumerate(shown)]
    blocks += [text, table(["column", f"{words.place}s"], rows, code.N)]
    return Step(f"The {words.place}s", _section(code), blocks)


def _section(code: EvaluationCode) -> str:
    sections = {"hermitian": "Section 3.1", "gs": "Section 6.1", "plane": "not in the paper"}
    return sections.get(code.tower.name, "Section 1.1")


def _series(tower: Curve, l: int) -> str:
    is_plane = isinstance(tower, PlaneCurve)
    if tower.expands_at_infinity:
        T = "$T$ is a function with a simple zero" if is_plane else f"$T = 1/x_{tower.e}$ is zero"
        return f"$T^(−{l})·(f_0 + f_1·T + f_2·T^2 + ⋯)$, where {T} at $P∞$"
    if is_plane and not tower.genus:
        z = function(Function(tower, [0, 1]), 60)
        return f"$f_0 + f_1·z + f_2·z^2 + ⋯$ in $z = {z}$. In genus 0 that is a polynomial"
    x = tower.variables[0]
    return f"$f_0 + f_1·{x} + f_2·{x}^2 + ⋯$, near the origin $P_0$"


def the_functions(code: EvaluationCode) -> Step:
    """The space L(lP∞) of a curve, and the expansions."""
    space, tower = RiemannRochSpace(code.tower, code.l), code.tower
    rows = [[f.pole_order, f"${function(f, 60)}$"] for f in space.basis[:6]]
    series = _series(tower, code.l)
    f = space.basis[min(2, space.dimension - 1)]
    if tower.expands_at_infinity and code.l - f.pole_order > _MOST_LEADING_ZEROS:
        f = space.basis[space.dimension - 1]
    return Step(
        "The functions",
        cited(tower, "Section 6.2" if tower.expands_at_infinity else "Section 3.2"),
        [
            "Functions on the curve play the role of polynomials. Ours become infinite only at "
            "one further point, $P∞$. How fast they do so is their pole order, which plays the "
            "role of the degree: a nonzero function has no more zeros than that. The code uses "
            f"pole orders up to $l = {code.l}$. Those functions form a space of dimension "
            f"{space.dimension}, with one basis function for each pole order that occurs.",
            table(["pole order", "function"], rows, space.dimension),
            f"Each function can be written as a power series {series}. We call $f_0, f_1, …$ its "
            f"coefficients. For instance, those of ${function(f, 60)}$ are",
            Formulas([vector(f.expand(code.l + 1, code.l), 70)]),
        ],
    )


def _how_f_is_chosen(code: EvaluationCode) -> str:
    given, words = code.description(), Terms.of(code.tower)
    if "generator" in given or "first_root" in given:
        return f"The generator matrix turns it into the codeword of this {words.function}:"
    if is_the_line(code.tower):
        return (
            "Its entries, counted from 0, are the coefficients $f_d$ of $x^d$ in a polynomial $f$. "
            "We write polynomials with the highest power first:"
        )
    if "k" in given:
        return f"The map $κ$ picks a function whose first $k = {code.k}$ coefficients are these:"
    return "It holds the multiples of the basis functions, and their sum is"


def the_message(code: EvaluationCode, message: Array) -> str:
    """The message, and what a precode makes of it."""
    text = f"The message is {vector(message)}. "
    if code.evasive_set is not None:
        checked = vector(code.evasive_set.encode(message))
        text += f"The precode adds check symbols, which gives {checked}. "
    return text


def the_encoding(code: EvaluationCode, message: Array) -> Step:
    """From the message to its function."""
    f, words = code.message_function(message), Terms.of(code.tower)
    text = the_message(code, message)
    values = f"The codeword is the values of $f$ at the {words.place}s"
    if (code.multipliers != 1).any():
        values += ", each times a fixed multiplier. The decoder divides by the multipliers first."
    else:
        last = place(code.tower, code._layout.places[-1, -1]).strip("()")
        values += f". For instance, the last is $f({last}) = {f(code.places[-1, -1])}$."
    whole_space, subcode = (9, 10) if code.tower.expands_at_infinity else (2, 3)
    source = f"Definition {subcode if 'k' in code.description() else whole_space}"
    blocks: list[Block] = [
        text + _how_f_is_chosen(code),
        Formulas([f"$f = {function(f)}$"]),
        values,
    ]
    return Step(
        "Encoding", "Section 1.1" if is_the_line(code.tower) else cited(code.tower, source), blocks
    )


def the_word(code: EvaluationCode, received: Received, message: Array | None) -> Step:
    """What arrived, beside what was sent if that is known."""
    got = dict(zip(received.columns.tolist(), received.symbols, strict=True))
    shown, name = range(min(code.N, ROWS)), "column" if code.m > 1 else "symbol"
    texts = [labels(got[i], 30) if i in got else "erased" for i in shown]
    unique = (
        f"Two codewords differ in at least {counted(code.designed_distance, name)}. So after at "
        f"most {counted(code.unique_radius, 'error')} in a whole word, the one that was sent is "
        "still the nearest. That number is the radius of unique decoding."
    )
    if message is None:
        listing = table([name, "received"], list(enumerate(texts)), code.N)
        return Step("The received word", "", [listing, drawings.word(code, received), unique])
    sent = code.encode(message)
    wrong = sorted(set(got) - set(received.agreements(sent).tolist()))
    rows = [[i, labels(sent[i], 30), texts[i], "wrong" * (i in wrong)] for i in shown]
    return Step(
        "The received word",
        "",
        [
            f"Of the {code.N} {name}s, {len(wrong)} arrived wrong. The decoder is not told which.",
            table([name, "sent", "received", ""], rows, code.N),
            *when(code.m > 1, drawings.word(code, received, wrong)),
            unique,
        ],
    )
