"""The Fit, Models and Explore pages in states that the browser's journeys do not reach."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import lifedist as ld
from lifedist.models.expressions import Call, parse
from lifedist.samples.table import LifetimeData
from lifedist.selection import entries
from lifedist.workers.cache import ResultCache
from pages.parts import jobs
from pages.parts.fit.holding import special_case
from pages.parts.fit.running import compare_in_job
from pages.parts.fits import Fitter
from pages.parts.models.outline import edited, wrapped, written
from pages.parts.text import escape
from pages.parts.workspace import Workspace

APP = Path(__file__).parents[2] / "app.py"


@pytest.fixture(autouse=True)
def jobs_are_waited_for(monkeypatch):
    monkeypatch.setattr(jobs, "MOMENT", 120)


def opened(app, sample=None, compared=()):
    workspace = app.session_state["workspace"] = Workspace()
    workspace.compared = list(compared)
    if sample:
        workspace.use_data(LifetimeData(sample))
    return app.run(timeout=120)


def fit_page(sample, *compared):
    return opened(AppTest.from_file(APP).switch_page("pages/3_Fit.py"), sample, compared)


def test_nothing_is_fitted_twice_between_comparisons_or_pages(monkeypatch):
    sample, made = ld.dataset("wang"), []
    fitter = Fitter(sample, ResultCache(50))
    fitter.remember(ld.fit("lognormal", sample))
    monkeypatch.setattr(entries, "fit", lambda m, s: made.append(m.id) or ld.fit(m, s))
    with ThreadPoolExecutor(1) as pool:
        list(compare_in_job(fitter, ["weibull", "lognormal"], pool))
        *_, last = compare_in_job(fitter, ["gamma", "weibull", "lognormal"], pool)
    assert made == ["weibull", "gamma"] and len(last.table) == 3
    assert fitter.known("gamma").params == last.fit("gamma").params


def test_models_without_a_fit_say_why():
    app = fit_page(ld.Sample([3, 4, 5, 9], [0, 0, 0, 1]), "weibull", "exponential")
    assert not app.error and app.expander[0].label == "Why 1 model has no rank"
    app.selectbox(key="Fit.shown").select("weibull").run()
    assert not app.error and "no finite maximum" in app.warning[-1].value


def test_rounded_times_are_pointed_out_and_become_intervals_in_one_step():
    days = ld.Sample([1, 2, 3, 4, 5], count=[30, 27, 21, 6, 4], unit="days")
    app = fit_page(days, "weibull", "lognormal")
    assert "rounded to steps of 1 day," in app.warning[0].value
    next(button for button in app.button if button.label.startswith("Up:")).click().run()
    assert list(app.session_state["workspace"].sample.lower) == [0, 1, 2, 3, 4]
    assert not app.error and not app.warning


def test_a_recommendation_from_a_handful_of_failures_says_so():
    app = fit_page(ld.Sample([12, 34, 50], [1, 1, 0], count=[1, 1, 40]), "exponential")
    assert app.warning[0].value.startswith("With only 2 failures")


def test_explore_brings_untouched_sliders_to_data_that_they_would_miss():
    app = AppTest.from_file(APP).switch_page("pages/2_Explore.py")
    workspace = opened(app, ld.Sample([1e7, 2e7, 6e7])).session_state["workspace"]
    workspace.use_model("exponential")
    app.run().toggle(key="explore.data").set_value(True).run(timeout=120)
    assert not app.error and 3e6 < workspace.parameters["scale"] < 3e8


def test_a_fits_notes_are_given_once():
    app = fit_page(ld.dataset("aarset"), "chen", "weibull")
    assert sum("no scale parameter" in each.value for each in app.caption) == 1
    app = fit_page(ld.dataset("wang"), "chen", "exponential")
    app.selectbox(key="Fit.shown").select("chen").run()
    note = app.dataframe[0].value.set_index("model").loc["chen", "note"]
    assert escape(note) in [each.value for each in app.caption]


def test_one_button_gives_censored_data_their_p_values():
    app = fit_page(ld.dataset("genfan"), "exponential", "weibull")
    assert {"ks", "cvm", "ad"} <= set(app.dataframe[0].value)
    app.session_state["fit.tab"] = "Goodness of fit"
    app.run().button[-1].click()
    app.session_state["fit.tab"] = "Goodness of fit"
    table = app.run(timeout=120).dataframe[0].value.set_index("model")
    assert (
        table.at["weibull", "ad_p"] == ld.fit("weibull", ld.dataset("genfan")).goodness(199)["ad_p"]
    )


def test_an_emptied_list_waits_for_a_model():
    app = fit_page(ld.dataset("wang"), "exponential")
    app.multiselect(key="fit.list").set_value([]).run()
    assert "Take a ready set" in app.info[0].value and not app.dataframe
    app.multiselect(key="fit.list").set_value(["gamma"]).run()
    assert list(app.dataframe[0].value["model"]) == ["gamma"]


def test_only_a_button_that_says_so_chooses_the_model_for_the_answers():
    def press(label):
        app = fit_page(ld.dataset("genfan"), "weibull", "lognormal")
        next(each for each in app.button if each.label == label).click().run(timeout=120)
        return app.session_state["workspace"]

    assert press("B10 life and reliability").chosen is None
    workspace = press("Send to the sliders")
    assert (workspace.model.id, workspace.chosen) == ("lognormal", None)
    assert press("Use it and see its intervals").chosen_model == "lognormal"


def test_a_namesake_never_takes_the_place_of_the_data_or_the_model():
    app = AppTest.from_file(APP).switch_page("pages/8_Models.py")
    workspace = app.session_state["workspace"] = Workspace()
    data = LifetimeData(ld.Sample([3, 5, 9]), title=workspace.data.title)
    model = ld.define(cdf="1 - exp(-x/s)", name="Weibull")
    workspace.use_data(data)
    workspace.use_model(model)
    assert not app.run(timeout=120).run(timeout=120).error
    assert workspace.data is data and workspace.chosen == model


def test_held_values_go_to_other_pages_only_if_an_expression_names_them():
    assert special_case(ld.model("weibull"), {"shape": 2.0}).id == "weibull(shape=2)"
    assert special_case(ld.model("weibull + gamma"), {"shape1": 2.0}) is None


@pytest.mark.parametrize(
    ("expression", "path", "new", "expected"),
    [
        ("chen + gamma + lomax", (1,), None, "chen + lomax"),
        ("cured(mixture(chen, gamma))", (0, 0), None, "cured(gamma)"),
        ("weibull(shape=2) + chen", (1,), Call("lomax"), "weibull(shape=2) + lomax"),
        ("scaled(chen, beta=2)", (0,), Call("gamma"), "scaled(gamma)"),
        ("chen + gamma", (1,), wrapped(Call("gamma"), "+"), "chen + gamma + weibull"),
        ("chen", (), wrapped(Call("chen"), "mixture"), "mixture(chen, weibull)"),
    ],
)
def test_a_pick_edits_the_expression(expression, path, new, expected):
    assert ld.model(written(edited(parse(expression), path, new))).id == expected
