"""Bounds from few failures or none: Weibayes for an assumed shape, and the binomial bound."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from lifedist.display import Plotted, Shown
from lifedist.errors import InputError
from lifedist.formatting import format_percent
from lifedist.models.catalogue import CATALOGUE
from lifedist.models.distribution import Distribution
from lifedist.reliability.answers import require_number
from lifedist.reliability.lives import BLife
from lifedist.reliability.wording import amount, given
from lifedist.samples.sample import Sample, as_sample
from lifedist.samples.table import LifetimeData
from lifedist.selection.data_warnings import BEYOND
from lifedist.uncertainty.intervals import Interval, check_level

Data = Sample | LifetimeData | ArrayLike

# From early failures, through a constant rate, to steep wear-out.
SHAPES = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0)
SHAPE_RANGE = (0.05, 100.0)
_SENSITIVE = 3.0  # a ratio between the bounds under plausible shapes


def weibayes(sample: Data, shape: float = 1, level: float = 0.9) -> Distribution:
    """The Weibull of an assumed `shape` (β) whose scale (η) is at its one-sided lower bound.

    So its lives and reliabilities are lower bounds at the confidence `level`, if the shape is
    right. The data may have no failures. The bound is the chi-squared one for a test that ends at a
    set time, and a failure between inspections counts at the earlier one.

    >>> running = ld.Sample([100, 150, 200, 250, 300], event=0)
    >>> round(ld.reliability.weibayes(running, shape=2).params["scale"], 1)
    312.6
    """
    rows = _rows(sample, "A Weibayes bound")
    require_shape(shape)
    check_level(level)
    oldest = rows.lower.max()
    lived = (np.maximum(rows.lower, rows.entry) / (oldest or 1)) ** shape
    exposure = rows.count @ (lived - (rows.entry / (oldest or 1)) ** shape)
    if not exposure > 0:
        raise InputError("No unit is known to have run for any time, so there is no bound.")
    most_hazard = special.gammaincinv(rows.failures + 1, level)
    return CATALOGUE["weibull"](shape=shape, scale=oldest * (exposure / most_hazard) ** (1 / shape))


def binomial_bound(sample: Data, age: float, level: float = 0.9) -> Interval:
    """The reliability at `age` with its exact lower bound (Clopper-Pearson), under any law.

    Only units that were watched from new to that age count as having passed.

    >>> round(ld.reliability.binomial_bound(ld.Sample([100], event=0, count=22), 100).low, 4)
    0.9006
    """
    rows = _rows(sample, "A binomial bound")
    require_number(age, "The age")
    check_level(level)
    reached = (rows.lower >= age) & (rows.upper > age)
    passed = float(rows.count[reached & (rows.entry == 0)].sum())
    failed = float(rows.count[rows.failed & ~reached].sum())
    if not passed:
        raise InputError(
            f"No unit was watched from new to an age of {given(age, rows.unit)}, so without a "
            "model nothing can be said of it."
        )
    low = float(special.betaincinv(passed, failed + 1, 1 - level))
    note = f"{passed:,.0f} of the {rows.n:,} units ran that long"
    note += f", and {failed:,.0f} failed sooner." if failed else "."
    share = passed / (passed + failed)
    return Interval(share, low, 1.0, level, "binomial", False, True, (note,), "lower")


@dataclass(frozen=True, eq=False)
class Weibayes(Plotted, Shown):
    """Lower bounds at one `age` and B life. `distribution` is `weibayes` at the assumed shape.

    `table` is by shape: the bounds on scale, life (the B life), mean and reliability. `binomial` is
    the sentence of the bound that assumes no law, or of why there is none.

    >>> bounds = ld.reliability.weibayes_bounds(ld.Sample([500], event=0, count=20), shape=2)
    >>> round(bounds.distribution.params["scale"])
    1474
    """

    sample: Sample = field(repr=False)
    level: float
    age: float
    life: BLife
    distribution: Distribution
    table: pd.DataFrame = field(repr=False)
    figure: str
    sentence: str
    binomial: str
    warnings: tuple[str, ...]
    assumption: str

    def __str__(self) -> str:
        return " ".join([self.sentence, self.binomial, *self.warnings])


def weibayes_bounds(
    sample: Data,
    shape: float = 1,
    level: float = 0.9,
    *,
    age: float | None = None,
    percent: float = 10,
    shapes: Sequence[float] = SHAPES,
) -> Weibayes:
    """The bounds of `weibayes` in words, how they change over other `shapes`, and the binomial one.

    The B life is that of `percent`. The reliability is that at `age`, by default the one that half
    of the units reached. The rest is as in `weibayes`.

    >>> bounds = ld.reliability.weibayes_bounds(ld.Sample([1], event=0, count=1000), level=0.95)
    >>> print(f"{bounds.table.loc[1, 'mean']:.1f}")
    333.8
    """
    rows, life = _rows(sample, "A Weibayes bound"), BLife(percent)
    own, unit, share = weibayes(rows, shape, level), rows.unit, percent / 100
    age = usual_age(rows) if age is None else age
    require_number(age, "The age")
    laws = {float(each): weibayes(rows, each, level) for each in (*shapes, shape)}
    figures = [(d.params["scale"], d.ppf(share), d.mean(), d.sf(age)) for d in laws.values()]
    table = pd.DataFrame(
        figures, pd.Index(list(laws), name="shape"), ["scale", "life", "mean", "reliability"]
    ).sort_index()
    sure, figure = f"{format_percent(level)} confidence", amount(float(own.ppf(share)), unit)
    sentence = (
        f"If the Weibull shape (β) is {given(shape)}, then with {sure} the {life.title(unit)} is "
        f"at least {figure}, and the reliability at {given(age, unit)} at least "
        f"{format_percent(float(own.sf(age)))}."
    )
    try:
        bound = binomial_bound(rows, age, level)
        binomial = (
            f"Whatever the model, with {sure} the reliability at {given(age, unit)} is at least "
            f"{format_percent(float(bound.low))} (the binomial bound): {bound.notes[0]}"
        )
    except InputError as error:
        binomial = str(error)
    assumption = (
        f"These are Weibayes bounds, not estimates. The shape of {given(shape)} is assumed, from "
        "similar units: 1 is a constant failure rate, and above 1 is wear-out."
    )
    warnings = _warnings(rows, table["life"], max(float(own.ppf(share)), age))
    return Weibayes(
        *(rows, level, age, life, own, table, f"At least {figure}"),
        *(sentence, binomial, warnings, assumption),
    )


def usual_age(sample: Sample) -> float:
    """The age that half of the units reached."""
    rows = sample.collapsed
    return float(np.quantile(rows.time, 0.5, weights=rows.count, method="inverted_cdf"))


def require_shape(shape: float) -> None:
    require_number(shape, "The shape")
    if not SHAPE_RANGE[0] <= shape <= SHAPE_RANGE[1]:
        raise InputError("Give a Weibull shape from {:g} to {:g}.".format(*SHAPE_RANGE))


def _warnings(rows: Sample, lives: pd.Series, furthest: float) -> tuple[str, ...]:
    said, oldest = [], float(rows.time.max())
    if lives.max() > _SENSITIVE * lives.min():
        said.append(
            f"The bound hangs on the assumed shape: it is {amount(lives.min(), rows.unit)} for a "
            f"shape of {lives.idxmin():g}, and {amount(lives.max(), rows.unit)} for one of "
            f"{lives.idxmax():g}."
        )
    if furthest > BEYOND * oldest:
        said.append(
            f"It reaches beyond the data: no unit was seen past {amount(oldest, rows.unit)}, and a "
            "mode of wear-out that sets in later would not have shown."
        )
    return tuple(said)


def _rows(data: Data, method: str) -> Sample:
    sample = data.sample if isinstance(data, LifetimeData) else as_sample(data)
    sample.refuse(method, "cutoff", "weight", instead="Fit a Weibull with its shape held instead.")
    return sample.collapsed
