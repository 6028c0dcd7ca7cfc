"""A study's figures and tables."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from lifedist.figures.simulation import (
    choice_figure,
    measure_figure,
    outcome_figure,
    rank_figure,
    sampling_figure,
)
from lifedist.reports.notation import symbol
from lifedist.reports.simulation import FORMATS, HELP, LABELS, USUAL_MEASURES, summary_table
from lifedist.reports.tables import to_csv
from lifedist.simulation import ChoiceStudy, Study
from lifedist.simulation.choice import CRITERIA
from lifedist.simulation.design import STARTS
from lifedist.simulation.measures import MEASURES
from lifedist.simulation.wording import design_warnings, summary_warnings
from pages.parts.figures import drawn, in_rows, show_figure
from pages.parts.remarks import show_warnings
from pages.parts.tables import show_downloads, show_table
from pages.parts.tabs import show_open_tab
from pages.parts.text import escape
from pages.parts.workspace import Workspace

_OVER = {"regular": "regular fits", "estimated": "regular fits and limits"}
_ROWS_SHOWN = 1000
_MOST_ROWS_IN_A_WORKBOOK = 50_000


def show_results(workspace: Workspace, study: Study | ChoiceStudy) -> None:
    st.caption(escape(study.description))
    if isinstance(study, ChoiceStudy):
        _show_choices(study)
        return
    tabs = {
        "Table and plots": partial(_show_summary, workspace, study),
        "Distributions": partial(_show_distributions, workspace, study),
        "Ranks": partial(_show_ranks, study),
        "Outcomes": partial(_show_outcomes, study),
        "Every fit": partial(_show_fits, study),
    }
    show_open_tab(tabs, "Simulation.estimator tabs")


def _show_plots(workspace: Workspace, study: Study, over: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        quantity = _choose_quantity(workspace, study)
        hint = "A bar reaches two Monte Carlo errors each way."
        plots = _choose_measures(workspace, "Plots", hint=hint)
    for column, measure in in_rows(plots, 3):
        with column:
            name = f"{LABELS[measure]} of {quantity} against n"
            show_figure(drawn(measure_figure, study, quantity, measure, over), name)


def _choose_quantity(workspace: Workspace, study: Study) -> str:
    quantities = study.design.quantities
    kept = workspace.keep("quantity", quantities[0], quantities)
    return st.selectbox("Quantity", quantities, format_func=symbol, width=164, **kept)


def _choose_over(workspace: Workspace) -> str:
    kept = workspace.keep("over")
    return st.selectbox(
        "Means are over", list(_OVER), format_func=_OVER.__getitem__, width=180, **kept
    )


def _choose_measures(
    workspace: Workspace, label: str, first: list[str] | None = None, hint: str | None = None
) -> list[str]:
    return st.multiselect(
        label,
        list(MEASURES),
        format_func=LABELS.__getitem__,
        help=hint,
        width=580,
        **workspace.keep(label.lower(), first, MEASURES),
    )


def _show_summary(workspace: Workspace, study: Study) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        over = _choose_over(workspace)
        measures = _choose_measures(workspace, "Measures", list(USUAL_MEASURES))
        errors = st.toggle("Monte Carlo errors (±)", **workspace.keep("errors"))
    design = study.design
    summary = study.summary if over == "regular" else study.summarise(over)
    name = (
        f"Simulation of {design.sampling.truth.model.name}: fits {STARTS[design.start]}, "
        f"means over {_OVER[over]}"
    )
    width = 24 + 7 * max(8, *(len(symbol(each)) for each in design.quantities))
    wide = {"quantity": st.column_config.TextColumn(LABELS["quantity"], width=width)}
    _table(summary_table(summary, measures, errors), name, column_config=wide)
    show_warnings(
        dict.fromkeys([*design_warnings(design), *summary_warnings(design, summary, over)])
    )
    _show_plots(workspace, study, over)


def _show_distributions(workspace: Workspace, study: Study) -> None:
    methods = study.design.methods
    method = methods[0]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        quantity = _choose_quantity(workspace, study)
        if len(methods) > 1:
            kept = workspace.keep("method", method, methods)
            method = str(
                st.pills("Estimator", methods, format_func=str.upper, required=True, **kept)
            )
    st.caption("Every replicate that has an estimate, whether it is regular or at a limit.")
    show_figure(drawn(sampling_figure, study, quantity, method), f"Estimates of {quantity}")


def _show_ranks(study: Study) -> None:
    if len(study.design.methods) < 2:
        st.info("Run the study with two or more estimators to rank them.")
        return
    st.caption("By mean squared error, on the samples in which every estimator had a regular fit.")
    table, picture = st.columns(2, gap="medium")
    if len(study.ranks):
        with table:
            _table(study.ranks, "Ranks of the estimators")
    with picture:
        show_figure(drawn(rank_figure, study), "Ranks against n")


def _show_outcomes(study: Study) -> None:
    table, picture = st.columns(2, gap="medium")
    with table:
        _table(study.outcomes, "How the fits ended")
    with picture:
        show_figure(drawn(outcome_figure, study), "Fits that are not regular")


def _show_fits(study: Study | ChoiceStudy) -> None:
    table, name = study.estimates, "Every simulated fit"
    if len(table) > _ROWS_SHOWN:
        st.caption(f"The first {_ROWS_SHOWN:,} of {len(table):,} fits. The files hold them all.")
    show_table(table.head(_ROWS_SHOWN), name, downloads=False)
    if len(table) <= _MOST_ROWS_IN_A_WORKBOOK:
        show_downloads(table, name)
    else:
        st.download_button("CSV", partial(to_csv, table), "fits.csv", on_click="ignore")


def _show_choices(study: ChoiceStudy) -> None:
    if not len(study.summary):
        st.info("No sample has been fitted with every model yet.")
        return
    for column, criterion in zip(st.columns(2), ("aic", "bic"), strict=True):
        with column:
            show_figure(drawn(choice_figure, study, criterion), f"Chosen by {CRITERIA[criterion]}")
    show_warnings(study.warnings)
    names = {model_id: model.name for model_id, model in study.design.models.items()}
    tabs: dict[str, Callable[[], object]] = {
        "Table": lambda: _table(
            study.summary.replace({"model": names, "criterion": CRITERIA}),
            f"Models chosen when {study.design.sampling.truth.model.name} is true",
        ),
        "Outcomes": lambda: _table(study.outcomes.replace({"model": names}), "How the fits ended"),
        "Every fit": partial(_show_fits, study),
    }
    show_open_tab(tabs, "Simulation.choice tabs")


def _table(table: pd.DataFrame, name: str, **options: Any) -> None:
    if "method" in table:
        table = table.assign(method=table["method"].str.upper())
    show_table(table, name, labels=LABELS, help=HELP, formats=FORMATS, **options)
