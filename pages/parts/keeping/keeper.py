"""What the browser is told, so that it can keep the analysis. keeper.js is the other half."""

import base64
import json
import secrets
import zlib
from dataclasses import replace
from functools import partial
from typing import Any
from weakref import WeakValueDictionary

import streamlit as st

from lifedist import limits
from lifedist.errors import InputError
from lifedist.reports.analysis_packed import (
    LONGEST_IN_A_LINK,
    Rows,
    cell_count,
    pack_rows,
    pack_state,
)
from lifedist.samples.table import LifetimeData
from pages.parts.data.draft import DRAFT
from pages.parts.keeping.aside import Aside
from pages.parts.report.state import analysis_of
from pages.parts.waiting import compute, visitor_executor
from pages.parts.workspace import Workspace, current_workspace

# Streamlit holds a visit in memory for two minutes after its tab has gone. This holds it no longer.
_VISITS: "WeakValueDictionary[str, Keeper]" = WeakValueDictionary()
_WORK = ("workspace", "visitor", "jobs", DRAFT)


class Keeper:
    def __init__(self) -> None:
        self.visit = secrets.token_hex(16)
        # A script that is no browser has nothing kept, and would never answer.
        self.in_browser = st.context.url is not None
        # Until the browser has said what it holds, nothing is drawn and nothing is told.
        self.asking = self.in_browser
        # What the browser has sent, until it has been opened. A click may interrupt that.
        self.arrival: dict[str, Any] | None = None
        # Each analysis that is opened is kept beside the one before it, and not in its place.
        self.opened = 0
        # Whether what the browser sent could not be used, so that no new tab should start on it.
        self.refused = False
        self.rows: Rows | None = None
        # Data that the browser is not asked to keep, and why.
        self.too_large: LifetimeData | None = None
        self.why = ""
        self.aside = Aside()
        # The digests of the texts in this run's messages, and of those that the browser has had.
        self.sending: frozenset[str] = frozenset()
        self.sent = self.sending
        # What a reload of this tab carries on with, by its key in the session.
        self.work: dict[str, Any] = {}
        _VISITS[self.visit] = self
        self._told: dict[str, Any] = {}
        self._serial = 0

    def follow_data(self, workspace: Workspace) -> None:
        """Pack the visitor's own data, once for each set."""
        self.aside = Aside.of(workspace) if self.in_browser else self.aside
        data = workspace.own_data
        if data is None or data is self.too_large or (self.rows and self.rows.data is data):
            return
        try:
            limits.KEPT_CELLS.check(cell_count(data), "Leave out some covariates")
            self.too_large = None
            if self.in_browser:
                packed = compute(partial(pack_rows, data), label="Keeping your data")
                self.rows = replace(packed, data=data)
        except InputError as error:
            self.rows, self.too_large, self.why = None, data, str(error)

    @property
    def texts(self) -> dict[str, str]:
        """All that the browser is sent only once, by digest."""
        return self.aside.texts | ({self.rows.digest: self.rows.text} if self.rows else {})

    def unsent_texts(self) -> dict[str, str]:
        self.sending = frozenset(self.texts)
        return {digest: text for digest, text in self.texts.items() if digest not in self.sent}

    def hold_work(self) -> None:
        state = st.session_state
        state.setdefault("jobs", {})
        self.work = {key: state[key] for key in _WORK if key in state}

    def take_over(self, visit: str) -> bool:
        """Carry on from this tab's visit before a reload, if that is still in memory.

        Its results are then there at once, and its jobs go on. Only the tab knows the `visit`.
        """
        before = _VISITS.pop(visit, None) if visit != self.visit else None
        if not (before and before.work):
            return False
        if "visitor" in before.work:
            before.work["visitor"].present = visitor_executor().visitor.present
        st.session_state.update(before.work)
        self.rows, self.too_large, self.why = before.rows, before.too_large, before.why
        self.sent = self.sending = before.sent
        return True

    def tell(self, workspace: Workspace, only_news: bool = False) -> None:
        """Send the state in a style element, which takes no place and so suits any fragment."""
        note = self._note(workspace)
        if only_news and note == self._told:
            return
        self._told, self._serial = note, self._serial + 1
        text = base64.b64encode(json.dumps(note | {"serial": self._serial}).encode()).decode()
        st.html(f'<style data-analysis="{text}"></style>')

    def end_run(self) -> None:
        if self.in_browser and not self.asking:
            self.tell(current_workspace(), only_news=True)
            self.sent = self.sending

    def _note(self, workspace: Workspace) -> dict[str, Any]:
        analysis, own = analysis_of(workspace), workspace.own_data
        rows = self.rows if self.rows and self.rows.data is own else None
        on_own = workspace.data is own and not workspace.missing_data
        digest = (rows.digest if rows else "") if on_own else "" if workspace.missing_data else None
        aside = self.aside.record
        state = pack_state(analysis, workspace.tabs, digest)
        unkept = f"'{own.title}' is too large for a browser to keep." if own and not rows else ""
        return {
            "visit": self.visit,
            "opened": self.opened,
            "refused": self.refused,
            "state": state,
            # Turning to another tab is no new work.
            "mark": zlib.crc32(pack_state(analysis, {}, digest).encode() + repr(aside).encode()),
            "blank": workspace.is_blank and not aside,
            "aside": aside,
            "digests": list(self.texts),
            "digest": rows.digest if rows else "",
            "own": bool(own or workspace.missing_data or aside),
            "onOwn": on_own,
            "missing": workspace.missing_data or unkept,
            "title": "No data" if workspace.missing_data else workspace.data.title[:80],
            "model": workspace.chosen.name[:80] if workspace.chosen else "",
            "stateFitsLink": len(state) <= LONGEST_IN_A_LINK,
            "rowsFitLink": bool(rows and rows.fits_a_link),
        }


def current_keeper() -> Keeper:
    if "keeper" not in st.session_state:
        st.session_state["keeper"] = Keeper()
    return st.session_state["keeper"]
