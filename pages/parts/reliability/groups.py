"""Whether the groups in the data differ."""

from concurrent.futures import Executor
from functools import partial

import streamlit as st

from lifedist.figures.reliability import groups_figure
from lifedist.formatting import Format, format_p_value
from lifedist.reliability import GroupComparison, compare_groups, group_columns
from lifedist.reliability.groupings import MOST_GROUPS, not_groupings
from lifedist.reliability.tables import group_table
from lifedist.samples.datasets import dataset_table
from lifedist.workers import Progress
from pages.parts.figures import show_figure
from pages.parts.frame import link_to
from pages.parts.reliability.analysis import ReliabilityAnalysis, frequentist_method
from pages.parts.reliability.cards import show_tabled
from pages.parts.remarks import show_notes, show_warnings
from pages.parts.tables import show_table
from pages.parts.text import escape

_EXAMPLE = "gehan"
_TESTS_HELP = (
    "The log-rank test needs no model. With one shape, each group's lives are another's stretched "
    "by a factor. With separate fits every parameter may differ, so it finds curves that cross."
)


def show_groups(page: ReliabilityAnalysis) -> None:
    workspace, data = page.workspace, page.workspace.data
    columns = workspace.cached("group columns", group_columns, data)
    if columns:
        _compare(page, columns)
    else:
        _explain_absence(page)
    for reason in workspace.cached("not groupings", not_groupings, data):
        st.caption(f"{escape(reason)} The tab **Failure modes** does that.")


def _compare(page: ReliabilityAnalysis, columns: list[str]) -> None:
    workspace, analysis, data = page.workspace, page.analysis, page.workspace.data
    keep = workspace.keep("groups", columns[0], columns)
    column = st.selectbox("Compare by", columns, width=240, **keep)
    compare = partial(
        compare_groups,
        page.approach.held_model,
        data,
        column,
        level=workspace.level,
        side=workspace.settings.side,
        method=frequentist_method(workspace),
    )

    def work(executor: Executor, progress: Progress) -> GroupComparison:
        return compare(executor=executor, progress=progress)

    key = analysis.key, frequentist_method(workspace), column, workspace.settings.side
    if found := analysis.in_background("groups", key, work, "Comparing groups"):
        _show_comparison(page, found)


def _show_comparison(page: ReliabilityAnalysis, found: GroupComparison) -> None:
    analysis = page.analysis
    words, picture = st.columns(2, gap="medium")
    with words, st.container(gap="xsmall"):
        verdict = {True: "They differ", False: "No clear difference", None: "Cannot be told"}
        st.metric("Do the groups differ?", verdict[found.differ])
        st.markdown(escape(found.sentence))
        show_warnings(found.warnings)
        labels = {"test": "Test", "statistic": "Chi-squared"}
        table = found.test_table().drop(columns="note")
        formats: dict[str, Format] = {"statistic": ".2f", "df": ".0f", "p": format_p_value}
        show_table(
            table, "Tests of the groups", labels=labels, help={"test": _TESTS_HELP}, formats=formats
        )
        for test in found.tests:
            if test.note and test.note not in found.warnings:
                st.caption(f"**{test.name}:** {escape(test.note)}")
        show_notes([*found.notes, found.basis])
    with picture:
        figure = analysis.ask(
            ("groups", found.column, found.level), groups_figure, found, analysis.quantity
        )
        show_figure(figure, "Survival by group")
        st.caption("Steps are the data, and dots each group's fit.")
    show_tabled(group_table(found, page.workspace.settings.side))


def _explain_absence(page: ReliabilityAnalysis) -> None:
    workspace = page.workspace
    st.markdown(
        "These data have no groups. To compare two suppliers or treatments, add a column that "
        f"names each unit's group, with from 2 to {MOST_GROUPS} different values."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("See an example", on_click=lambda: workspace.use_data(dataset_table(_EXAMPLE)))
        link_to("Data", "Bring a file")
        if not workspace.data.covariates.columns.empty:
            link_to("Regression", "Use the other columns in a regression")
