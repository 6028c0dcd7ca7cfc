"""The study of a model on the Report page."""

import pytest

import lifedist as ld
from benchmarks.fuzz_choices import shown
from pages.parts import jobs
from pages.parts.study import running

TAB = {"report-kind": "A model's study, for a paper"}


def pressed(monkeypatch, **choices):
    monkeypatch.setattr(jobs, "MOMENT", 300)
    settings = ld.Settings().changed("report", study=choices)
    app = shown("Report", ld.Analysis(ld.dataset_table("wang"), "gamma", settings=settings), TAB)
    return (
        next(each for each in app.button if each.label == "Make the study").click().run(timeout=300)
    )


def test_the_saved_choices_are_those_of_the_study(monkeypatch):
    asked = []

    def work(checked, executor, progress):
        asked.append(checked())
        raise ld.InputError("Far enough.")

    monkeypatch.setattr(running, "_work", work)
    pressed(monkeypatch, rivals=["chen"], truths={"gamma": "2, 3"}, sizes="10:30:10", seed=7)
    (request,) = asked
    assert [each.id for each in request.models] == ["gamma", "chen"]
    assert (request.sizes, request.seed) == ((10, 20, 30), 7)
    assert request.truths[0].params == {"shape": 2, "scale": 3}
    assert request.data[0].dataset_id == "wang"


@pytest.mark.parametrize("choices", [{"sizes": "many"}, {"data": []}])
def test_a_bad_choice_is_explained_and_starts_nothing(monkeypatch, choices):
    app = pressed(monkeypatch, **choices)
    assert len(app.error) == 1 and not app.exception
    assert "jobs" not in app.session_state or not app.session_state["jobs"]
