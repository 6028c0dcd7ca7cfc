"""Points along a distribution's curves, placed where straight lines between them would mislead.

The density, hazard and reversed hazard are the slopes of F, H and log F. So the true area under
each, between two points, is known, and a spike that falls between them cannot go unnoticed.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lifedist.arrays import Floats, Indices
from lifedist.figures.framing import SMALLEST, Axis
from lifedist.models.chains import log_failed
from lifedist.models.distribution import Distribution
from lifedist.models.model import Model

RATES = ("density", "hazard", "reversed_hazard")
_NEAR_THE_START = [1e-12, 1e-5, 3e-4, 2e-3, 6e-3]
_GAPS_PER_PASS = 4
_CUTS = np.arange(1, 5) / 5
_DRAWN = slice(1, 5)  # the time and the rates, among what `_evaluate` gives
# As a share of a panel's area: about half a pixel high and five wide.
_TOLERANCE = 3e-5


@dataclass(frozen=True, eq=False)
class Traces:
    """A row for each set of parameters, with times of its own. `rates` goes by RATES."""

    time: Floats
    rates: dict[str, Floats]


@np.errstate(all="ignore")
def trace(
    model: Model,
    parameters: Mapping[str, ArrayLike],
    axes: Mapping[str, Axis],
    points: int = 64,
    passes: int = 5,
) -> Traces:
    """The three curves on `axes` ("time" and RATES). A parameter is a number or a list."""
    columns = np.broadcast_arrays(*(np.reshape(value, (-1, 1)) for value in parameters.values()))

    def evaluate(rows: Indices, positions: Floats) -> Floats:
        chosen = {name: column[rows] for name, column in zip(parameters, columns, strict=True)}
        return _evaluate(model(**chosen), positions, axes["time"])

    rows = np.arange(len(columns[0]))
    known = evaluate(rows, np.r_[_NEAR_THE_START, np.arange(1, points + 1) / points])
    # A row that needs no more points repeats its last one.
    spare = passes * _GAPS_PER_PASS * len(_CUTS)
    table = np.pad(known[_DRAWN], [(0, 0), (0, 0), (0, spare)], mode="edge")
    for _ in range(passes):
        errors = _errors(known, axes)
        rough = errors.max(axis=1) > _TOLERANCE
        if not rough.any():
            break
        rows, known = rows[rough], known.compress(rough, axis=1)
        worst = np.argpartition(errors[rough], -_GAPS_PER_PASS)[:, -_GAPS_PER_PASS:]
        left, right = (np.take_along_axis(known[0], worst + k, 1)[..., None] for k in (0, 1))
        added = (left + (right - left) * _CUTS).reshape(len(rows), -1)
        known = np.concatenate([known, evaluate(rows, added)], axis=2)
        order = np.argsort(known[0], kind="stable") + known.shape[2] * np.arange(len(rows))[:, None]
        known = known.reshape(len(known), -1).take(order, axis=1)
        table[:, rows, : known.shape[2]] = known[_DRAWN]
    return Traces(table[0], dict(zip(RATES, table[1:], strict=True)))


def _evaluate(distribution: Distribution, positions: Floats, time: Axis) -> Floats:
    """Position, time, the three rates and their three integrals, from one pass down the chain."""
    times = np.maximum(time.at(positions), SMALLEST)
    u = np.log(times)
    t, j = distribution.log_curves(u)
    cumulative, log_cdf = np.exp(t), log_failed(t)
    log_hazard = np.where(t == -np.inf, -np.inf, t + j - u)
    log_density = np.where(cumulative == np.inf, -np.inf, log_hazard - cumulative)
    # Where H is tiny, F is H, and t would cancel from log f - log F with all its digits.
    log_reversed = np.where((t < -40) & (t > -np.inf), j - u, log_density - log_cdf)
    rates = np.exp(log_density), np.exp(log_hazard), np.exp(log_reversed)
    integrals = np.exp(log_cdf), cumulative, log_cdf
    return np.stack(np.broadcast_arrays(positions, times, *rates, *integrals))


def _errors(known: Floats, axes: Mapping[str, Axis]) -> Floats:
    """For each gap, the area between the straight line and the curve, as a share of the panel."""
    widths, durations = np.diff(known[0]), np.diff(known[1])
    errors = np.zeros(widths.shape)
    for name, rate, integral in zip(RATES, known[2:5], known[5:], strict=True):
        axis = axes[name]
        drawn, true = (rate[:, 1:] + rate[:, :-1]) / 2, np.diff(integral) / durations
        in_view = np.fmin(rate[:, 1:], rate[:, :-1]) < axis.high
        gap = np.fmin(np.abs(axis.position(drawn) - axis.position(true)), 1.0)
        above_floor = np.fmax(drawn, true) > axis.low
        errors += np.where(in_view & above_floor, gap * widths, 0.0)
        if name == "density":
            missed = (true - drawn) * durations
            errors += np.where(in_view & (missed > 0), missed, 0.0)
    return errors
