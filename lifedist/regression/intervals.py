"""Intervals of any kind for the coefficients of a regression, and for sums of them."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeAlias

import numpy as np

from lifedist.arrays import Floats, Indices
from lifedist.errors import InputError
from lifedist.fitting.covariance import carried
from lifedist.fitting.space import Space
from lifedist.regression.case import CaseFit
from lifedist.regression.estimate import RegressionEstimate
from lifedist.regression.specification import mapped
from lifedist.uncertainty.base import Uncertainty
from lifedist.uncertainty.intervals import Interval, check_level
from lifedist.uncertainty.measures import Measure

# A kind of interval by name, or the `uncertainty` of the regression at any covariates.
Method: TypeAlias = str | Uncertainty
_OPEN = 200.0  # in the fit's own z, whose units are those of a log time or a log hazard


class Linear(Measure):
    """Rows of weights on a fit's z. Each works at unit length, whatever its covariates' units."""

    def __init__(self, z: Floats, rows: Floats) -> None:
        self.length = np.maximum(np.linalg.norm(rows, axis=1), 1e-300)
        self.rows, self.estimate = rows / self.length[:, None], mapped(rows, z)
        self.bounds = np.outer([-np.inf, np.inf], np.ones(len(rows)))
        self.horizon = mapped(self.rows, z) + np.array([[-_OPEN], [_OPEN]])

    def __call__(self, z: Floats) -> Floats:
        return mapped(self.rows, z)

    def natural(self, working: Floats) -> Floats:
        return working * self.length

    def slopes(
        self, space: Space, z: Floats, which: Indices, steps: Floats
    ) -> tuple[Floats, Floats]:
        return self(space.full(z))[np.arange(len(z)), which], self.rows[which][:, space.places]


def linear_intervals(
    fit: RegressionEstimate, rows: Floats, level: float, method: Method = "wald"
) -> Interval:
    """For each row of weights on the regression's z."""
    kind = method.method if isinstance(method, Uncertainty) else method
    if kind == "bayes":
        raise InputError("For credible intervals of the coefficients, use posterior(regression).")
    if isinstance(method, Uncertainty):
        case = method.fit
        if not isinstance(case, CaseFit) or case.loglik != fit.loglik:
            raise InputError("Those intervals are another fit's. Use this one's `intervals()`.")
    if kind == "wald" or not len(rows):
        estimate = mapped(rows, fit.z)
        reach = check_level(level) * np.sqrt(carried(fit.z_covariance, rows).diagonal())
        return Interval(estimate, estimate - reach, estimate + reach, level, "wald")
    found = (
        method.at_level(level)
        if isinstance(method, Uncertainty)
        else fit.centre.uncertainty(method, level)
    )
    assert isinstance(found.fit, CaseFit)
    source = found.fit.specification
    measure = Linear(found.fit.z, rows @ source.whole.to_reported @ source.backward)
    return replace(found.of_measure(measure), estimate=mapped(rows, fit.z))
