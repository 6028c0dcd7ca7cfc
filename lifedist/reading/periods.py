"""Lifetimes from a start and an end: dates, or readings of a clock or a meter."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from lifedist.arrays import Floats
from lifedist.errors import InputError
from lifedist.reading import vocabulary as known
from lifedist.reading.cells import Cells, says_running
from lifedist.reading.columns import Column
from lifedist.reading.dates import choose_order, format_date, parse_date, parse_dates
from lifedist.reading.findings import Reply, Unanswered, quoted

ENDS = {
    "interval": "The unit failed somewhere between them",
    "entry": "Ages: it was watched from the first to the second",
    "duration": "Readings: its life is the difference",
}
# Databases write 2099-12-31 or 9999-12-31 for an end that has not come.
_NEVER = parse_date("2099-01-01")
# And one of these, their first day, for a date that nobody entered.
_UNSET = [parse_date(day) for day in ("0001-01-01", "1753-01-01", "1899-12-30", "1900-01-01")]
_AS_OF = re.compile(r"(?:as of|as at|until|cut-?off|stichtag|stand)\W*([0-9][0-9./-]+[0-9])", re.I)


def read_period(
    cells: Cells, status: np.ndarray | None, entry: Floats
) -> tuple[Floats, Floats, Floats]:
    """The lower end, upper end and entry of each row."""
    first, second = cells.roles["start"], cells.roles["end"]
    serial = first.is_day_number and second.is_day_number and cells.options.ends is None
    if serial:
        cells.findings.caution(
            f"{quoted(first.label)} and {quoted(second.label)} are read as a spreadsheet's "
            "numbers for dates.",
            Reply("They are readings of a meter", {"ends": "duration"}),
        )
    if serial or "date" in (first.kind, second.kind):
        return *_between_dates(cells, status), entry
    meaning = cells.findings.choices["ends"] = cells.options.ends or _usual_meaning(cells)
    if meaning == "interval":
        return *cells.interval("start", "end", status), entry
    start = cells.optional("start", 0.0)
    lower, upper = cells.times("end", status)
    if meaning == "entry":
        cells.findings.assume("Each unit was watched from its start age: late entry.")
        return lower, upper, start
    cells.findings.assume("Each life is the end less the start.")
    cells.faults.add(cells.numbers("start").missing, "is missing", cells["start"])
    cells.faults.add(lower < start, "is before the start", cells["end"])
    with np.errstate(invalid="ignore"):
        return lower - start, upper - start, entry


def _usual_meaning(cells: Cells) -> str:
    start, end = cells.roles["start"], cells.roles["end"]
    # R's Surv(start, stop, event), and Minitab's start, end and frequency with * for an open end.
    if end.name.has(known.EXIT) and "event" in cells.roles:
        return "entry"
    if "event" not in cells.roles and (end.has_gaps or start.has_gaps or "count" in cells.roles):
        return "interval"
    answers = [Reply(label, {"ends": meaning}) for meaning, label in ENDS.items()]
    if "start" not in cells.options.columns and "end" not in cells.options.columns:
        alone = f"{quoted(end.label)} is the life by itself"
        answers.append(Reply(alone, {"time": end.label}))
    raise Unanswered(f"What are {quoted(start.label)} and {quoted(end.label)}?", answers)


def _between_dates(cells: Cells, status: np.ndarray | None) -> tuple[Floats, Floats]:
    first, second, faults = cells["start"], cells["end"], cells.faults
    last_seen = _last_seen_column(cells)
    order = cells.options.dates or choose_order([first, second, *last_seen], cells.findings)
    cells.findings.choices["dates"] = order
    start, end = parse_dates(first, order), parse_dates(second, order)
    absent = second.str.lower().isin(known.MISSING).to_numpy()
    never = end >= _NEVER
    if never.any():
        cells.findings.assume(f"An end of {quoted(second[never].iloc[0])} is one yet to come.")
    absent = absent | says_running(second, np.isnan(end) & ~absent) | never
    faults.add(np.isnan(start), "is not a date", first)
    faults.add(np.isin(start, _UNSET), "stands for a date that is not known", first)
    faults.add(np.isnan(end) & ~absent, "is not a date", second)
    running = absent if status is None else status == "running"
    faults.add(absent & ~running, "is missing, though the unit failed", second)
    end[absent] = np.nan
    if last_seen and cells.options.until is None:
        end = np.where(absent, parse_dates(last_seen[0], order), end)
        cells.findings.read_too[str(last_seen[0].name)] = "last seen", "it ends unended lives"
        cells.findings.assume(f"A unit with no end date ran until its {quoted(last_seen[0].name)}.")
    unended = np.isnan(end) & ~faults.found
    if unended.any():
        end[unended] = _cut_off(cells, order, np.r_[start, end], int(unended.sum()))
        faults.add(unended & (end < start), "is after the date that units have run until", first)
    faults.add(end < start, "is before the start date", second)
    # Rounded, as a difference of days since 1970 has noise in its last digits.
    days = np.round((end - start) * 86400, 3) / 86400
    cells.unit = "days"
    lower = days if status is None else np.where(status == "before", 0, days)
    return lower, np.where(running, np.inf, days)


def _last_seen_column(cells: Cells) -> list[pd.Series]:
    columns = [(other, Column.of(other, cells.table.named)) for other in cells.others]
    words = known.LAST_SEEN | known.CENSORED
    excluded = frozenset(["service", "maintenance", "repair", "overhaul"])
    return [
        other
        for other, column in columns
        if column.kind == "date" and column.name.has(words) and not column.name.has(excluded)
    ][:1]


def _cut_off(cells: Cells, order: str, dates: Floats, units: int) -> float:
    """The date up to which the units with no end date have run."""
    stated = _AS_OF.search(cells.table.title)
    if cells.options.until is not None:
        day, basis = parse_date(cells.options.until, order), ""
        if np.isnan(day):
            raise InputError(f"{quoted(cells.options.until)} is no date. Write it as 2024-12-31.")
    elif stated and not np.isnan(day := parse_date(stated[1], order)):
        basis = ", the date above the table"
    else:
        day, basis = float(np.nanmax(dates)), None
    cells.findings.choices["until"] = format_date(day)
    sentence = (
        f"Units with no date in {quoted(cells['end'].name)} ({units:,}) are still running on "
    )
    sentence += format_date(day)
    if basis is None:
        cells.findings.caution(
            f"{sentence}, the latest date in the data. If the records run later than that, "
            "give the date until which they do, as until."
        )
    else:
        cells.findings.assume(f"{sentence}{basis}.")
    return day
