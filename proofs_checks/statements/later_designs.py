"""Later work: the Wronskian criteria, and Guruswami and Kopparty's subspace design."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice, permutations, product
from math import prod
from typing import Any

import numpy as np
import sympy

from proofs_checks.probes import documented
from proofs_checks.probes.fields import drawn_field
from proofs_checks.probes.subspaces import points_of
from proofs_checks.running.checks import EXHAUSTIVE, INSTANCES, Cases, Check, Instances, Probe, Rng
from proofs_checks.running.instances import Instance, above, at_most, equal, holds
from reference import AffineSubspace, FiniteField, FoldedCode, Precode, ProjectiveLine, intersect
from reference.evasive.design import SubspaceDesign, minimal_polynomials, point_degree
from reference.fields.field import Array
from reference.fields.library import flint
from reference.fields.matrices.linalg import kernel, rank
from reference.linear.derivatives import Derivatives
from reference.linear.filling import Filling, Shifts

Sizes = tuple[int, int, int, int]
"""q, the period Δ, the tag t and the number of blocks."""


def _subspaces(q: int, k: int, u: int) -> Iterator[Array]:
    """Each subspace of F_q^k of dimension u, in reduced row echelon form."""
    for pivots in combinations(range(k), u):
        free = [(i, j) for i in range(u) for j in range(pivots[i], k) if j not in pivots]
        for entries in product(range(q), repeat=len(free)):
            basis = np.eye(k, dtype=np.uint8)[list(pivots)]
            for place, entry in zip(free, entries, strict=True):
                basis[place] = entry
            yield basis


def _wronskian(filling: Filling, rows: Array) -> Any:
    """det[T_j·P_i] over a prime field. For derivatives it has a further power of X."""
    (u, k), p = rows.shape, filling.curve.q
    factors = filling.factors(np.arange(k), u).astype(int).T
    T = [[flint.nmod_poly((P * row).tolist(), p) for P in rows] for row in factors]
    return sum(
        (-1) ** sum(a > b for a, b in combinations(order, 2))
        * prod(T[j][i] for j, i in enumerate(order))
        for order in permutations(range(u))
    )


def _filling(case: tuple[str, int, int]) -> Filling:
    kind, p, gamma = case
    return {"folded": Shifts, "derivatives": Derivatives}[kind](ProjectiveLine(p, gamma=gamma), 1)


# The kind of Wronskian, p and γ. The periods are 4, 3, 3 and 5.
_WRONSKIANS = Cases(
    [("folded", 5, 2), ("folded", 7, 2), ("derivatives", 3, 2)], [("derivatives", 5, 2)]
)


def wronskians_of_every_subspace(case: tuple[str, int, int], rng: Rng) -> Instances:
    """With k equal to the order of γ, or for derivatives to p, a basis of each subspace of
    dimension 2 or 3 has a nonzero Wronskian.

    Each dimension is non-trivial.
    """
    filling = _filling(case)
    p, k = filling.curve.q, filling.period
    for u in (2, 3):
        bases = list(_subspaces(p, k, u))
        yield Instance(
            f"k = {k}, all {len(bases)} subspaces of dimension {u}",
            equal(
                "independent, with Wronskian 0", sum(_wronskian(filling, x) == 0 for x in bases), 0
            ),
        )


def one_degree_more_is_too_many(case: tuple[str, int, int], rng: Rng) -> Instances:
    """The hypothesis is needed: 1 and X^k are independent, and their Wronskian is 0.

    Each witness is non-trivial.
    """
    filling = _filling(case)
    k = filling.period
    yield Instance(
        f"1 and X^{k}", holds("it is 0", _wronskian(filling, np.eye(k + 1, dtype=int)[::k]) == 0)
    )


def _design(q: int, period: int, tag: int, blocks: int) -> SubspaceDesign:
    return SubspaceDesign(FiniteField(q), period * blocks, period, tag, 1, 1)


def _checks_in_a_block(H: SubspaceDesign) -> int:
    """dt, for the degree d that the manual's rule gives."""
    return len(next(documented.design_polynomials(H.field, H.blocks, H.tag))) - 1


def _bound_by_formula(H: SubspaceDesign, u: int) -> int:
    """Guruswami and Kopparty's."""
    return (H.period - 1) * u // (_checks_in_a_block(H) // H.tag * (H.tag - u + 1))


def blocks_vanish_at_their_points(sizes: Sizes, rng: Rng) -> Instances:
    """Each block of a member starts with its part of the message, and is a multiple of the
    polynomial that the manual's rule gives for it. So are those that `intersect` finds on a line.

    Non-trivial if the points lie in an extension field.
    """
    q, period, tag, blocks = sizes
    H = SubspaceDesign(drawn_field(q, rng), period * blocks, period, tag, 1, 1)
    message = H.field.random(rng, H.message_length)
    member = H.encode(message)
    checks = _checks_in_a_block(H)
    data = member.reshape(H.blocks, -1)[:, :-checks].ravel()
    line, last_line = (
        AffineSubspace(H.field, member, np.eye(1, H.k, i, dtype=int)) for i in (0, H.k - 1)
    )
    nothing = AffineSubspace.empty(H.field, H.k)
    from_0 = AffineSubspace(H.field, 0 * member, [member])
    yield Instance(
        f"points of degree {H.point_degree}",
        equal(
            "blocks that are no such multiple", documented.blocks_outside_the_design(H, member), 0
        ),
        equal("their starts, and the message back", [data, H.decode(member)], [message] * 2),
        equal(
            "members on two lines through it, and in nothing",
            [intersect(H, W).vectors for W in (line, last_line, nothing)],
            [[member], [member], []],
        ),
        equal(
            "and within it, or nothing",
            [H.within(W).size for W in (line, nothing)],
            [1, 0],
        ),
        equal(
            "on the line from 0",
            sorted(y.tolist() for y in intersect(H, from_0).vectors),
            sorted(points_of(from_0)),
        ),
        holds(
            "one failed check is enough",
            [y not in H for y in H.field.add(member, np.eye(H.k, dtype=int)[-H.period :])],
        ),
        equal(
            "bounds",
            [H.dimension_bound(u + 1) for u in range(H.tag + 1)],
            [*(_bound_by_formula(H, u + 1) for u in range(H.tag)), None],
        ),
        trivial=checks == H.tag,
    )


def roots_in_a_large_field(p: int, rng: Rng) -> Instances:
    """Over a large prime, block i of a member vanishes at the ω^(it+j).

    Every field counts.
    """
    H, omega = _design(p, 5, 2, 3), int(sympy.primitive_root(p))
    blocks = H.encode(H.field.random(rng, 9)).reshape(3, 5).tolist()
    values = [sum(c * omega ** (e * n) for n, c in enumerate(blocks[e // 2])) % p for e in range(6)]
    yield Instance("", equal("values", values, [0] * 6))


def points_of_high_degree(p: int, rng: Rng) -> Instances:
    """Up to degree 6, factoring every candidate gives the design's polynomials and their order. The
    degree of the points rises exactly where those run out.

    Non-trivial from degree 3 on.
    """
    F, most = FiniteField(p), 0
    for d in (d for d in range(1, 7) if p ** (d - 1) < 300):
        candidates = ([*c[::-1], p - 1, 1] for c in product(range(p), repeat=d - 1))
        listed = [g for g in candidates if [n for _, n in flint.nmod_poly(g, p).factor()[1]] == [1]]
        found = [equal("polynomials", list(minimal_polynomials(F, d)), listed)]
        if len(listed) > most:
            most, blocks = len(listed), len(listed) * (p - 1)
            found += [
                equal("degree", point_degree(F, blocks, 1), d),
                above("with one more block", point_degree(F, blocks + 1, 1), d),
            ]
        yield Instance(f"degree {d}", *found, trivial=d < 3)


def _meeting(H: SubspaceDesign, U: Array) -> int:
    """Σ dim(U ∩ H_i), for a basis of U."""
    return sum(len(U) - rank(H.field, H.syndromes(i, U)) for i in range(H.blocks))


def every_line_against_the_design(sizes: Sizes, rng: Rng) -> Instances:
    """Among all subspaces of dimension 1, the most H_i that hold one is exactly the bound. The last
    cases have points of degree 2.

    Non-trivial if there are more blocks than that.
    """
    H = _design(*sizes)
    lines = np.vstack(list(_subspaces(H.field.q, H.period, 1)))
    held = sum(~H.syndromes(i, lines).any(axis=1) for i in range(H.blocks))
    most = int(np.max(held))
    yield Instance(
        f"points of degree {H.point_degree}",
        equal("most blocks", most, _bound_by_formula(H, 1)),
        trivial=most == H.blocks,
    )


def subspaces_made_to_meet_the_design(sizes: Sizes, rng: Rng) -> Instances:
    """For each u ≤ t, subspaces spanned by polynomials that each lie in as many H_i as they can.

    Non-trivial if the bound is below u times the number of blocks.
    """
    H = _design(*sizes)
    for u, _ in product(range(1, H.tag + 1), range(4)):
        chosen = (rng.permutation(H.blocks)[: (H.period - 1) // H.spent] for _ in range(u))
        U = np.array(
            [kernel(H.field, H.checks[blocks].reshape(-1, H.period))[0] for blocks in chosen]
        )
        bound = _bound_by_formula(H, u)
        if rank(H.field, U) == u:
            found = at_most("Σ dim(U ∩ H_i)", _meeting(H, U), bound)
            yield Instance(f"u = {u}", found, trivial=bound >= u * H.blocks)


def the_decoder_meets_the_bound(m: int, rng: Rng) -> Instances:
    """In an interleaved code with tag 1 and s = 2, the errors all point along a polynomial that
    lies in m − 1 of the H_i. Then the dimension of W is exactly the bound, by both methods.

    Each is non-trivial, as W would be larger without the precode.
    """
    precode = Precode("design", m, 1)
    code = FoldedCode(ProjectiveLine(17), m, m * (m + 1), columns="interleaved", precode=precode)
    F, H, errors = code.tower.field, code.evasive_set, code.decoding_parameters(2).radius
    assert isinstance(H, SubspaceDesign)
    word, direction = code.encode(code.random_message(rng)), kernel(F, H.checks[: m - 1, 0])
    word[:errors] = F.add(word[:errors], F.mul(rng.integers(1, 17, (errors, 1)), direction))
    for method in ("fast", "paper"):
        W = code.list_decode(word, s=2, errors=errors, method=method).W
        yield Instance(method, equal("dim W", W.dimension, _bound_by_formula(H, 1)))


def the_designs_hypotheses_are_needed(case: None, rng: Rng) -> Instances:
    """If u > t, then U meets every H_i, however many there are. If the period exceeds q, then the
    span of 1, X^(q−1) and X^(2q−2) meets more H_i with points of degree 2 than the bound allows.

    Each witness is non-trivial.
    """
    for blocks in (10, 100):
        H = _design(101, 3, 1, blocks)
        yield Instance("u = 2, t = 1", equal("Σ dim", _meeting(H, np.eye(2, 3, dtype=int)), blocks))

    total = _meeting_beyond_q()
    yield Instance(
        "q = 23, Δ = 45, u = t = 3", above("Σ dim, against the formula", total, 44 * 3 // 2)
    )


def _meeting_beyond_q() -> int:
    """Σ dim(U ∩ H_i) over GF(23) with t = 3, where 1, X^22 and X^44 span U."""
    F, t = FiniteField(23), 3
    total = 0
    for g in islice(minimal_polynomials(F, 2), 11):
        for i in range((F.q - 1) // t):
            # g(X/ω^e) has the roots θ·ω^e.
            scales = (F.power(F.gamma, -e * np.arange(3)) for e in range(i * t, i * t + t))
            roots = prod(flint.nmod_poly(F.mul(g, x).tolist(), F.q) for x in scales)
            rests = [flint.nmod_poly([0] * n + [1], F.q) % roots for n in (0, 22, 44)]
            total += 3 - rank(F, np.array([[int(x[n]) for n in range(2 * t)] for x in rests]))
    return total


CHECKS = (
    Check(
        "wronskian-criteria",
        "later",
        "Later work, not the paper's. Polynomials of degree below k are independent exactly if "
        "their folded Wronskian det[P_i(γ^j·X)] is not zero, provided that γ has an order of at "
        "least k. The same holds for the Wronskian of their Hasse derivatives, if p ≥ k.",
        [
            Probe(wronskians_of_every_subspace, EXHAUSTIVE, _WRONSKIANS),
            Probe(one_degree_more_is_too_many, INSTANCES, _WRONSKIANS),
        ],
    ),
    Check(
        "design-bound",
        "later",
        "Later work, by Guruswami and Kopparty. For a period Δ < q, points of degree d and a "
        "subspace U of dimension u ≤ t, the precode design has Σ dim(U ∩ H_i) ≤ (Δ − 1)u/(d(t − u "
        "+ 1)). That also bounds the dimension of W.",
        [
            Probe(
                every_line_against_the_design,
                EXHAUSTIVE,
                [(7, 4, 1, 6), (9, 5, 2, 4), (4, 3, 1, 6), (7, 5, 1, 18), (8, 5, 2, 12)],
            ),
            Probe(
                subspaces_made_to_meet_the_design,
                INSTANCES,
                Cases(
                    [(16, 7, 3, 5), (23, 9, 4, 5), (16, 13, 3, 10)],
                    [(64, 7, 3, 21), (101, 9, 4, 25), (16, 13, 3, 40)],
                ),
            ),
            Probe(the_decoder_meets_the_bound, INSTANCES, [2, 3, 4]),
            Probe(
                blocks_vanish_at_their_points,
                INSTANCES,
                [(7, 5, 2, 3), (7, 6, 2, 4), (9, 7, 3, 8), (5, 4, 1, 9), (8, 7, 1, 29)],
            ),
            Probe(the_designs_hypotheses_are_needed, INSTANCES),
            Probe(points_of_high_degree, EXHAUSTIVE, [2, 3, 5]),
            Probe(roots_in_a_large_field, INSTANCES, [65537, 2**61 - 1]),
        ],
    ),
)
