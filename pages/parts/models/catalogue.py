"""The catalogue, with its search."""

from contextlib import suppress

import streamlit as st

from lifedist.errors import InputError
from lifedist.models.catalogue import CATALOGUE
from lifedist.models.expressions import model as find_model
from lifedist.selection.lineups import search_models
from pages.parts.models.card import show_card
from pages.parts.text import escape
from pages.parts.workspace import Workspace


def show_catalogue(workspace: Workspace) -> None:
    models = workspace.built_models | CATALOGUE
    left, right = st.columns([1, 3], gap="medium")
    with left.container(gap="xsmall"):
        query = st.text_input(
            "Search the catalogue",
            placeholder="3-parameter, Burr, bathtub…",
            icon=":material/search:",
            type="search",
            live=True,
            **workspace.keep("search", ""),
        )
        found = search_models(query, models.values())
        for expression in (each for each in found if each not in models):
            with suppress(InputError):
                models[expression] = find_model(expression)
        found = [each for each in found if each in models]
        if not found:
            st.info("No model has all of those words. Try fewer, build it, or type its formula.")
        st.caption(f"{len(found)} model{'s' * (len(found) != 1)}{' found' * bool(query)}")
        names = {key: model.name for key, model in models.items()} | workspace.model_names()
        listed = found or list(models)
        first = workspace.model.id if not query and workspace.model.id in listed else listed[0]
        with st.container(height=400 if len(listed) > 12 else "content", border=True):
            shown = st.radio(
                "Model shown",
                listed,
                format_func=lambda model_id: escape(names[model_id]),
                label_visibility="collapsed",
                **workspace.keep("shown", first, listed),
            )
    with right:
        show_card(workspace, models[shown], "chosen")
