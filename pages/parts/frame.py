"""What surrounds every page: its title, the navigation, and the current data and model."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifedist.samples.datasets import dataset_entry, dataset_table, datasets
from lifedist.samples.summary import headline
from pages.parts.data.draft import waiting_draft
from pages.parts.errors import guarded, show_callback_error
from pages.parts.keeping.keeper import current_keeper
from pages.parts.keeping.menu import await_analysis, show_menu
from pages.parts.keeping.opening import show_news
from pages.parts.server import prepare_server
from pages.parts.text import escape, told_apart
from pages.parts.workspace import Workspace, current_workspace

# By title: the script and its icon.
PAGES = {
    "Home": ("app.py", "home"),
    "Data": ("pages/1_Data.py", "table"),
    "Explore": ("pages/2_Explore.py", "tune"),
    "Fit": ("pages/3_Fit.py", "leaderboard"),
    "Uncertainty": ("pages/4_Uncertainty.py", "align_center"),
    "Reliability": ("pages/5_Reliability.py", "build"),
    "Bayesian": ("pages/12_Bayesian.py", "balance"),
    "Regression": ("pages/6_Regression.py", "scatter_plot"),
    "Simulation": ("pages/7_Simulation.py", "casino"),
    "Models": ("pages/8_Models.py", "function"),
    "Lessons": ("pages/9_Lessons.py", "school"),
    "Report": ("pages/11_Report.py", "download"),
}
# By what people came to do.
NAVIGATION = {
    "": ("Home",),
    "Analyse your data": (
        "Data",
        "Fit",
        "Reliability",
        "Uncertainty",
        "Bayesian",
        "Regression",
        "Report",
    ),
    "Study a model": ("Models", "Simulation"),
    "Teach and learn": ("Explore", "Lessons"),
}
STUDY_TAB = "A model's study, for a paper"
CHOOSES = "It becomes the model for the answers on every page, and in the report"
_HERE = Path(__file__).parent
_ICON = (_HERE / "logo.svg").read_text()
_STYLE = f"<style>{(_HERE / 'frame.css').read_text()}</style>"
_SCRIPT = f"<script>{(_HERE / 'frame.js').read_text()}</script>"
_OWN_DATA, _NO_DATA, _NO_MODEL = "own data", "no data", "no model"
# These name their data, as a phone hides the sidebar.
_ON_THE_DATA = ("Fit", "Uncertainty", "Reliability", "Bayesian", "Report")


def open_page(
    page: str, *, title: str | None = None, before: Callable[[Workspace], object] | None = None
) -> Workspace:
    """Draw the frame of one of PAGES, and return the visitor's workspace.

    `title` replaces the heading, and "" leaves it out. `before(workspace)` runs ahead of the
    sidebar, for a page whose link can change the data or the model.
    """
    prepare_server()
    st.set_page_config(f"{page} · lifedist", _ICON, layout="wide", initial_sidebar_state=236)
    with st.container(key="frame-script"):
        st.html(f"<div>{_STYLE}{_SCRIPT}</div>", unsafe_allow_javascript=True)
    await_analysis(page)
    heading = _heading() if title != "" else None
    workspace = current_workspace()
    workspace.begin(page)
    if before:
        with guarded():
            before(workspace)
    # Without covariates, the Regression page shows an example of its own.
    regressed = page == "Regression" and not workspace.data.covariates.columns.empty
    on_the_data = page in _ON_THE_DATA or regressed
    if heading:
        heading.title(title or page, anchor=False, width="content")
        if on_the_data and not workspace.missing_data:
            heading.caption(_whose(workspace), width="content")
    with st.sidebar:
        show_menu(workspace)
        _show_navigation()
        _choose_data(workspace)
        _choose_model(workspace)
    # One container, so that the page below keeps its place as notices come and go.
    with st.container(key="notices"):
        show_callback_error()
        show_news(workspace)
        _show_state_of_data(workspace, on_the_data)
    if workspace.missing_data and (on_the_data or page == "Regression"):
        st.stop()
    return workspace


def link_to(page: str, label: str | None = None, **options: Any) -> None:
    """A link to one of PAGES. `options` are `st.page_link`'s."""
    st.page_link(PAGES[page][0], label=label or page, icon=icon_of(page), **options)


def go_to(page: str, fields: dict[str, str] | None = None) -> NoReturn:
    """`fields` go into the page's address."""
    st.switch_page(PAGES[page][0], query_params=fields)


def icon_of(page: str) -> str:
    return f":material/{PAGES[page][1]}:"


def _heading() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", key="heading")


def _show_navigation() -> None:
    with st.container(gap=None, key="navigation"):
        for purpose, pages in NAVIGATION.items():
            if purpose:
                st.caption(purpose)
            for page in pages:
                link_to(page, width="stretch")


def _whose(workspace: Workspace) -> str:
    kind = "Example data" if workspace.data.dataset_id else "Your data"
    return f"{kind}: **{escape(workspace.data.title)}**, {escape(headline(workspace.sample))}"


def _show_state_of_data(workspace: Workspace, on_the_data: bool) -> None:
    if workspace.missing_data:
        cure = "Bring them on the Data page, and the choices that were made for them still apply."
        st.warning(f"{escape(workspace.missing_data)} {cure}", icon=":material/warning:")
        if workspace.page != "Data":
            link_to("Data", "Bring the data")
    elif workspace.page == "Data" and workspace.data is current_keeper().too_large:
        st.warning(
            "These data are too large for the browser to keep, so a reload or a long break would "
            "lose them. Your choices are kept. Use **Save** for a file that holds both.  \n"
            + escape(current_keeper().why),
            icon=":material/warning:",
        )
    if on_the_data and (draft := waiting_draft(workspace)):
        with st.container(horizontal=True, vertical_alignment="center"):
            text = f"**{escape(draft.name)}** is not loaded yet, so this page is not about it."
            st.warning(text, icon=":material/warning:")
            link_to("Data", "Finish loading it")
    if on_the_data and workspace.data.cautions:
        guesses = escape(" ".join(workspace.data.cautions))
        st.caption(f":orange[:material/warning:] **Check how the file was read.** {guesses}")


def _choose_data(workspace: Workspace) -> None:
    titles = {_NO_DATA: "None yet"} if workspace.missing_data else {}
    titles |= {_OWN_DATA: workspace.own_data.title} if workspace.own_data else {}
    titles = told_apart(titles, {each: dataset_entry(each).title for each in datasets()})

    def use(choice: str) -> None:
        own = workspace.own_data if choice == _OWN_DATA else None
        if choice != _NO_DATA:
            workspace.use_data(own or dataset_table(choice))

    with st.container(gap="xxsmall"):
        current = _NO_DATA if workspace.missing_data else workspace.data.dataset_id or _OWN_DATA
        _switch("Current data", titles, current, use)
        if not workspace.missing_data:
            st.caption(headline(workspace.sample))


def _choose_model(workspace: Workspace) -> None:
    def use(choice: str) -> None:
        if choice == _NO_MODEL:
            workspace.unchoose_model()
        else:
            workspace.use_model(choice)

    names = {_NO_MODEL: "Let the data choose"} | workspace.model_names()
    _switch("Model for the answers", names, workspace.chosen_model or _NO_MODEL, use)


def _switch(label: str, names: dict[str, str], current: str, use: Callable[[str], None]) -> None:
    # A new widget for each value. Otherwise, when a page changes the value, a request that was
    # already on its way brings the old one back, as if the visitor had chosen it.
    key = f"frame.{label}.{current}"
    st.session_state[key] = current
    st.selectbox(
        label,
        list(names),
        format_func=names.__getitem__,
        key=key,
        on_change=lambda: use(st.session_state[key] or current),
    )
