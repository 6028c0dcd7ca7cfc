"""The returns to come from a warranty chart's shipments, by calendar month, and their cost."""

from __future__ import annotations

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from lifedist.arrays import Floats
from lifedist.display import Plotted, Shown
from lifedist.errors import InputError
from lifedist.fitting.estimate import Estimate
from lifedist.formatting import format_number, format_percent
from lifedist.models.distribution import Distribution
from lifedist.models.expressions import ModelLike
from lifedist.models.model import Model
from lifedist.reliability import cautions, wording
from lifedist.reliability.answers import require_number
from lifedist.reliability.counts import Counts
from lifedist.reliability.shipments import RETURNS, Shipments, returns_sample
from lifedist.reliability.sources import basis_of, fit_warnings, source_of
from lifedist.samples.rounding import rounding_warning
from lifedist.samples.sample import Sample
from lifedist.samples.table import LifetimeData
from lifedist.selection.fit import fit
from lifedist.uncertainty.base import Source, Uncertainty
from lifedist.uncertainty.intervals import Interval, two_sided_level
from lifedist.workers import computed

_ASSUMED = (
    "Every unit goes into service when it is shipped, all shipments are alike, and every failure "
    "under warranty comes back at once. Replacements are not counted."
)
_APART = 1.1  # a ratio between the two readings' totals that is worth a warning


@dataclass(frozen=True, eq=False)
class WarrantyForecast(Plotted, Shown):
    r"""The returns to come: in `table` by calendar month, and in `total` over all the months.

    The table has the returns expected, lower and upper, and with a cost for each return also cost,
    cost_lower and cost_upper. The ends predict the number itself. `fit` gave the estimates, and
    `basis` names the models.

    >>> chart = ld.read_table("Month,Shipped,Jul,Aug\nJun,100,3,5\nJul,140,,2").data
    >>> ld.reliability.warranty_forecast(chart, 3, "exponential").table.shape
    (3, 3)
    """

    title: str
    figure: str
    sentence: str
    total: Interval
    table: pd.DataFrame = field(repr=False)
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    basis: str
    fit: Estimate = field(repr=False)

    def __str__(self) -> str:
        return " ".join([self.sentence, *self.warnings, self.basis])


def warranty_forecast(
    data: LifetimeData,
    months: int = 12,
    model: ModelLike | Source | None = None,
    *,
    warranty: int | None = None,
    shipments: float | Sequence[float] = (),
    cost: float | None = None,
    returns: str = "within",
    level: float = 0.95,
    side: str = "both",
    method: str | None = None,
    executor: Executor | None = None,
) -> WarrantyForecast:
    r"""The returns in each of the next `months`, for `data` that were read from a Nevada chart.

    With no `model`, the intervals allow for the choice of one. A fit in its place is used as it is.
    `warranty` is its length in months, `shipments` the units in each month to come (or one number
    for them all), and `cost` that of one return. `returns` takes each one's age to lie "within"
    its month, or as "exact" at the month's end, which is usual and too gloomy. `method` is the kind
    of interval, and `side="upper"` gives a one-sided bound.

    >>> text = "Month,Shipped,Jul,Aug,Sep\nJun,100,3,3,5\nJul,140,,2,4\nAug,150,,,4"
    >>> chart = ld.read_table(text).data
    >>> ld.reliability.warranty_forecast(chart, 1, "weibull", returns="exact").figure
    'About 29'
    """
    if not isinstance(data, LifetimeData) or data.chart is None:
        raise InputError(
            "Give data that were read from a warranty chart, as read_table(file).data: a row for "
            "each month's shipments, and a column for each month's returns."
        )
    if cost is not None:
        require_number(cost, "The cost of a return", zero=True)
    fleet = Shipments.of(data.chart, months, warranty, shipments)
    reach, refitted = two_sided_level(level, side), not isinstance(model, Source)
    source = computed(partial(_source, model), returns_sample(data, returns, warranty), executor)
    uncertainty = source.uncertainty(method, reach, executor=executor)  # type: ignore[call-arg]
    other = next(each for each in RETURNS if each != returns)
    rival = (model, other, returns_sample(data, other, warranty)) if refitted else None
    return computed(partial(_forecast, fleet, cost, side, rival), uncertainty, executor)


def _source(model: ModelLike | Source | None, sample: Sample) -> Source:
    if isinstance(model, Model | str):
        return fit(model, sample)
    return source_of(sample if model is None else model)


def _forecast(
    fleet: Shipments,
    cost: float | None,
    side: str,
    rival: tuple[ModelLike | Source | None, str, Sample] | None,
    uncertainty: Uncertainty,
) -> WarrantyForecast:
    made, (*monthly, total) = uncertainty.fit, _predicted(fleet, uncertainty)
    total = total.one_sided(side, float(fleet.units.sum()))
    rows = [(each.estimate, *each.one_sided(side)) for each in monthly]
    table = pd.DataFrame(rows, pd.Index(fleet.labels, name="month"), ["expected", "lower", "upper"])
    figure = wording.about(float(total.estimate))
    sentence = f"Expect {figure} returns {fleet.period} ({wording.count_range(total)})"
    if cost:
        table[["cost", "cost_lower", "cost_upper"]] = table.to_numpy() * cost
        low, high = (wording.rounded(float(end) * cost) for end in total)
        ends = {"lower": f"at least {low}", "upper": f"at most {high}"}.get(
            side, f"{low} to {high}"
        )
        sentence += f", at a cost of about {wording.rounded(float(total.estimate) * cost)}"
        sentence += f" ({ends})" * (not wording.is_missing(total))
    warnings = [*fit_warnings(uncertainty), *cautions.about_the_model(uncertainty)]
    notes = [fleet.description, _ASSUMED, *total.notes]
    for doubt in [*_unseen(fleet, made), *(_other_reading(fleet, total, *rival) if rival else ())]:
        (warnings if doubt.grave else notes).append(doubt.text)
    if rival:  # The other reading's own figure says this better.
        warnings = [each for each in warnings if each != rounding_warning(made.sample)]
    return WarrantyForecast(
        *(f"Returns {fleet.period}", figure.capitalize(), f"{sentence}.", total, table),
        *(tuple(dict.fromkeys(warnings)), tuple(notes), basis_of(uncertainty), made),
    )


def _predicted(fleet: Shipments, uncertainty: Uncertainty) -> list[Interval]:
    """A prediction of the number in each month, and last of that in them all."""
    at_risk = fleet.at_risk
    live, level = np.flatnonzero(at_risk), uncertainty.level
    found = [Interval(0.0, 0.0, 0.0, level, uncertainty.method)] * len(at_risk)
    if not len(live):
        return found
    shares = uncertainty.interval(partial(_shares, fleet, live))
    chances = fleet.chances(uncertainty.fit.distribution)
    for place, column in enumerate(live):
        share = Interval(shares.estimate[place], shares.low[place], shares.high[place], level, "")
        low = high = math.nan
        if not wording.is_missing(share):
            own = fleet.covered[:, column]
            with np.errstate(divide="ignore"):
                hazards = -np.log1p(-chances[own, column])
            low, high = Counts.predicted(fleet.units[own], hazards, share).ends(level)
        expected = float(share.estimate * at_risk[column])
        found[column] = Interval(expected, low, high, level, shares.method, notes=shares.notes)
    return found


def _shares(fleet: Shipments, live: np.ndarray, distribution: Distribution) -> Floats:
    return np.minimum(fleet.expected(distribution)[..., live] / fleet.at_risk[live], 1)


def _unseen(fleet: Shipments, made: Estimate) -> list[cautions.Caution]:
    """Goes by where the returns fall, as the oldest shipment always runs past the data."""
    whole = float(fleet.expected(made.distribution)[-1])
    seen = float(fleet.up_to(made.oldest_age).expected(made.distribution)[-1])
    if not whole or (unseen := 1 - seen / whole) < 0.1:
        return []
    text = (
        f"{format_percent(unseen, 2)} of these returns would come after an age of "
        f"{wording.amount(made.oldest_age, made.sample.unit)}, the oldest in the data, and so rest "
        "on the model's shape."
    )
    return [cautions.Caution(text, unseen > 0.5)]


def _other_reading(
    fleet: Shipments, total: Interval, model: ModelLike | Source | None, other: str, sample: Sample
) -> list[cautions.Caution]:
    """A return's true age is under its whole months, so the exact reading sees too much wear."""
    try:
        source = _source(model, sample)
        made = source if isinstance(source, Estimate) else source.fits[0]  # type: ignore[attr-defined]
        first, *_, rival = fleet.expected(made.distribution).tolist()
    except InputError:
        return []
    text = f"With each return {RETURNS[other]}, the forecast is {wording.about(rival)}"
    text += f" ({format_number(first, 3)} in {fleet.labels[0]})." if len(fleet) > 1 else "."
    apart = not total.estimate / _APART <= rival <= total.estimate * _APART
    if other == "within" and apart:
        text += " That reading is the truer one, unless units can fail only at whole months."
    return [cautions.Caution(text, other == "within" and apart)]
