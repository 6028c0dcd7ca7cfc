"""What figures are built from: lines, bands and guides."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from lifedist.arrays import Floats, Indices
from lifedist.figures.framing import Axis
from lifedist.figures.style import DATA_COLOUR, escape_plotly, translucent

HOVER = "%{x:.4g}: %{y:.4g}"
GUIDE = {"color": DATA_COLOUR, "dash": "dash", "width": 1}
# The lower and the upper ends of a band.
Ends = tuple[ArrayLike, ArrayLike]


def add_line(
    figure: go.Figure,
    x: ArrayLike,
    y: ArrayLike,
    name: str,
    line: Mapping[str, Any],
    heights: Axis | None = None,
    **more: Any,
) -> go.Figure:
    """Add a curve, with a gap where it is infinite or so far above `heights` as to upset Plotly."""
    ceiling = 1e9 * heights.high if heights and not heights.log else np.inf
    return figure.add_scatter(
        x=x,
        y=np.where(np.abs(y) < ceiling, y, np.nan),
        mode="lines",
        name=escape_plotly(name),
        line=dict(line),
        **{"hovertemplate": HOVER, **more},
    )


def add_band(
    figure: go.Figure, x: ArrayLike, ends: Ends, colour: str, heights: Axis | None, **more: Any
) -> None:
    """Shade a band, with a gap wherever an end is unknown.

    An open side runs past the edge of `heights`. With no such axis to run off, it is a gap too.
    """
    sides = np.array(ends, dtype=float)
    if heights:
        sides = np.clip(sides, *heights.at([-0.5, 1.5] if heights.log else [-1.0, 30.0]))
    known = np.flatnonzero(np.isfinite(sides).all(axis=0))
    if not len(known):
        return
    lower, upper = (np.array([x, side]) for side in sides)
    outlines: list[Floats] = []
    for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1):
        outlines += [lower[:, run], upper[:, run[::-1]], np.full((2, 1), np.nan)]
    x, y = np.hstack(outlines[:-1])
    figure.add_scatter(
        x=x,
        y=y,
        mode="lines",
        line={"width": 0},
        fill="toself",
        fillcolor=translucent(colour, 0.22),
        hoverinfo="skip",
        **more,
    )


def add_estimate(
    figure: go.Figure,
    x: ArrayLike,
    y: ArrayLike,
    ends: Ends | None,
    name: str,
    line: Mapping[str, Any],
    **more: Any,
) -> go.Figure:
    """Add a curve over any band of its own. They share one entry in the legend."""
    group = escape_plotly(name)
    if ends is not None:
        add_band(figure, x, ends, line["color"], None, legendgroup=group, showlegend=False)
    return add_line(figure, x, y, name, line, legendgroup=group, **more)


def add_guide(figure: go.Figure, x: ArrayLike, y: ArrayLike, name: str = "") -> go.Figure:
    """Add a line to read the others against. It is in the legend only if it has a name."""
    return figure.add_scatter(
        x=x, y=y, mode="lines", line=GUIDE, name=name, showlegend=bool(name), hoverinfo="skip"
    )


def finite(values: ArrayLike) -> Floats:
    """NaN, which Plotly leaves out, in place of anything infinite."""
    return np.where(np.isfinite(values), values, np.nan)


def thinned(length: int, most: int) -> Indices:
    """Evenly spaced positions, and more towards both ends, where points lie far apart in time."""
    if length <= most:
        return np.arange(length)
    near_an_end = np.geomspace(1, length, most // 4).astype(np.intp) - 1
    even = np.linspace(0, length - 1, most // 2).astype(np.intp)
    return np.unique(np.r_[near_an_end, even, length - 1 - near_an_end])
