"""A restored analysis on the pages, and the report's agreement with them."""

from pathlib import Path

import numpy as np
import pytest

import lifedist as ld
from benchmarks.fuzz_choices import faults, shown
from lifedist.reports.analysis import Analysis
from lifedist.reports.analysis_file import open_analysis, save_analysis
from lifedist.reports.study.findings import findings_of
from lifedist.reports.study.plan import ranked_models
from pages.parts import jobs
from pages.parts.fit.running import compared_ids
from pages.parts.report.state import analysis_of, workspace_of
from pages.parts.text import escape

SAVED = open_analysis(Path(__file__).parents[1] / "reference/analysis_version_1.json").analysis


@pytest.fixture(autouse=True)
def jobs_are_waited_for(monkeypatch):
    monkeypatch.setattr(jobs, "MOMENT", 120)


@pytest.fixture(scope="module")
def findings():
    return findings_of(SAVED)


def test_a_workspace_holds_all_of_an_analysis():
    assert save_analysis(analysis_of(workspace_of(SAVED))) == save_analysis(SAVED)


@pytest.mark.parametrize("model", [None, "chen"])
@pytest.mark.parametrize("choice", [True, False, 0])
def test_the_report_ranks_what_the_fit_page_does(model, choice):
    analysis = Analysis(SAVED.data, model, pages={"Fit": {"with current model": choice}})
    assert ranked_models(analysis) == compared_ids(workspace_of(analysis))


def test_the_report_has_the_reliability_pages_answers(findings):
    page = shown("Reliability", SAVED, {"reliability-tab": "Life"})
    cards = {card.label: card.value for card in page.metric}
    for name in ("b10", "life", "share"):
        answer = findings.answers[name]
        assert cards[escape(answer.heading)] == answer.figure


def test_the_report_has_the_uncertainty_pages_intervals(findings):
    table = shown("Uncertainty", SAVED).dataframe[0].value
    np.testing.assert_allclose(table["lower"], findings.parameters["lower"])


def test_the_report_has_the_regression_pages_coefficients(findings):
    table = shown("Regression", SAVED).dataframe[0].value
    np.testing.assert_allclose(table["lower"], findings.regression.estimates()["lower"])


def test_the_report_simulates_from_the_truth_on_the_simulation_page():
    workspace = workspace_of(Analysis.of(ld.dataset("wang"), "weibull", "weibull"))
    workspace.try_model("exponential", {"scale": 7})
    workspace.change("simulation", sizes="10", replicates=2)
    workspace.change("report", sections=["simulation"])
    truth = findings_of(analysis_of(workspace)).simulation.design.sampling.truth
    assert (truth.model.id, truth.params) == ("exponential", {"scale": 7})


def test_data_that_cannot_be_fitted_still_have_a_report():
    app = shown("Report", Analysis.of(ld.Sample([5, 6], [0, 0])))
    summary = " ".join(each.value for each in app.main.markdown)
    assert not app.error and "No unit has failed, so there are only bounds" in summary
    # Weibayes by hand: sqrt((25 + 36) log 0.9 / log 0.05).
    assert escape("B10 life is at least 1.46") in summary
    assert not any(button.disabled for button in app.get("download_button"))


@pytest.mark.parametrize("page", ["Fit", "Uncertainty", "Reliability", "Regression", "Models"])
def test_edited_choices_break_no_page(page):
    assert list(faults(page, together=True)) == []


def test_a_guess_at_the_file_follows_it_to_the_answers_and_the_report():
    reading = ld.read_table("hours,status\n5,2\n7,1\n9,2\n14,2\n20,1")
    (guess,) = reading.cautions
    analysis = Analysis.of(reading.data, "weibull", "weibull", intervals="wald")
    assert any(escape(guess) in each.value for each in shown("Reliability", analysis).caption)
    assert escape(guess) in [each.value for each in shown("Report", analysis).warning]
