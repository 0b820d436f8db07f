"""Runs the lessons and saves their outputs, and draws the README's figures: `make refresh`."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from reference import (
    EvaluationCode,
    FoldedCode,
    HermitianTower,
    ProjectiveLine,
    plot_folding,
    plot_radius,
)

DOCS = Path(__file__).parent
LESSONS = sorted((DOCS.parent / "reference/teaching/lessons").glob("*.ipynb"))


def executed(path):
    """The notebook with fresh outputs, and with nothing that depends on the time or the machine."""
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, timeout=300, record_timing=False, coalesce_streams=True).execute()
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    return notebook


if __name__ == "__main__":
    for lesson in LESSONS:
        if not sys.argv[1:] or lesson.name[0] in sys.argv[1:]:
            nbformat.write(executed(lesson), lesson)
    plot_folding(FoldedCode(ProjectiveLine(13), m=3, k=2), s=2).savefig(
        DOCS / "folding.png", dpi=100
    )
    plot_radius(EvaluationCode(HermitianTower(16), l=2159, m=51)).savefig(
        DOCS / "radius.png", dpi=100
    )
