"""A distribution's properties, as methods.

This is the one place where `models` reaches up to `properties`, and it does so only when a method
is called. Each method has a function of the same name there, which also gives the reason for a
value that is not finite.
"""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from lifedist.arrays import Floats, Values

if TYPE_CHECKING:
    from lifedist.models.distribution import Distribution
    from lifedist.properties.shapes import Shape, Within


def _module(name: str) -> Any:
    return import_module(f"lifedist.properties.{name}")


class PropertyMethods:
    """Arguments broadcast against the parameters.

    A value is inf where its integral diverges, and NaN where it is undefined or cannot be computed
    to six digits.
    """

    def mean(self) -> Values:
        """The mean life (MTTF)."""
        return _module("moments").mean(self).value

    def mttf(self) -> Values:
        """The mean time to failure, which is the mean."""
        return self.mean()

    def var(self) -> Values:
        """The variance."""
        return _module("moments").var(self).value

    def std(self) -> Values:
        """The standard deviation."""
        return _module("moments").std(self).value

    def coefficient_of_variation(self) -> Values:
        """The standard deviation over the mean."""
        return _module("moments").coefficient_of_variation(self).value

    def dispersion_index(self) -> Values:
        """The variance over the mean."""
        return _module("moments").dispersion_index(self).value

    def skewness(self) -> Values:
        """The third standardised moment."""
        return _module("moments").skewness(self).value

    def kurtosis(self) -> Values:
        """The fourth standardised moment: 3 for a normal."""
        return _module("moments").kurtosis(self).value

    def central_moment(self, order: int) -> Values:
        """E[(X - mean)**order]."""
        return _module("moments").central_moment(self, order).value

    def mean_deviation(self, about: str = "mean") -> Values:
        """The mean distance from the 'mean' or the 'median'."""
        return _module("moments").mean_deviation(self, about).value

    def moment(self, order: ArrayLike) -> Values:
        """E[X**order], for any real order."""
        return _module("transforms").moment(self, order).value

    def mellin(self, s: ArrayLike) -> Values:
        """The Mellin transform of the density, E[X**(s - 1)], for real s."""
        return _module("transforms").mellin(self, s).value

    def mgf(self, s: ArrayLike) -> Values:
        """The moment generating function, E[exp(s X)]."""
        return _module("transforms").mgf(self, s).value

    def expect(self, function: Callable[[Floats], ArrayLike], after: ArrayLike = 0.0) -> Values:
        """E[function(X) | X > after], for a function of arrays; NaN if it does not converge."""
        return _module("transforms").expect(self, function, after).value

    def incomplete_moment(self, order: float, time: ArrayLike, upper: bool = False) -> Values:
        """The integral of x**order f(x) up to a time, or beyond it if `upper`."""
        return _module("incomplete").incomplete_moment(self, order, time, upper).value

    def conditional_moment(self, order: float, time: ArrayLike, upper: bool = True) -> Values:
        """E[X**order | X > time], or given X <= time if not `upper`."""
        return _module("incomplete").conditional_moment(self, order, time, upper).value

    def median(self) -> Values:
        """The B50 life."""
        return _module("quantiles").median(self).value

    def interquartile_range(self) -> Values:
        """Q3 - Q1, of the quartiles Q."""
        return _module("quantiles").interquartile_range(self).value

    def bowley_skewness(self) -> Values:
        """(Q3 - 2 Q2 + Q1)/(Q3 - Q1), of the quartiles Q."""
        return _module("quantiles").bowley_skewness(self).value

    def moors_kurtosis(self) -> Values:
        """(E7 - E5 + E3 - E1)/(E6 - E2), of the octiles E."""
        return _module("quantiles").moors_kurtosis(self).value

    def mean_residual_life(self, t: ArrayLike) -> Values:
        """E[X - t | X > t]."""
        return _module("residual").mean_residual_life(self, t).value

    def residual_moment(self, order: int, time: ArrayLike) -> Values:
        """E[(X - time)**order | X > time]."""
        return _module("residual").residual_moment(self, order, time).value

    def mean_past_life(self, t: ArrayLike) -> Values:
        """E[t - X | X <= t], also called the mean inactivity time."""
        return _module("residual").mean_past_life(self, t).value

    def past_moment(self, order: int, time: ArrayLike) -> Values:
        """E[(time - X)**order | X <= time]."""
        return _module("residual").past_moment(self, order, time).value

    def restricted_mean(self, time: ArrayLike) -> Values:
        """E[min(X, time)]: the integral of the survival function up to a time."""
        return _module("residual").restricted_mean(self, time).value

    def mtbf(self, time: ArrayLike) -> Values:
        """time/H(time): the mean time between failures until then, under minimal repair."""
        return _module("ratios").mtbf(self, time).value

    def availability(self, time: ArrayLike) -> Values:
        """MTTF/MTBF, as Kalantan et al. (2024) define it. Not a probability: it can exceed 1."""
        return _module("ratios").availability(self, time).value

    def elasticity(self, time: ArrayLike) -> Values:
        """x f/F: the slope of log F against log x."""
        return _module("ratios").elasticity(self, time).value

    def mills_ratio(self, time: ArrayLike) -> Values:
        """S/f: the reciprocal of the hazard."""
        return _module("ratios").mills_ratio(self, time).value

    def lorenz(self, p: ArrayLike) -> Values:
        """The part of all life that is lived by a share p of the units, shortest first."""
        return _module("inequality").lorenz(self, p).value

    def bonferroni(self, p: ArrayLike) -> Values:
        """The Lorenz curve over p."""
        return _module("inequality").bonferroni(self, p).value

    def gini(self) -> Values:
        """Twice the area between the Lorenz curve and the diagonal."""
        return _module("inequality").gini(self).value

    def entropy(self) -> Values:
        """Shannon's entropy, -E[log f(X)]."""
        return _module("entropy").entropy(self).value

    def renyi_entropy(self, order: ArrayLike) -> Values:
        """log(integral of f**order)/(1 - order); Shannon's at order 1."""
        return _module("entropy").renyi_entropy(self, order).value

    def tsallis_entropy(self, order: ArrayLike) -> Values:
        """(1 - integral of f**order)/(order - 1); Shannon's at order 1."""
        return _module("entropy").tsallis_entropy(self, order).value

    def extropy(self) -> Values:
        """Minus half the integral of f**2; -inf if the density has too strong a pole."""
        return _module("entropy").extropy(self).value

    def value_at_risk(self, level: ArrayLike) -> Values:
        """VaR: the value that a share `level`, such as 0.95, lies below. It is the quantile."""
        return _module("risk").value_at_risk(self, level).value

    def tail_value_at_risk(self, level: ArrayLike) -> Values:
        """TVaR, or expected shortfall: E[X | X > VaR]. It is inf if the mean is."""
        return _module("risk").tail_value_at_risk(self, level).value

    def order_statistic(self, rank: int, size: int) -> Distribution:
        """The distribution of the rank-th failure among `size` independent units."""
        return _module("systems").order_statistic(self, rank, size)

    def k_out_of_n(self, k: int, n: int) -> Distribution:
        """The life of a system that works while at least k of its n units do."""
        return _module("systems").k_out_of_n(self, k, n)

    def series(self, n: int) -> Distribution:
        """The life of a system that needs all of its n units."""
        return self.k_out_of_n(n, n)

    def parallel(self, n: int) -> Distribution:
        """The life of a system that needs any one of its n units."""
        return self.k_out_of_n(1, n)

    def modes(self) -> Floats:
        """The density's interior peaks, ascending. A density that only falls has none."""
        return _module("shapes").modes(self)

    def hazard_shape(self, within: Within = None) -> Shape:
        """Its name, directions and turning points: over all time, or `within` two shares failed."""
        return _module("shapes").hazard_shape(self, within)

    def density_shape(self, within: Within = None) -> Shape:
        """As `hazard_shape`, for the density."""
        return _module("shapes").density_shape(self, within)
