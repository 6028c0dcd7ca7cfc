"""The files that a visitor can take away. Each is made only when it is asked for."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifedist.errors import InputError
from lifedist.reports.analysis_file import save_analysis
from lifedist.reports.study.html import to_html
from lifedist.reports.study.one_page import one_page_summary, summary_findings
from lifedist.reports.study.script import python_script
from lifedist.selection.comparison import Comparison
from pages.parts.errors import show_error
from pages.parts.report.running import Study
from pages.parts.report.state import analysis_of, name_of_files
from pages.parts.waiting import compute, visitor_executor
from pages.parts.workspace import Workspace

# With fewer cells than this, no host's limit on the size of a file is in reach.
_SURELY_SMALL = 20_000


def offer_files(
    workspace: Workspace, study: Study | None, places: Sequence[DeltaGenerator]
) -> None:
    """The analysis can be saved before its results are there."""
    stem, executor = name_of_files(workspace), visitor_executor(urgent=True)
    save = partial(save_analysis, study.findings if study else analysis_of(workspace))

    def in_pool(make: Callable[[], str]) -> Callable[[], str]:
        return lambda: executor.submit(make).result()

    report, summary, script, analysis = places
    interactive = workspace.settings.report.interactive
    with report:
        make = in_pool(partial(to_html, study.document, interactive)) if study else None
        _button("Download report", make, f"{stem}-report.html", "text/html", primary=True)
        st.caption("One HTML file. It opens offline, and prints to paper or PDF.")
    with summary:
        make = in_pool(partial(one_page_summary, study.findings)) if study else None
        _button("One-page summary", make, f"{stem}-summary.html", "text/html")
        st.caption("The plot, the answers and their warnings, to print.")
    with script:
        make = in_pool(partial(python_script, study.findings)) if study else None
        _button("Download script", make, f"{stem}_script.py".replace("-", "_"), "text/x-python")
        st.caption("Python that holds the data, and computes the same figures.")
    with analysis:
        refusal = _refusal(workspace, save)
        make = None if refusal else in_pool(save)
        _button("Save analysis", make, f"{stem}-analysis.json", "application/json")
        st.caption("The data, your choices on every page" + ", and the results" * bool(study) + ".")
        if refusal:
            show_error(InputError(refusal))


def offer_summary(workspace: Workspace, comparison: Comparison | None = None) -> None:
    """For another page: it works out only what the summary needs, when that is asked for."""
    analysis, executor = analysis_of(workspace), visitor_executor(urgent=True)
    st.download_button(
        "One-page summary",
        lambda: one_page_summary(summary_findings(analysis, executor, comparison), None, executor),
        f"{name_of_files(workspace)}-summary.html",
        "text/html",
        help="The plot, answers, assumptions and warnings. Open it to print it or save a PDF.",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def _button(
    label: str, make: Callable[[], str] | None, name: str, mime: str, primary: bool = False
) -> None:
    st.download_button(
        label,
        make or "",
        name,
        mime,
        key=f"report.{label}",
        on_click="ignore",
        type="primary" if primary else "secondary",
        icon=":material/download:",
        disabled=make is None,
        width="stretch",
    )


def _refusal(workspace: Workspace, save: Callable[[], str]) -> str:
    """A download cannot say why it failed, so a large analysis is tried beforehand."""
    rows, columns = workspace.data.covariates.shape
    if rows * (columns + 2) < _SURELY_SMALL:
        return ""

    def attempt() -> str:
        try:
            save()
        except InputError as error:
            return str(error)
        return ""

    return compute(attempt, workspace.results, ("saving", workspace.data_key))
