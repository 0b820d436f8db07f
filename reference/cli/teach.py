"""The commands explain and plot."""

from __future__ import annotations

import click

from reference.cli import common
from reference.errors import InputError

FIGURES = ("radius", "genus", "semigroup", "matrix", "survivors", "agreement")


@click.command()
@click.argument("code_file", metavar="[CODE]", required=False)
@click.option("--message", "message_file", metavar="FILE", help="Send this, not a random message.")
@click.option("--word", "word_file", metavar="FILE", help="Decode this received word.")
@click.option("--errors", type=int, metavar="E", help="Wrong columns; by default the radius.")
@click.option("--method", type=click.Choice(["fast", "paper"]), help="By default paper, if small.")
@click.option(
    "--html",
    metavar="FILE",
    callback=common.writable,
    help="Write a page instead of printing text.",
)
@common.decoder_option
@common.s_option
@common.seed_option
def explain(
    code_file: str | None,
    message_file: str | None,
    word_file: str | None,
    errors: int | None,
    method: str | None,
    html: str | None,
    decoder: str | None,
    s: int | None,
    seed: int,
) -> None:
    """Follow one encoding and decoding, step by step."""
    import numpy as np

    from reference import (
        EvaluationCode,
        FoldedCode,
        HermitianTower,
        corrupt_columns,
        read_message,
        read_word,
    )
    from reference.formats.output import write_whole
    from reference.teaching import trace

    if word_file is not None and errors is not None:
        raise InputError("--word already has its errors; leave out --errors.")
    with common.working(code_file, message_file, word_file) as progress:
        code: EvaluationCode
        if code_file is None:
            # The best s is 1 for so small a code, but s = 2 reaches as far and shows the idea.
            code, s = (
                FoldedCode(HermitianTower(4, 2), m=5, k=7),
                2 if s is None and decoder in (None, "folded") else s,
            )
        else:
            code = common.load_code(code_file, html)
        # With a decoder named, --errors is also how far to decode: its cost can depend on that.
        asked = errors if decoder else None
        radius = code._request(
            code._problem(method=method or "fast"), asked, (decoder, s, None, None)
        ).errors
        if errors is not None and not 0 <= errors <= code.N:
            raise InputError(f"--errors must be from 0 to N = {code.N}, not {errors}.")
        rng = np.random.default_rng(seed)
        message = None if message_file is None else read_message(message_file, code)
        if word_file is None:
            message = message or code.random_message(rng).tolist()
            wrong = radius if errors is None else errors
            word = corrupt_columns(code, code.encode(message, progress=progress), wrong, rng)
        else:
            word = read_word(word_file, code)
        explanation = trace.explain(
            code,
            word,
            message,
            errors=asked,
            decoder=decoder,
            s=s,
            method=method,
            progress=progress,
        )
    if html is None:
        click.echo(str(explanation))
    else:
        write_whole(html, explanation.html())


@click.command()
@click.argument("kind", type=click.Choice(FIGURES), metavar="KIND")
@click.argument("code_file", metavar="[CODE]", required=False)
@click.argument("word_file", metavar="[WORD]", required=False)
@click.option("-o", "--output", metavar="FILE", help="A .png, .svg or .pdf; by default KIND.png.")
@common.s_option
@common.seed_option
def plot(
    kind: str,
    code_file: str | None,
    word_file: str | None,
    output: str | None,
    s: int | None,
    seed: int,
) -> None:
    """Draw a figure, for your code or for an example.

    \b
    KIND is one of:
      radius     radius against rate, with unique decoding, Johnson and capacity
      genus      genus against places up both towers, for the code's r
      semigroup  the Weierstrass semigroup of the code's tower
      matrix     the block-Toeplitz matrix behind a periodic subspace
      survivors  survivors by block in pruning with a precode
      agreement  a word, and the columns that each listed codeword agrees on
    """
    import numpy as np

    from reference.formats.files import printable
    from reference.formats.output import require_writable, write_whole
    from reference.formats.words import read_word
    from reference.teaching import figures

    target = output or f"{kind}.png"
    image_format = figures.image_format(target)
    if kind in FIGURES[:3] and (word_file is not None or s is not None):
        raise InputError(f"The figure {kind} takes neither a word nor -s.")
    require_writable(target)
    with common.working(code_file, word_file) as progress:
        if code_file is None:
            code, s = figures.example_code(kind), 2 if kind == "matrix" and s is None else s
        else:
            code = common.load_code(code_file, target)
        word = None if word_file is None else read_word(word_file, code)
        drawn = figures.figure(kind, code, word, s, np.random.default_rng(seed), progress)
        image = figures.rendered(drawn, image_format)
    write_whole(target, image)
    click.echo(f"Wrote {printable(target)}.", err=True)
