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
        found.append(equal("places", _named(code, code.places), _places(code, description)))
    return found + _key_by_key(code, description, rng)


def _key_by_key(code: EvaluationCode, description: Table, rng: Rng) -> list[Comparison]:
    """One key is explained by the code without it, and so on for that code."""
    message, plain, found = code.random_message(rng), PlainField(code.field), list[Comparison]()
    word = code.encode(message)

    def without(*keys: str, **more: Any) -> EvaluationCode:
        rest = {key: x for key, x in description.items() if key not in keys} | more
        found.extend(_key_by_key(simpler := built(rest, code.tower), rest, rng))
        return simpler

    if given := description.get("generator"):
        rows = plain.echelon_form(without("generator").generator_matrix())
        G = rows if given == "systematic" else given
        return [*found, equal("G", code.generator_matrix(), G)]
    if "subfield" in description:
        large = without("subfield")
        return [*found, *_over_a_subfield(code, large)]
    if code.evasive_set is not None:
        inner = without("precode").encode(code.evasive_set.encode(message))
        return [*found, equal("codeword", word, inner), *_in_the_design(code, message)]
    if "first_root" in description and "dual" in description:
        H = without("dual").generator_matrix()
        return [*found, holds("it is orthogonal", plain.matmul(H, word.ravel()) == 0)]
    if "first_root" in description:
        exponents = description["first_root"] + np.arange(code.N - code.k // code.m)
        roots = code.field.power(code.field.gamma, description.get("root_step", 1) * exponents)
        found.append(holds("it has the roots", plain.values(word[::-1].T, roots) == 0))
        H = code.parity_check_matrix()
        syndromes = plain.values((noise := code.field.random(rng, *word.shape))[::-1].T, roots)
        found.append(equal("syndromes", plain.matmul(H, noise.ravel()), syndromes.T.ravel()))
        return [*found, equal("its start", word.ravel()[: code.k], message)]
    G = code.generator_matrix()
    if "dual" in description:
        H = _values_of_a_basis(code, plain)
        found.append(holds("the dual is orthogonal", plain.matmul(G, H.T) == 0))
        found.append(equal("the dimensions", len(G) + len(plain.echelon_form(H)), code.N * code.m))
    elif "divisor" in description:
        found.append(equal("G", G, plain.echelon_form(_values_of_a_basis(code, plain))))
    elif "multipliers" in description:
        scaled = plain.mul(without("multipliers").generator_matrix(), description["multipliers"])
        found.append(equal("G", G, scaled))
    elif code.columns == "interleaved":
        single = without("columns", "m", **({"k": code.k // code.m} if "k" in description else {}))
        rows = single.encode_many(message.reshape(-1, code.m).T)
        found.append(equal("codeword", word, rows[..., 0].T))
    elif description.get("tower") == "rs":
        found.append(equal("codeword", word, _on_the_line(code, plain, message)))
    elif description.get("tower") == "gs" and "l" in description:
        # The standard basis has reduced expansions, so those show the message.
        f, orders = code.message_function(message), RiemannRochSpace(code.tower, code.l).pole_orders
        found.append(equal("message", f.expand(code.l + 1, code.l)[::-1][orders], message))
        found.append(equal("codeword", word, f(code.places)))
    else:
        space = RiemannRochSpace(code.tower, code.l)
        f = space.kappa(message) if "k" in description else space.combination(message)
        found.append(equal("codeword", word, f(code.places)))
    return found


def _named(code: EvaluationCode, places: Array) -> list[Place]:
    rows = places.reshape(-1, places.shape[-1]).tolist()
    return [Place(code.tower, "infinity" if row[0] < 0 else row) for row in rows]


def _places(code: EvaluationCode, description: Table) -> list[Place]:
    """Those listed, or else those of the first N usual columns that lie outside the divisor."""
    curve, given = code.tower, description.get("places")
    if isinstance(given, list):
        return [Place(curve, x) for x in given]
    m = code.m if code.columns == "folded" else 1
    support = set(Divisor(curve, description.get("divisor", [])).support)
    enough = code.N + len(support)
    if curve.field.is_large or given:
        N = enough if curve.field.is_large else None
        usual = EvaluationCode(curve, 0, m=m, N=N, places=given).places
    else:
        usual = curve.orbits()[:, : curve.automorphism_order // m * m]
    columns = [_named(code, x) for x in usual.reshape(-1, m, usual.shape[-1])[: enough + 1]]
    if support and not curve.field.is_large and (given or curve.automorphism_order == 1):
        columns.insert(curve.infinity_position, [Place.infinity(curve)])
    outside = [x for x in columns if not support & set(x)]
    return [P for column in outside[: description.get("N")] for P in column]


def every_naming(code: EvaluationCode, rng: Rng) -> list[Comparison]:
    """With and without multipliers: the systematic generator, and one that is given."""
    description = code.description()
    if {"first_root", "precode", "subfield"} & set(description):
        return []
    bare = {key: x for key, x in description.items() if key not in ("multipliers", "generator")}
    code, found = built(bare, code.tower), []
    plain, message = PlainField(code.field), code.random_message(rng)
    v = np.maximum(code.field.random(rng, code.N * code.m), 1)
    G = plain.mul(code.generator_matrix(), plain.power(v, code.q - 2) if "dual" in bare else v)
    given = plain.matmul(np.tril(np.ones((code.k, code.k), int))[::-1], G)
    # Both may be given in columns too.
    shape = (code.N, code.m) if rng.integers(2) else (-1,)
    bare["multipliers"], matrix = v.reshape(shape).tolist(), given.reshape(code.k, *shape).tolist()
    for generator, rows in (("systematic", plain.echelon_form(G)), (matrix, given)):
        named = built(bare | {"generator": generator}, code.tower)
        word = plain.matmul(message, rows).reshape(code.N, code.m)
        found.append(equal("generator", named.generator_matrix(), rows))
        found.append(equal("message", named.message_of(word), message))
        # Without errors, the decoders have only the naming left to get wrong.
        if not code._derived and code.radius >= 0:
            result = named.list_decode(word, errors=0)
            found.append(equal("list", result.messages, [message]))
            found.append(holds("W has it", result.decoder != "folded" or message in result.W))
    found.append(equal("multipliers", named.multipliers.ravel(), v))
    if not ({"dual", "divisor"} & set(bare)):
        f = named.message_functions(message)
        found.append(
            equal("its functions' word", named.encode_function(f if f[1:] else f[0]), word)
        )
    return found


def as_a_subspace(code: EvaluationCode, rng: Rng) -> list[Comparison]:
    """Parity checks, membership, the nearest codewords and the distance, from the generator."""
    if code.precode is not None and not code.precode.is_linear:
        return []
    plain, G, H = PlainField(code.field), code.generator_matrix(), code.parity_check_matrix()
    message, n = code.random_message(rng), code.N * code.m
    sent, bare = code.encode(message), _bare(code, G)
    d = distance_of(code)
    erased, word = erase_columns(code, sent, d - 1, rng), code.field.random(rng, code.N, code.m)
    lost = int(rng.integers(np.clip(d - 2, 1, 3)))
    E = (d - lost + 1) // 2
    partly = corrupt_columns(code, erase_columns(code, sent, lost, rng), E, rng)
    nearest, copy = code.nearest(partly), pickle.loads(pickle.dumps(code))
    listed = bare.list_decode(partly, errors=E).entries
    closest = [x.message for x in listed if x.errors == listed[0].errors]
    found = [
        equal("designed distance", code.designed_distance, d),
        equal(
            "half of it, and the rate",
            [code.unique_radius, code.rate],
            [(d - 1) // 2, Fraction(len(G), n)],
        ),
        equal(
            "Johnson radius",
            code.johnson_radius,
            max(E for E in range(code.N) if code.N * (code.N - d) < (code.N - E) ** 2),
        ),
        equal("codeword", sent.ravel(), plain.matmul(message, G)),
        holds("H annihilates G", plain.matmul(G, H.T) == 0),
        equal("rank of H", [len(H), len(plain.echelon_form(H))], [n - len(G)] * 2),
        equal("syndrome", code.syndrome(word), plain.matmul(H, word.ravel())),
        equal("with the most erasures", code.message_of(erased), message),
        equal("members", [sent in code, partly in code], [True, listed[0].errors == 0]),
        holds("one wrong symbol is seen", [x not in code for x in _spoilt(code, sent, rng)]),
        equal("nearest", list(nearest), [listed[0].errors, closest]),
        equal("a copy", [len({copy, code}), copy.encode(message)], [1, sent]),
        holds("a bare matrix is its copy", pickle.loads(pickle.dumps(bare)) == bare),
        holds("but not one with other rows", len(G) < 2 or bare != _bare(code, G[::-1])),
    ]
    if len(G) < n:
        has_dual = not {"precode", "subfield"} & set(given := code.description()) and code.l < n
        has_dual &= code.columns == "folded" and ("k" not in given or code.genus == 0)
        subjects: list[GeneratorCode | EvaluationCode] = [bare, code] if has_dual else [bare]
        for dual in (subject.dual() for subject in subjects):
            rows, sizes = (
                dual.generator_matrix(),
                [dual.k, dual.m, dual.field.modulus, dual == code],
            )
            found.append(holds("a dual is orthogonal", plain.matmul(G, rows.T) == 0))
            found.append(equal("the dual's dual", (x := dual.dual()).k, len(G)))
            found.append(holds("it has the codeword", not x.syndrome(sent).any()))
            found.append(equal("its sizes", sizes, [n - len(G), code.m, code.field.modulus, False]))
    if code.q ** len(G) > _FEW_WORDS and code.genus == 0 and code.N < 7:
        with suppress(LimitError):
            stated = code.weight_distribution()
            found.append(equal("codewords of all weights", sum(stated), code.q ** len(G)))
            found.append(equal("as for the bare matrix", stated, bare.weight_distribution()))
    if code.q ** len(G) <= _FEW_WORDS:
        messages = np.indices((code.q,) * len(G)).reshape(len(G), -1).T
        words = plain.matmul(messages, G).reshape(-1, code.N, code.m)
        weights = words.any(axis=2).sum(axis=1)
        least, counts = weights[1:].min(), np.bincount(weights, minlength=code.N + 1)
        found += [
            equal("weights", code.weight_distribution(), counts),
            equal("distance", [code.minimum_distance(), bare.minimum_distance()], [least] * 2),
            at_least("distance, against the order bound", least, code.order_bound()),
            equal(
                "the matrix's defaults",
                [bare.radius, bare.decoder],
                [(least - 1) // 2, "exhaustive"],
            ),
            equal("its weights", bare.weight_distribution(), counts),
            *_by_default(bare, messages, words, int(least), rng),
        ]
    return found


def _by_default(
    bare: GeneratorCode, messages: Array, words: Array, d: int, rng: Rng
) -> Iterator[Comparison]:
    """A bare matrix corrects half the distance that the erasures leave, and at least no error."""
    sent, received = words[rng.integers(len(words))], []
    for erased in (d - 1, min(d - 1, 2), min(d - 1, 1)):
        word = erase_columns(bare, sent, erased, rng)
        received.append(corrupt_columns(bare, word, (d - erased) // 2, rng))
    offers = [[[] if x is None else [list(x)] for x in word] for word in received]
    offers.append([x and [*x, y] for x, y in zip(offers[-1], words[-1].tolist(), strict=True)])
    results = [*bare.list_decode_many(received), bare.list_recover(offers[-1], method="paper")]
    for result, candidates in zip(results, offers, strict=True):
        erased = candidates.count([])
        E = max((d - erased - 1) // 2, 0)
        stated = [result.max_errors, result.radius, result.erasures]
        yield equal("errors by default, radius, erasures", stated, [E, E, erased])
        yield equal("list", listing(result), within(E, candidates, messages, words))


def _bare(code: EvaluationCode, G: Array) -> GeneratorCode:
    return GeneratorCode(code.q, G.reshape(-1, code.N, code.m), modulus=code.field.modulus)


def _spoilt(code: EvaluationCode, sent: Array, rng: Rng) -> Iterator[list[Any]]:
    """The first, the last or another symbol is changed, and some other columns are erased."""
    d, n = distance_of(code), sent.size
    for position in (0, n - 1, int(rng.integers(n))) if d > 1 else ():
        word = code.field.add(sent, (np.arange(n) == position).astype(int).reshape(sent.shape))
        others = np.delete(np.arange(code.N), position // code.m)
        erased = rng.permutation(others)[: rng.integers(d - 1)]
        yield [None if i in erased else x for i, x in enumerate(word.tolist())]


def most_zeros(code: EvaluationCode) -> int:
    """Those of a nonzero function of the code."""
    is_dual = "dual" in code.description()
    return code.N * code.m + 2 * code.genus - 2 - code.l if is_dual else code.l


def distance_of(code: EvaluationCode) -> int:
    """The designed distance."""
    return max(code.N - most_zeros(code) // (1 if code.columns == "interleaved" else code.m), 1)


def _values_of_a_basis(code: EvaluationCode, plain: PlainField) -> Array:
    """Those of L(G) at the code's places, times the multipliers. At P∞ that is the coefficient of
    the highest pole that G allows."""
    given, curve = code.description(), code.tower
    G = Divisor(curve, given["divisor"]) if "divisor" in given else code.l * Place.infinity(curve)
    places = _named(code, code.places)

    def symbol(f: FieldElement, P: Place) -> int:
        valuation, (leading,) = f.expand_at(P, 1)
        return int(leading) * (valuation == -G[P])

    basis = RiemannRochSpace(curve, G).basis
    finite = [P for P in places if P.coordinates]
    values = np.array([f([list(P.coordinates or ()) for P in finite]) for f in basis], object)
    for i in (i for i, P in enumerate(places) if not P.coordinates):
        values = np.insert(values, i, [symbol(f, places[i]) for f in basis], axis=1)
    return plain.mul(values, code.multipliers.ravel())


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
