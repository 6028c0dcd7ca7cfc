"""A model's rivals: its own sub-models, and the strongest others with no more parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import cached_property, partial
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifedist.arrays import Floats
from lifedist.errors import InputError
from lifedist.fitting.estimate import DISTINCT
from lifedist.models import expressions
from lifedist.models.catalogue import CATALOGUE
from lifedist.models.model import Model
from lifedist.samples.sample import Sample, as_sample
from lifedist.samples.summary import require_spread
from lifedist.selection import rival_wording
from lifedist.selection.comparison import Comparison
from lifedist.selection.cross_validation import Folds, fold_score, gain, training_aicc
from lifedist.selection.entries import Entry, assess, submodels_of
from lifedist.selection.rival_candidates import built_up_to, catalogue_up_to
from lifedist.selection.rival_wording import BUILT, LISTED, ON_TRIAL, SUBMODEL
from lifedist.workers import Progress, in_order

MOST_BUILT = 1000
_OUT_OF_REACH = 20.0  # in AICc. Leaving one fold out does not make such a model the best.
_FALLBACKS = 10  # for a fold on which the best by a quick climb turns out to have a flaw

Run = Callable[[Callable[[Any], Any], Sequence[Any]], list[Any]]


@dataclass(frozen=True, eq=False)
class Rivals:
    """`comparison` ranks the model and its rivals, and `roles` says where each came from.

    `counts` has the number of models tried, by role. `scores` has each one's log score by fold,
    and `search_scores` that of whichever rival was best without the fold.
    """

    model: str
    comparison: Comparison = field(repr=False)
    roles: dict[str, str]
    counts: dict[str, int]
    scores: dict[str, Floats] = field(repr=False)
    search_scores: Floats | None = field(repr=False)

    @property
    def models(self) -> list[str]:
        """The rivals' ids: the sub-models, and then the strongest others."""
        return [each for each in self.roles if each != self.model]

    @property
    def tried(self) -> int:
        return sum(self.counts.values())

    @cached_property
    def table(self) -> pd.DataFrame:
        """By id, best first. `cv` is the log score, and `cv_gain` its lead over the model's."""
        columns = ["name", "status", "flaw", "k", "loglik", "aicc", "delta", "note"]
        table = self.comparison.table[columns].copy()
        table.insert(1, "role", pd.Series(self.roles))
        if self.scores:
            own = self.scores[self.model]
            gains = {each: gain(self.scores[each], own) for each in self.models}
            table["cv"] = pd.Series({each: float(x.sum()) for each, x in self.scores.items()})
            table["cv_gain"] = pd.Series({each: x[0] for each, x in gains.items()}, dtype=float)
            table["cv_se"] = pd.Series({each: x[1] for each, x in gains.items()}, dtype=float)
        return table[[*table.columns.drop("note"), "note"]]

    @property
    def search_gain(self) -> tuple[float, float]:
        """The log score of the whole search above the model's, and its standard error."""
        if self.search_scores is None:
            return np.nan, np.nan
        return gain(self.search_scores, self.scores[self.model])

    @property
    def method(self) -> str:
        """How many models were tried, and how they were scored."""
        folds = len(self.scores[self.model]) if self.scores else 0
        return rival_wording.method(self.counts, int(self.table.at[self.model, "k"]), folds)

    @property
    def verdict(self) -> str:
        """Whether the model beats its rivals, by AICc and on the units held out."""
        sentences = [rival_wording.by_aicc(self.model, self.comparison.ranking)]
        if self.search_scores is not None and np.isfinite(self.table.at[self.model, "aicc"]):
            totals = float(self.scores[self.model].sum()), float(self.search_scores.sum())
            name = self.table.at[self.model, "name"]
            sentences.append(rival_wording.by_score(name, *totals, self.search_gain[1]))
        return " ".join(sentences)


def find_rivals(
    model: expressions.ModelLike,
    sample: Sample | ArrayLike,
    *,
    strongest: int = 5,
    search: int = 60,
    folds: int = 10,
    seed: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Rivals:
    """A model's sub-models, and the `strongest` others by AICc that have no more parameters.

    The others are the catalogue's, and up to `search` built from generators, sums and mixtures.
    The log score is cross-validated in `folds` folds, dealt by `seed`; 0 leaves it out.

    >>> rivals = ld.find_rivals("weibull", [2, 4, 5, 9, 11, 20], strongest=0, search=0, folds=0)
    >>> "exponential" in rivals.models
    True
    """
    subject, sample = expressions.model(model), as_sample(sample)
    for name, value in (("strongest", strongest), ("search", search)):
        if not (isinstance(value, Integral) and 0 <= value <= MOST_BUILT):
            raise InputError(f"'{name}' must be a whole number from 0 to {MOST_BUILT:,}.")
    require_spread(sample)
    dealt = Folds.of(sample, folds, seed) if folds else None
    run = partial(in_order, executor=executor, progress=progress)

    subject.require_support(sample.lower, sample.upper)
    roles = {each.id: SUBMODEL for each in submodels_of(subject)}
    for each in catalogue_up_to(subject.size, sample):
        if subject.id not in (each.id, each.construction):
            roles.setdefault(each.id, LISTED)
    own, *entries = run(partial(assess, sample), [subject, *map(expressions.model, roles)])
    ranking = Comparison(sample, (own, *entries)).ranking
    offered = built_up_to(subject.size, ranking, sample)
    built = [each for each in offered if each not in {subject.id, *roles}][:search]
    entries += run(partial(_assessed, sample), built)
    roles |= dict.fromkeys(built, BUILT)

    others = [each for each in Comparison(sample, (own, *entries)).ranking if each.id in roles]
    inside = [each for each in others if roles[each.id] == SUBMODEL]
    shown = (own, *inside, *strongest_of(others, inside)[:strongest])
    scores, search_scores = _cross_validated(dealt, shown, others, run) if dealt else ({}, None)
    return Rivals(
        model=subject.id,
        comparison=Comparison(sample, shown),
        roles={each.id: roles.get(each.id, ON_TRIAL) for each in shown},
        counts={role: list(roles.values()).count(role) for role in (SUBMODEL, LISTED, BUILT)},
        scores=scores,
        search_scores=search_scores,
    )


def strongest_of(ranking: Iterable[Entry], besides: Sequence[Entry] = ()) -> list[Entry]:
    """The ranked fits with no flaw, less those that only repeat another's likelihood.

    Many constructions are one family under other names, or reach a simpler one in a limit.
    """
    kept: list[Entry] = []
    # Of two with one AICc, the catalogue's has the better-known name.
    ranked = (each for each in ranking if np.isfinite(each.figure("aicc")) and not each.flaw)
    for entry in sorted(ranked, key=lambda e: (round(e.figure("aicc"), 2), e.id not in CATALOGUE)):
        gaps = (abs(entry.figure("loglik") - each.figure("loglik")) for each in (*besides, *kept))
        if not any(gap < DISTINCT / 10 for gap in gaps):
            kept.append(entry)
    return kept


def _assessed(sample: Sample, model_id: str) -> Entry:
    """By id, so that the work of building a model is the executor's too."""
    return assess(sample, expressions.model(model_id))


def _cross_validated(
    folds: Folds, shown: Sequence[Entry], others: Sequence[Entry], run: Run
) -> tuple[dict[str, Floats], Floats | None]:
    """The scores of the models shown, and of the choice among `others` made anew on each fold."""

    def model_of(entry: Entry) -> Model:
        return entry.estimate["model"]

    each_fold = range(folds.count)
    fitted = [entry for entry in shown if entry.figures]
    tasks = [(fold, [model_of(entry)], False) for entry in fitted for fold in each_fold]
    best = min((each.figure("aicc") for each in strongest_of(others)), default=np.nan)
    close = [entry for entry in others if entry.figure("aicc") < best + _OUT_OF_REACH]
    if close:
        starts = [(model_of(entry), entry.estimate["z"]) for entry in close]
        order = np.argsort(run(partial(training_aicc, folds), starts), axis=0, kind="stable")
        tasks += [(f, [starts[i][0] for i in order[:_FALLBACKS, f]], True) for f in each_fold]
    found = np.reshape(run(partial(fold_score, folds), tasks), (-1, folds.count))
    scores = {entry.id: np.full(folds.count, np.nan) for entry in shown}
    scores |= {entry.id: row for entry, row in zip(fitted, found, strict=False)}
    return scores, found[-1] if close else None
