"""A panel of a live scene as it stands, as a Plotly figure for a paper or a slide."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from lifedist.figures.axes import set_axes
from lifedist.figures.layers import HOVER
from lifedist.figures.live.scene import Line, Panel, first_frame
from lifedist.figures.style import escape_plotly, new_figure, translucent


def panel_figure(panel: Panel, height: int = 440) -> go.Figure:
    figure = new_figure(escape_plotly(panel.x_title), escape_plotly(panel.title), height)
    for line in panel.lines:
        _add(figure, replace(line, x=first_frame(line.x), y=first_frame(line.y)), panel)
    return set_axes(figure, panel.x, panel.y)


def _add(figure: go.Figure, line: Line, panel: Panel) -> None:
    marks = {"dots": "circle", "ticks": "line-ns-open"}
    figure.add_scatter(
        x=line.x,
        y=np.where(panel.y.position(line.y) < 1e6, line.y, np.nan),
        name=escape_plotly(line.name),
        showlegend=bool(line.name),
        mode="markers" if line.kind in marks else "lines",
        marker={"symbol": marks.get(line.kind), "size": 12 if line.kind == "ticks" else line.width},
        line={"color": line.colour, "dash": line.dash, "width": line.width},
        fill="toself" if line.kind == "area" else None,
        fillcolor=translucent(line.colour, 0.25),
        hovertemplate=HOVER,
    )
