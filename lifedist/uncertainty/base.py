"""The one interface that answers, bands and reports are written against.

A `Source` is anything that can give an `Uncertainty`: a distribution, with an interval for any
function of it. A new kind of interval is a subclass with one method, `ends`.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar, Protocol, runtime_checkable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifedist.arrays import Floats, Values
from lifedist.display import Plotted
from lifedist.errors import InputError, check_choice
from lifedist.fitting.estimate import Estimate
from lifedist.uncertainty.intervals import Interval, check_scale, plain
from lifedist.uncertainty.measures import Curve, Function, Measure, Parameters, Quantity

INTERVAL_METHODS = {
    "wald": "Wald",
    "profile": "Profile likelihood",
    "bootstrap": "Bootstrap",
    "bayes": "Bayesian",
}


def default_method(fit: Estimate) -> str:
    """The kind of interval that came closest to its level in the coverage study.

    Only maximum likelihood has a profile, and with weights only its sandwich errors hold.
    """
    if fit.sample.has_weights and fit.method == "mle":
        return "wald"
    return "profile" if fit.method == "mle" else "bootstrap"


def check_interval_method(method: str) -> None:
    check_choice(method, INTERVAL_METHODS, "kind of interval")


@runtime_checkable
class Source(Protocol):
    """A fit, a regression at given covariates, or a set of plausible models."""

    def uncertainty(self, method: str | None = None, level: float = 0.95) -> Uncertainty: ...


@dataclass(frozen=True)
class Ends:
    """The two sides' working values, infinite where open and NaN where there are none."""

    low: Floats
    high: Floats
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Uncertainty(Plotted, ABC):
    """A fit's intervals of one kind and level. What they share is computed once."""

    method: ClassVar[str]
    fit: Estimate
    level: float

    @abstractmethod
    def ends(self, measure: Measure) -> Ends: ...

    @property
    def fits(self) -> tuple[Estimate, ...]:
        """The fits behind the intervals, with that of the estimates first."""
        return (self.fit,)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What puts all of its intervals in doubt."""
        return ()

    def at_level(self, level: float) -> Uncertainty:
        return self if math.isclose(level, self.level) else self._at_level(level)

    def _at_level(self, level: float) -> Uncertainty:
        """A kind whose shared work depends on the level must do that work again."""
        return replace(self, level=level)

    def interval(self, quantity: Quantity, scale: str | None = None) -> Interval:
        """For a parameter by name, or a function of the distribution, which may give an array.

        `scale` is "log", "logit" or "linear". Only a Wald interval depends on it.
        """
        if scale is not None:
            check_scale(scale)
        if isinstance(quantity, str):
            return self._of_parameter(quantity, scale)
        if not callable(quantity):
            raise InputError(
                "Give a parameter's name, or a function such as lambda d: d.ppf(0.1) for B10."
            )
        return self._of_function(Function(self.fit, quantity), scale)

    def band(self, curve: str, times: ArrayLike) -> Interval:
        """Pointwise intervals for "survival", "cdf", "hazard", "reversed_hazard" and the like."""
        return self.of_measure(Curve(self.fit, curve, times))

    def parameters(self) -> pd.DataFrame:
        """By free parameter: estimate, lower, upper, open_lower and open_upper."""
        found = self.of_measure(Parameters(self.fit, self.fit.free))
        columns = {"estimate": found.estimate, "lower": found.low, "upper": found.high}
        columns |= {"open_lower": found.open_low, "open_upper": found.open_high}
        table = pd.DataFrame(columns, index=pd.Index(self.fit.free, name="parameter"))
        table.attrs["notes"] = found.notes
        return table

    @np.errstate(all="ignore")
    def of_measure(self, measure: Measure) -> Interval:
        estimate, (least, most) = measure.estimate.ravel(), measure.bounds
        if not self.fit.free:
            value, closed = plain(measure.estimate), plain(np.zeros(measure.estimate.shape, bool))
            held = ("Every parameter is held fixed.",)
            return Interval(value, value, value, self.level, self.method, closed, closed, held)
        ends = self.ends(measure)
        low = np.minimum(np.clip(measure.natural(ends.low), least, most), estimate)
        high = np.maximum(np.clip(measure.natural(ends.high), least, most), estimate)
        low, high = np.where(least == most, least, [low, high])
        notes = ends.notes
        if (np.isnan(low) | np.isnan(high)).any() and not notes:
            notes = ("There is no interval where the quantity itself cannot be computed.",)

        def shaped(values: Values) -> Values:
            return plain(values.reshape(measure.estimate.shape))

        return Interval(
            *(shaped(estimate), shaped(low), shaped(high), self.level, self.method),
            open_low=shaped((low == least) & (low < high)),
            open_high=shaped((high == most) & (low < high)),
            notes=notes,
        )

    def _of_parameter(self, name: str, scale: str | None) -> Interval:
        measure = Parameters(self.fit, [name])
        measure.estimate = measure.estimate.reshape(())
        if name in self.fit.fixed:
            note = f"{name} is held fixed, so the data say nothing about it."
            return Interval(
                self.fit.params[name], np.nan, np.nan, self.level, self.method, notes=(note,)
            )
        return self.of_measure(measure)

    def _of_function(self, function: Function, scale: str | None) -> Interval:
        return self.of_measure(function)
