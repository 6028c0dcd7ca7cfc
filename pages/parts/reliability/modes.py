"""A law for each failure mode, the whole unit's from them, and what removing one would gain."""

from collections.abc import Hashable
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import streamlit as st

from lifedist.figures.modes import incidence_figure, modes_paper
from lifedist.figures.reliability import life_figure
from lifedist.models.expressions import model as find_model
from lifedist.reliability import ModeComparison, compare_modes
from lifedist.reliability.approach import FAMILIAR, shape_parameter
from lifedist.reliability.groupings import not_groupings
from lifedist.reliability.tables import mode_tables
from lifedist.samples.datasets import dataset_table
from lifedist.workers import Progress
from pages.parts.data.draft import use_changed_data
from pages.parts.figures import drawn, show_figure
from pages.parts.frame import link_to
from pages.parts.reliability.analysis import ReliabilityAnalysis, frequentist_method
from pages.parts.reliability.approach import ask_shape
from pages.parts.reliability.cards import show_tabled
from pages.parts.remarks import show_notes, show_warnings
from pages.parts.text import escape

_EXAMPLE = "shock_absorbers"
_BY_MODES = "Every tab and the report then take the whole unit's life from these modes."


def show_modes(page: ReliabilityAnalysis) -> None:
    workspace, approach, data = page.workspace, page.approach, page.workspace.data
    if not approach.modes:
        _explain_absence(page)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.popover("Model for each mode", icon=":material/function:"):
            _choose_models(page)
        st.toggle(
            "Answer every question from the modes", help=_BY_MODES, **workspace.keep("by_modes")
        )
    level, side, method = workspace.level, workspace.settings.side, frequentist_method(workspace)

    def work(executor: Executor, progress: Progress) -> ModeComparison:
        modes = approach.fit_modes(data, executor)
        sharing = {"executor": executor, "progress": progress}
        return compare_modes(modes, level=level, side=side, method=method, **sharing)  # type: ignore[arg-type]

    key = approach.modes, level, side, method
    if found := page.analysis.in_background("modes", key, work, "Fitting each mode"):
        st.markdown(f"**Whole unit, from its modes.** {escape(found.whole.sentence)}")
        st.markdown(escape(found.sentence))
        show_warnings(text for text in found.warnings if text not in page.warnings)
        show_notes(found.notes)
        _show_details(page, found, key)


def _choose_models(page: ReliabilityAnalysis) -> None:
    workspace, names = page.workspace, page.workspace.model_names()
    for mode, model, _ in page.approach.modes:
        options = list(dict.fromkeys([*FAMILIAR, workspace.chosen_model or model, model]))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            keep = workspace.keep("mode_models", FAMILIAR[0], options, of=mode)
            st.selectbox(
                escape(mode), options, format_func=lambda m: names.get(m, m), width=230, **keep
            )
            if name := shape_parameter(find_model(model)):
                label = f"Hold its {'β' if name == 'shape' else 'σ'} at"
                ask_shape(label, width=160, **workspace.keep("mode_shapes", of=mode))


def _show_details(page: ReliabilityAnalysis, found: ModeComparison, key: Hashable) -> None:
    workspace, data = page.workspace, page.workspace.data
    ranks = workspace.settings.reliability.ranks

    def show(name: str, *drawing: Any) -> None:
        figure = workspace.cached((name, key, ranks), drawn, *drawing)
        show_figure(figure, name)
        show_notes([] if isinstance(figure, str) else figure.layout.meta["notes"])

    show("Weibull plot of the modes", modes_paper, found, data.quantity, ranks, data.title)
    for table in mode_tables(found):
        show_tabled(table)
    shares, whole = st.columns(2, gap="medium")
    with shares:
        show(
            "Share failed by each mode", incidence_figure, found.fit, workspace.level, data.quantity
        )
    with whole:
        show(
            "The whole unit's survival", life_figure, found.uncertainty, found.whole, data.quantity
        )


def _explain_absence(page: ReliabilityAnalysis) -> None:
    workspace, data = page.workspace, page.workspace.data
    refusal = data.sample.why_not("A fit of each mode", "cutoff")
    st.markdown(
        refusal
        or "No column is marked as the failure mode (the cause, or competing risk). Add one that "
        "says how each unit failed, or give a column that role on the Data page."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        for column in [] if refusal else _cause_columns(page):
            marked = replace(data, mode=column, dataset_id=None)
            label, mark = f"Take the modes from ‘{escape(column)}’", (workspace, marked)
            st.button(label, type="primary", on_click=use_changed_data, args=mark)
        st.button("See an example", on_click=lambda: workspace.use_data(dataset_table(_EXAMPLE)))
        link_to("Data", "Go to the Data page")


def _cause_columns(page: ReliabilityAnalysis) -> list[str]:
    """Those that are known only for the units that failed."""
    data = page.workspace.data
    reasons = page.workspace.cached("not groupings", not_groupings, data)
    named = (str(name) for name in data.covariates if name != data.mode)
    return [name for name in named if any(each.startswith(f"'{name}' ") for each in reasons)]
