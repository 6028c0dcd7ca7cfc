"""Saying what a climb has found."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from lifedist.arrays import Floats, Indices, Mask
from lifedist.fitting import tuning
from lifedist.fitting.objective import Order
from lifedist.fitting.optimiser import Climbers, Stencil, information, pinned, without
from lifedist.fitting.problem import Problem

REGULAR, LIMIT, UNBOUNDED, FAILED = "regular", "limit", "unbounded", "failed"


@dataclass(frozen=True)
class Estimates:
    """The ends of some climbs, one to a row, with every parameter in z, held ones too.

    A status of "unbounded" is a spike, and "failed" a value that could not be computed. The
    covariance is that of z: 0 for a held parameter, and NaN for one that runs away.
    """

    z: Floats
    value: Floats
    status: NDArray[np.str_]
    covariance: Floats
    runaway: Mask
    stalled: Mask  # a limit at which the value was still rising

    def __len__(self) -> int:
        return len(self.value)

    @property
    def usable(self) -> Mask:
        return (self.status == REGULAR) | (self.status == LIMIT)

    @property
    def best(self) -> Estimates:
        """The first usable row, or no rows."""
        return self.take(np.flatnonzero(self.usable)[:1])

    def ranked(self) -> Estimates:
        return self.take(np.argsort(-self.value, kind="stable"))

    def along_with(self, more: Estimates) -> Estimates:
        return Estimates.joined([self, more]).ranked()

    def take(self, chosen: Indices | Mask) -> Estimates:
        return Estimates(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @staticmethod
    def joined(parts: list[Estimates]) -> Estimates:
        names = [field.name for field in fields(Estimates)]
        return Estimates(
            *(np.concatenate([getattr(each, name) for each in parts]) for name in names)
        )


def judge(problem: Problem, climbers: Climbers) -> Estimates:
    """At a maximum, Newton's step has shrunk to nothing. Towards a limit it keeps its length."""
    space, w, rows = problem.space, climbers.w, climbers.rows
    stuck = pinned(problem, w, climbers.gradient)
    stencil = Stencil.of(climbers.curvature)
    matrix = information(problem, climbers, np.arange(len(w)), stencil, central=True)
    stiffness, axes = np.linalg.eigh(without(matrix, stuck))
    step = (np.where(stuck, 0.0, climbers.gradient)[:, None] @ axes)[:, 0] / stiffness
    open_ended = (stiffness < tuning.FLATTEST_MAXIMUM) | ~(np.abs(step) < tuning.LONGEST_LAST_STEP)
    # Off the top of a bent ridge, the curvature along it can look large and the step short.
    open_ended |= step**2 * stiffness > tuning.LARGEST_LAST_GAIN
    open_ended |= _only_noise(problem, climbers, stiffness, axes)
    regular = ~(open_ended | stuck).any(axis=1)
    flat = open_ended | ((stiffness < tuning.FLAT_AT_A_LIMIT) & ~regular[:, None])
    # A parameter pinned at the box drags along those that follow it on the ridge.
    inverse = (axes / np.where(flat, np.inf, stiffness)[:, None]) @ axes.transpose(0, 2, 1)
    dragged = (inverse @ np.where(stuck[:, None] & ~stuck[..., None], matrix, 0.0)) ** 2
    runaway = stuck | ((axes**2 * flat[:, None]).sum(axis=2) + dragged.sum(axis=2) > 1e-4)

    rise = np.where(flat | (stiffness < 1), np.abs(step * stiffness), 0.0)
    rise = np.maximum(rise, np.abs(climbers.gradient) * stuck).max(axis=1)
    stalled = ~regular & (rise > tuning.STILL_RISING)

    ratio = problem.spike_ratio(w, rows)
    spike = ratio >= np.where(regular, tuning.SPIKE, tuning.STALLED_SPIKE)
    spike |= _at_a_pole(problem, climbers, stuck)
    sound = _survives_rounding(problem, climbers)
    status = np.select(
        [spike & (climbers.value > -np.inf), ~sound, regular], [UNBOUNDED, FAILED, REGULAR], LIMIT
    )

    slope = np.where(runaway, np.nan, space.slope(w))
    size = len(space.parameters)
    covariance, away = np.zeros((len(w), size, size)), np.zeros((len(w), size), dtype=bool)
    covariance[:, space.places[:, None], space.places] = inverse * slope[:, None] * slope[..., None]
    away[:, space.places] = runaway
    return Estimates(
        space.full(space.z(w, rows)), climbers.value, status, covariance, away, stalled
    )


def _at_a_pole(problem: Problem, climbers: Climbers, stuck: Mask) -> Mask:
    """Which climbs have pressed an end of the support onto a time where the density is unbounded.

    There each step closer gains as much as the last. Under a finite density, such as the Pareto's,
    the gains die away.
    """
    pole = np.zeros(len(stuck), dtype=bool)
    for place, (side, _) in problem.space.edges.items():
        rise = -side * climbers.gradient[:, place]
        pressing = np.flatnonzero(stuck[:, place] & (rise > 1e-3))
        if len(pressing):
            back = climbers.w[pressing] + 0.2 * side * np.eye(problem.space.size)[place]
            earlier = -side * problem(back, climbers.rows_of(pressing), Order.GRADIENT)[1][:, place]
            pole[pressing] |= earlier < 1.5 * rise[pressing]
    return pole


def _only_noise(problem: Problem, climbers: Climbers, stiffness: Floats, axes: Floats) -> Mask:
    """Which slight curvatures are rounding: no row's score changes along those axes at all."""
    slight = (stiffness >= tuning.FLATTEST_MAXIMUM) & (stiffness < tuning.FLAT_AT_A_LIMIT)
    doubtful = np.flatnonzero(slight.any(axis=1))
    if len(doubtful):
        outer = problem(climbers.w[doubtful], climbers.rows_of(doubtful), Order.CURVATURE)[2]
        along = (axes[doubtful] * (outer @ axes[doubtful])).sum(axis=1)
        slight[doubtful] &= along < 1e-3 * stiffness[doubtful]
    return slight


def _survives_rounding(problem: Problem, climbers: Climbers) -> Mask:
    """Whether the value holds when the parameters change in their last digits."""
    z = problem.space.z(climbers.w, climbers.rows)
    count, size = z.shape
    patterns = np.array([([1, -2, -1] * size)[:size], ([-2, -1, 1, 2] * size)[:size]])
    nudged = (z[:, None] + 4e-16 * (1 + np.abs(z[:, None])) * patterns).reshape(2 * count, size)
    values = problem.objective(nudged, climbers.rows_of(np.arange(count), 2), Order.VALUE)[0]
    change = np.abs(values.reshape(count, 2) - climbers.value[:, None]).sum(axis=1)
    return change < tuning.MOST_ROUNDING + 1e-11 * np.abs(climbers.value)
