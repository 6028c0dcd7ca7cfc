"""A Plotly figure's axes, legend, shapes and notes, as a matplotlib figure."""

from __future__ import annotations

import re
import textwrap
from functools import partial
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import (
    FuncFormatter,
    LogLocator,
    MaxNLocator,
    MultipleLocator,
    NullLocator,
    ScalarFormatter,
)
from matplotlib.transforms import Transform, blended_transform_factory

from lifedist.figures.static.traces import Canvas
from lifedist.figures.static.values import POINTS, Spec, array, colour, plain, stroke

_PIXELS_PER_INCH, _UNDER_THE_PLOT = 112, 78
# Letters of a legend that fit in an inch, and those that a handle and its gaps take.
_LETTERS_PER_INCH, _HANDLE = 18, 8
_MOST_POWERS = 6
_VERTICAL = {"top": "top", "bottom": "bottom", "middle": "center"}


def translated(spec: Spec, width: float, own_fonts: bool) -> Figure:
    layout, text = spec["layout"], partial(plain, own_fonts=own_fonts)
    traces = [each for each in spec["data"] if each.get("visible", True) is True]
    layout = layout | layout.get("scene", {})
    # Room that the screen keeps under the plot is for its legend, which here gets its own.
    spare = max(0, layout.get("margin", {}).get("b", 0) - _UNDER_THE_PLOT)
    height = (layout.get("height", 450) - spare) / _PIXELS_PER_INCH
    figure = Figure((width, height), layout="constrained")
    pairs = list(dict.fromkeys(map(_axes_of, traces))) or [("x", "y")]
    canvases = _canvases(figure, layout, pairs, text)
    entries: dict[str, Artist] = {}
    for trace in traces:
        handle = canvases[_axes_of(trace)].draw(trace)
        if handle and trace.get("name") and trace.get("showlegend", True):
            entries.setdefault(text(trace["name"]), handle)
    for (x, y), canvas in canvases.items():
        _set_axis(canvas, "x", _axis(layout, x))
        _set_axis(canvas, "y", _axis(layout, y))
    for shape in layout.get("shapes", ()):
        _add_shape(*_placed(canvases, shape), shape)
    for note in layout.get("annotations", ()):
        _add_note(*_placed(canvases, note), note)
    if title := text(layout.get("title", {}).get("text")):
        figure.suptitle(title, fontsize=9)
    if entries and layout.get("showlegend", len(traces) > 1):
        _add_legend(figure, entries, "lower" if title else "upper")
    return figure


def _axes_of(trace: Spec) -> tuple[str, str]:
    return trace.get("xaxis", "x"), trace.get("yaxis", "y")


def _axis(layout: Spec, name: str) -> Spec:
    """'x2' is described under 'xaxis2'."""
    return layout.get(f"{name[0]}axis{name[1:]}", {})


def _canvases(
    figure: Figure, layout: Spec, pairs: list[tuple[str, str]], text: Any
) -> dict[tuple[str, str], Canvas]:
    """Subplots keep their rows and columns."""
    corners = [[_axis(layout, name).get("domain", [0])[0] for name in pair] for pair in pairs]
    lefts, bottoms = (sorted(set(each)) for each in zip(*corners, strict=True))
    grid, canvases = figure.add_gridspec(len(bottoms), len(lefts)), {}
    for pair, (left, bottom) in zip(pairs, corners, strict=True):
        axes = figure.add_subplot(grid[-1 - bottoms.index(bottom), lefts.index(left)])
        for name, scale in zip(pair, (axes.set_xscale, axes.set_yscale), strict=True):
            if _axis(layout, name).get("type") == "log":
                scale("log")
        canvases[pair] = Canvas(axes, text)
    return canvases


class _PlainTicks(ScalarFormatter):
    """Only the power of ten beside an axis is set as mathematics, which is slow to parse."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).removeprefix(r"$\mathdefault{").removesuffix("}$")


def _set_axis(canvas: Canvas, side: str, spec: Spec) -> None:
    axes = canvas.axes
    axis, limits = getattr(axes, f"{side}axis"), getattr(axes, f"set_{side}lim")
    is_log, (low, high) = spec.get("type") == "log", axis.get_view_interval()
    if "range" in spec:
        low, high = 10.0 ** array(spec["range"]) if is_log else array(spec["range"])
    elif spec.get("rangemode") == "tozero" and not is_log:
        low = min(0, axis.get_data_interval()[0])
    if spec.get("autorange") == "reversed":
        low, high = high, low
    step, form = spec.get("dtick"), spec.get("tickformat", "")
    in_full = FuncFormatter(lambda value, _: f"{value:,.10g}")
    if not is_log:
        axis.set_major_formatter(_PlainTicks())
    if "tickvals" in spec:
        axis.set_major_formatter(in_full)
        labels = [canvas.text(each) for each in spec.get("ticktext", ())]
        axis.set_ticks(array(spec["tickvals"]), labels or None)
    elif step and (not is_log or str(step).startswith("L")):
        axis.set_major_locator(MultipleLocator(float(str(step).removeprefix("L"))))
        axis.set_major_formatter(in_full)
    elif "nticks" in spec and not is_log:
        axis.set_major_locator(MaxNLocator(spec["nticks"], steps=[1, 2, 5, 10]))
    elif step:
        axis.set_major_locator(LogLocator(numticks=_MOST_POWERS))
    if is_log and ("tickvals" in spec or step):
        axis.set_minor_locator(NullLocator())
    if form.endswith("%") and "ticktext" not in spec:
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{100 * value:.6g}%"))
    if low != high and np.isfinite([low, high]).all():
        limits(low, high)
    axis.set_label_text(canvas.text(spec.get("title", {}).get("text")))
    axis.grid(spec.get("showgrid", side == "y"))
    if not spec.get("showticklabels", True):
        axis.set_ticks([])
    if not spec.get("visible", True):
        axis.set_visible(False)
        axes.spines["bottom" if side == "x" else "left"].set_visible(False)


def _placed(canvases: dict[tuple[str, str], Canvas], spec: Spec) -> tuple[Canvas, Transform]:
    """The axes that a shape or a note refers to, and how its coordinates are to be taken."""
    refs = spec.get("xref", "x"), spec.get("yref", "y")
    x, y = (ref.removesuffix(" domain") for ref in refs)
    canvas = canvases.get((x, y)) or next(iter(canvases.values()))
    whole = canvas.axes.transAxes if len(canvases) == 1 else canvas.axes.figure.transFigure
    across, up = (
        whole if ref == "paper" else canvas.axes.transAxes if " " in ref else canvas.axes.transData
        for ref in refs
    )
    return canvas, blended_transform_factory(across, up)


def _add_shape(canvas: Canvas, transform: Transform, shape: Spec) -> None:
    if shape.get("type") not in ("line", "rect"):
        return
    x0, x1, y0, y1 = (shape[name] for name in ("x0", "x1", "y0", "y1"))
    pen: Spec = stroke(shape.get("line", {}), "0.3") | {"transform": transform}
    if shape["type"] == "line":
        canvas.axes.plot([x0, x1], [y0, y1], scalex=False, scaley=False, **pen)
    else:
        pen |= {"edgecolor": pen.pop("color"), "facecolor": colour(shape.get("fillcolor"))}
        canvas.axes.add_artist(Rectangle((x0, y0), x1 - x0, y1 - y0, **pen))


def _add_note(canvas: Canvas, transform: Transform, note: Spec) -> None:
    def place(side: str) -> float:
        """On a logarithmic axis, Plotly places a note by the logarithm."""
        value, on_data = note.get(side, 0.5), re.fullmatch(r"[xy]\d*", note.get(f"{side}ref", side))
        is_log = getattr(canvas.axes, f"get_{side}scale")() == "log"
        return 10.0 ** min(value, 308) if on_data and is_log else value

    frame = {"facecolor": colour(note.get("bgcolor")), "edgecolor": colour(note.get("bordercolor"))}
    canvas.axes.annotate(
        canvas.text(note.get("text")),
        (place("x"), place("y")),
        (POINTS * note.get("xshift", 0), POINTS * note.get("yshift", 0)),
        xycoords=transform,
        textcoords="offset points",
        ha=note.get("xanchor", "center").replace("auto", "center"),
        va=_VERTICAL.get(note.get("yanchor", ""), "center"),
        multialignment=note.get("align", "center"),
        fontsize=7,
        fontweight="bold" if note.get("text", "").startswith("<b>") else "normal",
        bbox=frame | {"linewidth": 0.5, "pad": 3},
    )


def _add_legend(figure: Figure, entries: dict[str, Artist], side: str) -> None:
    """Outside the plot, which keeps its height however many rows the legend needs."""
    room = int(figure.get_figwidth() * _LETTERS_PER_INCH)
    names = [textwrap.fill(name, room - _HANDLE, max_lines=3) for name in entries]
    widths = np.array([len(name) + _HANDLE for name in names])
    fitting = (
        count
        for count in range(len(names), 1, -1)
        if sum(column.max() for column in np.array_split(widths, count)) <= room
    )
    across = next(fitting, 1)
    lines = sum(1 + name.count("\n") for name in names)
    figure.set_figheight(figure.get_figheight() + 0.15 * (-(-lines // across) - 1))
    look: Spec = {"frameon": False, "handlelength": 2.8, "columnspacing": 1.2}
    look |= {"loc": f"outside {side} left", "ncols": across}
    figure.legend(list(entries.values()), names, **look)
