"""What the Explore page shows, kept in step with the workspace and with the page's address."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from lifedist.arrays import Floats
from lifedist.errors import InputError
from lifedist.figures.live.overlay import Overlay, overlay_of
from lifedist.figures.live.view import OWN_DATA, View
from lifedist.reports.links import link_fields, link_query, query_fields, read_link
from lifedist.samples.datasets import dataset_table
from lifedist.workers.cache import ResultCache
from pages.parts.explore.address import Address
from pages.parts.waiting import compute
from pages.parts.workspace import Workspace

Result = TypeVar("Result")
# A class opens the same link at once. Pictures are large, so they have a small cache of their own.
_EVERYONES_PICTURES = ResultCache(120)


class Explorer:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.view = View(workspace.distribution)
        self.address = Address()
        # The sliders' stops, which stay put while a thumb moves along them.
        self.stops: dict[str, Floats] = {}
        self.fine = False
        # Whether the visitor has just turned the data on.
        self.meeting_data = False
        # The curves for which the axes were last settled.
        self.framed_for: Hashable = None
        # Why the last thing typed was not accepted.
        self.refusal = ""
        self._saved = ""
        self._own_pictures = ResultCache(6)

    @staticmethod
    def of(workspace: Workspace) -> Explorer:
        """The visitor's own, brought up to date with what they have chosen on other pages."""
        explorer = st.session_state.get("explorer")
        if explorer is None or explorer.workspace is not workspace:
            explorer = st.session_state["explorer"] = Explorer(workspace)
        explorer._catch_up()
        return explorer

    @property
    def curves_key(self) -> Hashable:
        """Changes whenever the curves or the data under them do."""
        view = self.view
        curves = View(view.distribution, view.pins, view.sweep, view.sweep_values, view.data)
        return link_query(curves), view.scales, self.workspace.data_key if view.data else None

    @property
    def overlay(self) -> Overlay | None:
        if not self.view.data:
            return None
        return self.workspace.cached("overlay", overlay_of, self.workspace.data)

    @property
    def unit(self) -> str:
        """Time has a unit only while data are shown."""
        return self.workspace.sample.unit if self.view.data else ""

    @property
    def is_saved(self) -> bool:
        return link_query(self.view) == self._saved

    def change(self, **fields: Any) -> None:
        self.view = replace(self.view, **fields)

    def move(self, values: dict[str, float], afresh: bool = False) -> None:
        """Set the sliders. `afresh` centres them there, and frames the curves anew."""
        workspace = self.workspace
        workspace.try_model(workspace.model, workspace.parameters | values)
        self.view = self.view.moved_to(workspace.distribution)
        if afresh:
            self.stops = {}
            self.change(axes=self.view.axes if self.view.hold else {})

    def show_data(self, shown: bool) -> None:
        data = (self.workspace.data.dataset_id or OWN_DATA) if shown else ""
        data = "" if self.workspace.missing_data else data
        if data != self.view.data:
            self.change(data=data, axes=self.view.axes if self.view.hold else {})

    def switch_data(self, shown: bool) -> None:
        self.show_data(shown)
        self.meeting_data = shown

    def open(self, view: View) -> None:
        """Show a view exactly as it is."""
        self.workspace.try_model(view.distribution.model, view.distribution.params)
        self.view, self.stops = view, {}
        self.framed_for = self.curves_key

    def save(self) -> None:
        """Put the view in the address, and among the choices that a saved analysis holds."""
        self._saved = link_query(self.view)
        with suppress(InputError):  # A view can be too long for any link.
            self.workspace.change("explore", link=self._saved)
        self.address.write(link_fields(self.view))

    def tie(self, name: str, value: Any, on_change: Callable[[Any], object]) -> dict[str, Any]:
        """Arguments that make a widget show `value`, and hand a new one to `on_change`."""
        key = f"explore.{name}"
        if key not in st.session_state or st.session_state[key] != value:
            st.session_state[key] = value

        def receive() -> None:
            try:
                on_change(st.session_state[key])
            except InputError as error:
                self.refusal = str(error)

        return {"key": key, "on_change": receive}

    def field(self, name: str) -> dict[str, Any]:
        """Arguments that tie a widget to a field of the view."""
        return self.tie(name, getattr(self.view, name), lambda value: self.change(**{name: value}))

    def derived(self, function: Callable[..., Result], *args: Any, key: Hashable = None) -> Result:
        """`function(*args)` from a worker. It may depend only on the curves and on `key`."""
        own = self.view.data == OWN_DATA
        pictures = self._own_pictures if own else _EVERYONES_PICTURES
        return compute(
            partial(function, *args), pictures, (function.__name__, self.curves_key, key)
        )

    def _catch_up(self) -> None:
        restored = self.workspace.settings.explore.link or self._saved
        if restored != self._saved:
            with suppress(InputError):
                self.view = read_link(restored)[0]
                if not self.workspace.has_tried:
                    shown = self.view.distribution
                    self.workspace.try_model(shown.model, shown.params)
            self._saved = restored
        current = self.workspace.distribution
        if current.model != self.view.distribution.model:
            self.stops = {}
        self.view = self.view.moved_to(current)
        self.show_data(bool(self.view.data))


def follow_link(workspace: Workspace) -> None:
    """Open the view in the page's address, if the visitor has come by a link."""
    explorer = Explorer.of(workspace)
    fields = explorer.address.new_link(changed_here=not explorer.is_saved)
    if fields is None:
        return
    try:
        if not query_fields(fields):
            return
        view, unused = read_link(fields)
    except InputError as error:
        explorer.address.refuse(error)
        return
    if unused:
        names = ", ".join(f"'{key[:20]}'" for key in unused[:5])
        explorer.address.note(f"Part of this link meant nothing here, and was left out: {names}.")
    if view.data == OWN_DATA and workspace.missing_data:
        view = replace(view, data="")
    elif view.data == OWN_DATA and workspace.own_data:
        workspace.use_data(workspace.own_data)
    elif view.data == OWN_DATA:
        explorer.address.note("This link was made over uploaded data, which it does not carry.")
        view = replace(view, data="")
    elif view.data:
        if workspace.data is workspace.own_data:
            explorer.address.note(
                "This link has made an example the current data. Your own are still under "
                "'Current data'."
            )
        workspace.use_data(dataset_table(view.data))
    for other in (*view.pins, *filter(None, [view.stress])):
        workspace.add_model(other.model)
    explorer.open(view)
