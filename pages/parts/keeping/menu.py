"""Save, Open and Link, at the head of the sidebar, and the component that keeps the analysis."""

from functools import partial
from pathlib import Path

import streamlit as st

from lifedist.reports.analysis_file import save_analysis
from pages.parts.errors import guarded
from pages.parts.keeping.keeper import Keeper, current_keeper
from pages.parts.keeping.opening import files_tried, offer_to_open, open_arrival
from pages.parts.report.state import analysis_of, name_of_files
from pages.parts.waiting import compute, visitor_executor
from pages.parts.workspace import Workspace


def _source(*names: str) -> str:
    return "\n".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in names)


_COMPONENT = {
    "html": _source("keeper.html"),
    "css": _source("keeper.css"),
    "js": _source("store.js", "copying.js", "dialogs.js", "keeper.js"),
}
_popover = partial(st.popover, type="tertiary")


def await_analysis(page: str) -> None:
    """Open what the browser has sent. A new visit stops here until it has heard from it."""
    keeper = current_keeper()
    if keeper.arrival is not None:
        with st.skeleton(height=240):
            open_arrival(keeper, page)
        st.rerun()
    if keeper.asking:
        with st.sidebar:
            _converse(keeper)
        st.skeleton(height=240)
        st.stop()


def show_menu(workspace: Workspace) -> None:
    keeper = current_keeper()
    keeper.follow_data(workspace)
    with st.container(gap=None, key="keeping"):
        with st.container(horizontal=True, gap=10):
            _offer_to_save(workspace, keeper)
            # A new popover is a closed one.
            with _popover("Open", icon=":material/folder_open:", key=f"open-{files_tried()}"):
                offer_to_open()
        if keeper.in_browser:
            _converse(keeper)
            keeper.tell(workspace)
            keeper.hold_work()


def _converse(keeper: Keeper) -> None:
    # Declared on each use, as a declaration lasts only as long as the runtime that it was made in.
    component = st.components.v2.component(
        "lifedist_keeper", html=_COMPONENT["html"], css=_COMPONENT["css"], js=_COMPONENT["js"]
    )
    data = {
        "visit": keeper.visit,
        "asking": keeper.asking,
        "base": st.get_option("server.baseUrlPath"),
        "digests": list(keeper.texts),
        "texts": keeper.unsent_texts(),
    }
    said = component(key="keeper-component", data=data, on_said_change=lambda: None).said
    if not isinstance(said, dict) or said.get("visit") != keeper.visit:
        return
    if said.get("kind") == ("start" if keeper.asking else "open"):
        keeper.arrival = dict(said)
        st.rerun()
    if said.get("kind") == "rows" and keeper.sent:
        keeper.sent = keeper.sending = frozenset()
        st.rerun()


def _offer_to_save(workspace: Workspace, keeper: Keeper) -> None:
    name, icon = f"{name_of_files(workspace)}-analysis.json", ":material/save:"
    button = partial(st.download_button, file_name=name, mime="application/json", on_click="ignore")
    if workspace.data is not keeper.too_large:
        executor = visitor_executor(urgent=True)
        button(
            "Save",
            lambda: executor.submit(save_analysis, analysis_of(workspace)).result(),
            type="tertiary",
            icon=icon,
            disabled=bool(workspace.missing_data),
        )
        return
    # A download cannot say why it failed, so a large file is made beforehand.
    popover = _popover("Save", icon=icon, key="save-large", on_change="rerun")
    if popover.open:
        with popover, guarded():
            text = compute(partial(save_analysis, analysis_of(workspace)), label="Saving")
            button(f"Save {len(text) / 2**20:.0f} MB", text)
