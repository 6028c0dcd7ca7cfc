"""Totals and notes under a table, which are not data."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from lifedist.reading import vocabulary as known
from lifedist.reading.findings import Findings, Reply, Unanswered, named_rows, quoted
from lifedist.reading.header_row import is_value
from lifedist.reading.numbers import parse_cell, parse_numbers

_MOST_ROWS = 20


def without_footers(
    cells: pd.DataFrame, noun: str, totals: bool | None, findings: Findings
) -> pd.DataFrame:
    """The rows above any totals and notes. `totals=False` keeps what looks like a total."""
    if noun == "item" or cells.empty:
        return cells
    end = len(cells) if totals is False else _start_of_summary(cells)
    if end < len(cells):
        findings.choices["totals"] = True
    while end > max(1, len(cells) - _MOST_ROWS):
        row = [cell for cell in cells.iloc[end - 1] if cell]
        if _is_labelled_total(row, cells):
            findings.choices["totals"] = totals is not False
            if totals is False:
                break
        elif not _is_note(row, cells.index[max(0, end - _MOST_ROWS) : end], cells.iloc[:end]):
            break
        end -= 1
    if end < len(cells):
        text = " ".join(filter(None, cells.iloc[end]))
        findings.assume(
            f"Skipped {named_rows(cells.index[end:])}, under the table: {quoted(text)}."
        )
    cells = cells.iloc[:end]
    # A sum in a row that starts as the others do may be chance, and among a few rows it often is.
    first = cells.iloc[-5:, 0].tolist()
    like_the_rest = len(first) < 2 or bool(first[-1]) or not all(first[:-1])
    if "totals" in findings.choices:
        return cells
    last = cells.index[-1]
    set_apart = len(cells) > 4 and last - cells.index[-2] > 1 == cells.index[-2] - cells.index[-3]
    if _ends_with_a_sum(cells, 5 if like_the_rest else 3):
        kind = "sum"
    elif (set_apart or not like_the_rest) and _ends_with_a_mean(cells):
        kind = "mean"
    else:
        return cells
    if totals is None and (like_the_rest or len(cells) < 6 or kind == "mean"):
        raise Unanswered(
            f"Row {last} is the {kind} of the rows above it. Is it a total?",
            [Reply("A total: skip it", {"totals": "yes"}), Reply("A lifetime", {"totals": "no"})],
        )
    findings.choices["totals"] = totals is not False
    if totals is False:
        return cells
    findings.assume(f"Skipped row {last}, the {kind} of the rows above it.")
    return cells.iloc[:-1]


def is_total_label(cell: str) -> bool:
    words = known.plain(cell).split()
    return bool(words) and len(words) <= 4 and (words[0] in known.TOTAL or words[-1] in known.TOTAL)


def is_average_label(cell: str) -> bool:
    phrase = known.plain(cell)
    short = len(phrase.split()) <= 4 and not re.search("[0-9]", phrase)
    return short and bool({phrase, *phrase.split()} & known.AVERAGE)


def _start_of_summary(cells: pd.DataFrame) -> int:
    """Where words replace the first column's numbers for good, if they name a total or a mean."""
    labels = cells.iloc[-_MOST_ROWS:, 0].tolist()
    numbered = [place for place, label in enumerate(labels) if is_value(label)]
    if len(numbered) < 3 or cells.shape[1] == 1:
        return len(cells)
    below = labels[numbered[-1] + 1 :]
    if below and all(below) and (is_total_label(below[0]) or is_average_label(below[0])):
        # A subtotal may be followed by more units, whose names have digits or repeat.
        names = [label for label in below if re.search("[0-9]", label)]
        if len(set(below)) == len(below) and all(re.match("[Bb][0-9]", name) for name in names):
            return len(cells) - len(below)
    return len(cells)


def _is_labelled_total(row: list[str], cells: pd.DataFrame) -> bool:
    """Its only word is a label such as 'Total' or 'Mean', which no other row has."""
    words = [cell for cell in row if not is_value(cell) and not known.is_missing(cell)]
    if not words:
        return False
    label = words[0]
    phrase = known.plain(label.split(":")[0].split("=")[0])
    is_label = is_total_label(label) and (label == row[0] or len(words) == 1)
    is_statistic = phrase in known.STATISTIC or is_average_label(label)
    is_statistic = is_statistic and label == row[0] and len(words) == 1
    return (is_label or is_statistic) and int((cells == label).to_numpy().sum()) == 1


def _is_note(row: list[str], numbers: pd.Index, cells: pd.DataFrame) -> bool:
    """Words alone: a sentence, or anything that a blank row sets apart from a solid table."""
    if any(map(is_value, row)):
        return False
    gaps = np.flatnonzero(np.diff(numbers) > 1)
    below_gap = len(gaps) == 1 and not any(map(is_value, cells.loc[numbers[gaps[0] + 1] :].stack()))
    # Under a lone column, a few words may be somebody's idea of a time.
    long = len(row[0].split()) > (2 if cells.shape[1] > 1 or ":" in row[0] else 5)
    sentence = len(row) == 1 and (long or row[0].startswith(("# ", "(")))
    return (below_gap or sentence) and not row[0][0].isdigit() and not row[0].endswith("!")


@np.errstate(over="ignore", invalid="ignore")
def _ends_with_a_mean(cells: pd.DataFrame) -> bool:
    """Whether the last row has nothing but the means of its columns, perhaps rounded."""
    filled = [name for name in cells if cells[name].iloc[-1]]
    for decimal in ".,":
        columns = [parse_numbers(cells[name], decimal).low for name in filled]
        if all(
            len(above := values[:-1][np.isfinite(values[:-1])]) > 3
            and np.isclose(above.mean(), values[-1], rtol=2e-3, atol=0)
            for values in columns
        ):
            return True
    return False


@np.errstate(over="ignore", invalid="ignore")
def _ends_with_a_sum(cells: pd.DataFrame, fewest: int) -> bool:
    if len(cells) <= fewest:
        return False
    for name in cells:
        tail = [(parse_cell(cell, ".") or (np.nan,))[0] for cell in cells[name].iloc[-6:].tolist()]
        if not tail[-1] > np.nansum(tail[:-1]) * 0.999 > 0:
            continue
        for decimal in ".,":
            values = parse_numbers(cells[name], decimal).low
            above = values[:-1][np.isfinite(values[:-1])]
            if (above > 0).sum() >= fewest and np.isclose(
                above.sum(), values[-1], rtol=1e-6, atol=0
            ):
                return True
    return False
