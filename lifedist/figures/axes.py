"""Giving a Plotly figure its axes and their ticks."""

from __future__ import annotations

from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from lifedist.figures.framing import Axis
from lifedist.formatting import format_number


def set_axes(figure: go.Figure, x: Axis, y: Axis | None = None) -> go.Figure:
    for layout, axis in ((figure.layout.xaxis, x), (figure.layout.yaxis, y)):
        if axis:
            ends = [axis.low, axis.high]
            layout.update(log_axis(ends) if axis.log else {"type": "linear"})
            layout.range = np.log10(ends).tolist() if axis.log else ends
    return figure


def log_axis(values: ArrayLike) -> dict[str, Any]:
    """A logarithmic axis for these values. Plotly's own labels are bare digits: '5' for 0.05."""
    given = np.asarray(values, dtype=float)
    powers = np.log10(given[(given > 0) & (given < np.inf)]).clip(-300, 300)
    decades = np.ptp(powers)
    if decades < 0.45:
        spread = np.ptp(10.0**powers) or 10.0 ** powers[0]
        return {"type": "log", "dtick": f"L{round_step(spread / 2.5):g}"}
    every = 1 + int(decades) // 6
    if decades > 2.05 and (powers.min() < -4 or powers.max() > 5):
        return {"type": "log", "dtick": every, "exponentformat": "power"}
    whole = np.arange(np.floor(powers.min()) - 1, powers.max() + 2, every)
    within = [1, 2, 3, 5, 7] if decades < 0.9 else [1, 2, 5] if decades <= 2.05 else [1]
    ticks = np.outer(10.0**whole, within).ravel()
    return {"type": "log", "tickvals": ticks, "ticktext": [format_number(t, 1) for t in ticks]}


def round_step(most: float) -> float:
    """The largest step between ticks, of 1, 2 or 5 times a power of ten, that is at most this."""
    steps = np.array([1, 2, 5, 10]) * 10.0 ** np.floor(np.log10(most))
    return float(steps[steps <= 1.001 * most][-1])
