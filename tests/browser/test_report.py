import json
import re
import runpy
from pathlib import Path

from playwright.sync_api import expect

from lifedist.reports.analysis_file import open_analysis

VERSION_1 = Path(__file__).parents[1] / "reference/analysis_version_1.json"


def test_an_analysis_is_opened_and_taken_away(visit, browser, tmp_path):
    app = visit("Report")
    expect(app.main).to_contain_text("10% of units fail by")
    (tmp_path / "cut.json").write_bytes(VERSION_1.read_bytes()[:500])
    app.open_saved(tmp_path / "cut.json")
    expect(app.main).to_contain_text("This analysis is damaged")

    app.open_saved(VERSION_1)
    expect(app.main).to_contain_text("They agree with the results in the file")
    expect(app.sidebar).to_contain_text("23 units")
    for section in ("Ranking", "Reliability", "Regression"):
        app.main.locator("summary", has_text=section).click()
        app.idle()
    app.assert_no_error()

    def download(label):
        return app.download(app.main.get_by_role("button", name=label))

    saved, original = (json.loads(x) for x in (download("Save analysis"), VERSION_1.read_bytes()))
    again = open_analysis(json.dumps(saved))
    assert saved["data"] == original["data"] and again.results.model == "weibull"
    assert again.analysis.pages == original["choices"]["pages"]

    (tmp_path / "study.py").write_bytes(download("Download script"))
    answers = runpy.run_path(str(tmp_path / "study.py"))["answers"]
    for answer in answers:
        expect(app.main).to_contain_text(answer.sentence)

    (tmp_path / "report.html").write_bytes(download("Download report"))
    page, asked = browser.new_page(offline=True), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto((tmp_path / "report.html").as_uri())
    widths = page.locator("figure img").evaluate_all("all => all.map(each => each.naturalWidth)")
    assert len(widths) >= 10 and all(widths)
    expect(page.locator("main")).to_contain_text(answers[0].sentence)
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    app.main.get_by_text("Choose the sections").click()
    app.main.get_by_text("Interactive figures").click()
    app.idle()
    (tmp_path / "report.html").write_bytes(download("Download report"))
    page.reload()
    page.wait_for_selector("body[data-drawn]")
    assert page.locator(".js-plotly-plot").count() == len(widths)
    assert all(url.startswith(("file:", "data:")) for url in asked)
    page.close()


def test_a_printed_row_opens_in_explore_and_fit(visit):
    app = visit("Papers")
    expect(app.page).to_have_url(re.compile("/Models"))
    assert app.table(0)[1][:2] == ["Burr XII moment exponential", "-187.645"]
    app.assert_no_error()
    app.main.locator(".st-key-row-burr12_moment_exp").get_by_role("button", name="Explore").click()
    expect(app.page.get_by_test_id("box-alpha")).to_have_value("0.1601")
    expect(app.sidebar).to_contain_text("59 units")

    app.go("Models")
    app.choose("Row in detail", "Moment exponential")
    app.main.locator(".st-key-row-moment_exp").get_by_role("button", name="Fit").click()
    expect(app.main).to_contain_text("log-likelihood -198.096")

    app.go("Models")
    app.choose("Table", "Table 1: properties")
    app.assert_no_error()
    app.main.get_by_test_id("stDataFrame").click(position={"x": 40, "y": 80}, delay=100)
    expect(app.page).to_have_url(re.compile(r"Explore\?model=burr12_moment_exp"))
