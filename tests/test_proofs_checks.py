"""Every check fails on a planted fault. proofs_checks/test_statements.py runs them without one."""

from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest

from proofs_checks import CHECKS, catalogue, section_4_sets, section_5, verify
from proofs_checks.framework import INSTANCES, Cases, Check, Probe
from proofs_checks.report import html_report
from reference import (
    AffineSubspace,
    EvasiveSet,
    FoldedCode,
    GarciaStichtenothTower,
    HermitianTower,
    InputError,
    LimitError,
    Place,
    ProjectiveLine,
    Tower,
)
from reference.codes import main_theorem
from reference.decoding import radius, unique
from reference.decoding.folded import fast_solving, paper
from reference.decoding.received import Received
from reference.evasive import checks
from reference.evasive.searched import PaperSet
from reference.evasive.systematic import SystematicSet
from reference.fields import polynomials
from reference.fields.extension import ExtensionField
from reference.linear.spaces import WholeSpace
from reference.riemann_roch import local, space
from reference.riemann_roch.divisor_basis import DivisorBasis
from reference.riemann_roch.generators import Generators
from reference.riemann_roch.gs_generators import ComputedGenerators
from reference.towers import garcia_stichtenoth, hermitian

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


FAULTS = {
    "a wrong genus": (
        altered(TOWERS, "genus", lambda g, _: g - 1),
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
        altered(Received, "conditions", lambda found, *_: (found[0], found[1][:, ::-1])),
        "lemma-3.5 equation-6 lemma-3.6 equation-18",
    ),
    "D too small": (
        altered(radius, "parameters_at", lambda found, *_: replace(found, D=found.D - 1)),
        "equation-7 equation-8",
    ),
    "t too large": (
        altered(radius, "parameters_at", lambda x, *_: replace(x, t=x.t + 3, radius=x.radius - 3)),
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
        altered(section_4_sets, "evasion_bound", lambda n, *_: n / 4),
        "lemma-4.1",
    ),
    "constant polynomials": (
        altered(checks, "draw", lambda x, *_: x * (np.arange(len(x)) < 4)),
        "fact-4.2",
    ),
    "checks that always pass": (
        altered(ExtensionField, "symbols", lambda symbols, *_: (0,) * len(symbols)),
        "lemma-4.3 lemma-4.5",
    ),
    "a constant final check": (
        altered(
            SystematicSet,
            "_with_final_check",
            lambda data, H, message: np.where(np.arange(len(data)) < len(message), data, 0),
        ),
        "theorem-4.4 systematic-precode",
    ),
    "a set that accepts everything": (
        altered(SystematicSet, "_last_block_passes", lambda *_: True),
        "theorem-4.4 theorem-4.6",
    ),
    "the last suffix": (altered(PaperSet, "_first_suffix", last_suffix), "lemma-4.5 proof-4.5"),
    "pruning that loses extensions": (
        altered(
            EvasiveSet, "extensions", lambda found, H, *_: found if H.kind == "paper" else iter([])
        ),
        "lemma-4.7 theorem-4.6",
    ),
    "a decoder that drops members": (
        altered(EvasiveSet, "decode", lambda *_: None),
        "theorem-4.6 theorem-5.1 theorem-6.7",
    ),
    "the printed zeta": (
        altered(section_5, "mended_tag", lambda tag, *_: tag - 1),
        "corollary-5.2",
    ),
    "too small an s": (
        altered(main_theorem, "theorem_sizes", lambda sizes, *_: replace(sizes, s=1)),
        "theorem-1.1 theorem-6.8",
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


@pytest.mark.parametrize("cases", [Cases([]), Cases([1])])
def test_a_check_that_ran_on_no_instance_has_failed(cases, monkeypatch):
    idle = Check("idle", "9", "Nothing.", [Probe(lambda case, rng: 0, INSTANCES, cases)])
    monkeypatch.setattr(catalogue, "CHECKS", (idle,))
    assert verify()[0].verdict == "failed"


def test_every_check_has_two_routes_with_descriptions():
    for check in CHECKS:
        assert len({probe.run for probe in check.probes}) >= 2, check.id
        assert all(probe.route for probe in check.probes), check.id


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_results_do_not_depend_on_the_executor(pool):
    ids = ["claim-6.4", "lemma-6.2", "erasure-radius", "list-recovery-radius"]
    with pool(2) as executor:
        assert verify(ids, seed=7, executor=executor) == verify(ids, seed=7)


@pytest.mark.parametrize(
    ("subject", "present", "absent"),
    [
        (HermitianTower(2, 3), "hermitian-genus", "lemma-3.5"),
        (FoldedCode(GarciaStichtenothTower(5, 2, gamma=10), 3, 2), "lemma-6.5", "lemma-3.7"),
        (ProjectiveLine(17), "lemma-3.7", "gs-genus"),
    ],
    ids=repr,
)
def test_the_users_own_subject(subject, present, absent):
    results = {result.id: result for result in verify(["3", "6.1", "6.2", "6.3"], subject=subject)}
    assert not any(result.failures for result in results.values())
    assert repr(subject) in str(results[present].routes) and absent not in results
    with pytest.raises(InputError, match="cannot run"):
        verify([absent], subject=subject)


def test_the_users_precode_is_run_and_what_is_left_out_is_named(folded):
    code = {"tower": "hermitian", "r": 5, "e": 2, "m": 12, "k": 24}
    precoded = {**code, "precode": {"kind": "hash", "period": 24, "tag": 2}}
    (result,) = folded("verify", "5.1", "--code", precoded, "--json").json["results"]
    assert result["verdict"] == "erratum" and "tag=2" in result["routes"][-1]["cases"][0]
    outcome = folded("verify", "3", "--code", {**code, "r": 4, "e": 3, "m": 5}, "--json").json
    assert "lemma-3.5" in outcome["left_out"] and "claim-3.3" not in outcome["left_out"]


def test_a_subject_beyond_the_limit_is_refused():
    with pytest.raises(LimitError):
        verify(subject=HermitianTower(32, 2))


def test_the_report_is_self_contained_and_escapes_text():
    results = [replace(verify(["equation-1"])[0], failures=["<script>"])]
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    page = html_report(results, "<img src=x>")
    parser.feed(page)
    assert not {"script", "img", "link"} & {tag for tag, _ in tags}
    assert all(given.get("href", "#").startswith("#") for _, given in tags)
    assert results[0].witnesses[0].found in page


def test_the_command(folded, tmp_path):
    outcome = folded("verify", "2", "equation-1", "--json", "--jobs", 2, "--html", "report.html")
    verdicts = [(result["id"], result["verdict"]) for result in outcome.json["results"]]
    assert verdicts == [("observation-2.1", "holds"), ("equation-1", "erratum")]
    assert outcome.status == 0 and "equation-1" in (tmp_path / "report.html").read_text()
    assert len(folded("verify", "--list", "--json").json["checks"]) == len(CHECKS)
    assert "the closest is lemma-3.7" in folded("verify", "lema-3.7").err
    assert folded("verify", "claim-6.3", "--tower", "gs", "-r", 5, "-m", 2, "-k", 9).status == 0


def test_a_failed_check_exits_with_1(folded, monkeypatch):
    FAULTS["a wrong genus"][0](monkeypatch)
    assert folded("verify", "gs-genus").status == 1
