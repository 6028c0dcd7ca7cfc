"""The report and the script on screen."""

from functools import partial

import streamlit as st

from lifedist.reports.study.document import Gallery, Table, Text
from lifedist.reports.study.script import python_script
from pages.parts.figures import in_rows, show_figure
from pages.parts.report.running import Study
from pages.parts.tables import show_table
from pages.parts.text import escape
from pages.parts.waiting import compute

_LONGEST_LINE = 400


def show_document(study: Study) -> None:
    """The first section in full. The others are drawn when they are opened."""
    document = study.document
    first, *others = document.sections
    st.subheader(escape(document.title), anchor=False)
    st.caption(escape(document.subtitle))
    for block in first.blocks:
        _show(block)
    with st.container(gap="xsmall"):
        for section in others:
            part = st.expander(section.title, key=f"report.{section.title}", on_change="rerun")
            if part.open:
                with part:
                    for block in section.blocks:
                        _show(block)
    st.caption(
        "The report follows your choices on the Fit, Uncertainty, Reliability and Regression pages."
    )


def show_script(study: Study) -> None:
    lines = compute(partial(python_script, study.findings)).splitlines()
    shown = [line if len(line) <= _LONGEST_LINE else line[:80] + " …" for line in lines]
    cut = " Its data are cut short here, so use the download." * (shown != lines)
    st.caption(f"It runs wherever lifedist is installed.{cut}")
    # Streamlit's colours for code are too faint to read.
    st.code("\n".join(shown), language=None)


def _show(block: Text | Table | Gallery) -> None:
    if isinstance(block, Table):
        height = 420 if len(block.frame) > 14 else "content"
        st.markdown(f"**{escape(block.name)}**")
        show_table(
            block.frame, block.name, labels=block.labels, formats=block.formats, height=height
        )
    elif isinstance(block, Gallery):
        _show_gallery(block)
    else:
        text = f"**{escape(block.lead)}** " * bool(block.lead) + escape(block.text)
        if block.style == "warning":
            st.warning(text, icon=":material/warning:")
        elif block.style == "small":
            st.caption(text)
        else:
            st.markdown(text)


def _show_gallery(gallery: Gallery) -> None:
    for column, picture in in_rows(gallery.pictures, 2):
        with column.container(gap="xsmall"):
            st.markdown(f"**{escape(picture.name)}**")
            if picture.figure is not None:
                show_figure(picture.figure, picture.name)
            if picture.caption:
                st.caption(escape(picture.caption))
