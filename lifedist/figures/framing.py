"""Axes that frame the interesting part of any distribution."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from lifedist.arrays import Floats
from lifedist.errors import InputError

if TYPE_CHECKING:
    from lifedist.models.distribution import Distribution
    from lifedist.samples.sample import Sample

SMALLEST, LARGEST = 1e-300, 1e300
# Any narrower, relative to its ends, and doubles could not tell an axis's pixels apart.
_NARROWEST = 1e-11
_ROUND = np.array([1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])
_SHARES = (np.arange(60) + 0.5) / 60


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    log: bool = False

    def __post_init__(self) -> None:
        width = self.high - self.low
        if not (max(-self.low, self.high) <= LARGEST and width >= SMALLEST):
            raise InputError("An axis runs from one finite number up to a larger one.")
        if width < _NARROWEST / 10 * abs(self.high):
            raise InputError("The ends of an axis are too close to draw. Move them apart.")
        if self.log and self.low < SMALLEST:
            raise InputError("A logarithmic axis must start above 0.")

    @np.errstate(all="ignore")
    def position(self, values: ArrayLike) -> Floats:
        """Where values lie: 0 at the low end and 1 at the high end."""
        if self.log:
            low, high = math.log(self.low), math.log(self.high)
            return (np.log(values) - low) / (high - low)
        return (np.asarray(values, dtype=float) - self.low) / (self.high - self.low)

    def at(self, positions: ArrayLike) -> Floats:
        """The inverse of `position`."""
        share = np.asarray(positions, dtype=float)
        if self.log:
            return np.exp((1 - share) * math.log(self.low) + share * math.log(self.high))
        return self.low + share * (self.high - self.low)

    def serves_for(self, wanted: Axis, most: float) -> bool:
        """Whether this shows the share `most` of `wanted`, and not too small to read."""
        low, high = self.position([wanted.low, wanted.high])
        shown = min(high, 1) - max(low, 0)
        return self.log == wanted.log and bool(shown > 0.25 and shown > most * (high - low))


def time_axis(distributions: Sequence[Distribution], log: bool | None = None) -> Axis:
    """The times at which most failures happen. Logarithmic, unless told, if they span decades."""
    shares = [0.003, 0.02, 0.5, 0.9, 0.98, 0.995]
    times = np.vstack([failure_times(each, shares) for each in distributions])
    first, early, median, late, later, last = times.T
    if log is None:
        log = bool(np.any(late / 40 > median) or late.max() / 300 > late.min())
    if log:
        return _log_axis(early.min(), later.max())
    # A heavy tail is cut short, or it would squeeze the rest against the left edge.
    return _linear_axis(first.min(), np.minimum(last, late + 1.2 * (late - first)).max())


def data_axis(sample: Sample, log: bool | None = None) -> Axis:
    """The times that a sample covers, but for a few far outliers."""
    rows = sample.collapsed
    times = np.sort(rows.time)
    first, median, late = times[0], *np.quantile(times, [0.5, 0.95])
    if log or (log is None and late / 100 > median):
        return _log_axis(first, times[-1])
    return _linear_axis(first, min(times[-1] + 0.03 * (times[-1] - first), 3 * late))


def height_axis(
    method: str, distributions: Sequence[Distribution], time: Axis, log: bool = False
) -> Axis:
    """The heights of a curve such as "pdf" or "hazard" over `time`, without any pole."""
    spans = np.array([_heights(method, each, time) for each in distributions])
    return axis_for(spans[:, 0].min(), spans[:, 1].max(), log)


def axis_for(least: float, most: float, log: bool = False) -> Axis:
    """An axis with round ends for positive heights. It starts at 0 unless it is logarithmic."""
    most = float(np.clip(most, 1e3 * SMALLEST, LARGEST / 10)) if most > 0 else 1.0
    if log:
        return _log_axis(np.clip(least, most * 1e-30, most / 3), most)
    power = 10.0 ** math.floor(math.log10(most))
    return Axis(0.0, _tidy(power * _ROUND[np.searchsorted(_ROUND, most / power * (1 - 1e-9))]))


def survival_axis(lowest: float) -> Axis:
    """Where few units have failed, the whole axis would show only a flat line along its top."""
    fall = max(1.25 * (1 - lowest), 1e-6) if 0.6 < lowest < 1 else 1.0
    return Axis(1 - 1.02 * fall, 1 + 0.02 * fall)


def failure_times(distribution: Distribution, shares: ArrayLike) -> Floats:
    """Quantiles among the units that ever fail, kept within the range of an axis."""
    if not distribution.failing_share > 0:
        return np.asarray(shares, dtype=float)
    times = distribution.ppf(np.asarray(shares) * distribution.failing_share)
    return np.clip(np.where(np.isnan(times), 1.0, times), 1e3 * SMALLEST, LARGEST / 1e3)


@lru_cache(maxsize=16)  # Each of a picture's curves asks, and a quantile can take a root search.
def _typical_times(distribution: Distribution) -> Floats:
    return failure_times(distribution, _SHARES)


def _heights(method: str, distribution: Distribution, time: Axis) -> tuple[float, float]:
    """The least and the greatest height worth showing."""
    curve = getattr(distribution, method)
    failing = _typical_times(distribution)
    even = time.at(_SHARES)
    # Past the last failures a hazard may be astronomical, and is of no interest.
    lived = even[distribution.sf(even) > 0.004]
    by_time = _drawable(curve(lived if len(lived) > 2 and method != "pdf" else even))
    by_failures = _drawable(curve(failing[(failing > time.low) & (failing < time.high)]))
    both = np.r_[by_time, by_failures]
    if not len(both):
        return math.inf, 0.0
    by_time, by_failures = (each if len(each) else both for each in (by_time, by_failures))
    if method == "reversed_hazard":
        cap = 1.2 * np.quantile(by_failures, 0.88)
        cap = cap if time.log else np.clip(10 * np.quantile(by_time, 0.75), cap / 8, cap)
    elif method == "pdf":
        cap = max(4 * np.quantile(by_time, 0.85), 1.7 * np.quantile(by_failures, 0.6))
    else:
        cap = max(3.5 * np.quantile(by_time, 0.8), 1.7 * np.quantile(by_failures, 0.45))
    # A peak is the interesting part, unless it is a spike that would flatten all the rest.
    inner = by_failures[1:-1]
    peaks = inner[(inner > by_failures[:-2]) & (inner > by_failures[2:]) & (inner < 4 * cap)]
    if method == "pdf" and not time.log and by_failures[0] == both.max():
        cap = min(cap, 1.2 * by_time.max())  # The rest is a pole, too thin to see.
    cap = max(cap, 1.06 * peaks.max(initial=0.0))
    return float(np.quantile(by_failures, 0.02)) / 3, float(min(1.06 * both.max(), cap))


def _drawable(heights: Floats) -> Floats:
    return heights[(heights > 0) & (heights < LARGEST / 10)]


def _linear_axis(first: float, last: float) -> Axis:
    if first < 0.45 * last:
        return axis_for(0, last)
    width = max(last - first, _NARROWEST * last) if last > first else 0.1 * last
    step = 10.0 ** math.floor(math.log10(width / 2))
    low, high = math.floor(first / step - 0.5), math.ceil((first + width) / step + 0.5)
    return Axis(_tidy(max(low, 0) * step), _tidy(high * step))


def _log_axis(first: float, last: float) -> Axis:
    if last < 3 * first:
        around = _linear_axis(first, last)
        return Axis(around.low or _tidy(first / 2), around.high, log=True)
    low = max(math.floor(math.log10(max(first, SMALLEST))), -299)
    return Axis(float(f"1e{low}"), float(f"1e{min(math.ceil(math.log10(last)), 300)}"), log=True)


def _tidy(value: float) -> float:
    return float(f"{value:.14g}")
