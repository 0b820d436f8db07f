"""The examples in the docs and lessons run, and the tables in them are true."""

import base64
import doctest
import inspect
import io
import json
import os
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from oracles import ROOT
from PIL import Image

import proofs_checks
import reference
from proofs_checks import CHECKS
from reference import GarciaStichtenothTower, LimitError
from reference.crosscheck.cases import Case
from reference.crosscheck.conventions import Conventions
from reference.crosscheck.judge import Reference, Reply
from reference.crosscheck.sets import SETS
from reference.crosscheck.stages import STAGES
from reference.fields.elements.orders import is_prime_power

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LESSONS = sorted((ROOT / "reference/teaching/lessons").glob("*.ipynb"))
ENVIRONMENT = {
    **os.environ,
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
}


def text(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=[page.name for page in pages])


@pages_with("python")
def test_python_examples(page):
    exec("\n".join(blocks(page, "python")), {})


@pages_with("pycon")
def test_interactive_examples(page):
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed


@pages_with("sh")
def test_shell_examples(page, tmp_path):
    script = "set -eo pipefail\n" + "\n".join(blocks(page, "sh"))
    done = subprocess.run(
        ["bash", "-c", script], cwd=tmp_path, env=ENVIRONMENT, capture_output=True
    )
    assert done.returncode == 0, done.stderr


@pages_with("console")
def test_commands_print_what_is_shown(page, tmp_path):
    """A block is `$ command` and its output, in which `...` stands for what is left out."""
    for block in blocks(page, "console"):
        command, _, shown = block.removeprefix("$ ").partition("\n")
        printed = subprocess.check_output(
            ["bash", "-c", command], cwd=tmp_path, env=ENVIRONMENT, encoding="utf-8"
        )
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


def thumbnail(output):
    """A figure, so small that versions of matplotlib agree on it."""
    image = Image.open(io.BytesIO(base64.b64decode(output["data"]["image/png"])))
    return np.array(image.convert("RGB").resize((24, 24), Image.Resampling.BOX), float)


def words_of(output):
    shown = {kind: x for kind, x in output.get("data", {}).items() if kind != "image/png"}
    return output["output_type"], output.get("text"), shown


@pytest.mark.parametrize("lesson", LESSONS, ids=[lesson.stem for lesson in LESSONS])
def test_a_lesson_has_its_true_outputs_and_answers(lesson, monkeypatch):
    """The stored outputs only guard against change; `make refresh` renews them. The exercises'
    answers are run too, with their own assertions."""
    monkeypatch.setenv("PATH", ENVIRONMENT["PATH"])
    stored, fresh = (nbformat.read(lesson, as_version=4) for _ in range(2))
    nbformat.validate(stored)
    prose = "\n".join(cell.source for cell in stored.cells if cell.cell_type == "markdown")
    exercises = prose.partition("## Exercises")[2]
    assert len(re.findall(r"^\*\*\d\.\*\*", exercises, re.M)) == exercises.count("<details>") > 3
    answers = re.findall(r"^```python\n(.*?)^```", exercises, re.M | re.S)
    fresh.cells += map(nbformat.v4.new_code_cell, answers)
    NotebookClient(fresh, timeout=120, coalesce_streams=True).execute()
    for old, new in zip(stored.cells, fresh.cells, strict=False):
        before, now = old.get("outputs", []), new.get("outputs", [])
        assert list(map(words_of, before)) == list(map(words_of, now)), old.source
        for a, b in zip(before, now, strict=True):
            if "image/png" in a.get("data", {}):
                assert abs(thumbnail(a) - thumbnail(b)).mean() < 4, old.source
    for target in re.findall(r"\]\((\d-[\w-]+\.ipynb)\)", prose):
        assert (lesson.parent / target).exists()


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        if path.startswith("https://"):
            continue
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_table_of_statements_is_true():
    rows = re.findall(r"^\| (.*) \| (.*) \| `(.*)` \|$", text("statements.md"), re.M)
    assert {id for _, _, id in rows} == {check.id for check in CHECKS}
    for name, code, id in rows:
        assert code.startswith("none") or pkgutil.resolve_name("reference." + code.strip("`"))
        if numbered := re.match(r"(?!Section|Definition)(\w+) \(?([\d.]+)", name):
            assert id == f"{numbered[1].lower()}-{numbered[2]}"
    numbers = {id.rpartition("-")[2] for _, _, id in rows if not id.startswith("proof")}
    last = {1: 1, 2: 1, 3: 7, 4: 7, 5: 2, 6: 8}
    assert numbers >= {f"{section}.{n + 1}" for section in last for n in range(last[section])}
    assert {name for name, _, _ in rows} >= {f"Definition {n}" for n in range(1, 11)}


def test_the_errata_page_has_each_erratum_under_its_grade():
    parts = text("errata.md").split("\n## ")[1:4]
    for grade, part in zip(("result", "slip", "misprint"), parts, strict=True):
        named = set(re.findall(r"`([a-z]+-[a-z\d.]+)`", part))
        assert named == {c.id for c in CHECKS if any(e.grade == grade for e in c.errata)}
    results = {e.printed for c in CHECKS for e in c.errata if e.grade == "result"}
    assert len(results) == parts[0].count("### ") == parts[0].count("What stands") == 5


def api_entries():
    return dict(re.findall(r"^- `([\w.]+)`((?:[:,]\s+`\w+`)*)$", text("api.md"), re.M))


def api_docstrings():
    for name, members in api_entries().items():
        thing = pkgutil.resolve_name(name if "." in name else f"reference.{name}")
        yield name, inspect.getdoc(thing)
        for member in re.findall(r"\w+", members):
            yield f"{name}.{member}", inspect.getdoc(getattr(thing, member))


def unset_formulas(docstring):
    """What looks like mathematics outside examples, code and pairs of dollar signs."""
    prose = re.sub(r"^>>> (?:.+\n?)+|``.+?``|`[^`]+`|\$[^$\n]+\$", " ", docstring, flags=re.M)
    return re.findall(r"\S*(?:[$^∞²⁻Α-ω]|\b[^\W_]_)\S*", prose)


def test_the_api_pages_have_their_formulas_between_dollar_signs():
    assert unset_formulas("$x_i^2$, `f_j` and x_i, q^k, σ or $5") == ["x_i,", "q^k,", "σ", "$5"]
    for name, docstring in api_docstrings():
        assert not unset_formulas(docstring), name


def test_the_api_reference_lists_every_public_name_and_each_has_a_docstring():
    entries = api_entries()
    assert set(entries) == {
        *reference.__all__,
        *(f"proofs_checks.{x}" for x in proofs_checks.__all__),
    } - {"proofs_checks.CHECKS"}
    for name, docstring in api_docstrings():
        assert docstring, name
    released = json.loads((ROOT / "tests/releases/0.1.0/interface.json").read_text())["names"]
    for owner, _, member in (x.rpartition(".") for x in released if x.count(".") == 1):
        inherited = entries["EvaluationCode"] + entries["FieldElement"]
        assert owner == "proofs_checks" or f"`{member}`" in entries[owner] + inherited


def test_a_formula_has_no_bar_in_a_table_and_none_is_in_a_heading():
    for page in PAGES:
        prose = re.sub(r"^```.*?^```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.M | re.S)
        for line in prose.splitlines():
            if line.startswith("|"):
                assert not any(cell.count("$") % 2 for cell in line.split("|")), (page.name, line)
            assert not (line.startswith("#") and "$" in line), (page.name, line)


def test_the_readme_leads_to_every_page():
    listed = re.findall(r"^\| \[.*?\]\((.*?)\)", (ROOT / "README.md").read_text("utf-8"), re.M)
    assert sorted(ROOT / path for path in listed) == sorted([*PAGES[1:], *LESSONS])


def test_the_towers_in_reach_are_as_listed():
    def in_reach(r, e):
        try:
            GarciaStichtenothTower(r, e).require_generators()
        except LimitError:
            return False
        return True

    sizes = list(filter(is_prime_power, range(2, 257)))
    listed = {2: (32, 49, 64, 81, 128), 3: (11, 16), 4: (5,), 5: (4,), 6: (3,), 9: (2,), 10: (1,)}
    for e, (bound, *others) in listed.items():
        assert [r for r in sizes if in_reach(r, e)] == [r for r in sizes if r <= bound] + others


def test_the_protocol_page_has_a_right_sample_for_each_stage_and_every_modulus():
    (block,) = blocks(ROOT / "docs/crosscheck.md", "json")
    pairs = [list(map(json.loads, pair.splitlines())) for pair in block.split("\n\n")]
    assert tuple(request["stage"] for request, _ in pairs) == STAGES
    for request, reply in pairs:
        assert Reference(Conventions()).difference(Case(**request), Reply.from_json(reply)) is None
    rows = re.findall(r"^\| (\d+) \| `(.*)` \| (\d+) \|$", text("crosscheck.md"), re.M)
    sizes = {code.get("q") or code["r"] ** 2 for codes in SETS.values() for code in codes}
    fields = [F for F in map(reference.FiniteField, sorted(q for q in sizes if q < 300)) if F.d > 1]
    assert rows == [(str(F.q), str(list(F.modulus)), str(F.gamma)) for F in fields]
