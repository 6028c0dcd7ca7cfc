"""From columns with roles to lifetimes, naming every row that cannot be used."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from lifedist.arrays import Floats, Indices, Mask
from lifedist.errors import InputError
from lifedist.reading.cells import Cells
from lifedist.reading.findings import Reply, Unanswered, named_rows, quoted
from lifedist.reading.meanings import DATED
from lifedist.reading.periods import read_period
from lifedist.reading.status import read_status
from lifedist.reading.two_columns import SCHEMES, Part, read_two_columns
from lifedist.reading.vocabulary import INSPECTION


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """Rows as `Sample` has them, and the position in the table from which each came."""

    lower: Floats
    upper: Floats
    entry: Floats
    count: Floats
    origin: Indices

    def select(self, rows: Mask | Indices) -> Lifetimes:
        return Lifetimes(*(column[rows] for column in vars(self).values()))


def read_lifetimes(cells: Cells) -> Lifetimes:
    """The usable rows. The others are recorded in `cells.faults`."""
    has, rows = cells.roles.__contains__, len(cells.table.cells)
    _check_roles(cells)
    entry = cells.optional("entry", 0.0) if has("entry") else np.zeros(rows)
    status = None
    if has("event"):
        statuses = cells["event"]
        if cells.roles["event"].kind == "date":
            statuses = statuses.mask(statuses.str.contains("[0-9]"), DATED)
        modes = cells.roles["event"] is cells.roles.get("mode")
        status = read_status(statuses, cells.options, cells.findings, cells.faults, modes)
    if has("failures"):
        return _usable(
            _inspected(_interleaved(read_two_columns(cells, status), entry), cells), cells
        )
    if has("start"):
        lower, upper, entry = read_period(cells, status, entry)
    elif has("upper"):
        lower, upper = cells.interval("lower", "upper", status)
    else:
        lower, upper = cells.times("time", status)
        if has("lower"):
            inspected = cells.optional("lower", np.nan)
            lower = np.where((lower == upper) & ~np.isnan(inspected), inspected, lower)
    count = cells.counts("count") if has("count") else np.ones(rows)
    lives = Lifetimes(lower, upper, entry, count, np.arange(rows))
    if has("removed"):
        removed = cells.counts("removed", blank=0.0)
        last = np.where(np.isinf(upper), lower, upper)
        lives = _interleaved([(lower, upper, count), (last, np.full(rows, np.inf), removed)], entry)
        cells.findings.assume(
            f"The units in {quoted(cells['removed'].name)} were taken off test, still running, at "
            "their row's time (progressive censoring)."
        )
    lives = _usable(_inspected(lives, cells), cells)
    return _first_failures(lives, cells) if has("id") else lives


def read_extras(cells: Cells) -> dict[str, Floats]:
    """The cutoff and the weight of each row of the table, where they have columns."""
    extras = {}
    if "cutoff" in cells.roles:
        extras["cutoff"] = cells.optional("cutoff", np.inf, True)
    if "weight" in cells.roles:
        extras["weight"] = cells.optional("weight", np.nan)
        cells.faults.add(np.isnan(extras["weight"]), "is missing", cells["weight"])
    return extras


def _check_roles(cells: Cells) -> None:
    roles = set(cells.roles) - {"entry", "cutoff", "weight", "mode"}
    forms: tuple[tuple[set[str], set[str]], ...] = (
        ({"time"}, {"lower", "event", "count", "id"}),
        ({"time", "removed"}, {"event", "count"}),
        ({"upper"}, {"lower", "event", "count", "id"}),
        ({"start", "end"}, {"event", "count", "id"}),
        ({"failures"}, {"suspensions", "time"}),
        ({"failures", "time", "tested"}, set()),
        ({"failures", "suspensions"}, {"event"}),
        ({"failures", "suspensions", "upper"}, {"lower"}),
        ({"failures", "suspensions", "start", "end"}, set()),
    )
    if not any(needed <= roles <= needed | allowed for needed, allowed in forms):
        raise InputError(
            f"The columns chosen ({', '.join(sorted(roles))}) do not make lifetimes. Choose a "
            "time, or lower and upper, or start and end, or failures and suspensions."
        )


def _inspected(rows: Lifetimes, cells: Cells) -> Lifetimes:
    """A failure that an inspection finds has happened at some time before it."""
    exact, findings, time = rows.lower == rows.upper, cells.findings, cells.roles.get("time")
    scheme = cells.options.inspected or findings.choices.get("inspected")
    if scheme is None and time and "lower" not in cells.roles and exact.any():
        words = findings.choices.get("status", ())
        if time.name.has(INSPECTION) and "failures" in cells.roles:
            scheme = "repeatedly"
        elif cells.table.chart:
            scheme = "continuously"
        elif words and (time.name.has(INSPECTION) or any(w.startswith("interval") for w in words)):
            findings.caution(
                f"Failures count as happening exactly at their time in {quoted(time.label)}.",
                Reply(SCHEMES["once"], {"inspected": "once"}),
            )
    if scheme is None:
        return rows
    findings.choices["inspected"] = scheme
    if scheme == "continuously":
        return rows
    findings.assume(f"{SCHEMES[scheme]}.")
    visits = np.zeros(1)
    if scheme == "repeatedly":
        # Inspections that found nothing count too.
        visits = np.unique(np.r_[0.0, cells.numbers("time").low if time else rows.lower])
    since = visits[np.maximum(np.searchsorted(visits, rows.upper) - 1, 0)]
    return replace(rows, lower=np.where(exact, since, rows.lower))


def _first_failures(rows: Lifetimes, cells: Cells) -> Lifetimes:
    """Of the rows of each unit, its first failure, or the last if it has none."""
    names = cells["id"].iloc[rows.origin]
    units = np.where(names == "", -1 - np.arange(len(names)), pd.factorize(names)[0])
    order = np.lexsort((-rows.lower, rows.upper, units))
    first = np.flatnonzero(np.diff(units[order], prepend=np.nan))
    entry = rows.entry.copy()
    if len(first):
        entry[order[first]] = np.minimum.reduceat(entry[order], first)
    cells.findings.assume(
        f"Each {quoted(names.name)} is one unit, and lives until its first failure or its last row."
    )
    return replace(rows, entry=entry).select(np.sort(order[first]))


def _interleaved(parts: list[Part], entry: Floats) -> Lifetimes:
    """Each row's failures and then its suspensions, if it has any."""
    lower, upper, count = (np.column_stack(each).ravel() for each in zip(*parts, strict=True))
    origin = np.arange(len(entry)).repeat(len(parts))
    return Lifetimes(lower, upper, entry[origin], count, origin).select(count != 0)


def _usable(rows: Lifetimes, cells: Cells) -> Lifetimes:
    main = next(cells[role] for role in ("time", "upper", "end", "failures") if role in cells.roles)

    def refuse(bad: Mask, reason: str, column: pd.Series) -> None:
        cells.faults.add(np.bincount(rows.origin, bad, len(main)) > 0, reason, column)

    refuse(rows.lower > rows.upper, "is before the lower end of its interval", main)
    last_seen = np.where(np.isinf(rows.upper), rows.lower, rows.upper)
    late = (rows.entry >= last_seen) | ((rows.entry > rows.lower) & (rows.lower > 0))
    refuse(late & (rows.entry > 0), "is not after the unit's entry", main)
    if "cutoff" in cells.roles:
        cutoff = read_extras(cells)["cutoff"][rows.origin]
        refuse((rows.upper > cutoff) & np.isfinite(rows.upper), "is after its cutoff", main)
        refuse(rows.upper > cutoff, "is for a unit that has not failed", cells["cutoff"])
    return _without_zeros(rows.select(~cells.faults.found[rows.origin]), cells, main)


def _without_zeros(rows: Lifetimes, cells: Cells, main: pd.Series) -> Lifetimes:
    """No lifetime distribution can give a time of zero, so the user says what it stands for."""
    failed, running = rows.upper == 0, (rows.lower == 0) & np.isinf(rows.upper)
    if not (failed | running).any():
        return rows
    times = np.r_[rows.lower, rows.upper]
    times = times[(times > 0) & np.isfinite(times)]
    if not len(times):
        raise InputError(f"Every time in {quoted(main.name)} is zero. Choose another column.")
    least, choice = _recording_step(times), cells.options.zeros

    def named(chosen: Mask) -> str:
        return named_rows(main.index[np.unique(rows.origin[chosen])], cells.table.noun)

    if choice is None:
        answers = [
            Reply(f"Failed some time before {least:g}", {"zeros": "interval"}),
            Reply(f"Failed at {least / 2:g}", {"zeros": "half"}),
        ]
        drop = "Leave out: dead on arrival" if failed.any() else "Leave out: not yet run"
        raise Unanswered(
            f"The time is zero in {named(failed | running)}, and a lifetime must be above zero. "
            "What does it stand for?",
            [*answers * bool(failed.any()), Reply(drop, {"zeros": "drop"})],
        )
    cells.findings.choices["zeros"] = choice
    dropped = running | failed if choice == "drop" else running
    if dropped.any():
        cells.findings.assume(f"Left out {named(dropped)}, with a time of zero.")
    if choice != "drop" and failed.any():
        lower, upper = (0.0, least) if choice == "interval" else (least / 2, least / 2)
        when = f"{'before' if choice == 'interval' else 'at'} {upper:g}"
        cells.findings.assume(f"The zero in {named(failed)} is a failure {when}.")
        rows = replace(
            rows,
            lower=np.where(failed, lower, rows.lower),
            upper=np.where(failed, upper, rows.upper),
        )
    return rows.select(~dropped)


def _recording_step(times: Floats) -> float:
    """The power of ten that the times were rounded to or, if they were not, the shortest."""
    shortest = float(times.min())
    with np.errstate(all="ignore"):
        for step in 10.0 ** (np.floor(np.log10(shortest)) - np.arange(7)):
            if np.allclose(times / step, np.round(times / step), rtol=0, atol=1e-6) and step > 0:
                return float(step)
    return shortest
