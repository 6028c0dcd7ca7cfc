"""Climbing from many points at once: cheap BHHH steps, and Newton steps to finish."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from lifedist.arrays import Floats, Indices, Mask
from lifedist.fitting import tuning
from lifedist.fitting.objective import Order
from lifedist.fitting.problem import Problem
from lifedist.fitting.tuning import LEVEL


@dataclass
class Climbers:
    """Points on their way up. `rows` says which sample each belongs to, if there are several."""

    w: Floats
    rows: Indices | None
    value: Floats
    gradient: Floats
    curvature: Floats
    damping: Floats

    @classmethod
    def at(cls, problem: Problem, w: Floats, rows: Indices | None = None) -> Climbers:
        return cls(w, rows, *problem(w, rows, Order.CURVATURE), np.ones(len(w)))

    def __len__(self) -> int:
        return len(self.w)

    def take(self, chosen: Indices | Mask) -> Climbers:
        columns = vars(self).values()
        return Climbers(*(None if each is None else each[chosen] for each in columns))  # type: ignore[arg-type]

    def rows_of(self, chosen: Indices, repeats: int = 1) -> Indices | None:
        return None if self.rows is None else np.repeat(self.rows[chosen], repeats)


def bhhh(problem: Problem, climbers: Climbers, steps: int) -> None:
    """Damped steps with the outer product of the rows' gradients in place of the Hessian (BHHH)."""
    for _ in range(steps):
        step, ridge = damped_step(climbers.curvature, climbers.gradient, climbers.damping)
        step /= np.maximum(np.abs(step).max(axis=1, keepdims=True) / tuning.LONGEST_BHHH_STEP, 1)
        trial = problem.space.clip(climbers.w + step)
        value, gradient, curvature = problem(trial, climbers.rows, Order.CURVATURE)
        better = value > climbers.value
        # After a miss, the damping rises to what would have shortened that step by a good part.
        stiffness = np.vecdot(step, climbers.gradient) / (np.vecdot(step, step) + 1e-300)
        climbers.damping = np.where(better, climbers.damping / 4, 2 * (ridge + stiffness))
        np.copyto(climbers.value, value, where=better)
        np.copyto(climbers.w, trial, where=better[:, None])
        np.copyto(climbers.gradient, gradient, where=better[:, None])
        np.copyto(climbers.curvature, curvature, where=better[:, None, None])


def damped_step(
    curvature: Floats, gradient: Floats, damping: Floats | float
) -> tuple[Floats, Floats]:
    """The Levenberg-Marquardt step, and its damping: never so small as to be lost in rounding."""
    matrix = curvature.copy()
    diagonal = matrix.reshape(len(matrix), gradient.shape[1] ** 2)[:, :: gradient.shape[1] + 1]
    ridge = damping + 1e-13 * diagonal.sum(axis=1)
    diagonal += ridge[:, None]
    step: Floats = np.linalg.solve(matrix, gradient[..., None]).astype(float, copy=False)
    return step[..., 0], ridge


@dataclass(frozen=True)
class Stencil:
    """Steps for differences of the gradient, along the own axes of some earlier curvatures.

    Curvatures here differ by factors of 1e12, so each axis needs a step of its own size, and a
    cross term is read from the step along the stiffer axis.
    """

    stiffness: Floats
    axes: Floats
    length: Floats

    @classmethod
    def of(cls, curvature: Floats) -> Stencil:
        return cls.along(*np.linalg.eigh(curvature))

    @classmethod
    def along(cls, stiffness: Floats, axes: Floats) -> Stencil:
        stiffness = np.abs(stiffness) + 1e-300
        root = np.sqrt(stiffness)
        widest = np.minimum(np.maximum(1e-2 / np.maximum(root[:, :1], root[:, -1:]), 1e-7), 1e-4)
        return cls(stiffness, axes, np.minimum(widest, 1e-4 / root)[..., None])

    @property
    def moves(self) -> Floats:
        return self.axes.mT * self.length

    def curvature(self, fall: Floats) -> Floats:
        """Minus the Hessian, from the fall of the gradient over each of `moves`."""
        rotated = fall @ self.axes / self.length
        rotated = np.where(lower_triangle(fall.shape[-1]), rotated, rotated.mT)
        return self.axes @ rotated @ self.axes.mT


@cache
def lower_triangle(size: int) -> Mask:
    return np.tri(size, dtype=bool)


def information(
    problem: Problem, climbers: Climbers, active: Indices, stencil: Stencil, central: bool = False
) -> Floats:
    """Minus the Hessian, by differences of the gradient."""
    size = problem.space.size
    moves = np.concatenate([stencil.moves, -stencil.moves], axis=1) if central else stencil.moves
    points = (climbers.w[active, None] + moves).reshape(-1, size)
    value, gradient, _ = problem(points, climbers.rows_of(active, moves.shape[1]), Order.GRADIENT)
    gradient = gradient.reshape(moves.shape)
    if central:
        fall = (gradient[:, size:] - gradient[:, :size]) / 2
    else:
        fall = climbers.gradient[active, None] - gradient
    result = stencil.curvature(fall)
    if np.count_nonzero(broken := value == -np.inf):
        broken = broken.reshape(moves.shape[:2]).any(axis=1)
        result[broken] = climbers.curvature[active[broken]]
    return result


def pinned(problem: Problem, w: Floats, gradient: Floats) -> Mask:
    """Which coordinates are pressed against the edge of the box."""
    return ((w <= problem.space.low) & (gradient <= 0)) | (
        (w >= problem.space.high) & (gradient >= 0)
    )


def without(matrix: Floats, dropped: Mask) -> Floats:
    """The matrices with some coordinates cut loose from the others."""
    if not np.count_nonzero(dropped):
        return matrix
    cut = dropped[:, :, None] | dropped[:, None, :]
    return np.where(cut, np.eye(dropped.shape[1]), matrix)


def finish(
    problem: Problem,
    climbers: Climbers,
    reaches: tuple[float, ...] = (1.0,),
    most_steps: int = tuning.MOST_NEWTON_STEPS,
    weed: Callable[[int, Indices, Floats], Mask] | None = None,
) -> None:
    """Newton steps until each climber is at a maximum, or gains no more.

    Each step tries the trust radius times each of the ascending `reaches`.
    `weed(step, active, gain)` may name
    climbers to stop early; the gain of one that has just ended is NaN.
    """
    radius, idle = np.ones(len(climbers)), np.zeros(len(climbers))
    active = np.flatnonzero(climbers.value > -np.inf)
    stiffness, axes = np.linalg.eigh(climbers.curvature[active])
    for number in range(most_steps):
        if not len(active):
            break
        matrix = information(problem, climbers, active, Stencil.along(stiffness, axes))
        climbers.curvature[active] = matrix
        stuck = pinned(problem, climbers.w[active], climbers.gradient[active])
        stiffness, axes = np.linalg.eigh(without(matrix, stuck))
        gain, length, radius[active] = _newton_step(
            problem, climbers, active, stuck, stiffness, axes, radius[active], reaches
        )
        idle[active] = np.where(gain < LEVEL, idle[active] + np.where(gain > 0, 1, 0.34), 0)
        going = (length > tuning.SETTLED) & (idle[active] < 2)
        if weed is not None:
            going &= ~weed(number, active, np.where(going, gain, np.nan))
        active, stiffness, axes = active[going], stiffness[going], axes[going]


def _newton_step(
    problem: Problem,
    climbers: Climbers,
    active: Indices,
    stuck: Mask,
    stiffness: Floats,
    axes: Floats,
    radius: Floats,
    reaches: tuple[float, ...],
) -> tuple[Floats, Floats, Floats]:
    """One step for each active climber: its gain, how far from settled it was, its new radius."""
    size, count, tries = problem.space.size, len(active), len(reaches)
    w, value, gradient = climbers.w[active], climbers.value[active], climbers.gradient[active]
    slope = np.where(stuck, 0.0, gradient)[:, None] @ axes
    stiffness, back = stiffness[:, None], axes.transpose(0, 2, 1)
    firmness = np.abs(stiffness) + 1e-9
    newton = slope / firmness
    # Stiff axes take their whole Newton step. A long reach also overshoots it on the soft ones,
    # which hastens a climb towards a limit.
    reach = np.array(reaches)[:, None]
    longest = np.abs(newton).max(axis=2, keepdims=True)
    bound = np.minimum(
        np.minimum(radius[:, None, None], longest) * reach, tuning.LONGEST_NEWTON_STEP
    )
    step = newton * np.where(firmness < 1, np.maximum(reach, 1), 1)
    step = np.minimum(np.maximum(step, -bound), bound)

    rows = climbers.rows_of(active, tries)
    trial = problem.space.clip(w[:, None] + step @ back).reshape(-1, size)
    new_value, new_gradient, _ = problem(trial, rows, Order.GRADIENT)
    expected = np.vecdot(step, slope - stiffness * step / 2).ravel()
    poor = (new_value - value.repeat(tries) < tuning.GOOD_STEP * expected) & (expected > LEVEL / 10)
    poor = (poor & (new_value > -np.inf)).nonzero()[0]
    if len(poor):
        # A straight step leaves a curved ridge. A second, along the stiff axes, returns to it.
        found = np.where(stuck[:, None], 0.0, new_gradient.reshape(step.shape)) @ axes
        error = found - (slope - stiffness * step)
        damping = np.sqrt(np.vecdot(error, error) / (np.vecdot(step, step) + 1e-300))[..., None]
        mended = trial + (error / (firmness + damping) @ back).reshape(-1, size)
        mended = problem.space.clip(mended[poor])
        mended_value, mended_gradient, _ = problem(
            mended, None if rows is None else rows[poor], Order.GRADIENT
        )
        better = mended_value > new_value[poor]
        place = poor[better]
        trial[place], new_value[place] = mended[better], mended_value[better]
        new_gradient[place] = mended_gradient[better]

    best = np.arange(0, count * tries, tries) + new_value.reshape(count, tries).argmax(axis=1)
    gain = new_value[best] - value
    # At the top, rounding hides the gain of the last small step.
    unsettled = longest[:, 0, 0] + np.sqrt(np.vecdot(slope, newton)[:, 0])
    moved = (gain > 0) | ((unsettled <= tuning.SETTLED) & (gain > -LEVEL))
    place, chosen = active[moved], best[moved]
    climbers.w[place], climbers.value[place] = trial[chosen], new_value[chosen]
    climbers.gradient[place] = new_gradient[chosen]
    taken = bound.ravel()[best]
    grown = np.where(gain > 0.5 * expected[best], np.maximum(2 * taken, radius / 2), taken)
    return gain, unsettled, np.where(moved, grown, bound[:, 0, 0] / 4)
