"""A visitor's settings, and the widgets that are tied to them."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable
from contextlib import suppress
from typing import Any

import streamlit as st

from lifedist.errors import InputError
from lifedist.settings import Settings
from lifedist.settings.fields import Path, Scope, afresh, field_types, value_at


class Choices(ABC):
    def __init__(self) -> None:
        self.page = "Home"
        self.settings = Settings()
        # What the settings were chosen for, and those that were chosen for something else.
        self._scopes = self._current_scopes()
        self._set_aside: dict[tuple[Scope, Hashable], Settings] = {}
        # The keys of the widgets in the run before this one, and in this one so far.
        self._drawn_before: set[str] = set()
        self._drawn: set[str] = set()

    @property
    def level(self) -> float:
        return self.settings.level_on(self.page)

    def begin(self, page: str) -> None:
        """Start a run of this page."""
        self.page, self._drawn_before, self._drawn = page, self._drawn, set()

    def change(self, page: str = "", /, **values: Any) -> None:
        """Set fields of a page's settings, or with no page those of the whole analysis."""
        self.settings = self.settings.changed(page, **values)
        self._follow_scopes()

    def restore(self, settings: Settings) -> None:
        """Take settings that were chosen for the current data and model."""
        self.settings = settings
        self._scopes = self._current_scopes()

    def choice(
        self,
        name: str,
        default: Any = None,
        options: Collection[Any] | None = None,
        of: str | Path = (),
    ) -> Any:
        """The value that `keep` would give a widget, whether or not it is on screen."""
        path = self.path(name, of)
        value = self.level if path == ("level",) else value_at(self.settings, path)
        usual = value_at(Settings(), path) if default is None else default
        if options is not None and not isinstance(usual, list | tuple):
            return next((option for option in options if option == value), usual)
        value = usual if value is None else value
        if not isinstance(value, list | tuple):
            return value
        return [each for each in dict.fromkeys(value) if options is None or each in options]

    def keep(
        self,
        name: str,
        default: Any = None,
        options: Collection[Any] | None = None,
        of: str | Path = (),
    ) -> Any:
        """Arguments that tie a widget to a field of this page's settings, or of the whole's.

            curve = st.selectbox("Curve", CURVES, **workspace.keep("curve", options=CURVES))

        `default` stands in for None, and for a value that is not among `options`. Without it, the
        field's own default does. `of` gives the key, or the keys, in a field that is a mapping.
        A `name` such as "papers.figure" is that of a field in another part of the settings.
        """
        path = self.path(name, of)
        key = ".".join([self.page, name, *path[2:]])
        value = self.choice(name, default, options, of)
        # A widget that comes back is sent its value only if that is assigned. One that has stayed
        # is left alone, as someone may be typing in it.
        stayed = key in self._drawn_before or key in self._drawn
        if not (stayed and key in st.session_state and st.session_state[key] == value):
            st.session_state[key] = value
        self._drawn.add(key)

        def remember() -> None:
            with suppress(InputError):  # What is too large to keep goes back to what it was.
                self.settings = self.settings.changed_at(path, st.session_state[key])
            self._follow_scopes()

        return {"key": key, "on_change": remember, "persist_state": "session"}

    def path(self, name: str, of: str | Path) -> Path:
        page, _, name = name.rpartition(".")
        page, fields = page or self.page.lower(), field_types(Settings)
        own = page in fields and name in field_types(fields[page])
        return (*[page] * own, name, *([of] if isinstance(of, str) else of))

    @abstractmethod
    def _current_scopes(self) -> dict[Scope, Hashable]:
        """What the settings are being chosen for: which rows, which columns and which model."""

    def _follow_scopes(self) -> None:
        """A time that suits one set of data is set aside for as long as another is current."""
        before, self._scopes = self._scopes, self._current_scopes()
        for scope, now in self._scopes.items():
            if now != before[scope]:
                self._set_aside[scope, before[scope]] = self.settings
                self.settings = afresh(self.settings, scope, self._set_aside.get((scope, now)))
