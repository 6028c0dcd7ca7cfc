"""A fit of each failure mode, which together serve wherever one fit does."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifedist.arrays import Mask
from lifedist.errors import InputError, NotApplicable, shown
from lifedist.fitting.components import Component
from lifedist.fitting.verdict import LIMIT, REGULAR, UNBOUNDED
from lifedist.formatting import listed
from lifedist.models import expressions
from lifedist.models.expressions import ModelLike
from lifedist.models.model import Model
from lifedist.reliability.modes import wording
from lifedist.reliability.modes.joint import (
    JointSpecification,
    first_to_fail,
    joint_covariance,
    renamed,
)
from lifedist.reliability.modes.samples import failing_only, rows_by_mode
from lifedist.reliability.modes.shares import shares_failed
from lifedist.samples.sample import Sample, as_sample
from lifedist.samples.table import LifetimeData
from lifedist.selection.fit import Fit, fit
from lifedist.uncertainty.base import Uncertainty
from lifedist.uncertainty.bootstrap import Bootstrap, Resamples, check_enough, refit_resamples
from lifedist.workers import in_order
from lifedist.workers.tasks import Progress

USUAL_MODEL = "weibull"


@dataclass(frozen=True, eq=False, kw_only=True)
class ModesFit(Fit):
    """`fits` holds each mode's own. `distribution` is the whole unit's: the first mode to strike.

    `loglik` is the sum of the modes'. It counts the labels, so compare it only with that of other
    models for the same modes. `rows` marks each mode's failures, and `stand_ins` gives, for a mode
    that its model could not be fitted to, the model that was asked for.
    """

    fits: dict[Hashable, Fit] = field(repr=False)
    rows: dict[Hashable, Mask] = field(repr=False)
    stand_ins: dict[Hashable, Model] = field(repr=False)

    @classmethod
    def joining(
        cls,
        sample: Sample,
        fits: dict[Hashable, Fit],
        rows: dict[Hashable, Mask],
        stand_ins: dict[Hashable, Model],
    ) -> ModesFit:
        own = list(fits.values())
        parts = [renamed(each.model, mode) for mode, each in fits.items()]
        kinds = listed(dict.fromkeys(each.model.name for each in own), last="or")
        name = f"{kinds} for each of {len(own)} independent modes" if len(own) > 1 else kinds

        def gathered(attribute: str) -> dict[str, float]:
            pairs = ((mode, getattr(each, attribute)) for mode, each in fits.items())
            return {f"{n}:{mode}": v for mode, values in pairs for n, v in values.items()}

        return cls(
            model=first_to_fail(parts, name),
            sample=sample,
            method="mle",
            status=LIMIT if any(each.status == LIMIT for each in own) else REGULAR,
            params=gathered("params"),
            loglik=sum(each.loglik for each in own),
            fixed=gathered("fixed"),
            z=np.concatenate([each.z for each in own]),
            z_covariance=joint_covariance(own),
            runaway=tuple(f"{n}:{mode}" for mode, each in fits.items() for n in each.runaway),
            fits=fits,
            rows=rows,
            stand_ins=stand_ins,
        )

    @property
    def specification(self) -> JointSpecification:
        parts = tuple(each.specification for each in self.fits.values())
        return JointSpecification(self.model, self.sample, self.method, self.fixed, parts)

    @property
    def labels(self) -> np.ndarray:
        """Each row's mode as it was fitted, and None where it has not failed."""
        labels = np.full(len(self.sample.count), None)
        for mode, rows in self.rows.items():
            labels[rows] = mode
        return labels

    @cached_property
    def components(self) -> tuple[Component, ...]:
        """None are inferred: each failure's mode is given."""
        return ()

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        """What puts every answer in doubt."""
        return wording.cautions(self)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        return (*self.cautions, *wording.assumptions(self))

    def without(self, mode: Hashable) -> ModesFit:
        """The unit as it would be with this mode designed out, and the others unchanged."""
        if mode not in self.fits:
            raise InputError(f"There is no mode {shown(mode)}. Choose from {listed(self.fits)}.")
        if len(self.fits) == 1:
            raise InputError(f"{shown(mode)} is the only mode, so without it nothing would fail.")
        left = [each for each in self.fits if each != mode]
        return self.joining(
            failing_only(self.sample, ~self.rows[mode]),
            {each: self.fits[each] for each in left},
            {each: self.rows[each] for each in left},
            {each: self.stand_ins[each] for each in left if each in self.stand_ins},
        )

    def incidence(self, ages: ArrayLike, after: float = 0.0) -> pd.DataFrame:
        """By age, the share of the units that reached `after` that each mode has failed.

        It is the models' counterpart of `cumulative_incidence`. A row adds up to the share failed.
        """
        return shares_failed({m: f.distribution for m, f in self.fits.items()}, ages, after)

    def uncertainty(
        self, method: str | None = None, level: float = 0.95, **options: Any
    ) -> Uncertainty:
        """As for any fit. The bootstrap resamples each mode apart, as they are independent."""
        if method != "bootstrap" or options.get("priors"):
            return super().uncertainty(method, level, **options)
        check_enough(options.get("resamples", 999), level)
        options.pop("priors", None)
        seed, own = options.pop("seed", 1), self.fits.values()
        drawn = [refit_resamples(f, seed=seed * len(own) + i, **options) for i, f in enumerate(own)]
        fewest = min(drawn, key=lambda each: len(each.z))
        z = np.hstack([each.z[: len(fewest.z)] for each in drawn])
        runaway = np.hstack([each.runaway[: len(fewest.z)] for each in drawn])
        return Bootstrap(self, level, Resamples(z, runaway, fewest.tally, fewest.scheme))

    def goodness(self, bootstrap: int | None = None, *more: Any, **options: Any) -> Any:
        if bootstrap:
            raise NotApplicable("Test each mode's own fit instead, as in fits[mode].goodness(999).")
        return super().goodness()


def fit_modes(
    model: ModelLike | Mapping[Any, ModelLike],
    sample: Sample | LifetimeData | ArrayLike,
    labels: ArrayLike | None = None,
    fixed: Mapping[Any, Mapping[str, float]] | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> ModesFit:
    """Fit each failure mode (competing risk) with all the other units as suspensions.

    `model` serves every mode, or gives one by mode, with the Weibull for any left out. `labels`
    has each row's mode, and is not read for a unit still running. Data that were read with a column
    of modes need none. Failures with no label are fitted as one more mode, "Unknown", so that they
    count for the whole unit. `fixed` holds parameters by mode, as in {"Seal": {"shape": 2}}. The
    modes are taken to be independent.

    >>> modes = ld.fit_modes("weibull", ld.dataset_table("shock_absorbers"))
    >>> [each.sample.failures for each in modes.fits.values()]
    [7, 4]
    """
    if isinstance(sample, LifetimeData):
        labels = sample.modes if labels is None else labels  # type: ignore[assignment]
        sample = sample.sample
    if labels is None:
        raise InputError("Give each row's failure mode as labels, or read the file with mode=.")
    whole = as_sample(sample)
    whole.refuse("A fit of each mode", "cutoff", instead="Fit the whole unit instead.")
    rows = rows_by_mode(whole, labels)
    given = model if isinstance(model, Mapping) else dict.fromkeys(rows, model)
    if not isinstance(fixed, Mapping | None):
        raise InputError("Give the held parameters by mode, as in {'Seal': {'shape': 2}}.")
    if strangers := [mode for mode in (*given, *(fixed or {})) if mode not in rows]:
        raise InputError(f"There is no mode {shown(strangers[0])}. Choose from {listed(rows, 12)}.")
    models = {mode: expressions.model(given.get(mode, USUAL_MODEL)) for mode in rows}
    held = {mode: each.held_with((fixed or {}).get(mode)) for mode, each in models.items()}
    tasks = [(models[mode], failing_only(whole, rows[mode]), held[mode]) for mode in rows]
    fits = dict(zip(rows, in_order(_fit_or_constant, tasks, executor, progress), strict=True))
    stand_ins = {mode: each for mode, each in models.items() if fits[mode].model != each}
    return ModesFit.joining(whole, fits, rows, stand_ins)


def _fit_or_constant(task: tuple[Model, Sample, dict[str, float]]) -> Fit:
    """A mode that cannot show its shape must still count for the whole unit."""
    model, sample, held = task
    with suppress(InputError):
        if (made := fit(model, sample, fixed=held)).status != UNBOUNDED and not made.stalled:
            return made
    return fit("exponential", sample)
