"""The architecture's rules, read from the source."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from lifedist import limits

ROOT = Path(__file__).parents[1]
# From the top down. A part may import from its own layer and from those below.
LAYERS = [
    {"__main__"},
    {"cli"},
    {"reports", "figures"},
    {"bayesian"},
    {"reliability", "regression", "simulation", "papers"},
    {"selection"},
    {"uncertainty"},
    {"fitting"},
    {"properties", "reading"},
    {"models", "samples"},
    {
        "errors",
        "limits",
        "arrays",
        "formatting",
        "workers",
        "moved",
        "version",
        "settings",
        "display",
    },
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}
MODULES = [p for p in sorted(ROOT.glob("lifedist/**/*.py")) if p != ROOT / "lifedist/__init__.py"]


def imports(node):
    """The dotted names that a module imports when it runs, those inside functions too."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert node.level == 0, "imports are absolute"
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imports(child)


@pytest.fixture(scope="module")
def imported():
    return [
        (path.relative_to(ROOT), name.split("."))
        for path in MODULES
        for name in imports(ast.parse(path.read_text(encoding="utf-8")))
    ]


def test_imports_run_one_way(imported):
    upward = [
        f"{path} imports {'.'.join(name)}"
        for path, name in imported
        if name[0] == "lifedist"
        and DEPTH.get("".join(name[1:2]), -1) < DEPTH[path.parts[1].removesuffix(".py")]
    ]
    assert upward == []


@pytest.mark.parametrize("depth", [None, 2], ids=["modules", "folders"])
def test_imports_make_no_circle(imported, depth):
    """The layers cannot show one inside a folder, or between two folders of one layer."""

    def module(parts):
        return tuple(part.removesuffix(".py") for part in parts if part != "__init__.py")

    known, needs = {module(path.relative_to(ROOT).parts) for path in MODULES}, {}
    for path, name in imported:
        user = module(path.parts)[:depth]
        used = next((each for each in (tuple(name), tuple(name[:-1])) if each in known), None)
        if used and used[:depth] != user:
            needs.setdefault(user, set()).add(used[:depth])
    assert needs
    TopologicalSorter(needs).prepare()  # which raises a CycleError that names the circle


def test_only_the_known_modules_import_by_name(imported):
    """The test above cannot see such imports. Two of these are the architecture's exceptions."""
    by_name = {path.as_posix() for path, name in imported if name == ["importlib", "import_module"]}
    assert by_name == {
        "lifedist/cli/__init__.py",
        "lifedist/display.py",
        "lifedist/models/property_methods.py",
        "lifedist/moved.py",
    }


def test_the_library_knows_nothing_of_the_dashboard(imported):
    outside = {"streamlit", "pages", "app", "tests", "benchmarks"}
    assert [path for path, name in imported if name[0] in outside] == []


def test_the_hosting_page_gives_every_limit():
    page = (ROOT / "docs/hosting.md").read_text(encoding="utf-8")
    rows = [
        f"| `{limit.variable}` | {limit.default:,} | {limit.counts} |"
        for limit in vars(limits).values()
        if isinstance(limit, limits.Limit)
    ]
    assert [row for row in rows if row not in page] == []
