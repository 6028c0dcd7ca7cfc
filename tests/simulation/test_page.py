"""The page's settings, without a browser."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import lifedist as ld
from pages.parts.workspace import Workspace

ROOT = Path(__file__).parents[2]


def opened(model, **choices):
    workspace = Workspace()
    workspace.use_model(model)
    workspace.change("simulation", **{"sizes": "40, 80", **choices})
    page = AppTest.from_file(str(ROOT / "app.py"), default_timeout=90)
    page.session_state["workspace"] = workspace
    return settled(page.switch_page("pages/7_Simulation.py").run())


def settled(page):
    for job in page.session_state["jobs"].values() if "jobs" in page.session_state else ():
        job.wait(90)
    assert not page.run().exception
    return page


def button(page, label):
    return next(each for each in page.button if each.label == label)


def press(page, label):
    return settled(button(page, label).click().run())


def test_a_cured_model_starts_censored_and_is_refused_without():
    page = opened("cured(weibull)")
    assert not page.error and "censored at time" in page.main.caption[0].value
    page.selectbox(key="Simulation.cured_censoring").select("none").run()
    assert "never fail" in page.error[0].value


def test_the_current_fit_becomes_the_truth():
    page = press(press(opened("weibull"), "Use the fit"), "Run")
    truths = page.dataframe[0].value.set_index("quantity")["truth"]
    for name, estimate in ld.fit("weibull", ld.dataset("aarset")).params.items():
        assert truths[name].iloc[0] == pytest.approx(estimate)


def test_another_truth_leaves_the_model_for_the_answers_alone():
    page = opened("weibull", replicates=100_000)
    page.selectbox(key="Simulation.true model").select("gamma").run()
    page.number_input(key="Simulation.true shape of gamma").set_value(4).run()
    workspace = page.session_state["workspace"]
    assert (workspace.chosen_model, workspace.distribution.params["shape"]) == ("weibull", 4)


def test_an_impossible_true_value_is_refused_and_the_page_stays():
    page = opened("weibull", replicates=100_000)
    box = page.number_input(key="Simulation.true shape of weibull")
    usual = box.value
    box.set_value(-1).run()
    assert "above 0" in page.error[0].value and page.sidebar.selectbox
    assert page.number_input(key=box.key).value == usual


def test_a_long_study_waits_to_be_asked_for():
    page = opened("weibull", replicates=100_000)
    assert "200,000 fits" in page.info[0].value and "jobs" not in page.session_state


def test_a_papers_study_streams_outlives_a_change_of_page_and_is_kept_on_cancel():
    page = opened("weibull")
    page.selectbox(key="Simulation.preset").select("butt").run()
    button(page, "Run").click().run()
    (job,) = page.session_state["jobs"].values()
    page.switch_page("pages/9_Lessons.py").run()
    while job.running and job.result is None:
        job.wait(0.05)
    page.switch_page("pages/7_Simulation.py").run()
    assert job.running and job.total == 80_000 and page.get("plotly_chart")
    press(page, "Cancel")
    assert not page.error and "What was finished is shown" in page.info[0].value
    assert "cannot be identified: theta and c2" in page.warning[0].value
    assert 0 < page.dataframe[0].value.query("quantity == 'ν'")["used"].sum() <= job.done < 80_000


def test_each_tab_shows_a_figure_or_a_table():
    page = opened("weibull", methods=["mle", "ad"], plots=[])
    for tab in ("Distributions", "Ranks", "Outcomes", "Every fit"):
        page.session_state["Simulation.estimator tabs"] = tab
        (shown,) = (each for each in page.run().tabs if each.label == tab)
        assert not page.error and (shown.get("plotly_chart") or shown.dataframe), tab


def test_model_choice_shows_each_models_share():
    table = opened("weibull", kind="Model choice").dataframe[0].value
    assert set(table["model"]) == {"Weibull", "Lognormal", "Gamma"}
    assert table.groupby(["n", "criterion"])["chosen"].sum().to_numpy() == pytest.approx(1)


def test_a_progressive_plan_sets_the_size_and_can_be_put_to_the_data():
    page = opened("weibull", censoring="progressive", removals="40, 0*9", replicates=5)
    assert "5 samples of n = 50" in page.main.caption[0].value
    page.session_state["Simulation.apply"] = True
    assert "50 units, 10 failed" in page.run().main.caption[0].value
