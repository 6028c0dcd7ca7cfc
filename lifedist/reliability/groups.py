"""Whether groups of units differ: two suppliers, two treatments."""

from __future__ import annotations

import math
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from operator import call
from typing import Any, cast

import numpy as np
import pandas as pd

from lifedist.display import Plotted, Shown
from lifedist.errors import InputError
from lifedist.fitting.verdict import REGULAR, UNBOUNDED
from lifedist.models import expressions
from lifedist.models.model import Model
from lifedist.regression.covariates import level_text, levels_of, quoted
from lifedist.reliability import group_tests
from lifedist.reliability.answers import Answer
from lifedist.reliability.group_tests import GroupTest
from lifedist.reliability.groupings import labelled
from lifedist.reliability.lives import BLife
from lifedist.samples.sample import Sample
from lifedist.samples.table import LifetimeData
from lifedist.selection.fit import Fit
from lifedist.selection.likelihood_ratio import p_is
from lifedist.selection.plausible import SIMPLE, plausible_models
from lifedist.uncertainty.base import Source, check_interval_method
from lifedist.uncertainty.intervals import two_sided_level
from lifedist.workers import computed, in_order
from lifedist.workers.tasks import Progress

# Not tied to the level: one who asks for 80% intervals does not mean a test at 20%.
SIGNIFICANCE = 0.05


@dataclass(frozen=True, eq=False)
class Group:
    """`life` comes from the group's own fit, `life.fit`. Where there is none, `reason` says why."""

    name: str
    sample: Sample = field(repr=False)
    life: Answer | None = field(default=None, repr=False)
    reason: str = ""


@dataclass(frozen=True, eq=False)
class GroupComparison(Plotted, Shown):
    """What `compare_groups` gives: its tests, and each group's B life.

    `differ` is the verdict of the first of `tests` that has a p, and None if none has. `basis`
    names the models behind the tests and the lives, in a sentence.

    >>> found = ld.reliability.compare_groups("exponential", ld.dataset_table("gehan"), "treat")
    >>> found.differ, found.table()["failures"].tolist()
    (True, [9, 21])
    """

    column: str
    level: float
    groups: tuple[Group, ...]
    tests: tuple[GroupTest, ...]
    differ: bool | None
    sentence: str
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    basis: str = ""

    def table(self) -> pd.DataFrame:
        """By group: units, failures, its life's estimate, lower, upper models, and a note."""
        rows = []
        for group in self.groups:
            life = group.life
            figures = (life.estimate, life.low, life.high) if life else (math.nan,) * 3
            note = " ".join(life.warnings) if life else group.reason
            models = ", ".join(life.models) if life else ""
            rows.append((group.sample.n, group.sample.failures, *figures, models, note))
        index = pd.Index([group.name for group in self.groups], name="group")
        return pd.DataFrame(
            rows, index, ["units", "failures", "estimate", "lower", "upper", "models", "note"]
        )

    def test_table(self) -> pd.DataFrame:
        """By test: statistic, df, p and note."""
        rows = [(test.statistic, test.df, test.p, test.note) for test in self.tests]
        index = pd.Index([test.name for test in self.tests], name="test")
        return pd.DataFrame(rows, index, ["statistic", "df", "p", "note"])

    def __str__(self) -> str:
        return " ".join([self.sentence, *self.warnings, self.basis])


def compare_groups(
    model: expressions.ModelLike | LifetimeData | None,
    data: LifetimeData | str,
    column: str | None = None,
    percent: float = 10,
    level: float = 0.95,
    method: str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    *,
    side: str = "both",
) -> GroupComparison:
    """Test whether the groups in a `column` of `data` share one life, and give each its B life.

    They are said to differ if p is below 0.05. `percent` chooses the B life, and `method`, `level`
    and `side` its interval. With `model` left out or None, that allows for the choice of model.

    >>> ld.reliability.compare_groups(ld.dataset_table("gehan"), "treat").differ
    True
    """
    if isinstance(model, LifetimeData):
        model, data, column = None, model, data  # type: ignore[assignment]
    data, column = cast(LifetimeData, data), cast(str, column)
    chosen, question = None if model is None else expressions.model(model), BLife(percent)
    two_sided_level(level, side)
    if method is not None:
        check_interval_method(method)
    sample, labels = labelled(data, column)
    names = [level_text(each) for each in levels_of(labels)]
    codes = pd.Categorical(labels, levels_of(labels)).codes
    parts = [sample.select(codes == code) for code in range(len(names))]
    tested = chosen or computed(_best_for_all, parts, executor)
    pooled = computed(partial(_fit_if_any, tested, None), sample, executor)
    fitter = partial(_fit, chosen, pooled) if chosen else plausible_models
    own = partial(_group, fitter, question, method, level, side)
    tasks: list[Callable[[], Any]] = [
        partial(group_tests.by_log_rank, sample, codes),
        partial(group_tests.by_scale, tested, sample, labels.rename(str(column)), level),
        partial(_by_separate_fits, tested, pooled, dict(zip(names, parts, strict=True))),
        *(partial(own, name, part) for name, part in zip(names, parts, strict=True)),
    ]
    ranks, scale, separate, *groups = in_order(call, tasks, executor, progress)
    if spared := [group.name for group in groups if not group.sample.failures]:
        note = f"It needs a failure in each group, and {quoted(spared[0])} has none."
        scale, separate = (GroupTest(test.name, note=note) for test in (scale, separate))
    if reason := sample.why_not("A likelihood-ratio test", "weight"):
        scale, separate = (GroupTest(test.name, note=reason) for test in (scale, separate))
    tests = ranks, scale, separate
    notes = []
    if left_out := data.sample.n - sample.n:
        notes.append(f"Units with no {quoted(column)} are left out: {left_out:,} of them.")
    differ, sentence, warnings = _verdict(tests)
    basis = f"Model: {tested.name}, for the likelihood ratios" + (
        " and the lives." if chosen else ". Each group's life allows for the choice of model."
    )
    return GroupComparison(
        column, level, tuple(groups), tests, differ, sentence, warnings, tuple(notes), basis
    )


def _group(
    fitter: Callable[[Sample], Source],
    question: BLife,
    method: str | None,
    level: float,
    side: str,
    name: str,
    sample: Sample,
) -> Group:
    if not sample.failures:
        return Group(name, sample, reason="None of its units failed, so it has no fit of its own.")
    try:
        source = fitter(sample)
        uncertainty = source.uncertainty(method, two_sided_level(level, side))
        return Group(name, sample, question.answer(uncertainty, level, side))
    except InputError as error:
        return Group(name, sample, reason=str(error))


def _best_for_all(parts: list[Sample]) -> Model:
    """The simple law that suits the groups best one by one: pooled, they may look mixed."""

    def merit(model: Model) -> tuple[int, float]:
        made = [_fit_if_any(model, None, part) for part in parts]
        regular = [each.loglik for each in made if each and each.status == REGULAR]
        return len(regular), sum(regular)

    return max(map(expressions.model, SIMPLE), key=merit)


def _by_separate_fits(model: Model, pooled: Fit | None, parts: dict[str, Sample]) -> GroupTest:
    fits = {name: _fit_if_any(model, pooled, part) for name, part in parts.items()}
    return group_tests.by_separate_fits(pooled, fits)


def _fit(model: Model, pooled: Fit | None, sample: Sample) -> Fit:
    """It also climbs from the pooled fit, which the groups' own maxima cannot lie below."""
    starts = [pooled.params] if pooled and pooled.status != UNBOUNDED else []
    return Fit.of(model, sample, "mle", None, starts)


def _fit_if_any(model: Model, pooled: Fit | None, sample: Sample) -> Fit | None:
    try:
        return _fit(model, pooled, sample)
    except InputError:
        return None


def _verdict(tests: tuple[GroupTest, ...]) -> tuple[bool | None, str, tuple[str, ...]]:
    """The order of the tests is fixed, as taking the smallest p would find too many differences."""
    made = [test for test in tests if np.isfinite(test.p)]
    if not made:
        return None, f"The groups cannot be compared. {tests[0].note}", ()
    first, *others = made
    differ, evidence = bool(first.p < SIGNIFICANCE), f"{first.name.lower()}: {p_is(first.p)}"
    if differ:
        sentence = f"The groups differ by more than chance would explain ({evidence})."
    else:
        sentence = (
            f"The data show no clear difference between the groups ({evidence}). "
            "That does not prove them alike."
        )
    sentence = " ".join(filter(None, [sentence, *(test.effect for test in made)]))
    warnings = [
        f"Another test {'does not find a' if differ else 'finds a'} difference "
        f"({test.name.lower()}: {p_is(test.p)}). Look at the curves."
        for test in others
        if (test.p < SIGNIFICANCE) != differ and not test.rough
    ]
    return differ, sentence, tuple([first.note] * first.rough + warnings[:1])
