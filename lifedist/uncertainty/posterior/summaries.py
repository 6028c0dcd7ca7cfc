"""What the draws of one quantity say: its moments where it has them, and estimates under a loss."""

from __future__ import annotations

from numbers import Real

import numpy as np
import pandas as pd

from lifedist.arrays import Floats
from lifedist.errors import InputError, check_choice
from lifedist.uncertainty.posterior import diagnostics

LOSSES = {"squared": "squared", "absolute": "absolute", "linex": "LINEX", "entropy": "entropy"}
# Pareto's k. At 1 a mean does not exist, and past 0.7 no practical number of draws settles it.
_HEAVIEST_FOR_A_MEAN = 0.7
_HEAVIEST_FOR_A_SPREAD = 0.55  # a variance ends at 0.5, and k itself is known to about 0.07
_LARGEST_PART = 0.1  # of a sum of distances, that one draw may make up


@np.errstate(all="ignore")
def moments(values: Floats) -> tuple[float, float]:
    """The mean and standard deviation; NaN for one that is infinite, or that a few draws decide."""
    shape, middle = diagnostics.tail_shape(values), np.median(values)
    size = np.abs(values - middle).max()
    if size == 0:
        return float(middle), 0.0
    gaps = (values - middle) / size  # as the square of 1e-200 is 0
    if shape > _HEAVIEST_FOR_A_MEAN or not 1 / np.abs(gaps).sum() < _LARGEST_PART:
        return np.nan, np.nan
    spread = size * gaps.std(ddof=1) if shape <= _HEAVIEST_FOR_A_SPREAD else np.nan
    return float(middle + size * gaps.mean()), float(spread)


def quantiles(values: Floats, shares: Floats) -> Floats:
    """Down the first axis, leaving out NaN. They are draws themselves, so may be infinite."""
    known = (~np.isnan(values)).sum(axis=0)
    ranks = np.round(np.multiply.outer(shares, np.maximum(known - 1, 0))).astype(np.intp)
    return np.take_along_axis(np.sort(values, axis=0), ranks, 0)


@np.errstate(all="ignore")
def summary(draws: pd.DataFrame, level: float) -> pd.DataFrame:
    values = draws.to_numpy()
    table = pd.DataFrame([moments(each) for each in values.T], draws.columns, ["mean", "sd"])
    table[["median", "low", "high"]] = quantiles(values, np.array([1, 1 - level, 1 + level]) / 2).T
    table[["hpd_low", "hpd_high"]] = [shortest(each, level) for each in values.T]
    return table.rename_axis("parameter")


def shortest(values: Floats, level: float) -> Floats:
    """The highest-density interval. A draw that has overflowed counts as the largest double."""
    largest = np.finfo(float).max / 2
    ends = diagnostics.highest_density(values[~np.isnan(values)].clip(-largest, largest), level)
    return np.where(np.abs(ends) < largest, ends, np.copysign(np.inf, ends))


@np.errstate(all="ignore")
def under_loss(values: Floats, loss: str, asymmetry: float) -> float:
    """The estimate with the least expected loss; NaN if that expectation cannot be had."""
    check_loss(loss, asymmetry)
    if loss == "absolute":
        return float(np.median(values))
    if loss == "squared":
        return moments(values)[0]
    exponents = -asymmetry * (values if loss == "linex" else np.log(values))
    top = exponents.max()
    estimate = -(top + np.log1p(moments(np.expm1(exponents - top))[0])) / asymmetry
    # Weights that nearly all vanish have no tail to see, yet the largest decides their sum.
    if not 1 / np.exp(exponents - top).sum() < _LARGEST_PART:
        return np.nan
    return float(estimate if loss == "linex" else np.exp(estimate))


def check_loss(loss: str, asymmetry: float) -> None:
    check_choice(loss, LOSSES, "loss")
    if not (isinstance(asymmetry, Real) and np.isfinite(float(asymmetry)) and asymmetry):
        raise InputError("The asymmetry of a loss must be a number other than 0, such as 1 or -1.")
