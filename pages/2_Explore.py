import streamlit as st

from pages.parts.explore.controls import choose_shape, fill_menus, show_header, show_tools
from pages.parts.explore.picture import show_picture
from pages.parts.explore.state import Explorer, follow_link
from pages.parts.explore.tabs import show_tabs
from pages.parts.frame import open_page

workspace = open_page("Explore", title="", before=follow_link)
show_header(workspace)


@st.fragment
def picture() -> None:
    """A slider's release redraws only this, unless something else on the page follows it."""
    if st.session_state["explore.followed"]:
        st.rerun()
    show_picture(Explorer.of(workspace))


@st.fragment
def explore() -> None:
    explorer = Explorer.of(workspace)
    menus = show_tools(explorer)
    st.session_state["explore.followed"] = False
    picture()
    fill_menus(explorer, menus)
    choose_shape(explorer)
    st.session_state["explore.followed"] = (
        explorer.view.tab != "formulas"
        or any(menu.open for menu in menus.values())
        or bool(st.session_state["explore.shape"])
    )
    show_tabs(explorer)


explore()
