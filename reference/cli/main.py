"""The entry point, and the exit status for each way of ending."""

from __future__ import annotations

import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import click

from reference import __version__, accelerator
from reference.cli import spelling
from reference.errors import FoldedError, LimitError

BAD_INPUT, LIMIT, INTERRUPTED, PIPE_CLOSED = 2, 3, 130, 141
ENDING_SIGNALS = [x for x in signal.Signals if x.name in ("SIGTERM", "SIGHUP", "SIGQUIT")]


_MODULES = {
    "demo": "demo",
    "tower": "tower",
    "curve": "tower",
    "info": "info",
    "matrix": "info",
    "encode": "coding",
    "corrupt": "coding",
    "decode": "coding",
    "nearest": "experiments",
    "longest": "experiments",
    "proximity": "experiments",
    "simulate": "experiments",
    "verify": "verify",
    "vectors": "crosscheck",
    "crosscheck": "crosscheck",
    "identify": "identify",
    "plan": "plan",
    "explain": "teach",
    "plot": "teach",
    "lessons": "lessons",
}


class _Commands(click.Group):
    """Loads a command's module only when that command is wanted."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        command: click.Command = getattr(
            import_module(f"reference.cli.{_MODULES[cmd_name]}"), cmd_name
        )
        return command


def _version(context: click.Context, option: click.Parameter, wanted: bool) -> None:
    if wanted:
        route = accelerator.chosen()
        kernel = "none, so numpy is used" if route == accelerator.NUMPY else f"compiled, {route}"
        click.echo(f"folded, version {__version__}\nkernel: {kernel}")
        context.exit()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_version,
    help="Show the version and the kernel in use, and exit.",
)
def folded() -> None:
    """Folded codes from function field towers (Guruswami and Xing, 2012).

    Start with `folded demo`. In place of a file, - is standard input.

    Exit status: 0 success; 1 an empty list, a failed check or a mismatch; 2 bad input; 3 a limit
    of size or work was reached.
    """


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


class _Ended(BaseException):
    """A signal asked for the end. Unwinding first stops child processes and removes drafts."""


def _end(number: int, frame: object) -> NoReturn:
    raise _Ended(number)


def main() -> NoReturn:
    """The console script."""
    spelling.register()
    for name in ("stdout", "stderr"):
        # A stream that was closed at the start is None.
        stream = getattr(sys, name) or open(os.devnull, "w")  # noqa: SIM115
        setattr(sys, name, stream)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=spelling.ERROR_HANDLER)
    for number in ENDING_SIGNALS:
        # nohup has the hang-up ignored, and that must stay so.
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, _end)
    # Collecting while numpy loads, and again at exit, is a large part of a short command.
    gc.set_threshold(100_000)
    try:
        status = run()
    except _Ended as ended:
        signal.signal(ended.args[0], signal.SIG_DFL)
        signal.raise_signal(ended.args[0])
    gc.freeze()
    sys.exit(status)
