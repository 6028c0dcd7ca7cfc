"""The library's warnings and notes, as they go with a result."""

from collections.abc import Iterable

import streamlit as st

from pages.parts.text import escape


def show_warnings(warnings: Iterable[str]) -> None:
    if text := "  \n".join(map(escape, filter(None, warnings))):
        st.warning(text, icon=":material/warning:")


def show_notes(notes: Iterable[str]) -> None:
    if text := " ".join(dict.fromkeys(notes)):
        st.caption(escape(text))
