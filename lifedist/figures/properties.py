"""Figures of a distribution's properties. Each says why any part of it is missing."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go

from lifedist.arrays import Floats
from lifedist.figures.curves import add_line, curve_figure, lines_for, set_axes
from lifedist.figures.data import add_survival_estimate
from lifedist.figures.framing import Axis, failure_times, time_axis
from lifedist.figures.live.overlay import Overlay
from lifedist.figures.live.sliders import describe, label, parameter_sliders, value_text
from lifedist.figures.style import (
    DATA_COLOUR,
    VERMILION,
    escape_plotly,
    new_figure,
    series_line,
    translucent,
)
from lifedist.models.distribution import Distribution
from lifedist.models.domains import Domain
from lifedist.properties import entropy, inequality, residual
from lifedist.properties.answers import Answer
from lifedist.properties.table import PROPERTIES, property_surface
from lifedist.samples.nonparametric import survival_estimate
from lifedist.samples.sample import Sample

_MOST_RANKS = 6
_SURFACE_REACH = 15


@dataclass(frozen=True, eq=False)
class Plot:
    """`figure` is None if there is nothing to draw. `reason` explains whatever is missing."""

    name: str
    figure: go.Figure | None
    reason: str = ""


def survival_plots(
    members: Sequence[Distribution], time: Axis, overlay: Overlay | None = None
) -> list[Plot]:
    """With the data's estimate, which after late entry starts from the first member's curve."""
    named = {describe(member): member for member in members}
    survival, cumulative = (
        curve_figure(curve, named, time=time) for curve in ("survival", "cumulative_hazard")
    )
    if overlay:
        estimate = survival_estimate(overlay.sample)
        add_survival_estimate(survival, estimate, scale=members[0].sf(estimate.start))
        for figure in (survival, cumulative):
            figure.update_xaxes(title_text=escape_plotly(overlay.x_title))
    return [Plot("Survival", survival), Plot("Cumulative hazard", cumulative)]


def residual_life_plots(members: Sequence[Distribution], time: Axis) -> list[Plot]:
    ages = time.at(np.r_[1e-3, np.arange(1, 61) / 60])
    plots = [
        _plot("Mean residual life", "Age", residual.mean_residual_life, members, ages),
        _plot("Mean past life", "Age", residual.mean_past_life, members, ages),
    ]
    for plot in plots:
        if plot.figure:
            set_axes(plot.figure, time).update_yaxes(
                type="log" if time.log else "linear", rangemode="tozero"
            )
    return plots


def entropy_plots(members: Sequence[Distribution]) -> list[Plot]:
    orders = np.arange(2, 41) / 10
    return [
        _plot("Rényi entropy", "Order", entropy.renyi_entropy, members, orders),
        _plot("Tsallis entropy", "Order", entropy.tsallis_entropy, members, orders),
    ]


def inequality_plots(members: Sequence[Distribution]) -> list[Plot]:
    shares = (1 - np.cos(np.linspace(0, np.pi, 61))) / 2
    title = "Share of the units, shortest lives first"
    lorenz = _plot("Lorenz curve", title, inequality.lorenz, members, shares)
    if lorenz.figure:
        equal = {"color": DATA_COLOUR, "dash": "dot", "width": 1}
        add_line(lorenz.figure, shares, shares, "Equal lives", equal).data[-1].showlegend = False
    return [lorenz, _plot("Bonferroni curve", title, inequality.bonferroni, members, shares)]


def order_plots(distribution: Distribution, needed: int, units: int) -> list[Plot]:
    """When each of `units` fails, and how long a system lasts that needs `needed` of them."""
    ranks = np.unique(np.linspace(1, units, _MOST_RANKS).round().astype(int)).tolist()
    failures = {f"Failure {rank}": distribution.order_statistic(rank, units) for rank in ranks}
    systems = systems_of(distribution, needed, units)
    time = time_axis([distribution])

    def plot(name: str, curve: str, members: Mapping[str, Distribution]) -> Plot:
        lines = [series_line(place) for place in range(len(members))]
        return Plot(name, curve_figure(curve, members, time=time, lines=lines))

    return [plot("Order statistics", "density", failures), plot("Systems", "survival", systems)]


def systems_of(distribution: Distribution, needed: int, units: int) -> dict[str, Distribution]:
    return {
        "One unit": distribution,
        f"{units} in series": distribution.series(units),
        f"{needed} out of {units}": distribution.k_out_of_n(needed, units),
        f"{units} in parallel": distribution.parallel(units),
    }


def stress_strength_plot(strength: Distribution, stress: Distribution) -> Plot:
    members = {"Strength": strength, "Stress": stress}
    lines = [*lines_for([strength]), {"color": DATA_COLOUR, "dash": "dash", "width": 2}]
    return Plot(
        "Stress and strength", curve_figure("density", members, lines=lines, quantity="Load")
    )


def surface_plot(distribution: Distribution, key: str, over: Sequence[str]) -> Plot:
    """A property over two parameters about their present values, or as a curve over one."""
    stops = {slider.name: slider.stops for slider in parameter_sliders(distribution)}
    axes = {name: _middle(stops[name], distribution.params[name]) for name in over}
    answer = property_surface(distribution, key, axes)
    title = PROPERTIES[key].label
    name = f"{title} by {' and '.join(axes)}"
    heights = np.where(np.isfinite(answer.value), answer.value, np.nan)
    if np.isnan(heights).all():
        return Plot(name, None, answer.reason)
    domains = {parameter.name: parameter.domain for parameter in distribution.model.parameters}
    scales = [
        {"title": {"text": label(each)}, "type": _scale(axes[each], domains[each], 3)}
        | {"tickvals": axes[each][2::7], "ticktext": list(map(value_text, axes[each][2::7]))}
        for each in axes
    ]
    scales.append({"title": {"text": title}, "type": _scale(heights, Domain.POSITIVE, 200)})
    if scales[-1]["type"] == "log":
        # Whole decades only: between them Plotly prints bare digits, on top of each other.
        decades = np.log10(np.nanmax(heights)) - np.log10(np.nanmin(heights))
        scales[-1] |= {"dtick": 1 + int(decades) // 6, "exponentformat": "power"}
    here = [[distribution.params[each]] for each in axes]
    value = float(PROPERTIES[key].compute(distribution).value)
    here.append([value if np.isfinite(value) else np.nan])
    mark = {"mode": "markers", "name": "On the sliders", "marker": {"color": VERMILION, "size": 7}}
    figure = new_figure(height=480, showlegend=False)
    if len(axes) == 1:
        add_line(figure, next(iter(axes.values())), heights, title, lines_for([distribution])[0])
        figure.add_scatter(x=here[0], y=here[1], **mark)
        figure.update_layout(xaxis=scales[0], yaxis=scales[1])
    else:
        x, y = axes.values()
        shades = np.log(heights) if scales[2]["type"] == "log" else heights
        figure.add_surface(
            x=x, y=y, z=heights.T, surfacecolor=shades.T, colorscale="Viridis", showscale=False
        )
        figure.data[0].name = title
        # Beside a region where a moment is infinite it soars, which would flatten all the rest.
        low, usual = np.nanmin(heights), np.nanquantile(heights, 0.9)
        top = np.nanmax([2 * usual - low, *here[2]])
        if scales[2]["type"] == "linear" and usual > low and np.nanmax(heights) > 2 * top - low:
            scales[2]["range"] = [low, top]
            figure.data[0].update(cmin=low, cmax=top)
        figure.add_scatter3d(x=here[0], y=here[1], z=here[2], **mark)
        scene = dict(zip(("xaxis", "yaxis", "zaxis"), scales, strict=True))
        camera = {"eye": {"x": 1.5, "y": 1.5, "z": 0.8}, "center": {"z": -0.15}}
        figure.update_layout(scene=scene | {"aspectmode": "cube", "camera": camera}, margin_t=0)
    return Plot(name, figure, answer.reason)


def sample_plot(distribution: Distribution, sample: Sample) -> Plot:
    """A sample's histogram under the density that it was drawn from."""
    figure, time = curve_figure("density", distribution), time_axis([distribution])
    edges = time.at(np.linspace(0, 1, int(np.clip(2 * sample.n**0.4, 8, 60)) + 1))
    counts = np.histogram(sample.time[sample.failed], edges)[0]
    heights = counts / sample.n / np.diff(edges)
    figure.add_scatter(
        x=np.repeat(edges, 2),
        y=np.r_[0, np.repeat(heights, 2), 0],
        mode="lines",
        name="The sample",
        line={"color": DATA_COLOUR, "width": 1},
        fill="toself",
        fillcolor=translucent(DATA_COLOUR, 0.3),
    )
    top = max(figure.layout.yaxis.range[1], 1.05 * heights[1:].max())
    return Plot("Random sample", figure.update_yaxes(range=[0, top]))


def median_life(distribution: Distribution) -> float:
    """The median, to two digits where they do not move it far, among the units that ever fail."""
    early, median, late = failure_times(distribution, [0.4, 0.5, 0.6])
    rounded = float(f"{median:.2g}")
    return rounded if early < rounded < late else float(median)


def _middle(stops: Floats, value: float) -> Floats:
    place = int(np.searchsorted(stops, value))
    return stops[max(place - _SURFACE_REACH, 0) : place + _SURFACE_REACH + 1]


def _scale(values: Floats, domain: Domain, ratio: float) -> str:
    low, high = np.nanmin(values), np.nanmax(values)
    return "log" if domain is Domain.POSITIVE and 0 < low < high / ratio else "linear"


def _plot(
    name: str,
    x_title: str,
    quantity: Callable[[Distribution, Floats], Answer],
    members: Sequence[Distribution],
    x: Floats,
) -> Plot:
    figure = new_figure(escape_plotly(x_title), name, showlegend=len(members) > 1)
    reasons = []
    for member, line in zip(members, lines_for(members), strict=True):
        answer = quantity(member, x)
        if np.isfinite(answer.value).any():
            add_line(figure, x, answer.value, describe(member), line)
        if answer.reason:
            reasons.append(f"{describe(member)}: " * (len(members) > 1) + answer.reason)
    return Plot(name, figure if figure.data else None, " ".join(reasons))
