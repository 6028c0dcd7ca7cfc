import pytest
from playwright.sync_api import sync_playwright

from tests.browser.dashboard import Dashboard, find_chromium, launch
from tests.browser.server import serving


@pytest.fixture(scope="session")
def browser():
    if not find_chromium():
        pytest.skip("Chromium is not installed. Install it, or give its path in CHROMIUM.")
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="session")
def server(browser):
    with serving(environment={"LIFEDIST_DEBUG": "1"}) as server:
        yield server


@pytest.fixture(scope="session")
def spare_tabs():
    """By whether they are phones. A new tab takes seconds to compile Streamlit and Plotly."""
    return {True: [], False: []}


@pytest.fixture
def visit(browser, spare_tabs, request):
    """`visit("Fit", phone=False, dark=False)` is a new visitor's Dashboard, open at that page.

    A `script` runs before the page's own, in this tab from now on.
    """
    tabs = []

    def visit(path="", server=None, phone=False, dark=False, script=""):
        server = server or request.getfixturevalue("server")
        spares = spare_tabs[phone]
        tab = spares.pop() if spares else Dashboard(browser, server, phone)
        tabs.append((tab, spares))
        tab.server = server
        tab.page.emulate_media(color_scheme="dark" if dark else "light")
        if script:
            tab.page.add_init_script(script)
        return tab.open(path)

    yield visit
    outside = []
    for tab, spares in tabs:
        here = (tab.server.url, "data:", "blob:")
        outside += [url for url in tab.requests if not url.startswith(here)]
        if tab.page.is_closed() or tab.server.process.poll() is not None:
            tab.context.close()
        else:
            tab.wipe()
            spares.append(tab)
    assert outside == []
