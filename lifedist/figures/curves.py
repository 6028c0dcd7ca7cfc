"""Figures of a distribution's density, hazard and other curves."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from lifedist.arrays import Floats
from lifedist.errors import InputError
from lifedist.figures.axes import set_axes
from lifedist.figures.framing import Axis, height_axis, time_axis
from lifedist.figures.layers import (
    add_line,
)
from lifedist.figures.style import axis_title, model_lines, new_figure
from lifedist.figures.tracing import RATES, trace
from lifedist.models.distribution import Distribution


@dataclass(frozen=True)
class Curve:
    title: str
    method: str


CURVES = {
    "density": Curve("Density", "pdf"),
    "hazard": Curve("Hazard", "hazard"),
    "reversed_hazard": Curve("Reversed hazard", "reversed_hazard"),
    "survival": Curve("Survival", "sf"),
    "cdf": Curve("Share failed", "cdf"),
    "cumulative_hazard": Curve("Cumulative hazard", "cumulative_hazard"),
}
Distributions = Distribution | Sequence[Distribution] | Mapping[str, Distribution]


def curve_figure(
    curve: str,
    distributions: Distributions,
    *,
    time: Axis | None = None,
    heights: Axis | None = None,
    lines: Sequence[Mapping[str, Any]] | None = None,
    quantity: str = "Time",
    unit: str = "",
    **layout: Any,
) -> go.Figure:
    """One of CURVES for a distribution, or for several, which may be given by name.

    The axes frame the interesting part unless they are given. `layout` is `new_figure`'s.
    """
    names, members = zip(*_named(distributions), strict=True)
    time = time or time_axis(members)
    figure = new_figure(
        axis_title(quantity, unit),
        curve_title(curve, unit),
        **{"showlegend": len(members) > 1, **layout},
    )
    heights = heights or curve_axis(curve, members, time)
    for name, member, line in zip(names, members, lines or lines_for(members), strict=True):
        add_curve(figure, curve, member, name, line, time, heights)
    return set_axes(figure, time, heights)


def curve_title(curve: str, unit: str, among: Collection[str] = tuple(CURVES)) -> str:
    """The title of a curve's axis. Refuses a curve that is not `among` those that can be drawn."""
    if curve not in among:
        raise InputError(f"There is no curve '{curve}'. Choose one of: {', '.join(among)}.")
    return axis_title(CURVES[curve].title, unit if curve in RATES else "", per=True)


def add_curve(
    figure: go.Figure,
    curve: str,
    distribution: Distribution,
    name: str,
    line: Mapping[str, Any],
    time: Axis,
    heights: Axis | None = None,
) -> None:
    times = time_grid(distribution, time)
    add_line(figure, times, getattr(distribution, CURVES[curve].method)(times), name, line, heights)


def curve_axis(
    curve: str, distributions: Sequence[Distribution], time: Axis, log: bool = False
) -> Axis:
    """The heights at which one of CURVES is worth showing."""
    if curve in ("survival", "cdf"):
        return Axis(0.0, 1.02)
    return height_axis(CURVES[curve].method, distributions, time, log)


def time_grid(distribution: Distribution, time: Axis | None = None) -> Floats:
    """Times at which to draw the distribution's curves, closer together where they bend."""
    time = time or time_axis([distribution])
    axes = {name: curve_axis(name, [distribution], time) for name in RATES}
    traces = trace(distribution.model, distribution.params, {"time": time, **axes}, 200, 8)
    return np.unique(traces.time)


def lines_for(distributions: Sequence[Distribution]) -> list[dict[str, Any]]:
    return model_lines(each.model.id for each in distributions)


def _named(distributions: Distributions) -> list[tuple[str, Distribution]]:
    if isinstance(distributions, Mapping):
        named = list(distributions.items())
    else:
        members = [distributions] if isinstance(distributions, Distribution) else distributions
        named = [(each.model.name, each) for each in members]
    if not named or any(each.shape for _, each in named):
        raise InputError("Give at least one distribution, each with one value per parameter.")
    return named
