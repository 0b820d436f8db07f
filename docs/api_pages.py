"""The Sphinx extension that makes a page of the API from each section of api.md.

The pages are written to docs/api, which git ignores. autodoc and viewcode fill them.
"""

import dataclasses
import inspect
import pkgutil
import re
from functools import cached_property
from pathlib import Path

from numpy.typing import ArrayLike
from sphinx.pycode import ModuleAnalyzer
from sphinx.util.typing import stringify_annotation

INDEX = Path(__file__).with_name("api.md")
# `name`, and perhaps its public members: one bullet of api.md.
ENTRY = re.compile(r"^- `([\w.]+)`((?:[:,]\s+`\w+`)*)$", re.M)
SUBJECT = re.compile(r"^## (.*)\n", re.M)
# Code, which stays as it is, or a formula.
SPAN = re.compile(r"(``.+?``|`[^`]+`|^(?:>>>|\.\.\.) (?:.+\n?)+)|\$([^$]+)\$", re.M)


def _entry(match):
    """The full name in a bullet, and its members."""
    name, members = match.groups()
    return name if "." in name else f"reference.{name}", re.findall(r"\w+", members)


def _slug(title):
    return title.lower().replace(" ", "-")


def _only_returned(thing):
    """Whether this is a class that only the library constructs."""
    if not inspect.isclass(thing):
        return False
    if issubclass(thing, Exception) or inspect.isabstract(thing):
        return True
    return any(x.startswith("_") for x in inspect.signature(thing).parameters)


def _directives(match):
    path, members = _entry(match)
    thing = pkgutil.resolve_name(path)
    hidden = _only_returned(thing)
    lines = [f".. auto{'class' if inspect.isclass(thing) else 'function'}:: {path}{'()' * hidden}"]
    if hidden and dataclasses.is_dataclass(thing):
        for field in dataclasses.fields(thing):
            if not field.name.startswith("_") and field.name not in members:
                lines += ["", f"   .. attribute:: {field.name}", f"      :type: {field.type}"]
    for member in members:
        kind = "method" if callable(getattr(thing, member)) else "attribute"
        if isinstance(inspect.getattr_static(thing, member), property | cached_property):
            kind = "property"
        lines += ["", f"   .. auto{kind}:: {member}"]
    return "```{eval-rst}\n" + "\n".join(lines) + "\n```"


def _write_pages(app):
    _, *parts = SUBJECT.split(INDEX.read_text("utf-8"))
    pages = {".gitignore": "*\n"}
    for title, body in zip(parts[::2], parts[1::2], strict=True):
        body = ENTRY.sub(_directives, body.replace("](", "](../"))
        pages[f"{_slug(title)}.md"] = f"# {title}\n{body}"
    folder = INDEX.with_suffix("")
    folder.mkdir(exist_ok=True)
    for page in folder.glob("*.md"):
        if page.name not in pages:
            page.unlink()
    for name, text in pages.items():
        (folder / name).write_text(text, "utf-8")


def _links(match):
    path, members = _entry(match)
    links = ", ".join(f"{{py:obj}}`~{path}.{member}`" for member in members)
    return f"- {{py:obj}}`{match[1]} <{path}>`{': ' * bool(members)}{links}"


def _link_index(app, docname, source):
    if docname == "docs/api":
        pages = "\n".join(f"api/{_slug(title)}" for title in SUBJECT.findall(source[0]))
        contents = f"```{{toctree}}\n:hidden:\n\n{pages}\n```\n\n## "
        source[0] = ENTRY.sub(_links, source[0]).replace("\n## ", f"\n{contents}", 1)


def _tidy_types(app, what, name, thing, options, signature, returns):
    """Drops a private constructor's parameters, and restores an alias inside another type, which
    autodoc wraps or writes out."""
    types = app.env.temp_data.get("annotations", {}).get(name, {})
    if _only_returned(thing):
        types.clear()
    for parameter, text in types.items():
        text = text.replace(stringify_annotation(ArrayLike, "smart"), "ArrayLike")
        types[parameter] = re.sub(r"TypeAliasForwardRef\('(\w+)'\)", r"\1", text)


def _with_math_roles(docstring):
    """Docstrings are read as reStructuredText, which has a role in place of dollar signs. The
    escaped spaces let a formula touch any character, and are not shown."""
    return SPAN.sub(lambda x: x[1] or rf"\ :math:`{x[2]}`\ ", docstring)


def _set_formulas(app, what, name, thing, options, lines):
    lines[:] = _with_math_roles("\n".join(lines)).split("\n")


def _owner(path, member):
    """The class whose source has this member, which may be inherited."""
    return next((x for x in pkgutil.resolve_name(path).__mro__ if member in vars(x)), None)


def _module_of_member(app, module, name):
    owner, _, member = name.partition(".")
    return getattr(_owner(f"{module}.{owner}", member), "__module__", None) if member else None


def _source_with_heirs(app, module):
    """A module's source, in which viewcode also finds each member under its heir's name."""
    analyzer = ModuleAnalyzer.for_module(module)
    analyzer.find_tags()
    tags = dict(analyzer.tags)
    for path, members in map(_entry, ENTRY.finditer(INDEX.read_text("utf-8"))):
        for member in members:
            owner = _owner(path, member)
            if owner.__module__ == module and (tag := tags.get(f"{owner.__name__}.{member}")):
                tags[f"{path.partition('.')[2]}.{member}"] = tag
    return analyzer.code, tags


def setup(app):
    app.connect("builder-inited", _write_pages)
    app.connect("source-read", _link_index)
    app.connect("autodoc-process-signature", _tidy_types, priority=900)
    app.connect("autodoc-process-docstring", _set_formulas)
    app.connect("viewcode-follow-imported", _module_of_member)
    app.connect("viewcode-find-source", _source_with_heirs)
    return {"parallel_read_safe": True}
