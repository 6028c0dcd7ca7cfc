"""The papers that are already checked, a table at a time."""

import streamlit as st

from lifedist.papers import PrintedTable, papers
from pages.parts.papers.fits import QUESTIONS, show_fits
from pages.parts.papers.properties import show_properties
from pages.parts.text import escape
from pages.parts.workspace import Workspace


def show_checked(workspace: Workspace) -> None:
    st.markdown(QUESTIONS)
    table = _choose_table(workspace)
    if table.data:
        show_fits(workspace, table)
    else:
        show_properties(table)


def _choose_table(workspace: Workspace) -> PrintedTable:
    with st.container(horizontal=True):
        name = st.selectbox(
            "Paper",
            list(papers()),
            format_func=lambda name: papers()[name].name,
            width=300,
            **workspace.keep("papers.paper", options=papers()),
        )
        paper = papers()[name]
        tables = {table.title: table for table in (*paper.fits, *paper.properties)}
        keep = workspace.keep("papers.tables", next(iter(tables)), tables, of=name)
        table = tables[st.selectbox("Table", list(tables), width=420, **keep)]
    with st.container(gap="xsmall"):
        st.caption(escape(paper.reference))
        if remarks := " ".join([table.remark, paper.remarks * bool(table.data)]).strip():
            st.caption(f"**On reading it.** {escape(remarks)}")
    return table
