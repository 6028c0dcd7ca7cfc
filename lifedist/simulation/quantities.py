"""What each replicate estimates, with its Wald interval: parameters, and curves at some times."""

from collections.abc import Mapping, Sequence

import numpy as np

from lifedist.arrays import Floats
from lifedist.fitting.space import Space
from lifedist.fitting.verdict import Estimates
from lifedist.models.distribution import Distribution
from lifedist.models.dual import value_of
from lifedist.models.model import Model
from lifedist.uncertainty.intervals import check_level
from lifedist.uncertainty.measures import partials_of

CURVES = ("sf", "hazard", "reversed_hazard")


def true_values(truth: Distribution, times: Sequence[float]) -> dict[str, float]:
    """By name: the parameters, then 'sf(0.5)', 'hazard(0.5)' and so on."""
    curves = {
        f"{curve}({repr(time).removesuffix('.0')})": float(getattr(truth, curve)(time))
        for curve in CURVES
        for time in times
    }
    return dict(truth.params) | curves


def typical_time(truth: Distribution, share: float = 0.5) -> float:
    """A round time by which about this share of the units that ever fail have done so."""
    failed = share * float(truth.failing_share)
    exact = float(truth.ppf(failed))
    rounded = (float(f"{exact:.{digits}g}") for digits in range(1, 16))
    return next((time for time in rounded if abs(truth.cdf(time) - failed) < 0.1 * failed), exact)


@np.errstate(all="ignore")
def with_intervals(
    model: Model, found: Estimates, held: Mapping[str, float], times: Sequence[float], level: float
) -> Floats:
    """For each fit: the estimates in the order of `true_values`, the lower ends, the upper ends."""
    critical = check_level(level)
    reach = critical * _spread(found.covariance.diagonal(axis1=1, axis2=2))
    parameters = model.natural(np.stack([found.z, found.z - reach, found.z + reach]))
    for name, value in held.items():
        parameters[0, :, model.parameter_names.index(name)] = value
    curves = _curves(model, found, held, np.array(times), critical) if times else []
    return np.hstack(list(np.concatenate([parameters, *curves], axis=2)))


def _curves(
    model: Model, found: Estimates, held: Mapping[str, float], times: Floats, critical: float
) -> list[Floats]:
    """The delta method, on the logs of the cumulative hazard, the hazard and the reversed one."""
    space, fitted = Space(model.parameters, held), model.at(found.z[:, None])
    covariance = found.covariance[:, space.places[:, None], space.places]
    t, slopes_of_t, hazard_slopes = curve_slopes(
        model, space, found.z[:, space.places], np.log(times)
    )

    def ends(centre: Floats, slopes: Floats) -> Floats:
        reach = critical * _spread(np.vecdot(slopes @ covariance, slopes))
        reach[~np.isfinite(centre)] = np.nan
        return np.stack([centre - reach, centre + reach])

    survival, hazard, reverse = (getattr(fitted, curve)(times) for curve in CURVES)
    cumulative = np.exp(t)[..., None]
    odds_slopes = slopes_of_t * cumulative / np.expm1(-cumulative)
    return [
        np.vstack([survival[None], np.exp(-np.exp(ends(t, slopes_of_t)))[::-1]]),
        np.vstack([hazard[None], np.exp(ends(np.log(hazard), hazard_slopes))]),
        np.vstack([reverse[None], np.exp(ends(np.log(reverse), hazard_slopes + odds_slopes))]),
    ]


@np.errstate(all="ignore")
def curve_slopes(
    model: Model, space: Space, z: Floats, log_times: Floats
) -> tuple[Floats, Floats, Floats]:
    """log H, and the derivatives of that and of log h, by fit, time and free parameter."""
    t, j = model.chain.apply(log_times, space.point(z, True))

    shape = len(z), len(log_times)
    of_t, of_j = (np.moveaxis(partials_of(each, space.size, shape), 0, -1) for each in (t, j))
    return value_of(t) + np.zeros(shape), of_t, of_t + of_j


def _spread(variance: Floats) -> Floats:
    return np.sqrt(np.where((variance > 0) & (variance < np.inf), variance, np.nan))
