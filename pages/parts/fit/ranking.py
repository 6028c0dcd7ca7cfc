"""The recommendation and the ranked table."""

from typing import Any

import pandas as pd
import streamlit as st

from lifedist.models.expressions import model as find_model
from lifedist.reports import fit_tables
from lifedist.reports.ranking import FORMATS, HELP, LABELS, OPTIMISTIC
from lifedist.selection.comparison import Comparison
from pages.parts.data.rounding import offer_intervals
from pages.parts.fit.onward import offer_ways_on
from pages.parts.fit.running import add_to_comparison, compared_ids
from pages.parts.fit.state import RANKING_TAB, TAB_KEY
from pages.parts.remarks import show_notes, show_warnings
from pages.parts.tables import row_choice, show_growing_table, show_table
from pages.parts.tabs import open_on
from pages.parts.text import escape
from pages.parts.workspace import Workspace

_FIRST = ["rank", "name", "k", "aicc", "delta", "weight", "status", "flaw", "loglik", "aic"]
_ROW_HEIGHT, _MOST_ROWS = 30, 14
_SCROLLS = "The table scrolls sideways, to the distances from the data."
_CENSORED = "KS, CvM and AD allow for censoring and truncation."
_BOOTSTRAP = "**Goodness of fit** gives p-values by the bootstrap."


def show_recommendation(workspace: Workspace, comparison: Comparison) -> None:
    recommendation = comparison.recommendation
    with st.container(border=True, gap="xsmall", key="recommendation"):
        st.markdown(f"**{escape(recommendation.headline)}** {escape(recommendation.reason)}")
        show_warnings(recommendation.warnings)
        show_notes(each for each in recommendation.cautions if each not in recommendation.warnings)
        if recommendation.model:
            fit = comparison.fit(recommendation.model)
            with st.container(horizontal=True):
                offer_intervals(workspace)
                offer_ways_on(workspace, fit, fit.model, "recommended")
                offer_scale(workspace, comparison, recommendation.model, "recommended")


def offer_scale(workspace: Workspace, comparison: Comparison, model_id: str, place: str) -> None:
    """For a model whose fit changes with the unit of time, a button to add one that does not."""
    if any(entry.id == model_id and not entry.has_scale for entry in comparison.entries):
        offer_to_add(workspace, f"scaled({model_id})", "Add its scaled form to the table", place)


def offer_to_add(workspace: Workspace, expression: str, label: str, place: str) -> None:
    wanted = expression not in compared_ids(workspace)
    if wanted and st.button(label, icon=":material/add:", type="tertiary", key=f"{place}-add"):
        add_to_comparison(workspace, find_model(expression))
        open_on(TAB_KEY, RANKING_TAB)
        st.rerun()


def show_ranking_so_far(comparison: Comparison) -> None:
    table = comparison.table[_FIRST].drop(columns="flaw")
    show_growing_table(
        table, "Models fitted so far", labels=LABELS, formats=FORMATS, **heights(len(table))
    )


def show_ranking(workspace: Workspace, comparison: Comparison, chosen: str) -> None:
    table = comparison.table
    table = table[[*_FIRST, *table.columns.difference(_FIRST, sort=False)]]
    place = list(table.index).index(chosen)
    st.caption("Choose a row to see that fit: its curve is drawn solid, and its estimates follow.")
    show_table(
        table,
        "Model comparison",
        labels=LABELS,
        help=HELP,
        formats=FORMATS,
        column_order=list(table.columns.drop(["note"] + ["flaw"] * (not table["flaw"].any()))),
        column_config={
            "rank": st.column_config.NumberColumn(
                LABELS["rank"], help=HELP["rank"], pinned=True, width=50
            ),
            "flaw": st.column_config.TextColumn(LABELS["flaw"], help=HELP["flaw"], width=115),
            "name": st.column_config.TextColumn(LABELS["name"], help=HELP["name"], pinned=True),
        },
        **row_choice(
            "fit.table", place, lambda row: workspace.change("fit", shown=table.index[row])
        ),
        **heights(len(table)),
    )
    distances = OPTIMISTIC if comparison.sample.is_complete else _CENSORED
    st.caption(f"{_SCROLLS} {distances} {_BOOTSTRAP}")


def show_all_estimates(comparison: Comparison) -> None:
    table, labels = fit_tables.all_estimates(comparison), fit_tables.LABELS
    show_table(
        table, "Estimates of all the models", labels=labels, formats=FORMATS, **heights(len(table))
    )


def show_fit_notes(table: pd.DataFrame) -> None:
    """A ranking's notes in full, where a cell would cut them off after a few words."""
    noted = table[table["note"].astype(bool)]
    if len(noted):
        with st.expander(f"Notes on {len(noted)} of the fits"):
            _list_notes(noted)


def heights(rows: int) -> dict[str, Any]:
    height = "content" if rows <= _MOST_ROWS else _ROW_HEIGHT * _MOST_ROWS
    return {"row_height": _ROW_HEIGHT, "height": height}


def _list_notes(table: pd.DataFrame) -> None:
    notes = zip(table["name"], table["note"], strict=True)
    st.markdown("\n".join(f"- **{escape(name)}.** {escape(note)}" for name, note in notes))


def explain_missing_ranks(comparison: Comparison) -> None:
    unranked = comparison.table[comparison.table["rank"].isna()]
    if len(unranked):
        label = "Why 1 model has" if len(unranked) == 1 else f"Why {len(unranked)} models have"
        with st.expander(f"{label} no rank"):
            _list_notes(unranked)
