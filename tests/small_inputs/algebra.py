"""Fields, subspaces, evasive sets and plans."""

from functools import partial

from reference import FiniteField

GOLDILOCKS = 2**64 - 2**32 + 1


def field(world, q):
    F = FiniteField(q)
    elements = sorted({0, 1, q - 1, q // 2, F.p % q, *world.labels(q, 6)})
    shapes = [(0,), (1,), (3,), (1, 3), (2, 1), (2, 3), (2, 0), (2, 2, 3)]
    world.let(F=F, size=q)
    world.vary(x=[*elements, *(world.labels(q, *shape) for shape in shapes)], c=[-1, *elements, q])
    world.vary(y=[*elements, *(world.labels(q, *shape) for shape in shapes)], axis=range(-3, 4))
    world.vary(n=[*range(-3, 5), q - 2, q - 1, q, 1 - q, 2**63, -(2**70), [0, 1, -1], [[q], [2]]])
    world.calls(
        """
        F, F.p, F.d, F.is_large
        F.add(x, y), F.sub(x, y), F.mul(x, y)
        F.div(x, y)
        F.div(np.transpose(F.labels(x, "x")), np.transpose(F.labels(y, "y")))
        F.neg(x)
        F.inv(x)
        F.power(x, n)
        F.sum(x, axis)
        F.format(c)
        FiniteField(size, gamma=c)
        ProjectiveLine(size, gamma=c).automorphism_order
        """,
        most=200,
    )


def sizes(world):
    world.vary(q=[*range(70), 243, 256, 257, 65521, 65536, 65537, 257**2, 2**17], r=range(-1, 12))
    world.vary(e=range(7))
    world.call("FiniteField(q)", most=100)
    for tower in ("HermitianTower", "GarciaStichtenothTower"):
        counts = "t.genus, t.rank, t.automorphism_order, t.orbit_count, t.evaluation_place_count"
        world.call(f"(t := {tower}(r, e)), {counts}, WeierstrassSemigroup(t)", most=100)


def subspaces(world, q):
    world.let(F=FiniteField(q))
    for k in (0, 1, 2, 4, 5):
        vectors = [[0] * k, *world.labels(q, 5, k)]
        world.vary(v=vectors, rows=[[], vectors[:1], vectors[1:2] * 2, vectors[:3], vectors[2:]])
        spaces = world.call("AffineSubspace(F, v, rows)", 12)
        spaces += world.call(f"AffineSubspace.empty(F, {k})")
        world.vary(V=spaces, W=spaces, n=range(-1, k + 3))
        world.calls(
            """
            V <= W, V >= W, V == W, len({V, W})
            v in W, v + [0] in W
            W.size, W.size < 30 and list(W.points())
            W.projection(n)
            W.point(v[:n])
            (P := PeriodicSubspace.containing(W, n)), P.s, P.as_affine(), v in P
            """
        )


def evasive_sets(world, kind, q):
    world.let(F=FiniteField(q), kind=kind)
    world.vary(period=range(1, 9), tag=(1, 1, 2, 3), blocks=range(4), c=(1, 2), extra=(0, 0, 0, 1))
    sets = world.call("Precode(kind, period, tag).sample(F, blocks * period + extra, c)", 60)
    for H in [H for H in sets if H.encoding_work < 10**6][:4]:
        world.let(H=H)
        world.vary(message=[[0] * H.message_length, *world.labels(q, 2, H.message_length)])
        members = [x.tolist() for x in world.call("H.encode(message)")]
        spoilt = [[*x[:i], (x[i] + 1) % q, *x[i + 1 :]] for x in members[:1] for i in (0, H.k - 1)]
        units = [[int(i == j) for i in range(H.k)] for j in (0, H.period - 1, H.k - 1)]
        world.vary(v=[[0] * H.k, *members, *spoilt], n=range(H.k + 2))
        world.vary(rows=[[], units[:1], units[1:], members[:1], world.labels(q, 1, H.k)])
        world.calls(
            """
            H.decode(v), v in H
            H.is_prefix(v[:n])
            intersect(H, AffineSubspace.empty(F, H.k))
            intersect(H, AffineSubspace(F, v, rows))
            """,
            most=12,
        )


def plans(world):
    world.vary(rate=["1/16", "1/4", "1/3", "1/2", "7/8", 1], errors=[None, 0, "1/10", "1/4", "1/2"])
    world.vary(q=[4, 7, 16, 17, 25, 64], N=[None, None, 1, 2, 5, 12], e=range(1, 5))
    world.vary(family=[None, "rs", "hermitian", "gs"], epsilon=["1/2", "1/3", "1/5", "1/8"])
    world.vary(columns=["folded", "folded", "interleaved", "derivatives"])
    world.calls(
        """
        plan(rate, errors, q=q, N=N, family=family, columns=columns)
        (t := theorem_sizes(rate, epsilon, e)), t.rate, t.error_fraction, t.c, t.list_size
        """
    )


_SIZES = (2, 3, 4, 9, 27, 251, 256, 257, 3**7, 2**16, 65537, 2**32 - 5, GOLDILOCKS, 2**127 - 1)
WORLDS = {
    "sizes": sizes,
    "plans": plans,
    **{f"field-{q}": partial(field, q=q) for q in _SIZES},
    **{f"subspaces-{q}": partial(subspaces, q=q) for q in (2, 3, 9, GOLDILOCKS)},
    **{
        f"{kind}-set-{q}": partial(evasive_sets, kind=kind, q=q)
        for kind in ("paper", "systematic", "hash", "design")
        for q in (4, 7, 9)
    },
}
