"""The Sphinx extension that lets the pages stay plain Markdown.

It takes the table of contents from the README, expands the list of public names into their
docstrings, and typesets all mathematics as MathML, which needs no script and no network.
"""

import inspect
import re
import shutil
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.transforms.post_transforms import SphinxPostTransform

import proofs_checks
import reference
from reference.formats.mathml import typeset

# `name`, and perhaps its public members: one bullet of api.md.
ENTRY = re.compile(r"^- `([\w.]+)`((?:[:,]\s+`\w+`)*)$", re.M)
_VERBATIM = (nodes.literal, nodes.FixedTextElement, nodes.math, nodes.title, nodes.Invisible)


def public_names(page):
    """Each name that api.md lists, with its public members."""
    return {name: re.findall(r"\w+", members) for name, members in ENTRY.findall(page)}


def _contents(readme):
    """A hidden table of contents for each table of pages at the README's end."""
    parts = readme.partition("\n## Documentation\n")[2].split("\n### ")[1:]
    for part in parts:
        pages = re.findall(r"^\| \[(.*?)\]\((.*?)\.(?:md|ipynb)\)", part, re.M)
        entries = "\n".join(f"{title} <{path}>" for title, path in pages)
        yield f"\n```{{toctree}}\n:hidden:\n:caption: {part.splitlines()[0]}\n\n{entries}\n```\n"


def _directives(match):
    ((name, members),) = public_names(match[0]).items()
    path = name if "." in name else f"reference.{name}"
    thing = getattr(proofs_checks if "." in name else reference, path.rpartition(".")[2])
    if not inspect.isclass(thing):
        return f"```{{eval-rst}}\n.. autofunction:: {path}\n```"
    # A class that only the library constructs is shown without its private arguments.
    private = issubclass(thing, Exception) or inspect.isabstract(thing)
    hidden = private or any(x.startswith("_") for x in inspect.signature(thing).parameters)
    lines = [f".. autoclass:: {path}{'()' * hidden}"]
    for member in members:
        kind = "method" if callable(getattr(thing, member)) else "attribute"
        kind = "property" if isinstance(inspect.getattr_static(thing, member), property) else kind
        lines += ["", f"   .. auto{kind}:: {member}"]
    return "```{eval-rst}\n" + "\n".join(lines) + "\n```"


def _expand(app, docname, source):
    if docname == "README":
        source[0] += "".join(_contents(source[0]))
    elif docname == "docs/api":
        source[0] = ENTRY.sub(_directives, source[0])


class PlainNotation(SphinxPostTransform):
    """Typesets formulas such as q^(ζΔ) in running text. Notebooks have LaTeX instead."""

    default_priority, formats = 900, ("html",)

    def run(self, **options):
        if "/lessons/" in self.document["source"].replace("\\", "/"):
            return
        for text in list(self.document.findall(nodes.Text)):
            parents = [text.parent]
            while parents[-1].parent is not None:
                parents.append(parents[-1].parent)
            if not any(isinstance(x, _VERBATIM) or x.tagname == "desc_signature" for x in parents):
                html = typeset(text.astext().replace("\n", " "))
                if "<math>" in html:
                    text.parent.replace(text, nodes.raw("", html, format="html"))


def _visit_math(translator, node):
    display = "block" if isinstance(node, nodes.math_block) else "inline"
    # The converter sets a slash too wide, and a name such as dim too close to its argument.
    latex = re.sub(r"\\(deg|dim|log)\s+(?=[A-Za-z])", r"\\\1\\,", node.astext())
    mathml = convert(latex, display=display)
    translator.body.append(mathml.replace("<mo>&#x0002F;", '<mo lspace="0" rspace="0">&#x0002F;'))
    raise nodes.SkipNode


def _front_page(app, error):
    if error is None:
        shutil.copy(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app):
    app.add_html_math_renderer("mathml", (_visit_math, None), (_visit_math, None))
    app.add_post_transform(PlainNotation)
    app.connect("source-read", _expand)
    app.connect("build-finished", _front_page)
    return {"parallel_read_safe": True}
