"""The main job from end to end, and the Fit and Models pages, as a new user meets them."""

import io
import json
from pathlib import Path

import pandas as pd
import pytest
from playwright.sync_api import expect

from lifedist.samples.datasets import DATA_FOLDER

R = json.loads((Path(__file__).parents[1] / "reference/r_answers.json").read_text())
CURVES = ("density", "hazard", "reversed_hazard")


def r_fit(data, model):
    return next(fit for fit in R["fits"] if (fit["data"], fit["model"]) == (data, model))


def read_table(app, by="Model"):
    headings, *rows = app.table(0 if by == "Model" else 1)
    return {row[headings.index(by)]: dict(zip(headings, row, strict=True)) for row in rows}


def current_model(app):
    return app.sidebar.get_by_role("combobox", name="Model for the answers")


def enter(box, text, app):
    box.fill(text)
    box.press("Enter")
    app.idle()


def test_upload_a_file_move_a_slider_run_the_fits_and_read_the_table(visit):
    app = visit("Data")
    app.upload(DATA_FOLDER / "carbon_fibres.csv")
    expect(app.main).to_contain_text("Loaded 100 units")

    app.go("Explore")
    curves = [app.page.get_by_test_id(f"curve-{name}") for name in CURVES]
    before = [curve.get_attribute("d") for curve in curves]
    app.page.get_by_role("slider", name="c", exact=True).press("PageUp")
    for curve, path in zip(curves, before, strict=True):
        expect(curve).not_to_have_attribute("d", path)
    app.idle()

    app.go("Fit")
    app.choose("Ready set", "Classics")
    rows, answer = read_table(app), r_fit("carbon_fibres", "weibull")
    assert len(rows) == 5  # moving a slider is no choice of that model
    assert rows["Weibull"]["Rank"] == "1"
    assert float(rows["Weibull"]["Log-lik."]) == pytest.approx(answer["loglik"], abs=1e-3)
    expect(app.main).to_contain_text("Recommended: Weibull.")
    file = app.download(app.main.get_by_role("button", name="CSV", exact=True).first)
    saved = pd.read_csv(io.BytesIO(file), index_col="Id")
    assert saved.loc["weibull", "AD"] == pytest.approx(R["goodness"][0]["ad"], abs=1e-3)
    expect(app.main.get_by_test_id("stPlotlyChart").first).to_contain_text("Weibull")
    app.tab("Compare the curves")
    expect(app.main.get_by_test_id("stPlotlyChart")).to_have_count(5)
    app.assert_no_error()

    app.click("Send to the sliders")
    shape = app.page.get_by_role("textbox", name="shape, exact value")
    assert float(shape.input_value()) == pytest.approx(answer["parameters"]["shape"], rel=1e-3)
    app.assert_no_error()


def test_an_engineer_gets_the_recommended_model_and_holds_a_shape(visit):
    app = visit("Fit")
    expect(current_model(app)).to_have_value("Let the data choose")
    expect(app.main).to_contain_text("Recommended: Additive Chen")
    assert len(read_table(app)) == 10
    expect(app.main).to_contain_text("The dashed lines add up")

    app.choose("Current data", "fans")
    expect(app.main).to_contain_text("Recommended: Exponential")
    app.choose("Model in detail", "Weibull")
    # What a screen reader has of a table comes a moment after what is drawn.
    app.main.locator("td", has_text="shape").first.wait_for(state="attached")
    error = r_fit("genfan", "weibull")["se"]["shape"]
    estimates = read_table(app, by="Parameter")
    assert float(estimates["shape"]["Std. error"]) == pytest.approx(error, rel=1e-3)

    app.click("Hold parameters fixed")
    enter(app.page.get_by_role("spinbutton", name="shape"), "1", app)
    app.page.keyboard.press("Escape")
    app.main.locator("td", has_text="held fixed").wait_for(state="attached")
    estimates, scale = read_table(app, by="Parameter"), r_fit("genfan", "exponential")["parameters"]
    assert estimates["shape"]["Note"] == "held fixed"
    assert float(estimates["scale"]["Estimate"]) == pytest.approx(scale["scale"], rel=1e-4)
    app.click("Add this fit to the table")
    assert read_table(app)["Weibull with shape = 1"]["k"] == "1"
    app.assert_no_error()


def click_row(app, place):
    grid = app.main.get_by_test_id("stDataFrame").first
    grid.click(position={"x": 150, "y": 50 + 30 * place})
    app.idle()


def test_a_row_shows_its_fit_and_one_click_finds_its_rivals(visit):
    app = visit("Fit")
    app.choose("Ready set", "Classics")
    third = list(read_table(app))[2]
    click_row(app, 2)
    expect(app.page.get_by_role("combobox", name="Model in detail")).to_have_value(third)
    app.click("Find its rivals")
    expect(app.main).to_contain_text("other models with at most 2 parameters were tried")
    assert read_table(app)[third]["From"] == "this model"
    app.click("Rank these")
    assert "Chen" in read_table(app)
    app.assert_no_error()


def test_a_printed_fit_is_checked_from_its_formula(visit):
    app = visit("Papers")
    app.choose("Current data", "Carbon")
    app.tab("Check any paper")
    answer = r_fit("carbon_fibres", "weibull")
    shape, scale = answer["parameters"]["shape"], answer["parameters"]["scale"]
    boxes = {"Formula": "1 - exp(-(x/θ)^β)", "θ": f"{scale:.2f}", "β": f"{shape:.2f}"}
    for label, text in (boxes | {"Log-likelihood": f"{answer['loglik']:.2f}"}).items():
        enter(app.page.get_by_role("textbox", name=label, exact=True), text, app)
    app.click("Check it")
    expect(app.main).to_contain_text("Do its figures follow? Yes")
    expect(app.main).to_contain_text("Is it the maximum? Yes")
    app.click("Rank it with")
    assert float(read_table(app)["The typed model"]["Log-lik."]) == pytest.approx(
        answer["loglik"], abs=1e-3
    )
    app.assert_no_error()


def test_a_researcher_builds_a_model_and_ranks_it(visit):
    app = visit("Models")
    enter(app.page.get_by_role("searchbox"), "obbx", app)
    expect(app.main).to_contain_text("Butt and Khalil (2020)")
    expect(app.main.get_by_test_id("curve-hazard")).to_be_visible()

    app.page.get_by_role("tab", name="Build a model").click()
    box = app.page.get_by_role("textbox", name="Expression")
    enter(box, "lehman2(weibull)", app)
    expect(app.main).to_contain_text("Did you mean 'lehmann2'?")
    enter(box, "lehmann2(weibull)", app)
    expect(app.main).to_contain_text("so fits hold it at 1")
    app.choose("Generator of the whole", "Exponentiated")
    app.choose("Extend the whole", "Add a failure mode")
    app.choose("Model of part 2", "Exponential")
    expect(box).to_have_value("exponentiated(weibull) + exponential")
    app.click("Remove")
    expect(box).to_have_value("weibull + exponential")
    assert app.main.locator(".katex").count() and not app.main.locator(".katex-error").count()

    app.click("Fit it")
    expect(app.page.get_by_role("combobox", name="Model in detail")).to_have_value(
        "Weibull + Exponential"
    )
    expect(current_model(app)).to_have_value("Let the data choose")
    # It is the Sarhan-Zaindin model, whose best known maximum on these data this is.
    loglik = read_table(app)["Weibull + Exponential"]["Log-lik."]
    assert float(loglik) == pytest.approx(-209.276, abs=0.01)
    app.assert_no_error()
