"""The tabs that give something to take away: a random sample, and the figures."""

from functools import partial

import streamlit as st

from lifedist import limits
from lifedist.figures.live.explore import explore_figures
from lifedist.figures.live.sliders import describe
from lifedist.figures.properties import sample_plot
from lifedist.reports.links import MOST_SEED
from lifedist.reports.property_tables import random_sample
from lifedist.reports.tables import to_csv
from lifedist.samples.table import LifetimeData, sample_frame
from pages.parts.explore.results import show_plot
from pages.parts.explore.state import Explorer
from pages.parts.figures import show_figure
from pages.parts.fit.onward import show_on_fit
from pages.parts.waiting import compute


def show_sample(explorer: Explorer) -> None:
    view, workspace = explorer.view, explorer.workspace
    current, unit = view.distribution, explorer.unit
    draw = partial(random_sample, current, view.size, view.seed)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        most = limits.SIMULATED_SAMPLE.value
        st.number_input("Sample size", 1, most, width=160, **explorer.field("size"))
        st.number_input("Seed", 0, MOST_SEED, width=160, **explorer.field("seed"))
        buttons = st.container(horizontal=True, width="content")
    # The sample may be large, so only its figure is kept.
    plot = explorer.derived(
        lambda: sample_plot(current, draw(), unit), key=("sample", view.size, view.seed)
    )
    buttons.download_button(
        "Download as CSV",
        lambda: to_csv(sample_frame(draw())),
        "random-sample.csv",
        on_click="ignore",
        icon=":material/download:",
    )
    replaces = " in place of your data" if workspace.own_data else ""
    if buttons.button(f"Fit this sample{replaces}", icon=":material/leaderboard:"):
        story = f"Drawn from {describe(current)} with the seed {view.seed}."
        workspace.use_data(LifetimeData(compute(draw), title="Random sample", story=story))
        show_on_fit(workspace, current.model)
    show_plot(plot)
    if current.failing_share < 1:
        st.caption("Units that never fail are listed as still running, at twice the last failure.")


def show_figures(explorer: Explorer) -> None:
    view = explorer.view
    st.caption("The curves above, with their pins, family and axes, to save as SVG or PNG.")
    figures = explorer.derived(
        explore_figures, view, explorer.overlay, key=tuple(view.axes.items())
    )
    with st.container(width=760):
        for title, figure in figures.items():
            show_figure(figure, title)
