"""Dates in their usual spellings, as days since 1970."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from datetime import UTC, date, datetime
from functools import lru_cache

import numpy as np
import pandas as pd

from lifedist.arrays import Floats
from lifedist.reading.findings import Findings, Reply, Unanswered, quoted
from lifedist.reading.vocabulary import MONTHS, plain

_CLOCK = re.compile(
    r"[ T,]+([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:[.,][0-9]+)?)? ?(?:([ap])\.?m\.?)?"
    r"(?: ?(?:uhr|utc|gmt|z))?$",
    re.I,
)
_DIGIT = re.compile(r"\d")
_NUMERIC = re.compile(r"([0-9]{1,4})([./ -]) ?([0-9]{1,2})\2 ?([0-9]{1,4})\.?")
_SKIPPED = re.compile(
    r"(?<=[0-9])(st|nd|rd|th|er)\b|\b(de|of|[a-z]+day|mon|tue|wed|thu|fri|sat|sun)\b"
)
_EXCEL_DAY_OF_1970 = 25569
_FIRST_OF_1970 = date(1970, 1, 1).toordinal()
_ORDERS = ("day-first", "month-first")


def is_date(cell: str) -> bool:
    orders = _ORDERS if _NUMERIC.match(cell) else _ORDERS[:1]  # only numbers can change places
    return any(not math.isnan(parse_date(cell, order)) for order in orders)


def parse_date(cell: str, order: str = "day-first", bare_numbers: bool = False) -> float:
    """NaN if it is no date. With `bare_numbers`, 20240131 and Excel's 45322 are dates too."""
    if not (5 <= len(cell) <= 50 and _DIGIT.search(cell)):
        return np.nan
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", cell):
        if bare_numbers and 10_000 <= float(cell) < 80_000:
            return float(cell) - _EXCEL_DAY_OF_1970
        if not (bare_numbers and len(cell) == 8):
            return np.nan
    try:
        moment = datetime.fromisoformat(cell)
    except ValueError:
        return _spelt_date(cell, order)
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() / 86400


def parse_dates(cells: pd.Series, order: str) -> Floats:
    codes, texts = pd.factorize(cells)
    return np.array([parse_date(text, order, True) for text in texts.tolist()])[codes]


def format_date(day: float) -> str:
    return date.fromordinal(int(np.clip(day + _FIRST_OF_1970, 1, date.max.toordinal()))).isoformat()


def choose_order(columns: Sequence[pd.Series], findings: Findings) -> str:
    """Day or month first, from dates such as 31/01/2024 that allow only one, or else by asking."""
    cells = pd.concat(columns)
    cells = cells[cells.str.match(r"[0-9]{1,2}[./ -] ?[0-9]{1,2}[./ -]")].drop_duplicates()
    first, second = (
        np.array([int(re.findall("[0-9]+", cell)[place]) for cell in cells.tolist()], int)
        for place in (0, 1)
    )
    day_first, month_first = (first > 12) & (second <= 12), (second > 12) & (first <= 12)
    doubtful = cells[(first <= 12) & (second <= 12) & (first != second)]
    if _may_start_with_years(cells):
        raise Unanswered(
            f"The date {quoted(cells.iloc[0])} in row {cells.index[0]} could have the year first "
            "or last. Which part comes first?",
            _answers([*_ORDERS, "year-first"]),
        )
    if day_first.any() != month_first.any():
        order = _ORDERS[int(month_first.any())]
    # Nobody writes the month first with points.
    elif not day_first.any() and doubtful.str.match(r"[0-9]+\.").all():
        order = "day-first"
    else:
        shown = doubtful if len(doubtful) else cells
        mixed = ", and the file has dates of both kinds" * bool(day_first.any())
        raise Unanswered(
            f"The date {quoted(shown.iloc[0])} in row {shown.index[0]} could have the day or the "
            f"month first{mixed}. Which comes first?",
            _answers(_ORDERS),
        )
    if len(cells):
        findings.assume(f"Dates have the {order.replace('-', ' ')}.")
    return order


def _answers(orders: Sequence[str]) -> list[Reply]:
    return [Reply(order.replace("-", " ").capitalize(), {"dates": order}) for order in orders]


def _may_start_with_years(cells: pd.Series) -> bool:
    """Whether all are like 21-03-05, with first parts that vary less than the last, as years do."""
    parts = cells.str.extract(r"^([0-9]{2})[-/]([0-9]{2})[-/]([0-9]{2})(?![0-9])").astype(float)
    if parts.empty or parts.isna().any(axis=None):
        return False
    (first, _, last), (top, months, days) = parts.max() - parts.min(), parts.max()
    return first < last and top > 1 and months <= 12 and days <= 31


def _spelt_date(cell: str, order: str) -> float:
    hour = minute = second = 0
    if clock := _CLOCK.search(cell):
        cell = cell[: clock.start()]
        hour, minute, second = (int(part or 0) for part in clock.groups()[:3])
        if clock[4]:
            hour = hour % 12 + 12 * (clock[4].lower() == "p")
    parts = _year_month_day(cell, order)
    if parts is None or len(parts[0]) not in (2, 4):
        return np.nan
    year, month, day = map(int, parts)
    if year < 100:
        # Two digits mean the latest such year that is not far in the future.
        year += 2000 if 2000 + year <= datetime.now(UTC).year + 10 else 1900
    try:
        return datetime(year, month, day, hour, minute, second, tzinfo=UTC).timestamp() / 86400
    except ValueError:
        return np.nan


def _year_month_day(cell: str, order: str) -> tuple[str, str, str] | None:
    if match := _NUMERIC.fullmatch(cell):
        first, mark, second, third = match.groups()
        if mark == " ":
            return None
        if len(first) == 4 or order == "year-first":
            return first, second, third
        return (third, second, first) if order == "day-first" else (third, first, second)
    if match := re.fullmatch(r"([12][0-9]{3})-([01][0-9])", cell):
        return match[1], match[2], "1"
    if not re.search(r"[^\W\d_]{3}", cell):  # such as a whole row of numbers: no month is named
        return None
    text = _SKIPPED.sub(" ", plain(cell))
    numbers, words = re.findall("[0-9]+", text), re.findall(r"[^\W\d]+", text)
    if len(numbers) == 1 and len(numbers[0]) == 4:
        numbers.insert(0, "1")
    if len(numbers) != 2 or max(map(len, numbers)) > 4:
        return None
    if len(words) != 1 or not (month := month_named(words[0])):
        return None
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return year, str(month), day


@lru_cache(maxsize=256)
def month_named(word: str) -> int:
    """The number of the one month that has a name starting with this word, or 0."""
    months = [n for n, names in enumerate(MONTHS, 1) if any(x.startswith(word) for x in names)]
    return months[0] if len(months) == 1 and len(word) >= 3 else 0
