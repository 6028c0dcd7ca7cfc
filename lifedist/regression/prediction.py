"""Life at chosen covariates, with intervals.

A table has a row for each case and value. Its index is the case's place among those chosen.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifedist.arrays import Floats
from lifedist.errors import InputError
from lifedist.formatting import format_percent, listed
from lifedist.models.distribution import Distribution
from lifedist.regression.case import NO_INTERVALS, CaseFit
from lifedist.regression.covariates import is_numeric, level_text
from lifedist.regression.data import Cases
from lifedist.regression.estimate import RegressionEstimate
from lifedist.regression.laws import AFT, located
from lifedist.selection.data_warnings import BEYOND, FAR
from lifedist.uncertainty.base import Uncertainty
from lifedist.uncertainty.intervals import Interval
from lifedist.uncertainty.wald import delta_interval

_POINTS = 150
_WIDEST_LINEAR = 40  # the last life as a multiple of the median, past which times go by decades
# By curve, where Wald's interval is symmetric, and the way back: log H, and the log hazard.
_WALD_SCALES: dict[str, tuple[Callable[..., Floats], Callable[[Floats], Floats]]] = {
    "survival": (lambda law, t: law.log_curves(np.log(t))[0], lambda t: np.exp(-np.exp(t))),
    "hazard": (lambda law, t: np.log(law.hazard(t)), np.exp),
}


def distribution(fit: RegressionEstimate, at: Cases) -> Distribution:
    return located(fit.model, fit.kind).at(_located(fit, _one_case(fit, at))[0][0])


def fit_at(fit: RegressionEstimate, at: Cases) -> CaseFit:
    case = _one_case(fit, at)
    values = [f"{name} = {level_text(case[name].iloc[0])}" for name in fit.data.design.columns]
    name = f"{fit.name} at {listed(values)}" if values else fit.name
    return fit.fit_at(fit.data.design.matrix(case)[0], name, tuple(_extrapolated(fit, case)))


def life(
    fit: RegressionEstimate, at: Cases, shares: ArrayLike, level: float, method: str = "wald"
) -> pd.DataFrame:
    share = _shares(shares)
    if method != "wald":
        return _by_case(fit, at, level, method, partial(lives_of, shares=share))
    target = np.log(-np.log1p(-share))
    found = _wald(fit, at, level, lambda law: law.log_quantile(target), np.exp)
    return _table("share", share, found)


def curve(
    name: str,
    fit: RegressionEstimate,
    at: Cases,
    times: ArrayLike,
    level: float,
    method: str = "wald",
) -> pd.DataFrame:
    time, (working, back) = _times(times), _WALD_SCALES[name]
    if method != "wald":
        return _by_case(fit, at, level, method, partial(curve_of, name, times=time))
    return _table("time", time, _wald(fit, at, level, lambda law: working(law, time), back))


def lives_of(uncertainty: Uncertainty, shares: ArrayLike) -> pd.DataFrame:
    """As `life`, from the intervals at one case."""
    share = _shares(shares)
    return _table("share", share, _ends(uncertainty.interval(lambda law: law.ppf(share))))


def curve_of(name: str, uncertainty: Uncertainty, times: ArrayLike) -> pd.DataFrame:
    """As `curve`, likewise."""
    time = _times(times)
    return _table("time", time, _ends(uncertainty.band(name, time)))


survival_of = partial(curve_of, "survival")


def curves(fit: RegressionEstimate, at: Cases, level: float = 0.95) -> dict[str, pd.DataFrame]:
    """The survival and the hazard, at times that span the lives of all the cases."""
    law = located(fit.model, fit.kind).at(_located(fit, at)[0][:, None])
    quantiles = law.ppf(np.array([0.002, 0.5, 0.99]) * law.failing_share)
    first, median, last = np.clip(np.nan_to_num(quantiles, nan=1.0), 1e-200, 1e200).T
    if last.max() > _WIDEST_LINEAR * median.min():
        times = np.geomspace(first.min(), last.max(), _POINTS)
    else:
        start = first.min() if first.min() > 0.4 * last.max() else last.max() / _POINTS
        times = np.linspace(start, last.max(), _POINTS)
    return {name: curve(name, fit, at, times, level) for name in _WALD_SCALES}


def cautions(fit: RegressionEstimate, at: Cases, shares: ArrayLike = ()) -> tuple[str, ...]:
    data, cases = fit.data, fit.data.cases(at)
    sentences = []
    if np.isnan(_located(fit, at)[1]).any() and not fit.centre.pinned:
        sentences.append(
            f"Wald's method gives these predictions no intervals, because the {fit.name} fit is at "
            "a limit, where the likelihood has no curvature. Use the profile likelihood, or choose "
            "a baseline whose status is regular."
        )
    sentences += [NO_INTERVALS] * fit.centre.pinned
    sentences += _extrapolated(fit, cases)
    if data.sample.entry.all():
        sentences.append(
            f"No unit was watched before {data.sample.entry.min():g}, so what happens to younger "
            "ones comes from the shape of the model alone, and every answer depends on it."
        )
    return (*sentences, *_past_the_data(fit, cases, np.ravel(np.asarray(shares, float))))


def _extrapolated(fit: RegressionEstimate, cases: pd.DataFrame) -> Iterator[str]:
    for name, column in fit.data.covariates.items():
        if is_numeric(column) and name not in fit.data.design.levels:
            least, most = float(column.min()), float(column.max())
            outside = cases[name][(cases[name] < least) | (cases[name] > most)]
            if len(outside):
                yield (
                    f"{name} = {outside.iloc[0]:g} lies outside the data ({least:g} to {most:g}). "
                    "The answer takes the same relationship to hold there, and its interval does "
                    "not allow for that being wrong."
                )


def _past_the_data(fit: RegressionEstimate, cases: pd.DataFrame, shares: Floats) -> list[str]:
    """Where covariates stretch time, the furthest unit has seen one share fail, for all of them."""
    laws = (
        fit.centre.distribution if fit.kind == AFT else fit.laws_at(fit.data.design.matrix(cases))
    )
    oldest = fit.centre.oldest_age
    seen = float(np.min(laws.cdf(oldest)))
    reach = min(float(np.min(laws.cdf(BEYOND * oldest))), 1 - (1 - seen) ** FAR)
    if not (shares > reach).any():
        return []
    return [
        f"Allowing for the covariates, no unit was watched past the age by which "
        f"{format_percent(seen, 2)} have failed. Later lives lie beyond the data, and rest on the "
        "model's shape."
    ]


def _one_case(fit: RegressionEstimate, at: Cases) -> pd.DataFrame:
    cases = fit.data.cases(at)
    if len(cases) > 1:
        raise InputError("A distribution is for one case. Give one value for each covariate.")
    return cases


def _located(fit: RegressionEstimate, at: Cases) -> tuple[Floats, Floats]:
    fit.require_estimate()
    return fit.located_at(fit.data.design.matrix(fit.data.cases(at)))


@np.errstate(all="ignore")
def _wald(
    fit: RegressionEstimate,
    at: Cases,
    level: float,
    working: Callable[[Distribution], Floats],
    back: Callable[[Floats], Floats],
) -> Floats:
    """The estimates and their two ends, for all the cases at once.

    `working` gives the quantity on a scale where it is nearly normal, and `back` undoes that.
    """
    model = located(fit.model, fit.kind)
    found = delta_interval(
        lambda points: working(model.at(points[..., None, :])), *_located(fit, at), level, "linear"
    )
    return np.array([back(found.estimate), *np.sort([back(found.low), back(found.high)], axis=0)])


def _by_case(
    fit: RegressionEstimate,
    at: Cases,
    level: float,
    method: str,
    ask: Callable[[Uncertainty], pd.DataFrame],
) -> pd.DataFrame:
    rows = fit.data.design.matrix(fit.data.cases(at))
    tables = [ask(fit.fit_at(row, fit.name).uncertainty(method, level)) for row in rows]
    return pd.concat(table.set_index(table.index + case) for case, table in enumerate(tables))


def _table(name: str, values: Floats, found: Floats) -> pd.DataFrame:
    cases = found.shape[1]
    columns = dict(zip(("estimate", "lower", "upper"), found.reshape(3, -1), strict=True))
    index = pd.RangeIndex(cases, name="case").repeat(len(values))
    return pd.DataFrame({name: np.tile(values, cases)} | columns, index)


def _ends(found: Interval) -> Floats:
    return np.array([found.estimate, found.low, found.high])[:, None]


def _shares(shares: ArrayLike) -> Floats:
    return _values(shares, 1.0, "A share must be between 0 and 1. For the B10 life, give 0.1.")


def _times(times: ArrayLike) -> Floats:
    return _values(times, np.inf, "A time must be a finite number above 0.")


def _values(given: ArrayLike, ceiling: float, refusal: str) -> Floats:
    try:
        values = np.ravel(np.asarray(given, dtype=float))
    except (TypeError, ValueError):
        raise InputError(refusal) from None
    if not (len(values) and ((values > 0) & (values < ceiling)).all()):
        raise InputError(refusal)
    return values
