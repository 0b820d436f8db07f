"""The commands vectors and crosscheck."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import asdict
from math import isnan
from typing import TYPE_CHECKING, Any

import click

from reference.cli import common
from reference.errors import InputError
from reference.formats.files import printable
from reference.formats.output import same_file
from reference.progress import Progress

if TYPE_CHECKING:
    from reference.codes.evaluation import EvaluationCode
    from reference.crosscheck.cases import Case
    from reference.crosscheck.conventions import Conventions
    from reference.crosscheck.verdict import Verdict

_OUTCOMES = ("passed", "failed", "unsupported", "unanswered")


def _case_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in (
        common.seed_option,
        click.option("--generator", metavar="FILE", help="Your κ: the k unit messages' codewords."),
        click.option("--places", metavar="FILE", help="Your own ordered places."),
        click.option(
            "--assume",
            multiple=True,
            metavar="WHAT",
            help="Your convention: inverse-sigma, shift=N, reversed or transposed.",
        ),
        click.option("--stage", "stages", multiple=True, metavar="NAME", help="Only this stage."),
    ):
        command = option(command)
    return command


def _make_cases(
    code: EvaluationCode | None,
    stages: tuple[str, ...],
    progress: Progress | None,
    assume: tuple[str, ...],
    places: str | None,
    generator: str | None,
    seed: int,
) -> tuple[list[Case], Conventions]:
    from reference.crosscheck.cases import cases_for, in_stages, standard_cases
    from reference.crosscheck.conventions import Conventions
    from reference.formats.words import read_rows

    if code is None:
        if places is not None or generator is not None:
            raise InputError("--places and --generator belong to one code; name its file too.")
        conventions = Conventions.from_words(assume)
        return in_stages(standard_cases(conventions, seed), stages), conventions
    symbols = code.N * code.m
    conventions = Conventions.from_words(
        assume,
        places=None if places is None else read_rows(places, code, symbols, code.tower.e),
        generator=None if generator is None else read_rows(generator, code, code.k, symbols),
    )
    return in_stages(cases_for(code, conventions, seed, stages, progress), stages), conventions


@click.command()
@click.argument("code_file", metavar="[CODE]", required=False)
@_case_options
@click.option("--requests", is_flag=True, help="Print the protocol's request lines instead.")
@click.option("--schema", is_flag=True, help="Print the JSON Schema of vector files instead.")
@click.option("--json", is_flag=True, expose_value=False, help="The output is JSON anyway.")
@common.output_option
def vectors(
    code_file: str | None,
    stages: tuple[str, ...],
    requests: bool,
    schema: bool,
    output: str,
    **options: Any,
) -> None:
    """Write test vectors for a code, or the standard set."""
    import json

    from reference.crosscheck.cases import require_stages
    from reference.crosscheck.vector_files import schema_text, vector_file
    from reference.formats.output import json_text, write_whole

    if schema:
        write_whole(output, schema_text())
        return
    require_stages(stages)
    with common.working(code_file, options["places"], options["generator"]) as progress:
        code = None if code_file is None else common.load_code(code_file, output)
        cases, conventions = _make_cases(code, stages, progress, **options)
        if requests:
            text = "".join(json.dumps(case.request()) + "\n" for case in cases)
        else:
            text = json_text(vector_file(cases, conventions, progress)) + "\n"
    write_whole(output, text)


@click.command()
@click.argument("program", nargs=-1, metavar="[-- PROGRAM ARGUMENT...]")
@click.option("--results", metavar="FILE", help="Judge this file instead of running a program.")
@click.option("--code", "code_file", metavar="CODE", help="This code instead of the standard set.")
@click.option("--vectors", "vector_source", metavar="FILE", help="The cases of this vector file.")
@_case_options
@click.option(
    "--timeout",
    type=click.FloatRange(0, 86400, min_open=True),
    default=60,
    metavar="SECONDS",
    help="The time for each reply; by default 60.",
)
@click.option(
    "--save",
    default="smallest-failure.json",
    show_default=True,
    metavar="FILE",
    help="Where the smallest failing case goes.",
)
@common.json_option
def crosscheck(
    program: tuple[str, ...],
    results: str | None,
    code_file: str | None,
    vector_source: str | None,
    stages: tuple[str, ...],
    timeout: float,
    save: str,
    as_json: bool,
    **options: Any,
) -> None:
    """Judge another implementation, stage by stage.

    The program gets one JSON request a line, and replies with a line {"output": …}, {"error": …}
    or {"unsupported": true}. docs/crosscheck.md has the details.
    """
    from reference.crosscheck.cases import in_stages, require_stages
    from reference.crosscheck.program import drive, require_program
    from reference.crosscheck.vector_files import read_results, read_vectors, vector_file
    from reference.crosscheck.verdict import judge

    if bool(program) == (results is not None):
        raise InputError("Give either -- PROGRAM or --results FILE.")
    if isnan(timeout):
        raise InputError("--timeout must be a number of seconds.")
    require_stages(stages)
    if program:
        require_program(program)
    inputs = code_file, results, vector_source, options["places"], options["generator"]
    with common.working(*inputs) as progress:
        code = None if code_file is None else common.load_code(code_file, save)
        if vector_source is None:
            cases, conventions = _make_cases(code, stages, progress, **options)
        elif code or options["assume"] or options["places"] or options["generator"]:
            raise InputError(
                "A vector file has its own codes and conventions; give nothing beside it."
            )
        else:
            cases, conventions = read_vectors(vector_source)
        if results is None:
            replies = drive(program, in_stages(cases, stages), timeout, progress)
        else:
            cases, replies = read_results(
                results, in_stages(cases, stages), None if code is None else code.description()
            )
        verdict = judge(in_stages(cases, stages), replies, conventions, progress)
    if as_json:
        common.print_json(_as_json(verdict))
    else:
        _print(verdict)
    if verdict.failures:
        first = verdict.failures[0]
        content = vector_file([first.case], conventions)
        content["cases"][0] |= {"difference": first.difference, "reply": asdict(first.reply)}
        if any(name and same_file(name, save) for name in (results, vector_source)):
            click.echo(f"Not saved, as {printable(save)} is an input of this run.", err=True)
        else:
            common.print_json(content, save)
            click.echo(f"Saved this case as {printable(save)}; --vectors replays it.", err=True)
    if not verdict.passed:
        raise click.exceptions.Exit(1)


def _as_json(verdict: Verdict) -> dict[str, Any]:
    return {
        "passed": verdict.passed,
        "stages": {
            stage: {key: n[key] for key in _OUTCOMES} for stage, n in verdict.counts.items()
        },
        "diagnosis": None if verdict.diagnosis is None else asdict(verdict.diagnosis),
        "failures": [
            {
                "id": x.case.id,
                "stage": x.case.stage,
                "reply": x.reply.kind,
                "difference": x.difference,
            }
            for x in verdict.failures
        ],
    }


def _print(verdict: Verdict) -> None:
    from reference.crosscheck.cases import FLAGS

    rows = [[stage, *(n[key] for key in _OUTCOMES)] for stage, n in verdict.counts.items()]
    common.print_table(["stage", *_OUTCOMES], rows)
    click.echo()
    if not verdict.failures:
        right, total = (
            sum(n[key] for n in verdict.counts.values() for key in keys)
            for keys in (["passed"], _OUTCOMES)
        )
        click.echo(
            f"Of {total} cases, {right} were answered" + (", and all are right." if right else ".")
        )
        return
    first = verdict.failures[0]
    common.print_text(
        printable(f"First difference: stage {first.case.stage}, case {first.case.id}")
    )
    common.print_text(printable(first.difference), "  ")
    if (diagnosis := verdict.diagnosis) is not None:
        common.print_text(
            f"For this code that is a convention, not a bug: {diagnosis.explanation}. "
            f"To state it, {diagnosis.remedy}."
        )
        return
    for flag in first.case.flags:
        common.print_text(printable(FLAGS.get(flag, flag)), "  ")
    click.echo("No known convention explains it.")
