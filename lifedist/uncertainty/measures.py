"""What an interval is asked of: parameters, a curve, or any function of the distribution.

A measure gives its quantities for many sets of parameters at once, on a scale without bounds.
"""

from __future__ import annotations

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from lifedist.arrays import Floats, Indices, Values
from lifedist.errors import InputError, check_choice
from lifedist.fitting.estimate import Estimate
from lifedist.fitting.space import Space
from lifedist.models import dual, links
from lifedist.models.chains import NOT_STARTED, chain, log_failed
from lifedist.models.distribution import Distribution
from lifedist.models.domains import Domain
from lifedist.models.dual import Dual, Number, value_of
from lifedist.models.model import Model
from lifedist.models.terms import Point
from lifedist.uncertainty.intervals import SCALES, check_scale, hazard_scale

Quantity = str | Callable[[Distribution], Values]
CURVES = ("survival", "cdf", "cumulative_hazard", "hazard", "reversed_hazard", "density")
_HORIZONS = {
    Domain.POSITIVE: SCALES["log"].horizon,
    Domain.UNIT: SCALES["logit"].horizon,
    Domain.SIGNED_UNIT: (-25.0, 25.0),
    Domain.REAL: (-1e12, 1e12),
}
_PROBES = np.array([0.3, 1.0, 3.0, 12.0])
_CELLS = 100_000


class Measure(ABC):
    """`estimate` has the quantities' own shape. `bounds` and `horizon` have a column for each.

    `bounds` is their range, and `horizon` the working values past which a side counts as open.
    """

    estimate: Floats
    bounds: Floats
    horizon: Floats
    cheap = True

    @abstractmethod
    def __call__(self, z: Floats) -> Floats:
        """The working values, a row for each row of z."""

    @abstractmethod
    def natural(self, working: Floats) -> Floats:
        """The quantities' own values, which rise with the working ones."""

    def in_batches(self, z: Floats) -> Floats:
        """The working values of many rows, such as resamples or draws, in bounded memory."""
        batch = max(_CELLS // self.estimate.size, 1)
        return np.vstack([self(z[first : first + batch]) for first in range(0, len(z), batch)])

    def slopes(
        self, space: Space, z: Floats, which: Indices, steps: Floats
    ) -> tuple[Floats, Floats]:
        """For each row of the free z, one quantity's working value and its gradient."""

        def chosen(points: Floats) -> Floats:
            columns, batch = np.resize(which, len(points)), max(_CELLS // self.estimate.size, 1)
            parts = (slice(first, first + batch) for first in range(0, len(points), batch))
            return np.concatenate(
                [
                    np.take_along_axis(self(space.full(points[part])), columns[part, None], 1)[:, 0]
                    for part in parts
                ]
            )

        return differences(chosen, z, steps)


def differences(
    function: Callable[[Floats], Floats], z: Floats, steps: Floats
) -> tuple[Floats, Floats]:
    """A function of rows, with its gradient by central differences."""
    moves = np.vstack([np.zeros(len(steps)), np.diag(steps), -np.diag(steps)])
    values = function((z + moves[:, None]).reshape(-1, len(steps))).reshape(len(moves), -1)
    above, below = np.split(values[1:], 2)
    return values[0], (above - below).T / (2 * steps)


def partials_of(number: Number, size: int, shape: tuple[int, ...]) -> Floats:
    """Its derivatives by each of `size` free parameters, along a new first axis."""
    stacked = np.zeros((size, *shape))
    for place, partial in number.partials.items() if isinstance(number, Dual) else ():
        stacked[place] = partial
    return stacked


class Parameters(Measure):
    def __init__(self, fit: Estimate, names: Sequence[str]) -> None:
        model = fit.model
        model.checked({name: fit.params.get(name, 1.0) for name in names})
        self.names = tuple(names)
        self.places = np.array([model.parameter_names.index(name) for name in names], np.intp)
        self.domains = [model.parameters[place].domain for place in self.places]
        self.estimate = np.array([fit.params[name] for name in names])
        self.bounds = np.array([domain.bounds for domain in self.domains]).reshape(-1, 2).T
        self.horizon = (
            np.array([_HORIZONS[domain.kind] for domain in self.domains]).reshape(-1, 2).T
        )
        self.runaway = np.isin(names, fit.runaway)
        first_failure = fit.sample.collapsed.upper.min(keepdims=True)
        space = Space.of(model, fit.fixed, first_failure)
        self.threshold = np.zeros(len(names), dtype=bool)
        if space.threshold is not None:
            self.threshold = self.places == space.places[space.threshold]
            self.runaway &= ~self.threshold
            self.bounds[1, self.threshold] = first_failure
            self.horizon[:, self.threshold] = np.log(first_failure) - [[30.0], [1e-7]]

    def __call__(self, z: Floats) -> Floats:
        return z[:, self.places]

    def natural(self, working: Floats) -> Floats:
        return np.array([d.natural(z) for d, z in zip(self.domains, working, strict=True)])

    def slopes(
        self, space: Space, z: Floats, which: Indices, steps: Floats
    ) -> tuple[Floats, Floats]:
        places = self.places[which]
        return space.full(z)[np.arange(len(z)), places], (places[:, None] == space.places) * 1.0


class Curve(Measure):
    """One of CURVES at some times. A probability works as log H, and a rate as its logarithm."""

    def __init__(self, fit: Estimate, curve: str, times: ArrayLike) -> None:
        check_choice(curve, CURVES, "curve")
        method = {"survival": "sf", "density": "pdf"}.get(curve, curve)
        self.estimate = np.asarray(getattr(fit.distribution, method)(times))
        flat = np.ravel(np.asarray(times, dtype=float))
        self.inside = (flat > 0) & (flat < np.inf)
        self.model, self.curve = fit.model, curve
        self.log_time = np.log(np.where(self.inside, flat, 1.0))
        bounds = (0.0, 1.0) if curve in ("survival", "cdf") else (0.0, np.inf)
        horizon = {"survival": (-6.5, 36.0), "cdf": (-600.0, 3.5)}.get(curve, (-600.0, 600.0))
        self.bounds, self.horizon = (np.tile(each, (len(flat), 1)).T for each in (bounds, horizon))
        # At time 0 a probability is known whatever the parameters, and a rate has no interval.
        start = {"survival": np.inf, "cdf": -np.inf, "cumulative_hazard": -np.inf}
        self.outside = np.where(flat <= 0, start.get(curve, np.nan), np.nan)
        known = np.isinf(self.outside)
        self.bounds[:, known] = self.estimate.ravel()[known]

    def __call__(self, z: Floats) -> Floats:
        values = value_of(self._working(self.model.point(z[:, None]), self.log_time))
        values = np.broadcast_to(_unstarted(values), (len(z), len(self.log_time)))
        return np.where(self.inside, values, self.outside)

    def natural(self, working: Floats) -> Floats:
        if self.curve == "survival":
            return np.exp(-np.exp(-working))
        return -np.expm1(-np.exp(working)) if self.curve == "cdf" else np.exp(working)

    def slopes(
        self, space: Space, z: Floats, which: Indices, steps: Floats
    ) -> tuple[Floats, Floats]:
        found = self._working(space.point(z, True), self.log_time[which, None])
        gradient = partials_of(found, space.size, (len(z), 1))[..., 0].T
        return _unstarted(value_of(found))[:, 0], gradient

    def _working(self, point: Point, u: Floats) -> Number:
        law = self.model.chain
        if self.curve == "density":
            return law.log_density(u, point) - u
        t, j = law.apply(u, point, self.curve in ("hazard", "reversed_hazard"))
        if self.curve == "hazard":
            return t + j - u
        if self.curve == "reversed_hazard":
            rate = j - u - dual.exp(t) + (t - log_failed(t))
            return dual.where(_unstarted(value_of(t)) > -np.inf, rate, NOT_STARTED)
        return -t if self.curve == "survival" else t


def _unstarted(values: Floats) -> Floats:
    """Before a threshold, a chain gives a huge number in place of an infinite one."""
    return np.where(np.abs(values) < -NOT_STARTED * 1e-30, values, values * np.inf)


class Function(Measure):
    """Any function of the distribution. It is given arrays of parameters if it copes with them.

    Its range is found by trying parameters near and far. Unless it is given a scale, it works on
    the one that suits that range.
    """

    @np.errstate(all="ignore")
    def __init__(self, fit: Estimate, function: Callable[[Distribution], Values]) -> None:
        self.model, self.z, self.function = fit.model, fit.z, function
        answer = function(fit.distribution)
        try:
            self.estimate = np.asarray(answer, dtype=float)
        except (TypeError, ValueError):
            answer = None
        if answer is None or not self.estimate.size:
            raise InputError("The quantity must give a number, or an array of numbers.")
        axes = np.eye(len(fit.z))[[name in fit.free for name in fit.params]]
        moves = (np.r_[_PROBES, -_PROBES][:, None, None] * axes).reshape(-1, len(fit.z))
        self.cheap = self._copes_with_arrays(fit.z + np.outer([0, 0.02, -0.03], axes.sum(axis=0)))
        probes = np.vstack([self.estimate.ravel(), self.values(fit.z + moves)])
        negative, large = (probes < 0).any(axis=0), (probes > 1).any(axis=0)
        self.constant = (probes == probes[0]).all(axis=0)
        large |= negative | (probes[0] == 0) & ~((probes > 0) & (probes < 1)).any(axis=0)
        self.bounds = np.array([np.where(negative, -np.inf, 0.0), np.where(large, np.inf, 1.0)])
        self.use("linear" if negative.any() else "log" if large.any() else "logit")

    def use(self, scale: str) -> None:
        self.scale = check_scale(scale)
        self.horizon = np.tile(self.scale.horizon, (self.estimate.size, 1)).T

    def use_hazard_scale(self) -> None:
        """For a probability: the log cumulative hazard, on which a band is built too.

        A chance of lasting is told from one of failing by whether more hazard lowers it.
        """
        harsher = replace(self.model, chain=chain(self.model.chain, links.times(1.1)))
        moved = self._try(self.z, harsher)
        if moved is not None and (moved != self.estimate.ravel()).any():
            self.scale = hazard_scale(lasting=moved[0] < self.estimate.ravel())

    def __call__(self, z: Floats) -> Floats:
        return self.scale.forward(self.values(z))

    def natural(self, working: Floats) -> Floats:
        return self.scale.back(working)

    def values(self, z: Floats) -> Floats:
        """The function's own values, with NaN where it cannot be computed."""
        batch = max(_CELLS // (50 * self.estimate.size), 1)
        parts = [np.empty((0, self.estimate.size))]
        for start in range(0, len(z), batch):
            rows = z[start : start + batch]
            together = self._try(rows) if self.cheap else None
            parts.append(self._each(rows) if together is None else together)
        return np.vstack(parts)

    def _copes_with_arrays(self, z: Floats) -> bool:
        """A function may accept arrays and still mix their rows up, so its answers are checked."""
        together = self._try(z)
        return together is not None and np.allclose(
            together, self._each(z), rtol=1e-7, atol=0, equal_nan=True
        )

    def _each(self, z: Floats) -> Floats:
        nothing = np.full((1, self.estimate.size), np.nan)
        return np.vstack([nothing if (one := self._try(row)) is None else one for row in z])

    def _try(self, z: Floats, model: Model | None = None) -> Floats | None:
        shape = self.estimate.shape
        spread = z.reshape(len(z), *(1,) * len(shape), -1) if z.ndim > 1 else z
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            try:
                values = np.asarray(self.function((model or self.model).at(spread)), dtype=float)
            except Exception:  # the caller's own code, at parameters that it never asked for
                return None
        fits = values.shape == z.shape[:-1] + shape
        return values.reshape(-1, self.estimate.size) if fits else None
