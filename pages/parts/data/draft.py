"""The data that a visitor is bringing, and their choices about how to read them."""

import base64
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import streamlit as st

from lifedist import limits
from lifedist.errors import InputError
from lifedist.reading import Reading, Source, examine, open_source
from lifedist.samples.summary import require_spread
from lifedist.samples.table import LifetimeData
from pages.parts.waiting import compute
from pages.parts.workspace import Workspace, current_workspace

# Choices that decide which table is found. Changing one makes those about its columns stale.
_FRAMING = ("encoding", "separator", "header", "layout")
_BYTES_A_CELL = 10
DRAFT = "data.draft"


@dataclass(eq=False)
class Draft:
    """`reading` is None until the page has read `content` under the present `options`."""

    content: Any
    name: str
    options: dict[str, Any] = field(default_factory=dict)
    quantity: str | None = None
    source: Source | None = None
    reading: Reading | None = None
    # The current data when this was last read: its own if that succeeded, else those before it.
    beside: LifetimeData | None = None
    was_loaded: bool = False
    # Whether it has been read, and no reading of it has been loaded yet.
    waits: bool = False
    # The doubts that the visitor has looked at, and the columns that they have asked to see.
    confirmed: set[str] = field(default_factory=set)
    in_view: list[str] = field(default_factory=list)

    @property
    def is_loaded(self) -> bool:
        """Whether the present reading is in use: it is whole, and no doubt of it waits."""
        reading = self.reading
        return bool(reading and reading.data and self.confirmed >= set(reading.cautions))

    @cached_property
    def packed(self) -> tuple[str, str] | None:
        """The file's digest and its text for the browser, unless it is too large to be kept."""
        content = self.content
        if content is not None and not isinstance(content, bytes):
            content = content.to_csv(index=False).encode()
        if content is None or len(content) > _BYTES_A_CELL * limits.KEPT_CELLS.value:
            return None
        return hashlib.sha256(content).hexdigest()[:16], base64.b64encode(content).decode()

    def record(self) -> dict[str, Any]:
        """What has been said of the file so far, as JSON can hold it."""
        corrections = self.options.get("corrections", {})
        options = self.options | {"corrections": [[*at, text] for at, text in corrections.items()]}
        options |= {"until": str(options["until"])} if options.get("until") else {}
        said = {"name": self.name, "quantity": self.quantity, "confirmed": sorted(self.confirmed)}
        return said | {"options": options}

    def key(self, name: str) -> str:
        """A widget's key, new at each reading so that the widget shows what was settled."""
        return f"data.{st.session_state.get('data.readings', 0)}.{name}"

    def change(self, changes: Mapping[str, Any]) -> None:
        if "sheet" in changes:
            self.options = {}
        elif changes.keys() & set(_FRAMING):
            self.options = {k: v for k, v in self.options.items() if k in (*_FRAMING, "sheet")}
        elif self.reading and "sheet" in self.reading.choices:
            self.options["sheet"] = self.reading.choices["sheet"]
        if "event" in changes:
            for meanings in ("status", "failed", "running"):
                self.options.pop(meanings, None)
        if changes.keys() - {"status", "corrections", "zeros", "unit"}:
            # Agreeing to leave out some rows is not agreeing to leave out others.
            self.options.pop("drop_unusable", None)
        for name, value in changes.items():
            merged = name in ("status", "corrections")
            self.options[name] = self.options.get(name, {}) | value if merged else value
        self.reading = None


def begin_draft(content: Any, name: str, **fields: Any) -> None:
    st.session_state[DRAFT] = Draft(content, name, **fields)
    st.session_state["data.choices"] = False


def resume_draft(record: Mapping[str, Any], text: str) -> None:
    options = dict(record["options"])
    options["corrections"] = {(row, column): new for row, column, new in options["corrections"]}
    said = {"quantity": record["quantity"], "confirmed": set(record["confirmed"])}
    begin_draft(base64.b64decode(text), str(record["name"]), options=options, waits=True, **said)


def drop_draft() -> None:
    st.session_state.pop(DRAFT, None)


def current_draft(workspace: Workspace) -> Draft | None:
    """The draft, unless the visitor has since turned to other data."""
    draft = st.session_state.get(DRAFT)
    return draft if draft and (draft.reading is None or draft.beside is workspace.data) else None


def waiting_draft(workspace: Workspace) -> Draft | None:
    draft = current_draft(workspace)
    return draft if draft and draft.waits else None


def use_changed_data(workspace: Workspace, changed: LifetimeData) -> None:
    """Put a changed form of the current data in their place, and keep their reading on screen."""
    draft = current_draft(workspace)
    workspace.use_data(changed)
    if draft:
        draft.beside = changed


def confirm_reading(draft: Draft) -> None:
    if draft.reading:
        draft.confirmed |= set(draft.reading.cautions)
        _use_if_settled(draft, current_workspace())


def _use_if_settled(draft: Draft, workspace: Workspace) -> None:
    if draft.is_loaded and draft.reading and (data := draft.reading.data):
        workspace.use_data(replace(data, quantity=draft.quantity or data.quantity))
        draft.was_loaded, draft.content = True, None
        vars(draft).pop("packed", None)
    draft.beside, draft.waits = workspace.data, not draft.was_loaded


def read_draft(draft: Draft) -> None:
    """Read the draft, and make it the current data if nothing stands in the way."""
    workspace = current_workspace()
    try:
        if draft.source is None:
            draft.source = compute(partial(open_source, draft.content, draft.name), label="Opening")
        reading = compute(partial(examine, draft.source, **draft.options), label="Reading")
    except InputError as error:
        reading = Reading(problem=str(error))
    # With no failures there is nothing to fit, but there are bounds to give.
    if reading.data and reading.data.sample.failures:
        try:
            require_spread(reading.data.sample)
        except InputError as error:
            reading = replace(reading, data=None, problem=str(error))
    draft.reading = reading
    _use_if_settled(draft, workspace)
    st.session_state["data.readings"] = st.session_state.get("data.readings", 0) + 1
