"""The entry point, and the exit status for each way of ending."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

import click

from reference import __version__
from reference.cli import coding, crosscheck, demo, describe, plan, teach, verify
from reference.errors import FoldedError, LimitError

BAD_INPUT, LIMIT, INTERRUPTED, PIPE_CLOSED = 2, 3, 130, 141


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="folded")
def folded() -> None:
    """Folded codes from function field towers (Guruswami and Xing, 2012).

    Start with `folded demo`. In place of a file, - is standard input.

    Exit status: 0 success; 1 an empty list, a failed check or a mismatch; 2 bad input; 3 a limit
    of size or work was reached.
    """


for _command in (
    demo.demo,
    describe.tower,
    describe.info,
    coding.encode,
    coding.corrupt,
    coding.decode,
    verify.verify,
    crosscheck.vectors,
    crosscheck.crosscheck,
    plan.plan,
    teach.explain,
    teach.plot,
):
    folded.add_command(_command)


def _fail(message: object, status: int) -> int:
    click.echo(f"folded: {message}", err=True)
    return status


def run(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    given = list(sys.argv[1:] if arguments is None else arguments)
    try:
        with folded.make_context("folded", given) as context:
            folded.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as end:
        return end.exit_code
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except FoldedError as error:
        return _fail(error, LIMIT if isinstance(error, LimitError) else BAD_INPUT)
    except MemoryError:
        return _fail("This machine has too little memory for that; use a smaller code.", LIMIT)
    except KeyboardInterrupt:
        return _fail("Interrupted.", INTERRUPTED)
    except OSError as error:
        # Python flushes standard output again at exit, and would report the same failure.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        return _fail(f"{error.strerror or error}.", BAD_INPUT)
    return 0


def main() -> NoReturn:
    """The console script."""
    for name in ("stdout", "stderr"):
        # A stream that was closed at the start is None.
        stream = getattr(sys, name) or open(os.devnull, "w")  # noqa: SIM115
        setattr(sys, name, stream)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    sys.exit(run())
