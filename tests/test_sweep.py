"""The sweep of the check `every-shape`, with Hypothesis to draw its codes and shrink a failure."""

import re

import pytest
from hypothesis import HealthCheck, Phase, assume, given, settings
from hypothesis import strategies as st
from oracles import ROOT

from proofs_checks import Check, Probe, verify
from proofs_checks.probes import definitions, stages, sweep, tight_words
from proofs_checks.running.checks import Refuted
from proofs_checks.statements import own_fast_routes
from reference import EvaluationCode, GarciaStichtenothTower, LimitError, thresholds
from reference.linear.evaluation import FunctionCode
from reference.linear.received import Received


class ByHypothesis(sweep.Draw):
    def __init__(self, data):
        self._data = data

    def integer(self, low, high):
        return self._data.draw(st.integers(low, max(high, low)))


def holds_on_a_drawn_code(data):
    draw = ByHypothesis(data)
    if draw.sometimes():
        description = sweep.with_every_option(draw.among(sweep.PAIRS), sweep.Draw(draw.rng()))
    else:
        description = sweep.drawn_code(draw.among(sweep.KINDS), draw)
    assume(description)
    setting, rng = sweep.drawn_thresholds(draw), draw.rng()
    found = definitions.by_definition(description, setting, rng)
    assert all(x.holds for x in found), (description, list(map(str, found)))
    for instance in tight_words.every_decoder(sweep.built(description), setting, rng):
        assert instance.holds, (instance.about, list(map(str, instance.comparisons)))


def sweeping(examples, **more):
    fixed = settings(deadline=None, derandomize=True, database=None, report_multiple_bugs=False)
    chosen = settings(fixed, max_examples=examples, suppress_health_check=list(HealthCheck), **more)
    return chosen(given(st.data())(holds_on_a_drawn_code))


@pytest.mark.parametrize("examples", [20, pytest.param(400, marks=pytest.mark.slow)])
def test_every_decoder_on_drawn_codes(examples):
    sweeping(examples)()


@pytest.mark.slow
def test_a_failure_is_shrunk_to_the_plainest_kind_of_code(monkeypatch):
    monkeypatch.setattr(FunctionCode, "unscaled", lambda code, received: received)
    with pytest.raises(Exception, match=r"not a codeword|'q': 7\b"):
        sweeping(100, phases=[Phase.generate, Phase.shrink])()


def test_the_sweep_fails_if_a_decoder_refuses_a_tiny_word(monkeypatch, rng):
    code = sweep.built({"tower": "rs", "q": 7, "l": 1})
    list_recover = EvaluationCode.list_recover

    def refusing(code, candidates, **options):
        if options.get("decoder") == "unique":
            raise LimitError("That is too much work.")
        return list_recover(code, candidates, **options)

    monkeypatch.setattr(EvaluationCode, "list_recover", refusing)
    with pytest.raises(Refuted, match="too much work"):
        list(tight_words.every_decoder(code, {}, rng))


def test_one_q_is_enough_if_it_shows_that_the_list_is_empty(monkeypatch, rng):
    """A function with a pole of order 6 vanishes at the six places that are not erased."""
    tower = GarciaStichtenothTower(2, 3)
    code = EvaluationCode(tower, 4, m=4, places="all", columns="interleaved")
    offers = [[[0, 0, 0, 0], [3, 1, 2, 0]], [[3, 2, 0, 3]], [[1, 0, 1, 0]], []]
    offers += [[[0, 2, 1, 0]], [], [[2, 1, 1, 2]], [[1, 2, 0, 2]]]
    word = Received.from_candidates(code.field, code.N, code.m, offers)
    monkeypatch.setattr(stages, "crowded", lambda *_: word)
    instances = [x for _ in range(8) for x in stages.interpolations(code, {}, rng)]
    assert all(x.holds for x in instances)
    assert any("s = 3" in x.about and x.comparisons[-1].observed == 1 for x in instances)
    assert not code.list_recover(offers, errors=0, decoder="exhaustive")


def test_every_threshold_is_used_and_has_its_trials():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "reference").rglob("*.py"))
    used = set(re.findall(r"thresholds\.now\(\)\.(\w+)", source))
    assert used == {*thresholds.LEAST, "uses_kernel"}
    assert set(thresholds.LEAST) == {*own_fast_routes.SIZED, *own_fast_routes.DEPENDS_ON_THE_WORD}


@pytest.mark.parametrize("name", own_fast_routes.COSTLY)
def test_both_sides_of_the_thresholds_that_the_quick_profile_leaves_out(name):
    probe = Probe(own_fast_routes.both_sides_of_each_threshold, cases=[name])
    (result,) = verify(Check("costly", "own", "The routes agree.", [probe]))
    assert result.verdict == "holds", result.failures


def test_forcing_ends_with_its_block_even_after_an_error():
    with pytest.raises(ZeroDivisionError), thresholds.forced(panel=2):
        with thresholds.forced(chunk=5):
            assert (thresholds.now().panel, thresholds.now().chunk) == (2, 5)
        assert thresholds.now().chunk == thresholds.USUAL.chunk
        raise ZeroDivisionError
    assert thresholds.now() is thresholds.USUAL
