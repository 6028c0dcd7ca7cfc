"""Tables of intervals. What a reader should know about each is in `table.attrs["notes"]`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifedist.arrays import Floats, Values
from lifedist.errors import InputError, is_number
from lifedist.fitting.estimate import Estimate
from lifedist.formatting import with_unit
from lifedist.models.distribution import Distribution
from lifedist.reliability.sources import source_of
from lifedist.reliability.wording import given
from lifedist.reports.fit_tables import without_runaways
from lifedist.samples.sample import Sample
from lifedist.selection.fit import Fit
from lifedist.uncertainty.base import INTERVAL_METHODS, Uncertainty
from lifedist.uncertainty.intervals import Interval
from lifedist.uncertainty.wald import delta_error

_AT_A_TIME = {"survival": "sf", "hazard": "hazard", "reversed_hazard": "reversed_hazard"}
_OPEN = "A side is open where the data cannot rule out the very edge of the range."


@dataclass(frozen=True)
class Kind:
    """`label` takes the argument: a "time", a "percent" or none. A curve has no function."""

    title: str
    label: str
    argument: str = ""
    function: Callable[[Distribution, float], Values] | None = None
    is_time: bool = False


DERIVED = {
    "survival": Kind("Survival at a time", "Survival at {}", "time"),
    "hazard": Kind("Hazard at a time", "Hazard at {}", "time"),
    "reversed_hazard": Kind("Reversed hazard at a time", "Reversed hazard at {}", "time"),
    "life": Kind("B life (a quantile)", "B{} life", "percent", lambda d, x: d.ppf(x / 100), True),
    "mean": Kind("Mean", "Mean", "", lambda d, _: d.mean(), True),
    "std": Kind("Standard deviation", "Standard deviation", "", lambda d, _: d.std(), True),
    "skewness": Kind("Skewness", "Skewness", "", lambda d, _: d.skewness()),
    "kurtosis": Kind("Kurtosis", "Kurtosis", "", lambda d, _: d.kurtosis()),
    "mean_residual_life": Kind(
        "Mean residual life",
        "Mean residual life at {}",
        "time",
        Distribution.mean_residual_life,
        True,
    ),
    "gini": Kind("Gini index", "Gini index", "", lambda d, _: d.gini()),
    "entropy": Kind("Shannon entropy", "Shannon entropy", "", lambda d, _: d.entropy()),
}


@dataclass(frozen=True)
class Derived:
    """One of DERIVED, with its argument if it takes one."""

    kind: str
    at: float = 0.0

    def __post_init__(self) -> None:
        if self.kind not in DERIVED:
            raise InputError(f"There is no '{self.kind}'. Choose from {', '.join(DERIVED)}.")
        argument = DERIVED[self.kind].argument
        if argument == "percent" and not 0 < self.at < 100:
            raise InputError("Give a percentage above 0 and below 100, such as 10 for B10.")
        if argument == "time" and not 0 < self.at < np.inf:
            raise InputError("Give a time above 0.")

    def label(self, unit: str = "") -> str:
        kind = DERIVED[self.kind]
        at = given(self.at, unit) if kind.argument == "time" else f"{self.at:g}"
        text = kind.label.format(at).replace("B50 life", "Median life")
        return with_unit(text, unit) if kind.is_time else text

    def interval(self, uncertainty: Uncertainty) -> Interval:
        function = DERIVED[self.kind].function
        if function is None:
            return uncertainty.band(self.kind, self.at)
        return uncertainty.interval(lambda d: function(d, self.at))


def parameter_table(uncertainty: Uncertainty) -> pd.DataFrame:
    """By parameter: kind, estimate, lower, upper, se and note."""
    fit = uncertainty.fit
    table = _table({name: uncertainty.interval(name) for name in fit.params}, "parameter")
    table.insert(4, "se", pd.Series(fit.se))
    return without_runaways(table, fit)


def derived_table(uncertainty: Uncertainty, wanted: Sequence[Derived]) -> pd.DataFrame:
    """By quantity: kind, estimate, lower, upper and note."""
    unit = uncertainty.fit.sample.unit
    return _table({each.label(unit): each.interval(uncertainty) for each in wanted}, "quantity")


def curves_at(fit: Fit, times: ArrayLike, level: float = 0.95) -> pd.DataFrame:
    """A `fit`'s survival, hazard and reversed hazard at `times`: estimate, se, lower and upper.

    Errors come from the delta method, and intervals are `fit.uncertainty("wald")`'s.

    >>> table = ld.curves_at(ld.fit("exponential", [2, 4, 6, 8]), 3)
    >>> table.loc["hazard(3)", ["estimate", "se"]].round(4).tolist()
    [0.2, 0.1]
    """
    asked = np.ravel(times).tolist()
    if not asked or not all(is_number(time) and time > 0 for time in asked):
        raise InputError("Give one or more times, each a number above 0.")
    ages, uncertainty = np.unique(np.array(asked, float)), source_of(fit).uncertainty("wald", level)
    own, tables, notes = uncertainty.fit, [], list[str]()
    for curve, method in _AT_A_TIME.items():
        band = uncertainty.band(curve, ages)
        error = delta_error(partial(_curve, own, method, ages), own.z, own.z_covariance)[1]
        columns = {"estimate": band.estimate, "se": np.where(error > 0, error, np.nan)}
        names = pd.Index([f"{method}({age:.10g})" for age in ages], name="quantity")
        tables.append(pd.DataFrame(columns | {"lower": band.low, "upper": band.high}, names))
        notes += band.notes
    table = pd.concat(tables)
    table.attrs["notes"] = tuple(dict.fromkeys(notes))
    return table


def usual_time(sample: Sample) -> float:
    """A round time among the failures."""
    return float(f"{np.median(sample.time[sample.failed]):.2g}")


def _curve(fit: Estimate, method: str, ages: Floats, z: Floats) -> Floats:
    return getattr(fit.model.at(z[:, None]), method)(ages)


def _table(intervals: dict[str, Interval], what: str) -> pd.DataFrame:
    rows = [
        (INTERVAL_METHODS[each.method], each.estimate, each.low, each.high, _openness(each))
        for each in intervals.values()
    ]
    columns = ["kind", "estimate", "lower", "upper", "note"]
    table = pd.DataFrame(rows, index=pd.Index(intervals, name=what), columns=columns)
    notes = [_OPEN] * any(each.open_low or each.open_high for each in intervals.values())
    notes += [note for each in intervals.values() for note in each.notes]
    table.attrs["notes"] = tuple(dict.fromkeys(notes))
    return table


def _openness(interval: Interval) -> str:
    sides = ["below"] * interval.open_low + ["above"] * interval.open_high
    return f"open {' and '.join(sides)}" if sides else ""
