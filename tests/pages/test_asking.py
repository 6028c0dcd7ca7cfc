"""What was run, or chosen outside a page's usual settings, is part of a saved analysis."""

import pytest

import lifedist as ld
from benchmarks.fuzz_choices import shown
from pages.parts import asking, jobs
from pages.parts.report.state import analysis_of
from pages.parts.simulation import running

GOODNESS = {"fit.tab": "Goodness of fit"}


@pytest.fixture(autouse=True)
def jobs_are_waited_for(monkeypatch):
    monkeypatch.setattr(jobs, "MOMENT", 120)


def saved(app):
    return ld.open_analysis(ld.save_analysis(analysis_of(app.session_state["workspace"]))).analysis


def press(app, label, state=()):
    for key in state:
        app.session_state[key] = state[key]
    return next(each for each in app.button if each.label == label).click().run(timeout=120)


@pytest.mark.parametrize("quick", [True, False])
def test_a_quick_bootstrap_comes_back_and_a_slow_one_is_offered(monkeypatch, quick):
    monkeypatch.setattr(asking, "_QUICK_SECONDS", 1000 * quick)
    first = shown("Fit", ld.Analysis.of([3, 5, 9, 14, 30], "exponential"), GOODNESS)
    table = press(first, "Bootstrap p-values for all", GOODNESS).dataframe[0].value
    again = shown("Fit", saved(first), GOODNESS)
    assert "ad_p" in table and again.dataframe[0].value.equals(table) == quick
    assert any("was run before" in each.value for each in again.caption) != quick


def test_a_simulation_comes_back_on_a_server_that_has_not_seen_it(monkeypatch):
    monkeypatch.setattr(running, "_SHORT", 0)
    monkeypatch.setattr(asking, "_QUICK_SECONDS", 1000)
    settings = ld.Settings().changed(
        "simulation",
        truth="exponential",
        true_values={"scale": 7},
        sizes="12",
        replicates=9,
        plots=[],
    )
    first = shown("Simulation", ld.Analysis(ld.dataset_table("wang"), settings=settings))
    assert not first.dataframe
    table = press(first, "Run").dataframe[0].value
    monkeypatch.setattr(running, "_finished", running.ResultCache(1))
    assert table["truth"][0] == 7
    assert shown("Simulation", saved(first)).dataframe[0].value.equals(table)


def test_the_age_at_which_the_curves_start_is_saved():
    app = shown("Data", ld.Analysis(ld.dataset_table("channing")))
    app.number_input(key="Data.after").set_value(816).run(timeout=120)
    assert shown("Data", saved(app)).number_input(key="Data.after").value == 816
