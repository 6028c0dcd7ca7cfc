"""Opening a saved analysis, and what there is to say of it."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import partial

import streamlit as st

from lifedist import limits
from lifedist.errors import InputError
from lifedist.formatting import format_number
from lifedist.reports.analysis_file import open_analysis
from lifedist.reports.analysis_results import Results
from pages.parts.errors import show_error
from pages.parts.remarks import show_warnings
from pages.parts.report.running import Study, study_key
from pages.parts.report.state import start_afresh
from pages.parts.tables import show_table
from pages.parts.text import escape
from pages.parts.waiting import compute
from pages.parts.workspace import Workspace, current_workspace

_OPENED, _TURN, _REFUSAL = "report.opened", "report.turn", "report.refusal"


@dataclass(frozen=True)
class _Opened:
    """It holds for as long as the data and the choices have this `key`."""

    key: Hashable
    name: str
    results: Results | None
    notes: tuple[str, ...]


def offer_to_open() -> None:
    state = st.session_state
    turn = state.get(_TURN, 0)
    file = st.file_uploader(
        "Open a saved analysis",
        help="It takes the place of your current data and choices.",
        key=f"report.file.{turn}",
        max_upload_size=limits.FILE_MB.value,
    )
    if file is None:
        return
    try:
        saved = compute(partial(open_analysis, file.getvalue()), label="Opening")
        start_afresh(saved.analysis)
        key = study_key(current_workspace())
        state[_OPENED] = _Opened(key, file.name, saved.results, saved.notes)
    except InputError as error:
        state[_REFUSAL] = study_key(current_workspace()), f"{file.name[:80]}: {error}"
    # A new uploader is an empty one, so the file is not opened again over later choices.
    state[_TURN] = turn + 1
    st.rerun()


def show_opened(workspace: Workspace, study: Study | None) -> None:
    """The file's own results are only ever shown beside those computed now."""
    key, opened = study_key(workspace), st.session_state.get(_OPENED)
    refused_at, refusal = st.session_state.get(_REFUSAL, (None, ""))
    if refused_at == key:
        show_error(InputError(refusal))
        return
    if opened is None or opened.key != key:
        return
    message = f"Opened **{escape(opened.name)}**. Every figure is computed anew from its data."
    changes = (
        opened.results.changes(Results.of(study.findings)) if study and opened.results else None
    )
    if changes is not None and changes.empty:
        message += " They agree with the results in the file."
    st.success(message, icon=":material/folder_open:")
    show_warnings(opened.notes)
    if changes is not None and not changes.empty:
        st.warning(
            "Some results in the file differ from those computed now. The pages show the new ones.",
            icon=":material/warning:",
        )
        labels = {"figure": "Figure", "saved": "In the file", "now": "Now"}
        formats = dict.fromkeys(changes.columns, partial(format_number, digits=6))
        show_table(changes, "Results that have changed", labels=labels, formats=formats)
