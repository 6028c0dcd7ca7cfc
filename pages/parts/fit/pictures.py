"""The fits over the data, and their P-P and Q-Q plots."""

import plotly.graph_objects as go
import streamlit as st

from lifedist.figures.fits import fit_figures
from lifedist.samples.sample import Sample
from lifedist.selection.comparison import Comparison
from pages.parts.figures import show_figure
from pages.parts.fit.state import chosen_fit, with_curves
from pages.parts.text import told_apart
from pages.parts.workspace import Workspace

_CURVES = {"density": "Density", "survival": "Survival", "hazard": "Hazard"}
_PLOTS = {"pp": "P-P plot", "qq": "Q-Q plot"}
_SHORT = _CURVES | {"pp": "P-P", "qq": "Q-Q"}
_HELP = {
    "pp": "A good fit follows the diagonal. This plot shows misfit best in the middle of the data.",
    "qq": "A good fit follows the diagonal. This plot shows misfit best in the tails.",
}
_CENSORED = (
    "The observed shares are Kaplan-Meier's or Turnbull's, so units that are still running count "
    "in them although they have no point of their own."
)
_LATE_ENTRY = (
    " As units entered late, the plots start at an age when enough were being watched. The fits "
    "use every unit."
)
_CUTOFFS = " With cutoffs, the plots are for units that fail by the last one (Lynden-Bell)."
_DRAWN_AT_FIRST, _MOST_DRAWN = 3, 8


def show_chosen_curve(workspace: Workspace, comparison: Comparison, chosen: str) -> None:
    """One figure of the chosen fit, with the leading ones to compare it with."""
    fits = with_curves(comparison)
    if not fits:
        return
    # A histogram can show neither the units still running nor those that entered late.
    usual = "density" if comparison.sample.is_complete else "survival"
    kind = st.segmented_control(
        "Figure",
        _SHORT,
        format_func=_SHORT.__getitem__,
        required=True,
        label_visibility="collapsed",
        **workspace.keep("picture", usual, _SHORT),
    )
    figure = _figures(workspace, comparison, _leading(comparison, chosen), [kind])[kind]
    show_figure(figure, _name(kind))
    _explain(comparison.sample, kind in _PLOTS)


@st.fragment
def show_pictures(workspace: Workspace, comparison: Comparison) -> None:
    fits = with_curves(comparison)
    if not fits:
        st.info("None of these models has a fit to draw. The ranking says why.")
        return
    first = _leading(comparison, chosen_fit(workspace, comparison))
    drawn = st.multiselect(
        "Models drawn",
        list(fits),
        select_all=False,
        max_selections=_MOST_DRAWN,
        placeholder="The leading models",
        format_func=told_apart({key: fit.model.name for key, fit in fits.items()}, {}).__getitem__,
        **workspace.keep("drawn", first, fits),
    )
    for row in (_CURVES, _PLOTS):
        figures = _figures(workspace, comparison, drawn or first, list(row))
        for column, (kind, title) in zip(st.columns(len(row)), row.items(), strict=True):
            with column.container(gap=None):
                st.markdown(f"**{title}**", help=_HELP.get(kind))
                show_figure(figures[kind], _name(kind))
    _explain(comparison.sample, True)


def _leading(comparison: Comparison, chosen: str) -> list[str]:
    fits = with_curves(comparison)
    leading = dict.fromkeys([chosen, comparison.recommendation.model, *fits])
    return [each for each in leading if each and each in fits][:_DRAWN_AT_FIRST]


def _figures(
    workspace: Workspace, comparison: Comparison, drawn: list[str], kinds: list[str]
) -> dict[str, go.Figure | str]:
    fits, quantity = [comparison.fits[each] for each in drawn], workspace.data.quantity
    key = "fit figures", quantity, *kinds, *drawn
    return workspace.cached(key, fit_figures, fits, quantity, kinds)


def _name(kind: str) -> str:
    return _PLOTS.get(kind) or f"Fitted {kind}"


def _explain(sample: Sample, has_points: bool) -> None:
    censored = _CENSORED * (has_points and sample.failures < sample.n and not sample.has_cutoff)
    if text := censored + _LATE_ENTRY * sample.has_late_entry + _CUTOFFS * sample.has_cutoff:
        st.caption(text.strip())
