"""The probability plot, and the choices of how its line is fitted."""

from dataclasses import replace

import streamlit as st

from lifedist.figures.paper import PAPERS, chosen_plot
from lifedist.reliability.approach import Approach, overlays
from pages.parts.errors import guarded
from pages.parts.figures import drawn, show_figure
from pages.parts.reliability.analysis import ReliabilityAnalysis
from pages.parts.reliability.approach import choose_approach, choose_ranks
from pages.parts.remarks import show_notes
from pages.parts.workspace import Workspace

_PAPERS = ("weibull", "lognormal")
_HINTS = {
    "weibull": "Weibull lives fall on a straight line. Its slope is the shape β: under 1 for early "
    "failures, above 1 for wear-out. It crosses 63.2% at the characteristic life η.",
    "lognormal": "Lognormal lives fall on a straight line here.",
}


def show_plot(page: ReliabilityAnalysis) -> None:
    workspace, approach = page.workspace, page.approach
    picture, choices = st.columns([3, 1], gap="medium")
    with choices:
        if not approach.by_modes:
            choose_approach(workspace, approach, page.analysis.fit.model, page.analysis.method)
        overlay = _choose_overlay(workspace, approach)
        with st.popover("Paper and ranks", icon=":material/grid_on:", width="stretch"):
            look = {"format_func": PAPERS.__getitem__, "required": True}
            st.segmented_control("Paper", _PAPERS, **look, **workspace.keep("paper"))  # type: ignore[call-overload]
            choose_ranks(workspace)
    with picture, guarded():
        _show_paper(page, overlay)


def _choose_overlay(workspace: Workspace, approach: Approach) -> str | None:
    if not (columns := workspace.cached("overlays", overlays, workspace.data, approach)):
        return None
    return st.selectbox(
        "A line for each",
        columns,
        index=None,
        placeholder="All units together",
        **workspace.keep("overlay", options=columns),
    )


def _show_paper(page: ReliabilityAnalysis, overlay: str | None) -> None:
    workspace, approach, data = page.workspace, page.approach, page.workspace.data
    chosen, side = workspace.settings.reliability, workspace.settings.side
    given = data, approach, page.uncertainty, page.answer("b10"), replace(chosen, overlay=overlay)
    key = "plot", overlay, approach, side, chosen.paper, chosen.ranks
    figure = page.analysis.ask(key, drawn, chosen_plot, *given)
    show_figure(figure, f"{PAPERS[chosen.paper]} plot")
    if not isinstance(figure, str):
        show_notes([_HINTS[chosen.paper], *figure.layout.meta["notes"]])
