"""Codes: which descriptions give one, and what it does with words in every state of damage."""

from functools import partial

import numpy as np

from reference.codes.report import code_report

_BASES = {
    "line-7": {"tower": "rs", "q": 7},
    "line-9": {"tower": "rs", "q": 9, "modulus": [1, 0, 1], "gamma": 4},
    "line-13": {"tower": "rs", "q": 13, "gamma": 5},
    "line-16": {"tower": "rs", "q": 16},
    "line-65537": {"tower": "rs", "q": 65537, "gamma": 4096, "N": 4},
    "hermitian-2": {"tower": "hermitian", "r": 2, "e": 2},
    "hermitian-3": {"tower": "hermitian", "r": 3, "e": 2},
    "gs-3": {"tower": "gs", "r": 3, "e": 2},
    "elliptic": {"q": 13, "curve": "y^2 = 2x^3 + 3", "automorphism": ["3x", "-y"]},
}


def _listed(world, curve):
    """Six places: scattered, or two runs of an orbit in any order. Perhaps P∞ replaces one."""
    everything = curve.names(curve.first_places(min(curve.place_count, 30)))
    orbits = curve.orbits(min(curve.orbit_count, 2))
    runs = [*orbits[0, :3].tolist(), *orbits[-1, -3:].tolist()]
    # On the line these are cosets, if the order of γ allows.
    spaced = [
        orbits[0, (i + j * orbits.shape[1] // 3) % orbits.shape[1]].tolist()
        for i in (0, 1)
        for j in (0, 2, 1)
    ]
    for places in (world.random.sample(everything, 6), runs, runs[::-1], spaced):
        keys = {"places": places, "N": None}
        multipliers = [max(x, 1) for x in world.labels(curve.q, 6)]
        yield from (keys, keys | {"m": 3}, keys | {"multipliers": multipliers})
        yield keys | {"multipliers": multipliers, "generator": "systematic"}
        yield keys | {"multipliers": multipliers, "dual": True}
        yield keys | {"multipliers": multipliers * 2, "m": 2, "columns": "interleaved"}
        yield keys | {"places": [places[1], "infinity", *places[2:]], "divisor": [[places[0], 3]]}


def _shapes(world, curve):
    """For each shape, the keys that a description may get."""
    first, second = curve.names(curve.first_places(2))
    divisors = [[[first, a], [second, b]] for a in (-1, 2, 5) for b in (0, 1, 3)]
    dual, subfield = {"dual": True}, {"subfield": curve.field.p}
    by_roots = [{"first_root": b, "root_step": a} for a in (1, -1, 5) for b in (-1, 2)]
    precodes = [
        {"precode": {"kind": kind, "period": period, "tag": 1}, "k": period * blocks}
        for kind in ("systematic", "hash", "design")
        for period in (3, 4, curve.automorphism_order)
        for blocks in (1, 2)
    ]
    return {
        "folded": [{}, {}, {"places": "all"}, {"generator": "systematic"}],
        "columns": [{"columns": "interleaved"}, {"columns": "derivatives"}],
        "divisor": [{"divisor": G, **more} for G in divisors for more in ({}, {"places": "all"})],
        "derived": [dual, dual | subfield, subfield, *by_roots],
        "listed": list(_listed(world, curve)),
        "precoded": precodes,
    }


def _described(base, keys, space, m, N):
    """The shape's keys come first, and one that is None is left out."""
    space = {} if {"divisor", "k"} & set(keys) else space
    merged = {"m": m} | base | ({"N": N} if N else {}) | space | keys
    return {key: x for key, x in merged.items() if x is not None}


def _word(world, code, erased, wrong):
    """A codeword with so many columns erased, and so many more taken from another or at random."""
    sent, other = code.encode_many(world.labels(code.q, 2, code.message_length)).tolist()
    other = world.random.choice([other, world.labels(code.q, code.N, code.m)])
    order = world.random.choice([range(code.N), world.random.sample(range(code.N), code.N)])
    return [
        None if i < erased else other[j] if i < erased + wrong else sent[j]
        for j, i in enumerate(order)
    ]


def _offers(word, second, count):
    """The first `count` columns get a further candidate, from the second word."""
    pairs = enumerate(zip(word, second, strict=True))
    return [[x for x in (pair if i < count else pair[:1]) if x] for i, pair in pairs]


def _any_code(world, code):
    N, d, E = code.N, code.designed_distance, max(code.radius, 0)
    damage = [(0, 0), (0, 1), (0, E), (0, E), (0, E + 1), (0, N), (1, E - 1), (2, E - 1)]
    damage += [(erased, 0) for erased in (1, d - 1, d, N - 1, N)]
    words = [[[0] * code.m] * N, *(_word(world, code, *counts) for counts in damage)]
    far = _word(world, code, 0, N)
    offers = [_offers(word, far, count) for word in words for count in (1, 2, N)]
    world.let(code=code, rng=np.random.default_rng, steps=20, GS="guruswami-sudan")
    world.let(is_tiny=code.q**code.k < 5000)
    world.vary(word=words, other=words, offers=offers, n=[-1, 0, 1, 2, d, N, N + 1])
    world.vary(E=[None, None, 0, 1, E, E + 1], s=[None, 1, 2, code.m], method=["fast", "paper"])
    world.vary(name=["folded", "unique", "exhaustive"], mu=[1, 2], L=[None, 1, 2])
    world.calls(
        """
        code.N, code.k, code.rate, code.designed_distance, code.johnson_radius, code.unique_radius
        code.radius, code.decoder
        code.generator_matrix(), code.parity_check_matrix()
        code.dual().generator_matrix()
        code_from_description(code.description()).generator_matrix()
        is_tiny and (code.minimum_distance(), code.weight_distribution())
        word in code, None in word or np.squeeze(word) in code
        code.syndrome(word)
        code.message_of(word)
        corrupt_columns(code, word, n, rng(1)), erase_columns(code, word, n, rng(1))
        corrupt_symbols(code, word, n, rng(1))
        mix_words(code, [word, other], rng(1))
        code.list_decode(word, work_limit=steps)
        """,
        most=14,
    )
    world.calls(
        """
        code.list_decode(word, errors=E, decoder=name, method=method, work_limit=steps)
        code.list_decode(word, errors=E, s=s, method=method, work_limit=steps)
        code.list_decode(word, errors=E, list_size=L, work_limit=steps)
        code.list_decode_many([word, other, word], errors=E, work_limit=steps)
        code.list_recover(offers, errors=E, work_limit=steps)
        code.list_recover(offers, errors=E, decoder=name, work_limit=steps)
        """,
        most=5,
    )
    world.calls(
        """
        code.list_decode(word, decoder=GS, multiplicity=mu, list_size=L, work_limit=steps)
        code.list_recover(offers, decoder=GS, multiplicity=mu, work_limit=steps)
        (is_tiny or None not in word and not code.precode) and code.nearest(word, work_limit=steps)
        proximity(code, word, other, n, work_limit=steps)
        longest(code, n, trials=2, work_limit=steps)
        """,
        most=2,
    )
    world.vary(channel=["columns", "symbols", "mixture"])
    world.call("simulate(code, n, channels=channel, trials=2, work_limit=steps).as_json()", 1)


def _numbers(report):
    """Wording is free to change."""
    if isinstance(report, dict):
        return {key: _numbers(x) for key, x in report.items() if not isinstance(x, str)}
    return report


def _bounds(code, s, erased, offered):
    return _numbers(code_report(code, s, erased, offered, work_limit=20))


def _on_a_curve(world, code):
    world.let(bounds=_bounds)
    world.vary(offered=[1, 1, 2])
    world.vary(message=[[0] * code.message_length, world.labels(code.q, code.message_length)])
    world.vary(
        erased=[0, 0, 0, 1, 2, code.N - 1, code.N, code.N + 1],
        total=[None, None, 0, code.N, code.N + 1, 2 * code.N],
    )
    world.calls(
        """
        code.l, code.places, code.multipliers, code.order_bound()
        bounds(code, s, erased, offered)
        code.s
        (f := code.message_functions(message)), code.encode_function(f if f[1:] else f[0])
        code.decoding_parameters(s, erasures=erased, total_candidates=total)
        code.decoder_radii(erasures=erased, total_candidates=total, work_limit=steps)
        """,
        most=6,
    )


def codes(world, base, shape):
    world.let(base=base, described=_described)
    (plainest,) = world.call('code_from_description(base | {"l": 0})')
    spaces = [{key: n} for key in "kl" for n in (0, 1, 2, 2, 3, 3, 4, 6, 9)]
    world.vary(keys=_shapes(world, plainest.tower)[shape], space=spaces)
    world.vary(m=[1, 1, 2, 2, 3, 4], N=[None, None, 1, 3, 5, 8])
    found = world.call("code_from_description(described(base, keys, space, m, N)).prepare()", 30)
    is_quick = plainest.genus == 0 and not plainest.field.is_large
    for code in found[: 3 if is_quick else 2]:
        _any_code(world, code)
        _on_a_curve(world, code)


def longer(world, description):
    """Here the folded decoder has room for windows of several symbols."""
    (code,) = world.call(f"code_from_description({description})")
    E, N = code.radius, code.N
    words = [_word(world, code, *counts) for counts in ((0, E), (0, E), (0, N // 2), (2, E - 2))]
    # σ nearly fixes a word that is constant in each column.
    words.append([[c] * code.m for c in [0] * (N - E) + world.labels(code.q, E)])
    world.let(code=code, steps=300)
    world.vary(word=words, s=[None, 2, 3])
    world.call("code.list_decode(word, s=s, work_limit=steps)", 12)
    world.vary(other=words, name=["folded", "unique"])
    world.vary(offers=[_offers(word, words[0], 2) for word in words])
    world.call("code.list_recover(offers, work_limit=steps)", 4)
    world.call("code.list_decode_many([word, other], decoder=name, work_limit=steps)", 3)
    world.call(
        "(r := code.list_decode(word, s=s)).B_0, r.free_indices, r.periodic, r.triangular_system()",
        2,
    )
    _on_a_curve(world, code)


_COSETS = {"tower": "rs", "q": 61, "gamma": 11, "m": 4}
_LONGER = {
    "line": {"tower": "rs", "q": 61, "m": 6, "k": 11},
    "cosets": _COSETS | {"k": 12},
    "binary": {"tower": "rs", "q": 64, "m": 7, "k": 9},
    "large": {"tower": "rs", "q": 2**64 - 2**32 + 1, "m": 6, "k": 9, "N": 8},
    "derivatives": {"tower": "rs", "q": 13, "m": 6, "k": 11, "columns": "derivatives"},
    "interleaved": {"tower": "rs", "q": 31, "m": 4, "k": 16, "columns": "interleaved"},
    "hermitian": {"tower": "hermitian", "r": 5, "e": 2, "m": 8, "k": 7},
    "whole": {"tower": "hermitian", "r": 5, "e": 2, "m": 8, "l": 26},
    "gs": {"tower": "gs", "r": 8, "e": 2, "m": 7, "k": 15},
    "hashed": _COSETS | {"k": 8, "precode": {"kind": "hash", "period": 4, "tag": 1}},
    "designed": _COSETS | {"k": 8, "precode": {"kind": "design", "period": 4, "tag": 1}},
}


def matrices(world, q):
    shapes = [(1, 1), (1, 4), (2, 2), (2, 6), (3, 6), (4, 6), (2, 8)]
    world.vary(rows=[world.labels(q, *shape) for shape in shapes], m=[1, 2, 3])
    for code in world.call(f"GeneratorCode({q}, rows, m)")[::2]:
        _any_code(world, code)


WORLDS = {
    **{
        f"codes-{name}-{shape}": partial(codes, base=base, shape=shape)
        for name, base in _BASES.items()
        for shape in ("folded", "columns", "divisor", "derived", "listed", "precoded")
    },
    **{f"longer-{name}": partial(longer, description=x) for name, x in _LONGER.items()},
    **{f"matrices-{q}": partial(matrices, q=q) for q in (2, 4, 5)},
}
