"""Options and output that several commands share."""

from __future__ import annotations

import sys
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from reference.errors import InputError
from reference.progress import Progress

if TYPE_CHECKING:
    from reference.codes.code import FoldedCode

WIDTH = 80

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON for programs.")
output_option = click.option(
    "-o", "--output", default="-", metavar="FILE", help="Write here instead of standard output."
)
s_option = click.option("-s", type=int, help="The decoder's s. By default, the best one.")
seed_option = click.option(
    "--seed", type=click.IntRange(min=0), default=1, metavar="S", help="Seed; by default 1."
)
transposed_option = click.option(
    "--transposed", is_flag=True, help="The word file has m rows of N labels."
)


def load_code(path: str, *other_paths: str | None) -> FoldedCode:
    """The code in a file, given the command's other input files."""
    from reference.formats.code_files import read_code

    if [path, *other_paths].count("-") > 1:
        raise InputError("Only one input can be - (standard input); put the others in files.")
    return read_code(path)


def print_json(value: Any, target: str = "-") -> None:
    """Write JSON to standard output or to a file."""
    from reference.formats.files import write_json

    write_json(target, value)


def print_text(text: str, indent: str = "") -> None:
    """Print a paragraph, wrapped."""
    click.echo(
        textwrap.fill(
            text, WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
        )
    )


def print_facts(facts: Sequence[tuple[str, object]]) -> None:
    """Print names and values in two columns."""
    width = max(len(name) for name, _ in facts) + 4
    for name, value in facts:
        head = f"  {name}".ljust(width)
        click.echo(
            textwrap.fill(str(value), WIDTH, initial_indent=head, subsequent_indent=" " * width)
        )


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print a table whose first column is aligned left and the others right."""
    table = [[str(cell) for cell in row] for row in [header, *rows]]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for first, *rest in table:
        click.echo("  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip())


@contextmanager
def progress_bars() -> Iterator[Progress | None]:
    """A bar on standard error for each stage that takes a while, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    bars: dict[str, Any] = {}
    layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}"

    def close() -> None:
        while bars:
            bars.popitem()[1].close()

    def report(stage: str, done: int, total: int) -> None:
        if stage not in bars:
            close()
            bars[stage] = tqdm(desc=stage, total=total, delay=0.3, leave=False, bar_format=layout)
        bars[stage].update(done - bars[stage].n)
        if done == total:
            close()

    try:
        yield report
    finally:
        close()
