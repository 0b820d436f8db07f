"""The HTML report."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from html import escape

from proofs_checks.runner import Result
from reference.formats.pages import element, page, table

MEANING = (
    "holds: no route contradicted the statement. erratum: a witness contradicts the printed "
    "text, and no route contradicted the mended statement. Instances are evidence, not proof; "
    "symbolic evidence covers only the step it names."
)


def summary(results: Sequence[Result]) -> str:
    """The verdicts, counted."""
    counts = Counter(result.verdict for result in results)
    return (
        f"{counts['holds']} hold, {counts['erratum']} with errata, {counts['failed']} failed, "
        f"on {sum(result.instances for result in results):,} instances."
    )


def _section(result: Result) -> str:
    heading = f"{escape(result.id)} {element('span', result.verdict, f'tag {result.verdict}')}"
    lead = "Mended statement. " if result.witnesses else ""
    parts = [f'<section id="{escape(result.id)}"><h2>{heading}</h2>']
    parts.append(f"<p>{element('b', lead)}{escape(result.statement)}</p>")
    parts += [element("pre", failure) for failure in result.failures]
    for witness in result.witnesses:
        kind = f"As printed ({'a misprint' if witness.kind == 'misprint' else 'of substance'}). "
        parts.append(f"<p>{element('b', kind)}{escape(witness.printed)}</p>")
        parts.append(f"<p>{element('b', 'Witness. ')}{escape(witness.found)}</p>")
    rows = [(route.description, route.evidence, f"{route.instances:,}") for route in result.routes]
    parts.append(table(("route", "evidence", "instances"), rows))
    cases = dict.fromkeys(case for route in result.routes for case in route.cases)
    if cases:
        listing = element("pre", "\n".join(cases))
        parts.append(f"<details><summary>Cases</summary>{listing}</details>")
    return "".join(parts) + "</section>"


def html_report(results: Sequence[Result], setting: str) -> str:
    """A self-contained page with each statement, its evidence and its witnesses."""
    links = " ".join(
        f'<a class="tag {result.verdict}" href="#{escape(result.id)}">{escape(result.id)}</a>'
        for result in results
    )
    opening = [
        element("p", f"Guruswami and Xing (2012). {setting} {summary(results)}"),
        element("p", MEANING),
        f"<nav>{links}</nav>",
    ]
    return page("The paper, statement by statement", [*opening, *map(_section, results)])
