"""A table of fits: one figure for all its rows, and then the chosen row in full."""

from concurrent.futures import Executor
from functools import partial
from typing import Any

import streamlit as st

from lifedist.formatting import format_cell, format_number
from lifedist.papers import FitCheck, PrintedTable, check_fits, wording
from lifedist.papers.fit_checks import check_table
from lifedist.reports.ranking import FORMATS
from lifedist.workers import Progress
from pages.parts.frame import icon_of
from pages.parts.jobs import ensure_job, show_job
from pages.parts.papers.onward import open_in_explore, open_in_fit
from pages.parts.tables import row_choice, show_table
from pages.parts.text import escape
from pages.parts.workspace import EVERYONES_RESULTS, Workspace

QUESTIONS = (
    "Do a paper's figures follow from its estimates? Are those a maximum? "
    "Does a simpler model do as well?"
)
_LABELS = {
    "name": "Model",
    "printed": "Printed",
    "at_estimates": "Ours, at its estimates",
    "at_maximum": "Ours, at our maximum",
    "verdict": "Verdict",
    "maximum": "Our search",
    "simpler": "A simpler one as good",
    "reason": "Why",
    "figure": "Figure",
    "parameter": "Parameter",
    "ours": "Ours",
    "printed_se": "Printed error",
    "our_se": "Our error",
}
_HELP = {
    "at_estimates": "What the paper's own estimates give.",
    "at_maximum": "What our fit gives, found with no starting values.",
    "verdict": "Whether the printed figures follow from the printed estimates.",
    "maximum": "How the highest likelihood that we find compares with the paper's.",
    "simpler": "The best of its sub-models and the classics that has fewer parameters, if its AICc "
    "is lower or within 2.",
}
_SIX_DIGITS = partial(format_number, digits=6)
_COLOURS: dict[str, Any] = {
    wording.REPRODUCES: "green",
    wording.WITHIN_ROUNDING: "green",
    wording.SAME: "green",
    wording.DIFFERS: "orange",
    wording.HIGHER: "blue",
    wording.HIGHER_LIMIT: "blue",
}


def show_fits(workspace: Workspace, table: PrintedTable) -> None:
    checks = _checks(table)
    if checks is None:
        return
    names = {check.row.model: check.name for check in checks}
    models = list(names)
    shown = models.index(workspace.choice("papers.row", models[0], models))
    _show_overview(workspace, checks, shown)
    keep = workspace.keep("papers.row", models[0], models)
    st.selectbox("Row in detail", models, format_func=names.__getitem__, width=380, **keep)
    _show_row(workspace, table, checks[shown])


def _checks(table: PrintedTable) -> list[FitCheck] | None:
    """None while their progress is shown."""
    key = "paper", table.title, table.rows[0].model
    if known := EVERYONES_RESULTS.get(key):
        return known

    def work(executor: Executor, progress: Progress) -> list[FitCheck]:
        checks = check_fits(table.rows, executor, progress)
        EVERYONES_RESULTS.put(key, checks)
        return checks

    job = ensure_job("paper", key, work, "Fitting the paper's models")
    return job.result if show_job(job) else None


def _show_overview(workspace: Workspace, checks: list[FitCheck], shown: int) -> None:
    higher = sum(check.maximum in (wording.HIGHER, wording.HIGHER_LIMIT) for check in checks)
    more = f" We find a higher likelihood for {higher}." * bool(higher and len(checks) > 1)
    printed = [name for name in wording.FIGURES if any(name in c.row.printed for c in checks)]
    figures = list(dict.fromkeys([*printed, "loglik"]))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.markdown(
            f"**{wording.tally(check.verdict for check in checks)}**{more}", width="stretch"
        )
        figure = st.selectbox(
            "Figure shown",
            figures,
            format_func=wording.FIGURES.__getitem__,
            width=180,
            **workspace.keep("papers.figure", figures[0], figures),
        )
    table = check_table(checks, figure).drop(columns=["table", "data", "model"])
    how = partial(_shown, figure)
    show_table(
        table,
        f"{wording.FIGURES[figure]}, printed and computed",
        labels=_LABELS,
        help=_HELP,
        formats={"printed": ".10g", "at_estimates": how, "at_maximum": how},
        column_order=list(table.columns.drop("reason")),
        height="content",
        row_height=30,
        **row_choice(
            "papers.table", shown, lambda row: workspace.change("papers", row=checks[row].row.model)
        ),
    )


def _show_row(workspace: Workspace, table: PrintedTable, check: FitCheck) -> None:
    row = check.row
    with st.container(border=True, gap="xsmall", key=f"row-{row.model}"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            badges = " ".join(
                f":{_COLOURS.get(word, 'gray')}-badge[{word}]"
                for word in (check.verdict, check.maximum)
            )
            st.markdown(f"**{escape(check.name)}** &nbsp; {badges}", width="stretch")
            if _button("Fit", row.model, "Fit this table's models to its data"):
                open_in_fit(workspace, table, row)
            purpose = "The printed estimates and our fit, over the data"
            if (row.parameters or check.fit) and _button("Explore", row.model, purpose):
                open_in_explore(row, check)
        st.markdown(escape(check.reason))
        show_details(check)


def show_details(check: FitCheck) -> None:
    left, right = st.columns([4, 3])
    with left:
        figures = check.figures().rename(index=wording.FIGURES)
        formats: Any = {"printed": ".10g"} | dict.fromkeys(figures.columns[1:], _SIX_DIGITS)
        wide = {"figure": st.column_config.TextColumn(_LABELS["figure"], width=110)}
        name = f"Figures of {check.name}"
        show_table(figures, name, labels=_LABELS, formats=formats, column_config=wide)
    with right:
        estimates = check.estimates().dropna(axis="columns", how="all")
        formats = dict.fromkeys(["printed", "printed_se"], ".10g")
        show_table(estimates, f"Estimates of {check.name}", labels=_LABELS, formats=formats)
    if check.fit and check.fit.notes:
        st.caption(f"**Our fit.** {escape(' '.join(check.fit.notes))}")


def _button(page: str, model: str, purpose: str) -> bool:
    return st.button(page, icon=icon_of(page), help=purpose, key=f"{page}-{model}")


def _shown(figure: str, value: float) -> str:
    """As the ranking has it, unless a misprinted estimate has made it enormous."""
    return format_cell(value, FORMATS[figure] if abs(value) < 1e6 else None)
