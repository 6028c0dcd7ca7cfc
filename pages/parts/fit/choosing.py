"""Which models to compare."""

import streamlit as st

from lifedist.models.expressions import model as find_model
from lifedist.selection.lineups import lineups_for
from pages.parts.fit.running import listed_ids
from pages.parts.text import escape
from pages.parts.workspace import Workspace

_SET, _LIST, _EMPTIED = "fit.set", "fit.list", "fit.emptied"
# A longer list scrolls sideways, or it would push the table off the screen.
_MOST_SHOWN = 15


def choose_models(workspace: Workspace) -> bool:
    """A ready set and a list to search, which follow each other. False while the list is empty."""
    state = st.session_state
    sample = workspace.sample
    sets, names = lineups_for(sample), workspace.model_names()
    offered = [each for each in names if find_model(each).covers(sample.lower, sample.upper)]
    # The visitor may empty the list on the way to one of their own. It is full again next time.
    emptied = state.get(_EMPTIED) and state.get(_LIST) == [] and not workspace.compared
    listed = [] if emptied else listed_ids(workspace)
    state[_LIST] = listed
    state[_SET] = next((key for key, s in sets.items() if set(s.models) == set(listed)), None)

    def use(models: list[str]) -> None:
        workspace.compared, state[_EMPTIED] = models, not models

    left, right = st.columns([1, 3])
    left.selectbox(
        "Ready set",
        list(sets),
        index=None,
        format_func=lambda key: sets[key].name,
        placeholder="Your own list",
        help=sets[state[_SET]].summary if state[_SET] else "A set replaces the list beside it.",
        key=_SET,
        on_change=lambda: use(list(sets[state[_SET]].models) if state[_SET] else []),
    )
    right.multiselect(
        "Models to compare",
        list(dict.fromkeys([*offered, *listed])),
        format_func=lambda model_id: names.get(model_id, model_id),
        placeholder="Type to search the catalogue",
        help="Type to search the catalogue. The Models page describes each, and builds new ones.",
        filter_mode="contains",
        wrap=len(listed) <= _MOST_SHOWN,
        key=_LIST,
        on_change=lambda: use(list(state[_LIST])),
    )
    if listed and workspace.chosen and workspace.chosen.id not in listed:
        label = f"Also compare the model for the answers, {escape(workspace.chosen.name)}"
        st.checkbox(label, **workspace.keep("with_current_model"))
    return bool(listed)
