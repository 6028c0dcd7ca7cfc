"""A workspace as an analysis, and back."""

import re
from contextlib import suppress

import streamlit as st

from lifedist.errors import InputError
from lifedist.reports.analysis import Analysis
from pages.parts.text import file_stem
from pages.parts.workspace import Workspace, current_workspace


def analysis_of(workspace: Workspace) -> Analysis:
    return Analysis(
        workspace.data,
        workspace.chosen_model,
        tuple(workspace.compared),
        workspace.parameters_of(workspace.chosen) if workspace.chosen else {},
        tuple(workspace.built_models),
        settings=workspace.kept_settings,
    )


def name_of_files(workspace: Workspace) -> str:
    name = workspace.data.dataset_id or re.sub(r"\.\w{1,5}$", "", workspace.data.title)
    return file_stem(name[:60])


def workspace_of(analysis: Analysis) -> Workspace:
    workspace = Workspace()
    workspace.use_data(analysis.data)
    for model in analysis.built_models:
        workspace.add_model(model)
    if analysis.model:
        workspace.use_model(analysis.model, analysis.parameters)
    if truth := analysis.settings.simulation.truth:
        with suppress(InputError):
            workspace.try_model(truth, analysis.settings.simulation.true_values)
    workspace.compared = list(analysis.compared)
    workspace.restore(analysis.settings)
    return workspace


def start_afresh(analysis: Analysis) -> None:
    """Replace the visit's state, so that no result, draft or widget outlives its data."""
    workspace, state = workspace_of(analysis), st.session_state
    workspace.own_data = workspace.own_data or current_workspace().own_data
    workspace.study_data = current_workspace().study_data
    for job in state.get("jobs", {}).values():
        job.cancel()
    for key in set(state) - {"visitor", "keeper"}:
        del state[key]
    state["workspace"] = workspace
