"""The widgets of the home page."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import streamlit as st

from lifedist.figures.lessons import LESSONS, lesson_picture
from pages.parts.board.components import Move, show_board
from pages.parts.frame import link_to

_BATHTUB = LESSONS["bathtub"]


def show_way_in(heading: str, promise: str, links: Mapping[str, str]) -> None:
    """`links` gives the label of the link to each page."""
    with st.container(gap="xsmall"):
        st.markdown(f"**{heading}**  \n{promise}")
        with st.container(horizontal=True, gap="xsmall", key=f"way-in-{next(iter(links))}"):
            for page, label in links.items():
                link_to(page, label)


@st.fragment
def show_bathtub() -> None:
    def move(to: Move) -> None:
        st.session_state["home.values"] = _BATHTUB.values(to.values)

    values = st.session_state.get("home.values") or _BATHTUB.values()
    show_board(_picture(**values), "home.board", move)


# Drawn here and not in a worker, so that the first page never waits in the queue.
@lru_cache(maxsize=32)
def _picture(**values: float) -> dict[str, Any]:
    return lesson_picture(_BATHTUB.id, values)
