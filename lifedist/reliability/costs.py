"""A unit's service up to each age, and the age at which a cost of it is least.

Ages lie on one fine grid, made for the fit. Any parameters nearby then give their optimum in one
evaluation, and it moves smoothly with them, as an interval needs. Arrays have the ages first.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lifedist.arrays import Floats
from lifedist.models.distribution import Distribution

_RARE, _USUAL = np.linspace(-20, -5.2, 50), np.linspace(-5, 3.3, 110)  # as log H
_EVEN_RARE, _EVEN_USUAL = 40, 120
_OUTSKIRTS = np.geomspace(0.02, 28, 45)  # in log time, which comes to twelve decades
_WIDEST = 600.0
_CLOSER = 8
_DEEPEST_DIP = 3e-3


def age_grid(distribution: Distribution) -> Floats:
    """Log ages that are close together where units fail, and reach far to both sides."""
    shares = -np.expm1(-np.exp(np.r_[_RARE, _USUAL])) * distribution.failing_share
    with np.errstate(divide="ignore"):
        failing = np.clip(np.nan_to_num(np.log(distribution.ppf(shares))), -_WIDEST, _WIDEST)
    first, usual, last = np.sort(failing)[[0, len(_RARE), -1]]
    even = np.r_[np.linspace(first, usual, _EVEN_RARE), np.linspace(usual, last, _EVEN_USUAL)]
    grid = np.unique(np.r_[even[0] - _OUTSKIRTS, even, failing, even[-1] + _OUTSKIRTS])
    # Two points that all but coincide would make the slope between them noise.
    gaps = np.diff(grid, prepend=-np.inf)
    return grid[gaps > 1e-3 * np.minimum(np.roll(gaps, 1), np.roll(gaps, -1)).clip(1e-6, 1)]


def refined(grid: Floats, costs: Floats) -> Floats:
    """The grid with more points around the least of the costs."""
    best = int(np.where(np.isnan(costs), np.inf, costs).argmin())
    around = np.arange(max(best - 3, 0) * _CLOSER, (best + 3) * _CLOSER) / _CLOSER
    return np.union1d(grid, np.interp(around, np.arange(len(grid)), grid))


@dataclass(frozen=True)
class Service:
    """At each age: the cumulative hazard, and the mean time that a unit has run by then."""

    ages: Floats
    hazard: Floats
    running: Floats

    @classmethod
    @np.errstate(all="ignore")
    def of(cls, distribution: Distribution, grid: Floats) -> Service:
        """The integral of the survival function is by Simpson's rule in log time."""
        points = np.interp(np.arange(2 * len(grid) - 1) / 2, np.arange(len(grid)), grid)
        points = points.reshape(-1, *(1,) * len(distribution.shape))
        hazard = np.asarray(distribution.cumulative_hazard(np.exp(points)))
        height = np.exp(points - hazard)
        cells = (height[:-2:2] + 4 * height[1::2] + height[2::2]) * np.diff(points[::2], axis=0) / 6
        running = np.cumsum(np.concatenate([height[:1], cells]), axis=0)
        return cls(np.exp(points[::2]), hazard[::2], running)

    @property
    @np.errstate(all="ignore")
    def mean(self) -> Floats:
        """Past the grid, the survival function is taken to go on falling as a power of time."""
        power = (self.hazard[-1] - self.hazard[-2]) / np.log(self.ages[-1] / self.ages[-2])
        height = self.ages[-1] * np.exp(-self.hazard[-1])
        rest = np.where(power > 1, height / (power - 1), np.inf)
        return self.running[-1] + np.where(height > 0, rest, 0.0)


@np.errstate(all="ignore")
def least(grid: Floats, costs: Floats) -> tuple[Floats, Floats]:
    """The age at which the costs are least, and the cost there, by a parabola in log age."""
    costs = np.where(np.isnan(costs), np.inf, costs)
    best = np.clip(costs.argmin(axis=0), 1, len(grid) - 2)
    left, centre, right = (grid[best + step] for step in (-1, 0, 1))
    before, at, after = (
        np.take_along_axis(costs, (best + step)[None], 0)[0] for step in (-1, 0, 1)
    )
    falling, rising = (at - before) / (centre - left), (after - at) / (right - centre)
    bend = (rising - falling) / (right - left)
    place = (left + centre) / 2 - falling / (2 * bend)
    place = np.where((place > left) & (place < right) & (bend > 0), place, centre)
    cost = at + (place - centre) * (falling + bend * (place - left))
    # At a corner, such as a threshold, the parabola dips below anything that can be had.
    smooth = (cost <= at) & (cost > at * (1 - _DEEPEST_DIP))
    return np.exp(np.where(smooth, place, centre)), np.where(smooth, cost, at)
