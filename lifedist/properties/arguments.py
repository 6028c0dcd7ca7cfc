"""Checks of the times, probabilities and orders that properties are asked for."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifedist.arrays import Floats
from lifedist.errors import InputError
from lifedist.models.distribution import Distribution


def floats(values: Any) -> Floats:
    """NaN, which every check refuses, for what is not numbers."""
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return np.asarray(np.nan)


def _spread(dist: Distribution, array: Floats) -> Floats:
    return array + np.zeros(dist.shape_with(array.shape))


def numbers(dist: Distribution, values: ArrayLike, name: str, positive: bool = False) -> Floats:
    """Finite numbers, broadcast against the parameters."""
    array = floats(values)
    if not np.all(np.isfinite(array) & (array > 0 if positive else True)):
        raise InputError(f"{name} must be a finite number{' above 0' * positive}.")
    return _spread(dist, array)


def times(dist: Distribution, values: ArrayLike) -> Floats:
    array = floats(values)
    if not np.all(array >= 0):
        raise InputError("A time must be a number, 0 or more.")
    return _spread(dist, array)


def probabilities(dist: Distribution, values: ArrayLike) -> Floats:
    array = floats(values)
    if not np.all((array >= 0) & (array <= 1)):
        raise InputError("A probability must be from 0 to 1. For 10%, give 0.1.")
    return _spread(dist, array)


def one_positive(value: float, name: str) -> float:
    array = floats(value)
    if array.ndim or not 0 < array < np.inf:
        raise InputError(f"{name} must be a single number above 0.")
    return float(array)


def whole(value: int, name: str, most: int, least: int = 1) -> int:
    array = floats(value)
    if array.ndim or not least <= array <= most or array % 1:
        raise InputError(f"{name} must be a whole number from {least} to {most:,}.")
    return int(array)


def require_single(dist: Distribution, what: str, instead: str) -> None:
    if not isinstance(dist, Distribution):
        raise InputError(
            f"{what} needs a distribution: a model called with its parameters, or a fit's "
            "`distribution`."
        )
    if dist.shape:
        raise InputError(f"{what} needs one value for each parameter. For arrays, use {instead}.")
