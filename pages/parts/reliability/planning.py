"""Failures to come, and whether replacing or burning in pays."""

import streamlit as st

from lifedist.figures.reliability import cost_figure, forecast_figure
from lifedist.formatting import with_unit
from pages.parts.figures import show_figure
from pages.parts.reliability.cards import show_answer
from pages.parts.reliability.desk import Desk

_EXAMPLE_COSTS = "The costs start as examples: enter your own, in any one currency. "


def show_forecast(desk: Desk) -> None:
    running = desk.form.running
    with st.container(horizontal=True, vertical_alignment="bottom"):
        desk.ask_time("In the next", "horizon")
        labels = {True: f"The {running:,} still running", False: "Another fleet"}
        survivors = running and st.segmented_control(
            "Among",
            list(labels),
            format_func=labels.__getitem__,
            required=True,
            **desk.keep("survivors"),
        )
        if not survivors:
            desk.ask_number("Units in the fleet", "fleet")
            desk.ask_time("Their age now", "fleet_age")
    if not running:
        st.caption("No unit in these data is still running, so this is for a fleet like them.")
    forecast = desk.answer("forecast")
    words, picture = st.columns(2, gap="medium")
    with words:
        show_answer(desk, forecast)
    if forecast.counts:
        with picture:
            figure = desk.analysis.ask(("counts", forecast.question), forecast_figure, forecast)
            show_figure(figure, "Chance of each number of failures")


def show_replacement(desk: Desk) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        everything = "All that a failure costs: the new unit, the labour and the lost time."
        desk.ask_number("Cost of a failure", "failure_cost", everything)
        desk.ask_number("Cost of a planned change", "planned_cost")
    st.caption(_EXAMPLE_COSTS + "Only their ratio matters.")
    _show_policy(desk, "replacement", "Cost at each replacement age")


def show_burn_in(desk: Desk) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        desk.ask_time(
            "Warranty", "mission", "How long after delivery a failure is yours to pay for."
        )
        desk.ask_number("Cost of a field failure", "field_cost")
        desk.ask_number("Cost of a unit lost in test", "scrap_cost")
        unit = desk.workspace.sample.unit
        label = with_unit("Test cost", unit or "per unit of time", per=bool(unit))
        desk.ask_number(label, "time_cost", "What it costs to keep one unit running.", 230)
    st.caption(_EXAMPLE_COSTS + "The test is taken to age a unit as fast as service does.")
    _show_policy(desk, "burn_in", "Cost of each length of burn-in")


def _show_policy(desk: Desk, name: str, figure_name: str) -> None:
    policy = desk.answer(name)
    words, picture = st.columns(2, gap="medium")
    with words:
        show_answer(desk, policy)
    with picture:
        show_figure(desk.analysis.ask(("costs", policy.question), cost_figure, policy), figure_name)
