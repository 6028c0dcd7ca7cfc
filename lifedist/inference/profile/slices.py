"""The profile of one parameter, and the joint contours of two, for drawing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifedist.arrays import Floats
from lifedist.errors import InputError
from lifedist.fitting.space import bent, unbent
from lifedist.inference.intervals import Interval, check_level
from lifedist.inference.measures import Parameters
from lifedist.inference.profile.region import Profile
from lifedist.inference.profile.surface import Surface
from lifedist.inference.profile.tracks import Tracks
from lifedist.models.domains import Domain

LEVELS = (0.5, 0.8, 0.95)
_POINTS = 41
_SLICES = 19
_SWEEPS = 8
_OPEN_VIEW = 6.0  # how much of an open side is shown, in z


@dataclass(frozen=True)
class ProfileCurve:
    """`fall` is how far the best log-likelihood at each value lies below the fit's.

    The interval holds the values at which it is less than `cutoff`. It is NaN where it cannot
    be computed.
    """

    name: str
    domain: Domain
    values: Floats
    fall: Floats
    cutoff: float
    interval: Interval


@dataclass(frozen=True)
class Contours:
    """By level, the outlines of two parameters' joint region, each as rows of (x, y).

    They are cut off at `window`, which holds the range of x and then that of y.
    """

    names: tuple[str, str]
    domains: tuple[Domain, Domain]
    estimate: tuple[float, float]
    outlines: dict[float, list[Floats]]
    window: Floats
    cut_off: bool


@np.errstate(all="ignore")
def profile_curve(profile: Profile, name: str) -> ProfileCurve:
    place, domain = _located(profile, name)
    z, value = _traced(profile, place, _window(profile, place, 0.3))
    # Where another parameter has run out of doubles, the fall is not the likelihood's own.
    boxed = profile.surface.climb(z, _holding(profile.surface, place, z[:, place]))[2]
    fall = np.where(
        boxed & (value < profile.surface.height - 0.1), np.nan, profile.surface.height - value
    )
    values = domain.natural(z[:, place])
    cutoff = check_level(profile.level) ** 2 / 2
    return ProfileCurve(name, domain, values, fall, cutoff, profile.interval(name))


@np.errstate(all="ignore")
def contours(profile: Profile, x: str, y: str, levels: Sequence[float] = LEVELS) -> Contours:
    """The other parameters are profiled out. Each slice along x is pushed to its ends in y.

    So a ridge far too thin for any grid is still drawn true.
    """
    if x == y:
        raise InputError("Choose two different parameters.")
    (across, x_domain), (up, y_domain) = _located(profile, x), _located(profile, y)
    surface, measure = profile.surface, Parameters(profile.fit, [y])
    for level in levels:
        check_level(level)
    goals = np.sqrt(-2 * np.log1p(-np.asarray(levels)))  # of chi-squared with 2 degrees of freedom
    stretch = 1.5 * max(goals.max() / check_level(profile.level), 1) - 1
    window = np.array([_window(profile, place, stretch) for place in (across, up)])
    ridge, value = _traced(profile, across, window[0])

    spacing = (1 - np.cos(np.linspace(0, np.pi, _SLICES))) / 2
    runs = [
        (level, goal, unbent(low + spacing * (high - low)))
        for level, goal in zip(levels, goals, strict=True)
        for low, high in _runs(bent(ridge[:, across]), surface.root(value), goal)
    ]
    outlines: dict[float, list[Floats]] = {level: [] for level in levels}
    if not runs:
        raise InputError(f"The likelihood is too uneven in {x} for contours. Choose another pair.")
    slices = np.concatenate([values for *_, values in runs])
    z = _best_at(surface, across, slices, ridge)[0]
    twice, side = np.vstack([z, z]), np.repeat([-1.0, 1.0], len(z))
    goal = np.tile(np.repeat([goal for _, goal, _ in runs], _SLICES), 2)
    held, which = _holding(surface, across, twice[:, across]), np.zeros(len(twice), dtype=np.intp)
    ends = side * Tracks(surface, measure, twice, which, side, goal, held).run().end
    shown = np.clip(ends, *window[1]).reshape(2, len(runs), _SLICES)
    for (level, _, values), below, above in zip(runs, *shown, strict=True):
        sides = x_domain.natural(np.r_[values, values[::-1]]), np.r_[below, above[::-1]]
        outlines[level].append(np.column_stack([sides[0], y_domain.natural(sides[1])]))
    cut_off = bool((shown.ravel() != ends).any() or surface.root(value)[[0, -1]].min() < goal.max())
    reach = np.array([[slices.min(), slices.max()], [shown.min(), shown.max()]])
    window = np.clip(reach + 0.06 * np.diff(reach) * [-1, 1], window[:, :1], window[:, 1:])
    natural = np.array([x_domain.natural(window[0]), y_domain.natural(window[1])])
    estimate = profile.fit.params[x], profile.fit.params[y]
    return Contours((x, y), (x_domain, y_domain), estimate, outlines, natural, cut_off)


def _located(profile: Profile, name: str) -> tuple[int, Domain]:
    if not isinstance(profile, Profile):
        raise InputError("This needs the profile likelihood. Give fit.uncertainty('profile').")
    domain = Parameters(profile.fit, [name]).domains[0]
    if name not in profile.fit.free:
        raise InputError(f"{name} is held fixed, so it has no profile. Choose a free parameter.")
    return profile.fit.free.index(name), domain


def _window(profile: Profile, place: int, stretch: float) -> Floats:
    """The range of z to show: a little past each closed end, and some way along an open side."""
    measure = Parameters(profile.fit, [profile.fit.free[place]])
    ends, centre = profile.parameter_ends[:, place], profile.surface.top[place]
    closed = np.isfinite(ends)
    if measure.runaway[0]:
        # Where a runaway parameter happened to stop says nothing.
        anchor = ends[closed].mean() if closed.any() else 0.0
        centre = np.clip(centre, anchor - _OPEN_VIEW / 2, anchor + _OPEN_VIEW / 2)
    beyond = ends + stretch * (ends - centre)
    open_view = centre + np.array([-_OPEN_VIEW, _OPEN_VIEW])
    return np.clip(np.where(closed, beyond, open_view), *measure.horizon[:, 0])


def _traced(profile: Profile, place: int, window: Floats) -> tuple[Floats, Floats]:
    """The best points along one parameter, with the surface there."""
    surface = profile.surface
    marks = np.r_[profile.parameter_ends[:, place], surface.top[place]]
    low, high = bent(window)
    even = unbent(np.linspace(low, high, _POINTS))
    values = np.unique(np.r_[even, marks[(marks > window[0]) & (marks < window[1])]])
    z, value = _best_at(surface, place, values, profile.points)
    # A point that found a better branch passes it on to its neighbours.
    better = np.arange(len(values))
    for _ in range(_SWEEPS):
        source, target = np.tile(better, 2), np.r_[better - 1, better + 1]
        inside = (target >= 0) & (target < len(values))
        source, target = source[inside], target[inside]
        if not len(source):
            break
        new_z, new_value, _ = surface.climb(z[source], _holding(surface, place, values[target]))
        gains = np.flatnonzero(new_value > np.nan_to_num(value[target], nan=-np.inf) + 1e-3)
        gains = gains[np.argsort(new_value[gains])]
        z[target[gains]], value[target[gains]] = new_z[gains], new_value[gains]
        better = np.unique(target[gains])
    return z, value


def _best_at(surface: Surface, place: int, values: Floats, known: Floats) -> tuple[Floats, Floats]:
    """Climbs at each value, from the known points on either side of it and from between them."""
    known = known[np.argsort(known[:, place])]
    w, after = surface.coordinates(known), np.searchsorted(known[:, place], values)
    before, after = np.maximum(after - 1, 0), np.minimum(after, len(known) - 1)
    low, high = bent(known[before, place]), bent(known[after, place])
    share = np.where(high > low, (bent(values) - low) / (high - low), 0.0)[:, None]
    starts = np.vstack([w[before], w[after], w[before] + share * (w[after] - w[before])])
    held = _holding(surface, place, np.tile(values, 3))
    z, value, _ = surface.climb(surface.space.z(starts), held)
    best = np.nan_to_num(value, nan=-np.inf).reshape(3, -1).argmax(axis=0)
    chosen = best * len(values) + np.arange(len(values))
    return z[chosen], value[chosen]


def _holding(surface: Surface, place: int, values: Floats) -> Floats:
    held = np.full((len(values), surface.space.size), np.nan)
    held[:, place] = values
    return held


def _runs(x: Floats, root: Floats, goal: float) -> list[tuple[float, float]]:
    """The stretches of x over which the root of the deviance is below the goal."""
    inside = root < goal
    change = np.flatnonzero(inside[1:] != inside[:-1])
    root = np.minimum(root, 10 * goal)
    share = (goal - root[change]) / (root[change + 1] - root[change])
    crossings = x[change] + share * (x[change + 1] - x[change])
    bounds = np.r_[x[:1][inside[:1]], crossings, x[-1:][inside[-1:]]]
    return list(zip(bounds[::2], bounds[1::2], strict=True))
