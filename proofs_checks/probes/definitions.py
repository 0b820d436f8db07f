"""A drawn code against its definition, and as a subspace."""

from __future__ import annotations

import pickle
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from math import comb
from typing import Any

import numpy as np

from proofs_checks.probes.documented import blocks_outside_the_design
from proofs_checks.probes.lists import listing, within
from proofs_checks.probes.plain import PlainField
from proofs_checks.probes.sweep import Table, built
from proofs_checks.running.checks import Rng
from proofs_checks.running.instances import Comparison, at_least, equal, holds
from reference import (
    Divisor,
    EvaluationCode,
    FieldElement,
    FiniteField,
    GeneratorCode,
    LimitError,
    Place,
    RiemannRochSpace,
    corrupt_columns,
    erase_columns,
    thresholds,
)
from reference.fields.field import Array

_FEW_WORDS = 5000
"""Up to so many codewords are all listed."""
_FEW_COLUMNS = 6
"""Up to this length, the weights of a larger code on the line are still quick to find."""


def by_definition(description: Table, setting: Table, rng: Rng) -> list[Comparison]:
    """The code is what its keys say, and says them again. Under other thresholds the codeword is
    the same, and gives its message back."""
    code = built(description)
    message = code.random_message(rng)
    word = code.encode(message)
    with thresholds.forced(**setting):
        other = built(code.description())
        again = [other.encode(message), other.message_of(word)]
    found = [equal("codeword and message by other routes", again, [word, message])]
    if "first_root" not in description:
        expected = _expected_places(code, description)
        found.append(equal("places", as_places(code), expected))
    return found + _key_by_key(code, description, rng)


def _without(description: Table, *keys: str) -> Table:
    return {key: x for key, x in description.items() if key not in keys}


def _key_by_key(code: EvaluationCode, description: Table, rng: Rng) -> list[Comparison]:
    """One key is explained by the code without it, and so on for that code."""
    message = code.random_message(rng)
    key = _outermost_key(code, description)
    if key is None:
        return _from_scratch(code, description, message, rng)
    rest = _without(description, key)
    if key == "columns":
        # One of the m interleaved words remains.
        del rest["m"]
        if "k" in rest:
            rest["k"] = code.k // code.m
    simpler = built(rest, code.tower)
    found = _key_by_key(simpler, rest, rng)
    return found + _effect_of_a_key(key, description[key], code, simpler, message)


def _outermost_key(code: EvaluationCode, description: Table) -> str | None:
    """The key that is applied last, or None if no simpler code explains this one."""
    if description.get("generator"):
        return "generator"
    if "subfield" in description:
        return "subfield"
    if code.evasive_set is not None:
        return "precode"
    if "first_root" in description:
        return "dual" if "dual" in description else None
    if "dual" in description or "divisor" in description:
        return None
    if "multipliers" in description:
        return "multipliers"
    return "columns" if code.columns == "interleaved" else None


def _effect_of_a_key(
    key: str, value: Any, code: EvaluationCode, simpler: EvaluationCode, message: Array
) -> list[Comparison]:
    """The code is what this key makes of the simpler one."""
    plain, word = PlainField(code.field), code.encode(message)
    if key == "generator":
        G = plain.echelon_form(simpler.generator_matrix()) if value == "systematic" else value
        return [equal("G", code.generator_matrix(), G)]
    if key == "subfield":
        return [equal("q", code.q, value), *_over_a_subfield(code, simpler)]
    if key == "precode":
        assert code.evasive_set is not None
        inner = simpler.encode(code.evasive_set.encode(message))
        return [equal("codeword", word, inner), *_in_the_design(code, message)]
    if key == "dual":
        products = plain.matmul(simpler.generator_matrix(), word.ravel())
        return [holds("it is orthogonal", products == 0)]
    if key == "multipliers":
        return [equal("G", code.generator_matrix(), plain.mul(simpler.generator_matrix(), value))]
    interleaved = simpler.encode_many(message.reshape(-1, code.m).T)
    return [equal("codeword", word, interleaved[..., 0].T)]


def _from_scratch(
    code: EvaluationCode, description: Table, message: Array, rng: Rng
) -> list[Comparison]:
    """A code that no simpler one explains has given roots, or the values of a space."""
    if "first_root" in description:
        return _by_its_roots(code, description, message, rng)
    plain, G = PlainField(code.field), code.generator_matrix()
    if "dual" in description:
        H = _values_of_a_basis(code, description, plain)
        return [
            holds("the dual is orthogonal", plain.matmul(G, H.T) == 0),
            equal("the dimensions", len(G) + len(plain.echelon_form(H)), code.N * code.m),
        ]
    if "divisor" in description:
        return [equal("G", G, plain.echelon_form(_values_of_a_basis(code, description, plain)))]
    if description.get("tower") == "rs":
        return [equal("codeword", code.encode(message), _on_the_line(code, plain, message))]
    return _by_its_function(code, description, message)


def _by_its_roots(
    code: EvaluationCode, description: Table, message: Array, rng: Rng
) -> list[Comparison]:
    """A word is a polynomial, highest term first. Its syndromes are its values at the roots."""
    plain, word = PlainField(code.field), code.encode(message)
    exponents = description["first_root"] + np.arange(code.N - code.k // code.m)
    roots = code.field.power(code.field.gamma, description.get("root_step", 1) * exponents)
    noise = code.field.random(rng, *word.shape)
    syndromes = plain.matmul(code.parity_check_matrix(), noise.ravel())
    return [
        holds("it has the roots", plain.values(word[::-1].T, roots) == 0),
        equal("syndromes", syndromes, plain.values(noise[::-1].T, roots).T.ravel()),
        equal("its start", word.ravel()[: code.k], message),
    ]


def _by_its_function(code: EvaluationCode, description: Table, message: Array) -> list[Comparison]:
    """The encoder, against the product's defining route: the message's function at each place."""
    space, found = RiemannRochSpace(code.tower, code.l), []
    if description.get("tower") == "gs" and "l" in description:
        # The standard basis has reduced expansions, so those show the message.
        f = code.message_function(message)
        by_pole_order = f.expand(code.l + 1, code.l)[::-1]
        found.append(equal("message", by_pole_order[space.pole_orders], message))
    else:
        f = space.kappa(message) if "k" in description else space.combination(message)
    return [*found, equal("codeword", code.encode(message), f(code.places))]


def as_places(code: EvaluationCode, places: Array | None = None) -> list[Place]:
    """An array of coordinates on the code's curve; by default its own places."""
    places = code.places if places is None else places
    rows = places.reshape(-1, places.shape[-1]).tolist()
    return [Place(code.tower, "infinity" if row[0] < 0 else row) for row in rows]


def _expected_places(code: EvaluationCode, description: Table) -> list[Place]:
    """Those listed, or else those of the first N usual columns that lie outside the divisor."""
    curve, given = code.tower, description.get("places")
    if isinstance(given, list):
        return [Place(curve, x) for x in given]
    m = code.m if code.columns == "folded" else 1
    support = set(Divisor(curve, description.get("divisor", [])).support)
    enough = code.N + len(support)
    if curve.field.is_large or given:
        N = enough if curve.field.is_large else None
        # These come from the product, as the places of its code of constants.
        usual = EvaluationCode(curve, 0, m=m, N=N, places=given).places
    else:
        usual = curve.orbits()[:, : curve.automorphism_order // m * m]
    columns = [as_places(code, x) for x in usual.reshape(-1, m, usual.shape[-1])[: enough + 1]]
    if support and not curve.field.is_large and (given or curve.automorphism_order == 1):
        columns.insert(curve.infinity_position, [Place.infinity(curve)])
    outside = [x for x in columns if not support & set(x)]
    return [P for column in outside[: description.get("N")] for P in column]


def every_naming(code: EvaluationCode, rng: Rng) -> list[Comparison]:
    """With new multipliers: the systematic generator, and one that is given."""
    description = code.description()
    if {"first_root", "precode", "subfield"} & set(description):
        return []
    keys = _without(description, "multipliers", "generator")
    code = built(keys, code.tower)
    plain, message = PlainField(code.field), code.random_message(rng)
    v = np.maximum(code.field.random(rng, code.N * code.m), 1)
    # Multiplying a code's symbols divides those of its dual.
    G = plain.mul(code.generator_matrix(), plain.power(v, code.q - 2) if "dual" in keys else v)
    mixed = plain.matmul(np.tril(np.ones((code.k, code.k), int))[::-1], G)
    # Both may be given in columns too.
    shape = (code.N, code.m) if rng.integers(2) else (-1,)
    keys["multipliers"] = v.reshape(shape).tolist()
    given = mixed.reshape(code.k, *shape).tolist()
    found = []
    for generator, rows in (("systematic", plain.echelon_form(G)), (given, mixed)):
        named = built(keys | {"generator": generator}, code.tower)
        word = plain.matmul(message, rows).reshape(code.N, code.m)
        found.append(equal("generator", named.generator_matrix(), rows))
        found.append(equal("message", named.message_of(word), message))
        # Without errors, the decoders have only the naming left to get wrong.
        if not code._derived and code.radius >= 0:
            result = named.list_decode(word, errors=0)
            found.append(equal("list", result.messages, [message]))
            found.append(holds("W has it", result.decoder != "folded" or message in result.W))
    found.append(equal("multipliers", named.multipliers.ravel(), v))
    if not ({"dual", "divisor"} & set(keys)):
        functions = named.message_functions(message)
        encoded = named.encode_function(functions if len(functions) > 1 else functions[0])
        found.append(equal("its functions' word", encoded, word))
    return found


def as_a_subspace(code: EvaluationCode, rng: Rng) -> list[Comparison]:
    """Parity checks, membership, the nearest codewords and the distance, from the generator."""
    if code.precode is not None and not code.precode.is_linear:
        return []
    plain, G = PlainField(code.field), code.generator_matrix()
    bare, d = _bare(code, G), distance_of(code)
    message = code.random_message(rng)
    sent = code.encode(message)
    erased = erase_columns(code, sent, d - 1, rng)
    noise = code.field.random(rng, code.N, code.m)
    return [
        *_parameters(code, len(G)),
        equal("codeword", sent.ravel(), plain.matmul(message, G)),
        *_parity_checks(code, G, noise),
        equal("with the most erasures", code.message_of(erased), message),
        *_members_and_nearest(code, bare, sent, rng),
        *_copies(code, bare, G, message),
        *_duals(code, bare, G, sent),
        *_weights(code, bare, G, rng),
    ]


def _parameters(code: EvaluationCode, dimension: int) -> list[Comparison]:
    N, d = code.N, distance_of(code)
    rate = Fraction(dimension, N * code.m)
    johnson_radius = max(E for E in range(N) if N * (N - d) < (N - E) ** 2)
    return [
        equal("designed distance", code.designed_distance, d),
        equal("half of it, and the rate", [code.unique_radius, code.rate], [(d - 1) // 2, rate]),
        equal("Johnson radius", code.johnson_radius, johnson_radius),
    ]


def _parity_checks(code: EvaluationCode, G: Array, word: Array) -> list[Comparison]:
    plain, H = PlainField(code.field), code.parity_check_matrix()
    redundancy = code.N * code.m - len(G)
    return [
        holds("H annihilates G", plain.matmul(G, H.T) == 0),
        equal("rank of H", [len(H), len(plain.echelon_form(H))], [redundancy] * 2),
        equal("syndrome", code.syndrome(word), plain.matmul(H, word.ravel())),
    ]


def _members_and_nearest(
    code: EvaluationCode, bare: GeneratorCode, sent: Array, rng: Rng
) -> list[Comparison]:
    """A word lies just past half the distance that its erasures leave. What is nearest to it comes
    from the product's defining route, which is `exhaustive` on the bare matrix."""
    d = distance_of(code)
    erasures = int(rng.integers(np.clip(d - 2, 1, 3)))
    E = (d - erasures + 1) // 2
    word = corrupt_columns(code, erase_columns(code, sent, erasures, rng), E, rng)
    listed = bare.list_decode(word, errors=E).entries
    fewest = listed[0].errors
    closest = [x.message for x in listed if x.errors == fewest]
    return [
        equal("members", [sent in code, word in code], [True, fewest == 0]),
        holds("one wrong symbol is seen", [x not in code for x in _spoilt(code, sent, rng)]),
        equal("nearest", list(code.nearest(word)), [fewest, closest]),
    ]


def _copies(
    code: EvaluationCode, bare: GeneratorCode, G: Array, message: Array
) -> list[Comparison]:
    copy = pickle.loads(pickle.dumps(code))
    return [
        equal("a copy", [len({copy, code}), copy.encode(message)], [1, code.encode(message)]),
        holds("a bare matrix is its copy", pickle.loads(pickle.dumps(bare)) == bare),
        holds("but not one with other rows", len(G) < 2 or bare != _bare(code, G[::-1])),
    ]


def _has_a_dual_of_its_kind(code: EvaluationCode) -> bool:
    keys = set(code.description())
    if keys & {"precode", "subfield"} or code.columns != "folded":
        return False
    return code.l < code.N * code.m and ("k" not in keys or code.genus == 0)


def _duals(
    code: EvaluationCode, bare: GeneratorCode, G: Array, sent: Array
) -> Iterator[Comparison]:
    plain, redundancy = PlainField(code.field), code.N * code.m - len(G)
    if redundancy == 0:
        return
    duals: list[GeneratorCode | EvaluationCode] = [bare.dual()]
    if _has_a_dual_of_its_kind(code):
        duals.append(code.dual())
    for dual in duals:
        back = dual.dual()
        sizes = [dual.k, dual.m, dual.field.modulus, dual == code]
        yield holds("a dual is orthogonal", plain.matmul(G, dual.generator_matrix().T) == 0)
        yield equal("the dual's dual", back.k, len(G))
        yield holds("it has the codeword", not back.syndrome(sent).any())
        yield equal("its sizes", sizes, [redundancy, code.m, code.field.modulus, False])


def _weights(code: EvaluationCode, bare: GeneratorCode, G: Array, rng: Rng) -> list[Comparison]:
    """Few words are counted. Of more, only the total is known, and that the code and its bare
    matrix must agree."""
    size = code.q ** len(G)
    if size <= _FEW_WORDS:
        return _by_listing_every_word(code, bare, G, rng)
    found = []
    if code.genus == 0 and code.N <= _FEW_COLUMNS:
        with suppress(LimitError):
            stated = code.weight_distribution()
            found.append(equal("codewords of all weights", sum(stated), size))
            found.append(equal("as for the bare matrix", stated, bare.weight_distribution()))
    return found


def _by_listing_every_word(
    code: EvaluationCode, bare: GeneratorCode, G: Array, rng: Rng
) -> list[Comparison]:
    messages = np.indices((code.q,) * len(G)).reshape(len(G), -1).T
    words = PlainField(code.field).matmul(messages, G).reshape(-1, code.N, code.m)
    weights = words.any(axis=2).sum(axis=1)
    counts = np.bincount(weights, minlength=code.N + 1)
    d = int(weights[1:].min())
    return [
        equal("weights", code.weight_distribution(), counts),
        equal("distance", [code.minimum_distance(), bare.minimum_distance()], [d, d]),
        at_least("distance, against the order bound", d, code.order_bound()),
        equal("the matrix's defaults", [bare.radius, bare.decoder], [(d - 1) // 2, "exhaustive"]),
        equal("its weights", bare.weight_distribution(), counts),
        *_decoded_by_default(bare, messages, words, d, rng),
    ]


def _decoded_by_default(
    bare: GeneratorCode, messages: Array, words: Array, d: int, rng: Rng
) -> Iterator[Comparison]:
    """A bare matrix corrects half the distance that the erasures leave, and at least no error."""
    sent = words[rng.integers(len(words))]
    received = []
    for erased in (d - 1, min(d - 1, 2), min(d - 1, 1)):
        word = erase_columns(bare, sent, erased, rng)
        received.append(corrupt_columns(bare, word, (d - erased) // 2, rng))
    offers = [[[] if x is None else [list(x)] for x in word] for word in received]
    # The last word again, with a second candidate wherever it is not erased.
    pairs = zip(offers[-1], words[-1].tolist(), strict=True)
    offers.append([[*offered, second] if offered else [] for offered, second in pairs])
    results = [*bare.list_decode_many(received), bare.list_recover(offers[-1], method="paper")]
    for result, candidates in zip(results, offers, strict=True):
        erased = candidates.count([])
        E = max((d - erased - 1) // 2, 0)
        stated = [result.max_errors, result.radius, result.erasures]
        yield equal("errors by default, radius, erasures", stated, [E, E, erased])
        yield equal("list", listing(result), within(E, candidates, messages, words))


def _bare(code: EvaluationCode, G: Array) -> GeneratorCode:
    """The code of this matrix, which knows nothing of the curve."""
    return GeneratorCode(code.q, G.reshape(-1, code.N, code.m), modulus=code.field.modulus)


def _spoilt(code: EvaluationCode, sent: Array, rng: Rng) -> Iterator[list[Any]]:
    """The first, the last or another symbol is changed, and some other columns are erased."""
    d, n = distance_of(code), sent.size
    if d == 1:
        return
    for position in (0, n - 1, int(rng.integers(n))):
        error = (np.arange(n) == position).astype(int).reshape(sent.shape)
        word = code.field.add(sent, error)
        others = np.delete(np.arange(code.N), position // code.m)
        erased = rng.permutation(others)[: rng.integers(d - 1)]
        yield [None if i in erased else x for i, x in enumerate(word.tolist())]


def most_zeros(code: EvaluationCode) -> int:
    """Those of a nonzero function of the code."""
    is_dual = "dual" in code.description()
    return code.N * code.m + 2 * code.genus - 2 - code.l if is_dual else code.l


def distance_of(code: EvaluationCode) -> int:
    """The designed distance."""
    zeros_per_column = 1 if code.columns == "interleaved" else code.m
    return max(code.N - most_zeros(code) // zeros_per_column, 1)


def _values_of_a_basis(code: EvaluationCode, given: Table, plain: PlainField) -> Array:
    """Those of L(G) at the code's places, times the multipliers. At P∞ that is the coefficient of
    the highest pole that G allows."""
    curve = code.tower
    G = Divisor(curve, given["divisor"]) if "divisor" in given else code.l * Place.infinity(curve)
    places = as_places(code)

    def symbol(f: FieldElement, P: Place) -> int:
        valuation, (leading,) = f.expand_at(P, 1)
        return int(leading) if valuation == -G[P] else 0

    basis = RiemannRochSpace(curve, G).basis
    finite = [P for P in places if P.coordinates]
    values = np.array([f([list(P.coordinates or ()) for P in finite]) for f in basis], object)
    for i, P in enumerate(places):
        if not P.coordinates:
            values = np.insert(values, i, [symbol(f, P) for f in basis], axis=1)
    return plain.mul(values, plain.array(given.get("multipliers", 1)).ravel())


def _in_the_design(code: EvaluationCode, message: Array) -> list[Comparison]:
    """Each block is a multiple of the polynomial that the manual gives it."""
    H = code.evasive_set
    if H is None or H.kind != "design":
        return []
    return [equal("blocks outside the design", blocks_outside_the_design(H, H.encode(message)), 0)]


def _over_a_subfield(small: EvaluationCode, large: EvaluationCode) -> list[Comparison]:
    """Under the manual's embedding of the fields, the rows are in the large code. The words over
    the subfield are as many as the equations on their digits leave."""
    plain, H, n = PlainField(large.field), large.parity_check_matrix(), large.N * large.m
    p, d, G = small.field.p, small.field.d, small.generator_matrix()
    # The small field's generator goes to the least root of its modulus, or to Conway's.
    root = np.flatnonzero(plain.values(small.field.modulus, np.arange(large.q)) == 0)[0]
    if large.field.modulus == FiniteField(large.q).modulus or small.q == large.q:
        root = plain.power(p, (large.q - 1) // (small.q - 1))
    basis = plain.powers([root], d)[:, 0]
    images = plain.matmul(G[..., None] // p ** np.arange(d) % p, basis)
    columns = plain.mul(H[:, :, None], basis).reshape(len(H), -1)
    digits = np.vstack([columns // p**i % p for i in range(large.field.d)])
    rank = len(PlainField(FiniteField(p)).echelon_form(digits))
    return [
        holds("the rows are in the large code", plain.matmul(H, images.T) == 0),
        equal("they are reduced", G, PlainField(small.field).echelon_form(G)),
        equal("dimension over F_p", small.k * d, n * d - rank),
    ]


def _on_the_line(code: EvaluationCode, plain: PlainField, f: Array) -> Array:
    """Values, or the Σ C(n, j)·f_n·α^(n−j)."""
    points = code.places[..., 0]
    if code.columns == "folded":
        return plain.values(f, points.ravel()).reshape(points.shape)
    terms = np.append(f, [0] * code.m)
    binomials = [[comb(n + j, j) % plain.p for n in range(code.k)] for j in range(code.m)]
    derivatives = plain.mul(binomials, [terms[j : j + code.k] for j in range(code.m)])
    return plain.values(derivatives, points.ravel()).T
