"""Quantiles and the mean as measures with exact gradients, which make their profiles quick."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifedist.arrays import Floats, Indices
from lifedist.fitting.space import Space
from lifedist.models.distribution import Distribution
from lifedist.models.dual import value_of
from lifedist.models.model import Model
from lifedist.properties.quadrature import log_integral
from lifedist.uncertainty.intervals import SCALES
from lifedist.uncertainty.measures import Measure, partials_of

# The trapezoid rule over t = log H, on nodes that thin out double-exponentially in the early tail.
_STEP = 0.2
_GRID = np.arange(-3.2, 12.1, _STEP)
_NODES = _GRID - np.exp(-_GRID)
_LOG_WEIGHTS = np.log(_STEP * (1 + np.exp(-_GRID))) + _NODES - np.exp(_NODES)
# Every other node gives a rougher rule. Halving the step about squares the error.
_AGREEMENT = 1e-4
_NEGLIGIBLE = 1e-12  # as the last node's share; a heavier tail may have no mean
_ENDLESS = 1e30  # times the estimate. A mean that grows so far is stopped only by the doubles.
_EDGES = [0, 5, 10, 15, 20, 25, 30, 36, 48, -1]  # the nodes that an adaptive integral starts from


class _Life(Measure):
    """A time, which works as its logarithm."""

    def __init__(self, model: Model, estimate: ArrayLike) -> None:
        self.model, self.estimate = model, np.asarray(estimate)
        self.bounds = np.tile([[0.0], [np.inf]], self.estimate.size)
        self.horizon = np.tile(SCALES["log"].horizon, (self.estimate.size, 1)).T

    def natural(self, working: Floats) -> Floats:
        return np.exp(working)

    def _drift(self, space: Space, z: Floats, u: Floats) -> Floats:
        """The gradient, along a first axis, of the quantiles at log times u: t(u, z) is held."""
        t, j = self.model.chain.apply(u, space.point(z, True))
        return partials_of(t, space.size, u.shape) * -np.exp(-value_of(j))


class Quantiles(_Life):
    """The times at which the cumulative hazard takes some values."""

    def __init__(self, distribution: Distribution, cumulative_hazard: Floats) -> None:
        level = np.log(cumulative_hazard)
        super().__init__(distribution.model, np.exp(distribution.log_quantile(level)))
        self.level = level.ravel()

    def __call__(self, z: Floats) -> Floats:
        return self.model.at(z[:, None]).log_quantile(self.level)

    def slopes(
        self, space: Space, z: Floats, which: Indices, steps: Floats
    ) -> tuple[Floats, Floats]:
        u = self.model.chain.invert(self.level[which, None], space.point(z, False))
        return u[:, 0], self._drift(space, z, u)[..., 0].T


class Mean(_Life):
    """The average of the quantiles by one fixed rule. Where they bend too sharply for that, as in
    a sum of hazards, it is the adaptive integral of S."""

    def __init__(self, distribution: Distribution) -> None:
        self.model = model = distribution.model
        z = np.array([[distribution.point[name] for name in model.parameter_names]])
        super().__init__(model, np.exp(self(z)[0, 0]))
        self.horizon[1] = np.minimum(self.horizon[1], np.log(self.estimate * _ENDLESS))

    def __call__(self, z: Floats) -> Floats:
        return self._log_mean(Space(self.model.parameters, {}), z, None)[0][:, None]

    def slopes(
        self, space: Space, z: Floats, which: Indices, steps: Floats
    ) -> tuple[Floats, Floats]:
        return self._log_mean(space, z, steps)

    def _log_mean(self, space: Space, z: Floats, steps: Floats | None) -> tuple[Floats, Floats]:
        u = self.model.chain.invert(_NODES, space.point(z, False)) + np.zeros((len(z), 1))
        top = (u + _LOG_WEIGHTS).max(axis=1, keepdims=True)
        terms = np.exp(u + _LOG_WEIGHTS - top)
        total, gradient = terms.sum(axis=1, keepdims=True), np.zeros(z.shape)
        log_mean, shares = (top + np.log(total))[:, 0], terms / total
        heavy = ~(shares[:, -1] < _NEGLIGIBLE)
        rough = ~heavy & (np.abs(2 * shares[:, ::2].sum(axis=1) - 1) > _AGREEMENT)
        if steps is not None and not rough.all():
            gradient = np.where(shares > 1e-30, self._drift(space, z, u) * shares, 0.0).sum(-1).T
        if rough.any():
            log_mean[rough], gradient[rough] = self._integral(space, z[rough], u[rough], steps)
        if heavy.any():
            log_mean[heavy] = np.log(self.model.at(space.full(z[heavy])).mean())
            gradient[heavy] = np.nan
        return log_mean, gradient

    def _integral(
        self, space: Space, z: Floats, u: Floats, steps: Floats | None
    ) -> tuple[Floats, Floats | float]:
        """The gradient comes from the same points, with t moved a little along each derivative."""
        nudges = np.zeros(0) if steps is None else steps * 1e-2

        def integrand(rows: Indices, u: Floats) -> Floats:
            t = self.model.chain.apply(u, space.point(z[rows], steps is not None), False)[0]
            moves = partials_of(t, len(nudges), u.shape) * nudges[:, None, None]
            return np.fmax(u - np.exp(value_of(t) + np.vstack([0 * u[None], moves])), -np.inf)

        edges = np.hstack([u[:, :1] - 50, u[:, _EDGES]])
        own, *moved = log_integral(integrand, edges, edges[:, -1:])[..., 0]
        return own, (moved - own).T / nudges if moved else 0.0


@dataclass(frozen=True, eq=False)
class _Request:
    cumulative_hazard: Floats | None  # None for the mean


class _Recorder:
    """Stands in for a distribution, and has only the methods that there is a measure for."""

    def ppf(self, q: ArrayLike) -> _Request:
        return _Request(-np.log1p(-np.asarray(q, dtype=float)))

    def isf(self, q: ArrayLike) -> _Request:
        return _Request(-np.log(np.asarray(q, dtype=float)))

    def median(self) -> _Request:
        return self.ppf(0.5)

    def mean(self) -> _Request:
        return _Request(None)

    mttf = mean


@np.errstate(all="ignore")
def as_life(distribution: Distribution, function: Callable[[Any], Any]) -> Measure | None:
    """The measure for a function that only passes on a quantile or the mean; None for any other."""
    try:
        request = function(_Recorder())
    except Exception:  # it does something more, and will be run on real distributions
        return None
    if not isinstance(request, _Request):
        return None
    hazard = request.cumulative_hazard
    if hazard is None:
        return Mean(distribution)
    usable = hazard.size and np.isfinite(np.log(hazard)).all()
    return Quantiles(distribution, hazard) if usable else None
