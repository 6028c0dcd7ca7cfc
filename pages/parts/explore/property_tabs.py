"""The tabs on one distribution's properties. Their curves are drawn for the pins too."""

import streamlit as st

from lifedist.figures import properties as plots
from lifedist.figures.live.sliders import value_text
from lifedist.formatting import format_number, parameter_label
from lifedist.models.distribution import Distribution
from lifedist.models.latex import IDENTITIES
from lifedist.properties.table import PROPERTIES, property_table
from lifedist.reports.links import read_age
from lifedist.reports.property_tables import age_table
from pages.parts.explore.controls import choose_pair
from pages.parts.explore.results import show_plot, show_plots, show_values
from pages.parts.explore.state import Explorer
from pages.parts.study.sets import show_sets
from pages.parts.text import escape


def show_formulas(explorer: Explorer) -> None:
    """Nothing here may follow the sliders, as their release does not redraw this tab."""
    current = explorer.view.distribution
    model = current.model
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        for formula in (*model.formulas, *IDENTITIES.split(r", \quad")):
            st.latex(formula + r"\quad", width="content")
    held = [
        f"{parameter_label(name)} = {value_text(current.params[name])}" for name in model.redundant
    ]
    notes = [model.note, f"Source: {model.source}." * bool(model.source)]
    notes += [f"{each} has no slider, as the others can do all that it does." for each in held]
    st.caption(escape(" ".join(notes)))


def show_survival(explorer: Explorer) -> None:
    time, members = explorer.view.axes["time"], members_of(explorer)
    show_plots(explorer.derived(plots.survival_plots, members, time, explorer.overlay, key=time))


def show_residual_life(explorer: Explorer) -> None:
    view = explorer.view
    st.caption(
        "The mean residual life is how much longer a unit of this age runs, on average. "
        "The mean past life is how long ago it failed, if it is found dead at this age."
    )
    time = view.axes["time"]
    arguments = members_of(explorer), time, explorer.unit
    show_plots(explorer.derived(plots.residual_life_plots, *arguments, key=time))
    age = choose_age(explorer)
    with st.container(width=560):
        table = explorer.derived(age_table, view.distribution, age, key=age)
        show_values(table, "Properties at an age")
    show_sets(explorer, age)


def choose_age(explorer: Explorer) -> float:
    age = explorer.view.age or plots.median_life(explorer.view.distribution)
    tied = explorer.tie("age", value_text(age), lambda text: explorer.change(age=read_age(text)))
    st.text_input("At the age t", width=200, **tied)
    return age


def show_moments(explorer: Explorer) -> None:
    view = explorer.view
    left, right = st.columns([2, 3], gap="medium")
    with left:
        show_values(explorer.derived(property_table, view.distribution), "Properties")
    with right:
        over = view.surface_over or view.free[:2]
        with st.container(horizontal=True):
            names = {key: each.label for key, each in PROPERTIES.items()}
            tied = explorer.field("surface")
            st.selectbox("Surface of", list(names), format_func=names.__getitem__, **tied)
            if len(view.free) > 2:
                choose_pair(explorer, "surface_over", over, ("Over", "And over"))
        choice = view.surface, over
        show_plot(explorer.derived(plots.surface_plot, view.distribution, *choice, key=choice))
    show_sets(explorer)


def show_entropy(explorer: Explorer) -> None:
    show_number(explorer, "entropy", " nats. Both curves pass through it at order 1.")
    show_number(explorer, "extropy", ", minus half the integral of the squared density.")
    show_plots(explorer.derived(plots.entropy_plots, members_of(explorer)))


def show_number(explorer: Explorer, key: str, more: str) -> None:
    row = explorer.derived(property_table, explorer.view.distribution, [key], key=key).loc[key]
    text = escape(row["reason"]) or f"**{format_number(row['value'])}**{more}"
    st.write(f"{row['property']}: {text}")


def members_of(explorer: Explorer) -> list[Distribution]:
    return [explorer.view.distribution, *explorer.view.pins]
