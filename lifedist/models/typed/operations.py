"""The steps that a formula is compiled to: each a function of arrays, with its slopes.

A slope is written in these same steps, so that it can be differentiated in its turn. `s` is a sign,
and `l` the logarithm of a size.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from lifedist.arrays import Values
from lifedist.models.dual import Dual
from lifedist.models.links import LINEAR_TAIL
from lifedist.models.special import Beta, Gamma, Normal, SpecialLink
from lifedist.models.typed.bessel import log_scaled_bessel

# An exponential stops here, so that a part with no weight cannot spoil the rest with an infinity.
# If it does have weight, the error bound says so.
_CEILING = 640.0
NEARLY_ZERO = 1e-100  # stands for 0 in a logarithm, on the same terms
_NUDGE = 1e-5  # of a Bessel function's order, for the slope by it


@dataclass(frozen=True)
class Step:
    """`slopes(do, result, *arguments)` has None for an argument with no derivative.

    `rounds` says that digits can cancel here, so that the arguments' last digits must be counted.
    """

    function: Callable[..., Values]
    slopes: Callable[..., tuple[Any, ...]] | None = None
    rounds: bool = False


def _nonzero(x: Values) -> Values:
    return x + NEARLY_ZERO * (x == 0)


def _sign(x: Values) -> Values:
    """One number, if it is the same throughout: the steps that follow are then quicker."""
    negative = np.less(x, 0)
    count = np.count_nonzero(negative)
    return 1.0 if not count else -1.0 if count == negative.size else 1.0 - 2.0 * negative


def _signed(plus: Callable[..., Values], minus: Callable[..., Values]) -> Callable[..., Values]:
    def function(s: Values, *given: Values) -> Values:
        if isinstance(s, float):
            return plus(*given) if s > 0 else minus(*given)
        return np.where(s > 0, plus(*given), minus(*given))

    return function


def _exp(x: Values) -> Values:
    return np.exp(np.minimum(x, _CEILING))


def _log1mexp(x: Values) -> Values:
    """log(1 - exp(x)) for x <= 0."""
    return np.where(x > -1, np.log(_nonzero(-np.expm1(x))), np.log1p(-np.exp(x)))


def _log_sum(a: Values, b: Values) -> Values:
    return np.maximum(a, b) + np.log1p(np.exp(-np.abs(a - b)))


def _log_difference(a: Values, b: Values) -> Values:
    return np.maximum(a, b) + _log1mexp(-np.abs(a - b))


def _linear_below(function: Callable[[Values], Values]) -> Callable[[Values], Values]:
    return lambda x: function(np.maximum(x, LINEAR_TAIL)) + np.minimum(x - LINEAR_TAIL, 0)


def _log_expm1(x: Values) -> Values:
    size = np.exp(x)
    return size + np.log(-np.expm1(-size))


def _rate(l: Values, falling: bool) -> Values:  # noqa: E741
    size = _exp(np.maximum(l, LINEAR_TAIL))
    return size / (np.expm1(size) if falling else -np.expm1(-size))


def _spoilt(bound: Values, effect: Values, where: Values, size: float = 1.0) -> Values:
    """The bound, with a step's digits all lost in some cells."""
    if not np.count_nonzero(where):
        return bound
    return bound + np.where(where, np.abs(effect) * (size * 1e20), 0.0)


def _share_slopes(do: Any, share: Any, s: Any, a: Any, b: Any) -> tuple[Any, ...]:
    slope = share * do("share", s, b, a)
    return None, slope, -slope


STEPS: dict[str, Step] = {
    "add": Step(np.add, lambda do, y, a, b: (1.0, 1.0), rounds=True),
    "subtract": Step(np.subtract, lambda do, y, a, b: (1.0, -1.0), rounds=True),
    "multiply": Step(np.multiply, lambda do, y, a, b: (b, a)),
    "divide": Step(np.divide, lambda do, y, a, b: (1 / b, -y / b)),
    "negative": Step(np.negative, lambda do, y, a: (-1.0,)),
    "size": Step(np.abs, lambda do, y, a: (do("sign", a),)),
    "sign": Step(_sign),
    "nonzero": Step(_nonzero, lambda do, y, a: (1.0,)),
    "exp": Step(_exp, lambda do, y, a: (y,)),
    "log": Step(np.log, lambda do, y, a: (1 / a,)),
    "at least": Step(np.maximum, lambda do, y, a, b: (do("above", a, b), None)),
    "at most": Step(np.minimum, lambda do, y, a, b: (do("above", b, a), None)),
    "above": Step(lambda a, b: np.greater(a, b) * 1.0),
    "sin": Step(np.sin, lambda do, y, a: (do("cos", a),), rounds=True),
    "cos": Step(np.cos, lambda do, y, a: (-do("sin", a),), rounds=True),
    "atan": Step(np.arctan, lambda do, y, a: (1 / (1 + a * a),)),
    "polynomial": Step(
        lambda y, *terms: np.polyval(terms, y),
        lambda do, result, y, *terms: (
            do("polynomial", y, *np.polyder([each.value for each in terms])),
            *[None] * len(terms),
        ),
    ),
    "tanh": Step(np.tanh),
    "log gamma": Step(special.gammaln, lambda do, y, a: (do("digamma", a),)),
    "digamma": Step(special.digamma, lambda do, y, a: (do("trigamma", a),)),
    "trigamma": Step(partial(special.zeta, 2)),
    # log|exp(a) + s exp(b)|, and the first term's share of that sum
    "log sum": Step(
        _signed(_log_sum, _log_difference),
        lambda do, y, s, a, b: (None, do("share", s, a, b), do("share", s, b, a)),
        rounds=True,
    ),
    "share": Step(
        _signed(lambda a, b: 1 / (1 + np.exp(b - a)), lambda a, b: 1 / _nonzero(-np.expm1(b - a))),
        _share_slopes,
    ),
    # log|expm1(s exp(l))|, its slope, and its inverse log|log1p(s exp(l))|
    "log expm1": Step(
        _signed(_linear_below(_log_expm1), _linear_below(lambda x: _log1mexp(-_exp(x)))),
        lambda do, y, s, size: (None, do("rate", s, size)),
    ),
    "rate": Step(
        _signed(partial(_rate, falling=False), partial(_rate, falling=True)),
        lambda do, y, s, size: (None, y * (1 - do("rate", -s, size))),
    ),
    "log log1p": Step(
        _signed(
            _linear_below(lambda x: np.log(_log_sum(0.0, x))),
            _linear_below(lambda x: np.log(-_log1mexp(-np.abs(x)))),
        ),
        lambda do, y, s, size: (None, 1 / do("rate", s, y)),
    ),
    # Each adds to the bound on the error, given the effect that a step has on the result.
    "rounded": Step(lambda bound, effect, a: bound + np.abs(effect * a)),
    "if stopped": Step(lambda bound, effect, a: _spoilt(bound, effect, a > _CEILING)),
    "if zero": Step(lambda bound, effect, a: _spoilt(bound, effect, a == 0, NEARLY_ZERO)),
    "if equal": Step(lambda bound, effect, s, a, b: _spoilt(bound, effect, (a == b) & (s < 0))),
    "if negative": Step(lambda bound, s: _spoilt(bound, np.inf, s < 0)),
}


def _flat(function: Callable[..., Any], *given: Values) -> Any:
    arrays = np.broadcast_arrays(*given)
    result = np.asarray(function(*(array.ravel() for array in arrays)))
    return result.reshape((*result.shape[:-1], *arrays[0].shape))


def _enrol(name: str, law: SpecialLink) -> None:
    """The log odds under a law, as a function of its link's t and the logs of its shapes."""

    def density_slope(place: float, *given: Values) -> Values:
        marked = [Dual.variable(x, 0) if i == place else x for i, x in enumerate(given)]
        return law.log_pdf(*marked).partials[0]

    def odds_slopes(do: Any, y: Any, both: Any, *given: Any) -> tuple[Any, ...]:
        shapes = (do(f"{name} shape slope", float(i), *given) for i in range(1, len(given)))
        return None, do("exp", do(f"{name} log slope", both, *given)), *shapes

    def bends(do: Any, y: Any, both: Any, *given: Any) -> tuple[Any, ...]:
        odds = do(name, both, *given)
        lean, slopes = do("tanh", odds * 0.5), odds_slopes(do, odds, both, *given)[1:]
        own = (do(f"{name} density slope", float(i), *given) for i in range(len(given)))
        return None, *(first + lean * second for first, second in zip(own, slopes, strict=True))

    STEPS[f"{name} both"] = Step(partial(_flat, law.log_odds))
    STEPS[name] = Step(lambda both, *given: both[0], odds_slopes)
    STEPS[f"{name} log slope"] = Step(lambda both, *given: both[1], bends)
    STEPS[f"{name} density slope"] = Step(density_slope)
    STEPS[f"{name} shape slope"] = Step(
        lambda place, *given: _flat(lambda *flat: law._shape_slope(list(flat), int(place)), *given)
    )


_enrol("normal_odds", Normal())
_enrol("gamma_odds", Gamma())
_enrol("beta_odds", Beta())


def _quantile_slope(do: Any, z: Any, log_odds: Any) -> tuple[Any, ...]:
    return (do("exp", -do("normal_odds log slope", do("normal_odds both", z), z)),)


def _enrol_bessel(name: str, sign: int) -> None:
    """`log_scaled_bessel`, as a function of log y and the order."""

    def slopes(do: Any, result: Any, size: Any, order: Any) -> tuple[Any, ...]:
        excess = do("exp", do(name, size, order + 1.0) - result) - 1.0
        ahead, behind = (do(name, size, order + step) for step in (_NUDGE, -_NUDGE))
        return order + sign * do("exp", size) * excess, (ahead - behind) / (2 * _NUDGE)

    STEPS[name] = Step(partial(log_scaled_bessel, sign), slopes)


STEPS["normal_quantile"] = Step(partial(Normal().invert, point={}), _quantile_slope)
_enrol_bessel("scaled_bessel_i", 1)
_enrol_bessel("scaled_bessel_k", -1)
