"""Bootstrap intervals: resamples, observed like the data, and refitted."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from lifedist.arrays import Floats, Indices, Mask, Values
from lifedist.errors import InputError
from lifedist.fitting.estimate import Estimate
from lifedist.fitting.verdict import LIMIT, Estimates
from lifedist.uncertainty.base import Ends, Uncertainty
from lifedist.uncertainty.intervals import Interval, check_level
from lifedist.uncertainty.measures import Function, Measure, Parameters
from lifedist.uncertainty.resampling.batches import Tally
from lifedist.uncertainty.resampling.refitter import Refitter
from lifedist.uncertainty.resampling.resampler import Resampler
from lifedist.workers import computed
from lifedist.workers.tasks import Progress

_AT_AN_EDGE = 6.0  # a z past which a runaway parameter's direction is plain
_LARGEST_BIAS = 0.5  # in standard deviations


@dataclass(frozen=True)
class Resamples:
    """The refits that can be used, one to a row, and how all of them ended."""

    z: Floats = field(repr=False)
    runaway: Mask = field(repr=False)
    tally: Tally
    scheme: str


def refit_resamples(
    fit: Estimate,
    resamples: int = 999,
    seed: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Resamples:
    resampler = Resampler.for_intervals(fit)
    if not fit.free:
        raise InputError("Every parameter is held fixed, so there is nothing to refit.")
    refitter = computed(Refitter.of, fit, executor)
    found = Estimates.joined(resampler.map(refitter, resamples, seed, executor, progress))
    usable = found.take(found.usable)
    return Resamples(usable.z, usable.runaway, Tally.of(found.status), resampler.description)


@dataclass(frozen=True, eq=False)
class Bootstrap(Uncertainty):
    """Bias-corrected percentile intervals (Efron 1981), which are the same on every scale."""

    method = "bootstrap"
    resamples: Resamples

    def __post_init__(self) -> None:
        check_enough(self.resamples.tally.total, self.level)

    def ends(self, measure: Measure) -> Ends:
        z, tally = self.resamples.z, self.resamples.tally
        notes = [tally.sentence]
        if not tally.enough:
            nothing = np.full(measure.estimate.size, np.nan)
            return Ends(nothing, nothing, tuple(notes))
        values = measure.in_batches(z)
        lows, highs = self._sides(measure, values)
        known = (~np.isnan(values)).sum(axis=0)
        if ((known > 0) & (known < len(z))).any():
            missing = len(z) - known[known > 0].min()
            notes.append(f"In {missing:,} more the quantity could not be computed (left out).")
        centre = measure(self.fit.z[None])
        below = ((values < centre).sum(axis=0) + (values == centre).sum(axis=0) / 2) / known
        under, over = tail_shares(below, self.level, self.fit.status != LIMIT)
        low, high = _percentile(lows, under, known), -_percentile(-highs, over, known)
        low, high = np.where(2 * known >= tally.total, [low, high], np.nan)
        if not isinstance(measure, Parameters) and (flat := low == high).any():
            low, high = np.where(flat, np.nan, [low, high])
            notes.append(
                "Where nearly every resample gives one and the same value, the bootstrap cannot "
                "show how uncertain it is, and gives no interval."
            )
        return Ends(low, high, tuple(notes))

    def _sides(self, measure: Measure, values: Floats) -> tuple[Floats, Floats]:
        """A runaway parameter counts as being at its edge, and an undetermined one as at both."""
        if not isinstance(measure, Parameters):
            return values, values
        running = self.resamples.runaway[:, measure.places] & ~measure.threshold
        edge = np.where(values > 0, np.inf, -np.inf)
        plain = np.abs(values) > _AT_AN_EDGE
        return (
            np.where(running, np.where(plain, edge, -np.inf), values),
            np.where(running, np.where(plain, edge, np.inf), values),
        )

    def _of_function(self, function: Function, scale: str | None) -> Interval:
        function.use("linear")
        return self.of_measure(function)


def tail_shares(below: Values, level: float, regular: bool) -> tuple[Values, Values]:
    """The shares of the resamples to leave out on each side, if so many lie `below` the estimate.

    At a limit most fall to one side by necessity, which is no bias.
    """
    bias = np.clip(special.ndtri(below), -_LARGEST_BIAS, _LARGEST_BIAS) * regular
    reach = check_level(level)
    return special.ndtr(2 * bias - reach), special.ndtr(-2 * bias - reach)


def check_enough(resamples: int, level: float) -> None:
    check_level(level)
    fewest = int(np.ceil(2 / (1 - level) - 1 - 1e-9))
    if resamples < fewest:
        raise InputError(
            f"{resamples:,} resamples cannot show the tails of a {100 * level:g}% interval. "
            f"Use at least {fewest:,}."
        )


def _percentile(values: Floats, share: Floats, known: Indices) -> Floats:
    """Each column's order statistic number (known + 1) share, with NaN sorted to the end."""
    rank = np.clip(np.nan_to_num(np.round((known + 1) * share)) - 1, 0, np.maximum(known - 1, 0))
    return np.take_along_axis(np.sort(values, axis=0), rank.astype(np.intp)[None], 0)[0]
