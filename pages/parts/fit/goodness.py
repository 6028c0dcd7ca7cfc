"""How far each fit lies from the data, and whether chance explains it."""

from functools import partial

import pandas as pd
import streamlit as st

from lifedist.formatting import format_p_value
from lifedist.reports.ranking import FORMATS, HELP, LABELS
from lifedist.selection.comparison import Comparison
from lifedist.selection.goodness_bootstrap import DISTANCES
from lifedist.selection.ranking_goodness import goodness_summary, goodness_tables
from lifedist.settings.fit import RESAMPLES
from pages.parts.asking import Request
from pages.parts.fit.ranking import heights, show_fit_notes
from pages.parts.jobs import show_job
from pages.parts.tables import show_growing_table, show_table
from pages.parts.text import escape
from pages.parts.workspace import Workspace

_JOB, _SEED = "ranking-goodness", 1
_LABELS = LABELS | {f"{name}_p": f"{LABELS[name]} p" for name in DISTANCES}
_LABELS["resamples"] = "Resamples"
_FORMATS = FORMATS | {f"{name}_p": format_p_value for name in DISTANCES}
_HELP = HELP | {
    f"{name}_p": "The share of the resamples that lie at least as far from their own fit. Below "
    "0.05, the data reject the model."
    for name in DISTANCES
}
_HELP["resamples"] = "Those that could be refitted."
_WHAT = "A distance is how far a fitted curve lies from the data, so lower is better."
_COMPLETE = (
    "Textbook p-values forget that the model was fitted to these very data, and so are too kind. "
    "The bootstrap draws new samples from each fit, and refits them."
)
_CENSORED = (
    "As the data are censored or truncated, it is measured from the estimate that needs no model "
    "(Kaplan-Meier's, or its like for inspections), and has no textbook p-value. The bootstrap "
    "draws new samples from each fit, observes them as yours were, and refits them."
)


def show_goodness(workspace: Workspace, comparison: Comparison) -> None:
    fits, sample = comparison.maxima, comparison.sample
    if not fits:
        st.info("None of these models has a fit to test. The ranking says why.")
        return
    st.caption(f"{_WHAT} {_COMPLETE if sample.is_complete else _CENSORED}")
    if reason := sample.why_not("The bootstrap test", "weight"):
        st.info(f"{reason} Compare the P-P plots instead.")
        _show_distances(comparison)
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        wanted = st.button("Bootstrap p-values for all", type="primary")
        resamples = st.selectbox("Resamples", RESAMPLES, width=120, **workspace.keep("resamples"))
    key = tuple(fit.model.id for fit in fits), resamples
    work = partial(goodness_tables, fits, resamples, _SEED)
    request = Request(workspace, _JOB, key, work, "Testing the models")
    if not (job := request.start() if wanted else request.job()):
        _show_distances(comparison)
    elif show_job(job, show_partial=_show_so_far):
        _show_p_values(job.result)


def _show_distances(comparison: Comparison) -> None:
    table = comparison.table.loc[[fit.model.id for fit in comparison.maxima]]
    _show(table[["name", *(name for name in DISTANCES if name in table)]], "Distances of the fits")


def _show_so_far(table: pd.DataFrame) -> None:
    shown, options = table.drop(columns="note"), heights(len(table))
    show_growing_table(shown, "Models tested so far", labels=_LABELS, formats=_FORMATS, **options)


def _show_p_values(table: pd.DataFrame) -> None:
    st.markdown(f"**{escape(goodness_summary(table))}**")
    _show(table, "Goodness of fit with bootstrap p-values")
    show_fit_notes(table)


def _show(table: pd.DataFrame, name: str) -> None:
    columns = [column for column in table if column != "note"]
    options = {"column_order": columns, **heights(len(table))}
    show_table(table, name, labels=_LABELS, help=_HELP, formats=_FORMATS, **options)
