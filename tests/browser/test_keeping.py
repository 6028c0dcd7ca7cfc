"""An analysis outlives a reload, a lost connection and a restarted server, and can be a link."""

import pytest
from playwright.sync_api import expect

from lifedist.reports.analysis_file import open_analysis
from tests.browser.dashboard import Dashboard
from tests.browser.server import serving

HOURS = [412, 608, 733, 951, 1104, 1290, 1477, 1702, 2015, 2380, 2610, 3120]
# Notes the name of every data set whose answers a page ever draws, however briefly.
WATCH = """window.named = new Set();
if (sessionStorage.watch) new MutationObserver(() => {
  const main = document.querySelector('[data-testid="stMain"]');
  const name = main?.textContent.match(/(Example|Your) data: [\\w.]+/);
  if (name) window.named.add(name[0]);
}).observe(document, { childList: true, subtree: true });"""

# A browser that is told to be offline leaves an open connection alone.
SOCKET = """window.WebSocket = class extends WebSocket {
  constructor(...given) { super(...given); window.socket = this; }
};"""


@pytest.fixture
def pumps(tmp_path):
    rows = "".join(f"{hours},{int(hours < 2500)}\n" for hours in HOURS)
    (tmp_path / "pumps.csv").write_text(f"hours,failed\n{rows}")
    return tmp_path / "pumps.csv"


def analyse(app, file):
    """Bring a file and make some choices. Returns the answers on screen."""
    app.upload(file)
    app.choose("Model for the answers", "Lognormal")
    app.go("Reliability")
    app.page.get_by_role("radio", name="90%").click()
    app.idle()
    app.tab("Replacement")
    return answers(app)


def answers(app):
    expect(app.main).to_contain_text("Your data: pumps.csv")
    app.idle()
    app.assert_no_error()
    found = app.main.get_by_test_id("stMetric").all_inner_texts()
    assert found
    expect(app.main.get_by_role("radio", name="90%")).to_be_checked()
    expect(app.main.get_by_role("tab", selected=True)).to_have_text("Replacement")
    return found


def link_of(app, with_data=False):
    app.sidebar.get_by_role("button", name="Link").click()
    if with_data:
        app.page.get_by_label("Put my data in the link").check()
    expect(app.page.get_by_role("dialog")).to_contain_text("works only on this computer")
    link = app.page.get_by_label("The link", exact=True).input_value()
    app.page.keyboard.press("Escape")
    return link.removeprefix(f"{app.server.url}/")


def second_tab(app, path=""):
    return Dashboard(app.context.browser, app.server, context=app.context).open(path)


def connection(app, state):
    expect(app.page.get_by_test_id("stApp")).to_have_attribute("data-test-connection-state", state)


def test_a_reload_and_a_new_tab_find_the_analysis_until_it_is_forgotten(visit, pumps):
    app = visit("Data", script=WATCH)
    idle = second_tab(app)
    before = analyse(app, pumps)
    app.page.evaluate("sessionStorage.watch = true")
    app.page.reload()
    assert answers(app) == before
    assert app.page.evaluate("[...window.named]") == ["Your data: pumps.csv"]

    # A tab that was opened earlier, and knows nothing of the file, overwrites nothing.
    idle.choose("Model for the answers", "Gamma")
    other = second_tab(app, "Reliability")
    assert answers(other) == before
    other.choose("Model for the answers", "Weibull")
    app.page.reload()
    assert answers(app) == before

    other.click("Kept in this browser")
    other.click("Go back to it: pumps.csv, Lognormal")
    assert answers(other) == before

    app.click("Kept in this browser")
    app.page.get_by_role("button", name="Forget everything").click()
    for tab in (app, other):
        expect(tab.page).to_have_url(f"{app.server.url}/")
    expect(other.open("Reliability").main).to_contain_text("Example data")
    app.click("Kept in this browser")
    expect(app.page.get_by_role("dialog")).not_to_contain_text("pumps")


def test_going_offline_and_a_restarted_server_lose_nothing(visit, pumps):
    def assert_whole():
        connection(app, "CONNECTED")
        app.idle()
        assert answers(app) == before
        # The first click after the break reaches a visit that is whole again.
        saved = open_analysis(app.download(app.sidebar.get_by_role("button", name="Save")))
        assert saved.analysis.data.sample.lower.tolist() == HOURS
        assert (saved.analysis.model, saved.analysis.settings.level) == ("lognormal", 0.9)
        visits.append(app.page.evaluate("lifedistKeeper.visit"))

    # The server gives a lost visit up after a second, and not two minutes.
    environment = {"LIFEDIST_WORKERS": "1", "STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "1"}
    with serving(environment=environment) as first:
        app, visits = visit("Data", first, script=SOCKET), []
        before = analyse(app, pumps)
        assert_whole()
        app.context.set_offline(True)
        app.page.evaluate("socket.close()")
        connection(app, "PINGING_SERVER")
        app.page.wait_for_timeout(1500)
        app.context.set_offline(False)
        assert_whole()
    connection(app, "PINGING_SERVER")
    with serving(environment=environment, port=first.port):
        assert_whole()
    assert len(set(visits)) == 3


def test_a_link_carries_the_data_only_on_request(visit, pumps):
    app = visit("Data")
    before = analyse(app, pumps)
    bare, whole = link_of(app), link_of(app, with_data=True)

    friend = visit(whole)
    assert answers(friend) == before
    assert "#" not in friend.page.url and not any("analysis=" in url for url in friend.requests[1:])

    stranger = visit(bare)
    expect(stranger.main).to_contain_text("does not carry them")
    assert stranger.main.get_by_test_id("stMetric").count() == 0
    stranger.go("Data")
    stranger.upload(pumps)
    stranger.go("Reliability")
    assert answers(stranger) == before

    friend.open(whole[:-20])
    expect(friend.main).to_contain_text("This link cannot be opened. It is cut short")
    expect(friend.main).to_contain_text("Your data: pumps.csv")


def test_a_file_opens_on_any_page_and_a_slider_is_kept_but_chooses_no_model(visit, tmp_path):
    app = visit("Explore")
    box = app.page.get_by_test_id("box-alpha")
    box.fill("0.75")
    box.press("Enter")
    app.idle()
    app.click("Copy link for the class")
    expect(app.main.get_by_text("works only on this computer")).to_be_visible()
    beside = second_tab(app, "Explore")
    expect(beside.page.get_by_test_id("box-alpha")).to_have_value("0.75")
    app.page.reload()
    expect(box).to_have_value("0.75")
    model = app.sidebar.get_by_role("combobox", name="Model for the answers")
    expect(model).to_have_value("Let the data choose")
    truth = beside.open("Simulation").main.get_by_label("α", exact=True)
    expect(truth).to_have_value("0.75")

    (tmp_path / "a.json").write_bytes(app.download(app.sidebar.get_by_role("button", name="Save")))
    other = visit("Models")
    other.open_saved(tmp_path / "a.json")
    other.go("Explore")
    expect(other.page.get_by_test_id("box-alpha")).to_have_value("0.75")


def test_a_waiting_file_and_a_studys_data_are_kept(visit, pumps, tmp_path):
    (tmp_path / "valves.csv").write_text("hours,state\n5,failed\n7,spare\n9O,failed\n14,odd\n")
    app = visit("Report?open=A+model's+study,+for+a+paper")
    app.main.get_by_text("More choices").click()
    app.upload(pumps)
    app.go("Data")
    app.upload(tmp_path / "valves.csv")
    app.click("Still running")

    # Unlike a reload, this is a visit that has only what the browser has kept.
    other = app.open("Report")
    expect(other.main).to_contain_text("valves.csv is not loaded yet")
    expect(other.main.get_by_test_id("stMultiSelect").nth(1)).to_contain_text("pumps")
    other.go("Data")
    other.click("Still running")
    other.click("Leave out this row")
    expect(other.sidebar).to_contain_text("3 units, 1 failed")
    other.assert_no_error()
