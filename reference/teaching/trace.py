"""One encoding and decoding, told with its real numbers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from numpy.typing import ArrayLike

from reference.codes.evaluation import EvaluationCode
from reference.decoding.folded.pruning import ColumnSearch
from reference.decoding.received import Received
from reference.decoding.result import DecodingResult
from reference.errors import instance
from reference.fields.printing import abridged, format_polynomial
from reference.progress import Progress
from reference.riemann_roch.space import RiemannRochSpace
from reference.subspaces.affine import AffineSubspace
from reference.teaching.document import Block, Explanation, Formulas, Step, Table

_ROWS = 12
_LARGEST_FOR_PAPER = 1000


def _labels(values: Iterable[Any], width: int = 64) -> str:
    """As many as fit, and then how many there are."""
    items = [str(value).replace(" ", "") for value in values]
    if len(text := " ".join(items)) <= width:
        return text
    ending = f" … ({len(items)} in all)"
    return text[: width - len(ending) + 1].rpartition(" ")[0] + ending


def _table(header: Sequence[str], rows: Sequence[Sequence[object]], total: int) -> Table:
    more = [["…"] + [""] * (len(header) - 2) + [f"({total} in all)"]] * (total > len(rows))
    return Table(header, [*rows, *more])


def _places(code: EvaluationCode) -> Step:
    tower, F = code.tower, code.tower.field
    element = "its residue"
    if F.d > 1:
        modulus = format_polynomial(list(map(str, F.modulus)), "a")
        element = f"its label: Σ c_i·a^i has the label Σ c_i·{F.p}^i, where {modulus} = 0"
    columns = [[i, _labels(map(tuple, code.places[i].tolist()))] for i in range(min(code.N, 4))]
    layout = f"The code has N = {code.N} columns of m = {code.m} places."
    if code.m > 1 and code._layout.steps_by_sigma:
        divisors = abridged(str(list(tower.multipliers))[1:-1], 60)
        layout += (
            f" σ takes each place of a column to the next: it divides the coordinates by {divisors}"
            f", and comes back to the start after {tower.automorphism_order} steps."
        )
    return Step(
        "Places and orbits",
        {"hermitian": "Section 3.1", "gs": "Section 6.1", "rs": "Section 1.1"}[tower.name],
        [
            f"The field is GF({F.q}), and each element is written as {element}. The curve has "
            f"genus g = {code.genus}.",
            Formulas(tower.equations() or ["the line, with the one coordinate x"]),
            layout,
            _table(["column", "places"], columns, code.N),
        ],
    )


def _basis(code: EvaluationCode) -> Step:
    space, tower = RiemannRochSpace(code.tower, code.l), code.tower
    rows = [[f.pole_order, f.abridged(60)] for f in space.basis[:6]]
    where = "T = 1/x_e at P∞" if tower.expands_at_infinity else f"{tower.variables[0]} at P_0"
    f = space.basis[min(2, space.dimension - 1)]
    own = [f"{f.abridged(60)} has the coefficients", _labels(f.expand(code.l + 1), 76)]
    return Step(
        "Functions and expansions",
        "form 16, Lemma 6.2" if tower.expands_at_infinity else "basis 1, Lemma 3.2",
        [
            f"Messages become functions with no pole but P∞, of order at most l = {code.l}. "
            f"Those form a space of dimension {space.dimension}, with one basis function for "
            "each pole order that occurs.",
            _table(["pole order", "function"], rows, space.dimension),
            f"Each function is a power series in {where}. For instance:",
            Formulas(own),
        ],
    )


def _encoding(code: EvaluationCode, message: ArrayLike) -> Step:
    f = code.message_function(message)
    lines = [f"message    {_labels(code.tower.field.labels(message, 'the message'))}"]
    given = code.description()
    text = "The message holds the coefficients of a function f on the standard basis."
    if "generator" in given or "first_root" in given:
        text = "The generator matrix gives a codeword, and f is the function that has it."
    elif "k" in given:
        text = f"κ picks a function f whose first k = {code.k} coefficients are the message."
    text += " The codeword is the values of f at the places"
    scaled = ", each times its multiplier. The decoder divides by the multipliers first."
    text += scaled if (code.multipliers != 1).any() else "."
    if code.precode is not None:
        text = f"The precode first adds check symbols; read its output as the message. {text}"
    lines += [
        f"f          {f.abridged(130, labels=True)}",
        f"expansion  {_labels(f.expand(code.l + 1, code.l))}",
    ]
    source = (
        "Claim 6.4, Definition 10" if code.tower.expands_at_infinity else "Claim 3.4, Definition 3"
    )
    return Step("Encoding", source, [text, Formulas(lines)])


def _word(code: EvaluationCode, received: Received, message: ArrayLike | None) -> Step:
    got = dict(zip(received.columns.tolist(), received.symbols, strict=True))
    texts = [_labels(got[i], 30) if i in got else "erased" for i in range(min(code.N, _ROWS))]
    radii = f"Unique decoding corrects {code.unique_radius} columns of a word without erasures."
    if message is None:
        return Step(
            "The word",
            "equation 4",
            [radii, _table(["column", "received"], list(enumerate(texts)), code.N)],
        )
    sent = code.encode(message)
    wrong = set(got) - set(received.agreements(sent).tolist())
    rows = [[i, "wrong" * (i in wrong), _labels(sent[i], 30), text] for i, text in enumerate(texts)]
    table = _table(["column", "", "sent", "received"], rows, code.N)
    return Step(
        "The word", "equation 4", [f"Wrong columns: {len(wrong)} of {code.N}. {radii}", table]
    )


def _interpolation(code: EvaluationCode, result: DecodingResult) -> Step:
    s, D, present = result.s, result.D, code.N - result.erasures
    large, small = (RiemannRochSpace(code.tower, n).dimension for n in (D + code.l, D))
    return Step(
        "Interpolation",
        "Lemma 3.5",
        [
            f"With s = {s}, we want Q = A_0 + Σ A_i·Y_i to vanish on each window of s consecutive "
            f"symbols of a column. Equation (7) allows A_1, …, A_s the pole order D = {D}, and "
            f"A_0 the pole order D + l = {D + code.l}.",
            Formulas(
                [
                    f"unknowns   {large} + {s}·{small} = {large + s * small}",
                    f"equations  {present}·{code.m - s + 1} = {present * (code.m - s + 1)}",
                ]
            ),
            f"There are more unknowns, so a nonzero Q exists. The {result.method} method finds:",
            Formulas(
                [
                    f"A_{i} = {A.abridged(130, labels=True)}"
                    for i, A in enumerate(result.Q.A[:_ROWS])
                ]
            ),
        ],
    )


def _equation(code: EvaluationCode, result: DecodingResult) -> Step:
    t, windows = code.N - result.erasures - result.radius, code.m - result.s + 1
    return Step(
        "From agreement to an equation",
        "Lemma 3.6",
        [
            f"Each column where a function f agrees gives Q(f, f^(σ⁻¹), …) another {windows} "
            f"zeros. With t = {t} columns that makes {t * windows}, but the pole order is at most "
            f"{result.D + code.l}. So Q(f, f^(σ⁻¹), …) = 0 for every f within the radius, which "
            f"is {result.radius}."
        ],
    )


def _subspace(code: EvaluationCode, result: DecodingResult) -> Step:
    tower, W, free = code.tower, result.W, result.free_indices
    origin, order = tower.expansion_origin(code.l), tower.automorphism_order
    roots = sorted({int(tower.field.power(tower.xi, origin + d)) for d in free})
    exponent = "(d−l)" if origin else "d"
    bound = (result.s - 1) * -(-code._terms // order)
    found = "B_0 has no root among these points, so every f_d is determined."
    if free:
        found = (
            f"Its roots there are {_labels(roots)}, which leave f_d free for d = {_labels(free)}."
        )
    blocks: list[Block] = [
        f"Compare coefficients in that equation. Number d contains f_d times B_0(ξ^{exponent}), "
        f"with ξ = {tower.xi}, and otherwise only earlier coefficients.",
        Formulas([f"B_0(X) = {abridged(format_polynomial(list(map(str, result.B_0)), 'X'), 68)}"]),
        f"{found} The pattern repeats every {order} coefficients, which makes the solution set W "
        f"periodic, of dimension at most (s − 1)·⌈{code._terms}/{order}⌉ = {bound}.",
    ]
    if code._terms > code.k:
        blocks.append("The series must also be that of a function. W is then written in messages.")
    if W.dimension < len(free):
        blocks.append("The remaining equations can only make W smaller, and here they do.")
    if W.is_empty:
        blocks.append("W is empty.")
    else:
        lines = [f"+ u_{i}·({_labels(row)})" for i, row in enumerate(W.basis[:4], start=1)]
        lines += ["+ …"] * (W.dimension > 4)
        blocks += [f"W has dimension {W.dimension}:", Formulas([f"({_labels(W.offset)})", *lines])]
    return Step("Solving for f", "Lemma 6.5" if origin else "Lemma 3.7", blocks)


def _words(code: EvaluationCode, W: AffineSubspace) -> Any:
    """The codewords of W's basis and offset."""
    return code._linear().encode(W.forms if code.precode else code._vectors(list(W.forms)))


def _pruning(code: EvaluationCode, received: Received, result: DecodingResult) -> Step:
    W, t = result.W, received.present - result.max_errors
    if result.survivors is not None:
        text = (
            "Each surviving prefix is extended by one block within W, and is kept only if it "
            "passes that block's check. The survivors after each block number:"
        )
        return Step("Pruning", "Lemma 4.7", [text, Formulas([_labels(result.survivors)])])
    blocks: list[Block] = ["W has at most one point, so it only remains to count its agreements."]
    if W.dimension > 0:
        choices = ColumnSearch(W, _words(code, W), received, t).groups
        options = sorted((option for group in choices for option in group), key=lambda o: -o[0])
        rows = [[count, _condition(code, rows)] for count, rows in options[:6]]
        blocks = [
            f"W has {code.q}^{W.dimension} points, and they are not tried one by one. Each column "
            f"says what the parameters u must be for f to agree there, and a listed f needs {t} "
            "columns. A column that no point of W fits is left out.",
            _table(["columns", "say that"], rows, len(options)),
        ]
    return Step("Pruning", "without a precode, not in the paper", blocks)


def _condition(code: EvaluationCode, rows: Any) -> str:
    rank = int(rows[:, :-1].any(axis=1).sum())
    if rank == rows.shape[1] - 1:
        return f"u = ({_labels(code.tower.field.neg(rows[:, -1]), 50)})"
    return f"u satisfies {rank} linear equations"


def _voting(code: EvaluationCode, result: DecodingResult) -> Step:
    votes, f = result.stages.votes, result.stages.elected
    if not votes:
        text = "A_0 + A_1·Y is made to vanish at each point (place, value). Then f = −A_0/A_1:"
        found = Formulas([f"f = {f.abridged(130, labels=True)}"])
        return Step("One division", "Welch and Berlekamp; not in the paper", [text, found])
    rows = [
        [n, ", ".join(f"{count} for {label}" for label, count in tally.items()) or "none"]
        for n, tally in list(votes.items())[:_ROWS]
    ]
    return Step(
        "Voting",
        "Feng and Rao; not in the paper",
        [
            "The decoder keeps functions that come to vanish at the errors. From the highest pole "
            "order down, each of them votes for the next coefficient of f. With at most "
            f"{result.radius} wrong columns, the right label always has a majority.",
            _table(["pole order", "votes"], rows, len(votes)),
            Formulas([f"f = {f.abridged(130, labels=True)}"]),
        ],
    )


def _with_multiplicities(result: DecodingResult) -> list[Step]:
    stages, source = result.stages, "Guruswami and Sudan; not in the paper"
    Q = [f"A_{j} = {A.abridged(130, labels=True)}" for j, A in enumerate(stages.Q[:_ROWS])]
    roots = [f.abridged(130, labels=True) for f in stages.candidates[:_ROWS]] or ["none"]
    interpolation = (
        f"We want Q = Σ A_j·Y^j, of degree at most {stages.list_size} in Y, that vanishes to the "
        f"order {stages.multiplicity} at each point (place, received value). The A_j are kept so "
        f"small that Q(f) has a pole order of at most {stages.degree}. There are still more "
        "unknowns than equations, so a nonzero Q exists:"
    )
    root_finding = (
        f"If f has at most {result.max_errors} wrong columns, then Q(f) has at least "
        f"{stages.degree + 1} zeros. That is more than its poles, so Q(f) = 0. The roots of Q are "
        "found as power series, one coefficient after another, which leaves these to be compared "
        "with the word:"
    )
    return [
        Step("Interpolation", source, [interpolation, Formulas(Q)]),
        Step("Roots", source, [root_finding, Formulas(roots)]),
    ]


def _decoding(code: EvaluationCode, received: Received, result: DecodingResult) -> list[Step]:
    if result.decoder == "unique":
        return [_voting(code, result)]
    if result.decoder == "guruswami-sudan":
        return _with_multiplicities(result)
    return [
        _interpolation(code, result),
        _equation(code, result),
        _subspace(code, result),
        _pruning(code, received, result),
    ]


def _the_list(code: EvaluationCode, result: DecodingResult, message: ArrayLike | None) -> Step:
    blocks: list[Block] = [f"The result is exact: {result}."]
    if result:
        rows = [[entry.errors, _labels(entry.message)] for entry in result.entries[:_ROWS]]
        blocks.append(_table(["errors", "message"], rows, len(result)))
    if message is not None:
        blocks.append(
            f"The message that was sent is {'' if message in result else 'not '}on the list."
        )
    if not result.erasures and result.radius == code.radius < code.unique_radius and code.genus:
        blocks.append(
            f"This radius is below unique decoding's {code.unique_radius}, because on so small a "
            "field the genus costs more than folding gains. `folded demo` shows a code that wins."
        )
    return Step("The list", "end of Section 3.3", blocks)


def explain(
    code: EvaluationCode,
    word: Any,
    message: ArrayLike | None = None,
    *,
    errors: int | None = None,
    decoder: str | None = None,
    s: int | None = None,
    method: str | None = None,
    progress: Progress | bool | None = None,
) -> Explanation:
    """The decoding of `word`, step by step; with the `message` that was sent, its encoding too.

    The method is `paper` for codes of up to 1,000 symbols, and `fast` for longer ones.
    """
    code = instance(code, EvaluationCode)
    if method is None:
        method = "paper" if code.N * code.m <= _LARGEST_FOR_PAPER else "fast"
    received = Received.from_word(code.tower.field, code.N, code.m, word)
    message = None if message is None else code.tower.field.labels(message, "the message")
    result = code.list_recover(
        received, errors=errors, decoder=decoder, s=s, method=method, progress=progress
    )
    steps = [
        _places(code),
        _basis(code),
        *([] if message is None else [_encoding(code, message)]),
        _word(code, received, message),
        *_decoding(code, received, result),
        _the_list(code, result, message),
    ]
    return Explanation(
        f"Decoding a {'folded ' * (code.m > 1)}{code.tower.title} code, step by step", steps
    )
