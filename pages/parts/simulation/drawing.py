"""A study's figures, of which any may lack the replicates that it needs, and its warnings."""

from collections.abc import Callable, Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from lifedist.errors import InputError
from pages.parts.display import escape, show_figure


def drawn(draw: Callable[..., go.Figure], *arguments: Any) -> go.Figure | str:
    """The figure, or the reason why there is none."""
    try:
        return draw(*arguments)
    except InputError as reason:
        return str(reason)


def show_drawn(figure: go.Figure | str, name: str, **options: Any) -> None:
    if isinstance(figure, str):
        st.info(escape(figure))
    else:
        show_figure(figure, name, **options)


def show_warnings(sentences: Sequence[str]) -> None:
    if sentences:
        st.warning("\n\n".join(map(escape, sentences)), icon=":material/warning:")
