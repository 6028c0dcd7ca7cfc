"""A scene as JSON that is small enough to send after every move of a slider."""

from __future__ import annotations

import base64
import zlib
from dataclasses import asdict
from typing import Any

import numpy as np

from lifedist.arrays import Floats
from lifedist.figures.framing import Axis
from lifedist.figures.live.scene import Line, Panel, Scene, Slider, first_frame
from lifedist.figures.live.sliders import value_text

# A point is a whole number of steps across its panel, which no screen can tell from the truth.
STEPS = 2048
GAP = -(2**15)
_BEYOND = 6


def pack(scene: Scene) -> dict[str, Any]:
    """`points` holds every coordinate as differences: low bytes then high, deflated, base 64."""
    points = _Points()
    panels = [_panel(panel, points) for panel in scene.panels]
    return {
        "panels": panels,
        "sliders": [_slider(slider) for slider in scene.sliders],
        "readouts": [{"label": r.label, "texts": list(r.texts)} for r in scene.readouts],
        "points": points.deflated(),
        "steps": STEPS,
    }


class _Points:
    def __init__(self) -> None:
        self._blocks: list[np.ndarray] = []
        self._places: dict[tuple[int, Axis], dict[str, int]] = {}

    def add(self, values: Floats, axis: Axis) -> dict[str, int]:
        """Where the values are stored. Panels that share an array share its storage."""
        if (id(values), axis) not in self._places:
            steps = np.rint(np.clip(axis.position(values), -_BEYOND, _BEYOND) * STEPS)
            self._places[id(values), axis] = {
                "start": sum(block.size for block in self._blocks),
                "length": values.shape[-1],
                "stride": values.shape[-1] if values.ndim == 2 else 0,
            }
            self._blocks.append(np.where(np.isnan(steps), GAP, steps).astype("<i2").ravel())
        return self._places[id(values), axis]

    def deflated(self) -> str:
        differences = np.diff(np.concatenate(self._blocks), prepend=np.int16(0)).astype("<i2")
        planes = differences.view(np.uint8).reshape(-1, 2).T
        return base64.b64encode(zlib.compress(planes.tobytes(), 1)).decode()


def _panel(panel: Panel, points: _Points) -> dict[str, Any]:
    styles = ("colour", "name", "kind", "dash", "width", "only_for", "key")
    return {
        "name": panel.name,
        "title": panel.title,
        "x_title": panel.x_title,
        "x": asdict(panel.x) | {"ticks": list(panel.x_ticks)},
        "y": asdict(panel.y),
        "notes": list(panel.notes),
        "probe": _probe(panel.probe) if panel.probe else "",
        "lines": [
            {style: getattr(line, style) for style in styles}
            | {"x": points.add(line.x, panel.x), "y": points.add(line.y, panel.y)}
            for line in panel.lines
        ],
    }


def _probe(line: Line) -> str:
    """The line's own (x, y) as doubles. Rounded positions would give the pointer wrong digits."""
    pairs = np.column_stack([first_frame(line.x), first_frame(line.y)])
    pairs = np.unique(pairs[np.isfinite(pairs).all(axis=1)], axis=0)
    return base64.b64encode(pairs.astype("<f8").tobytes()).decode()


def _slider(slider: Slider) -> dict[str, Any]:
    return {
        "name": slider.name,
        "label": slider.label,
        "stops": [value_text(stop) for stop in slider.stops],
        "index": slider.index,
        "live": slider.live,
        "log": slider.log,
    }
