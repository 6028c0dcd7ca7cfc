"""Telling a fit from a spike: a peak of density that serves one observation and nothing else."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product

import numpy as np

from lifedist.arrays import Floats, Indices
from lifedist.fitting.blocks import Block
from lifedist.fitting.likelihood import log_mass
from lifedist.fitting.predictors import covariates_of
from lifedist.fitting.space import Space
from lifedist.fitting.tuning import SPIKE, TIED_RESIDUALS
from lifedist.models.chains import Chain, log_failed
from lifedist.models.terms import Point
from lifedist.models.time_scales import time_scales
from lifedist.samples.stack import SampleStack

_CELLS = 50_000


@dataclass(frozen=True)
class Spikes:
    """The ratio of the density at a failure to its mean over a window, where that is largest.

    The window reaches to the failure's neighbours: those in time or, with covariates, those among
    the residuals. `failures` has each one's time and, if no coefficient can move it, its gap.
    """

    law: Chain
    space: Space
    failures: Block

    @classmethod
    def of(
        cls, law: Chain, space: Space, stack: SampleStack, support: tuple[float, float]
    ) -> Spikes | None:
        """None if no failure is exact, as then no spike can pay."""
        exact = (stack.lower == stack.upper) & (stack.count > 0)
        if space.predictors:
            failures = Block.of(exact, stack.count, stack.lower, covariates=covariates_of(stack))
        else:
            failures = _with_gaps(np.where(exact, stack.lower, np.inf), support)
        return None if failures is None else cls(law, space, failures)

    def coarsened(self, size: int) -> Spikes:
        """Only the failures that a spike is likeliest on: those at the ends, and the loneliest.

        With covariates, which those are depends on the coefficients, so all are kept.
        """
        if self.failures.width <= size or self.space.predictors:
            return self
        time, gap = self.failures.columns
        ends = np.arange(-size // 4, size // 4) % self.failures.width
        kept = np.union1d(ends, np.argpartition(-gap[0] / time[0], size // 2)[: size // 2])
        failures = Block(self.failures.weight[:, kept], (time[:, kept], gap[:, kept]))
        return Spikes(self.law, self.space, failures)

    def __call__(self, z: Floats, rows: Indices | None) -> Floats:
        ratio, width = np.zeros(len(z)), self.failures.width
        batch = max(_CELLS // width, 1)
        # Residuals find their neighbours anew each time, and so cannot be taken in parts.
        ratios, columns = (
            (self._among_residuals, width) if self.space.predictors else (self._in_time, _CELLS)
        )
        for start, first in product(range(0, len(z), batch), range(0, width, columns)):
            chunk, span = slice(start, start + batch), slice(first, first + columns)
            part = self.failures.part(None if rows is None else rows[chunk], span)
            point = self.space.point(z[chunk], False, part.covariates)
            log_density = self.law.log_density(np.log(part.columns[0]), point)
            found = np.where(part.weight > 0, ratios(point, log_density, part), 0)
            ratio[chunk] = np.fmax(ratio[chunk], np.fmax.reduce(found, axis=1))
        return ratio

    def _ends(self, point: Point, log_lower: Floats, log_upper: Floats) -> Floats:
        """log H at both ends of each window, from one pass down the chain."""
        return self.law.apply(np.array([log_lower, log_upper]), point, False)[0]

    def _in_time(self, point: Point, log_density: Floats, failures: Block) -> Floats:
        """Over [x - gap, x + gap]. Only the first, in column 0, can have a window that passes 0."""
        time, gap = failures.columns
        log_upper = np.log(time + gap)
        log_lower = np.log(np.where(gap < time, time - gap, time**2 / (time + gap)))
        start, end = self._ends(point, log_lower, log_upper)
        ratio = np.exp(log_density - log_mass(start, end)) * (2 * gap / time)
        if (wide := gap[:, 0] >= time[:, 0]).any():
            # A density that falls smoothly from 0 is far above its mean over such a window, and is
            # no spike. In log time it shows no peak, so it is judged there, from x²/(x + gap) on.
            in_log_time = ratio[:, 0] * (log_upper - np.log(time))[:, 0] * (time / gap)[:, 0]
            from_zero = np.exp(log_density[:, 0] - log_failed(end[:, 0])) * (1 + gap / time)[:, 0]
            first = np.where(in_log_time < 1.5, np.minimum(in_log_time, from_zero), from_zero)
            ratio[:, 0] = np.where(wide, first, ratio[:, 0])
        return ratio

    def _among_residuals(self, point: Point, log_density: Floats, failures: Block) -> Floats:
        """Each failure under its own law, over a window of log time, which covariates stretch.

        p coefficients can line up p residuals, so the window reaches to the p-th nearest. With so
        many sets of p to choose from, a few more fall under the same peak by chance, so a wider
        window is tried too. A true edge also shows there, so only a plain spike counts.
        """
        log_time, scales = np.log(failures.columns[0]), time_scales(self.law, frozenset())
        shifts = (point[name] / scales[name] for name in self.space.predictors if name in scales)
        residual = np.where(failures.weight > 0, log_time - next(shifts, 0.0), np.nan)
        # Rounded times line up more than p, so no window is narrower than an even spacing.
        even = np.sqrt(_variance(residual)) / failures.weight.sum(axis=1, keepdims=True)
        order = np.argsort(residual, axis=1)
        ordered = np.take_along_axis(residual, order, 1)

        def ratio(rank: int) -> Floats:
            gap = np.empty(residual.shape)
            np.put_along_axis(gap, order, _neighbour_distance(ordered, rank), 1)
            gap = np.maximum(gap, np.maximum(even, TIED_RESIDUALS))
            ends = self._ends(point, log_time - gap, log_time + gap)
            return np.exp(log_density - log_mass(*ends)) * 2 * gap

        lined_up = self.space.size - self.space.law_size + 1
        if self.space.law_size <= 2:  # too stiff a law to raise a peak beside its main one
            return ratio(lined_up)
        wide = ratio(3 * lined_up - 2)
        return np.fmax(ratio(lined_up), np.where(wide >= SPIKE, wide, 0.0))


def _with_gaps(time: Floats, support: tuple[float, float]) -> Block | None:
    """The distinct finite times, each with the distance to the nearest other.

    That shrinks to lie within a fixed end of the support other than 0, where a density may rise
    without being a spike.
    """
    time = np.sort(time)
    with np.errstate(invalid="ignore"):
        gaps = np.diff(time, axis=1, prepend=-np.inf)
    distinct = Block.of((gaps > 1e-9 * time) & (time < np.inf), np.ones_like(time), time)
    if distinct is None:
        return None
    (time,) = distinct.columns
    before = np.where(distinct.weight > 0, np.diff(time, axis=1, prepend=-np.inf), np.inf)
    gap = np.minimum(before, np.roll(before, -1, axis=1))
    room = np.minimum(time - support[0] if support[0] else np.inf, support[1] - time)
    gap = np.minimum(np.where(gap < np.inf, gap, time), np.where(room > 0, room, np.inf))
    return Block(distinct.weight, (time, gap))


def _variance(values: Floats) -> Floats:
    known = ~np.isnan(values)
    count = known.sum(axis=1, keepdims=True)
    mean = values.sum(axis=1, keepdims=True, where=known) / count
    return ((values - mean) ** 2).sum(axis=1, keepdims=True, where=known) / count


def _neighbour_distance(ordered: Floats, rank: int) -> Floats:
    """The distance to the `rank`-th nearest value in the same row, or to the farthest of fewer."""
    width = ordered.shape[1]
    rank = min(rank, width - 1)
    padded = np.pad(ordered, ((0, 0), (rank, rank)), constant_values=np.nan)
    distance = np.full(ordered.shape, np.nan)
    for first in range(rank + 1):
        below, above = padded[:, first:][:, :width], padded[:, first + rank :][:, :width]
        distance = np.fmin(distance, np.maximum(ordered - below, above - ordered))
    return distance
