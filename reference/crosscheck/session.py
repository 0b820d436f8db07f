"""One whole cross-check: ask, judge, look for a convention, and put that to the test."""

from __future__ import annotations

from collections.abc import Callable, Sequence, Set
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from reference.codes.base import Code, checked_code
from reference.crosscheck.cases import ERASURES, SUPERSET, Case, Selection
from reference.crosscheck.diagnosis import Ask, explanations
from reference.crosscheck.judge import Reference, Reply
from reference.crosscheck.promises import ADVICE, promised
from reference.crosscheck.stages import DECODING_STAGES
from reference.crosscheck.verdict import OWN_MATRIX, Verdict, errors_to_correct, judge
from reference.errors import FoldedError, InputError
from reference.fields.elements.gate import entries
from reference.progress import Progress, as_callback, steps

_MOST_TRIALS = 3


def conclude(
    cases: list[Case],
    replies: dict[str, Reply],
    selection: Selection,
    ask: Ask | None = None,
    progress: Progress | None = None,
) -> Verdict:
    """The verdict with its diagnosis. `ask` puts more cases to the program, if it can be run."""
    verdict = judge(cases, replies, selection, progress)
    if not verdict.failures:
        return verdict
    code = verdict.failures[0].case.code
    answers = [
        (case, replies[case.id])
        for case in cases
        if case.code == code and replies.get(case.id, Reply("unsupported")).kind != "unsupported"
    ]
    remarks = []
    for diagnosis, guess in islice(
        explanations(Reference(selection.conventions), answers, ask), _MOST_TRIALS
    ):
        if diagnosis.convention == OWN_MATRIX and all(x.stage != "decode" for x, _ in answers):
            # Any linear encoder passes on its own matrix, so that alone explains nothing.
            remarks.append(f"{diagnosis.explanation}; a code file may give just that matrix.")
            break
        if ask is None:
            return replace(verdict, diagnosis=diagnosis)
        trial, put = replace(selection, conventions=guess.conventions), ask
        if diagnosis.convention == OWN_MATRIX:
            # The program knows its code by the description that it was first sent.
            trial = replace(trial, stages=("encode", "decode"), decoders=())
            put = partial(_ask_about, code, ask)
        try:
            again = promised(trial.for_code(guess.view(answers[0][0]).standard, progress), trial)
        except FoldedError:
            continue
        if outcome := judge(again, answered := put(again), trial, progress):
            return replace(verdict, diagnosis=replace(diagnosis, confirmed=True))
        for failure in outcome.failures[:1]:
            fault = f"fails at the stage {failure.case.stage}: {failure.difference}."
            if diagnosis.convention == OWN_MATRIX:
                remarks = [f"Judged on that matrix, it {fault}", *outcome.remarks]
                remarks += _promises(outcome, again, answered, trial, put)
                return replace(verdict, diagnosis=diagnosis, remarks=verdict.remarks + remarks)
            remarks.append(
                f"Its encoder alone would fit if {diagnosis.explanation}, but then it {fault}"
            )
    remarks = remarks[:1] or _promises(verdict, cases, replies, selection, ask)
    return replace(verdict, remarks=verdict.remarks + remarks)


def _ask_about(code: dict[str, Any], ask: Ask, cases: list[Case]) -> dict[str, Reply]:
    return ask([replace(case, code=code) for case in cases])


def _promises(
    verdict: Verdict,
    cases: list[Case],
    replies: dict[str, Reply],
    selection: Selection,
    ask: Ask | None,
) -> list[str]:
    """Advice, if a weaker promise would explain every failure."""
    if selection.promise or any(x.case.stage not in DECODING_STAGES for x in verdict.failures):
        return []
    if judge(cases, replies, replace(selection, promise=SUPERSET)):
        return [ADVICE[SUPERSET]]
    if _corrects_errors(verdict, cases, replies, selection):
        return []
    # A program that broke down on wrong symbols was not asked the rest.
    trial = replace(selection, promise=ERASURES)
    cases = promised(cases, trial)
    outcome = judge(cases, replies if ask is None else ask(cases), trial)
    return [ADVICE[ERASURES]] * bool(
        outcome and "decode" in outcome.counts and outcome.counts["decode"]["passed"]
    )


def _corrects_errors(
    verdict: Verdict, cases: list[Case], replies: dict[str, Reply], selection: Selection
) -> bool:
    """Whether it got all words with the fewest errors right. An erasure codec gets some by luck."""
    reference, failed = Reference(selection.conventions), {x.case.id for x in verdict.failures}
    answered = (case for case in cases if replies.get(case.id, Reply("")).kind == "output")
    errors = {case.id: n for case in answered if (n := errors_to_correct(reference, case))}
    easiest = {id for id, n in errors.items() if n == min(errors.values())}
    return bool(easiest) and not easiest & failed


def check_codec(
    code: Code,
    *,
    encode: Callable[[list[int]], Any] | None = None,
    decode: Callable[[list[Any], int], Any] | None = None,
    decoder: str | None = None,
    radius: int | None = None,
    promise: str | None = None,
    trials: int = 1,
    seed: int = 1,
    progress: Progress | bool | None = None,
) -> Verdict:
    """Judge a codec in this process, as `folded crosscheck` judges a program.

    `encode(message)` returns the codeword. `decode(word, errors)` returns a list of the messages
    within so many errors. A word is a list of columns, or of labels if $m = 1$, with None for an
    erasure. Either function may raise NotImplementedError for a case that it does not cover.
    `decoder` names the radius to test, and `radius` lowers it. There are `trials` words of each
    kind. The `promise` "erasures" says that the codec only fills erasures, and "superset" that its
    list may hold further messages. In a test, `assert verdict, verdict` shows the report.

    >>> from reference import FoldedCode, ProjectiveLine
    >>> def encode(f):
    ...     return [(f[0] + f[1] * 3**i) % 7 for i in range(6)]
    >>> check_codec(FoldedCode(ProjectiveLine(7), m=1, k=2), encode=encode).passed
    True
    """
    code, report = checked_code(code), as_callback(progress)
    functions = {"encode": encode, "decode": decode}
    given = [function for function in functions.values() if function is not None]
    if not given or not all(map(callable, given)):
        raise InputError("Give a function as `encode`, as `decode`, or as both.")
    decoders: Sequence[str] = [] if decoder is None else [decoder]
    selection = Selection(
        seed=seed, decoders=decoders, radius=radius, trials=trials, promise=promise
    )

    def ask(cases: list[Case]) -> dict[str, Reply]:
        return {
            case.id: _call(functions.get(case.stage), case)
            for case in steps(cases, "asking the codec", report)
        }

    cases = promised(selection.for_code(code, report), selection)
    verdict = conclude(cases, ask(cases), selection, ask, report)
    if (diagnosis := verdict.diagnosis) is None:
        return verdict
    remedy = (
        "pass the code that `identify` finds from your generator matrix"
        if diagnosis.code is None
        else "pass code_from_description(verdict.diagnosis.code)"
    )
    return replace(verdict, diagnosis=replace(diagnosis, remedy=remedy))


def _call(function: Callable[..., Any] | None, case: Case) -> Reply:
    if function is None or "invalid" in case.flags:
        return Reply("unsupported")
    given = case.input
    try:
        if case.stage == "encode":
            return Reply("output", function(list(given["message"])))
        flat = case.code["m"] == 1
        word = [column and (column[0] if flat else list(column)) for column in given["word"]]
        found = function(word, given["errors"])
        listed = list(found) if isinstance(found, Set) else entries(found)
    except NotImplementedError:
        return Reply("unsupported")
    except Exception as error:
        return Reply("crash", f"{case.stage} raised {type(error).__name__}: {str(error)[:300]}")
    return Reply("output", found if listed is None else listed)
