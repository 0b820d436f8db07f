"""The command demo."""

from __future__ import annotations

import time
from math import sqrt

import click

from reference.cli import common


@click.command()
@common.seed_option
@common.json_option
def demo(seed: int, as_json: bool) -> None:
    """Decode a Hermitian code beyond its Johnson radius."""
    import numpy as np

    from reference import EvaluationCode, HermitianTower, corrupt_columns

    code = EvaluationCode(HermitianTower(r=16, e=2), l=2159, m=51)
    rng = np.random.default_rng(seed)
    message = code.random_message(rng)
    word = code.encode(message)
    received = corrupt_columns(code, word, code.radius, rng)
    wrong = (word != received).any(axis=1)
    start = time.perf_counter()
    result = code.list_decode(received)
    seconds = time.perf_counter() - start
    radii = {
        "unique_radius": code.unique_radius,
        "johnson_radius": code.johnson_radius,
        "radius": result.radius,
    }
    if as_json:
        outcome = {"errors": int(wrong.sum()), "list_size": len(result)}
        common.print_json(
            {
                "code": code.description(),
                "k": code.k,
                **radii,
                **outcome,
                "recovered": message in result,
            }
        )
    else:
        common.print_text(
            f"A folded Hermitian code over GF({code.q}), r = 16, e = 2, genus {code.genus}: "
            f"k = {code.k} symbols become N = {code.N} columns of m = {code.m}, "
            f"at rate {code.rate}."
        )
        click.echo(f"\nThe channel makes {wrong.sum()} columns wrong:")
        click.echo("".join("x" if bad else "." for bad in wrong) + "\n")
        names = ("unique decoding", "Johnson radius", "this decoder")
        common.print_facts(
            [(name, f"{n} {'#' * n}") for name, n in zip(names, radii.values(), strict=True)]
        )
        common.print_text(
            f"That Johnson radius is for this code's designed distance, {code.designed_distance}. "
            "For the best distance at this rate it would be "
            f"N(1 − √R) = {code.N * (1 - sqrt(code.rate)):.1f}."
        )
        click.echo(f"\nIn {seconds:.2f} s: {result}.")
        click.echo(f"The message sent was {'' if message in result else 'NOT '}recovered.")
    if message not in result:
        raise click.exceptions.Exit(1)
