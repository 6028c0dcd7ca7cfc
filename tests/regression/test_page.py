"""The page's choices and messages, without a browser."""

from pathlib import Path

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

import lifedist as ld
from lifedist.reliability.form import QUESTIONS
from lifedist.samples.datasets import dataset_table
from lifedist.samples.table import LifetimeData
from pages.parts.text import escape
from pages.parts.workspace import Workspace
from tests.regression.cases import bundled

ROOT = Path(__file__).parents[2]
COEFFICIENTS = "Effects and coefficients"
TABS = (COEFFICIENTS, "Tests", "Predictions", "Reliability", "Baselines", "Residuals")


def opened(data, model=None):
    workspace = Workspace()
    workspace.use_data(data)
    if model:
        workspace.use_model(model)
    page = AppTest.from_file(str(ROOT / "app.py"), default_timeout=90)
    page.session_state["workspace"] = workspace
    return shown(page.switch_page("pages/6_Regression.py"))


def shown(page, tab=COEFFICIENTS):
    for _ in range(2):
        page.session_state["regression-tab"] = tab
        assert not page.run().exception
        for job in page.session_state["jobs"].values() if "jobs" in page.session_state else ():
            job.wait(90)
    return page


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def with_covariates(**columns):
    return LifetimeData(ld.dataset("leuk"), bundled("leuk")[["ag"]].assign(**columns))


def test_awkward_names_stay_text_on_every_tab(tmp_path):
    leuk, code = bundled("leuk"), f"open({str(tmp_path / 'ran')!r}, 'w')"
    columns = {"=1+1": leuk["log_wbc"], "<b>x</b>": leuk["ag"] + " *[a](b)*", code: leuk.index % 7}
    page = opened(LifetimeData(ld.dataset("leuk"), leuk[[]].assign(**columns)))
    labelled(page.multiselect, "Interactions").select("=1+1 × <b>x</b>")
    for tab in reversed(TABS):
        assert not shown(page, tab).error, tab
    assert page.dataframe[0].value["term"].tolist()[1:4] == [
        "=1+1",
        "<b>x</b>[T.present *[a](b)*]",
        code,
    ]
    text = " ".join(each.value for each in shown(page).markdown)
    assert escape("<b>x</b>") in text and "<b>" not in text
    assert list(tmp_path.iterdir()) == []


def test_missing_values_wait_for_consent():
    leuk = bundled("leuk")
    page = opened(with_covariates(wbc=leuk["wbc"].where(leuk.index > 1)))
    labelled(page.multiselect, "Covariates").select("wbc")
    assert escape("'wbc' in 2") in shown(page).warning[0].value and not page.dataframe
    page.checkbox[0].check()
    assert any("Left out 2 of the 33 rows" in each.value for each in shown(page).caption)


def test_terms_that_cannot_be_fitted_leave_the_choices_on_screen():
    page = opened(dataset_table("motors"))
    labelled(page.selectbox, "temp enters as").select("category")
    assert escape("'temp' has no failures") in shown(page).error[0].value
    labelled(page.selectbox, "temp enters as").select("number")
    assert not shown(page).error
    assert page.dataframe[0].value["estimate"].tolist() == pytest.approx([16.318519, -0.045307053])
    page.toggle[0].set_value(True)
    assert "too large to be the logarithm" in shown(page).error[0].value


def test_the_current_model_is_the_baseline_and_a_limit_says_so():
    page = opened(dataset_table("motors"), "lomax")
    assert "levels off" in page.warning[0].value
    assert "No interval" not in [each.value for each in shown(page, "Predictions").caption]
    labelled(shown(page, "Baselines").button, "Use it as the baseline").click()
    assert labelled(shown(page).selectbox, "Baseline model").value == "weibull"


def test_an_unbounded_fit_shows_no_number():
    page = opened(with_covariates(copy=np.log(ld.dataset("leuk").time)))
    assert "no finite maximum" in page.error[0].value and not page.dataframe


def test_the_kind_and_a_varying_shape_reach_the_fit():
    page = opened(dataset_table("gehan"), "gompertz")
    labelled(page.selectbox, "Kind of effect").select("ph")
    assert shown(page).dataframe[0].value["estimate"].tolist() == pytest.approx([1.7256], abs=1e-4)
    labelled(page.selectbox, "Kind of effect").select("aft")
    labelled(page.selectbox, "Baseline model").select("weibull")
    labelled(shown(page).multiselect, "Parameters that vary too").select("shape")
    assert shown(page).dataframe[0].value["estimate"].iloc[-1] == pytest.approx(0.0123, abs=1e-4)
    verdicts = " ".join(each.value for each in shown(page, "Tests").markdown)
    assert "do not contradict one shape" in verdicts


def test_every_reliability_question_is_answered_at_chosen_covariates():
    page = opened(dataset_table("motors"))
    page.session_state["workspace"].change("regression", values={"temp": 130.0})
    assert shown(page, "Reliability").metric[0].value == "22,797 hours"
    assert "13,317" in " ".join(each.value for each in page.markdown)
    page.session_state["workspace"].change("regression", method="wald")
    for name in QUESTIONS.keys() - {"b1"}:
        labelled(page.selectbox, "Question").select(name)
        page.session_state["regression-tab"] = "Reliability"
        assert page.run().metric and not (page.error or page.exception), name
