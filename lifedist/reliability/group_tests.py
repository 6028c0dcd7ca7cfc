"""Three tests of whether groups share one distribution of life."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd
from numpy.typing import ArrayLike

from lifedist.errors import InputError
from lifedist.fitting.estimate import Estimate
from lifedist.fitting.verdict import REGULAR, UNBOUNDED
from lifedist.models.model import Model
from lifedist.regression import Covariate, regress
from lifedist.regression.covariates import CATEGORY, quoted
from lifedist.samples.log_rank import log_rank
from lifedist.samples.sample import Sample
from lifedist.samples.table import LifetimeData
from lifedist.selection.likelihood_ratio import likelihood_ratio

LOG_RANK = "Log-rank test"
SCALE = "Likelihood ratio with one shape"
SEPARATE = "Likelihood ratio with separate fits"
_FEW_FAILURES = 5  # to a parameter


@dataclass(frozen=True)
class GroupTest:
    """A chi-squared test. `note` says why there is no p, or why it is only `rough`."""

    name: str
    statistic: float = math.nan
    df: float = math.nan
    p: float = math.nan
    note: str = ""
    rough: bool = False
    effect: str = ""


def by_log_rank(sample: Sample, codes: ArrayLike) -> GroupTest:
    """It needs no model, and is strongest where one group is worse at every age."""
    if sample.has_intervals:
        return GroupTest(LOG_RANK, note="It needs exact times, and some here lie in intervals.")
    try:
        found = log_rank(sample, codes)
    except InputError as error:
        return GroupTest(LOG_RANK, note=str(error))
    rough = bool(found.groups["expected"].min() < 2)
    note = "A group expects fewer than 2 failures, so p is only a guide." * rough
    return GroupTest(LOG_RANK, found.statistic, found.df, found.p, note, rough)


def by_scale(model: Model, sample: Sample, labels: pd.Series, level: float) -> GroupTest:
    """The groups share the model's shape, and each stretches time by a factor of its own."""
    data = LifetimeData(sample, labels.to_frame())
    try:
        regression = regress(model, data, [Covariate(str(labels.name), CATEGORY)])
        statistic, df, p, note = regression.term_tests().iloc[0][["statistic", "df", "p", "note"]]
        ratios = regression.time_ratios(level)["sentence"]
    except InputError as error:
        return GroupTest(SCALE, note=str(error))
    effect = f"By the {model.name} model: {ratios.iloc[0]}" if len(ratios) == 1 and not note else ""
    return GroupTest(SCALE, float(statistic), int(df), float(p), note, bool(note), effect)


def by_separate_fits(pooled: Estimate | None, fits: Mapping[str, Estimate | None]) -> GroupTest:
    """Every parameter may differ, so it also sees curves that cross."""
    named = {f"group {quoted(name)}": fit for name, fit in fits.items()}
    made = []
    for name, fit in {**named, "the groups together": pooled}.items():
        if fit is None or fit.status == UNBOUNDED or fit.stalled:
            note = f"The model has no best fit to {name}. A simpler one may have."
            return GroupTest(SEPARATE, note=note)
        made.append(fit)
    *own, together = made
    df, regular = len(together.free) * (len(own) - 1), all(fit.status == REGULAR for fit in made)
    found = likelihood_ratio(sum(fit.loglik for fit in own), together.loglik, df, regular)
    note = found.note
    if not note and min(fit.sample.failures for fit in own) < _FEW_FAILURES * len(together.free):
        note = "A group has few failures for each parameter, so p tends to be too small."
    return GroupTest(SEPARATE, found.statistic, df, found.p, note, bool(note))
