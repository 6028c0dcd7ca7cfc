"""The frame, errors, jobs and downloads, on a copy of the dashboard with one page added."""

import shutil
import sys

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.server import ROOT, serving


@pytest.fixture(scope="module")
def trial(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dashboard")
    shutil.copy(ROOT / "app.py", folder)
    for name in ("pages", ".streamlit"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "tests/browser/trial/99_Trial.py", folder / "pages")
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true"]
    environment = {"PYTHONPATH": str(ROOT), "LIFEDIST_DEBUG": "", "LIFEDIST_WORKERS": "1"}
    environment["LIFEDIST_MAX_KEPT_CELLS"] = "10"
    with serving(command, environment, folder) as server:
        yield server


def test_errors_are_plain_words_and_leave_no_data_in_the_log(visit, trial):
    app = visit("Trial", trial)
    error = app.page.get_by_test_id("stAlertContentError")
    app.click("Refuse")
    shown = error.inner_text().replace("\u2060", "")
    assert "'**a** $x$ :red[b] <b>c</b> http://127.0.0.1 :smile: a->b' is empty." in shown
    assert error.locator("a").count() == 0
    for place in ("callback", "fragment", "worker", "job"):
        app.click("Carry on")
        expect(error).to_have_count(0)
        app.click(f"Fail in a {place}")
        expect(error).to_contain_text("Sorry")
        assert "private" not in app.main.inner_text()
    log = trial.log.read_text()
    assert (log.count("KeyError at"), log.count("ValueError at")) == (3, 1)
    assert "private-words" not in log
    assert "Column" not in log


def test_a_page_that_waits_says_so(visit, trial):
    app = visit("Trial", trial)
    note = "getComputedStyle(document.querySelector('.stApp'), '::after').content"
    app.page.get_by_role("button", name="Wait in a fragment").click()
    app.page.wait_for_function(f"{note}.includes('Computing')")
    expect(app.main).to_contain_text("Awake")
    assert app.page.evaluate(note) == "none"
    expect(app.page.locator(".st-key-frame-script")).to_be_hidden()


def test_a_job_and_choices_outlive_the_page_and_a_reload_and_others_queue_behind_it(visit, trial):
    ann, bob = visit("Trial", trial), visit("Trial?hasty=1", trial)
    ann.choose("Level", "90%")
    ann.choose("Model for the answers", "Weibull")
    ann.page.get_by_role("button", name="Start a job").click()
    expect(ann.main).to_contain_text("Sleeping: 1 of 2")
    ann.go("Home")
    ann.page.go_back()
    expect(ann.main).to_contain_text("Task 0 is finished")
    ann.page.reload()
    expect(ann.main).to_contain_text("Task 0 is finished")
    expect(ann.main.get_by_text("90%", exact=True).last).to_be_visible()
    expect(ann.sidebar.get_by_role("combobox", name="Model for the answers")).to_have_value(
        "Weibull"
    )
    expect(bob.sidebar.get_by_role("combobox", name="Model for the answers")).not_to_have_value(
        "Weibull"
    )

    bob.page.get_by_role("button", name="Start a job").click()
    expect(bob.main).to_contain_text("number 1 in the queue")
    ann.click("Cancel")
    expect(ann.main).to_contain_text("Stopped after 1 of 2")
    expect(ann.main).to_contain_text("Task 0 is finished")
    expect(bob.main).to_contain_text("Sleeping: 1 of 2")

    worker = max(psutil.Process(trial.process.pid).children(), key=psutil.Process.create_time)
    bob.page.close()
    worker.wait(timeout=60)


def test_tables_and_figures_download(visit, trial):
    app = visit("Trial", trial, dark=True)
    headings, first, second = app.table()
    assert (headings, first[0], second[:2]) == (["name", "Value", "size"], "=a", ["–", ""])
    files = {
        kind: app.download(app.main.get_by_role("button", name=kind).last)
        for kind in ("CSV", "Excel", "LaTeX", "SVG", "PNG", "PDF")
    }
    assert files["CSV"] == b"name,Value,size\n'=a,0.3333333333333333,inf\n,,1e-38\n"
    assert files["Excel"].startswith(b"PK")
    assert rb"=a & $0.3333$ & $\infty$" in files["LaTeX"]
    assert b">Risk</text>" in files["SVG"]
    assert files["PNG"].startswith(b"\x89PNG")
    assert files["PDF"].startswith(b"%PDF")
    table = app.main.get_by_test_id("stDataFrame").first
    table.hover()
    expect(table.get_by_role("button", name="Search")).to_be_visible()
    own_export = table.locator('[aria-label^="Download"]')
    expect(own_export).to_have_count(1)
    expect(own_export).to_be_hidden()


def test_data_too_large_to_keep_say_so_before_and_after(visit, trial, tmp_path):
    (tmp_path / "pumps.csv").write_text("\n".join(["hours", *map(str, range(400, 1600, 97))]))
    app = visit("Data", trial, phone=True)
    app.upload(tmp_path / "pumps.csv")
    expect(app.main).to_contain_text("too large for the browser to keep")
    expect(app.sidebar).to_contain_text("Not kept in this browser")
    app.open("Reliability")
    expect(app.main).to_contain_text("'pumps.csv' is too large for a browser to keep")
    assert app.main.get_by_test_id("stMetric").count() == 0


@pytest.mark.skipif(not psutil.LINUX, reason="Only Linux counts the bytes that a process writes")
def test_a_large_upload_never_touches_the_disk(visit, trial, tmp_path):
    app = visit("Trial", trial)
    (tmp_path / "large.csv").write_bytes(b"1\n" * 2_000_000)
    written = psutil.Process(trial.process.pid).io_counters().write_chars
    app.upload(tmp_path / "large.csv")
    expect(app.main).to_contain_text("4000000 bytes")
    assert psutil.Process(trial.process.pid).io_counters().write_chars - written < 1_000_000
