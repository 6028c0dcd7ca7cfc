"""Opening an analysis from a file, from a link or from what the browser has kept."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from lifedist import limits
from lifedist.errors import InputError
from lifedist.reports.analysis import Analysis
from lifedist.reports.analysis_file import open_analysis
from lifedist.reports.analysis_packed import Rows, State, unpack_rows, unpack_state
from lifedist.reports.analysis_results import Results
from lifedist.samples.datasets import dataset_table
from lifedist.samples.table import LifetimeData
from pages.parts.errors import log_error, show_error
from pages.parts.keeping.aside import open_aside
from pages.parts.keeping.keeper import Keeper, current_keeper
from pages.parts.remarks import show_warnings
from pages.parts.report.state import analysis_of, start_afresh
from pages.parts.waiting import compute
from pages.parts.workspace import FIRST_DATA, Workspace, current_workspace

_OPENED, _TURN, _NEWS = "keeping.opened", "keeping.turn", "keeping.news"
_NOT_CARRIED = "This link was made over someone's own data, and does not carry them."
_NOT_KEPT = "This browser did not keep the data of your analysis."


@dataclass(frozen=True)
class OpenedFile:
    name: str
    analysis: Analysis
    results: Results | None


@dataclass(frozen=True)
class _News:
    """It is shown until the visitor turns to another page, or to other data."""

    page: str
    data: LifetimeData
    refusals: tuple[str, ...]
    notes: tuple[str, ...]


def offer_to_open() -> None:
    state, page = st.session_state, current_workspace().page
    turn = state.get(_TURN, 0)
    file = st.file_uploader(
        "Open a saved analysis",
        help="It takes the place of your current data and choices.",
        key=f"keeping.file.{turn}",
        max_upload_size=limits.FILE_MB.value,
    )
    if file is None:
        return
    try:
        saved = compute(partial(open_analysis, file.getvalue()), label="Opening")
        start_afresh(saved.analysis)
        current_keeper().opened += 1
        state[_OPENED] = OpenedFile(file.name, analysis_of(current_workspace()), saved.results)
        _announce(page, (), saved.notes)
    except InputError as error:
        _announce(page, [f"{file.name[:80]}: {error}"], ())
    # A new uploader is an empty one, so the file is not opened again over later choices.
    state[_TURN] = turn + 1
    st.rerun()


def opened_file() -> OpenedFile | None:
    return st.session_state.get(_OPENED)


def files_tried() -> int:
    return st.session_state.get(_TURN, 0)


def open_arrival(keeper: Keeper, page: str) -> None:
    """Open what the browser has kept, and then a link over it, which leaves its data on offer."""
    arrival, keeper.refused = keeper.arrival or {}, False
    refusals: list[str] = []
    notes: list[str] = []
    if keeper.asking and keeper.take_over(str(arrival.pop("before", ""))):
        arrival.pop("kept", None)
    for source, subject in (("kept", "The analysis kept in this browser"), ("link", "This link")):
        if not isinstance(arrival.get(source), Mapping):
            continue
        try:
            state = _open(keeper, arrival[source], source == "link")
            notes += state.notes
            whole = state.has_data
        except Exception as error:  # Whatever is kept must never lock its owner out.
            log_error(error)
            cause = error if isinstance(error, InputError) else "The fault is ours."
            refusals.append(f"{subject} cannot be opened. {cause}")
            whole = False
        keeper.refused |= source == "kept" and not whole
        keeper.opened += source == "link" or not whole or not keeper.asking
        del arrival[source]
    _announce(page, refusals, notes)
    keeper.arrival, keeper.asking = None, False


def show_news(workspace: Workspace) -> None:
    news = st.session_state.get(_NEWS)
    if news and news.page == workspace.page and news.data is workspace.data:
        for refusal in news.refusals:
            show_error(InputError(refusal))
        show_warnings(news.notes)
    elif news:
        del st.session_state[_NEWS]


def _announce(page: str, refusals: Iterable[str], notes: Iterable[str]) -> None:
    st.session_state[_NEWS] = _News(page, current_workspace().data, tuple(refusals), tuple(notes))


def _open(keeper: Keeper, parts: Mapping[str, Any], from_link: bool) -> State:
    text, packed, missing = (str(parts.get(name) or "") for name in ("state", "rows", "missing"))
    texts = parts.get("texts") or {}
    # Whoever made a link without their data still has them.
    at_hand = keeper.rows if from_link and not packed else None
    state, rows = compute(partial(_unpack, text, packed, at_hand, from_link), label="Opening")
    start_afresh(state.analysis)
    workspace = current_workspace()
    workspace.tabs = dict(state.tabs)
    if not state.chosen:
        workspace.unchoose_model()
    workspace.restore(state.analysis.settings)
    if rows and rows.data.dataset_id is None:
        workspace.own_data, keeper.rows = rows.data, rows
    if not from_link:
        open_aside(workspace, parts.get("aside") or {}, texts)
        keeper.sent = keeper.sending = frozenset([*texts, *([rows.digest] if rows else [])])
    if not state.has_data:
        workspace.missing_data = _NOT_CARRIED if from_link else missing[:300] or _NOT_KEPT
    return state


def _unpack(
    text: str, packed: str, at_hand: Rows | None, from_link: bool
) -> tuple[State, Rows | None]:
    rows = unpack_rows(packed, from_link) if packed else at_hand
    by_digest = {rows.digest: rows.data} if rows else {}
    return unpack_state(text, by_digest, dataset_table(FIRST_DATA), from_link), rows
