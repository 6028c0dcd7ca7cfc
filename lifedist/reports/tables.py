"""Any table as CSV, Excel or LaTeX. What users wrote stays text in each."""

import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress

import numpy as np
import pandas as pd

from lifedist.errors import InputError
from lifedist.formatting import MISSING, Format, format_cell
from lifedist.reports.latex_text import escape_latex

_LINES_ON_A_PAGE = 40
_LONGEST_CELL, _NOTE_LINE = 70, 85  # characters
_NO_WIDER_THAN_THE_TEXT = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"
_PLAIN_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?%?", re.IGNORECASE)


def flattened(table: pd.DataFrame | pd.Series) -> pd.DataFrame:
    """The table with one line of headings, and its index as a column unless it only counts rows."""
    table = pd.DataFrame(table)
    counts_rows = table.index.names == [None] and pd.api.types.is_integer_dtype(table.index)
    repeated = all(name in table.columns for name in table.index.names)
    if counts_rows or repeated:
        table = table.reset_index(drop=True)
    else:
        names = [name or " " * (level + 1) for level, name in enumerate(table.index.names)]
        table = table.reset_index(names=names, allow_duplicates=True)
    headings = [
        " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)
        for name in table.columns
    ]
    return table.set_axis(headings, axis="columns")


def to_csv(table: pd.DataFrame) -> str:
    """Every digit of every number. Text that a spreadsheet would run gets a leading apostrophe."""
    table = flattened(table).apply(_no_formulas)
    return table.rename(columns=_no_formula).to_csv(index=False, lineterminator="\n")


def to_excel(tables: pd.DataFrame | Mapping[str, pd.DataFrame]) -> bytes:
    """A workbook of one table, or of several by the name of their sheet."""
    from xlsxwriter import Workbook

    named = {"Table": tables} if isinstance(tables, pd.DataFrame) else tables
    file = io.BytesIO()
    # In memory, because users' data must never reach a temporary file.
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with Workbook(file, options) as book:
        bold = book.add_format({"bold": True})
        for name, table in named.items():
            table = flattened(table)
            sheet = book.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", name)[:31])
            if len(table) >= sheet.xls_rowmax:
                raise InputError("The table has more rows than Excel can hold. Save it as CSV.")
            sheet.freeze_panes(1, 0)
            for place, (heading, column) in enumerate(table.items()):
                sheet.write_string(0, place, heading, bold)
                for row, value in enumerate(column.tolist(), start=1):
                    if isinstance(value, int | float) and np.isfinite(value):
                        sheet.write(row, place, value)
                    elif pd.isna(value) is not True:
                        sheet.write_string(row, place, format_cell(value))
            sheet.autofit(400)
    return file.getvalue()


def to_latex(
    table: pd.DataFrame, caption: str = "", formats: Mapping[str, Format] | None = None
) -> str:
    """A booktabs table that fits the page, in parts if it is long. Line 1 names its packages.

    A column of sentences would shrink the rest out of sight, so they become notes underneath.
    """
    table = flattened(table)
    texts = [
        [format_cell(value, (formats or {}).get(heading)) for value in column]
        for heading, column in table.items()
    ]
    is_prose = [max(map(len, column), default=0) > _LONGEST_CELL for column in texts]
    # The first column names the rows, however long.
    is_prose = [prose and place > 0 for place, prose in enumerate(is_prose)]
    alignment = "".join("r" if pd.api.types.is_numeric_dtype(t) else "l" for t in table.dtypes)
    head = [r"\toprule", " & ".join(map(escape_latex, table.columns)) + r" \\", r"\midrule"]
    lines = [r"% \usepackage{booktabs,graphicx}"]
    for number, (rows, notes) in enumerate(_latex_pages(zip(*texts, strict=True), is_prose)):
        if number:
            lines.append(r"\clearpage")
        lines += [r"\begin{table}[htbp]", r"\centering\setlength{\tabcolsep}{4pt}"]
        if caption:
            lines.append(rf"\caption{{{escape_latex(caption)}{' (continued)' * (number > 0)}}}")
        lines += [_NO_WIDER_THAN_THE_TEXT + "{%", rf"\begin{{tabular}}{{{alignment}}}", *head]
        lines += [*rows, r"\bottomrule", r"\end{tabular}}"]
        if notes:
            lines.append(r"\par\smallskip\raggedright\footnotesize")
            lines += [rf"({mark}) {escape_latex(note)}\par" for note, mark in notes.items()]
        lines.append(r"\end{table}")
    return "\n".join(lines) + "\n"


def _latex_pages(
    rows: Iterable[Sequence[str]], is_prose: Sequence[bool]
) -> Iterator[tuple[list[str], dict[str, int]]]:
    """Each page's lines, and its notes with their numbers."""
    lines: list[str] = []
    notes: dict[str, int] = {}
    for row in rows:
        own = [text for text in compress(row, is_prose) if text not in ("", MISSING)]
        height = len(lines) + 1 + sum(1 + len(note) // _NOTE_LINE for note in {*notes, *own})
        if lines and height > _LINES_ON_A_PAGE:
            yield lines, notes
            lines, notes = [], {}
        cells = [
            f"({notes.setdefault(text, len(notes) + 1)})"
            if prose and text in own
            else _latex_cell(text)
            for text, prose in zip(row, is_prose, strict=True)
        ]
        lines.append(" & ".join(cells) + r" \\")
    yield lines, notes


def _latex_cell(text: str) -> str:
    if not _PLAIN_NUMBER.fullmatch(text):
        return escape_latex(text)
    number = re.sub(r"[eE]\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", text)
    return "$" + number.replace(",", "{,}").replace("%", r"\%") + "$"


def _no_formulas(column: pd.Series) -> pd.Series:
    if pd.api.types.is_numeric_dtype(column):
        return column
    return column.astype(object).map(lambda v: _no_formula(v) if isinstance(v, str) else v)


def _no_formula(text: str) -> str:
    runs = text.lstrip().startswith(("=", "+", "-", "@")) and not _PLAIN_NUMBER.fullmatch(text)
    return "'" + text if runs else text
