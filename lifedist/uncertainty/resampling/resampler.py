"""The one resampler, for fits and regressions. A seed gives the same resamples on any executor."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from lifedist import limits
from lifedist.arrays import Floats
from lifedist.fitting.estimate import Estimate
from lifedist.fitting.predictors import RegressionStack, laws_of_rows
from lifedist.samples.sample import Sample
from lifedist.samples.schemes import FollowUp, scheme_of
from lifedist.samples.stack import SampleStack
from lifedist.uncertainty.resampling.batches import check_resamples
from lifedist.workers import in_order
from lifedist.workers.tasks import IN_FLIGHT, Progress

Result = TypeVar("Result")

_CELLS = 40_000
_LARGEST_BATCH = 250
_LARGEST_BATCH_BY_UNIT = 25


@dataclass(frozen=True)
class Resampler:
    """`draw(seed, size, numbers)` gives a batch of at most `size`. Each has about `width` rows."""

    draw: Callable[[int, int, range], SampleStack]
    width: int
    description: str
    largest_batch: int = _LARGEST_BATCH

    @classmethod
    def from_model(cls, fit: Estimate) -> Resampler:
        """Lifetimes drawn from the fit, and observed as its data were: the parametric bootstrap."""
        given = fit.specification
        if given.covariates is None:
            scheme = scheme_of(given.sample)
            draw = partial(_together, partial(scheme.draw, fit.distribution))
            return cls(draw, scheme.width, scheme.description)
        follow_up = FollowUp.of_conditions(given.sample, given.covariates.T)
        covariates = given.covariates[:, follow_up.source]
        draw_one = partial(follow_up.draw_units, laws_of_rows(fit.model, fit.z, covariates))
        description = f"each unit keeps its covariates, and {follow_up.description}"
        draw = partial(_one_by_one, draw_one, covariates)
        return cls(draw, given.sample.n, description, _LARGEST_BATCH_BY_UNIT)

    @classmethod
    def for_intervals(cls, fit: Estimate) -> Resampler:
        """`from_model`, unless there are weights, which no model describes."""
        given = fit.specification
        if not given.sample.has_weights:
            return cls.from_model(fit)
        rows = given.sample.collapsed if given.covariates is None else given.sample
        description = "the units are drawn from the data with replacement, each with its weight"
        draw = partial(_one_by_one, rows.resampled, given.covariates)
        return cls(draw, len(rows.count), description, _LARGEST_BATCH_BY_UNIT)

    def map(
        self,
        work: Callable[[SampleStack], Result],
        resamples: int,
        seed: int,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> list[Result]:
        """`work` on each batch of resamples, in order. `progress(done, total)` counts resamples."""
        check_resamples(resamples, seed)
        limits.SIMULATED_UNITS.check(resamples * self.width, "Use fewer resamples")
        size = int(np.clip(_CELLS // self.width, 1, self.largest_batch))
        tasks = [range(first, min(first + size, resamples)) for first in range(0, resamples, size)]

        def report(done: int, _: int) -> None:
            if progress:
                progress(min(done * size, resamples), resamples)

        run = partial(_run, work, partial(self.draw, int(seed), size))
        # Each task carries the rows, which for a large sample are large.
        return in_order(run, tasks, executor, report, 8 if size == 1 else IN_FLIGHT)


def _run(
    work: Callable[[SampleStack], Result], draw: Callable[[range], SampleStack], numbers: range
) -> Result:
    return work(draw(numbers))


def _together(
    draw: Callable[[int, np.random.Generator], SampleStack], seed: int, size: int, numbers: range
) -> SampleStack:
    return draw(len(numbers), np.random.default_rng([seed, numbers.start // size]))


def _one_by_one(
    draw: Callable[[np.random.Generator], Sample],
    covariates: Floats | None,
    seed: int,
    size: int,
    numbers: range,
) -> SampleStack:
    samples = [draw(np.random.default_rng([seed, number])) for number in numbers]
    return (
        SampleStack.of(samples) if covariates is None else RegressionStack.on(covariates, samples)
    )
