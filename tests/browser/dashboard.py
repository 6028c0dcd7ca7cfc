"""A visitor's browser tab on the dashboard."""

import os
import re
import shutil
from pathlib import Path

from playwright.sync_api import Browser, BrowserContext, Locator, Playwright, expect

from tests.browser.server import Server

WIDE = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
PATIENCE_MS = 90_000
expect.set_options(timeout=PATIENCE_MS / 3)

# True once nothing has been running, loading or left over from an earlier run for a moment. The
# moment is longer if the visitor's last touch has started no run yet, as a box may wait to send.
_IDLE = """(jobs) => {
  const app = document.querySelector('[data-testid="stApp"]');
  const busy = '[data-testid^="stSkeleton"], [data-stale="true"]'
    + (jobs ? ', [class*="st-key-job-"]' : '');
  const idle = app?.dataset.testScriptState === "notRunning" && !document.querySelector(busy)
    && document.querySelector('[data-testid="stElementContainer"]');
  window.idleSince = idle ? (window.idleSince ?? performance.now()) : null;
  const done = idle && performance.now() - window.idleSince > (window.hasRun ? 100 : 300);
  if (done) window.hasRun = false;
  return done;
}"""
_WATCH_RUNS = """for (const kind of ["pointerdown", "pointerup", "keydown", "input", "change"]) {
  addEventListener(kind, () => (window.hasRun = false), true);
}
new MutationObserver(([{ target }]) => {
  window.hasRun ||= target.dataset.testScriptState === "running";
  window.idleSince = null;
}).observe(document, { subtree: true, attributeFilter: ["data-test-script-state"] });"""
# The grid shows more columns as it learns its width, so it is read whole, until it stays the same.
_SETTLED_CELLS = """async (grid) => {
  const texts = (row) => [...row.querySelectorAll("th, td")].map((cell) => cell.textContent);
  const read = () => JSON.stringify([...grid.querySelectorAll("tr")].map(texts));
  for (let before; before !== read(); ) {
    before = read();
    await new Promise((done) => setTimeout(done, 300));
  }
  return JSON.parse(read());
}"""
_WIPE = """async () => {
  sessionStorage.clear();
  localStorage.clear();
  for (const { name } of await indexedDB.databases()) {
    await new Promise((done) => (indexedDB.deleteDatabase(name).onsuccess = done));
  }
}"""


def find_chromium() -> str | None:
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(executable_path=find_chromium(), args=["--disable-quic"])


class Dashboard:
    """`page` is Playwright's, and `main` the part of it beside the sidebar.

    Given another's `context`, it is a second tab of the same visitor's browser.
    """

    def __init__(
        self,
        browser: Browser,
        server: Server,
        phone: bool = False,
        dark: bool = False,
        context: BrowserContext | None = None,
    ):
        self.server = server
        self.context = context or browser.new_context(
            viewport=PHONE if phone else WIDE,  # type: ignore[arg-type]
            has_touch=phone,
            color_scheme="dark" if dark else "light",
            reduced_motion="reduce",
        )
        self.context.set_default_timeout(PATIENCE_MS)
        self.page = self.context.new_page()
        self.page.add_init_script(_WATCH_RUNS)
        self.main = self.page.get_by_test_id("stMain")
        self.sidebar = self.page.get_by_test_id("stSidebar")
        self.requests: list[str] = []
        self.context.on("request", lambda request: self.requests.append(request.url))

    def open(self, path: str = "") -> "Dashboard":
        """Start a new visit at a path such as "Fit" or "Explore?model=chen"."""
        self.page.goto(f"{self.server.url}/{path}")
        self.idle()
        return self

    def wipe(self) -> None:
        """End the visit and forget it, so that the tab can be another visitor's."""
        for page in self.context.pages:
            if page is not self.page:
                page.close()
        self.page.goto(f"{self.server.url}/_stcore/health")
        self.page.evaluate(_WIPE)
        self.context.clear_cookies()
        self.context.clear_permissions()
        self.requests.clear()

    def idle(self, jobs: bool = True) -> None:
        """Wait until the page has been drawn and, unless `jobs` is false, its jobs have ended."""
        self.page.evaluate("window.idleSince = null")
        self.page.wait_for_function(_IDLE, arg=jobs, polling=25)

    def go(self, page: str) -> None:
        """Change page within the same visit."""
        expand = self.page.get_by_test_id("stExpandSidebarButton")
        if expand.is_visible():
            expand.click()
        self.sidebar.get_by_role("link", name=re.compile(rf"\b{page}$")).click()
        self.page.wait_for_function("page => document.title.startsWith(page)", arg=page)
        self.idle()

    def click(self, button: str) -> None:
        self.page.get_by_role("button", name=button).first.click()
        self.idle()

    def tab(self, name: str) -> None:
        self.main.get_by_role("tab", name=name).click()
        self.idle()

    def choose(self, label: str, option: str) -> None:
        """Pick an option of a selectbox or multiselect, such as the sidebar's "Current data"."""
        box = self.page.get_by_role("combobox", name=label).first
        box.click()
        box.fill(option)
        options = self.page.get_by_role("option")
        options.filter(has_text=option).first.wait_for()
        exact = self.page.get_by_role("option", name=option, exact=True)
        (exact if exact.count() else options.filter(has_text=option)).first.click()
        self.idle()

    def upload(self, file: Path) -> None:
        with self.page.expect_response(re.compile("upload_file")):
            self.page.locator("input[type=file]").first.set_input_files(file)
        self.idle()

    def open_saved(self, file: Path) -> None:
        self.sidebar.get_by_test_id("stPopoverButton").filter(has_text="Open").click()
        self.page.get_by_test_id("stPopoverBody").locator("input[type=file]").wait_for(
            state="attached"
        )
        self.upload(file)

    def download(self, button: Locator) -> bytes:
        with self.page.expect_download() as download:
            button.click()
        return download.value.path().read_bytes()

    def table(self, index: int = 0) -> list[list[str]]:
        """The headings and visible rows of a table, as a screen reader has them: unrounded."""
        grid = self.main.get_by_test_id("stDataFrame").locator("visible=true").nth(index)
        grid.scroll_into_view_if_needed()
        grid.locator("td").first.wait_for(state="attached")
        return grid.evaluate(_SETTLED_CELLS)

    def assert_no_error(self) -> None:
        """No traceback, apology, refusal or stray 'nan' is on screen."""
        errors = self.page.locator(
            '[data-testid="stException"], [data-testid="stAlertContentError"]'
        ).all_inner_texts()
        assert not errors, f"{errors}\n{self.server.log.read_text()[-4000:]}"
        stray = re.search(r".*\b(nan|NaN|Traceback)\b.*", self.main.inner_text())
        assert not stray, stray and stray.group()

    def screenshot(self, file: str | Path, full: bool = True) -> None:
        size = self.page.viewport_size or WIDE
        if full:
            height = self.main.evaluate("main => main.scrollHeight")
            self.page.set_viewport_size({"width": size["width"], "height": min(height, 6000)})
            self.idle(jobs=False)
        self.page.screenshot(path=file)
        self.page.set_viewport_size(size)  # type: ignore[arg-type]
