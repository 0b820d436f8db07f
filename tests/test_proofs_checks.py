"""Every check fails on a planted fault. proofs_checks/test_statements.py runs them without one."""

import pkgutil
import re
import sys
import tomllib
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from oracles import ROOT

from proofs_checks import CHECKS, verify
from proofs_checks.probes.cases import GS_MANY_BLOCKS, HERMITIAN_MANY_BLOCKS
from proofs_checks.statements import lemmas_4_1_to_4_3, theorems_5_1_and_5_2
from reference import (
    AffineSubspace,
    EvasiveSet,
    GarciaStichtenothTower,
    HermitianTower,
    Place,
    PlaneCurve,
    Tower,
)
from reference.codes import list_size, main_theorem, planner
from reference.codes.derived import Derivation
from reference.decoding import radius
from reference.decoding.exhaustive.ball import Ball
from reference.decoding.exhaustive.decoder import Search
from reference.decoding.folded import by_columns as columns
from reference.decoding.folded import fast_solving, paper
from reference.decoding.unique import voting as unique
from reference.decoding.unique.decoder import UniqueDecoder
from reference.evasive import checks, precode
from reference.evasive.design import SubspaceDesign
from reference.evasive.searched import PaperSet
from reference.evasive.systematic import SystematicSet
from reference.experiments import longest as searching
from reference.fields.elements.tables import Tables
from reference.fields.extension import ExtensionField
from reference.fields.matrices.products import matmul
from reference.fields.rings import polynomials
from reference.linear import weights
from reference.linear.derivatives import Derivatives
from reference.linear.evaluation import FunctionCode
from reference.linear.filling import Shifts
from reference.linear.interleaved import Interleaving
from reference.linear.matrix_code import MatrixCode
from reference.linear.naming import ByGenerator
from reference.linear.received import Received
from reference.linear.spaces import KappaImage, WholeSpace
from reference.riemann_roch.divisors.basis import DivisorBasis
from reference.riemann_roch.functions import space
from reference.riemann_roch.values import local
from reference.towers import garcia_stichtenoth, hermitian
from reference.towers.generators import Generators
from reference.towers.gs_basis.generators import ComputedGenerators

TOWERS = (HermitianTower, GarciaStichtenothTower)


def altered(owners, name, change):
    """A fault that passes the true result, and the arguments, through `change`."""

    def plant(monkeypatch):
        for owner in owners if isinstance(owners, tuple) else (owners,):
            true = getattr(owner, name)
            function = true.fget if isinstance(true, property) else true

            def faulty(*arguments, function=function):
                return change(function(*arguments), *arguments)

            monkeypatch.setattr(owner, name, property(faulty) if function is not true else faulty)

    return plant


def not_periodic(W, *_):
    extra = np.eye(W.k, dtype=int)[W.k // 2 :]
    return AffineSubspace(W.field, W.offset, np.vstack([W.basis, extra]))


def one_wrong_coefficient(units, *_):
    units = units.copy()
    units[-1, -units.shape[1] // 2] ^= 1
    return units


def last_suffix(_, H, data):
    suffixes = np.eye(3 * H.tag, len(data) + 3 * H.tag, len(data), dtype=int)
    return [None, *H.extensions(np.pad(data, (0, 3 * H.tag)), suffixes)][-1]


def inverted_xi(monkeypatch):
    true = PlaneCurve.automorphism.func

    def faulty(curve):
        sigma = true(curve)
        return replace(sigma, xi=int(curve.field.inv(sigma.xi)))

    monkeypatch.setattr(PlaneCurve.automorphism, "func", faulty)


FAULTS = {
    "a wrong genus": (
        altered(TOWERS, "genus", lambda g, _: g + 1),
        "hermitian-genus equation-2 gs-genus hermitian-dimensions gs-dimensions equation-16",
    ),
    "a missing basis function": (
        altered(Generators, "orders", lambda orders, *_: np.delete(orders, slice(1, 2))),
        "equation-1 lemma-3.1 lemma-6.1 claim-3.3 claim-6.3 hermitian-dimensions gs-genus",
    ),
    "another sigma": (
        altered(TOWERS, "multipliers", lambda c, _: (*c[:-1], 1)),
        "hermitian-automorphism gs-automorphism",
    ),
    "orbits out of step": (
        altered(Tower, "orbits", lambda orbits, *_: orbits[:, ::-1]),
        "hermitian-orbits gs-orbits",
    ),
    "coordinates in another order": (
        altered(TOWERS, "places_over", lambda P, *_: np.roll(P, 1, axis=-1)),
        "hermitian-places gs-places",
    ),
    "a recurrence without its second term": (
        altered((hermitian, garcia_stichtenoth), "solve_additive", lambda _, right, *__: right),
        "lemma-3.2 lemma-6.2",
    ),
    "a wrong expansion of a generator": (
        altered(ComputedGenerators, "units", one_wrong_coefficient),
        "equation-16",
    ),
    "a kappa that is not injective": (
        altered(space, "function_map", lambda found, *_: lambda rows: 0 * found(rows)),
        "claim-3.4 claim-6.4",
    ),
    "reversed windows": (
        altered(Shifts, "conditions", lambda found, *_: (found[0], found[1][:, ::-1])),
        "lemma-3.5 equation-6 lemma-3.6 equation-18",
    ),
    "D too small": (
        altered(radius, "parameters_for", lambda found, *_: replace(found, D=found.D - 1)),
        "equation-7 equation-8",
    ),
    "t too large": (
        altered(radius, "parameters_for", lambda x, *_: replace(x, t=x.t + 3, radius=x.radius - 3)),
        "proof-3.6 equation-13 equation-22 erasure-radius",
    ),
    "a subspace that is not periodic": (
        altered((fast_solving, paper), "solve", not_periodic),
        "lemma-3.7 lemma-6.5 observation-6.6",
    ),
    "the printed xi": (
        altered(Tower, "xi", lambda _, tower: int(tower.field.inv(tower.field.gamma))),
        "lemma-6.5 equation-21",
    ),
    "a projection that keeps too little": (
        altered(AffineSubspace, "projection", lambda W, *_: AffineSubspace(W.field, W.offset)),
        "observation-2.1",
    ),
    "too strong a bound": (
        altered(lemmas_4_1_to_4_3, "evasion_bound", lambda n, *_: n / 4),
        "lemma-4.1",
    ),
    "constant polynomials": (
        altered(checks, "draw", lambda x, *_: x * (np.arange(len(x)) < 4)),
        "fact-4.2",
    ),
    "checks that always pass": (
        altered(ExtensionField, "symbols", lambda symbols, *_: (0,) * len(symbols)),
        "lemma-4.3 lemma-4.5 theorem-4.4",
    ),
    "a constant final check": (
        altered(
            SystematicSet,
            "_with_final_check",
            lambda data, H, message: np.where(np.arange(len(data)) < len(message), data, 0),
        ),
        "systematic-precode",
    ),
    "a set that accepts everything": (
        altered(SystematicSet, "_last_block_passes", lambda *_: True),
        "systematic-precode",
    ),
    "the last suffix": (altered(PaperSet, "_first_suffix", last_suffix), "lemma-4.5 proof-4.5"),
    "pruning that loses extensions": (
        altered(
            EvasiveSet, "extensions", lambda found, H, *_: found if H.kind == "paper" else iter([])
        ),
        "lemma-4.7",
    ),
    "a decoder that drops members": (
        altered(EvasiveSet, "decode", lambda *_: None),
        "theorem-4.6 theorem-5.1 theorem-6.7",
    ),
    "the printed zeta": (
        altered(theorems_5_1_and_5_2, "mended_tag", lambda tag, *_: tag - 1),
        "corollary-5.2",
    ),
    "too small an s": (
        altered(main_theorem, "theorem_sizes", lambda sizes, *_: replace(sizes, s=1)),
        "theorem-1.1",
    ),
    "too large an s": (
        altered(main_theorem, "theorem_sizes", lambda sizes, *_: replace(sizes, s=2 * sizes.s)),
        "theorem-6.8",
    ),
    "only the zero function": (
        altered(
            WholeSpace, "with_expansions_in", lambda W, *_: AffineSubspace(W.field, 0 * W.offset)
        ),
        "whole-space",
    ),
    "vanishing that is imposed one order short": (
        altered(
            DivisorBasis, "_vanishing", lambda found, *_: (found[0], np.maximum(found[1] - 1, 1))
        ),
        "riemann-roch claim-3.3",
    ),
    "a place that is not made a zero": (
        altered(DivisorBasis, "_vanishing", lambda found, *_: (found[0][1:], found[1][1:])),
        "riemann-roch",
    ),
    "zeros that count only once": (
        altered(local, "valuations_at", lambda orders, *_: np.minimum(orders, 1)),
        "principal-divisors",
    ),
    "places that σ leaves in place": (
        altered(Place, "sigma", lambda _, P, power=1: Place(P.tower, P.coordinates or "infinity")),
        "sigma-on-divisors",
    ),
    "locators that grow too little": (
        altered(unique._Locators, "misses", lambda found, *_: (found[0], np.minimum(found[1], 1))),
        "unique-decoding",
    ),
    "only the first root": (
        altered(polynomials, "roots", lambda found, *_: found[:1]),
        "guruswami-sudan",
    ),
    "a wrong verdict on (15)": (
        altered(precode, "conditions_15", lambda found, *_: dict.fromkeys(found, True)),
        "theorem-4.6",
    ),
    "a message that is read from its end": (
        altered(
            KappaImage,
            "functions",
            lambda _, space, x: space.from_expansions(
                np.pad(x[:, ::-1], ((0, 0), (0, space.l + 1 - space.k)))
            ),
        ),
        "claim-3.4 claim-6.4 paper-list-size",
    ),
    "a search that keeps one point": (
        altered(columns.ColumnSearch, "run", lambda found, *_: found[:1]),
        "pruning-by-columns equation-13 equation-22",
    ),
    "a product that is a sum": (
        altered(Tables, "mul", lambda _, F, x, y: F.add(x, y)),
        "field-arithmetic",
    ),
    "messages that are their own vectors": (
        altered(ByGenerator, "vectors", lambda _, naming, messages, *__: messages),
        "evaluation-codes",
    ),
    "weights in reverse": (
        altered(weights, "by_ranks", lambda found, *_: found[::-1]),
        "minimum-distance",
    ),
    "interleaved columns that give two zeros": (
        altered(Interleaving, "zeros", lambda *_: 2),
        "three-radii",
    ),
    "an interleaved equation that is left out": (
        altered(
            Interleaving, "equation", lambda a, *_: a * (np.arange(len(a)) == len(a) - 1)[:, None]
        ),
        "same-subspace",
    ),
    "derivatives that ignore the exponent": (
        altered(Derivatives, "factors", lambda found, *_: np.ones_like(found)),
        "wronskian-criteria",
    ),
    "the same points in every block": (
        altered(SubspaceDesign, "syndromes", lambda _, H, i, x: matmul(H.field, x, H.checks[0].T)),
        "design-bound",
    ),
    "a bound on lists at every radius": (
        altered(list_size, "chen_zhang", lambda L, *_: L or 2),
        "chen-zhang",
    ),
    "one error that is counted as two": (
        altered(Ball, "errors_of", lambda errors, *_: errors + (errors == 1)),
        "exhaustive-search",
    ),
    "a search that stops at its first find": (
        altered(Search, "subspaces", lambda stacks, _: islice(stacks, 1)),
        "close-lines",
    ),
    "a plane curve's genus that is one too small": (
        altered(PlaneCurve, "genus", lambda g, _: max(g - 1, 0)),
        "hasse-weil",
    ),
    "a dual that lacks a word": (
        altered(MatrixCode, "dual", lambda x, _: MatrixCode(x.field, x.rows[1:], x.m)),
        "duality",
    ),
    "a plane curve's ξ for σ, and not its inverse": (
        inverted_xi,
        "folding-plane-curves",
    ),
    "a decoder that gives up where P∞ is a place": (
        altered(Derivation, "_with_infinity", lambda found, *_: ([], found[1])),
        "derived-codes",
    ),
    "a last piece that is dropped": (
        altered(polynomials.Points, "power_sums", lambda x, *_: x * (np.arange(x.shape[1]) < 9)),
        "fast-routes",
    ),
    "a word that keeps its multipliers": (
        altered(FunctionCode, "unscaled", lambda _, code, received: received),
        "every-shape",
    ),
    "a plan that passes over a code": (
        altered(planner._Shapes, "correcting", lambda x, *_: x.where(x.N % 2 == 1)),
        "planner",
    ),
    "Johnson's bound less one": (
        altered(list_size, "johnson", lambda L, *_: L and max(L - 1, 1)),
        "list-bounds",
    ),
    "a longest list that is overstated": (
        altered(searching, "_best_found", lambda found, *_: (found[0], found[1] + 1)),
        "experiments",
    ),
    "a series at P∞ that is cut short": (
        altered(local, "series_at_infinity", lambda x, *_: x * (np.arange(len(x)) < 5)),
        "function-field",
    ),
    "a radius of unique decoding that is rounded up": (
        altered(UniqueDecoder, "radius", lambda E, _: E + 1),
        "refusals",
    ),
    "a conductor that is always 2g": (
        altered(PlaneCurve, "conductor", lambda _, curve: 2 * curve.genus),
        "drawn-curves",
    ),
    "a final check that only whole vectors face": (
        altered(SystematicSet, "_final_check_holds", lambda ok, H, y: ok or len(y) < H.k),
        "drawn-sets",
    ),
    "an erased word that agrees somewhere": (
        altered(
            Received, "agreements", lambda found, word, _: found if word.present else np.arange(1)
        ),
        "extreme-inputs",
    ),
    "a list that ends at its second entry": (
        altered(Search, "points", lambda found, _: found[:2]),
        "long-lists",
    ),
    "a lost agreement": (
        altered(Received, "agreements", lambda found, *_: found[1:]),
        "list-recovery-radius erasure-radius",
    ),
}
PAIRS = [(fault, id) for fault, (_, ids) in FAULTS.items() for id in ids.split()]


def test_every_check_has_a_planted_fault():
    assert {id for _, id in PAIRS} == {check.id for check in CHECKS}


@pytest.mark.parametrize(("fault", "id"), PAIRS)
def test_a_planted_fault_is_refuted(fault, id, monkeypatch):
    FAULTS[fault][0](monkeypatch)
    (result,) = verify([id])
    assert result.verdict == "failed"
    assert any(failure.startswith("Refuted") for failure in result.failures), result.failures


def test_every_check_has_two_routes_and_is_unlike_the_others():
    for check in CHECKS:
        assert len({probe.run for probe in check.probes}) >= 2, check.id
    routes = {frozenset((x.run, repr(x.cases)) for x in check.probes) for check in CHECKS}
    assert len(routes) == len(CHECKS)


def test_every_route_says_what_it_does_and_what_it_counts():
    for probe in (probe for check in CHECKS for probe in check.probes):
        assert probe.run.__doc__ and (probe.counted or probe.evidence == "symbolic"), probe.run


def test_the_lemmas_on_periodic_subspaces_see_many_blocks():
    for code in (*HERMITIAN_MANY_BLOCKS.quick, *GS_MANY_BLOCKS.quick):
        assert code.k > 3 * code.tower.automorphism_order


def test_the_faults_of_the_mutation_run_still_apply():
    files = (ROOT / "tests/mutation").glob("*.toml")
    faults = [fault for path in files for fault in tomllib.loads(path.read_text("utf-8"))["fault"]]
    assert len({fault["what"] for fault in faults}) == len(faults) >= 60
    for fault in faults:
        source = (ROOT / "reference" / fault["file"]).read_text("utf-8")
        assert source.count(fault["old"]) == 1, fault["what"]
        compile(source.replace(fault["old"], fault["new"]), fault["file"], "exec")


class Reached(BaseException):
    """Ends a check as soon as it has run all the code that is looked for."""


def code_objects(thing):
    """Those of a function or a property, or of all methods of a class."""
    if isinstance(thing, type):
        return {code for member in vars(thing).values() for code in code_objects(member)}
    for wrapper in ("fget", "func", "__func__"):
        thing = getattr(thing, wrapper, thing)
    return {thing.__code__} if hasattr(thing, "__code__") else set()


@pytest.mark.parametrize("check", CHECKS, ids=[check.id for check in CHECKS])
def test_a_check_reaches_the_code_that_the_table_names(check):
    table = (ROOT / "docs/statements.md").read_text("utf-8")
    names = re.findall(rf"\| `(.*)` \| `{re.escape(check.id)}` \|", table)
    missing = {name: code_objects(pkgutil.resolve_name(f"reference.{name}")) for name in names}

    def on_call(frame, *_):
        for name in [name for name, codes in missing.items() if frame.f_code in codes]:
            del missing[name]
        if not missing:
            raise Reached

    # Without its witnesses, so that only the routes count.
    routes, before = replace(check, errata=()), sys.gettrace()
    with suppress(Reached):
        sys.settrace(on_call)
        try:
            verify(routes)
        finally:
            sys.settrace(before)
    assert not missing
