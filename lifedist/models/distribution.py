"""A model with values for its parameters."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import cached_property, wraps
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from lifedist.arrays import Floats, Mask, Values
from lifedist.display import Plotted
from lifedist.errors import InputError
from lifedist.models.bounded import log_edge
from lifedist.models.chains import NOT_STARTED, log_failed
from lifedist.models.dual import Dual
from lifedist.models.ends import hazard_limit
from lifedist.models.links import ODDS
from lifedist.models.property_methods import PropertyMethods

if TYPE_CHECKING:
    from lifedist.models.model import Model

_FAR = 1e5  # a log time by which every law has done all that it ever will
_NONE, _ALL = -750.0, 6.7  # the t at which F and S are 0 in double precision
_NEARLY_NONE, _NEARLY_ALL = -16.0, 2.8  # and at which they are below 1e-7
_UNSTARTED = NOT_STARTED * 1e-30  # later links may have shrunk the mark by this much


def _elementwise(method: Callable[[Any, Floats], Floats]) -> Callable[..., Values]:
    """Array in, array out, float for a scalar. Overflow is expected here and is not reported."""

    signature = inspect.signature(method)

    @wraps(method)
    def wrapped(self: Distribution, *given: ArrayLike, **named: ArrayLike) -> Values:
        (x,) = (
            given
            if len(given) == 1 and not named
            else signature.bind(self, *given, **named).args[1:]
        )
        try:
            array = np.asarray(x, dtype=float)
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"{method.__name__} takes a number or an array of numbers.") from None
        if self.shape:
            self.shape_with(array.shape)
        with np.errstate(all="ignore"):
            return np.where(np.isnan(array), np.nan, method(self, array))[()]

    return wrapped


def _log_times(x: Floats) -> tuple[Mask, Floats]:
    """Which times lie between 0 and infinity, and their logarithms, with 0 for the others."""
    inside = (x > 0) & (x < np.inf)
    return inside, np.log(np.where(inside, x, 1.0))


class Distribution(PropertyMethods, Plotted):
    """A lifetime distribution, with the method names of `scipy.stats`. Call a `Model` to get one.

    Parameters may be arrays. They broadcast against each other and against the times.

    >>> dist = ld.model("weibull")(shape=2, scale=10)
    >>> print(f"{dist.sf(10):.3f}, {dist.hazard(5):.3f}, {dist.mean():.3f}")
    0.368, 0.100, 8.862
    """

    def __init__(self, model: Model, params: dict[str, Values], point: dict[str, Values]) -> None:
        self.model = model
        self.params = params
        self.point = point  # the parameters on their unconstrained scales
        self.shape = np.broadcast_shapes(*(np.shape(value) for value in point.values()))

    def __repr__(self) -> str:
        values = (f"{k}={v:.6g}" if np.ndim(v) == 0 else f"{k}=..." for k, v in self.params.items())
        name = self.model.id if self.model.id.isidentifier() else f"[{self.model.id}]"
        return f"{name}({', '.join(values)})"

    def shape_with(self, shape: tuple[int, ...]) -> tuple[int, ...]:
        """The shape of a result, for an argument of this shape."""
        try:
            return np.broadcast_shapes(shape, self.shape)
        except ValueError:
            raise InputError(
                f"Values of shape {shape} do not broadcast against parameters of shape "
                f"{self.shape}. For every pairing, give the parameters a last axis of length 1."
            ) from None

    @np.errstate(all="ignore")
    def log_curves(self, log_time: ArrayLike) -> tuple[Floats, Floats]:
        """(t, j) at finite log times u: t = log H and j = log dt/du, so that log h = t + j - u.

        Log times may lie far outside the range of a double. Where H itself overflows, t may be
        inf and j NaN.
        """
        u = np.asarray(log_time, dtype=float)
        t, j = self.model.chain.apply(u, self.point)
        t = np.where(t <= _UNSTARTED, np.where(j > 100, t, -np.inf), t)
        t, j, _ = np.broadcast_arrays(t, j, np.empty(np.broadcast_shapes(u.shape, self.shape)))
        return t, j

    @np.errstate(all="ignore")
    def log_curve_slopes(self, log_time: ArrayLike) -> tuple[Floats, Floats]:
        """The derivatives of `log_curves` in u. The hazard rises where their sum exceeds 1."""
        u = np.asarray(log_time, dtype=float)
        curves = self.model.chain.apply(Dual.variable(u, "u"), self.point)
        zero = np.zeros(np.broadcast_shapes(u.shape, self.shape))
        dt, dj = (zero + (c.partials["u"] if isinstance(c, Dual) else 0.0) for c in curves)
        return dt, dj

    @np.errstate(all="ignore")
    def log_quantile(self, log_cumulative_hazard: ArrayLike) -> Floats:
        """The log time at which log H takes the given value; inf where it never does."""
        t = np.asarray(log_cumulative_hazard, dtype=float)
        u = self.model.chain.invert(np.clip(t, -1e15, 1e15), self.point)
        end = self.log_support[1] if self.model.is_confined and (t == np.inf).any() else np.inf
        return np.where(t == np.inf, end, u) + np.zeros(self.shape)

    @cached_property
    def failing_share(self) -> Values:
        """The share of units that ever fail: 1, unless the model has a cured part."""
        with np.errstate(all="ignore"):
            return (-np.expm1(-np.exp(self._final_t)))[()]

    @cached_property
    def _final_t(self) -> Floats:
        if not self.model.can_be_cured:
            return np.full(self.shape, np.inf)
        t, later = self.log_curves(_FAR**4)[0], self.log_curves(_FAR**5)[0]
        return np.where(np.isclose(later, t, rtol=0, atol=1e-9), t, np.inf)

    def support(self) -> tuple[Values, Values]:
        """The first age at which a unit can fail, and that by which all have: often inf."""
        if not self.model.is_confined:
            return np.zeros(self.shape)[()], np.inf
        low, high = np.exp(self.log_support)
        return low[()], np.inf if np.all(high == np.inf) else high[()]

    @cached_property
    @np.errstate(all="ignore")
    def log_support(self) -> tuple[Floats, Floats]:
        low, high = (
            log_edge(self.model.chain, np.full(self.shape, t), self.point)
            for t in (-np.inf, np.inf)
        )
        return low, np.where(self.failing_share < 1, np.inf, high)

    def _t(self, x: Floats, side: int = 0) -> Floats:
        """log H. Where a typed formula has lost its digits it is NaN, unless that is so far into
        the tail on `side` (-1 early, 1 late) that the probability wanted is 1 in any case.
        """
        inside, u = _log_times(x)
        t = self.model.chain.apply(u, self.point, False)[0] + np.zeros(self.shape)
        if np.isnan(t).any():
            t = np.where(np.isnan(t), self._beyond(u, side), t)
        return t if inside.all() else np.where(inside, t, np.where(x > 0, self._final_t, -np.inf))

    def _beyond(self, u: Floats, side: int = 0) -> Floats:
        """What t is at log times where the chain gives NaN."""
        if not self.model.can_lose_digits:
            return np.where(u > self.log_quantile(-30), np.inf, -np.inf)
        early = u < np.fmax(
            self.log_quantile(_NEARLY_NONE if side < 0 else _NONE), self.log_support[0]
        )
        late = u >= np.fmin(
            self.log_quantile(_NEARLY_ALL if side > 0 else _ALL), self.log_support[1]
        )
        return np.select([early, late], [-np.inf, np.inf], np.nan)

    def _log_hazard_at(self, u: Floats) -> Floats:
        t, j = self.log_curves(u)
        return np.where(t == -np.inf, -np.inf, t + j - u)

    def _hazard_limit(self, direction: int) -> Floats:
        limit = hazard_limit(
            self._log_hazard_at, direction, len(self.shape), self.model.can_lose_digits
        )
        return np.where(self.support()[1] < np.inf, np.inf, limit) if direction > 0 else limit

    def _log_hazard(self, x: Floats) -> Floats:
        inside, u = _log_times(x)
        value = np.where(inside, self._log_hazard_at(u), np.nan)
        missing = np.isnan(value)
        if missing.any():
            late = (x == np.inf) | (inside & (self._t(x) > 0))
            limit = np.where(late, self._hazard_limit(1), self._hazard_limit(-1))
            if self.model.can_lose_digits:
                limit = np.where(inside & ~np.isinf(self._t(x)), np.nan, limit)
            value = np.where(missing, np.log(np.where(x < 0, 0.0, limit)), value)
        return value

    @_elementwise
    def logpdf(self, x: Floats) -> Floats:
        """log f."""
        inside, u = _log_times(x)
        value = self.model.chain.log_density(u, self.point) - u + np.zeros(self.shape)
        absent = ~inside | np.isnan(value)
        if self.model.can_lose_digits and np.isnan(value).any():
            absent = ~inside | np.isnan(value) & np.isinf(self._beyond(u))
        if self.model.has_threshold:
            absent = absent | (value < _UNSTARTED)
        value = np.where(absent, -np.inf, value)
        return np.where(x == 0, np.log(self._hazard_limit(-1)), value) if (x == 0).any() else value

    @_elementwise
    def pdf(self, x: Floats) -> Floats:
        """The density, f."""
        return np.exp(self.logpdf(x))

    @_elementwise
    def cdf(self, x: Floats) -> Floats:
        """The share failed, F."""
        return -np.expm1(-np.exp(self._t(x, 1)))

    @_elementwise
    def logcdf(self, x: Floats) -> Floats:
        """log F."""
        t = self._t(x)
        value = log_failed(t)
        return np.where(t < _UNSTARTED, -np.inf, value) if self.model.has_threshold else value

    @_elementwise
    def sf(self, x: Floats) -> Floats:
        """The survival, S = 1 - F."""
        return np.exp(-np.exp(self._t(x, -1)))

    @_elementwise
    def logsf(self, x: Floats) -> Floats:
        """log S."""
        return 0.0 - np.exp(self._t(x))

    @_elementwise
    def cumulative_hazard(self, x: Floats) -> Floats:
        """H = -log S."""
        return np.exp(self._t(x))

    @_elementwise
    def hazard(self, x: Floats) -> Floats:
        """f/S: the rate of failure among the units still running."""
        return np.exp(self._log_hazard(x))

    @_elementwise
    def reversed_hazard(self, x: Floats) -> Floats:
        """f/F: the rate at which units that have failed by x did so just before it."""
        inside, u = _log_times(x)
        t, j = self.log_curves(u)
        value = np.exp(j - u - np.exp(t) + ODDS.apply(t, self.point)[1])
        start = self.support()[0]
        early = np.where(x < start, 0.0, np.inf)
        if np.isnan(value).any():
            t = self._t(x)
            lost = self.model.can_lose_digits & ~np.isinf(t)
            value = np.where(np.isnan(value) & ~lost, np.where(t > 0, 0.0, np.inf), value)
        return np.where(x <= start, early, np.where(x == np.inf, 0.0, value))

    @_elementwise
    def ppf(self, q: Floats) -> Floats:
        """The time by which a share q has failed."""
        return self._quantile(-np.log1p(-q), q)

    @_elementwise
    def isf(self, q: Floats) -> Floats:
        """The time at which a share q is still running."""
        return self._quantile(0.0 - np.log(q), q)

    def _quantile(self, cumulative_hazard: Floats, q: Floats) -> Floats:
        if ((q < 0) | (q > 1)).any():
            raise InputError("A probability must be from 0 to 1. For 10%, give 0.1.")
        times = np.exp(self.log_quantile(np.log(cumulative_hazard)))
        start = cumulative_hazard == 0
        return np.where(start, self.support()[0], times) if start.any() else times

    def rvs(
        self,
        size: int | tuple[int, ...] | None = None,
        random_state: int | np.random.Generator | np.random.RandomState | None = None,
    ) -> Values:
        """Random lifetimes; inf for a unit that never fails. `size` broadcasts as times do."""
        try:
            generator = np.random.default_rng(random_state)  # type: ignore[arg-type]
            shape = np.broadcast_shapes(() if size is None else size)
        except (TypeError, ValueError):
            raise InputError("The size and the seed must be whole numbers, 0 or more.") from None
        draws = generator.standard_exponential(self.shape_with(shape))
        with np.errstate(all="ignore"):
            return np.exp(self.log_quantile(np.log(draws)))[()]
