"""The shapes of the hazard and of the density, by name and with their turning points."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lifedist.arrays import Floats
from lifedist.errors import InputError
from lifedist.formatting import format_number
from lifedist.models.distribution import Distribution
from lifedist.properties import arguments
from lifedist.properties.batch import FARTHEST, batch_of
from lifedist.properties.thresholds import log_threshold, unshifted
from lifedist.properties.turns import Turns, find_turns, locate

# The shares failed between which a shape is judged. None is all of time.
Within = tuple[float, float] | None
UNKNOWN = "unknown"

_VERBS = {"increasing": "rises", "decreasing": "falls", "constant": "is constant"}


@dataclass(frozen=True)
class Shape:
    """A curve's directions in order, the times between them, and the share failed by each."""

    curve: str
    name: str
    directions: tuple[str, ...]
    turning_points: tuple[float, ...]
    failed: tuple[float, ...]

    @property
    def peaks(self) -> tuple[float, ...]:
        legs = zip(self.directions, self.turning_points, strict=False)
        return tuple(time for direction, time in legs if direction == "increasing")

    @property
    def sentence(self) -> str:
        if not self.directions:
            return f"The {self.curve}'s shape could not be computed at these parameters."
        ends = [f" until {_time_text(time)}" for time in self.turning_points]
        legs = [_VERBS[d] + end for d, end in zip(self.directions, [*ends, ""], strict=True)]
        text = f"The {self.curve} {', then '.join(legs)}{'' if ends else ' throughout'}."
        if any(not 1e-3 < share < 1 - 1e-3 for share in self.failed):
            text += " It turns among the first or last 0.1% of failures, which a plot may not show."
        return text


def _time_text(time: float) -> str:
    if 0 < time < np.inf:
        return format_number(time)
    return "a time above 1e308" if time else "a time below 1e-308"


def directions_of(first: float, turns: int) -> tuple[str, ...]:
    if np.isnan(first):
        return ()
    if first == 0:
        return ("constant",)
    return tuple("increasing" if first * (-1) ** i > 0 else "decreasing" for i in range(turns + 1))


def hazard_name(directions: tuple[str, ...]) -> str:
    if len(directions) < 2:
        return directions[0] if directions else UNKNOWN
    if len(directions) == 2:
        return "bathtub" if directions[0] == "decreasing" else "upside-down bathtub"
    course = "-".join("up" if each == "increasing" else "down" for each in directions)
    return f"roller-coaster ({course})"


def density_name(directions: tuple[str, ...]) -> str:
    modes = directions[:-1].count("increasing")
    if not modes:
        return "-".join(directions) or UNKNOWN
    name = {1: "unimodal", 2: "bimodal", 3: "trimodal"}.get(modes, f"{modes} modes")
    return f"decreasing, then {name}" if directions[0] == "decreasing" else name


SHAPE_NAMES = (
    "constant",
    *(hazard_name(directions_of(first, turns)) for turns in range(5) for first in (1, -1)),
)


@np.errstate(all="ignore")
def _turns(dist: Distribution, density: bool, within: Within) -> Turns:
    batch = batch_of(unshifted(dist))
    if within is None:
        return find_turns(batch, density)
    shares = arguments.floats(within)
    if shares.shape != (2,) or not 0 < shares[0] < shares[1] < 1:
        raise InputError("'within' takes two rising shares between 0 and 1, such as (0.01, 0.99).")
    window = batch.log_quantiles(batch.failing_share[:, None] * shares)
    return find_turns(batch, density, np.clip(window, -FARTHEST, FARTHEST))


@np.errstate(all="ignore")
def _shape(dist: Distribution, density: bool, within: Within) -> Shape:
    curve = "density" if density else "hazard"
    arguments.require_single(dist, f"The {curve}'s shape", f"{curve}_shape_names")
    batch = batch_of(unshifted(dist))
    turns = _turns(dist, density, within)
    u = locate(batch, turns, density)
    failed = np.exp(batch.log_tail(turns.brackets.row, u[:, None], upper=False))[:, 0]
    directions = directions_of(turns.first[0], len(u))
    name = density_name(directions) if density else hazard_name(directions)
    times = np.exp(u) + np.exp(log_threshold(dist))
    return Shape(curve, name, directions, tuple(times.tolist()), tuple(failed.tolist()))


def hazard_shape(dist: Distribution, within: Within = None) -> Shape:
    return _shape(dist, False, within)


def density_shape(dist: Distribution, within: Within = None) -> Shape:
    return _shape(dist, True, within)


def modes(dist: Distribution) -> Floats:
    return np.array(density_shape(dist).peaks)


def _names(dist: Distribution, density: bool, within: Within) -> NDArray[np.str_]:
    turns, name = _turns(dist, density, within), density_name if density else hazard_name
    names = [name(directions_of(*each)) for each in zip(turns.first, turns.counts, strict=True)]
    return np.array(names, dtype=str).reshape(dist.shape)


def hazard_shape_names(dist: Distribution, within: Within = None) -> NDArray[np.str_]:
    """The name of the hazard's shape at every point of an array of parameters."""
    return _names(dist, False, within)


def density_shape_names(dist: Distribution, within: Within = None) -> NDArray[np.str_]:
    """The name of the density's shape at every point of an array of parameters."""
    return _names(dist, True, within)
