"""How often an information criterion picks the true model from a set."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from lifedist.arrays import Indices
from lifedist.errors import InputError
from lifedist.fitting.refit import refit
from lifedist.fitting.verdict import REGULAR
from lifedist.formatting import format_percent
from lifedist.models.distribution import Distribution
from lifedist.models.expressions import ModelLike
from lifedist.models.model import Model
from lifedist.samples.schemes import Censoring
from lifedist.samples.stack import SampleStack
from lifedist.selection.lineups import chosen_models
from lifedist.simulation import fits
from lifedist.simulation.batches import Batch, Chunk, Results, codes
from lifedist.simulation.measures import share
from lifedist.simulation.running import run
from lifedist.simulation.sampling import Sampling
from lifedist.workers import Progress

CRITERIA = {"aic": "AIC", "aicc": "AICc", "bic": "BIC"}
# Two names for one family, or two models at one limit, differ by no more than this.
_TIE = 1e-4
_MOST_CLIMBS = 200  # in a chunk, as each may turn out to need a search


@dataclass(frozen=True, eq=False)
class ChoiceDesign:
    """Build one with `of`, which checks it. The true model is the first of `models`."""

    sampling: Sampling
    models: dict[str, Model]

    arm_heading = "model"
    columns = ("loglik",)

    @classmethod
    def of(cls, sampling: Sampling, models: ModelLike | Iterable[ModelLike]) -> ChoiceDesign:
        given = [sampling.truth.model, *chosen_models(models)]
        design = cls(sampling, {model.id: model for model in given})
        if len(design.models) < 2:
            raise InputError("There is nothing to choose between. Add a rival to the true model.")
        largest = max(given, key=lambda model: model.size)
        sampling.require_fits(len(design.models), largest.size, largest.name)
        return design

    @property
    def arms(self) -> tuple[str, ...]:
        return tuple(self.models)

    @property
    def record(self) -> dict[str, Any]:
        return self.sampling.record | {"models": list(self.models)}

    @property
    def arguments(self) -> dict[str, Any]:
        """`simulate_choice(truth, **arguments)` repeats the study."""
        return {"models": list(self.models)[1:]} | self.sampling.arguments

    @property
    def description(self) -> str:
        return (
            f"{self.sampling.description} Each was fitted with {len(self.models)} models by "
            "maximum likelihood, with no help from the true values."
        )

    def chunk_size(self, n: int, arm: str) -> float:
        model = self.models[arm]
        if _is_simple(model):
            return min(fits.climbs_in_chunk(n, model.size), _MOST_CLIMBS)
        return fits.searches_in_chunk(n, model.size)

    def fit(self, chunk: Chunk) -> Batch:
        """The global search. A simple model climbs in one batch from its first fit, if it can."""
        model, batch = self.models[chunk.arm], Batch.failed(chunk, 1)
        stack, sound = self.sampling.draw(chunk.n, chunk.first, chunk.size)
        rows = np.flatnonzero(sound & (stack.failures >= model.size))
        if _is_simple(model) and len(rows) > 1:
            rows = _climb(model, stack, rows, batch)
        found = fits.searched(model, stack.take(rows), "mle", {})
        batch.status[rows], batch.values[rows, 0] = codes(found.status), found.value
        return batch


def _climb(model: Model, stack: SampleStack, rows: Indices, batch: Batch) -> Indices:
    """Fill in the rows that climb to a regular maximum, and return the others."""
    first = fits.searched(model, stack.take(rows[:1]), "mle", {})
    if first.status[0] != REGULAR:
        return rows
    found = refit(model, stack.take(rows), first.z[0])
    regular = found.status == REGULAR
    batch.status[rows[regular]] = codes([REGULAR])
    batch.values[rows[regular], 0] = found.value[regular]
    return rows[~regular]


def _is_simple(model: Model) -> bool:
    """Whether its likelihood can be trusted to have one top."""
    return model.size <= 2 and not (model.modes or model.has_threshold or model.can_be_cured)


class ChoiceStudy(Results[ChoiceDesign]):
    """The results of `simulate_choice`."""

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """One row to a fit: n, model, replicate, status and loglik."""
        return self._by_replicate(1)

    @cached_property
    def summary(self) -> pd.DataFrame:
        """By size, criterion and model: the share of all replicates in which it was chosen.

        Models that tie share a replicate. One with no fit (`share_failed`) cannot be chosen.
        """
        rows = [row for n in self.design.sampling.sizes for row in self._rows(n)]
        columns = ["n", "criterion", "model", "true", "chosen", "chosen_se", "replicates"]
        return pd.DataFrame(rows, columns=[*columns, "share_failed"])

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        worst = self.summary.groupby("model", sort=False)["share_failed"].max()
        return tuple(
            f"{self.design.models[model].name} had no fit in up to {format_percent(failed)} of "
            "the samples of one size, and could not be chosen in those."
            for model, failed in worst[worst > 0].items()
        )

    def _rows(self, n: int) -> Iterable[tuple[Any, ...]]:
        arms = self._paired(n)
        if not arms:
            return
        loglik = np.array([cell.column(0)[rows] for cell, rows in arms])
        k = np.array([[model.size] for model in self.design.models.values()])
        correction = 2 * k * (k + 1) / np.where(n > k + 1, n - k - 1, np.nan)
        penalties = {"aic": 2 * k, "aicc": 2 * k + correction, "bic": k * np.log(n)}
        for criterion, penalty in penalties.items():
            score = penalty - 2 * loglik
            best = score <= np.fmin.reduce(score, axis=0) + _TIE
            votes = best / np.maximum(best.sum(axis=0), 1)
            for place, model in enumerate(self.design.models):
                chosen = (np.nan, np.nan) if np.isnan(penalty[place, 0]) else share(votes[place])
                failed = np.isnan(loglik[place]).mean()
                yield n, criterion, model, place == 0, *chosen, loglik.shape[1], failed


def simulate_choice(
    dist: Distribution,
    models: ModelLike | Iterable[ModelLike],
    sizes: Iterable[int] | int | None = None,
    replicates: int = 200,
    seed: int | None = 1,
    executor: Executor | None = None,
    *,
    censoring: Censoring | str | None = None,
    output: str | PathLike[str] | None = None,
    progress: Progress | None = None,
) -> ChoiceStudy:
    """Count how often AIC, AICc and BIC choose each model, in samples drawn from `dist`.

    `models` is as in `compare`, and the true model always takes part. The rest is as in `simulate`.

    >>> study = ld.simulate_choice(ld.model("weibull")(5, 1), "exponential", [50], replicates=5)
    >>> study.summary.query("true")["chosen"].tolist()
    [1.0, 1.0, 1.0]
    """
    sampling = Sampling.of(dist, sizes, replicates, seed, censoring)
    return run(ChoiceStudy(ChoiceDesign.of(sampling, models)), executor, progress, output)
