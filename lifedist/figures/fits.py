"""Fitted models over their data. Under truncation, all are for units that fail in one window."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lifedist.arrays import Floats
from lifedist.errors import InputError
from lifedist.figures.axes import set_axes
from lifedist.figures.curves import curve_title, lines_for, time_grid
from lifedist.figures.data import (
    add_empirical_hazard,
    add_histogram,
    add_survival_estimate,
    step_outline,
)
from lifedist.figures.framing import Axis, axis_for, data_axis, survival_axis
from lifedist.figures.layers import (
    add_estimate,
    add_guide,
    add_line,
    finite,
    thinned,
)
from lifedist.figures.panels import in_panels
from lifedist.figures.style import (
    DASHES,
    DATA_COLOUR,
    axis_title,
    escape_plotly,
    new_figure,
    other_colours,
    plain_line,
)
from lifedist.fitting.components import component_hazards
from lifedist.fitting.estimate import Estimate
from lifedist.formatting import parameter_label
from lifedist.models.distribution import Distribution
from lifedist.samples.nonparametric import survival_estimate
from lifedist.samples.sample import Sample
from lifedist.samples.windows import hazard_within, window
from lifedist.selection.fit import Fit
from lifedist.selection.plausible import PlausibleModels
from lifedist.selection.pp_points import hazard_at_ends, observed_shares, pp_points, steady_part

# The curves that follow from the survival's cumulative hazard.
_OF_HAZARD: dict[str, Callable[[Floats], Floats]] = {
    "survival": lambda hazard: np.exp(-hazard),
    "cdf": lambda hazard: -np.expm1(-hazard),
    "cumulative_hazard": lambda hazard: hazard,
}


@np.errstate(divide="ignore")
def _add_rising(curve: str, figure: go.Figure, sample: Sample) -> None:
    """Add the survival estimate, turned into one of the curves that rise."""
    estimate = survival_estimate(sample)
    times, survival = step_outline(estimate)
    heights, upper, lower = finite(_OF_HAZARD[curve](-np.log(survival)))
    add_estimate(figure, times, heights, (lower, upper), estimate.method, plain_line(DATA_COLOUR))


_DATA_LAYERS = {
    "density": add_histogram,
    "survival": add_survival_estimate,
    "hazard": add_empirical_hazard,
    "cdf": partial(_add_rising, "cdf"),
    "cumulative_hazard": partial(_add_rising, "cumulative_hazard"),
}
_MARKERS = ("circle", "x-thin", "triangle-up", "square", "cross-thin", "diamond", "star", "bowtie")
NO_FIT = "Give a fit, such as fit(model, sample). For a regression, give its at({...})."
_MOST_POINTS = 400
# Under the plot, with a row for each name, so that its height is known at any width.
_LEGEND = {"orientation": "v", "yref": "container", "y": 0, "tracegroupgap": 0}
# In pixels: the plot, the margin above it, the axis and its title below it, a row of the legend.
_PLOT, _TOP, _AXIS, _ROW = 270, 16, 78, 20

Fits = Estimate | PlausibleModels | Sequence[Estimate]


@dataclass(frozen=True)
class _Scene:
    """Named distributions, and the part of their sample that can be drawn."""

    sample: Sample
    distributions: dict[str, Distribution]
    quantity: str

    @classmethod
    def of(cls, fits: Fits, quantity: str) -> _Scene:
        given = fits.fits if isinstance(fits, PlausibleModels) else fits
        listed = list(given) if isinstance(given, Iterable) else [given]
        if not all(isinstance(each, Estimate) for each in listed):
            raise InputError(NO_FIT)
        if len({fit.sample.fingerprint for fit in listed}) != 1:
            raise InputError("Give one or more fits, all to the same data.")
        named = {_name(fit): fit.distribution for fit in listed}
        return cls(steady_part(listed[0].sample), named, quantity)

    def members(self) -> Iterator[tuple[str, Distribution, dict[str, Any]]]:
        names, members = self.distributions.keys(), list(self.distributions.values())
        return zip(names, members, lines_for(members), strict=True)

    def among(self, title: str) -> str:
        start, stop = window(self.sample)
        those = [f"reached {start:g}"] * (start > 0) + [f"fail by {stop:g}"] * (stop < np.inf)
        return f"{title}<br>of those that {' and '.join(those)}" if those else title


def fitted_figure(curve: str, fits: Fits, quantity: str = "Time", **layout: Any) -> go.Figure:
    """A `curve` of one or more `fits`, over the estimate that needs no model.

    It is "density", "survival", "hazard", "cdf" or "cumulative_hazard". `quantity` names the time
    axis, and `layout` overrides the Plotly layout.

    >>> fits = [ld.fit(name, ld.dataset("genfan")) for name in ("weibull", "gamma")]
    >>> ld.fitted_figure("survival", fits, "Age").layout.xaxis.title.text
    'Age (hours)'
    """
    return _over_data(curve, _Scene.of(fits, quantity), layout)[0]


def fit_grid(kind: str, fits: Fits, quantity: str = "Time", across: int = 4) -> go.Figure:
    """A panel for each of the `fits`, so many `across`.

    `kind` is "pp", "qq" or a curve of `fitted_figure`. `quantity` names the time axis.

    >>> fits = [ld.fit(name, ld.dataset("wang")) for name in ("weibull", "gamma")]
    >>> [title.text for title in ld.fit_grid("pp", fits).layout.annotations]
    ['Weibull', 'Gamma']
    """
    names = list(_Scene.of(fits, quantity).distributions)
    return in_panels(_any_figure(kind, fits, quantity), names, across)


def _any_figure(kind: str, fits: Fits, quantity: str, **layout: Any) -> go.Figure:
    if kind == "pp":
        return pp_figure(fits, **layout)
    if kind == "qq":
        return qq_figure(fits, quantity, **layout)
    return fitted_figure(kind, fits, quantity, **layout)


def pp_figure(fits: Fits, **layout: Any) -> go.Figure:
    """The share failed that each fit gives at each failure, against the share observed."""
    scene = _Scene.of(fits, "")
    figure = _figure(
        "Observed share failed",
        scene.among("Fitted share failed"),
        len(scene.distributions),
        layout,
    )
    points = _add_points(figure, scene, "observed", "fitted")
    # Under heavy censoring all the points lie in one corner of the unit square.
    reach = min(1.0, axis_for(0, 1.05 * points[["observed", "fitted"]].max(axis=None)).high)
    return _with_diagonal(figure, Axis(-0.02 * reach, 1.02 * reach))


def qq_figure(fits: Fits, quantity: str = "Time", **layout: Any) -> go.Figure:
    """The time of each failure, against the time by which each fit has the same share failed."""
    scene = _Scene.of(fits, quantity)
    x_title, y_title = (
        axis_title(f"{s} {quantity.lower()}", scene.sample.unit) for s in ("Fitted", "Observed")
    )
    figure = _figure(x_title, y_title, len(scene.distributions), layout)
    points = _add_points(figure, scene, "fitted_time", "time")
    seen, fitted = points["time"], points["fitted_time"]
    # One wild quantile must not squeeze all the others into a corner.
    low = max(min(seen.min(), fitted.min()), seen.min() / 30)
    high = min(max(seen.max(), fitted.max()), 3 * seen.max())
    if seen.max() > 100 * seen.median():
        return _with_diagonal(figure, Axis(low / 1.5, high * 1.5, log=True))
    margin = 0.04 * (high - low) + 1e-6 * high
    return _with_diagonal(figure, Axis(low - margin, high + margin))


def component_figure(fit: Fit, quantity: str = "Time", **layout: Any) -> go.Figure:
    """The hazard of a sum or a mixture, and each component's part of it."""
    if not fit.components:
        raise InputError(f"{fit.model.name} has no components. Fit a sum or a mixture.")
    distribution, scene = fit.distribution, _Scene.of(fit, quantity)
    figure, heights = _over_data("hazard", scene, layout, len(fit.components))
    times = time_grid(distribution, data_axis(scene.sample))
    colours = other_colours(fit.model.id)
    parts = zip(fit.components, component_hazards(distribution, times), strict=True)
    for place, (part, hazard) in enumerate(parts):
        line = plain_line(colours[place % len(colours)], DASHES[1 + place % (len(DASHES) - 1)])
        add_line(figure, times, hazard, part.label, line, heights)
    return figure


def maxima_figure(fit: Fit, quantity: str = "Time", **layout: Any) -> go.Figure:
    """The survival curve at the fit's maximum, and at each of its others."""
    others = (fit.model(**maximum.params) for maximum in fit.other_maxima)
    tops = enumerate([fit.distribution, *others], start=1)
    named = {f"{fit.model.name}, maximum {place}": distribution for place, distribution in tops}
    return _over_data("survival", _Scene(steady_part(fit.sample), named, quantity), layout)[0]


def fit_figures(
    fits: Fits, quantity: str = "Time", kinds: Iterable[str] | None = None, **layout: Any
) -> dict[str, go.Figure | str]:
    """The three curves, "pp" and "qq", or only `kinds`: each a figure, or why there is none."""

    def draw(kind: str) -> go.Figure | str:
        try:
            return _any_figure(kind, fits, quantity, **layout)
        except InputError as error:
            if kind not in ("pp", "qq"):
                raise
            return str(error)

    return {kind: draw(kind) for kind in kinds or ("density", "survival", "hazard", "pp", "qq")}


def _name(fit: Estimate) -> str:
    chosen = {name: v for name, v in fit.fixed.items() if fit.model.redundant.get(name) != v}
    held = (f"{parameter_label(name)} = {value:g}" for name, value in chosen.items())
    return ", ".join([fit.model.name, *held, *[fit.method] * (fit.method != "mle")])


def _figure(x_title: str, y_title: str, names: int, layout: dict[str, Any]) -> go.Figure:
    """Figures with room for as many names have plots of one height, to stand side by side."""
    below = _AXIS + _ROW * names
    usual: dict[str, Any] = {"height": _TOP + _PLOT + below, "margin": {"t": _TOP, "b": below}}
    usual |= {"showlegend": True, "legend": _LEGEND}
    return new_figure(x_title, y_title, **usual | layout)


def _over_data(
    curve: str, scene: _Scene, layout: dict[str, Any], more_names: int = 0
) -> tuple[go.Figure, Axis]:
    """The figure, with room for `more_names` in its legend, and its axis of heights."""
    sample, (start, stop) = scene.sample, window(scene.sample)
    title = curve_title(curve, sample.unit, _DATA_LAYERS)
    title = title if curve == "hazard" else scene.among(title)
    names = 1 + len(scene.distributions) + more_names
    figure = _figure(axis_title(scene.quantity, sample.unit), title, names, layout)
    # Too few failures for an estimate leave the fitted curves to stand alone.
    with suppress(InputError):
        _DATA_LAYERS[curve](figure, sample)  # type: ignore[operator]
    # A histogram's bins are of equal width, which a logarithmic axis would distort.
    time = data_axis(sample, log=False if curve == "density" else None)
    lines = []
    for name, distribution, line in scene.members():
        times = time_grid(distribution, time)
        times = np.r_[start, times[times > start]] if start else times
        lines.append((times, _heights(curve, distribution, times, start, stop), name, line))
    seen = np.asarray(figure.data[-1].y if figure.data else [], dtype=float)
    heights = _height_axis(curve, seen, np.concatenate([each[1] for each in lines]))
    for times, values, name, line in lines:
        add_line(figure, times, values, name, line, heights)
    return set_axes(figure, time, heights), heights


@np.errstate(all="ignore")
def _heights(
    curve: str, distribution: Distribution, times: Floats, start: float, stop: float
) -> Floats:
    if curve == "hazard":
        return np.asarray(distribution.hazard(times))
    entered, cut = hazard_at_ends(distribution, start, stop)
    if curve in _OF_HAZARD:
        return _OF_HAZARD[curve](hazard_within(distribution.cumulative_hazard(times), entered, cut))
    return np.exp(distribution.logpdf(times) + entered) / -np.expm1(entered - cut) * (times <= stop)


def _height_axis(curve: str, seen: Floats, fitted: Floats) -> Axis:
    """Room for the data, and for as much of the curves as leaves the data readable."""
    if curve == "survival":
        return survival_axis(np.nanmin(np.r_[seen, fitted]))
    if curve == "cdf":
        falling = survival_axis(1 - np.nanmax(np.r_[seen, fitted]))
        return Axis(1 - falling.high, 1 - falling.low)
    fitted = np.r_[fitted[np.isfinite(fitted)], 0.0]
    seen = seen[np.isfinite(seen) & (seen > 0)]
    level = seen.max(initial=0.0) or np.quantile(fitted, 0.8)
    if curve == "hazard" and level > 25 * seen.min(initial=np.inf):
        return axis_for(seen.min() / 2, 2 * level, log=True)
    return axis_for(0, 1.05 * np.clip(fitted.max(), level, 1.6 * level))


def _add_points(figure: go.Figure, scene: _Scene, x: str, y: str) -> pd.DataFrame:
    shares = observed_shares(scene.sample)
    if shares.empty:
        raise InputError(
            "The data fix the share failed at no time, so there are no points to plot."
        )
    shares = shares.iloc[thinned(len(shares), _MOST_POINTS)]
    drawn = []
    for place, (name, distribution, line) in enumerate(scene.members()):
        points = pp_points(distribution, shares, *window(scene.sample)).replace(np.inf, np.nan)
        symbol = f"{_MARKERS[place % len(_MARKERS)]}-open"
        figure.add_scatter(
            x=points[x].to_numpy(),
            y=points[y].to_numpy(),
            mode="markers",
            name=escape_plotly(name),
            marker={"color": line["color"], "symbol": symbol, "size": 7},
            hovertemplate="%{x:.4g}, %{y:.4g}",
        )
        drawn.append(points)
    return pd.concat(drawn)


def _with_diagonal(figure: go.Figure, axis: Axis) -> go.Figure:
    ends = [axis.low, axis.high]
    add_guide(figure, ends, ends)
    return set_axes(figure, axis, axis).update_xaxes(showgrid=True)
