"""The cross-validated log score: the log-likelihood of units that a fit has not seen."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral

import numpy as np

from lifedist.arrays import Floats
from lifedist.errors import InputError, check_whole
from lifedist.fitting.likelihood import loglik
from lifedist.fitting.refit import refit
from lifedist.fitting.verdict import UNBOUNDED
from lifedist.models.model import Model
from lifedist.samples.sample import Sample
from lifedist.samples.stack import SampleStack
from lifedist.selection.criteria import Scored
from lifedist.selection.entries import flaw_of
from lifedist.selection.fit import fit

MOST_FOLDS = 100
_DEALT_SINGLY = 100_000  # with more units, chance alone makes the folds all but equal
_ROWS_AT_ONCE = 200_000


@dataclass(frozen=True)
class Folds:
    """The units dealt at random into `count` folds, whatever the order of their rows.

    Dealing in order of age would make each fold resemble the rest, and so hide overfitting.
    """

    sample: Sample
    count: int
    seed: int

    @classmethod
    def of(cls, sample: Sample, count: int, seed: int) -> Folds:
        if not (isinstance(count, Integral) and 2 <= count <= MOST_FOLDS):
            raise InputError(f"The number of folds must be a whole number from 2 to {MOST_FOLDS}.")
        check_whole(seed, "seed")
        return cls(sample.collapsed, min(count, sample.n), seed)

    @cached_property
    def _units(self) -> Floats:
        """By fold and row."""
        rng, units = np.random.default_rng(self.seed), self.sample.count.astype(np.int64)
        if self.sample.n > _DEALT_SINGLY:
            return rng.multinomial(units, np.full(self.count, 1 / self.count)).T.astype(float)
        dealt = np.zeros((self.count, len(units)))
        rows = rng.permutation(np.repeat(np.arange(len(units)), units))
        np.add.at(dealt, (np.arange(len(rows)) % self.count, rows), 1)
        return dealt

    def held_out(self, fold: int) -> Sample:
        return self._with(self._units[fold])

    def training(self, fold: int) -> Sample:
        return self._with(self.sample.count - self._units[fold])

    def _with(self, units: Floats) -> Sample:
        return self.sample.select(units > 0, units[units > 0])


def fold_score(folds: Folds, task: tuple[int, Sequence[Model], bool]) -> float:
    """The score on one fold of the first of some models that can be fitted to the others.

    The task is the fold, the models, and whether a fit with a flaw is passed over. Each gets the
    whole search, as a climb from the fit to all the data would remember the units held out.
    """
    fold, models, sound = task
    training = folds.training(fold)
    for model in models:
        with suppress(InputError):
            made = fit(model, training)
            if made.status != UNBOUNDED and not (sound and (made.stalled or flaw_of(made))):
                return float(loglik(made.distribution, folds.held_out(fold)))
    return np.nan


def training_aicc(folds: Folds, task: tuple[Model, Floats]) -> Floats:
    """A model's AICc without each fold, by quick climbs from a z: enough to put many in order."""
    model, start = task
    found = np.full(folds.count, np.nan)
    batches = min(folds.count, 1 + folds.count * len(folds.sample.count) // _ROWS_AT_ONCE)
    for batch in np.array_split(np.arange(folds.count), batches):
        samples = [folds.training(fold) for fold in batch]
        tops = refit(model, SampleStack.of(samples), start)
        for place in np.flatnonzero(tops.usable):
            value = float(loglik(model.at(tops.z[place]), samples[place]))
            found[batch[place]] = Scored(model.size, value, samples[place]).aicc
    return found


@np.errstate(invalid="ignore")
def gain(scores: Floats, reference: Floats) -> tuple[float, float]:
    """How far one model's total is above another's, with a standard error from the folds."""
    gaps = scores - reference
    return float(gaps.sum()), float(gaps.std(ddof=1) * np.sqrt(len(gaps)))
