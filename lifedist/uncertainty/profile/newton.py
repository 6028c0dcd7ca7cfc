"""Newton's method for the ends of intervals, in the manner of Venzon and Moolgavkar (1988).

At an end the likelihood is at its cutoff, and its gradient is a multiple of the quantity's. Each
step solves those equations on quadratic models of both, so an ordinary end takes about four
evaluations. An end counts as closed only where it is seen to be a constrained maximum.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lifedist.arrays import Floats, Indices, Mask
from lifedist.fitting.objective import Order
from lifedist.fitting.optimiser import Stencil, pinned
from lifedist.fitting.problem import Problem
from lifedist.fitting.space import unbent
from lifedist.uncertainty.profile.goals import TOLERANCE, Goals, Reach

_MOST_STEPS = 25
_FIRST_RADIUS, _WIDEST_RADIUS = 1.0, 6.0  # of a step, in the optimiser's coordinates
_DEEPEST = 0.1  # into the wall against spikes, which is soft so that a step can feel it
_FLAT = 1e-6  # a curvature that differences of the gradient cannot tell from none
# In log-likelihood. A step may land this far outside the region, since the next one corrects it.
_OVERSHOOT = 4.0
# What could still be gained with the quantity held: at an end, and to grow or shrink the radius.
_SETTLED, _NEAR, _ASTRAY = 1e-4, 0.3, 1.5


@dataclass(frozen=True)
class _Local:
    """Quadratic models at some points. `lagrangian` is minus the Hessian of l + multiplier * g."""

    value: Floats
    gradient: Floats
    curvature: Floats
    place: Floats
    slope: Floats
    lagrangian: Floats


def newton_ends(goals: Goals, z: Floats, most_steps: int = _MOST_STEPS) -> Reach:
    """Goal i sets out from z[i], inside the region. One left unclosed keeps its best point."""
    surface, space = goals.surface, goals.surface.space
    cutoff, horizon = surface.height - goals.root**2 / 2, goals.horizon
    w, best = surface.coordinates(z), z.copy()
    last, lowest = w.copy(), np.full(len(z), -np.inf)
    curvature = surface.problem(w, None, Order.CURVATURE)[2]
    end, closed = np.full(len(z), -np.inf), np.zeros(len(z), dtype=bool)
    radius, active = np.full(len(z), _FIRST_RADIUS), np.arange(len(z))
    visited = [z[:0]]
    for _ in range(most_steps):
        here, goal = w[active], goals.root[active]
        excess = surface.excess(space.z(here))
        local = _local(goals, here, active, curvature[active], excess > 0)
        root = surface.root(local.value)
        inside = (root < goal + TOLERANCE) & ~(excess > _DEEPEST)
        further = inside & (local.place > end[active])
        visited.append(space.z(here[further]))
        best[active[further]], end[active[further]] = visited[-1], local.place[further]

        sound = (local.value > lowest[active]) & np.isfinite(local.lagrangian.sum(axis=(1, 2)))
        fixed = pinned(surface.problem, here, here - last[active])
        if goals.held is not None:
            fixed |= ~np.isnan(goals.held[active])
        room = local.value - cutoff[active]
        step, ahead, gain, is_top = _step(local, sound, fixed, room, radius[active])
        sound &= np.isfinite(step.sum(axis=1))
        arrived = sound & is_top & (np.abs(root - goal) < TOLERANCE) & (gain < _SETTLED)
        done = active[arrived]
        end[done], best[done] = (local.place + ahead)[arrived], space.z(here[arrived])
        closed[done] = True

        # A step that went too far is taken again, shorter.
        taken = here - last[active]
        length = np.abs(taken).max(axis=1)
        scale = np.where(sound & (gain < _ASTRAY), np.where(gain < _NEAR, 2.0, 1.0), 0.4)
        resized = np.where(scale < 1, scale * length, np.maximum(scale * length, radius[active]))
        radius[active] = np.where(length > 0, np.minimum(resized, _WIDEST_RADIUS), radius[active])
        w[active] = space.clip(here + np.where(sound[:, None], step, -0.6 * taken))
        kept = active[sound]
        last[kept], curvature[kept] = here[sound], local.curvature[sound]
        lowest[kept] = np.minimum(local.value, cutoff[active])[sound] - _OVERSHOOT
        stuck = ~sound & (length < 1e-6)
        active = active[~(arrived | stuck) & (end[active] < horizon[active])]
        if not len(active):
            break
    return Reach(np.where(end < horizon, unbent(end), np.inf), closed, best, np.vstack(visited))


def _local(goals: Goals, w: Floats, active: Indices, curvature: Floats, walled: Mask) -> _Local:
    """Spikes are dear to measure, so the wall is heeded only where w itself is past it."""
    space, (count, size) = goals.surface.space, w.shape
    stencil = Stencil.of(curvature)
    points = np.concatenate([w[:, None], w[:, None] + stencil.moves], axis=1).reshape(-1, size)
    problem = Problem(space, lambda z, _, order: goals.surface(z, order, walled.repeat(size + 1)))
    value, gradient, _ = problem(points, None, Order.GRADIENT)
    place, slope = goals.measured(space.z(points), active.repeat(size + 1))
    gradient = gradient.reshape(count, -1, size)
    slope = (slope * space.slope(points)).reshape(count, -1, size)
    # The multiplier that best cancels the two gradients, in the likelihood's own metric.
    along, across = (gradient[:, :1] @ stencil.axes)[:, 0], (slope[:, :1] @ stencil.axes)[:, 0]
    scaled = across / (stencil.stiffness + 1)
    multiplier = np.maximum(-np.vecdot(along, scaled) / np.vecdot(across, scaled), 0)
    both = np.stack([gradient, gradient + multiplier[:, None, None] * slope])
    own, lagrangian = stencil.curvature(both[:, :, :1] - both[:, :, 1:])
    first = slice(None, None, size + 1)
    return _Local(value[first], gradient[:, 0], own, place[first], slope[:, 0], lagrangian)


def _step(
    local: _Local, sound: Mask, fixed: Mask, room: Floats, radius: Floats
) -> tuple[Floats, Floats, Floats, Mask]:
    """The step, how far ahead the end lies, the gain to be had with the quantity held, and whether
    the point is a maximum in those directions. `room` is the likelihood's height above its cutoff.
    """
    slope = np.where(fixed | ~sound[:, None], 0.0, local.slope)
    size = np.sqrt(np.vecdot(slope, slope))[:, None]
    normal, identity = slope / (size + 1e-300), np.eye(slope.shape[1])
    tangent = identity * ~fixed[:, None] - normal[:, None] * normal[..., None]
    matrix = np.where(sound[:, None, None], local.lagrangian, 0.0)
    stiffness, axes = np.linalg.eigh(tangent @ matrix @ tangent + (identity - tangent))
    axes = tangent @ axes
    unit = normal / size  # raises the quantity by 1
    bend = (matrix @ unit[..., None])[..., 0]
    rise, coupling = (local.gradient[:, None] @ axes)[:, 0], (bend[:, None] @ axes)[:, 0]
    soft = 1 / (np.abs(stiffness) + _FLAT + np.abs(rise) / (2 * radius[:, None]))
    gain = np.vecdot(rise * soft, rise) / 2
    # The profile is room + gain - rate * ahead - curve * ahead**2 / 2.
    rate = np.vecdot(rise * soft, coupling) - np.vecdot(local.gradient, unit)
    curve = np.vecdot(bend, unit) - np.vecdot(coupling * soft, coupling)
    room = room + gain
    divisor = rate + np.sqrt(np.maximum(rate**2 + 2 * curve * room, 0))
    ahead = 2 * room / np.maximum(divisor, 1e-300)
    path = unit - (axes @ (coupling * soft)[..., None])[..., 0]
    longest = radius / np.abs(path).max(axis=1)
    move = np.minimum(np.maximum(ahead, -longest), longest * (gain < _ASTRAY))
    step = (axes @ (rise * soft)[..., None])[..., 0] + move[:, None] * path
    return step, ahead, gain, (rate > 0) & (np.abs(ahead) < longest) & (stiffness[:, 0] > -1e-3)
