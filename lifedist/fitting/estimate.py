"""One model estimated on one sample."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np

from lifedist.arrays import Floats
from lifedist.errors import InputError
from lifedist.fitting import wording
from lifedist.fitting.components import Component, components
from lifedist.fitting.covariance import completed
from lifedist.fitting.estimators import check_method
from lifedist.fitting.likelihood import loglik
from lifedist.fitting.search import search
from lifedist.fitting.stack import SampleStack
from lifedist.fitting.verdict import REGULAR, UNBOUNDED, Estimates
from lifedist.models.distribution import Distribution
from lifedist.models.model import Model
from lifedist.samples.sample import Sample
from lifedist.samples.summary import require_spread

DISTINCT = 0.01  # maxima closer than this in value are taken to be one


@dataclass(frozen=True)
class Maximum:
    """A lower top of the objective that the search also found."""

    status: str
    loglik: float
    params: dict[str, float]


@dataclass(frozen=True, eq=False)
class Estimate:
    """With the status "unbounded" there is no estimate: every number is NaN, and `notes` says why.

    `z` holds all the parameters on their unconstrained scales. `z_covariance` is theirs, with 0 for
    a parameter in `fixed` and NaN for one in `runaway`.
    """

    model: Model
    sample: Sample = field(repr=False)
    method: str
    status: str
    params: dict[str, float]
    loglik: float
    fixed: dict[str, float] = field(repr=False)
    z: Floats = field(repr=False)
    z_covariance: Floats = field(repr=False)
    runaway: tuple[str, ...] = field(default=(), repr=False)
    stalled: bool = field(default=False, repr=False)  # a limit at which the value was still rising
    other_maxima: tuple[Maximum, ...] = field(default=(), repr=False)

    @classmethod
    def of(
        cls, model: Model, sample: Sample, method: str, fixed: Mapping[str, float] | None
    ) -> Self:
        """Run the global search."""
        check_method(method, sample)
        held = model.held_with(fixed)
        size, free = len(model.parameters), len(model.parameters) - len(held)
        if not free:
            params = {name: held[name] for name in model.parameter_names}
            value, z = float(loglik(model(**params), sample)), model.unconstrained(params)
            return cls(
                model, sample, method, REGULAR, params, value, held, z, np.zeros((size, size))
            )
        _require_enough(model, sample, method, free)
        found = search(model, sample, method, held)
        tops = completed(model, found.take(found.usable), SampleStack.of([sample]), method, held)
        maxima = _confirmed(model, sample, method, held, tops)
        if not maxima and not (found.status == UNBOUNDED).any():
            raise InputError(wording.cannot_be_computed(model))
        if maxima and sample.failures < free:
            raise InputError(wording.too_few_failures(model, sample, free))
        if not maxima:
            params = {name: held.get(name, np.nan) for name in model.parameter_names}
            nothing = np.full((size, size), np.nan)
            return cls(model, sample, method, UNBOUNDED, params, np.nan, held, nothing[0], nothing)
        (place, best), *others = maxima.items()
        names = zip(model.parameter_names, tops.runaway[place], strict=True)
        return cls(
            *(model, sample, method, best.status, best.params, best.loglik, held),
            z=tops.z[place],
            z_covariance=tops.covariance[place],
            runaway=tuple(name for name, runs in names if runs),
            stalled=bool(tops.stalled[place]),
            other_maxima=tuple(maximum for _, maximum in others),
        )

    @property
    def free(self) -> tuple[str, ...]:
        """The parameters that were estimated."""
        return tuple(name for name in self.params if name not in self.fixed)

    @property
    def distribution(self) -> Distribution:
        if self.status == UNBOUNDED:
            raise InputError(self.notes[0])
        return self.model(**self.params)

    @property
    def se(self) -> dict[str, float]:
        """Standard errors. NaN for a parameter that is held fixed or runs away."""
        with np.errstate(all="ignore"):
            spread = np.sqrt(self.z_covariance.diagonal())
            errors = [
                p.domain.slope(self.z[i]) * spread[i] for i, p in enumerate(self.model.parameters)
            ]
        return {
            name: float(error) if 0 < error < np.inf else np.nan
            for name, error in zip(self.params, errors, strict=True)
        }

    @cached_property
    def components(self) -> tuple[Component, ...]:
        """For a sum or a mixture, each component's share of the failures."""
        return () if self.status == UNBOUNDED else components(self.distribution, self.sample)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What a reader must know about this fit, in sentences, the gravest first."""
        return wording.notes(self)


def _require_enough(model: Model, sample: Sample, method: str, free: int) -> None:
    if free > 1 or not sample.failures:
        require_spread(sample)
    rows = sample.collapsed
    failures = rows.upper[rows.failed]
    # Failures at one time that no unit outlasts give a verdict, not a refusal: it is "unbounded".
    collapses = method == "mle" and rows.exact.any() and failures.min() >= rows.lower.max()
    if sample.failures < free and not collapses:
        raise InputError(wording.too_few_failures(model, sample, free))
    if method != "mle" and len(failures) < min(free, 2):
        raise InputError(
            "Every failure is at the same time, which cannot shape a curve. Use maximum likelihood."
        )


def _confirmed(
    model: Model, sample: Sample, method: str, held: Mapping[str, float], tops: Estimates
) -> dict[int, Maximum]:
    """The distinct tops, by row, whose parameters give their value again as plain doubles."""
    kept: dict[int, Maximum] = {}
    values = model.natural(tops.z)
    for place, value in enumerate(tops.value):
        twin = next((i for i in kept if tops.value[i] - value < DISTINCT), None)
        if twin is not None or not all(
            p.domain.contains(v) for p, v in zip(model.parameters, values[place], strict=True)
        ):
            continue
        params = dict(zip(model.parameter_names, values[place].tolist(), strict=True)) | dict(held)
        reached = float(loglik(model(**params), sample))
        if method != "mle" or abs(reached - value) < 1e-3 + 1e-10 * abs(value):
            kept[place] = Maximum(str(tops.status[place]), reached, params)
    return kept
