"""The address of a page that is now two tabs of Models."""

import streamlit as st

from pages.parts.frame import go_to, open_page

tabs = open_page("Models").tabs
tab = st.query_params.get("open") or tabs.pop("papers.tab", "Papers already checked")
go_to("Models", {"open": tab})
