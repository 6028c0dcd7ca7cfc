"""The visitor's table, with a role picker above each column."""

import html
from pathlib import Path

import streamlit as st

from lifedist.reading import Reading
from lifedist.reading.findings import quoted
from lifedist.reading.options import ROLE_NAMES
from pages.parts.data.draft import Draft
from pages.parts.text import escape

_STYLE = Path(__file__).with_name("table.css")
_NO_ROLE, _BOTH = "covariate", "event mode"
_PICKS = {_NO_ROLE: "Covariate", **ROLE_NAMES, _BOTH: "Status and mode"}
_SHOWN_ROWS = 6
# More columns than fit a screen are put in order of interest, and more than this are left off.
_FITTING_COLUMNS, _MOST_COLUMNS = 6, 24


def show_table_and_roles(draft: Draft, reading: Reading) -> None:
    if reading.table is None:
        return
    cells = reading.table.cells
    shown = _in_view(draft, reading, list(cells))
    st.html(_STYLE)
    with st.container(horizontal=True, wrap=False, gap="xsmall", key="data-table"):
        for label in shown:
            with st.container(width=150, gap="xsmall"):
                _show_column(draft, reading, label)
    size = f"{len(cells):,} {reading.table.noun}{'s' * (len(cells) > 1)}"
    size = f"the first {_SHOWN_ROWS} of {size}" if len(cells) > _SHOWN_ROWS else size
    columns = f"{len(shown)} column{'s' * (len(shown) > 1)}"
    order = ", those in use first" * (len(cells.columns) > _FITTING_COLUMNS)
    st.caption(f"Shown: {size} in {columns}{order}.")
    if hidden := [label for label in cells if label not in shown]:
        key = draft.key("more")
        st.selectbox(
            f"Bring one of the other {len(hidden)} columns into view",
            hidden,
            None,
            key=key,
            width=320,
            on_change=lambda: draft.in_view.append(st.session_state[key]),
        )


def _in_view(draft: Draft, reading: Reading, labels: list[str]) -> list[str]:
    if len(labels) <= _FITTING_COLUMNS:
        return labels
    first = [label for label in labels if _roles_of(reading, label)]
    first += [label for label in draft.in_view if label in labels]
    first += [label for label in labels if _is_in_doubt(reading, label)]
    return list(dict.fromkeys(first + labels))[: max(_MOST_COLUMNS, len(set(first[:60])))]


def _roles_of(reading: Reading, label: str) -> list[str]:
    return [role for role in ROLE_NAMES if reading.choices.get(role) == label]


def _is_in_doubt(reading: Reading, label: str) -> bool:
    asked = reading.question.text if reading.question else ""
    return any(quoted(label) in text for text in (asked, *reading.cautions))


def _show_column(draft: Draft, reading: Reading, label: str) -> None:
    assert reading.table is not None
    held, cells = _roles_of(reading, label), reading.table.cells
    key = draft.key(f"role.{cells.columns.get_loc(label)}")

    def change() -> None:
        picked = [role for role in st.session_state[key].split() if role != _NO_ROLE]
        # A role that is given up stays empty, but for the time, which another column may have.
        given_up = {role: None if role == "time" and picked else "none" for role in held}
        draft.change(given_up | dict.fromkeys(picked, label))

    st.selectbox(
        f"Role of {escape(label)}",
        list(_PICKS),
        list(_PICKS).index(" ".join(held) or _NO_ROLE),
        format_func=_PICKS.__getitem__,
        key=key,
        on_change=change,
        label_visibility="collapsed",
    )
    reason = reading.columns["reason"].get(label, "")
    waits = not draft.is_loaded and _is_in_doubt(reading, label)
    look = "doubted" if waits else "used" if held else "spare"
    rows = "".join(f"<li>{html.escape(cell[:60])}</li>" for cell in cells[label].head(_SHOWN_ROWS))
    st.html(
        f'<div class="data-column {look}"><b title="{html.escape(label)}">{html.escape(label)}</b>'
        f"<ul>{rows}</ul><small>{html.escape(reason[:1].upper() + reason[1:])}</small></div>"
    )
