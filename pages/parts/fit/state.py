"""Choices among the fits in a ranking."""

import streamlit as st

from lifedist.fitting.verdict import UNBOUNDED
from lifedist.selection.comparison import Comparison
from lifedist.selection.fit import Fit
from pages.parts.text import told_apart
from pages.parts.workspace import Workspace

TAB_KEY, RANKING_TAB, RIVALS_TAB = "fit.tab", "Ranking", "Rivals"


def chosen_fit(workspace: Workspace, comparison: Comparison) -> str:
    """The chosen row's id: at first that of the model for the answers, or the recommended."""
    ids = [entry.id for entry in comparison.ranking]
    wanted = workspace.settings.fit.shown, workspace.chosen_model, comparison.recommendation.model
    return next((each for each in wanted if each and each in ids), ids[0])


def choose_fit(label: str, workspace: Workspace, comparison: Comparison) -> None:
    names = told_apart(comparison.table["name"].to_dict(), {})
    keep = workspace.keep("shown", chosen_fit(workspace, comparison), names)
    st.selectbox(label, names, format_func=names.__getitem__, width=340, **keep)


def with_curves(comparison: Comparison) -> dict[str, Fit]:
    """The fits that can be drawn, by id, best first."""
    return {key: fit for key, fit in comparison.fits.items() if fit.status != UNBOUNDED}
