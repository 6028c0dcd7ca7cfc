"""The offer to read coarsely rounded failure times as intervals."""

from dataclasses import replace

import streamlit as st

from lifedist.samples.rounding import as_intervals, coarse_step, rounding_warning
from pages.parts.data.draft import use_changed_data
from pages.parts.remarks import show_warnings
from pages.parts.workspace import Workspace

_WAYS = {
    "up": "Up: a failure was noted at the next check",
    "nearest": "To the nearest step",
    "down": "Down: only whole steps were counted",
}


def warn_of_rounding(workspace: Workspace) -> None:
    show_warnings([workspace.cached("rounding warning", rounding_warning, workspace.sample)])


def offer_intervals(workspace: Workspace) -> None:
    data = workspace.data
    step = workspace.cached("coarse step", coarse_step, data.sample)
    if step is None:
        return

    def use(rounded: str) -> None:
        sample, title = as_intervals(data.sample, step, rounded), f"{data.title} (as intervals)"
        use_changed_data(workspace, replace(data, sample=sample, title=title, dataset_id=None))

    with st.popover("Read the times as intervals", icon=":material/width:"):
        st.write("Which way were the times rounded?")
        for rounded, label in _WAYS.items():
            st.button(label, on_click=use, args=(rounded,), width="stretch")
