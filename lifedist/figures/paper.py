"""Probability plots: the data and their fit on paper, with all that a reader needs beside them."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from lifedist.errors import InputError
from lifedist.figures.bands import band_times, over_models
from lifedist.figures.fits import NO_FIT
from lifedist.figures.layers import add_band
from lifedist.figures.sheet import PAPERS, Points, Sheet
from lifedist.figures.style import (
    DASHES,
    DATA_COLOUR,
    escape_plotly,
    model_colour,
    plain_line,
    series_line,
)
from lifedist.fitting.estimate import Estimate
from lifedist.fitting.estimators import METHODS
from lifedist.fitting.rank_regression import RANK_METHODS
from lifedist.fitting.specification import Specification
from lifedist.fitting.verdict import REGULAR
from lifedist.formatting import format_percent, listed
from lifedist.reliability import Answer
from lifedist.reliability.approach import Approach, overlays
from lifedist.reliability.modes import ModesFit
from lifedist.reliability.wording import opening, parameters_text
from lifedist.samples.sample import Sample
from lifedist.samples.table import LifetimeData
from lifedist.selection.fit import fit as fit_model
from lifedist.settings.reliability import ReliabilitySettings
from lifedist.uncertainty.base import Source, Uncertainty

__all__ = ["PAPERS", "chosen_plot", "overlaid_paper", "probability_paper"]

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "x")
_LONGEST_NAME, _BOX_LETTERS = 28, 42


@np.errstate(all="ignore")
def probability_paper(
    source: Source | Uncertainty,
    paper: str = "weibull",
    quantity: str = "Time",
    *,
    ranks: str = "benard",
    life: Answer | None = None,
    side: str = "both",
    subject: str = "",
    **layout: Any,
) -> go.Figure:
    """A probability plot of a `source`: the data, the fit and its band.

    A fit gets its default kind of band, and `fit.uncertainty(...)` chooses another. `paper` is
    "weibull", "lognormal" or the model's "own". The points are median `ranks`, "benard" or "exact",
    or where those do not apply the estimate of `survival_estimate`. `life` is an answer to quote.
    With a `side`, the band has only that bound on life. `quantity` names the time axis, `subject`
    names the data in the title, and `layout` overrides the Plotly layout. What else a reader should
    know is in `figure.layout.meta["notes"]`.

    >>> figure = ld.probability_paper(ld.fit("weibull", ld.dataset("genfan")))
    >>> "β = 1.058" in figure.layout.annotations[-1].text
    True
    """
    uncertainty = source.uncertainty() if isinstance(source, Source) else source
    if not isinstance(uncertainty, Uncertainty):
        raise InputError(NO_FIT)
    fit, colour = uncertainty.fit, model_colour(uncertainty.fit.model.id)
    points = Points.of(fit, RANK_METHODS.get(fit.method, (None, ranks))[1])
    sheet = Sheet.framing(paper, [fit], [points], fit.sample)
    figure = sheet.blank(quantity, subject, **layout)
    notes = _add_bounds(figure, sheet, uncertainty, side)
    sheet.add_suspensions(figure, fit.sample)
    box = [*_heading([fit]), *_described(fit)]
    if straight := _straight_fit(fit, paper):
        dashed = plain_line(model_colour(paper), "dash")
        sheet.add_fit(figure, straight, straight.model.name, dashed)
        box.append(f"{straight.model.name} (dashed): {parameters_text(straight)}")
    sheet.add_fit(figure, fit, fit.model.name, plain_line(colour))
    sheet.add_points(figure, points, points.name, {"color": DATA_COLOUR})
    box += [_counts(fit.sample), *([_quoted(life)] if life else [])]
    if lost := int((~np.isfinite(sheet.height(points.hazard))).sum()):
        notes.append(f"{lost:,} points lie above the share that the model ever lets fail.")
    return sheet.finished(figure, box, notes)


@np.errstate(all="ignore")
def overlaid_paper(
    parts: Mapping[str, Estimate | Sample],
    paper: str = "weibull",
    quantity: str = "Time",
    *,
    whole: Uncertainty | None = None,
    ranks: str = "benard",
    side: str = "both",
    subject: str = "",
    **layout: Any,
) -> go.Figure:
    """Groups or failure modes on one paper, each with its points, its line and its parameters.

    A part that has no fit is given as its sample. For modes, `whole` adds the whole unit's line and
    band. The rest is as in `probability_paper`.
    """
    fits = {name: each for name, each in parts.items() if isinstance(each, Estimate)}
    if not fits:
        raise InputError("None of them has enough failures for a line of its own.")
    samples = {
        name: each if isinstance(each, Sample) else each.sample for name, each in parts.items()
    }
    points = {name: Points.of(each, ranks) for name, each in fits.items()}
    everyone = whole.fit.sample if whole else Sample.joined(samples.values())
    sheet = Sheet.framing(paper, list(fits.values()), list(points.values()), everyone)
    figure = sheet.blank(quantity, subject, **layout)
    notes = _add_bounds(figure, sheet, whole, side, DATA_COLOUR) if whole else []
    if whole:
        sheet.add_suspensions(figure, everyone)
        sheet.add_fit(figure, whole.fit, "Whole unit", plain_line(DATA_COLOUR))
    box = _heading(list(fits.values()))
    for place, (name, sample) in enumerate(samples.items()):
        # In print, lines that only colour tells apart would get marks, which look like data.
        line, label = series_line(place) | {"dash": DASHES[place % len(DASHES)]}, _short(name)
        if not whole:
            sheet.add_suspensions(figure, sample, line["color"], place / len(parts))
        if name in fits:
            sheet.add_fit(figure, fits[name], name, line, legendgroup=label, showlegend=False)
            marker = {"color": line["color"], "symbol": _SYMBOLS[(place + place // 6) % 6]}
            sheet.add_points(figure, points[name], label, marker, legendgroup=label)
        values = escape_plotly(parameters_text(fits[name])) if name in fits else "no fit"
        running = sample.n - sample.failures
        box.append(f"{label}: {values} ({sample.failures:,} F, {running:,} S)")
    box.append("F: failures, S: suspensions")
    kinds = dict.fromkeys(each.name for each in points.values())
    return sheet.finished(figure, box, [f"Points: {', '.join(kinds)}.", *notes])


def chosen_plot(
    data: LifetimeData,
    approach: Approach,
    uncertainty: Uncertainty,
    life: Answer,
    chosen: ReliabilitySettings,
    quoted: bool = True,
    **layout: Any,
) -> go.Figure:
    """The plot that someone's settings ask for: of all the units, or by group or mode."""
    look: dict[str, Any] = {"ranks": chosen.ranks, "subject": data.title, **layout}
    look["side"] = life.interval.side
    if chosen.overlay not in (overlays(data, approach) if chosen.overlay else ()):
        return probability_paper(
            uncertainty, chosen.paper, data.quantity, life=life if quoted else None, **look
        )
    parts = approach.fits_by(data, str(chosen.overlay))
    whole = uncertainty if approach.by_modes and chosen.overlay == data.mode else None
    return overlaid_paper(parts, chosen.paper, data.quantity, whole=whole, **look)


def _add_bounds(
    figure: go.Figure, sheet: Sheet, uncertainty: Uncertainty, side: str, colour: str = ""
) -> list[str]:
    """A lower bound on life is an upper one on the share failed. It returns the band's notes."""
    times = band_times(uncertainty.fit, sheet.time)
    band = uncertainty.band("cumulative_hazard", times)
    kind = "credible" if uncertainty.method == "bayes" else "confidence"
    name = f"{format_percent(band.level)} {kind} bounds"
    if side != "both":
        name = f"{format_percent((1 + band.level) / 2)} {side} {kind} bound on life"
        band = replace(band, **{"low" if side == "lower" else "high": band.estimate})
    ends = sheet.height(np.asarray(band.low)), sheet.height(np.asarray(band.high))
    colour, name = (
        colour or model_colour(uncertainty.fit.model.id),
        name + over_models(uncertainty.fits),
    )
    add_band(figure, times, ends, colour, sheet.heights, name=name, showlegend=True)
    return list(band.notes)


def _straight_fit(fit: Estimate, paper: str) -> Estimate | None:
    """The paper's own law, if the fit's is another: its parameters are what the reader came for."""
    plain = type(fit.specification) is Specification and fit.method == "mle"
    if plain and paper != "own" and not fit.model.id.startswith((f"{paper}(", f"{paper}3")):
        with suppress(InputError):
            if fit.model.id != paper and (own := fit_model(paper, fit.sample)).status == REGULAR:
                return own
    return None


def _heading(fits: Sequence[Estimate]) -> list[str]:
    models = listed(dict.fromkeys(each.model.name for each in fits))
    text = opening(f"{models}, by {METHODS.get(fits[0].method, 'its posterior')}")
    return [escape_plotly(line) for line in textwrap.wrap(text, _BOX_LETTERS, max_lines=3)]


def _described(fit: Estimate) -> list[str]:
    if isinstance(fit, ModesFit):
        return [f"{_short(m)}: {escape_plotly(parameters_text(f))}" for m, f in fit.fits.items()]
    texts = zip(fit.params, escape_plotly(parameters_text(fit)).split(", "), strict=True)
    # Where the search stopped on its way to an edge is no estimate.
    values = [
        text.split(" = ")[0] + " has no estimate" if name in fit.runaway else text
        for name, text in texts
    ]
    return [", ".join(values[first : first + 3]) for first in range(0, len(values), 3)]


def _counts(sample: Sample) -> str:
    failed, running = sample.failures, sample.n - sample.failures
    return f"{failed:,} failure{'s' * (failed != 1)}, {running:,} suspension{'s' * (running != 1)}"


def _quoted(life: Answer) -> str:
    return "<br>".join(
        map(escape_plotly, filter(None, [f"{life.title}: {life.figure}", life.range]))
    )


def _short(name: object) -> str:
    text = str(name)
    return escape_plotly(text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…")
