"""What the manual's site adds to docs/: pages kept elsewhere, and the API from its docstrings."""

from __future__ import annotations

import inspect
import posixpath
import re
from pathlib import Path
from types import ModuleType
from typing import Any

import griffe
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

import lifedist as ld

ROOT = Path(ld.__file__).parents[1]
# By page of the site, its source in the repository.
BORROWED = {
    "index.md": "README.md",
    "datasets.md": "data/README.md",
    "contributing.md": "CONTRIBUTING.md",
}
REFERENCES = {
    "reference.md": ("ld", ld),
    "reference-reliability.md": ("ld.reliability", ld.reliability),
}
# The pages that list a package's names, each of which becomes a link to its reference.
INDEXES = {"api.md": ld, "engineers.md": ld.reliability}


def on_files(files: Files, config: MkDocsConfig) -> None:
    pages = {page: (ROOT / source).read_text("utf-8") for page, source in BORROWED.items()}
    pages |= {page: _reference(*package) for page, package in REFERENCES.items()}
    for page, text in pages.items():
        files.append(File.generated(config, page, content=text))


def on_page_markdown(markdown: str, page: Page, **_: Any) -> str:
    here = page.file.src_uri
    markdown = re.sub(
        r"\[([^\]]*)\]\((?!https?:|#)([^)#\s]+)([^)\s]*)\)",
        lambda link: _moved(here, *link.groups()),
        markdown,
    )
    names = _public(INDEXES[here]) if here in INDEXES else {}
    return re.sub(
        r"`(\w+)(\.\w+)?`",
        lambda code: f"[{code[0]}][{names[code[1]]}]" if code[1] in names else code[0],
        markdown,
    )


def _moved(page: str, text: str, path: str, anchor: str) -> str:
    """A link between the repository's files, as one between pages, or else as plain text."""
    source = BORROWED.get(page, f"docs/{page}")
    target = posixpath.normpath(posixpath.join(posixpath.dirname(source), path))
    target = next((f"docs/{p}" for p, borrowed in BORROWED.items() if borrowed == target), target)
    if not target.startswith("docs/"):
        return text
    return f"[{text}]({posixpath.relpath(target, posixpath.dirname(f'docs/{page}'))}{anchor})"


def _public(package: ModuleType) -> dict[str, str]:
    """By public name, the full name under which it is defined."""
    found = {name: getattr(package, name) for name in sorted(package.__all__, key=str.lower)}
    return {n: f"{o.__module__}.{o.__name__}" for n, o in found.items() if callable(o)}


def _reference(prefix: str, package: ModuleType) -> str:
    entries = [
        f"::: {path}\n    options: {{heading: {prefix}.{name}, toc_label: {name}}}"
        for name, path in _public(package).items()
    ]
    return "\n\n".join([f"# {package.__name__}", inspect.getdoc(package) or "", *entries])


class Examples(griffe.Extension):
    """Sets a docstring's examples as code, which Markdown would take for quotations."""

    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        if obj.docstring:
            obj.docstring.value = re.sub(
                r"^>>> .*(\n.+)*", r"```pycon\n\g<0>\n```", obj.docstring.value, flags=re.MULTILINE
            )
