"""Many models fitted to one sample, and ranked."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifedist.display import Plotted, Shown
from lifedist.errors import InputError
from lifedist.fitting.verdict import UNBOUNDED
from lifedist.models.expressions import ModelLike, model
from lifedist.samples.sample import Sample, as_sample
from lifedist.samples.summary import require_spread
from lifedist.selection.data_warnings import data_warnings
from lifedist.selection.entries import CRITERIA, Entry, assess, without_false_maxima
from lifedist.selection.estimates import estimates_of
from lifedist.selection.fit import Fit
from lifedist.selection.goodness import STATISTICS
from lifedist.selection.lineups import chosen_models
from lifedist.selection.ranking_goodness import goodness_tables
from lifedist.selection.recommendation import Recommendation, recommend
from lifedist.workers import Progress, run_tasks

Models = ModelLike | Iterable[ModelLike] | None


@dataclass(frozen=True, eq=False)
class Comparison(Plotted, Shown):
    """Models fitted to one sample: their ranked `table`, their `fits` and a `recommendation`.

    Make one with `Comparison.of`. Models with equal figures keep the order in which they were
    given.

    >>> comparison = ld.Comparison.of(ld.dataset("glass_fibres"), ["gamma", "weibull"])
    >>> comparison.recommendation.model, comparison.fit("gamma").status
    ('weibull', 'regular')
    """

    sample: Sample
    entries: tuple[Entry, ...] = field(repr=False)

    @classmethod
    def of(
        cls,
        sample: Sample | ArrayLike,
        models: Models = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> Comparison:
        """As `compare`, but with the fits and the recommendation as well as the table."""
        *_, whole = comparisons(sample, models, executor, progress)
        return whole

    @classmethod
    def of_fits(cls, fits: Sequence[Fit]) -> Comparison:
        """Rank fits that are already made."""
        if not all(isinstance(each, Fit) for each in fits):
            raise InputError("Give a list of fits, such as [fit('weibull', sample), ...].")
        if len({fit.sample.fingerprint for fit in fits}) != 1:
            raise InputError("Only fits to the same data can be ranked. Give one or more of those.")
        if len({fit.model.id for fit in fits}) < len(fits):
            raise InputError("A table has one row for each model. Give one fit of each.")
        return cls(fits[0].sample, tuple(assess(fit.sample, fit) for fit in fits))

    @cached_property
    def ranking(self) -> tuple[Entry, ...]:
        """The entries by AICc, then those that have only the other criteria, then the rest."""

        def place(entry: Entry) -> tuple[float, ...]:
            # Rounded, so that one family under two names is not ordered by the search's noise.
            figures = np.round([entry.figure("aicc"), entry.figure("aic")], 5)
            return tuple(np.nan_to_num(figures, nan=np.inf))

        return tuple(sorted(without_false_maxima(self.entries), key=place))

    @cached_property
    def table(self) -> pd.DataFrame:
        """By model id, best first. `delta` and `weight` are those of AICc."""
        entries = self.ranking
        aicc = np.array([entry.figure("aicc") for entry in entries])
        ranked = np.isfinite(aicc)
        delta = aicc - aicc[ranked].min(initial=np.inf)
        support = np.exp(-delta / 2)
        statistics = STATISTICS if self.sample.is_complete else ("ks", "cvm", "ad")
        columns = {
            "name": [entry.name for entry in entries],
            "rank": pd.array(np.where(ranked, np.cumsum(ranked), np.nan), dtype="Int64"),
            "status": [entry.status for entry in entries],
            "k": [entry.k for entry in entries],
            **{name: [entry.figure(name) for entry in entries] for name in CRITERIA},
            "delta": delta,
            "weight": support / (support[ranked].sum() or np.nan),
            **{name: [entry.figure(name) for entry in entries] for name in statistics},
            "flaw": [entry.flaw for entry in entries],
            "note": [" ".join(entry.notes) for entry in entries],
        }
        return pd.DataFrame(columns, index=pd.Index([e.id for e in entries], name="model"))

    @cached_property
    def recommendation(self) -> Recommendation:
        """The model to use, with the reason as `text`."""
        return recommend(self.ranking, data_warnings(self.sample))

    @cached_property
    def fits(self) -> dict[str, Fit]:
        """By model id, best first: every fit that was made, unbounded ones too."""
        made = [entry for entry in self.ranking if entry.estimate]
        return {entry.id: Fit(sample=self.sample, **entry.estimate) for entry in made}

    def estimates(self) -> pd.DataFrame:
        """Every fit's parameters, best fit first: model, parameter, estimate, se and note.

        A parameter that has run away has no estimate, and its note says where it ran.

        >>> ld.Comparison.of([2, 4, 9], "exponential").estimates()["estimate"].round(3).tolist()
        [5.0]
        """
        return estimates_of(self.fits.values())

    def goodness(
        self,
        bootstrap: int = 999,
        seed: int = 1,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> pd.DataFrame:
        """By model id, each distance with its p-value from `bootstrap` refitted resamples.

        They allow for the estimation, and for any censoring. `resamples` counts those used.

        >>> ld.Comparison.of([2, 4, 5, 9], "exponential").goodness(19)["resamples"].tolist()
        [19]
        """
        *_, whole = goodness_tables(self.maxima, bootstrap, seed, executor, progress)
        return whole

    @property
    def estimated(self) -> list[Fit]:
        """The fits that have an estimate, best first."""
        return [fit for fit in self.fits.values() if fit.status != UNBOUNDED]

    @property
    def maxima(self) -> list[Fit]:
        """The fits that have figures in the table, best first."""
        return [self.fits[each.id] for each in self.ranking if each.figures and each.estimate]

    def fit(self, name: ModelLike) -> Fit:
        """One model's fit. Raises InputError with the reason if there is none."""
        wanted = model(name)
        if wanted.id in self.fits:
            return self.fits[wanted.id]
        reasons = (entry.notes[0] for entry in self.ranking if entry.id == wanted.id)
        raise InputError(next(reasons, f"{wanted.name} was not compared. Add it to the models."))


def compare(
    sample: Sample | ArrayLike,
    models: Models = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Fit `models`, by default the whole catalogue, and rank them by AICc, best first.

    Give ids, expressions and ready sets, as a list or as one string with commas. A model that
    cannot be fitted has a row with the reason, and no figures. `Comparison.of` keeps the fits too.

    >>> list(ld.compare(ld.dataset("glass_fibres"), "lognormal, gamma, weibull").index)
    ['weibull', 'gamma', 'lognormal']
    """
    return Comparison.of(sample, models, executor, progress).table


def comparisons(
    sample: Sample | ArrayLike,
    models: Models = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    known: Iterable[Fit] = (),
) -> Generator[Comparison, None, None]:
    """An ever fuller comparison as each fit finishes. `known` fits are not made again."""
    sample = as_sample(sample)
    chosen = chosen_models(models, sample)
    require_spread(sample)
    made = {fit.model: fit for fit in known if fit.sample.fingerprint == sample.fingerprint}
    tasks = [made.get(each, each) for each in chosen]
    yield from growing(sample, run_tasks(partial(assess, sample), tasks, executor, progress))


def growing(
    sample: Sample, results: Generator[tuple[int, Entry], None, None]
) -> Generator[Comparison, None, None]:
    """A comparison of the entries so far, in their tasks' order, after each that arrives."""
    entries: dict[int, Entry] = {}
    with closing(results):
        for place, entry in results:
            entries[place] = entry
            yield Comparison(sample, tuple(entries[each] for each in sorted(entries)))
