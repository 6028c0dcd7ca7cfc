"""Links through special functions: the normal, gamma, beta and inverse Gaussian laws.

Each maps t to log odds. Each also knows its density directly, which is more exact and much
quicker, and is all that exact failures need.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifedist.arrays import Floats, Mask
from lifedist.models import dual
from lifedist.models.dual import Dual, Number, derived, value_of
from lifedist.models.links import Link
from lifedist.models.terms import Point, Term

_HALF_LOG_2PI = 0.5 * np.log(2 * np.pi)
_UNDERFLOW = 1e-250
_HUGE = np.log(1e100)


@dataclass(frozen=True)
class SpecialLink(Link):
    shapes: tuple[Term, ...] = ()

    def log_odds(self, t: Floats, *log_shapes: Floats) -> tuple[Floats, Floats]:
        """The log odds and their log slope, for flat arrays of one length."""
        raise NotImplementedError

    def log_pdf(self, t: Number, *log_shapes: Number) -> Number:
        """The log density of t."""
        raise NotImplementedError

    def own_log_density(self, t: Number, point: Point) -> Number:
        return self.log_pdf(t, *(shape.log(point) for shape in self.shapes))

    def apply(self, t: Number, point: Point, slope: bool = True) -> tuple[Number, Number]:
        log_shapes = [shape.log(point) for shape in self.shapes]
        plain = np.broadcast_arrays(*map(value_of, (t, *log_shapes)))
        flat, form = [array.ravel() for array in plain], plain[0].shape
        value, log_slope = (array.reshape(form) for array in self.log_odds(*flat))
        slopes = [
            (shape, self._shape_slope(flat, place).reshape(form))
            for place, shape in enumerate(log_shapes, start=1)
            if isinstance(shape, Dual)
        ]
        result = derived(value, (t, np.exp(log_slope)), *slopes)
        if not slope or not isinstance(result, Dual):
            return result, log_slope
        # The slope is f/(F S), and log F + log S changes by F - S for each unit of log odds.
        log_pdf = self.log_pdf(t, *log_shapes)
        return result, derived(log_slope, (log_pdf, 1.0), (result, np.tanh(value / 2)))

    def _shape_slope(self, flat: list[Floats], place: int) -> Floats:
        """A central difference: these functions have no closed derivative in their shapes."""
        step = 1e-4 * np.exp(-np.maximum(flat[place], 0) / 3)
        above, below = (
            self.log_odds(*flat[:place], flat[place] + move, *flat[place + 1 :])[0]
            for move in (step, -step)
        )
        return (above - below) / (2 * step)


@dataclass(frozen=True)
class Normal(SpecialLink):
    def log_pdf(self, t: Number, *log_shapes: Number) -> Number:
        plain = value_of(t)
        return derived(-plain * plain / 2 - _HALF_LOG_2PI, (t, -plain))

    def log_odds(self, t: Floats, *log_shapes: Floats) -> tuple[Floats, Floats]:
        scaled_tail = np.log(special.erfcx(np.abs(t) / np.sqrt(2)) / 2)
        small = scaled_tail - t * t / 2
        large = np.log1p(-np.exp(small))
        return np.copysign(large - small, t), -_HALF_LOG_2PI - scaled_tail - large

    def invert(self, t: Floats, point: Point) -> Floats:
        return np.copysign(special.ndtri_exp(-dual.softplus(np.abs(t))), t)


@dataclass(frozen=True)
class InverseGaussian(SpecialLink):
    """The inverse Gaussian of mean 1, for t = log x."""

    def log_pdf(self, t: Number, *log_shapes: Number) -> Number:
        (log_shape,) = log_shapes
        plain, shape = value_of(t), np.exp(value_of(log_shape))
        exponent = 2 * shape * np.sinh(plain / 2) ** 2
        value = (value_of(log_shape) - plain) / 2 - exponent - _HALF_LOG_2PI
        return derived(value, (t, -0.5 - shape * np.sinh(plain)), (log_shape, 0.5 - exponent))

    def log_odds(self, t: Floats, *log_shapes: Floats) -> tuple[Floats, Floats]:
        # F = exp(-a²)(erfcx(-a) + erfcx(b))/2 and S = exp(-a²)(erfcx(a) - erfcx(b))/2.
        (log_shape,) = log_shapes
        root = np.exp((log_shape + np.log(2)) / 2)
        a, b = root * np.sinh(t / 2), root * np.cosh(t / 2)
        log_gap = np.log(root) - t / 2
        gap, middle = np.exp(log_gap), (a + b) / 2
        fall = 2 / np.sqrt(np.pi) - 2 * middle * special.erfcx(middle)
        log_fall = np.where(
            middle > 300,
            np.log1p((-1.5 + 3.75 / middle**2) / middle**2)
            - 2 * np.log(middle)
            - np.log(np.pi) / 2,
            np.log(fall),
        )
        # Where a and b nearly meet, their difference is taken from the slope of erfcx.
        close = gap < 1e-5 * np.maximum(middle, 1)
        upper = np.where(close, log_gap + log_fall, np.log(special.erfcx(a) - special.erfcx(b)))
        early = a < -1
        scaled_tail = np.where(early, np.log(special.erfcx(-a) + special.erfcx(b)), upper)
        tail = scaled_tail - np.log(2) - a * a
        rest = dual.log1mexp(-tail)
        log_slope = (log_shape - t) / 2 - _HALF_LOG_2PI - scaled_tail + np.log(2) - rest
        return np.where(early, tail - rest, rest - tail), log_slope

    def guess(self, t: Floats, point: Point) -> Floats:
        normal = Normal().invert(t, point)
        return 2 * np.arcsinh(normal / 2 * np.exp(-self.shapes[0].log(point) / 2))


@dataclass(frozen=True)
class Gamma(SpecialLink):
    """The gamma law of y, for t = log y."""

    def log_pdf(self, t: Number, *log_shapes: Number) -> Number:
        # Measured from the mode, so that the large terms of a large shape never meet.
        (log_shape,) = log_shapes
        log_a = value_of(log_shape)
        a, offset = np.exp(log_a), value_of(t) - log_a
        excess = np.where(offset < 30, a * np.expm1(offset), np.exp(value_of(t)) - a)
        large = a > 1e3
        stirling = log_a / 2 - _HALF_LOG_2PI - (1 - 1 / (30 * a * a)) / (12 * a)
        height = np.where(large, stirling, a * log_a - a - special.gammaln(a))
        rise = np.where(large, 0.5 + 1 / (12 * a), a * (log_a - special.digamma(a)))
        return derived(height + a * offset - excess, (t, -excess), (log_shape, rise + a * offset))

    def log_odds(self, t: Floats, *log_shapes: Floats) -> tuple[Floats, Floats]:
        a, y = np.exp(log_shapes[0]), np.exp(t)
        log_pdf = self.log_pdf(t, *log_shapes)
        lower = special.gammainc(a, y)
        upper = 1 - lower
        late = lower > 0.99
        upper[late] = special.gammaincc(a[late], y[late])
        tails = _Tails(log_pdf, lower, upper)
        far = (lower < _UNDERFLOW) | (t < -600)
        if far.any():
            tails.set_lower(far, np.log(a[far] * _gamma_lower_fraction(a[far], y[far])))
        far = (upper < _UNDERFLOW) & (y > a + 1)
        if far.any():
            tails.set_upper(far, t[far] + np.log(_gamma_upper_fraction(a[far], np.exp(-t[far]))))
        return tails.result()

    def guess(self, t: Floats, point: Point) -> Floats:
        a, tail = self.shapes[0].value(point), special.expit(-np.abs(t))
        # Wilson and Hilferty's cube, or the first term of whichever tail it fails in.
        cube = 1 - 1 / (9 * a) + Normal().invert(t, point) / (3 * np.sqrt(a))
        first_term = (special.gammaln(a + 1) - dual.softplus(-t)) / a
        middle = np.fmax(np.log(a) + 3 * np.log(cube), first_term)
        return np.where((tail == 0) & (t > 0), np.log(t + a), middle)


@dataclass(frozen=True)
class Beta(SpecialLink):
    """The beta law of G, for t = the log odds of G."""

    def log_pdf(self, t: Number, *log_shapes: Number) -> Number:
        a, b = (np.exp(value_of(shape)) for shape in log_shapes)
        below, above = dual.softplus(-value_of(t)), dual.softplus(value_of(t))
        value = -a * below - b * above - special.betaln(a, b)
        if not any(isinstance(each, Dual) for each in (t, *log_shapes)):
            return value
        return derived(
            value,
            (t, a * np.exp(-above) - b * np.exp(-below)),
            (log_shapes[0], a * (_digamma_rise(a, b) - below)),
            (log_shapes[1], b * (_digamma_rise(b, a) - above)),
        )

    def log_odds(self, t: Floats, *log_shapes: Floats) -> tuple[Floats, Floats]:
        # Mirrored so that the argument is at most 1/2, where it is held to full precision.
        mirrored = t > 0
        log_a, log_b = np.where(mirrored, log_shapes[::-1], log_shapes)
        # SciPy's betainc fails for b above 1e155, at times in silence. Long before that the law is
        # a gamma of b*x, to all digits, so b can be made smaller and x larger.
        as_product = (log_a < _HUGE / 3) & (log_b - np.abs(t) < _HUGE / 3)
        excess = np.where(as_product, np.maximum(log_b - _HUGE, 0), 0)
        log_b, near = log_b - excess, excess - np.abs(t)
        a, b, x = np.exp(log_a), np.exp(log_b), special.expit(near)
        lower = special.betainc(a, b, x)
        upper = 1 - lower
        late = (lower > 0.999) & (x > 1e-3)
        upper[late] = special.betainc(b[late], a[late], 1 - x[late])
        late = (lower > 0.999) & ~late  # betaincc is far slower, but 1 - x would lose x's digits
        upper[late] = special.betaincc(a[late], b[late], x[late])
        tails = _Tails(self.log_pdf(near, log_a, log_b), lower, upper)
        far = (lower < _UNDERFLOW) | (near < -600)
        if far.any():
            tails.set_lower(far, np.log(a[far] * _beta_fraction(a[far], b[far], x[far])))
        far = (upper < _UNDERFLOW) & (x * (a + b + 2) > a + 1)
        if far.any():
            a, b, x = a[far], b[far], x[far]
            as_gamma = x * _gamma_upper_fraction(a, 1 / (b * x))  # where 1 - x has lost them
            fraction = np.where(x > 1e-8, _beta_fraction(b, a, 1 - x), as_gamma)
            tails.set_upper(far, np.log(b * fraction))
        value, log_slope = tails.result()
        return np.where(mirrored, -value, value), log_slope

    def guess(self, t: Floats, point: Point) -> Floats:
        a, b = (shape.value(point) for shape in self.shapes)
        spread = np.sqrt(special.polygamma(1, a) + special.polygamma(1, b))
        return special.digamma(a) - special.digamma(b) + spread * Normal().invert(t, point)


class _Tails:
    """log F and log S, mended where they underflow from the ratio of the density to the tail."""

    def __init__(self, log_pdf: Floats, lower: Floats, upper: Floats) -> None:
        self.log_pdf, self.lower, self.upper = log_pdf, np.log(lower), np.log(upper)
        self.log_slope = log_pdf - self.lower - self.upper

    def set_lower(self, rows: Mask, log_ratio: Floats) -> None:
        self._mend(self.lower, self.upper, rows, log_ratio)

    def set_upper(self, rows: Mask, log_ratio: Floats) -> None:
        self._mend(self.upper, self.lower, rows, log_ratio)

    def _mend(self, tail: Floats, rest: Floats, rows: Mask, log_ratio: Floats) -> None:
        tail[rows] = np.minimum(self.log_pdf[rows] - log_ratio, 0)
        rest[rows] = dual.log1mexp(-tail[rows])
        self.log_slope[rows] = log_ratio - rest[rows]

    def result(self) -> tuple[Floats, Floats]:
        return self.lower - self.upper, self.log_slope


def _digamma_rise(a: Floats, b: Floats) -> Floats:
    """digamma(a + b) - digamma(a), which cancels when a is large."""
    series = np.log1p(b / a) + b / (2 * a * (a + b)) + (1 / a**2 - 1 / (a + b) ** 2) / 12
    return np.where(a > 1e3, series, special.digamma(a + b) - special.digamma(a))


def _continued_fraction(numerator: Callable[[int], Floats], depth: int = 16) -> Floats:
    """1 + n(1)/(1 + n(2)/(1 + ...)). So far out in a tail, a few levels are exact."""
    value = 1 + numerator(depth)
    for level in range(depth - 1, 0, -1):
        value = 1 + numerator(level) / value
    return value


def _beta_fraction(a: Floats, b: Floats, x: Floats) -> Floats:
    """x**a (1 - x)**b/(a B(a, b) I_x(a, b)); DLMF 8.17.22."""

    def numerator(level: int) -> Floats:
        m = level // 2
        top = -(a + m) * (a + b + m) if level % 2 else m * (b - m)
        return top * x / ((a + (level - 1)) * (a + level))

    return _continued_fraction(numerator)


def _gamma_lower_fraction(a: Floats, y: Floats) -> Floats:
    """The limit of `_beta_fraction` as b grows with b*x = y."""

    def numerator(level: int) -> Floats:
        top = -(a + level // 2) if level % 2 else level // 2
        return top * y / ((a + (level - 1)) * (a + level))

    return _continued_fraction(numerator)


def _gamma_upper_fraction(a: Floats, inverse: Floats) -> Floats:
    """y**(a - 1) exp(-y)/Gamma(a, y) for inverse = 1/y; DLMF 8.9.2."""
    return _continued_fraction(lambda level: ((level + 1) // 2 - (a if level % 2 else 0)) * inverse)
