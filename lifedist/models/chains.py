"""Links made of links: one after another, added, mixed, or delayed by a threshold."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from lifedist.arrays import Floats
from lifedist.models import dual
from lifedist.models.dual import Dual, Number, value_of
from lifedist.models.formulas import Formula
from lifedist.models.links import LINEAR_TAIL, NEGATE, ODDS, UNODDS, Link
from lifedist.models.special import SpecialLink
from lifedist.models.terms import Point, Term

# Stands for t = -inf before a threshold. Being finite, it passes through later links without NaN.
NOT_STARTED = -1e100
_CAP = 200.0  # a t past which a mixture's part has no survivors
_INVERSES = {ODDS: UNODDS, UNODDS: ODDS, NEGATE: NEGATE}


@dataclass(frozen=True)
class Chain(Link):
    """Links applied in order. With a `formula`, it is a lifetime law: log x in, log H out."""

    links: tuple[Link, ...]
    formula: Formula | None = None

    def then(self, *links: Link) -> Chain:
        return chain(self, *links)

    def __add__(self, other: Chain) -> Chain:
        return competing(self, other)

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        return _follow(self.links, t, point, slope)

    def invert(self, t: Floats, point: Point) -> Floats:
        for link in reversed(self.links):
            t = link.invert(t, point)
        return t

    def log_density(self, t: Number, point: Point) -> Number:
        place = self._direct_density
        if place is None:
            t, log_slope = _follow(self.links[:-1], t, point, True)
            return self.links[-1].log_density(t, point) + log_slope
        link = self.links[place]
        t, log_slope = _follow(self.links[:place], t, point, True)
        if isinstance(link, SpecialLink):
            return link.own_log_density(t, point) + log_slope
        plain = value_of(t)  # log odds have the logistic density
        size = np.abs(plain)
        value = -size - 2 * np.log1p(np.exp(-size))
        return dual.derived(value, (t, np.tanh(plain * -0.5))) + log_slope

    @cached_property
    def _direct_density(self) -> int | None:
        """The place of the last link that the density depends on, if it ends on log odds."""
        if self.links[-1] != UNODDS:
            return None
        place = len(self.links) - 1
        while place and self.links[place - 1] == NEGATE:
            place -= 1
        return place - 1 if place and isinstance(self.links[place - 1], SpecialLink) else place


def _follow(links: tuple[Link, ...], t: Number, point: Point, slope: bool) -> tuple[Number, Number]:
    total: Number = None
    for link in links:
        t, log_slope = link.apply(t, point, slope)
        if slope and (type(log_slope) is not float or log_slope):
            total = log_slope if total is None else total + log_slope
    return t, 0.0 if total is None else total


def chain(*links: Link) -> Chain:
    """Links in order. Neighbours that undo each other are dropped, which is faster and exacter."""
    kept: list[Link] = []
    for link in links:
        for step in link.links if isinstance(link, Chain) else (link,):
            if kept and _INVERSES.get(kept[-1]) == step:
                kept.pop()
            else:
                kept.append(step)
    return Chain(tuple(kept))


@dataclass(frozen=True)
class Sum(Link):
    """log of the sum of exp(part): on log cumulative hazards, competing failure modes."""

    parts: tuple[Chain, ...]

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        curves = [part.apply(t, point, slope) for part in self.parts]
        if not slope:
            return reduce(dual.logaddexp, (value for value, _ in curves)), 0.0
        # Heights below the top keep the slope exact where t itself is huge, or infinite.
        top = reduce(np.maximum, (value_of(value) for value, _ in curves))
        heights = [np.fmin(value_of(value) - top, 0.0) for value, _ in curves]
        rates = [height + value_of(j) for height, (_, j) in zip(heights, curves, strict=True)]
        lift, log_rate = reduce(dual.logaddexp, heights), reduce(dual.logaddexp, rates)
        of_total, of_slope = [], []
        for (value, log_slope), height, rate in zip(curves, heights, rates, strict=True):
            if isinstance(value, Dual):
                share, share_of_rate = np.exp(height - lift), np.exp(rate - log_rate)
                of_total += [(value, share)]
                of_slope += [(value, share_of_rate - share), (log_slope, share_of_rate)]
        return dual.derived(top + lift, *of_total), dual.derived(log_rate - lift, *of_slope)

    def log_density(self, t: Number, point: Point) -> Number:
        curves = [part.apply(t, point) for part in self.parts]
        rates = [value_of(value) + value_of(log_slope) for value, log_slope in curves]
        result = log_rate = reduce(dual.logaddexp, rates)
        slopes = []
        for (value, log_slope), rate in zip(curves, rates, strict=True):
            cumulative_hazard = np.exp(value_of(value))
            result = result - cumulative_hazard
            if isinstance(value, Dual):
                share_of_rate = np.exp(rate - log_rate)
                slopes += [(value, share_of_rate - cumulative_hazard), (log_slope, share_of_rate)]
        return dual.derived(result, *slopes)

    def guess(self, t: Floats, point: Point) -> Floats:
        return reduce(np.fmin, (part.invert(t, point) for part in self.parts))


@dataclass(frozen=True)
class Mixture(Link):
    """F = weight*F1 + (1 - weight)*F2, on log cumulative hazards."""

    weight: Term
    parts: tuple[Chain, Chain]

    def log_weights(self, point: Point) -> tuple[Number, Number]:
        return self.weight.log(point), self.weight.log_complement(point)

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        weights = self.log_weights(point)
        curves = [part.apply(t, point, slope) for part in self.parts]
        capped = [_capped(value, log_slope) for value, log_slope in curves]
        (first, first_slope), (second, second_slope) = capped
        hazards = dual.exp(first), dual.exp(second)
        running = dual.logaddexp(weights[0] - hazards[0], weights[1] - hazards[1])
        failed = dual.logaddexp(weights[0] + log_failed(first), weights[1] + log_failed(second))
        result, log_slope = UNODDS.apply(failed - running, point, False)[0], 0.0
        if slope:
            # The hazard is each part's, weighted by its share of the survivors.
            lead = weights[0] - weights[1] + (hazards[1] - hazards[0])
            log_slope = dual.logaddexp(
                first - result + first_slope - dual.softplus(-lead),
                second - result + second_slope - dual.softplus(lead),
            )
        return self._far_tail(result, log_slope, curves, weights)

    @staticmethod
    def _far_tail(
        result: Number,
        log_slope: Number,
        curves: list[tuple[Number, Number]],
        weights: tuple[Number, Number],
    ) -> tuple[Number, Number]:
        """Past the cap, the part that lasts longer is the whole."""
        beyond = value_of(result) > _CAP - 1
        if not np.any(beyond):
            return result, log_slope
        first, second = (
            np.where(value_of(weight) > -np.inf, np.nan_to_num(value_of(t), nan=1e308), np.inf)
            for (t, _), weight in zip(curves, weights, strict=True)
        )
        t, j = (dual.where(first < second, a, b) for a, b in zip(*curves, strict=True))
        # Of a part that has overflowed, it is known only that its t is above that of a double.
        present = np.minimum(*map(value_of, weights)) > -np.inf
        unknown = present & (np.maximum(first, second) > 1e307) & (value_of(t) > 700)
        t, j = dual.where(unknown, np.inf, t), dual.where(unknown, np.nan, j)
        return dual.where(beyond, t, result), dual.where(beyond, j, log_slope)

    def log_density(self, t: Number, point: Point) -> Number:
        first, second = (_floored(part.log_density(t, point)) for part in self.parts)
        weights = self.log_weights(point)
        return dual.logaddexp(first + weights[0], second + weights[1])

    def guess(self, t: Floats, point: Point) -> Floats:
        first, second = (part.invert(t, point) for part in self.parts)
        return np.where(t < 0, np.fmin(first, second), np.fmax(first, second))


def _capped(t: Number, log_slope: Number) -> tuple[Number, Number]:
    """A part with no survivors may overflow, which must not spoil the other."""
    alive = value_of(t) < _CAP
    if np.all(alive):
        return t, log_slope
    return dual.where(alive, t, _CAP), dual.where(alive, log_slope, 0.0)


def _floored(log_density: Number) -> Number:
    present = value_of(log_density) > NOT_STARTED
    return log_density if np.all(present) else dual.where(present, log_density, NOT_STARTED)


def log_failed(t: Number) -> Number:
    """log F from t = log H."""
    plain = value_of(t)
    cumulative_hazard = np.exp(np.minimum(np.maximum(plain, LINEAR_TAIL), 7.0))
    value = np.minimum(dual.log1mexp(cumulative_hazard), plain)  # t is less only where clipped
    if not isinstance(t, Dual):
        return value
    return dual.derived(value, (t, cumulative_hazard / np.expm1(cumulative_hazard)))


@dataclass(frozen=True)
class Shift(Link):
    """A law that starts at a threshold: the inner law of x - threshold."""

    threshold: Term
    inner: Chain

    def _elapsed(self, t: Number, point: Point) -> tuple[Number, Number, Number]:
        lead = t - self.threshold.log(point)
        started = value_of(lead) > 0
        log_share = dual.log1mexp(dual.where(started, lead, 1.0))
        return started, t + log_share, -log_share

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        started, elapsed, stretch = self._elapsed(t, point)
        result, log_slope = self.inner.apply(elapsed, point, slope)
        result = dual.where(started, result, NOT_STARTED)
        return result, dual.where(started, log_slope + stretch, 0.0)

    def log_density(self, t: Number, point: Point) -> Number:
        started, elapsed, stretch = self._elapsed(t, point)
        return dual.where(started, self.inner.log_density(elapsed, point) + stretch, -np.inf)

    def invert(self, t: Floats, point: Point) -> Floats:
        return dual.logaddexp(self.inner.invert(t, point), self.threshold.log(point))


def competing(*laws: Chain) -> Chain:
    """The first failure among independent modes: their hazards add."""
    parts = tuple(part for law in laws for part in _modes(law))
    places = range(1, len(parts) + 1)
    formula = Formula(
        "sum",
        (("S", "*".join(f"S{i}" for i in places)), ("h", " + ".join(f"h{i}" for i in places))),
        inner=tuple(part.formula for part in parts if part.formula),
    )
    return Chain((Sum(parts),), formula)


def _modes(law: Chain) -> tuple[Chain, ...]:
    match law:
        case Chain(links=(Sum(parts=parts),), formula=Formula(name="sum")):
            return parts
    return (law,)
