"""The pages without a browser: their links, menus and tabs."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import lifedist as ld
from lifedist.figures.live.view import TABS
from lifedist.reports.links import query_fields
from pages.parts import jobs
from pages.parts.report.state import analysis_of, workspace_of
from pages.parts.workspace import Workspace

ROOT = Path(__file__).parents[2]


def opened(query, page="2_Explore"):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page(f"pages/{page}.py")
    app.query_params.update(query_fields(query))
    return checked(app.run())


def checked(app):
    assert [each.value for each in (*app.error, *app.exception)] == []
    return app


@pytest.mark.parametrize(
    "link",
    ["model=chen_burr12&pin1=weibull&data=channing", "model=cured(shifted(lomax))&shape=0.8"],
)
def test_every_tab_shows_something(link):
    for tab in TABS:
        app = opened(f"{link}&tab={tab}")
        filled = [each.label for each in app.tabs if each.children]
        assert filled == [app.tabs[TABS.index(tab)].label]


def test_a_mangled_link_opens_the_defaults_with_a_note():
    app = opened("model=weibull&shape=**2")
    assert "damaged" in app.warning[0].value
    assert app.session_state["workspace"].model.id == "chen_burr12"
    assert not app.run().warning

    app = opened("lesson=bathtub&wear=4000", "9_Lessons")
    assert "from 5 to 40" in app.warning[0].value
    assert "pump" in app.header[0].value


def test_a_link_over_uploaded_data_says_that_they_are_not_in_it():
    app = opened("model=weibull&shape=3&data=own")
    assert "uploaded data" in app.warning[0].value
    assert app.session_state["workspace"].parameters["shape"] == 3


@pytest.mark.parametrize("chosen", [None, "gamma"])
def test_a_link_and_the_menu_change_the_sliders_and_never_the_answers(chosen):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page("pages/2_Explore.py")
    workspace = app.session_state["workspace"] = Workspace()
    if chosen:
        workspace.use_model(chosen)
    app.query_params.update(query_fields("model=weibull&shape=3"))
    checked(app.run())
    saved = workspace_of(ld.open_analysis(ld.save_analysis(analysis_of(workspace))).analysis)
    assert (saved.chosen_model, saved.model.id, saved.parameters["shape"]) == (chosen, "weibull", 3)
    checked(app.selectbox(key="explore.model").set_value("chen").run())
    assert (workspace.chosen_model, workspace.model.id) == (chosen, "chen")


def test_another_model_keeps_the_pins_and_drops_the_sweep():
    app = opened("model=weibull&sweep=shape&sweep.values=1+2&pin1=lomax")
    checked(app.selectbox(key="explore.model").set_value("chen").run())
    view = app.session_state["explorer"].view
    assert (view.distribution.model.id, view.sweep, len(view.pins)) == ("chen", "", 1)


def test_stress_and_strength_against_the_exponentials_closed_form():
    app = opened("model=exponential&scale=3&tab=stress&stress=exponential&units=2&needed=2")
    assert [metric.value for metric in app.metric] == ["75%", "60%"]


def test_a_saved_view_is_restored():
    app = opened("model=weibull")
    app.session_state["workspace"].change("explore", link="model=weibull&pin1=chen&hold=yes")
    view = checked(app.run()).session_state["explorer"].view
    assert (view.hold, view.pins[0].model.id) == (True, "chen")


def test_higher_moments_of_an_exponential():
    app = opened("model=exponential&scale=2&tab=higher")
    app.session_state["workspace"].change("explore", generating_at="0.25, 1")
    moments, generating = (each.value for each in checked(app.run()).dataframe)
    assert moments["raw"][5] == pytest.approx(720 * 64)
    assert generating["mgf"].tolist() == pytest.approx([2, float("inf")])
    assert any("final level" in each.value for each in app.caption)


def test_stress_and_strength_from_two_pasted_samples(monkeypatch):
    monkeypatch.setattr(jobs, "MOMENT", 120)
    app = opened("model=weibull&tab=stress&units=2&needed=2")
    samples = {"strengths": "3, 6, 9", "stresses": "1 2 3"}
    laws = dict.fromkeys(samples, "exponential")
    app.session_state["workspace"].change("explore", from_samples=True, laws=laws, **samples)
    assert [metric.value for metric in checked(app.run()).metric] == ["75%", "60%"]
