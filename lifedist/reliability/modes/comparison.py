"""Which failure mode matters most: each one's own life, and what removing it would gain."""

from __future__ import annotations

import math
from collections.abc import Hashable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from lifedist.arrays import Values
from lifedist.display import Plotted, Shown
from lifedist.errors import InputError
from lifedist.formatting import format_number
from lifedist.models.distribution import Distribution
from lifedist.models.model import Model
from lifedist.reliability import wording
from lifedist.reliability.answers import Answer
from lifedist.reliability.lives import BLife
from lifedist.reliability.modes.fit import ModesFit
from lifedist.reliability.modes.wording import assumptions
from lifedist.reliability.sources import fit_warnings
from lifedist.samples.incidence import UNKNOWN
from lifedist.uncertainty.base import Uncertainty
from lifedist.uncertainty.intervals import Interval, two_sided_level
from lifedist.workers import computed, in_order
from lifedist.workers.tasks import Progress


@dataclass(frozen=True, eq=False)
class Mode:
    """`life` is the B life if no other mode could strike, and `without` the whole unit's if this
    one could not. `gain` is the factor by which that is longer than the whole unit's now.

    The last two are None for a lone mode, and for failures of unknown cause.
    """

    name: Hashable
    life: Answer = field(repr=False)
    without: Answer | None = field(default=None, repr=False)
    gain: Interval | None = None


@dataclass(frozen=True, eq=False)
class ModeComparison(Plotted, Shown):
    """What `compare_modes` gives: the B life of each failure mode, and the gain from removing it.

    `whole` is the whole unit's B life, from `uncertainty`. `notes` are the assumptions.

    >>> modes = ld.fit_modes("exponential", ld.dataset_table("shock_absorbers"))
    >>> ld.reliability.compare_modes(modes, method="wald").gains()["gain"].round(2).tolist()
    [2.75, 1.57]
    """

    fit: ModesFit = field(repr=False)
    uncertainty: Uncertainty = field(repr=False)
    whole: Answer = field(repr=False)
    modes: tuple[Mode, ...]
    sentence: str
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    def table(self) -> pd.DataFrame:
        """By mode: failures, model, parameters, its B life's estimate, lower and upper, a note."""
        rows = {
            each.name: (
                *(each.life.fit.sample.failures, each.life.fit.model.name),
                wording.parameters_text(each.life.fit),
                *(each.life.estimate, each.life.low, each.life.high),
                " ".join(each.life.warnings),
            )
            for each in self.modes
        }
        return _by_mode(rows, "failures model parameters estimate lower upper note")

    def gains(self) -> pd.DataFrame:
        """By mode removed: the B life's estimate, lower and upper, the gain likewise, a note."""
        rows = {
            each.name: (
                *(each.without.estimate, each.without.low, each.without.high),
                *(each.gain.estimate, each.gain.low, each.gain.high),
                " ".join(text for text in each.without.warnings if text not in self.warnings),
            )
            for each in self.modes
            if each.without and each.gain
        }
        return _by_mode(rows, "estimate lower upper gain gain_lower gain_upper note")

    def __str__(self) -> str:
        return " ".join([self.whole.sentence, self.sentence, *self.warnings, *self.notes])


def compare_modes(
    modes: ModesFit,
    percent: float = 10,
    *,
    level: float = 0.95,
    side: str = "both",
    method: str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> ModeComparison:
    """The B life of the whole unit, of each of the `modes` from `fit_modes`, and without each.

    `percent` chooses the B life, and `method`, `level` and `side` its interval.

    >>> modes = ld.fit_modes("weibull", ld.dataset_table("shock_absorbers"))
    >>> bool((ld.reliability.compare_modes(modes).gains()["gain"] > 1).all())
    True
    """
    if not isinstance(modes, ModesFit):
        raise InputError("Give the modes as fit_modes(model, sample, labels).")
    if method == "bayes":
        raise InputError("Modes are compared by their fits. Use 'profile', 'wald' or 'bootstrap'.")
    question = BLife(percent)
    joint = modes.uncertainty(method, two_sided_level(level, side), executor=executor)
    whole = computed(partial(question.answer, level=level, side=side), joint, executor)
    work = partial(_mode, joint, question, level, side)
    each = tuple(in_order(work, modes.fits, executor, progress))
    warnings = tuple(dict.fromkeys([*computed(fit_warnings, modes, executor), *whole.warnings]))
    notes = tuple(assumptions(modes))
    return ModeComparison(modes, joint, whole, each, _verdict(whole, each), warnings, notes)


def _mode(joint: Uncertainty, question: BLife, level: float, side: str, name: Hashable) -> Mode:
    modes = joint.fit
    assert isinstance(modes, ModesFit)
    life = question.answer(modes.fits[name].uncertainty(joint.method, joint.level), level, side)
    if name == UNKNOWN or len(modes.fits) == 1:
        return Mode(name, life)
    rest = modes.without(name)
    without = question.answer(rest.uncertainty(joint.method, joint.level), level, side)
    gain = joint.interval(partial(_gain, rest.model, question.percent / 100))
    return Mode(name, life, without, gain.one_sided(side))


@np.errstate(all="ignore")
def _gain(rest: Model, share: float, whole: Distribution) -> Values:
    params, point = ({n: v[n] for n in rest.parameter_names} for v in (whole.params, whole.point))
    return Distribution(rest, params, point).ppf(share) / whole.ppf(share)


def _verdict(whole: Answer, modes: tuple[Mode, ...]) -> str:
    known = [each for each in modes if each.gain and not math.isnan(each.gain.estimate)]
    if not known:
        return "There is only one mode." * (len(modes) == 1)
    best = max(known, key=lambda each: float(each.gain.estimate) if each.gain else 0.0)
    assert best.without and best.gain
    opening = f"Removing '{best.name}' would gain most: the {whole.title} would "
    if best.without.estimate == math.inf:
        return f"{opening}never be reached."
    return (
        f"{opening}rise from {whole.figure} to {best.without.figure}, a factor of "
        f"{format_number(float(best.gain.estimate), 3)} ({wording.time_range(best.gain, '')})."
    )


def _by_mode(rows: dict[Hashable, Any], columns: str) -> pd.DataFrame:
    index = pd.Index([str(mode) for mode in rows], name="mode")
    return pd.DataFrame(list(rows.values()), index, columns.split())
