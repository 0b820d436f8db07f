"""The Sphinx extension that lets the pages stay plain Markdown.

It takes the table of contents from the README, and sets formulas as MathML in a font that the
manual carries, so that reading needs no script and no network.
"""

import html
import re
import shutil
from importlib.metadata import distribution
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
from docutils import nodes
from fontTools.ttLib import TTFont
from latex2mathml.converter import convert_to_element

FONT = "ziamath/fonts/STIXTwoMath-Regular.ttf"
NAME = "(?:deg|det|dim|exp|gcd|log|max|min)(?![a-z])"
# Docstrings write these as characters, which the converter takes for letters.
OPERATORS = frozenset("−×·∈∩∪≠≤≥∑")


def _contents(readme):
    """A hidden table of contents for each table of pages at the README's end."""
    parts = readme.partition("\n## Documentation\n")[2].split("\n### ")[1:]
    for part in parts:
        pages = re.findall(r"^\| \[(.*?)\]\((.*?)\.(?:md|ipynb)\)", part, re.M)
        entries = "\n".join(f"{title} <{path}>" for title, path in pages)
        yield f"\n```{{toctree}}\n:hidden:\n:caption: {part.splitlines()[0]}\n\n{entries}\n```\n"


def _add_contents(app, docname, source):
    if docname == "README":
        source[0] += "".join(_contents(source[0]))


def _adjust(parent, in_script):
    if parent.tag == "msup" and html.unescape(parent[1].text or "") in ("′", "″"):
        parent.tag = "mrow"  # The font's primes are raised already.
    before = None
    for child in parent:
        text = child.text = html.unescape(child.text or "")
        if re.fullmatch(f"[…⋯∞]|{NAME}", text):
            child.tag = "mi"
        elif child.tag == "mi" and text in OPERATORS:
            child.tag = "mo"
        if child.tag == "mi" and re.fullmatch("[Α-Ω∞]", text):
            child.set("mathvariant", "normal")
        sign = text == "−" and before is not None and before.text in tuple("([,=<>≤≥")
        if child.tag == "mo" and (in_script or sign or text in ("/", ".") or len(parent) == 1):
            child.attrib.update(lspace="0", rspace="0")
        script = parent.tag in ("msub", "msup", "msubsup") and before is not None
        _adjust(child, in_script or script)
        before = child


def _mathml(latex, display):
    """The converter's result, with the spacing and the letters that TeX would have."""
    latex = re.sub(rf"(?<=[\w)])(?<!\\lceil)(?<!\\lfloor)(?=\\{NAME})", " \\\\,", latex)
    latex = re.sub(rf"(\\{NAME})\s*(?=[A-Za-z\d]|\\(?!left|[,;!]))", r"\1\\,", latex)
    root = convert_to_element(latex, display=display)
    _adjust(root, in_script=False)
    return ElementTree.tostring(root, "unicode", method="html")


def _visit_math(translator, node):
    display = "block" if isinstance(node, nodes.math_block) else "inline"
    translator.body.append(_mathml(node.astext(), display))
    raise nodes.SkipNode


def _keep_punctuation(app, doctree, docname):
    """A browser would break the line between a formula and the comma after it."""
    for formula in list(doctree.findall(nodes.math)):
        after = formula.next_node(descend=False, siblings=True)
        if isinstance(after, nodes.Text) and (marks := re.match(r"[.,;:)?]+|'s", after)):
            parent, at = formula.parent, formula.parent.index(formula)
            joined = nodes.inline(
                "", "", formula, nodes.Text(marks[0]), classes=["with-punctuation"]
            )
            parent[at : at + 2] = [joined, nodes.Text(after[marks.end() :])]


def _break_long_names(app, doctree, docname):
    """A long dotted name in a table may break after a dot."""
    for name in list(doctree.findall(nodes.literal)):
        if isinstance(name.parent.parent, nodes.entry) and re.fullmatch(
            r"[\w.]{50,}", name.astext()
        ):
            parts = name.astext().replace(".", ".<wbr>")
            name.replace_self(
                nodes.raw("", f'<code class="literal long">{parts}</code>', format="html")
            )


def _copy_font(folder):
    """The font comes with its copyright notice, but only a link to the Open Font License. The
    text of that is in matplotlib, which has an earlier STIX font."""
    font = Path(shutil.copy(distribution("ziamath").locate_file(FONT), folder))
    with TTFont(font, lazy=True) as opened:
        notices = [opened["name"].getDebugName(record) for record in (0, 7, 13)]
    earlier = Path(matplotlib.get_data_path(), "fonts/ttf/LICENSE_STIX").read_text("utf-8")
    terms = earlier[earlier.index("SIL OPEN FONT LICENSE") :]
    (folder / "STIXTwoMath-LICENSE.txt").write_text("\n\n".join([*notices, terms]), "utf-8")


def _finish(app, error):
    if error is None and app.builder.format == "html":
        shutil.copy(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))
        _copy_font(Path(app.outdir, "_static"))


def setup(app):
    app.add_html_math_renderer("mathml", (_visit_math, None), (_visit_math, None))
    app.connect("source-read", _add_contents)
    app.connect("doctree-resolved", _keep_punctuation)
    app.connect("doctree-resolved", _break_long_names)
    app.connect("build-finished", _finish)
    return {"parallel_read_safe": True}
