"""The commands tower and info."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from reference import limits
from reference.cli import common
from reference.errors import InputError
from reference.progress import steps

if TYPE_CHECKING:
    from reference.codes.code import FoldedCode
    from reference.riemann_roch.space import RiemannRochSpace

_SHOWN_FUNCTIONS = 12


@click.command()
@click.argument("name", type=click.Choice(["hermitian", "gs", "rs"]))
@click.option("-r", type=int, help="A prime power; the field is GF(r²).")
@click.option("-e", type=int, help="The level; by default 2.")
@click.option("-q", type=int, help="The size of the field, for rs.")
@click.option("--basis", "l", type=int, metavar="L", help="Compute a basis of L(L·P∞).")
@click.option("--functions", is_flag=True, help="With --basis, print every function in full.")
@click.option("--certify", is_flag=True, help="For gs, prove that the basis misses nothing.")
@common.json_option
def tower(
    name: str,
    r: int | None,
    e: int | None,
    q: int | None,
    l: int | None,
    functions: bool,
    certify: bool,
    as_json: bool,
) -> None:
    """Describe a tower: genus, places, σ, gaps and bases."""
    from reference.fields.printing import abridged
    from reference.riemann_roch.certificate import certify_basis
    from reference.riemann_roch.semigroup import WeierstrassSemigroup
    from reference.riemann_roch.space import RiemannRochSpace
    from reference.towers import GarciaStichtenothTower, tower_named

    given = {"r": r, "e": 2 if e is None and name != "rs" else e, "q": q}
    curve = tower_named(name, **{key: value for key, value in given.items() if value is not None})
    if functions and l is None:
        raise InputError("--functions prints a basis, so it needs --basis L.")
    if certify and name != "gs":
        raise InputError("Only the tower gs has a computed basis to certify.")
    gaps = WeierstrassSemigroup(curve).gaps() if curve.genus <= limits.LISTED_GAPS else None
    report: dict[str, Any] = {
        **curve.description(),
        "q": curve.q,
        "genus": curve.genus,
        "evaluation_places": curve.evaluation_place_count,
        "automorphism_order": curve.automorphism_order,
        "gaps": gaps,
    }
    with common.working() as progress:
        space = None if l is None else RiemannRochSpace(curve, l, progress=progress)
        if certify and isinstance(curve, GarciaStichtenothTower):
            report["certificate"] = asdict(certify_basis(curve, progress=progress))
        if space is not None:
            report["pole_orders"] = space.pole_orders
            if functions or not as_json:
                basis = steps(
                    space.basis if functions else space.basis[:_SHOWN_FUNCTIONS],
                    "formulas",
                    progress,
                )
                texts = [str(f) if functions else f.abridged(68) for f in basis]
            if functions:
                report["functions"] = texts
    if as_json:
        common.print_json(report)
    else:
        click.echo(f"{curve.title} tower over GF({curve.q}), level {curve.e}")
        facts: list[tuple[str, object]] = [
            ("equations", abridged(", ".join(curve.equations()) or "none")),
            ("genus", curve.genus),
            ("evaluation places", curve.evaluation_place_count),
            ("order of σ", curve.automorphism_order),
            ("gaps", "too many to list" if gaps is None else abridged(str(gaps)[1:-1] or "none")),
        ]
        for key, value in report.get("certificate", {}).items():
            facts.append((key.replace("_", " "), value if key == "gap_count" else _yes(value)))
        common.print_facts(facts)
        if space is not None:
            _print_basis(space, texts)
    if certify and not report["certificate"]["integrally_closed"]:
        raise click.exceptions.Exit(1)


def _yes(value: bool) -> str:
    return "yes" if value else "no"


def _print_basis(space: RiemannRochSpace, functions: list[str]) -> None:
    click.echo(f"L({space.l}·P∞) has dimension {space.dimension}. Its basis, by pole order:")
    for n, text in zip(space.pole_orders, functions, strict=False):
        click.echo(f"{n:8}  {text}")
    if len(functions) < space.dimension:
        click.echo(f"  … and {space.dimension - len(functions)} more; --functions prints them all.")


@click.command()
@click.argument("code_file", metavar="CODE")
@common.s_option
@click.option("--erasures", type=int, default=0, metavar="X", help="Radius with X columns erased.")
@click.option(
    "--candidates", type=int, metavar="C", help="Radius with C candidates for every column."
)
@common.json_option
def info(
    code_file: str, s: int | None, erasures: int, candidates: int | None, as_json: bool
) -> None:
    """Describe a code: rate, distance and radii."""
    from reference.codes.report import code_report
    from reference.errors import integer

    with common.working(code_file):
        code = common.load_code(code_file)
        per_column = 1 if candidates is None else integer("--candidates", candidates, 1)
        report = code_report(code, s, erasures, per_column)
    if as_json:
        common.print_json(report)
        return
    _print_code(code, report)
    if "precode" in report:
        _print_precode(report["precode"])
    if report["limit"]:
        common.print_text(report["limit"])


def _print_code(code: FoldedCode, report: dict[str, Any]) -> None:
    click.echo(f"Folded {code.tower.title} code over GF({code.q})")
    radius, unique, johnson = report["radius"], code.unique_radius, code.johnson_radius
    common.print_facts(
        [
            ("tower", f"{code.tower!r}, genus {code.genus}"),
            ("columns", f"N = {code.N}, each of m = {code.m} symbols"),
            ("message", f"{code.message_length} symbols (k = {code.k}, l = {code.l})"),
            ("rate", f"{code.rate} ≈ {report['rate']:.4g}"),
            ("designed distance", code.designed_distance),
            ("unique decoding", f"{unique} errors"),
            ("Johnson radius", f"{johnson} errors"),
            ("this decoder", f"{radius} errors (s = {report['s']}, D = {report['D']})"),
        ]
    )
    if radius < 0:
        verdict = "The radius is negative: the decoder cannot run with these parameters."
    elif (report["erasures"], report["candidates"]) != (0, 1):
        verdict = (
            f"The decoder's radius is for {report['erasures']} erased columns and "
            f"{report['candidates']} candidates in each other one; the two above it are not."
        )
    elif radius < unique:
        verdict = f"The radius is below unique decoding's: {radius} against {unique}."
    elif radius <= johnson:
        verdict = "The radius reaches unique decoding's, but does not pass the Johnson radius."
    else:
        verdict = "The radius is beyond the Johnson radius."
    common.print_text(verdict)


def _print_precode(precode: dict[str, Any]) -> None:
    bits = precode["encoding_work_bits"]
    work = f"{precode['encoding_work']:,}" if bits < 50 else f"2^{bits}"
    click.echo(f"Precode: {precode['kind']}, period {precode['period']}, tag {precode['tag']}")
    common.print_facts(
        [
            (
                "subspaces",
                f"(s, Δ) = ({precode['periodic_s']}, {precode['period']}), c = {precode['c']}",
            ),
            *((name, "met" if met else "NOT met") for name, met in precode["hypotheses"].items()),
            ("list-size bound", precode["list_size_bound"]),
            ("encoding work", f"about {work} operations"),
        ]
    )
    common.print_text(precode["guarantee"])
