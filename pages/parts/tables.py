"""Tables, each with its downloads."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from lifedist.formatting import MISSING, Format, format_cell, format_percent
from lifedist.reports.notation import heading, naming, symbol
from lifedist.reports.tables import flattened, to_csv, to_excel, to_latex
from pages.parts.cell_texts import with_texts
from pages.parts.text import file_stem

# Past this, formatting each cell in Python would hold up the page, so the browser does it.
_MOST_FORMATTED_CELLS = 4000
# A table with more columns than this offers a choice of those to print.
_ALL_PRINTED = 6


def show_table(
    table: pd.DataFrame,
    name: str,
    *,
    labels: Mapping[str, str] | None = None,
    help: Mapping[str, str] | None = None,
    formats: Mapping[str, Format] | None = None,
    downloads: bool = True,
    **options: Any,
) -> Any:
    """A sortable table. `name` says what it is, names its files, and is unique on the page.

    `labels`, `help` and `formats` go by column. `options` and the result are `st.dataframe`'s.
    """
    table = flattened(table)
    labels, help, formats = labels or {}, help or {}, formats or {}
    columns, small = dict(table.items()), table.size <= _MOST_FORMATTED_CELLS
    numeric = {c: column for c, column in columns.items() if _shown_as_number(column)}
    texts = {
        c: [format_cell(value, formats.get(c)) for value in column.tolist()]
        for c, column in columns.items()
        if small or c not in numeric
    }
    texts |= {c: list(map(symbol, texts[c])) for c in naming(table) if c not in numeric}
    shown = pd.DataFrame({c: numeric[c] if c in numeric else texts[c] for c in columns})
    configuration = {
        column: (
            partial(st.column_config.NumberColumn, format=None if small else "%.7g")
            if column in numeric
            else st.column_config.TextColumn
        )(
            labels.get(column) or heading(column),
            help=help.get(column),
            alignment="right" if columns[column].dtype.kind in "iuf" else None,
        )
        for column in columns
    }
    if small:
        shown = with_texts(shown, pd.DataFrame(texts, dtype=object))
    configuration |= options.pop("column_config", {})
    options = {"hide_index": True, "placeholder": MISSING, "alt": name, **options}
    with st.container(gap=None):
        result = st.dataframe(shown, column_config=configuration, **options)
        if downloads:
            show_downloads(table, name, labels=labels, formats=formats)
    return result


def row_choice(key: str, chosen: int, choose: Callable[[int], object]) -> dict[str, Any]:
    """Options of `show_table` that mark the `chosen` row, and let a click on any cell choose."""

    def follow_click() -> None:
        selection = st.session_state[key]["selection"]
        for row in [row for row, _ in selection["cells"]][:1] or selection["rows"]:
            if row != chosen:  # The browser also reports the row that it was told to mark.
                choose(row)

    st.session_state[key] = {"selection": {"rows": [chosen], "cells": []}}
    modes = ["single-row-required", "single-cell"]
    return {"key": key, "on_select": follow_click, "selection_mode": modes}


def show_growing_table(
    table: pd.DataFrame,
    name: str,
    *,
    labels: Mapping[str, str],
    formats: Mapping[str, Format],
    **options: Any,
) -> None:
    """A table that a job is still filling, as plain text, which is the least to send each time."""
    texts, configuration = {}, {}
    for column, values in table.items():
        heading = labels.get(column, column)
        texts[heading] = [format_cell(value, formats.get(column)) for value in values]
        if values.dtype.kind in "iuf":
            configuration[heading] = st.column_config.TextColumn(alignment="right")
        else:
            # The grid would keep the width that suited its first rows.
            width = 30 + 7 * max(map(len, [heading, *texts[heading]]))
            configuration[heading] = st.column_config.TextColumn(width=width)
    st.container(key="growing-table").dataframe(
        pd.DataFrame(texts), column_config=configuration, hide_index=True, alt=name, **options
    )


@st.fragment
def show_downloads(
    table: pd.DataFrame,
    name: str,
    *,
    labels: Mapping[str, str] | None = None,
    formats: Mapping[str, Format] | None = None,
) -> None:
    """Buttons for the table as CSV, Excel and LaTeX. A file is made only when it is asked for."""
    table, headings, stem = flattened(table), labels or {}, file_stem(name)
    # In print, a model that has its name has no need of its id.
    printed = [column for column in table if column != "model" or "name" not in table]

    def labelled() -> pd.DataFrame:
        return table.rename(columns=headings)

    files: dict[tuple[str, str], Callable[[], str | bytes]] = {
        # Excel reads a CSV file as UTF-8 only if it starts with the mark.
        ("CSV", "csv"): lambda: _marked(to_csv(labelled())),
        ("Excel", "xlsx"): lambda: to_excel({name: labelled()}),
        ("LaTeX", "tex"): lambda: to_latex(table, name, formats, labels=labels, columns=printed),
    }
    with st.container(horizontal=True, horizontal_alignment="right", key=f"downloads-{stem}"):
        for (label, extension), make in files.items():
            st.download_button(
                label,
                make,
                f"{stem}.{extension}",
                key=f"download-{stem}-{extension}",
                on_click="ignore",
                type="tertiary",
                icon=":material/download:",
            )
        if len(printed) > _ALL_PRINTED:
            printed = _choose_columns(printed, headings, stem) or printed


def _choose_columns(columns: list[str], labels: Mapping[str, str], stem: str) -> list[str]:
    with st.popover("Columns", type="tertiary", key=f"columns-{stem}"):
        return st.multiselect(
            "Columns of the LaTeX table",
            columns,
            format_func=lambda column: labels.get(column) or heading(column),
            placeholder="All of them",
            help="They are printed in the order in which you choose them.",
            key=f"columns-{stem}-chosen",
        )


def interval_labels(level: float) -> dict[str, str]:
    return {end: f"{end.capitalize()} {format_percent(level)}" for end in ("lower", "upper")}


def _shown_as_number(column: pd.Series) -> bool:
    """The grid takes a number above 2**53 for a damaged integer, so such a column goes as text."""
    if column.dtype.kind not in "iuf":
        return False
    sizes = np.abs(column.to_numpy(float, na_value=np.nan))
    return not (np.isfinite(sizes) & (sizes >= 2**53)).any()


def _marked(text: str) -> bytes:
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
