"""Codes: which descriptions give one, and what it does with words in every state of damage."""

from functools import partial

import numpy as np

_BASES = {
    "line-7": {"tower": "rs", "q": 7},
    "line-9": {"tower": "rs", "q": 9, "modulus": [1, 0, 1], "gamma": 4},
    "line-16": {"tower": "rs", "q": 16},
    "line-65537": {"tower": "rs", "q": 65537, "gamma": 4096, "N": 4},
    "hermitian-2": {"tower": "hermitian", "r": 2, "e": 2},
    "hermitian-3": {"tower": "hermitian", "r": 3, "e": 2},
    "gs-3": {"tower": "gs", "r": 3, "e": 2},
    "elliptic": {"q": 13, "curve": "y^2 = 2x^3 + 3", "automorphism": ["3x", "-y"]},
}
_DERIVED = [{"dual": True}, {"dual": True, "subfield": 0}, {"subfield": 0}]


def _shapes(curve):
    """For each shape, the keys that a description may get."""
    first, second = curve.names(curve.first_places(2))
    divisors = [[[first, a], [second, b]] for a in (-1, 2, 5) for b in (0, 1, 3)]
    derived = [
        keys | {"subfield": curve.field.p} if "subfield" in keys else keys for keys in _DERIVED
    ]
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
        "derived": [
            *derived,
            *({"first_root": b, "root_step": a} for a in (1, 5) for b in (-1, 2)),
        ],
        "precoded": precodes,
    }


def _described(base, keys, space, m, N):
    space = {} if {"divisor", "k"} & set(keys) else space
    return {"m": m} | base | ({"N": N} if N else {}) | space | keys


def _word(world, code, erased, wrong):
    """A codeword with so many columns erased, and so many more taken from another or at random."""
    sent, other = code.encode_many(world.labels(code.q, 2, code.message_length)).tolist()
    other = world.random.choice([other, world.labels(code.q, code.N, code.m)])
    order = world.random.choice([range(code.N), world.random.sample(range(code.N), code.N)])
    return [
        None if i < erased else other[j] if i < erased + wrong else sent[j]
        for j, i in enumerate(order)
    ]


def _any_code(world, code):
    N, d, E = code.N, code.designed_distance, max(code.radius, 0)
    damage = [(0, 0), (0, 1), (0, E), (0, E), (0, E + 1), (0, N), (1, E - 1), (2, E - 1)]
    damage += [(erased, 0) for erased in (1, d - 1, d, N - 1, N)]
    words = [[[0] * code.m] * N, *(_word(world, code, *counts) for counts in damage)]
    offers = [
        [
            [y for y in (x, z)[: 1 + (i < count)] if y]
            for i, (x, z) in enumerate(zip(word, words[6], strict=True))
        ]
        for word in words
        for count in (1, 2, N)
    ]
    world.let(code=code, rng=np.random.default_rng, steps=20, GS="guruswami-sudan")
    world.vary(word=words, other=words, offers=offers, n=[-1, 0, 1, 2, d, N, N + 1])
    world.vary(E=[None, None, 0, 1, E, E + 1], s=[None, 1, 2, code.m], method=["fast", "paper"])
    world.vary(name=["folded", "unique", "exhaustive"], mu=[1, 2], L=[None, 1, 2, 3])
    world.calls(
        """
        code.N, code.k, code.rate, code.designed_distance, code.johnson_radius, code.unique_radius
        code.radius, code.decoder
        code.generator_matrix(), code.parity_check_matrix()
        code.dual().generator_matrix()
        code.q**code.k < 3000 and (code.minimum_distance(), code.weight_distribution())
        word in code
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
        code.nearest(word, work_limit=steps)
        proximity(code, word, other, n, work_limit=steps)
        longest(code, n, trials=2, work_limit=steps)
        """,
        most=2,
    )
    world.vary(channel=["columns", "symbols", "mixture"])
    world.call("simulate(code, n, channels=channel, trials=2, work_limit=steps).as_json()", 1)


def _on_a_curve(world, code):
    world.vary(message=[[0] * code.message_length, world.labels(code.q, code.message_length)])
    world.vary(erased=range(code.N + 2), total=[None, None, 0, code.N, code.N + 1, 2 * code.N])
    world.calls(
        """
        code.l, code.places, code.multipliers, code.order_bound()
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
    world.vary(keys=_shapes(plainest.tower)[shape], space=spaces)
    world.vary(m=[1, 1, 2, 2, 3, 4], N=[None, None, 1, 3, 5, 8])
    found = world.call("code_from_description(described(base, keys, space, m, N)).prepare()", 30)
    for code in found[:3]:
        _any_code(world, code)
        _on_a_curve(world, code)


def matrices(world, q):
    shapes = [(1, 1), (1, 4), (2, 2), (2, 6), (3, 6), (4, 6), (2, 8)]
    world.vary(rows=[world.labels(q, *shape) for shape in shapes], m=[1, 2, 3])
    for code in world.call(f"GeneratorCode({q}, rows, m)")[::2]:
        _any_code(world, code)


WORLDS = {
    **{
        f"{shape}-codes-{name}": partial(codes, base=base, shape=shape)
        for name, base in _BASES.items()
        for shape in ("folded", "columns", "divisor", "derived", "precoded")
    },
    **{f"matrices-{q}": partial(matrices, q=q) for q in (2, 4, 5)},
}
