"""Explore, as a teacher and a class use it."""

import re
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect
from scipy import stats

from lifedist.samples.datasets import dataset

CURVES = ("density", "hazard", "reversed_hazard")
MOVE_TWO_SLIDERS = """board => [...board.querySelectorAll("[type=range]")].slice(0, 2).forEach(
  (slider) => { slider.stepUp(); slider.dispatchEvent(new Event("input")); })"""


def curves(app):
    return [app.page.get_by_test_id(f"curve-{name}").get_attribute("d") for name in CURVES]


def address(app):
    return {key: value for key, (value,) in parse_qs(urlsplit(app.page.url).query).items()}


def settle(app):
    expect(app.page.get_by_test_id("board")).to_have_attribute("aria-busy", "false")
    app.idle()


def type_value(app, name, text):
    box = app.page.get_by_test_id(f"box-{name}")
    box.fill(text)
    box.press("Enter")
    settle(app)


def drag(app, name, share):
    """Take the thumb some of the way along, and keep hold of it."""
    box = app.page.get_by_test_id(f"slider-{name}").bounding_box()
    y = box["y"] + box["height"] / 2
    app.page.mouse.move(box["x"] + box["width"] / 2, y)
    app.page.mouse.down()
    app.page.mouse.move(box["x"] + box["width"] * share, y, steps=4)
    app.page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")


def test_a_teacher_moves_the_sliders_and_shares_the_picture(visit):
    app = visit("Explore")
    page = app.page
    settle(app)
    for name in (*(f"panel-{curve}" for curve in CURVES), "slider-alpha", "slider-k"):
        expect(page.get_by_test_id(name)).to_be_in_viewport(ratio=1)

    before = curves(app)
    drag(app, "beta", 0.58)
    assert all(old != new for old, new in zip(before, curves(app), strict=True))
    assert address(app)["beta"] == "0.6", "the curves moved before the server had heard"
    page.mouse.up()
    settle(app)
    assert address(app)["beta"] == page.get_by_test_id("box-beta").input_value() != "0.6"

    app.click("Pin")
    page.get_by_role("slider", name="c", exact=True).press("ArrowRight")
    page.wait_for_url(re.compile(r"&c=2\.7&"))
    page.get_by_role("radio", name="bathtub").click()
    expect(page.get_by_test_id("panel-hazard")).to_contain_text("bathtub")
    settle(app)

    type_value(app, "alpha", "1e-38")
    expect(page.get_by_test_id("slider-alpha")).to_have_value("30")
    type_value(app, "alpha", "-3")
    expect(page.get_by_test_id("board")).to_contain_text("must be a number above 0")
    expect(page.get_by_test_id("box-alpha")).to_have_value("1e-38")

    app.context.grant_permissions(["clipboard-read", "clipboard-write"])
    app.click("Copy link for the class")
    link, shown = page.evaluate("navigator.clipboard.readText()"), curves(app)
    app.go("Lessons")
    app.go("Explore")
    settle(app)
    assert curves(app) == shown

    app.open(link.removeprefix(f"{app.server.url}/"))
    settle(app)
    assert curves(app) == shown
    page.get_by_role("button", name="Remove Chen-Burr XII").click()
    settle(app)
    assert "pin1" not in address(app)
    app.assert_no_error()


def test_an_open_table_or_menu_follows_a_released_slider(visit):
    app = visit("Explore?model=exponential&scale=2&tab=moments")
    type_value(app, "scale", "700")
    assert any(row[0] == "Mean" and float(row[-1]) == pytest.approx(700) for row in app.table())
    app.tab("Formulas")
    app.click("Axes")
    end = app.page.get_by_label("Time up to")
    before = end.input_value()
    app.page.get_by_test_id("box-scale").evaluate(
        "box => { box.value = 3; box.dispatchEvent(new Event('change')); }"
    )
    expect(end).not_to_have_value(before)
    app.assert_no_error()


def test_a_student_tries_to_beat_the_fitter(visit):
    app = visit("Explore?model=exponentiated_weibull&shape=1&scale=50&data=aarset&map=alpha+shape")
    page, numbers = app.page, app.page.get_by_test_id("readouts").locator("dd")
    settle(app)
    page.get_by_test_id("shape-map").click(position={"x": 150, "y": 60})
    settle(app)
    expect(page.get_by_test_id("panel-hazard")).to_contain_text("bathtub")

    drag(app, "scale", 0.6)
    alpha, shape, scale = (
        float(page.get_by_test_id(f"box-{name}").input_value())
        for name in ("alpha", "shape", "scale")
    )
    expected = stats.exponweib.logpdf(dataset("aarset").time, alpha, shape, scale=scale).sum()
    assert scale > 50
    assert float(numbers.first.inner_text().replace(",", "")) == pytest.approx(expected, abs=0.0051)
    page.mouse.up()
    settle(app)

    # No frame has been computed for two sliders that have both moved, so no number may show.
    page.get_by_test_id("board").evaluate(MOVE_TWO_SLIDERS)
    expect(numbers.first).to_have_text("…")
    page.get_by_test_id("slider-alpha").dispatch_event("change")
    settle(app)
    expect(numbers.first).not_to_have_text("…")

    app.click("Jump to the best fit")
    expect(numbers.last).to_have_text("0: at the top")
    app.assert_no_error()
