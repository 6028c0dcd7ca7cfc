"""The columns that have roles, read as numbers in one unit with one decimal mark."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from lifedist.arrays import Floats
from lifedist.formatting import listed
from lifedist.reading import vocabulary as known
from lifedist.reading.columns import Column
from lifedist.reading.findings import Faults, Findings
from lifedist.reading.footers import is_average_label, is_total_label
from lifedist.reading.headers import Name, unit_in
from lifedist.reading.layout import Table
from lifedist.reading.meanings import word_meaning
from lifedist.reading.numbers import Numbers, choose_decimal, is_placeholder, parse_numbers
from lifedist.reading.options import Options
from lifedist.samples.units import UNIT_WORDS, conversions

_TIMES = ("time", "upper", "end", "failures", "suspensions", "lower", "start", "entry", "cutoff")
_LABELS = ("mode", "id")
_SUMMARY = f"(?i)tot|sum|gesamt|{'|'.join(sorted(known.AVERAGE))}"


class Cells:
    """Each method gives a value for every row, and records in `faults` the rows that have none."""

    def __init__(
        self, table: Table, roles: dict[str, Column], options: Options, findings: Findings
    ) -> None:
        self.table, self.roles, self.options, self.findings = table, roles, options, findings
        self.faults = Faults(len(table.cells))
        # Modes and the names of units are covariates too.
        labels = {column.label for role, column in roles.items() if role not in _LABELS}
        labels -= {roles["mode"].label} if "mode" in roles else set()
        self.others = [table.cells[label] for label in table.cells if label not in labels]
        self._parsed: dict[str, Numbers] = {}
        numeric = [
            role for role in roles if role not in ("event", *_LABELS) and roles[role].kind != "date"
        ]
        counted = ("failures", "suspensions") if roles.keys() & {"time", "upper", "end"} else ()
        self._timed = [role for role in _TIMES if role in numeric and role not in counted]
        self.decimal = options.decimal or "."
        if options.decimal is None and numeric:
            used = [self[role] for role in numeric]
            self.decimal = choose_decimal(used, self.others, table.separator, findings)
        findings.choices["decimal"] = "point" if self.decimal == "." else "comma"
        self._refuse_odd_rows()
        self.unit = ""
        self._settle_unit()

    def __getitem__(self, role: str) -> pd.Series:
        return self.table.cells[self.roles[role].label]

    def numbers(self, role: str) -> Numbers:
        if role not in self._parsed:
            self._parsed[role] = parse_numbers(self[role], self.decimal)
        return self._parsed[role]

    def times(
        self, role: str, status: np.ndarray | None, required: bool = True
    ) -> tuple[Floats, Floats]:
        """The lower and upper end of each lifetime, from its cell and its status."""
        cells, numbers = self[role], self.numbers(role)
        low, high = numbers.low, numbers.high
        self.faults.add(numbers.missing & required, "is missing", cells)
        self.faults.add(np.isnan(low) & ~numbers.missing, "is not a number", cells)
        self.faults.add((low < 0) | (high < 0), "is negative", cells)
        self.faults.add(np.isinf(low), "is infinite", cells)
        marked = np.isinf(high) & np.isfinite(low)
        if marked.any():
            self.findings.assume("A time marked with +, * or > is a unit still running.")
        if (np.isfinite(high) & (low < high)).any():
            self.findings.assume("A time such as 10-20 or <10 is a failure within that interval.")
        if status is None:
            return low, high
        running = status == "running"
        conflict = (marked & ~running) | (running & ~marked & (low < high))
        self.faults.add(conflict, "disagrees with the status", cells)
        return np.where(status == "before", 0, low), np.where(running, np.inf, high)

    def interval(self, first: str, second: str, status: np.ndarray | None) -> tuple[Floats, Floats]:
        """Intervals from two columns, in which a missing end is open."""
        upper = self.optional(second, np.inf, open_ended=True)
        lower = np.zeros(len(upper))
        if first in self.roles:
            lower = self.optional(first, 0.0)
            both = self.numbers(first).missing & np.isinf(upper)
            self.faults.add(both, "is missing, and so is the other end", self[second])
        self.findings.assume(
            "Each failure lies between its two times. With no upper end, a unit is still running."
        )
        last = upper[np.isfinite(upper)].max(initial=0)
        if is_placeholder(last, upper):
            self.findings.caution(
                f"An upper end of {last:.0f} is read as a time by which the unit had failed. "
                "If it stands for still running, leave those cells empty."
            )
        if status is None:
            return lower, upper
        running, closed = status == "running", np.isfinite(upper)
        conflict = (running & closed & (lower > 0) & (lower < upper)) | (~running & ~closed)
        self.faults.add(conflict, "disagrees with the status", self[second])
        return np.where(running & closed, upper, lower), np.where(running, np.inf, upper)

    def optional(self, role: str, blank: float, open_ended: bool = False) -> Floats:
        """Plain numbers, with `blank` for those that are missing."""
        cells, numbers = self[role], self.numbers(role)
        absent = numbers.missing | (cells.str.lower() == "-inf").to_numpy(bool)
        if open_ended:
            absent = absent | says_running(cells, np.isnan(numbers.low) & ~absent)
        values = np.where(absent, blank, numbers.value)
        self.faults.add(np.isnan(values) & ~absent, "is not a plain number", cells)
        self.faults.add(values < 0, "is negative", cells)
        self.faults.add(np.isinf(values) & (not open_ended), "is infinite", cells)
        return values

    def counts(self, role: str, blank: float = np.nan) -> Floats:
        numbers = self.numbers(role)
        values = np.where(numbers.missing, blank, numbers.value)
        whole = (values >= 0) & (values < 1e15) & (values == np.round(values))
        self.faults.add(~whole, "is not a whole number of units", self[role])
        return values

    def _refuse_odd_rows(self) -> None:
        first = self.table.cells.iloc[:, 0]
        reason = "starts a row with more or fewer cells than the others"
        self.faults.add(self.table.misshapen, reason, first)
        for role in (role for role in self.roles if role not in _LABELS):
            # Left to count as empty, these would pass for units that are still running.
            texts = self[role].str.lower()
            errors = texts.isin(known.ERRORS).to_numpy()
            self.faults.add(errors, "is a formula that gave no value", self[role])
            self.faults.add((texts == "?").to_numpy(bool), "is not known", self[role])
        if self.options.totals is not False and first.name in [other.name for other in self.others]:
            words = first[first.str.contains(_SUMMARY)].unique()[:100]
            once = [text for text in words if is_average_label(text) and (first == text).sum() == 1]
            # 'Average' may also be a grade, but then the other rows have words too.
            once = once if first.iloc[:3].str.contains("[0-9]").all() else []
            labels = [text for text in words if is_total_label(text)] + once
            self.faults.add(first.isin(labels).to_numpy(), "marks a total", first)

    def _settle_unit(self) -> None:
        """Take the unit from the cells, a column of units or the header, and convert any others."""
        units = {role: self._units(role) for role in self._timed}
        stated = [unit for role in self._timed for unit in pd.unique(units[role]) if unit]
        in_title = unit_in(self.table.title)
        self.unit = stated[0] if stated else in_title if in_title in UNIT_WORDS else ""
        for role in self._timed if self.unit == "seconds" else ():
            bare = (units[role] == "") & np.isfinite(self.numbers(role).low)
            unclear = (units[role] == "seconds") & bare.any()
            reason = "may be seconds or a suspension, which is marked with +"
            self.faults.add(unclear, reason, self[role])
        others = [unit for unit in dict.fromkeys(stated) if unit != self.unit]
        for role in self._timed if others else ():
            factors = np.ones(len(units[role]))
            bare = (units[role] == "") & (self.numbers(role).low > 0)
            mixed = len(set(units[role]) - {""}) > 1
            self.faults.add(bare & mixed, "has no unit, and the others differ", self[role])
            for unit in others:
                rows = units[role] == unit
                if factor := conversions(unit).get(self.unit):
                    factors[rows] = factor
                elif unit in UNIT_WORDS and self.unit in UNIT_WORDS:
                    self.faults.add(rows, f"is not in {self.unit}", self[role])
            numbers = self.numbers(role)
            with np.errstate(over="ignore"):
                low, high = numbers.low * factors, numbers.high * factors
            self._parsed[role] = replace(numbers, low=low, high=high)
        if converted := [unit for unit in others if self.unit in conversions(unit)]:
            self.findings.assume(f"Times in {listed(converted)} were converted to {self.unit}.")

    def _units(self, role: str) -> np.ndarray:
        units = self.numbers(role).units
        header = unit_in(self.roles[role].label) if self.table.named else ""
        if header == "minutes" or re.search(r"(?<!:)\b(mm?:ss|min:sec)", self.roles[role].label):
            # Here 12:30 is twelve and a half minutes, not hours.
            units = np.where(self[role].str.count(":") == 1, "minutes", units)
        for column in self.others:
            if Name.of(str(column.name)).phrase in known.UNIT_COLUMN:
                words = {text: UNIT_WORDS.get(known.plain(text)) for text in column.unique()[:20]}
                understood = [bool(unit) for text, unit in words.items() if text]
                if 2 * sum(understood) >= len(understood):
                    stated = column.map(words).fillna("").to_numpy()
                    self.faults.add(
                        (stated == "") & (column != "").to_numpy(), "is no known unit", column
                    )
                    units = np.where(units == "", stated, units)
                    self.findings.read_too[str(column.name)] = "unit", "it has the times' units"
        return np.where(units == "", header, units)


def says_running(cells: pd.Series, among: np.ndarray) -> np.ndarray:
    """Which cells have a word such as 'running' in place of an end."""
    words = cells[among].unique()[:100]
    running = [word for word in words if word_meaning(known.plain(word)) == "running"]
    return cells.isin(running).to_numpy()
