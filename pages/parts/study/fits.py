"""For the Fit page: every fit in a panel of its own, and one fit's curves at a time."""

import streamlit as st

from lifedist.figures.curves import CURVES
from lifedist.figures.fits import fit_grid, fitted_figure
from lifedist.reports.intervals import curves_at, usual_time
from lifedist.selection.comparison import Comparison
from lifedist.selection.fit import Fit
from lifedist.simulation.numbers import as_list, parse_numbers
from pages.parts.errors import guarded
from pages.parts.figures import drawn, show_figure
from pages.parts.fit.state import with_curves
from pages.parts.remarks import show_notes
from pages.parts.tables import interval_labels, show_table
from pages.parts.workspace import Workspace

_CURVES = ("cdf", "cumulative_hazard", "density", "survival", "hazard")
_KINDS = {"pp": "P-P plots", "qq": "Q-Q plots"} | {name: CURVES[name].title for name in _CURVES}
_KINDS["cdf"] += " (cdf)"
_LAYOUTS = {4: "Four across", 2: "Two across", 0: "On one plot"}
_MOST_PANELS, _MOST_TIMES = 24, 20


@st.fragment
def show_panels(workspace: Workspace, comparison: Comparison) -> None:
    fits = list(with_curves(comparison).values())
    if not fits:
        st.info("None of these models has a fit to draw. The ranking says why.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        keep = workspace.keep("panels", options=_KINDS)
        kind = st.selectbox("Figure", _KINDS, format_func=_KINDS.__getitem__, width=240, **keep)
        layouts = [each for each in _LAYOUTS if each or kind in _CURVES]
        keep = workspace.keep("across", options=layouts)
        across = st.selectbox(
            "Layout", layouts, format_func=_LAYOUTS.__getitem__, width=180, **keep
        )
    shown, quantity = fits[:_MOST_PANELS], workspace.data.quantity
    draw = (
        (fit_grid, kind, shown, quantity, across)
        if across
        else (fitted_figure, kind, shown, quantity)
    )
    key = "panels", kind, across, quantity, *(fit.model.id for fit in shown)
    show_figure(workspace.cached(key, drawn, *draw), f"{_KINDS[kind]} of all the models")
    cut = f", as far as number {_MOST_PANELS}" * (len(fits) > _MOST_PANELS)
    st.caption(f"The models are in the order of the ranking{cut}.")


def show_at_a_time(workspace: Workspace, fit: Fit, level: float) -> None:
    sample = fit.sample
    usual = f"{usual_time(sample):.10g}"
    st.markdown("**Survival, hazard and reversed hazard**, with Wald intervals")
    text = (
        st.text_input("At the times", placeholder=usual, width=240, **workspace.keep("times"))
        or usual
    )
    with guarded():
        times = as_list(parse_numbers(text, "times"), "times", _MOST_TIMES)
        asked = "curves at", fit.model.id, tuple(fit.fixed.items()), level, *times
        table = workspace.cached(asked, curves_at, fit, times, level)
        labels = {"quantity": "Quantity", "estimate": "Estimate", "se": "Std. error"}
        labels |= interval_labels(level)
        with st.container(width=620):
            show_table(table, "Survival and hazards at a time", labels=labels, height="content")
        show_notes(table.attrs["notes"])
