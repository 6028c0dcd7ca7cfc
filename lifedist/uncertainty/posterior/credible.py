"""Credible intervals: the kind of interval that draws from a posterior give."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from lifedist.arrays import Floats
from lifedist.uncertainty.base import Ends, Uncertainty
from lifedist.uncertainty.intervals import Interval, plain
from lifedist.uncertainty.measures import Function, Measure
from lifedist.uncertainty.posterior.summaries import quantiles

_MOST_CELLS = 2_000_000  # draws times quantities; a long band uses fewer draws
_FEWEST_DRAWS = 1000  # also for a function that must be called on each
_MOST_UNKNOWN = 0.02  # the share of draws without a value past which an end is in doubt


@dataclass(frozen=True, eq=False)
class Credible(Uncertainty):
    """Equal-tailed intervals. The estimate is the quantity's own posterior median."""

    method = "bayes"
    draws: Floats = field(repr=False)  # rows of all of z

    @property
    def warnings(self) -> tuple[str, ...]:
        return getattr(self.fit, "cautions", ())

    def ends(self, measure: Measure) -> Ends:
        return self._quantiles(measure)[1]

    @np.errstate(all="ignore")
    def of_measure(self, measure: Measure) -> Interval:
        middle, ends = self._quantiles(measure)
        least, most = measure.bounds
        estimate, low, high = (
            plain(
                np.where(least == most, least, measure.natural(each)).reshape(
                    measure.estimate.shape
                )
            )
            for each in (middle, ends.low, ends.high)
        )
        closed = plain(np.zeros(measure.estimate.shape, dtype=bool))
        return Interval(estimate, low, high, self.level, self.method, closed, closed, ends.notes)

    def _of_function(self, function: Function, scale: str | None) -> Interval:
        function.use("linear")
        found = self.of_measure(function)
        return replace(found, open_high=plain(np.isposinf(found.high) & np.isfinite(found.low)))

    def _quantiles(self, measure: Measure) -> tuple[Floats, Ends]:
        wanted = max(_MOST_CELLS // measure.estimate.size * measure.cheap, _FEWEST_DRAWS)
        values = measure.in_batches(self.draws[:: max(len(self.draws) // wanted, 1)])
        unknown = np.isnan(values).mean(axis=0)
        found = quantiles(values, np.array([1, 1 - self.level, 1 + self.level]) / 2)
        middle, low, high = np.where(unknown > _MOST_UNKNOWN, np.nan, found)
        note = "There is no interval where the quantity cannot be computed for many of the draws."
        return middle, Ends(low, high, (note,) if (unknown > _MOST_UNKNOWN).any() else ())
