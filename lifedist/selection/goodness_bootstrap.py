"""Goodness of fit with p-values that allow for the fitting and for the censoring."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from lifedist.arrays import Floats
from lifedist.fitting.estimate import Estimate
from lifedist.fitting.predictors import covariates_of, laws_of_rows
from lifedist.fitting.verdict import REGULAR
from lifedist.models.model import Model
from lifedist.samples.sample import Sample
from lifedist.samples.stack import SampleStack
from lifedist.selection.distances import censored_distances
from lifedist.selection.goodness import STATISTICS, goodness, statistics
from lifedist.uncertainty.resampling.batches import Tally
from lifedist.uncertainty.resampling.refitter import Refitter
from lifedist.uncertainty.resampling.resampler import Resampler
from lifedist.workers import computed
from lifedist.workers.tasks import Progress

DISTANCES = {
    "ks": "Kolmogorov-Smirnov",
    "cvm": "Cramér-von Mises",
    "ad": "Anderson-Darling",
    "w_star": "W*",
    "a_star": "A*",
}


@dataclass(frozen=True, eq=False)
class Goodness(dict[str, float]):
    """The statistics and p-values by name, as a dict. `notes` gives the reason for any NaN.

    `resampled` holds each statistic in the resamples that could be refitted. `remarks` are those
    of the notes that say why p is missing or may mislead.
    """

    tally: Tally
    notes: tuple[str, ...]
    textbook: dict[str, float]
    resampled: dict[str, Floats] = field(repr=False)
    remarks: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return dict.__repr__(self)

    def table(self) -> pd.DataFrame:
        """By statistic: value, p, p_error (from the resampling alone) and textbook_p."""
        table = pd.DataFrame(index=pd.Index(DISTANCES, name="statistic"))
        table["value"] = [self[name] for name in DISTANCES]
        table["p"] = [p_value(self[name], self.resampled[name]) for name in DISTANCES]
        table["p_error"] = np.sqrt(table["p"] * (1 - table["p"]) / max(self.tally.used, 1))
        table["textbook_p"] = [self.textbook.get(f"{name}_p", np.nan) for name in DISTANCES]
        return table


def p_value(observed: float, resampled: Floats, slack: float = 0.0) -> float:
    """The share of the samples, the observed one among them, that are at least as extreme."""
    known = resampled[~np.isnan(resampled)]
    if np.isnan(observed) or not len(known):
        return np.nan
    return float((1 + (known >= observed * (1 - 1e-9) - slack).sum()) / (1 + len(known)))


def bootstrap_goodness(
    fit: Estimate,
    resamples: int = 999,
    seed: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Goodness:
    given, resampler = fit.specification, Resampler.from_model(fit)
    sample, plain = given.sample, given.covariates is None
    refitter = computed(Refitter.of, fit, executor) if fit.free else None
    measure = partial(_distances, fit.model, plain and sample.is_complete, sample.has_intervals)
    work = partial(_refitted_distances, refitter, fit.z, measure)
    parts = resampler.map(work, resamples, seed, executor, progress)
    tally = Tally.of(np.concatenate([status for status, _ in parts]))
    observed = measure(fit.z[None], given.stack)
    values = {name: float(observed[name][0]) for name in DISTANCES}

    notes, remarks = [tally.sentence, f"In the resamples, {resampler.description}."], []
    testable = tally.enough
    if plain and _is_saturated(sample, len(fit.free)):
        testable = False
        remarks.append(
            "There are no p-values: with so few inspections, the model has enough parameters to "
            "match any counts, so nothing is left to test it on."
        )
    if plain and not sample.is_complete:
        notes.append("W* and A* are defined for complete samples only.")
    resampled = {
        name: np.concatenate([found[name] for _, found in parts])[: None if testable else 0]
        for name in DISTANCES
    }
    values |= {f"{name}_p": p_value(values[name], resampled[name]) for name in DISTANCES}
    doubted = any(values[f"{name}_p"] < 0.1 for name in DISTANCES)
    if plain and doubted and (tied := _largest_tie(sample)) > 0.6 * values["ks"] * sample.n:
        remarks.append(
            f"Up to {tied:,} failures share one time, which counts against any continuous model. "
            "If the times were rounded, enter them as intervals."
        )
    textbook = goodness(fit.distribution, fit.sample) if sample.is_complete else {}
    result = Goodness(tally, (*notes, *remarks), textbook, resampled, tuple(remarks))
    # One and the same NaN, so that two equal results compare as equal.
    result.update({name: np.nan if np.isnan(values[name]) else values[name] for name in STATISTICS})
    return result


def _refitted_distances(
    refitter: Refitter | None,
    truth: Floats,
    measure: Callable[[Floats, SampleStack], dict[str, Floats]],
    stack: SampleStack,
) -> tuple[np.ndarray, dict[str, Floats]]:
    if refitter is None:
        return np.full(len(stack), REGULAR), measure(truth[None], stack)
    found = refitter(stack)
    if not found.usable.any():
        return found.status, dict.fromkeys(DISTANCES, np.empty(0))
    return found.status, measure(found.z[found.usable], stack.take(found.usable))


def _distances(
    model: Model, complete: bool, spread: bool, z: Floats, stack: SampleStack
) -> dict[str, Floats]:
    """A complete sample's resamples come sorted, but a cured model leaves some of them censored."""
    distribution = laws_of_rows(model, z, covariates_of(stack))
    whole = complete & (stack.upper < np.inf).all(axis=1)
    found = {name: np.full(len(stack), np.nan) for name in DISTANCES}
    if not whole.all():
        found |= censored_distances(distribution, stack, spread)
    if whole.any():
        log_cdf, log_sf = distribution.logcdf(stack.lower), distribution.logsf(stack.lower)
        usual = statistics(log_cdf, log_sf, stack.count)
        found = {name: np.where(whole, usual[name], found[name]) for name in DISTANCES}
    return found


def _is_saturated(sample: Sample, free: int) -> bool:
    rows = sample.collapsed
    ages = np.unique(np.r_[rows.lower, rows.upper, rows.entry, rows.cutoff])
    return not rows.exact.any() and ((ages > 0) & (ages < np.inf)).sum() <= free


def _largest_tie(sample: Sample) -> int:
    rows = sample.collapsed
    largest = int(rows.count[rows.exact].max(initial=0))
    return largest if largest > 2 else 0
