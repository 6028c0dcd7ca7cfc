"""Programs written against a release keep working. Its reference files are never regenerated."""

import inspect
import json
from pathlib import Path
from pkgutil import resolve_name

import pytest

RELEASE = Path(__file__).parent / "reference" / "release_0_1"
PROGRAMS = json.loads((RELEASE / "programs.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", PROGRAMS)
def test_the_released_examples_run_unchanged(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("plotly.graph_objects.Figure.show", lambda *_, **__: None)
    names = {"__name__": "__main__"}
    for example in PROGRAMS[name]:
        exec(compile(example, name, "exec"), names)
    assert "ld" in names or capsys.readouterr().out


@pytest.mark.parametrize("release", ["release_0_1", "release_0_2"])
def test_every_released_name_takes_its_released_arguments(release):
    """A keyword-only argument is marked with a star. The others must keep their places too."""
    broken, path = [], RELEASE.with_name(release) / "signatures.json"
    for name, released in json.loads(path.read_text(encoding="utf-8")).items():
        found = resolve_name(name)
        if released is None:
            continue
        now = inspect.signature(found).parameters
        placed = [each for each in released if not each.startswith("*")]
        takes_any = any(each.kind == each.VAR_KEYWORD for each in now.values())
        kept = {each.lstrip("*") for each in released}
        demanded = {
            key
            for key, each in now.items()
            if each.default is each.empty
            and each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)
        }
        if (
            list(now)[: len(placed)] != placed
            or demanded - kept
            or not (takes_any or kept <= {*now})
        ):
            broken.append(name)
    assert broken == []


def test_an_old_path_gives_the_very_same_objects():
    from lifedist.inference.reliability.lives import BLife as old
    from lifedist.reliability.lives import BLife

    assert old is BLife
