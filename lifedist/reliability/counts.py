"""The distribution of a number of failures: a sum of binomials whose chances are uncertain."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from lifedist.arrays import Floats
from lifedist.uncertainty.intervals import Interval, check_level

_SCORES = np.linspace(-4.5, 4.5, 301)
# The window is so wide, and the later frequencies so faint, that under 1e-7 is lost to either.
_WINDOW_SDS, _WINDOW_UNITS, _FREQUENCIES = 8.0, 12.0, 32
_HALVINGS = 48


@dataclass(frozen=True, eq=False)
class Counts:
    """A mixture, by `weights`, of sums of binomials. Each is held as its characteristic function
    on a window of `width` counts from `first`, so that a million units cost no more than ten.
    """

    weights: Floats
    first: Floats
    width: Floats
    frequencies: Floats
    terms: np.ndarray
    units: float

    @classmethod
    def of(cls, units: Floats, chances: Floats, weights: Floats) -> Counts:
        """`chances` has a row for each weight, and a column for each cohort of `units`."""
        mean, sd = chances @ units, np.sqrt((chances * (1 - chances)) @ units)
        half = np.ceil(_WINDOW_SDS * sd + _WINDOW_UNITS)
        first, width = np.round(mean) - half, 2 * half + 1
        number = np.arange(1, _FREQUENCIES + 1)
        used = number <= half[:, None]
        frequencies = 2 * np.pi * np.where(used, number, 1) / width[:, None]
        turn = special.expm1(1j * frequencies)
        exponent = special.log1p(turn[..., None] * chances[:, None]) @ units
        terms = used * np.exp(exponent - 1j * frequencies * first[:, None]) / -turn.conj()
        return cls(weights / weights.sum(), first, width, frequencies, terms, float(units.sum()))

    @classmethod
    @np.errstate(all="ignore")
    def predicted(cls, units: Floats, hazards: Floats, share: Interval) -> Counts:
        """For cohorts that face these added hazards, given an interval on the share that will fail.

        The interval is read as a distribution: normal on each side of the estimate, in the cube
        root of the hazard, which is the scale on which a rate's likelihood is closest to normal.
        Each share is reached by scaling all the cohorts' hazards together.
        """
        certain = np.log(units.sum()) + 10
        ends = np.array([share.low, share.estimate, share.high], dtype=float)
        low, centre, high = np.cbrt(np.minimum(-np.log1p(-ends), certain))
        slope = np.where(_SCORES < 0, centre - low, high - centre) / check_level(share.level)
        shares = -np.expm1(-(np.maximum(centre + slope * _SCORES, 0) ** 3))
        chances = _scaled(units, hazards, shares)
        return cls.of(units, chances, np.exp(-(_SCORES**2) / 2))

    def cdf(self, counts: ArrayLike) -> Floats:
        """The chance of at most so many failures."""
        counts = np.floor(np.asarray(counts, dtype=float))
        steps = np.clip(counts[..., None] + 1 - self.first, 0, self.width)
        waves = (self.terms * -special.expm1(-1j * self.frequencies * steps[..., None])).real
        within = np.clip((steps + 2 * waves.sum(axis=-1)) / self.width, 0, 1) @ self.weights
        return np.where(counts < 0, 0.0, np.where(counts >= self.units, 1.0, within))

    def quantile(self, share: float) -> int:
        """The least count whose cdf reaches `share`."""
        return bisect_left(range(int(self.units)), share, key=lambda count: float(self.cdf(count)))

    def ends(self, level: float) -> tuple[int, int]:
        """Of the prediction interval with equal tails."""
        return self.quantile((1 - level) / 2), self.quantile((1 + level) / 2)


def _scaled(units: Floats, hazards: Floats, shares: Floats) -> Floats:
    """For each share, the chances under the one multiple of the hazards that gives it."""
    log_hazards = np.clip(np.log(hazards), -100, 100)
    below, above = np.full(len(shares), -200.0), np.full(len(shares), 110.0)
    for _ in range(_HALVINGS):
        middle = (below + above) / 2
        chances = -np.expm1(-np.exp(middle[:, None] + log_hazards))
        enough = chances @ units >= shares * units.sum()
        below, above = np.where(enough, below, middle), np.where(enough, middle, above)
    return chances
