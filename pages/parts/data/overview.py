"""The current data: what they are, where to go next, and what they show without a model."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from lifedist.figures.data_overview import Panel, data_panels
from lifedist.formatting import listed
from lifedist.samples.datasets import dataset_entry
from lifedist.samples.nonparametric import survival_estimate
from lifedist.samples.summary import describe, headline
from lifedist.samples.units import TIME_UNITS, conversions
from lifedist.settings import LEVELS
from pages.parts.data.draft import current_draft, use_changed_data
from pages.parts.data.rounding import offer_intervals, warn_of_rounding
from pages.parts.figures import show_figure
from pages.parts.frame import go_to
from pages.parts.tables import show_downloads, show_table
from pages.parts.tabs import open_tab
from pages.parts.text import escape
from pages.parts.workspace import Workspace

_UNITS = (*TIME_UNITS, "cycles", "km", "miles")
_SUMMARY = "Summary and survival"
_TABS = {
    _SUMMARY: ("Survival curve", "Total time on test"),
    "Hazard": ("Cumulative hazard", "Failure rate"),
    "Histogram and box plot": ("Histogram", "Box plot"),
}
_MOST_SHOWN_ROWS = 100_000
_CURVE_LABELS = {
    "since": "From",
    "time": "Time",
    "at_risk": "At risk",
    "failures": "Failures",
    "survival": "Surviving",
    "lower": "Lower limit",
    "upper": "Upper limit",
}


def show_current_data(workspace: Workspace) -> None:
    data = workspace.data
    st.header(escape(data.title), anchor=False)
    unit = f"Measured in {data.sample.unit}" if data.sample.unit else "No unit is stated"
    st.markdown(f"**{escape(headline(data.sample))}.** {escape(f'{unit}. {data.story}')}")
    if data.source:
        st.caption(escape(f"Source: {data.source}"))
    with st.container():
        warn_of_rounding(workspace)


def show_ways_on(workspace: Workspace) -> None:
    """With no failures there is nothing to fit, but there are bounds on reliability."""
    failures = workspace.sample.failures
    if failures and st.button("Fit models", type="primary", icon=":material/leaderboard:"):
        go_to("Fit")
    label = "B10 life and reliability" if failures else "Bounds with no failures"
    if st.button(label, type="secondary" if failures else "primary", icon=":material/build:"):
        go_to("Reliability")


def show_overview(workspace: Workspace) -> None:
    sample, quantity = workspace.sample, workspace.data.quantity
    with st.container(horizontal=True, vertical_alignment="bottom"):
        # With a file in hand they stand beside its reading, and only once it has been loaded.
        if current_draft(workspace) is None:
            show_ways_on(workspace)
        with st.popover("Change the unit", icon=":material/straighten:"):
            _change_unit(workspace)
        level = st.selectbox(
            "Confidence level",
            LEVELS,
            format_func="{:.0%} bands".format,
            label_visibility="collapsed",
            width=150,
            **workspace.keep("level"),
        )
        after = _starting_age(workspace) if sample.has_late_entry else 0.0
        offer_intervals(workspace)
    name, tab = open_tab(_TABS, "data.pictures")
    with tab:
        places = list(st.columns(len(_TABS[name]) + (name == _SUMMARY), gap="medium"))
        if name == _SUMMARY:
            with places.pop(0):
                _show_statistics(workspace)
            _show_tables(workspace, level, after)
        choices = quantity, level, after, _TABS[name]
        panels = workspace.cached(("panels", *choices), data_panels, sample, *choices)
        for place, panel in zip(places, panels, strict=True):
            with place:
                _show_panel(panel)


def _change_unit(workspace: Workspace) -> None:
    data, key = workspace.data, f"data.unit.{workspace.data_key}"
    unit = data.sample.unit

    def apply(factor: float, new: str) -> None:
        changed, draft = data.rescaled(factor, new[:40]), current_draft(workspace)
        if data.dataset_id:
            changed = replace(changed, title=f"{data.title} (unit changed)")
        use_changed_data(workspace, changed)
        if draft and factor == 1:
            draft.options |= {"unit": new}

    units = list(dict.fromkeys(filter(None, [unit, *_UNITS])))
    st.selectbox(
        "The numbers are in",
        units,
        0 if unit else None,
        placeholder="Choose or type a unit",
        accept_new_options=True,
        help="This names the unit, and leaves the numbers as they are.",
        key=f"{key}.name",
        on_change=lambda: apply(1.0, st.session_state[f"{key}.name"] or ""),
    )
    if factors := {name: size for name, size in conversions(unit).items() if name != unit}:
        st.pills(
            "Convert them to",
            list(factors),
            key=f"{key}.to",
            on_change=lambda: apply(factors[new := st.session_state[f"{key}.to"]], new),
        )
    with st.form(f"{key}.form", border=False):
        st.number_input("Or divide them by", 1e-12, 1e12, 1000.0, format="%g", key=f"{key}.by")
        st.form_submit_button(
            "Divide",
            on_click=lambda: apply(
                1 / (size := st.session_state[f"{key}.by"]), f"{size:g} {unit}" if unit else ""
            ),
        )


def _starting_age(workspace: Workspace) -> float:
    last = float(workspace.sample.time[workspace.sample.count > 0].max())
    age = st.number_input(
        "Start the curves at age",
        format="%g",
        step=1.0,
        width=220,
        help="With late entry few units are watched at the youngest ages, and one failure there "
        "moves the whole curve. Starting later gives the curve of those who reached that age.",
        **workspace.keep("after"),
    )
    if age >= last:
        st.warning(f"No unit was watched past {last:g}, so the curves start from the beginning.")
    return age if 0 < age < last else 0.0


def _show_panel(panel: Panel) -> None:
    st.subheader(panel.title, anchor=False)
    if panel.figure is None:
        st.info(escape(panel.caption))
        return
    show_figure(panel.figure, panel.title)
    if panel.caption:
        st.caption(escape(panel.caption))


def _show_statistics(workspace: Workspace) -> None:
    st.subheader("Summary statistics", anchor=False)
    statistics = workspace.cached("statistics", describe, workspace.sample).reset_index()
    labels = {"statistic": "Statistic", "value": "Value", "note": "Note"}
    name, shown = "Summary statistics", ["statistic", "value"]
    show_table(statistics, name, labels=labels, height="content", column_order=shown)
    noted = statistics[statistics["note"] != ""].groupby("note", sort=False)["statistic"]
    st.caption("  \n".join(f"**{escape(listed(each))}:** {escape(note)}" for note, each in noted))


def _show_tables(workspace: Workspace, level: float, after: float) -> None:
    sample = workspace.sample
    curve = workspace.cached(("curve", level, after), survival_estimate, sample, level, after)
    name = f"{curve.method} estimate"
    with st.expander(f"The {name}, step by step", key="data.steps", on_change="rerun") as steps:
        if steps.open:
            _show_rows(curve.table(), name, _CURVE_LABELS)
    with st.expander("The data, row by row", key="data.rows", on_change="rerun") as rows:
        if rows.open:
            dataset_id = workspace.data.dataset_id
            meanings = dataset_entry(dataset_id).columns if dataset_id else {}
            if meanings:
                st.caption("  \n".join(f"`{c}`: {escape(text)}" for c, text in meanings.items()))
            _show_rows(workspace.data.frame(), "Data", {})


def _show_rows(table: pd.DataFrame, name: str, labels: dict[str, str]) -> None:
    show_table(table.head(_MOST_SHOWN_ROWS), name, labels=labels, downloads=False)
    if len(table) > _MOST_SHOWN_ROWS:
        st.caption(f"These are the first {_MOST_SHOWN_ROWS:,} rows. The downloads have them all.")
    show_downloads(table, name, labels=labels)
