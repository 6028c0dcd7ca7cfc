"""The page, without a browser."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import lifedist as ld
from lifedist.samples.table import LifetimeData
from pages.parts.workspace import Workspace

ROOT = Path(__file__).parents[2]
TABS = ["A unit in service", "Failures to come", "Replacement", "Burn-in", "Groups", "Other models"]
CASES = json.loads((ROOT / "tests/reference/engineering_cases.json").read_text())
CASES = {case["name"]: case["text"] for case in CASES}


def opened(model, data, tab="Life", **choices):
    workspace = Workspace()
    if isinstance(data, str):
        data = ld.read_table(CASES[data]).data if data in CASES else ld.dataset_table(data)
    workspace.use_data(data if isinstance(data, LifetimeData) else LifetimeData(data))
    if model:
        workspace.use_model(model)
    workspace.compared = ["exponential", "weibull"]
    workspace.change("reliability", **choices)
    page = AppTest.from_file(str(ROOT / "app.py"), default_timeout=90)
    page.session_state["workspace"] = workspace
    return settled(page.switch_page("pages/5_Reliability.py"), tab)


def settled(page, tab="Life"):
    """Run until the page starts no more jobs."""
    while True:
        page.session_state["reliability-tab"] = tab
        before = dict(page.session_state.get("jobs", {}))
        assert all(job.wait(90) for job in before.values())
        assert not page.run().exception
        if page.session_state.get("jobs", {}) == before:
            return page


def figures(page):
    return {m.label.replace("\\", ""): m.value.replace("\\", "") for m in page.metric}


def words(page):
    return " ".join(e.value for e in (*page.markdown, *page.caption, *page.warning)).replace(
        "\\", ""
    )


def plotted(page):
    return json.dumps(json.loads(page.get("plotly_chart")[0].proto.spec), ensure_ascii=False)


def press(page, label, tab="Life"):
    next(each for each in page.button if label in each.label).click().run()
    return settled(page, tab)


@pytest.mark.parametrize(("model", "tab"), [(m, tab) for tab in TABS for m in ("weibull", None)])
def test_each_tab_answers_under_the_b10_life(model, tab):
    page = opened(model, "gehan", tab)
    (shown,) = (each for each in page.tabs if each.label == tab)
    assert not page.error and shown.get("plotly_chart")
    assert ("model to be right" if model else "allows for the choice of model") in words(page)
    assert (figures(page)["B10 life"] == "2.49 weeks") == bool(model)


def test_a_bad_input_spoils_only_its_own_answer():
    page = opened("weibull", "genfan", percent=100.0, method="wald")
    assert ["below 100" in error.value for error in page.error] == [True]
    assert "1,686 to 5,837 hours" in words(page)
    assert "Mean life (MTTF)" in figures(page)


def test_complete_data_get_a_forecast_for_a_new_fleet():
    page = opened("weibull", "windshield", "Failures to come")
    assert not page.error and any("Of 100 new units" in each.value for each in page.markdown)


def test_an_unbounded_fit_offers_a_model_that_answers():
    page = opened("weibull", ld.Sample([1, 2, 2, 5], [0, 0, 0, 1]))
    assert "no finite maximum" in page.warning[0].value and not page.metric
    next(each for each in page.button if "Allow for the choice" in each.label).click().run()
    assert not settled(page).error
    assert figures(page)["B10 life"] == "1.05"


def test_rank_regression_matches_an_old_report_and_says_so():
    page = opened(None, "rank regression", "Weibull plot", estimator="rry", ranks="exact")
    assert "β = 3.418, η = 4,550" in plotted(page) and "Exact median ranks" in plotted(page)
    assert "Model: Weibull, by rank regression on Y (exact ranks)" in words(page)
    page = opened(None, "rank regression", "Weibull plot", estimator="rrx", shape=3)
    assert "β = 3 (held), η = 4,641" in plotted(page) and "shape held at 3" in words(page)


def test_rank_regression_warns_when_the_likelihood_disagrees():
    late = ld.Sample([10, 12, 15, 1000], [1, 1, 1, 0], count=[1, 1, 1, 20])
    assert "maximum likelihood disagree" in words(
        opened(None, late, "Weibull plot", estimator="rrx")
    )


def test_data_with_no_ranks_are_led_back():
    page = opened("weibull", "cracks", "Weibull plot", estimator="rrx")
    assert page.warning and not page.metric
    assert "Turnbull" in plotted(press(page, "Go back", "Weibull plot"))


def test_a_threshold_with_no_maximum_is_one_click_from_the_spacings():
    page = opened("weibull3", "a threshold with a shape under 1", "Weibull plot")
    page = press(page, "product of spacings", "Weibull plot")
    assert "β = 0.4254, η = 302.0, γ = 450.0" in plotted(page) and not page.error


def test_groups_overlay_with_their_own_parameters():
    page = opened("weibull", "gehan", "Weibull plot", overlay="treat")
    assert plotted(page).count("β = ") == 2 and "(9 F, 12 S)" in plotted(page)


def test_the_modes_can_give_every_answer():
    page = opened(None, "shock_absorbers", "Failure modes", by_modes=True)
    assert figures(page)["B10 life"] == "13,615 km" and not page.error
    assert "Removing 'Mode 1' would gain most" in words(page) and "independent" in words(page)


def test_a_column_of_causes_is_one_click_from_the_modes():
    unmarked = replace(ld.dataset_table("shock_absorbers"), mode=None, dataset_id=None)
    page = press(opened("weibull", unmarked, "Failure modes"), "Take the modes", "Failure modes")
    assert "Removing 'Mode 1' would gain most" in words(page) and not page.error


def test_no_failures_get_bounds_and_a_plan():
    page = opened(None, "no failures", assumed_shape=1)
    assert figures(page) == {"B10 life, with 95% confidence (Weibayes)": "At least 35.2 years"}
    assert "at least 99.7% (the binomial bound)" in words(page) and not page.error


@pytest.mark.parametrize(
    ("aim", "text"), [("units", "Run 29 units"), ("precision", "of such tests")]
)
def test_a_test_can_be_planned(aim, text):
    page = opened("weibull", "genfan", "Plan a test", test={"aim": aim})
    assert text in words(page) and not page.error


def test_a_warranty_chart_gets_its_forecast_by_both_readings():
    page = opened(
        "weibull",
        "warranty chart",
        "Warranty",
        warranty={"months": 1, "cost": 10, "returns": "exact"},
    )
    assert figures(page)["Returns in Oct"] == "About 29" and not page.error
    assert "at a cost of about 286" in words(page) and "within its month" in words(page)
    assert "(28.6 in Oct)" in words(opened("weibull", "warranty chart", "Warranty"))
