"""Planning a test that shows a reliability at a confidence (a demonstration, or success run).

A test runs each unit for some `lives`: multiples of the age at which the reliability is wanted.
Unless that is 1, it rests on a Weibull `shape`: the chance of lasting the test is R^(lives^shape).
"""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from lifedist.arrays import Values
from lifedist.display import Plotted, Shown
from lifedist.errors import InputError, is_number
from lifedist.formatting import format_number, format_percent
from lifedist.reliability.answers import require_number
from lifedist.reliability.few_failures import require_shape
from lifedist.reliability.wording import amount, given
from lifedist.uncertainty.intervals import check_level

_MOST_UNITS = 10**12
_USUALLY = 0.9


def units_to_test(
    reliability: float = 0.9,
    level: float = 0.9,
    failures: int = 0,
    shape: float = 1,
    lives: float = 1,
) -> int:
    """The fewest units that show `reliability` at the confidence `level`.

    The test allows at most `failures`. Each unit runs for so many `lives`, and ages as a Weibull of
    this `shape` does.

    >>> ld.reliability.units_to_test(0.9, 0.9)
    22
    >>> ld.reliability.units_to_test(0.9, 0.9, shape=2, lives=2)
    6
    """
    _require_share(reliability)
    check_level(level)

    def shows(units: int) -> bool:
        chance = chance_of_passing(units, reliability, failures, shape, lives)
        return bool(chance <= (1 - level) * (1 + 1e-12))

    if not shows(_MOST_UNITS):
        raise InputError(f"That takes over {_MOST_UNITS:,} units. Plan a longer test.")
    return bisect_left(range(_MOST_UNITS), True, lo=int(failures) + 1, key=shows)


def time_to_test(
    units: int,
    reliability: float = 0.9,
    level: float = 0.9,
    failures: int = 0,
    shape: float = 1,
    life: float = 1,
) -> float:
    """How long each of `units` must run to show `reliability` at the age `life`.

    The rest is as in `units_to_test`.

    >>> round(ld.reliability.time_to_test(6, 0.9, 0.9, shape=2, life=1000))
    1909
    """
    _require_counts(units, failures)
    _require_share(reliability)
    check_level(level)
    require_shape(shape)
    require_number(life, "The life")
    failing = special.betaincinv(failures + 1, units - failures, level)
    return float(life * (np.log1p(-failing) / math.log(reliability)) ** (1 / shape))


@np.errstate(all="ignore")
def chance_of_passing(
    units: int, reliability: ArrayLike, failures: int = 0, shape: float = 1, lives: float = 1
) -> Values:
    """The chance that a design whose true reliability is `reliability` passes a test of `units`.

    The rest is as in `units_to_test`.

    >>> round(float(ld.reliability.chance_of_passing(22, 0.95)), 2)
    0.32
    """
    _require_counts(units, failures)
    for each in np.ravel(np.asarray(reliability, dtype=object)):
        _require_share(each)
    require_shape(shape)
    require_number(lives, "The length of the test")
    failing = -np.expm1(np.log(np.asarray(reliability, dtype=float)) * np.float64(lives) ** shape)
    return special.betaincc(failures + 1, units - failures, failing)[()]


@dataclass(frozen=True)
class Demonstration(Plotted, Shown):
    """A test of `units` for a `time` each, which shows `reliability` at the age `life`.

    >>> ld.reliability.Demonstration.of(0.9, 0.9, life=500, unit="hours").figure
    '22 units for 500 hours each'
    """

    reliability: float
    level: float
    failures: int
    shape: float
    life: float
    units: int
    time: float
    unit: str = ""

    @classmethod
    def of(
        cls,
        reliability: float,
        level: float,
        failures: int = 0,
        shape: float = 1,
        life: float = 1,
        *,
        units: int | None = None,
        time: float | None = None,
        unit: str = "",
    ) -> Demonstration:
        """Give the `units` to find the time, or the `time` (else `life`) to find the units."""
        require_number(life, "The life")
        if units is not None and time is not None:
            raise InputError("Give the units or the time, and the other is found.")
        if units is None:
            time = life if time is None else time
            require_number(time, "The length of the test")
            units = units_to_test(reliability, level, failures, shape, time / life)
        else:
            time = _rounded_up(time_to_test(units, reliability, level, failures, shape, life))
        return cls(reliability, level, failures, shape, life, units, time, unit)

    @property
    def figure(self) -> str:
        return f"{self.units:,} unit{'s' * (self.units > 1)} for {given(self.time, self.unit)} each"

    @property
    def sentence(self) -> str:
        outcome = f"at most {self.failures:,} fail{'s' * (self.failures == 1)}"
        return (
            f"Run {self.figure}. If {outcome if self.failures else 'none fails'}, that shows a "
            f"reliability of {format_percent(self.reliability, 6)} at "
            f"{given(self.life, self.unit)}, with {format_percent(self.level)} confidence."
        )

    @property
    def assumption(self) -> str:
        if self.time == self.life:
            return "The test lasts as long as the life to be shown, so it holds under any law."
        return (
            f"The test lasts {format_number(self.time / self.life, 3)} times the life to be shown, "
            f"so it rests on a Weibull shape (β) of {given(self.shape)}. If the true shape is "
            f"{'lower' if self.time > self.life else 'higher'}, it shows less than it claims."
        )

    def chance(self, reliability: ArrayLike) -> Values:
        """Of passing, for a design of this true reliability at the age `life`."""
        lives = self.time / self.life
        return chance_of_passing(self.units, reliability, self.failures, self.shape, lives)

    def reliability_for(self, chance: ArrayLike) -> Values:
        """The true reliability of a design that has this chance of passing."""
        failing = special.betainccinv(self.failures + 1, self.units - self.failures, chance)
        return np.exp(np.log1p(-failing) * (self.life / self.time) ** self.shape)

    def prospects(self, reliability: float) -> str:
        """In words, the chance that a good design passes."""
        needed = format_percent(float(self.reliability_for(_USUALLY)), 4)
        return (
            f"A design whose true reliability is {format_percent(reliability, 6)} passes with a "
            f"chance of {format_percent(float(self.chance(reliability)), 2)}. To pass nine times "
            f"in ten it needs {needed}, at {amount(self.life, self.unit)}."
        )

    def __str__(self) -> str:
        return f"{self.sentence} {self.assumption}"


def _rounded_up(time: float) -> float:
    """To four digits. A test that is a hair too short shows a hair too little."""
    if not 1e-300 < time < 1e300:
        raise InputError("That test is too long or too short to work with. Change the units.")
    step = 10.0 ** (math.floor(math.log10(time)) - 3)
    return float(f"{math.ceil(time / step - 1e-9) * step:.4g}")


def _require_share(reliability: object) -> None:
    if not (isinstance(reliability, Real) and 0 < float(reliability) < 1):
        raise InputError("Give the reliability as a share between 0 and 1, such as 0.9 for 90%.")


def _require_counts(units: int, failures: int) -> None:
    if not (is_number(failures) and 0 <= failures < _MOST_UNITS and failures % 1 == 0):
        raise InputError("The failures allowed must be a whole number, 0 or more.")
    if not (is_number(units) and failures < units <= _MOST_UNITS and units % 1 == 0):
        raise InputError("The units must be a whole number, and more than the failures allowed.")
