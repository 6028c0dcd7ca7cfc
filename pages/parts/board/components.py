"""The component that draws a live scene, and the button that copies a page's link."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import streamlit as st

from lifedist.errors import InputError
from lifedist.reports.links import read_number
from lifedist.reports.notation import in_greek


def _source(*names: str) -> str:
    return "\n".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in names)


_BOARD = {"js": _source("plot.js", "shape_map.js", "board.js"), "css": _source("board.css")}
_COPY_LINK = {
    "html": """<button data-testid="copy-link">
        <span aria-hidden="true">link</span><span aria-live="polite">Copy link for the class</span>
    </button><p popover role="alert"></p>""",
    "js": _source("../keeping/copying.js", "copy_link.js"),
    "css": _source("copy_link.css"),
}


@dataclass(frozen=True)
class Move:
    """Where the viewer has put the sliders, which one they typed, and any line they removed."""

    values: dict[str, float]
    typed: str = ""
    removed: str = ""


def show_board(
    scene: Mapping[str, Any],
    key: str,
    on_move: Callable[[Move], None] = lambda _: None,
    subject: str = "",
    shape_map: Mapping[str, Any] | None = None,
) -> None:
    """Draw a packed scene. An InputError from `on_move` is shown beside the sliders.

    `subject` says what the sliders belong to, so that a late move cannot reach another's.
    """
    answer = st.session_state.setdefault(f"{key}.answer", {"serial": 0, "message": ""})

    def receive() -> None:
        move = st.session_state[key]["move"]
        if not move:
            return
        answer["serial"] = move["serial"]
        try:
            if move["subject"] == subject:
                values = {name: read_number(text, name) for name, text in move["values"].items()}
                on_move(Move(values, move.get("typed", ""), move.get("remove", "")))
        except InputError as error:
            answer["message"] = in_greek(str(error), move["values"])

    # Declared on each use, as a declaration lasts only as long as the runtime that it was made in.
    board = st.components.v2.component("lifedist_board", js=_BOARD["js"], css=_BOARD["css"])
    data = {**scene, **answer, "subject": subject, "map": shape_map}
    board(key=key, data=data, on_move_change=receive)
    answer["message"] = ""


def show_copy_link() -> None:
    button = st.components.v2.component(
        "lifedist_copy_link", html=_COPY_LINK["html"], js=_COPY_LINK["js"], css=_COPY_LINK["css"]
    )
    button(key="copy-link", width="content")
