"""Elementary links: monotone maps of t, each with the logarithm of its slope.

A model starts from t = log x and ends at t = log H(x), the log cumulative hazard. Only the links
take care of their tails, and so every model built from them is accurate in its own.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lifedist.arrays import Floats
from lifedist.models import dual
from lifedist.models.dual import Dual, Number, derived, value_of
from lifedist.models.roots import solve_increasing
from lifedist.models.terms import Point, Term, as_term

# Below this t, log H, log F and the log odds are equal in double precision.
LINEAR_TAIL = -40.0
# As arrays, since NumPy takes as long to convert a plain number as to work through 200 cells.
_LOW, _HIGH, _ONE = np.array(LINEAR_TAIL), np.array(-LINEAR_TAIL), np.array(1.0)


class Link:
    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        """The new t, and the log of the size of its slope (any number if `slope` is false)."""
        raise NotImplementedError

    def invert(self, t: Floats, point: Point) -> Floats:
        return solve_increasing(lambda x: self.apply(x, point), t, self.guess(t, point))

    def guess(self, t: Floats, point: Point) -> Floats:
        """A start for the root search of `invert`."""
        return t

    def log_density(self, t: Number, point: Point) -> Number:
        """log dF/dt, when this link ends a model."""
        result, log_slope = self.apply(t, point)
        plain = value_of(result)
        cumulative_hazard = np.exp(plain)
        return derived(plain - cumulative_hazard, (result, _ONE - cumulative_hazard)) + log_slope


@dataclass(frozen=True)
class Times(Link):
    """t + log(factor): proportional hazards, or a rate when it comes first."""

    factor: Term

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        return t + self.factor.log(point), 0.0

    def invert(self, t: Floats, point: Point) -> Floats:
        return t - self.factor.log(point)


@dataclass(frozen=True)
class Power(Link):
    """exponent * t."""

    exponent: Term

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        log_exponent = self.exponent.log(point)
        exponent = np.exp(value_of(log_exponent))
        result = value_of(t) * exponent
        return derived(result, (t, exponent), (log_exponent, result)), log_exponent

    def invert(self, t: Floats, point: Point) -> Floats:
        return t / self.exponent.value(point)


@dataclass(frozen=True)
class Negate(Link):
    """-t. The one falling link: a chain has an even number of them."""

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        return -t, 0.0

    def invert(self, t: Floats, point: Point) -> Floats:
        return -t


@dataclass(frozen=True)
class Odds(Link):
    """log(expm1(exp t)): from the log cumulative hazard to the log odds of failure."""

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        plain = value_of(t)
        clipped = np.maximum(plain, _LOW)
        cumulative_hazard = np.exp(clipped)
        failed = -np.expm1(-cumulative_hazard)
        log_failed = np.log(failed)
        result = cumulative_hazard + np.minimum(log_failed, plain)  # t is less only where clipped
        if not isinstance(t, Dual):
            return result, clipped - log_failed
        rate = cumulative_hazard / failed
        if not slope:
            return derived(result, (t, rate)), 0.0
        bend = _ONE - (rate - cumulative_hazard)
        return derived(result, (t, rate)), derived(clipped - log_failed, (t, bend))

    def invert(self, t: Floats, point: Point) -> Floats:
        return UNODDS.apply(t, point, False)[0]


@dataclass(frozen=True)
class Unodds(Link):
    """log(log1p(exp t)): from the log odds of failure to the log cumulative hazard."""

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        plain = value_of(t)
        clipped = np.minimum(np.maximum(plain, _LOW), _HIGH)
        within = np.log1p(np.exp(clipped))
        # H is t itself above the clipping, and log H is t below it.
        cumulative_hazard = np.maximum(within, plain)
        logarithm = np.log(cumulative_hazard)
        result, log_slope = np.minimum(logarithm, plain), clipped - within - logarithm
        if not isinstance(t, Dual):
            return result, log_slope
        rate = np.exp(log_slope)
        if not slope:
            return derived(result, (t, rate)), 0.0
        bend = np.exp(-cumulative_hazard) - rate
        return derived(result, (t, rate)), derived(log_slope, (t, bend))

    def invert(self, t: Floats, point: Point) -> Floats:
        return ODDS.apply(t, point, False)[0]


@dataclass(frozen=True)
class Plus(Link):
    """log(exp(t) + amount)."""

    amount: Term

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        log_amount = self.amount.log(point)
        return dual.logaddexp(t, log_amount), -dual.softplus(log_amount - t) if slope else 0.0

    def invert(self, t: Floats, point: Point) -> Floats:
        excess = t - self.amount.log(point)
        return np.where(excess > 0, t + dual.log1mexp(excess), np.minimum(t, -np.inf))


@dataclass(frozen=True)
class Sinh(Link):
    """2 sinh(t), which is x - 1/x."""

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        plain = value_of(t)
        log_slope = np.abs(plain) + np.log1p(np.exp(-2 * np.abs(plain)))
        result = derived(2 * np.sinh(plain), (t, np.exp(log_slope)))
        return result, derived(log_slope, (t, np.tanh(plain)))

    def invert(self, t: Floats, point: Point) -> Floats:
        return np.arcsinh(t / 2)


@dataclass(frozen=True)
class PowerTimesExp(Link):
    """The logarithm of x**exponent * exp(rate*x), for t = log x."""

    exponent: Term
    rate: Term

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        log_exponent, log_growth = self.exponent.log(point), t + self.rate.log(point)
        result = t * dual.exp(log_exponent) + dual.exp(log_growth)
        return result, dual.logaddexp(log_exponent, log_growth) if slope else 0.0

    def guess(self, t: Floats, point: Point) -> Floats:
        exponential = np.log(np.maximum(t, 1)) - self.rate.log(point)
        return np.minimum(t / self.exponent.value(point), exponential)


@dataclass(frozen=True)
class MomentHazard(Link):
    """log(y - log1p(y)) for t = log y: the cumulative hazard of a gamma of shape 2."""

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        plain = value_of(t)
        clipped = np.minimum(plain, _HIGH)
        y = np.exp(clipped)
        ratio = (y - np.log1p(y)) / (y * y)
        if np.count_nonzero(small := y < 0.01):  # there the difference cancels
            series = 1 / 2 - y * (1 / 3 - y * (1 / 4 - y * (1 / 5 - y * (1 / 6 - y / 7))))
            ratio = np.where(small, series, ratio)
        result, share = plain + clipped + np.log(ratio), _ONE / (_ONE + y)
        rate = share / ratio
        if not slope:
            return derived(result, (t, rate)), 0.0
        return derived(result, (t, rate)), derived(np.log(rate), (t, _ONE + share - rate))

    def guess(self, t: Floats, point: Point) -> Floats:
        return dual.logaddexp(t, (t + np.log(2)) / 2)


@dataclass(frozen=True)
class Poisson(Link):
    """On log odds: the first failure among a zero-truncated Poisson number of units.

    F = (1 - exp(-mean*G))/(1 - exp(-mean)). A negative mean gives the last failure, and 0 gives G.
    """

    mean: Term

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        mean = self.mean.value(point)
        rising = value_of(mean) >= 0
        log_size = dual.log(mean * np.where(rising, 1.0, -1.0) + 1e-100 * (value_of(mean) == 0))
        log_failed, log_running = log_size - dual.softplus(-t), log_size - dual.softplus(t)
        early, late = _log_mean_decay(log_failed), _log_mean_decay(log_running)
        drift = dual.where(rising, dual.exp(log_failed), -dual.exp(log_running))
        return t + early - late + drift, _log_mean_decay(log_size) - early - late

    def invert(self, t: Floats, point: Point) -> Floats:
        mean = self.mean.value(point)
        mean = np.where(mean == 0, 1e-100, mean)
        return _log_parent_share(t, mean) - _log_parent_share(-t, -mean)


def _log_mean_decay(log_y: Number) -> Number:
    """log((1 - exp(-y))/y)."""
    y = np.exp(np.maximum(value_of(log_y), -700))
    rate = np.where(y < 1e-4, y * (y / 12 - 0.5), y / np.expm1(y) - 1)
    return derived(np.log(-np.expm1(-y) / y), (log_y, rate))


def _log_parent_share(log_odds: Floats, mean: Floats) -> Floats:
    """log G for the Poisson link, from exp(-mean*G) = S + F exp(-mean)."""
    size = np.abs(mean)
    log_change = np.maximum(-mean, 0) + dual.log1mexp(size) - dual.softplus(-log_odds)
    far = -dual.logaddexp(-dual.softplus(log_odds), -dual.softplus(-log_odds) - mean)
    near = -np.log1p(-np.sign(mean) * np.exp(log_change))
    exponent = np.abs(np.where(log_change < -1, near, far))
    return np.where(log_change < LINEAR_TAIL, log_change, np.log(exponent)) - np.log(size)


ODDS, UNODDS, NEGATE, SINH, MOMENT_HAZARD = Odds(), Unodds(), Negate(), Sinh(), MomentHazard()
FLIP = (ODDS, NEGATE, UNODDS)  # swaps F and S


def times(factor: Term | float) -> Link:
    return Times(as_term(factor))


def power(exponent: Term | float) -> Link:
    return Power(as_term(exponent))
