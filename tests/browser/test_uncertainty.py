"""A researcher checks a Weibull fit on the Uncertainty page."""

import pytest
from playwright.sync_api import expect


def test_a_researcher_gets_intervals_and_an_honest_test(visit):
    app = visit("Uncertainty")

    def tab(name):
        app.page.get_by_role("tab", name=name).click()
        app.idle()
        app.assert_no_error()

    app.choose("Model for the answers", "Weibull")
    app.choose("Current data", "Bladder")
    shape = app.table()[1]
    assert [float(cell) for cell in shape[2:4]] == pytest.approx([0.9186631, 1.1833866], 1e-4)  # R

    tab("Goodness of fit")
    expect(app.main).to_contain_text("The data reject Weibull")
    expect(app.main).to_contain_text("All 999 resamples had a regular fit")
    for name, charts in [("Intervals and bands", 1), ("Profiles", 3), ("Goodness of fit", 1)]:
        tab(name)
        expect(app.main.get_by_test_id("stPlotlyChart")).to_have_count(charts)
    tab("Sub-models")
    expect(app.main).to_contain_text("not fit significantly better than Exponential")
    tab("Estimators")
    assert len(app.table()) == 11

    app.choose("Current data", "crack")
    expect(app.main).to_contain_text("known only within an interval")
    app.assert_no_error()
