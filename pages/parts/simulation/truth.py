"""The distribution that the samples are drawn from: the one on Explore's sliders."""

import streamlit as st

from lifedist.errors import InputError
from lifedist.formatting import parameter_label
from lifedist.models.distribution import Distribution
from lifedist.reports.notation import in_greek
from pages.parts.errors import guarded
from pages.parts.text import escape
from pages.parts.workspace import Workspace

_MODEL = "Simulation.true model"


def choose_truth(workspace: Workspace) -> Distribution:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _choose_model(workspace)
        for name, value in workspace.parameters.items():
            _choose_value(workspace, name, value)
        take_fit = st.button(
            "Use the fit",
            icon=":material/leaderboard:",
            help=f"Take this model's estimates from {escape(workspace.data.title)} as the truth",
        )
    with st.container(), guarded():
        if take_fit:
            workspace.try_model(workspace.model, workspace.fit().distribution.params)
            st.rerun()
    return workspace.distribution


def _choose_model(workspace: Workspace) -> None:
    names = workspace.model_names()
    st.session_state[_MODEL] = workspace.model.id
    st.selectbox(
        "True model",
        list(names),
        format_func=names.__getitem__,
        key=_MODEL,
        on_change=lambda: workspace.try_model(st.session_state[_MODEL] or workspace.model),
        width=280,
    )


def _choose_value(workspace: Workspace, name: str, value: float) -> None:
    key = f"Simulation.true {name} of {workspace.model.id}"

    def use() -> None:
        try:
            workspace.try_model(
                workspace.model, workspace.parameters | {name: st.session_state[key]}
            )
        except InputError as error:
            raise InputError(in_greek(str(error), workspace.parameters)) from None

    st.session_state[key] = float(value)
    # With every digit of a fit, the box would cut off the exponent and show 1.7e-9 as 1.7.
    label = escape(parameter_label(name))
    st.number_input(label, format="%.6g", step=0.1, key=key, on_change=use, width=112)
