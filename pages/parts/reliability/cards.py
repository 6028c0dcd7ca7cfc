"""An answer on screen: in full, or as a small card."""

import streamlit as st

from lifedist.formatting import listed
from lifedist.reliability import Answer
from lifedist.reliability.tables import Tabled
from pages.parts.reliability.analysis import ReliabilityAnalysis
from pages.parts.remarks import show_notes, show_warnings
from pages.parts.tables import show_table
from pages.parts.text import escape


def show_answer(page: ReliabilityAnalysis, answer: Answer) -> None:
    with st.container(gap="xsmall"):
        show_figure_of(answer)
        show_words(page, answer)


def show_figure_of(answer: Answer) -> None:
    st.metric(escape(answer.heading), escape(answer.figure), width="content")


def show_words(page: ReliabilityAnalysis, answer: Answer, headline: bool = False) -> None:
    """Only the headline names the models, and says that another fits better: that holds for all."""
    st.markdown(escape(answer.sentence))
    spread = page.spread(answer)
    others = [spread.better * headline, spread.disagreement] if spread else []
    show_warnings([*page.warnings * headline, *page.own_warnings(answer), *others])
    # A warning that the models disagree has given their figures already.
    unsaid = spread and page.workspace.chosen and not spread.disagreement
    rivals = [spread.sentence] if spread and unsaid and (headline or len(spread.table) > 1) else []
    # The answer's own notes come first: after the rivals, their "This" would point at one of those.
    show_notes([*answer.notes, *[answer.basis] * headline, *rivals])


def show_card(page: ReliabilityAnalysis, answer: Answer) -> None:
    with st.container(gap="xxsmall"):
        show_figure_of(answer)
        st.markdown(escape(answer.range or answer.sentence))
        spread = page.spread(answer)
        for warning in filter(None, [*page.own_warnings(answer), spread and spread.disagreement]):
            st.caption(f":orange[:material/warning:] {escape(warning)}")
        # What holds for every interval has been said under the headline.
        show_notes(note for note in answer.notes if note not in answer.interval.notes)


def show_tabled(table: Tabled) -> None:
    show_table(table.frame, table.name, labels=table.labels, formats=table.formats)
    for note in dict.fromkeys(table.notes.values()):
        rows = listed(str(row) for row, each in table.notes.items() if each == note)
        st.caption(f"**{escape(rows)}:** {escape(note)}")
