"""The page's messages and buttons, without a browser."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import lifedist as ld
from lifedist.samples.datasets import dataset_table
from lifedist.samples.table import LifetimeData
from pages.parts.workspace import Workspace

ROOT = Path(__file__).parents[2]


def opened(data, model, tab="Intervals and bands", **choices):
    workspace = Workspace()
    workspace.use_data(data)
    if model:
        workspace.use_model(model)
    workspace.change("uncertainty", **choices)
    page = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    page.session_state["workspace"] = workspace
    return shown(page.switch_page("pages/4_Uncertainty.py"), tab)


def shown(page, tab):
    for _ in range(2):
        page.session_state["uncertainty-tab"] = tab
        assert not page.run().exception
        for job in page.session_state["jobs"].values() if "jobs" in page.session_state else ():
            job.wait(120)
    return page


def captions(page):
    return " ".join(caption.value for caption in page.caption).replace("\\", "")


def test_a_limit_says_why_it_has_no_wald_intervals():
    page = opened(dataset_table("aarset"), "lomax", method="wald")
    assert not page.error and "levels off" in captions(page)
    assert "no Wald interval for shape" in captions(page)
    assert "comes from the profile likelihood" in captions(page)


def test_with_no_model_chosen_every_figure_is_of_the_one_behind_the_b10_life():
    page, fans = opened(dataset_table("genfan"), None), ld.dataset("genfan")
    parameters, lives = (each.value for each in page.dataframe)
    # R's Weibull fit. The ranking recommends the exponential for these data.
    assert list(parameters["estimate"]) == pytest.approx([1.058446, 26296.85], rel=1e-5)
    assert "Model: **Weibull**" in page.main.markdown[0].value
    assert lives["lower"].iloc[0] == pytest.approx(ld.reliability.b_life(fans).interval.low)


def test_a_warning_is_given_once_and_under_the_figures():
    page = opened(LifetimeData(ld.Sample([12, 34, 50], [1, 1, 0], count=[1, 1, 40])), None)
    (warning,) = page.warning
    assert warning.value.count("only 2 failures") == 1
    assert [each.type for each in page.main if each.type in ("dataframe", "warning")][
        0
    ] != "warning"


def test_an_unbounded_fit_shows_its_reason_and_no_numbers():
    page = opened(LifetimeData(ld.Sample([9, 5, 6], [1, 0, 0])), "weibull")
    assert "no finite maximum" in page.warning[0].value and not page.dataframe


def test_a_bad_percentage_is_refused_below_the_parameters():
    page = opened(dataset_table("wang"), "exponential", derived="life", percent=120.0)
    assert "below 100" in page.error[0].value and len(page.dataframe) == 1


def test_long_resampling_waits_for_its_button():
    sample = ld.Sample(ld.model("weibull")(2, 1).rvs(4000, 1))
    page = opened(LifetimeData(sample), "exponential", "Goodness of fit")
    assert not page.dataframe
    page.button(key="start-goodness").click()
    assert "The data reject" in shown(page, "Goodness of fit").markdown[1].value
