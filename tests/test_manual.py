"""The manual's site has every page, the names that it lists exist, and its examples are public."""

import re
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import lifedist as ld

ROOT = Path(__file__).parents[1]
PAGES = {
    page.relative_to(ROOT / "docs").as_posix(): page.read_text(encoding="utf-8")
    for page in ROOT.glob("docs/**/*.md")
}


def test_the_site_lists_every_page():
    listed = re.findall(r"[\w/-]+\.md", (ROOT / "mkdocs.yml").read_text(encoding="utf-8"))
    assert set(PAGES) - set(listed) == set()


def test_no_example_imports_from_inside_the_package():
    deep = [
        name
        for name, text in PAGES.items()
        for example in re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
        if re.search(r"(from|import) lifedist\.", example)
    ]
    assert deep == []


def test_the_names_inside_the_package_exist():
    rows = re.findall(r"^\| `(lifedist\.[\w.]+)` \|([^|]*)\|", PAGES["api.md"], re.MULTILINE)
    assert rows
    for module, names in rows:
        import_module(module)
        for name in re.findall(r"`(\w+)`", names):
            resolve_name(f"{module}.{name}")


def test_the_properties_and_the_reliability_questions_exist():
    def listed(page, head):
        return re.findall(r"`(\w+)`", PAGES[page].partition(head)[2].partition("\n\n")[0])

    for owner, names in (
        (ld.Distribution, listed("properties.md", "| Kind | Methods |")),
        (ld.reliability, listed("engineers.md", "| Question | Function |")),
    ):
        assert names
        assert [name for name in names if not hasattr(owner, name)] == []
