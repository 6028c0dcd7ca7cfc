"""An interval, and the scales that intervals are built on."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np
from scipy import special

from lifedist.arrays import Floats, Mask, Values
from lifedist.errors import InputError, check_choice

SIDES = ("both", "lower", "upper")


@dataclass(frozen=True)
class Interval:
    """An `estimate` with an interval at some `level`, by some `method`. It unpacks as `low, high`.

    The fields are arrays if the quantity is one. A side that never closes is flagged by `open_low`
    or `open_high`, and lies at the edge of the quantity's range, such as 0 or inf. Where there is
    no interval the ends are NaN, and `notes` says why. A one-sided bound has the `side` "lower" or
    "upper", and its other end at that edge.

    >>> low, high = ld.fit("weibull", ld.dataset("genfan")).interval("shape")
    >>> print(f"{low:.2f} to {high:.2f}")
    0.64 to 1.74
    """

    estimate: Values
    low: Values
    high: Values
    level: float
    method: str
    open_low: Values = False
    open_high: Values = False
    notes: tuple[str, ...] = ()
    side: str = "both"

    def one_sided(self, side: str, most: float = np.inf) -> Interval:
        """One end alone, of a quantity from 0 to `most`. It misses half as often as both do."""
        if side == "both":
            return self
        bound = replace(self, level=round((1 + self.level) / 2, 12), side=side)
        if np.isnan([self.low, self.high]).all():
            return bound
        if side == "lower":
            return replace(bound, high=most, open_high=True)
        return replace(bound, low=0.0, open_low=True)

    def __iter__(self) -> Iterator[Values]:
        return iter((self.low, self.high))

    def __len__(self) -> int:
        return 2

    def __getitem__(self, side: int) -> Values:
        return (self.low, self.high)[side]


class OneFigure:
    """A result whose `interval` is of one number, which it gives as plain floats."""

    interval: Interval

    @property
    def estimate(self) -> float:
        return float(self.interval.estimate)

    @property
    def low(self) -> float:
        return float(self.interval.low)

    @property
    def high(self) -> float:
        return float(self.interval.high)


@dataclass(frozen=True)
class Scale:
    """An increasing map onto the real line. Past `horizon`, a value is as good as at its edge."""

    forward: Callable[[Floats], Floats]
    back: Callable[[Floats], Floats]
    horizon: tuple[float, float]


SCALES = {
    "log": Scale(np.log, np.exp, (-600.0, 600.0)),
    "logit": Scale(special.logit, special.expit, (-600.0, 28.0)),
    "linear": Scale(np.positive, np.positive, (-1e200, 1e200)),
}


def hazard_scale(lasting: Mask) -> Scale:
    """The log cumulative hazard of a probability, negated for a chance of `lasting`."""
    return Scale(
        lambda p: np.where(lasting, -np.log(-np.log(p)), np.log(-np.log1p(-p))),
        lambda t: np.where(lasting, np.exp(-np.exp(-t)), -np.expm1(-np.exp(t))),
        SCALES["logit"].horizon,
    )


def check_scale(scale: str) -> Scale:
    check_choice(scale, SCALES, "scale")
    return SCALES[scale]


def check_level(level: float) -> float:
    """The normal quantile that a two-sided interval at this level reaches to."""
    if not (isinstance(level, Real) and 0 < level < 1):
        raise InputError(f"The level is {level}. Give a number between 0 and 1, such as 0.95.")
    return float(-special.ndtri((1 - level) / 2))


def two_sided_level(level: float, side: str) -> float:
    """The level of the two-sided interval that has this bound as one of its ends."""
    check_level(level)
    check_choice(side, SIDES, "side")
    if side != "both" and level <= 0.5:
        raise InputError("A one-sided bound needs a level above 0.5, such as 0.9.")
    return level if side == "both" else round(2 * level - 1, 12)


def plain(values: Values) -> Values:
    """A Python number or truth value for a lone one, and otherwise the array."""
    array = np.asarray(values)
    return array if array.ndim else array.item()
