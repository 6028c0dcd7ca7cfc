"""The one sample type: exact, censored and truncated lifetimes with counts, in any mix."""

from __future__ import annotations

import hashlib
from functools import cached_property
from operator import length_hint

import numpy as np
from numpy.typing import ArrayLike

from lifedist import limits
from lifedist.arrays import Floats, Indices, Mask
from lifedist.errors import InputError

_A_TABLE = "'{}' is a table. Give a single column of numbers, or give the table to ld.read."


class Sample:
    """Rows of `count` units that each failed in (lower, upper], watched from the age `entry`.

    `lower == upper` is an exact failure, `upper == inf` a unit still running, and `lower == 0`
    one that had failed by its first inspection. Rows keep the order in which they were given.
    """

    lower: Floats
    upper: Floats
    entry: Floats
    count: Floats
    unit: str

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        count: ArrayLike | None = None,
        *,
        unit: str = "",
    ) -> None:
        """Failures (event 1) and units still running (event 0) at the given times."""
        times = _column("time", time)
        _refuse(~np.isfinite(times), "the time is missing or infinite", "Correct or remove it")
        _refuse(times < 0, "the time is negative", "Lifetimes are above zero: correct or remove it")
        _refuse(
            times == 0,
            "the time is zero",
            "Enter a failure as an interval up to the first reading, or remove the row",
        )
        events = _column("event", 1 if event is None else event, len(times))
        _refuse(
            (events != 0) & (events != 1),
            "the event is neither 1 nor 0",
            "Use 1 for a failure and 0 for a unit still running",
        )
        self._store(times, np.where(events == 1, times, np.inf), entry, count, unit)

    @classmethod
    def intervals(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        entry: ArrayLike | None = None,
        count: ArrayLike | None = None,
        *,
        unit: str = "",
    ) -> Sample:
        """Failures between two times. NaN is an open end, and equal ends are an exact failure."""
        low = _column("lower", lower)
        high = _column("upper", upper, len(low))
        low = np.where(np.isnan(low) | (low == -np.inf), 0.0, low)
        high = np.where(np.isnan(high), np.inf, high)
        _refuse((low < 0) | (high < 0), "a time is negative", "Correct or remove it")
        _refuse(high == 0, "the upper end is zero", "Give the time of the first inspection")
        _refuse(low == np.inf, "the lower end is infinite", "Give the last time it was running")
        _refuse(low > high, "the lower end is above the upper end", "Swap or correct them")
        _refuse((low == 0) & (high == np.inf), "both ends are open", "Give one, or remove the row")
        sample = cls.__new__(cls)
        sample._store(low, high, entry, count, unit)
        return sample

    def _store(
        self,
        lower: Floats,
        upper: Floats,
        entry: ArrayLike | None,
        count: ArrayLike | None,
        unit: str,
    ) -> None:
        entries = _column("entry", 0 if entry is None else entry, len(lower))
        entries = np.where(np.isnan(entries), 0.0, entries)
        counts = _column("count", 1 if count is None else count, len(lower))
        _refuse(entries < 0, "the entry time is negative", "Use 0 for a unit watched from new")
        # A unit found failed at its first inspection was at least running when it entered.
        lower = np.where(lower == 0, entries, lower)
        _refuse(
            (entries > lower) | (entries >= np.where(upper == np.inf, lower, upper)),
            "the entry time is not before the unit's time",
            "Correct it, or remove the row",
        )
        _refuse(
            ~((counts >= 0) & (counts < 1e15)) | (counts != np.round(counts)),
            "the count is not a whole number of units",
            "Correct it, or remove the row",
        )
        if not counts.any():
            raise InputError("Every count is zero. Give at least one unit.")
        self._keep(lower, upper, entries, count=counts, unit=unit)

    def _keep(self, *times: Floats, count: Floats, unit: str) -> None:
        self.lower, self.upper, self.entry = times
        self.count, self.unit = count, unit
        for column in (*times, count):
            column.flags.writeable = False

    @property
    def exact(self) -> Mask:
        """Which rows are failures at a known time."""
        return self.lower == self.upper

    @property
    def failed(self) -> Mask:
        """Which rows are known to have failed, exactly or within an interval."""
        return self.upper < np.inf

    @property
    def time(self) -> Floats:
        """The last time at which each row was seen."""
        return np.where(self.failed, self.upper, self.lower)

    @property
    def n(self) -> int:
        """The number of units."""
        return int(self.count.sum())

    @property
    def failures(self) -> int:
        """The number of units known to have failed."""
        return int(self.count[self.failed].sum())

    @property
    def has_intervals(self) -> bool:
        """Whether any failure is left or interval censored."""
        return bool(self.count[self.failed & ~self.exact].any())

    @property
    def has_late_entry(self) -> bool:
        return bool(self.count[self.entry > 0].any())

    @property
    def is_complete(self) -> bool:
        """Whether every unit was watched from new until an exact failure."""
        return not (self.count[~self.exact].any() or self.has_late_entry)

    @cached_property
    def collapsed(self) -> Sample:
        """The same units with equal rows merged into counts, sorted, and empty rows left out."""
        order = np.argsort(self.lower)
        tied = not np.diff(self.lower[order]).all()
        if tied:  # only ties need the far slower sort on all keys
            order = np.lexsort((self.entry, self.upper, self.lower))
        if not self.count.all():
            order = order[self.count[order] > 0]
        *times, count = (each[order] for each in (self.lower, self.upper, self.entry, self.count))
        if tied:
            differs = np.logical_or.reduce([each[1:] != each[:-1] for each in times])
            first = np.flatnonzero(np.r_[True, differs])
            times, count = [each[first] for each in times], np.add.reduceat(count, first)
        rows = Sample.__new__(Sample)  # these rows have been checked already
        rows._keep(*times, count=count, unit=self.unit)
        return rows

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the units, whatever their order, for use as a cache key."""
        rows = self.collapsed
        columns = np.stack([rows.lower, rows.upper, rows.entry, rows.count])
        return hashlib.sha256(columns.tobytes()).hexdigest()

    def select(self, rows: Mask | Indices) -> Sample:
        """The chosen rows as a sample of their own."""
        return Sample.intervals(
            self.lower[rows], self.upper[rows], self.entry[rows], self.count[rows], unit=self.unit
        )

    def rescaled(self, factor: float, unit: str = "") -> Sample:
        """The sample in another unit of time: every time multiplied by `factor`."""
        return Sample.intervals(
            self.lower * factor, self.upper * factor, self.entry * factor, self.count, unit=unit
        )

    def __repr__(self) -> str:
        return f"Sample({self.n} units, {self.failures} failed)"


def as_sample(data: Sample | ArrayLike) -> Sample:
    """A sample as it is, or a plain array as complete data."""
    return data if isinstance(data, Sample) else Sample(data)


def _column(name: str, values: ArrayLike, length: int | None = None) -> Floats:
    if getattr(values, "shape", ())[1:] not in ((), (1,)):
        raise InputError(_A_TABLE.format(name))
    if getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M"):
        raise InputError(
            f"'{name}' holds dates or durations, which have no unit as numbers. Divide a duration "
            "by one, as in (end - start) / pd.Timedelta(days=1), or give the table to ld.read."
        )
    # Before the copy, as a range or a view of any length takes no memory until then.
    limits.ROWS.check(length_hint(values), "Merge equal rows into counts")
    try:
        masked = isinstance(values, np.ma.MaskedArray)
        column = (
            np.ma.filled(np.ma.array(values, float), np.nan) if masked else np.array(values, float)
        )
    except (TypeError, ValueError, OverflowError):
        raise InputError(_first_non_number(name, values)) from None
    if column.ndim == 2 and column.shape[1] == 1:
        column = column[:, 0]
    if column.ndim > 1:
        raise InputError(_A_TABLE.format(name))
    if column.ndim == 0:
        column = np.full(length or 1, column)
    if length is not None and len(column) != length:
        raise InputError(
            f"'{name}' has {len(column)} values for {length} rows. Give one for each row."
        )
    if len(column) == 0:
        raise InputError("There are no times: the data are empty. Give at least one lifetime.")
    return column


def _first_non_number(name: str, values: ArrayLike) -> str:
    for row, value in enumerate(np.atleast_1d(np.array(values, dtype=object)), start=1):
        try:
            float(np.nan if value is None else value)
        except (TypeError, ValueError, OverflowError):
            return (
                f"Row {row}: '{str(value)[:40]}' in '{name}' is not a number. Correct or remove it."
            )
    return f"'{name}' is not a list of numbers. Give one number for each row."


def _refuse(bad: Mask, cause: str, cure: str) -> None:
    rows = np.flatnonzero(bad) + 1
    if len(rows):
        listed = ", ".join(map(str, rows[:5])) + (f" and {len(rows) - 5} more" * (len(rows) > 5))
        raise InputError(f"Row{'s' * (len(rows) > 1)} {listed}: {cause}. {cure}.")
