"""Arrays that carry their derivatives (forward-mode differentiation).

Every function here takes a plain array or a `Dual`, so each link is written once and pays for
derivatives only when it is given some.
"""

from __future__ import annotations

from typing import Any

import numpy as np

Number = Any  # a float, an array or a Dual
_SEED = 1.0


class Dual:
    """A value and its partial derivatives, by variable. An absent variable has derivative 0."""

    __slots__ = ("partials", "value")
    __array_ufunc__ = None  # makes `array + dual` defer to this class

    def __init__(self, value: Any, partials: dict[Any, Any]) -> None:
        self.value = value
        self.partials = partials

    @classmethod
    def variable(cls, value: Any, key: Any) -> Dual:
        return cls(value, {key: _SEED})

    def __add__(self, other: Number) -> Dual:
        if not isinstance(other, Dual):
            return Dual(self.value + other, self.partials)
        partials = self.partials.copy()
        for key, partial in other.partials.items():
            partials[key] = partials[key] + partial if key in partials else partial
        return Dual(self.value + other.value, partials)

    __radd__ = __add__

    def __neg__(self) -> Dual:
        return Dual(-self.value, {key: -partial for key, partial in self.partials.items()})

    def __sub__(self, other: Number) -> Dual:
        if not isinstance(other, Dual):
            return Dual(self.value - other, self.partials)
        partials = self.partials.copy()
        for key, partial in other.partials.items():
            partials[key] = partials[key] - partial if key in partials else -partial
        return Dual(self.value - other.value, partials)

    def __rsub__(self, other: Number) -> Dual:
        return -self + other

    def __mul__(self, other: Number) -> Dual:
        factor = value_of(other)
        return derived(self.value * factor, (self, factor), (other, self.value))

    __rmul__ = __mul__


def value_of(x: Number) -> Any:
    return x.value if isinstance(x, Dual) else x


def derived(value: Any, *arguments: tuple[Number, Any]) -> Number:
    """`value` as a function of the arguments, each given with the slope of `value` along it."""
    partials: dict[Any, Any] = {}
    for argument, slope in arguments:
        if isinstance(argument, Dual):
            for key, partial in argument.partials.items():
                term = slope if partial is _SEED else partial * slope
                partials[key] = partials[key] + term if key in partials else term
    return Dual(value, partials) if partials else value


def exp(x: Number) -> Number:
    if not isinstance(x, Dual):
        return np.exp(x)
    value = np.exp(x.value)
    return derived(value, (x, value))


def log(x: Number) -> Number:
    return derived(np.log(x.value), (x, 1 / x.value)) if isinstance(x, Dual) else np.log(x)


def softplus(x: Number) -> Number:
    """log(1 + exp(x))."""
    argument = value_of(x)
    value = np.maximum(argument, 0) + np.log1p(np.exp(-np.abs(argument)))
    return derived(value, (x, -np.expm1(-value))) if isinstance(x, Dual) else value


def logaddexp(a: Number, b: Number) -> Number:
    """log(exp(a) + exp(b)). NumPy's own is not vectorised, and is several times slower."""
    first, second = value_of(a), value_of(b)
    top = np.maximum(first, second)
    gap = np.fmin(np.minimum(first, second) - top, 0.0)  # fmin: two equal infinities differ by NaN
    value = top + np.log1p(np.exp(gap))
    if not (isinstance(a, Dual) or isinstance(b, Dual)):
        return value
    return derived(value, (a, np.exp(first - value)), (b, np.exp(second - value)))


def log1mexp(x: Number) -> Number:
    """log(1 - exp(-x)) for x >= 0."""
    argument = value_of(x)
    minus = -argument
    value = np.where(argument < 1, np.log(-np.expm1(minus)), np.log1p(-np.exp(minus)))
    return derived(value, (x, 1 / np.expm1(argument))) if isinstance(x, Dual) else value


def where(condition: Any, a: Number, b: Number) -> Number:
    """Choose between two numbers. A NaN on the side not chosen does not leak into derivatives."""
    value = np.where(condition, value_of(a), value_of(b))
    first, second = (x.partials if isinstance(x, Dual) else {} for x in (a, b))
    partials = {
        key: np.where(condition, first.get(key, 0.0), second.get(key, 0.0))
        for key in first | second
    }
    return Dual(value, partials) if partials else value
