"""Intervals for the parameters, and for a quantity of the visitor's choice."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from lifedist.fitting.estimate import Estimate
from lifedist.fitting.verdict import LIMIT
from lifedist.reliability.cautions import about_the_model
from lifedist.reliability.sources import basis_of, fit_warnings
from lifedist.reports.intervals import DERIVED, Derived, derived_table, parameter_table
from lifedist.uncertainty.base import Uncertainty
from pages.parts.bayesian.running import current_posterior, doubts
from pages.parts.errors import guarded
from pages.parts.remarks import show_notes, show_warnings
from pages.parts.tables import interval_labels, show_table
from pages.parts.text import escape
from pages.parts.uncertainty.analysis import Analysis
from pages.parts.uncertainty.pictures import show_band
from pages.parts.uncertainty.settings import kinds_for

_Sources = list[tuple[Analysis, Uncertainty]]
_LABELS = {
    "parameter": "Parameter",
    "quantity": "Quantity",
    "kind": "Kind",
    "estimate": "Estimate",
    "se": "Std. error",
    "note": "Note",
    "models": "Model",
}


def show_intervals(analysis: Analysis) -> None:
    workspace = analysis.workspace
    together = st.toggle("Compare the kinds of interval", **workspace.keep("all_kinds"))
    kinds = [each for each in kinds_for(workspace) if each != "bayes" or each == analysis.method]
    analyses = [analysis.by(each) for each in kinds] if together else [analysis]
    # Beside a posterior, which is of one model, the other kinds are of that model too.
    analyses = analyses if analysis.method == "bayes" else [each.unaided() for each in analyses]
    with st.container():
        sources = [(each, found) for each in analyses if (found := each.uncertainty())]
    if not sources:
        return
    # Several kinds make a table too wide to share its row.
    tables, picture = (
        (st.container(), st.container()) if together else st.columns([4, 3], gap="medium")
    )
    with tables:
        _show_tables(analysis, sources)
    for each, found in sources:
        if each.method == analysis.method:
            with picture, guarded():
                show_band(each, found)


def _show_tables(analysis: Analysis, sources: _Sources) -> None:
    fit, (first, source) = analysis.fit, sources[0]
    st.subheader("Parameters", anchor=False)
    tables = [each.ask("parameters", parameter_table, found) for each, found in sources]
    said = _show(tables, "Intervals for the parameters", analysis.level, [fit])
    is_limit = fit.status == LIMIT and analysis.method != "bayes"
    show_notes([*fit.notes[:is_limit], *said])
    warnings = [*first.ask("fit warnings", fit_warnings, source), *about_the_model(source)]
    warnings += [each for _, found in sources for each in found.warnings]
    if analysis.method == "bayes" and (post := current_posterior(analysis.workspace)):
        warnings += doubts(analysis.workspace, post)
    show_warnings(dict.fromkeys(warnings))

    st.subheader("Lives and other quantities", anchor=False)
    wanted = [Derived("life", 10.0), Derived("life", 50.0), *_choose_derived(analysis)]
    with guarded():
        tables = [
            each.ask(one, derived_table, found, [one])
            for one in dict.fromkeys(wanted)
            for each, found in sources
        ]
        notes = _show(tables, "Intervals for derived quantities", analysis.level, source.fits)
        show_notes([basis_of(source), *(each for each in notes if each not in said)])


def _choose_derived(analysis: Analysis) -> list[Derived]:
    workspace, sample = analysis.workspace, analysis.fit.sample
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = st.selectbox(
            "Add a quantity",
            list(DERIVED),
            format_func=lambda name: DERIVED[name].title,
            width=240,
            **workspace.keep("derived", options=DERIVED),
        )
        box = partial(st.number_input, format="%g", width=170)
        match DERIVED[kind].argument:
            case "percent":
                keep = workspace.keep("percent")
                return [Derived(kind, box("Percent failed", step=1.0, **keep))]
            case "time":
                typical = float(f"{sample.time[sample.failed].mean():.2g}")
                label = escape(workspace.data.axis_title)
                keep = workspace.keep("time", typical)
                return [Derived(kind, box(label, step=typical / 10, **keep))]
    return [Derived(kind)]


def _show(
    tables: list[pd.DataFrame], name: str, level: float, fits: Sequence[Estimate]
) -> list[str]:
    """Show them as one, and return their notes."""
    table = pd.concat(tables)
    order = list(dict.fromkeys(table.index))
    table = table.loc[order].assign(models=", ".join(dict.fromkeys(f.model.id for f in fits)))
    unused = ["kind"] * (table["kind"].nunique() == 1) + ["note"] * (not table["note"].any())
    table = table.drop(columns=unused)
    # The files name the models in each row. On screen, the page does.
    shown = [str(table.index.name), *table.columns.drop("models")]
    labels = _LABELS | interval_labels(level)
    show_table(table, name, labels=labels, height="content", column_order=shown)
    return [note for each in tables for note in each.attrs["notes"]]
