"""How many of the units in service will fail in the next span."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from lifedist.arrays import Floats, Values
from lifedist.display import Plotted
from lifedist.errors import InputError
from lifedist.fitting.estimate import Estimate
from lifedist.formatting import format_percent
from lifedist.models.distribution import Distribution
from lifedist.reliability import cautions, wording
from lifedist.reliability.answers import (
    Answer,
    Function,
    Question,
    require_number,
)
from lifedist.reliability.cautions import Caution
from lifedist.reliability.counts import Counts
from lifedist.reliability.survivors import added_hazard, none_reach
from lifedist.reliability.wording import given, stretch
from lifedist.uncertainty.base import Uncertainty
from lifedist.uncertainty.intervals import Interval

_COHORTS, _DRAWS = 120, 1000
_MOST_UNITS = 1e12
_IN_SERVICE = (
    "Every unit that had not failed is taken to be still in service, at the age last recorded, and "
    "to run for the whole span. Replacements are not counted."
)


@dataclass(frozen=True, eq=False)
class Forecast(Answer, Plotted):
    """What `forecast_failures` gives: an `Answer` about a number of failures.

    The estimate is the expected number, and the interval a prediction of the number itself.
    `expected` is the narrower interval for the expected number. `counts` is the distribution of the
    number, or None where there is no interval.

    >>> forecast = ld.reliability.forecast_failures(ld.fit("weibull", ld.dataset("genfan")), 2000)
    >>> forecast.units, round(forecast.estimate)
    (58, 4)
    """

    units: int
    expected: Interval
    counts: Counts | None = field(repr=False)

    def one_sided(self, side: str) -> Self:
        return replace(super().one_sided(side), expected=self.expected.one_sided(side, self._most))

    @property
    def _most(self) -> float:
        return self.units


def fleet_of(ages: ArrayLike, units: ArrayLike | None) -> tuple[tuple[float, float], ...] | None:
    if units is None:
        if np.any(ages):
            raise InputError("Give the number of units at each age, as units=.")
        return None
    try:
        pairs = np.column_stack(np.broadcast_arrays(np.ravel(ages), np.ravel(units))).astype(float)
    except (TypeError, ValueError):
        raise InputError("Give the units and their ages as numbers, as many of each.") from None
    return tuple(map(tuple, pairs.tolist()))


@dataclass(frozen=True)
class FailuresToCome(Question):
    """`fleet` holds pairs of an age and a number of units. None is the sample's own survivors."""

    measures, counts_failures = "count", True
    span: float
    fleet: tuple[tuple[float, float], ...] | None = None

    def __post_init__(self) -> None:
        require_number(self.span, "The span")
        for age, units in self.fleet or ():
            require_number(age, "An age", zero=True)
            if not (0 <= units <= _MOST_UNITS and units % 1 == 0):
                raise InputError(f"A number of units must be whole, from 0 to {_MOST_UNITS:,.0f}.")
        if self.fleet is not None and not any(units for _, units in self.fleet):
            raise InputError("The fleet is empty. Give at least one unit.")

    def title(self, unit: str) -> str:
        return f"Failures in the next {stretch(self.span, unit)}"

    def function(self, fit: Estimate) -> Function:
        ages, units = self._cohorts(fit)

        def expected(distribution: Distribution) -> Values:
            down = (-1, *(1,) * len(distribution.shape))
            chances = _failing(distribution, ages.reshape(down), self.span)
            return (units.reshape(down) * chances).sum(axis=0)

        return expected

    def worked_out(self, uncertainty: Uncertainty) -> Forecast:
        fit, unit = uncertainty.fit, uncertainty.fit.sample.unit
        every_age = self._fleet(fit)[0]
        if self.fleet and (reason := none_reach(fit, every_age.max())):
            raise InputError(reason)
        (ages, units), function = self._cohorts(fit), self.function(fit)
        total = units.sum()
        share = uncertainty.interval(lambda d: np.minimum(function(d) / total, 1))
        expected = replace(
            share, estimate=total * share.estimate, low=total * share.low, high=total * share.high
        )
        counts, low, high = None, math.nan, math.nan
        if not wording.is_missing(share):
            if (draws := getattr(uncertainty, "draws", None)) is None:
                hazards = np.asarray(added_hazard(fit.distribution, ages, self.span))
                counts = Counts.predicted(units, hazards, share)
            else:  # a posterior has the law of the chances itself
                laws = fit.model.at(draws[:: max(len(draws) // _DRAWS, 1), None])
                chances = np.nan_to_num(_failing(laws, ages, self.span), nan=1.0)
                counts = Counts.of(units, chances, np.ones(len(chances)))
                expected = replace(expected, estimate=float(chances.mean(axis=0) @ units))
            low, high = map(float, counts.ends(share.level))
        interval = Interval(
            expected.estimate, low, high, share.level, share.method, notes=share.notes
        )
        doubts = self._reach(fit, ages, units) + [Caution(_IN_SERVICE, False)] * (not self.fleet)
        doubts += cautions.unwatched(fit, every_age.min(), every_age.max() + self.span)
        figure = wording.about(float(expected.estimate))
        sentence = (
            f"Of {self._whom(every_age, total, unit)}, expect {figure} to fail in the next "
            f"{stretch(self.span, unit)} ({{range}})."
        )
        texts = figure.capitalize(), wording.count_range(interval)
        more = {"units": int(total), "expected": expected, "counts": counts}
        return Forecast.of(self, fit, interval, sentence, doubts, texts, **more)

    def _fleet(self, fit: Estimate) -> tuple[Floats, Floats]:
        """The ages in order, and the units at each."""
        rows = fit.sample.collapsed
        if self.fleet:
            ages, units = np.array(sorted(pair for pair in self.fleet if pair[1]), dtype=float).T
            return ages, units
        instead = "Give the number of units in the fleet, and their ages."
        if fit.specification.covariates is not None:
            raise InputError(f"The data's own units ran under other covariates. {instead}")
        rows.refuse("A forecast for the units still running", "cutoff", "weight", instead=instead)
        if rows.failed.all():
            raise InputError(
                f"Every unit in these data has failed, so none is still running. {instead}"
            )
        return rows.lower[~rows.failed], rows.count[~rows.failed]

    def _cohorts(self, fit: Estimate) -> tuple[Floats, Floats]:
        """The fleet with close ages merged, so that no cohort has many of the units or failures."""
        ages, units = self._fleet(fit)
        if len(ages) <= _COHORTS:
            return ages, units
        failures = units * _failing(fit.distribution, ages, self.span)
        weight = units / units.sum() + failures / (failures.sum() or 1)
        cohort = np.unique(np.floor(np.cumsum(weight) * _COHORTS / 2), return_inverse=True)[1]
        merged = np.bincount(cohort, units).astype(float)
        return np.bincount(cohort, units * ages) / merged, merged

    def _reach(self, fit: Estimate, ages: Floats, units: Floats) -> list[Caution]:
        """The oldest survivor always runs past the data, so go by where the failures fall."""
        distribution, oldest = fit.distribution, fit.oldest_age
        whole = _failing(distribution, ages, self.span) @ units
        seen = _failing(distribution, ages, np.clip(oldest - ages, 0, self.span))
        unseen = float(1 - seen @ units / whole) if whole else 1.0
        found = cautions.too_late(fit, self._fleet(fit)[0].max() + self.span)
        if unseen > 0.5 or not found:
            return found
        text = (
            f"{format_percent(unseen, 2)} of these failures would come after "
            f"{wording.amount(oldest, fit.sample.unit)}, the oldest age in the data."
        )
        return [Caution(text, False)] if unseen > 0.1 else []

    def _whom(self, ages: Floats, total: float, unit: str) -> str:
        units = f"unit{'s' * bool(total != 1)}"
        if not self.fleet:
            return f"the {total:,.0f} {units} still running"
        if ages.min() < ages.max():
            return f"these {total:,.0f} {units}"
        if ages[0]:
            return f"{total:,.0f} {units} aged {given(ages[0], unit)}"
        return f"{total:,.0f} new {units}"


def _failing(distribution: Distribution, ages: Floats, span: Values) -> Floats:
    """The chance that a unit of each age fails within the span."""
    return -np.expm1(-added_hazard(distribution, ages, span))
