"""Figures, each with its downloads."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifedist.errors import InputError
from lifedist.figures.static import figure_file
from lifedist.reports.notation import in_greek
from pages.parts.text import escape, file_stem
from pages.parts.waiting import visitor_executor

Item = TypeVar("Item")

_PLOTLY = {"displaylogo": False, "modeBarButtonsToRemove": ["toImage", "autoScale2d"]}


def show_figure(figure: go.Figure | str, name: str, *, downloads: bool = True) -> None:
    """`name` says what the figure shows, names its files, and is unique on the page.

    Text in place of a figure is the reason why there is none.
    """
    if isinstance(figure, str):
        st.info(escape(figure))
        return
    stem = file_stem(name)
    with st.container(gap=None):
        st.plotly_chart(
            figure, config=_PLOTLY, key=f"figure-{stem}", alt=in_greek(name, name.split())
        )
        if downloads:
            _show_downloads(figure, stem)


def _show_downloads(figure: go.Figure, stem: str) -> None:
    """frame.js saves the SVG and PNG as they are on screen. The PDF is drawn anew, for print."""
    buttons = "".join(
        f'<button data-format="{kind}" data-file="{stem}">'
        f'<span aria-hidden="true">download</span>{kind.upper()}</button>'
        for kind in ("svg", "png")
    )
    executor = visitor_executor(urgent=True)
    with st.container(horizontal=True, horizontal_alignment="right", key=f"downloads-of-{stem}"):
        st.html(f'<div class="figure-downloads">{buttons}</div>', width="content")
        st.download_button(
            "PDF",
            lambda: executor.submit(figure_file, figure).result(),
            f"{stem}.pdf",
            "application/pdf",
            key=f"download-{stem}-pdf",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )


def drawn(draw: Callable[..., go.Figure], *arguments: Any) -> go.Figure | str:
    """The figure, or the reason why there is none."""
    try:
        return draw(*arguments)
    except InputError as reason:
        return str(reason)


def in_rows(items: Sequence[Item], across: int) -> Iterator[tuple[DeltaGenerator, Item]]:
    """A place for each item, so many to a row."""
    for first in range(0, len(items), across):
        yield from zip(st.columns(across), items[first:], strict=False)
