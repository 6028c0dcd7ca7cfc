"""One baseline model estimated on the data of a regression."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from lifedist.arrays import Floats
from lifedist.errors import InputError
from lifedist.fitting.covariance import carried
from lifedist.fitting.estimate import Estimate, Maximum
from lifedist.fitting.verdict import LIMIT, UNBOUNDED
from lifedist.models.distribution import Distribution
from lifedist.models.model import Model
from lifedist.regression import wording
from lifedist.regression.case import CaseFit, CaseSpecification
from lifedist.regression.data import RegressionData
from lifedist.regression.design import INTERCEPT
from lifedist.regression.edges import has_edge
from lifedist.regression.laws import AFT, KINDS, check_kind, held_in, located
from lifedist.regression.specification import RegressionSpecification, mapped
from lifedist.samples.sample import Sample
from lifedist.samples.summary import require_spread
from lifedist.selection.criteria import Criteria


@dataclass(frozen=True, eq=False)
class RegressionEstimate(Criteria):
    """With the status "unbounded" there is no estimate: every number is NaN, and `notes` says why.

    `z` holds the baseline's parameters on their unconstrained scales, then a coefficient for each
    column of the matrix. Its covariance is 0 for what is held, and NaN for whatever has no Wald
    error. `loglik` is that of the response as it was given: of log time, if it was that.
    """

    model: Model
    data: RegressionData = field(repr=False)
    status: str
    loglik: float
    fixed: dict[str, float] = field(repr=False)
    z: Floats = field(repr=False)
    z_covariance: Floats = field(repr=False)
    has_edge: bool = field(default=False, repr=False)
    stalled: bool = field(default=False, repr=False)
    lower_tops: tuple[tuple[Maximum, Floats], ...] = field(default=(), repr=False)
    kind: str = AFT

    @classmethod
    def of(
        cls,
        model: Model,
        data: RegressionData,
        fixed: Mapping[str, float] | None = None,
        kind: str = AFT,
    ) -> Self:
        """Run the global search."""
        check_kind(kind)
        held = held_in(model, kind, fixed)
        _require_fittable(model, data, held, kind)
        specification = RegressionSpecification.of(model, kind, held, data)
        top, first = Estimate.maximising(specification), len(model.parameters)
        z = specification.reported(top.z)
        covariance = carried(top.z_covariance, specification.to_reported)
        edge = top.status != UNBOUNDED and has_edge(specification, top.z, top.status == LIMIT)
        if top.stalled or (edge and top.status == LIMIT):
            covariance[first:] = covariance[:, first:] = np.nan
        others = tuple(
            (each, specification.reported(top.model.unconstrained(each.params)))
            for each in top.other_maxima
        )
        value = top.loglik + data.jacobian
        return cls(
            model, data, top.status, value, held, z, covariance, edge, top.stalled, others, kind
        )

    @property
    def name(self) -> str:
        """The baseline's, with the kind of regression unless that is accelerated time."""
        return named(self.model, self.kind)

    @property
    def sample(self) -> Sample:
        return self.data.sample

    @property
    def places(self) -> dict[str, int]:
        """Where each coefficient is in z."""
        places = list(enumerate(self.data.design.names, self._first))
        return {name: place for place, name in places[int(self.kind != AFT) :]}

    @property
    def coefficients(self) -> dict[str, float]:
        """By name: what one more of each adds to the log of life, of the hazard or of the odds.

        One such as 'shape:sex' adds to that parameter on its log or logit scale.
        """
        return {name: float(self.z[place]) for name, place in self.places.items()}

    @property
    def covariance(self) -> pd.DataFrame:
        """That of the coefficients."""
        names, places = list(self.places), list(self.places.values())
        return pd.DataFrame(self.z_covariance[np.ix_(places, places)], names, names)

    @property
    def se(self) -> dict[str, float]:
        """The coefficients' standard errors; NaN where there is none."""
        errors = np.sqrt(self.z_covariance.diagonal())
        return {name: float(errors[place]) for name, place in self.places.items()}

    @property
    def params(self) -> dict[str, float]:
        """The baseline's parameters at x = 0. A scale that the intercept replaces is held fixed."""
        values = self.model.natural(self.z[: self._first]).tolist()
        return dict(zip(self.model.parameter_names, values, strict=True)) | self.fixed

    @property
    def k(self) -> int:
        return free_in(self.model, self.data, self.fixed, self.kind)

    @property
    def stretches_time(self) -> bool:
        """Whether the covariates multiply every B-life alike."""
        return self.kind == AFT and len(self.data.design.parts) == 1

    def require_estimate(self) -> None:
        if self.status == UNBOUNDED:
            raise InputError(self.notes[0])

    def location(self, matrix: Floats) -> Floats:
        """x'b for each row x."""
        return self._law_z(matrix)[..., -1]

    def located_at(self, matrix: Floats) -> tuple[Floats, Floats]:
        """For each row x: the baseline's z there followed by x'b, and the covariance of those."""
        change = np.moveaxis(self._law_z(matrix, np.eye(len(self.z))), 0, -1)
        return self._law_z(matrix), carried(self.z_covariance, change)

    def laws_at(self, matrix: Floats, z: Floats | None = None) -> Distribution:
        """The distribution of life at each row x, at the estimate or for each row of `z`."""
        self.require_estimate()
        return located(self.model, self.kind).at(self._law_z(matrix, z))

    @np.errstate(all="ignore")
    def moved_to(self, matrix: Floats) -> Sample:
        """The sample, with each time as it would have been at its row of `matrix`, or at one.

        That is the age by which the same share has failed.
        """
        sample, own = self.sample, self.data.matrix
        if self.stretches_time:
            shift = self.location(matrix) - self.location(own)
            return sample.rescaled(np.exp(np.clip(shift, -200, 200)), sample.unit)
        before, after = self.laws_at(own), self.laws_at(matrix)

        def clock(time: Floats) -> Floats:
            log_time = after.log_quantile(before.log_curves(np.log(time))[0])
            # Where a law is flat, a trace of the old order keeps each entry before its time.
            return np.exp(np.clip(np.nan_to_num(log_time), -400, 400) + 1e-10 * np.log(time))

        return sample.transformed(clock, sample.unit)

    def fit_at(self, row: Floats, name: str, cautions: tuple[str, ...] = ()) -> CaseFit:
        """The regression as a fit of the law at one row x."""
        self.require_estimate()
        whole = RegressionSpecification.of(self.model, self.kind, self.fixed, self.data)
        case = CaseSpecification.of(whole, row, name)
        model, change, held = case.model, case.forward @ whole.to_own, dict(case.held)
        z, covariance = mapped(change, self.z), carried(self.z_covariance, change)

        def params(z: Floats) -> dict[str, float]:
            return dict(zip(model.parameter_names, model.natural(z).tolist(), strict=True)) | held

        unknown = np.isnan(covariance.diagonal())[: self._first + 1]
        others = (replace(top, params=params(mapped(change, at))) for top, at in self.lower_tops)
        return CaseFit(
            *(model, self.moved_to(row[None]), "mle", self.status, params(z), self.loglik),
            *(held, z, covariance),
            runaway=tuple(np.compress(unknown, model.parameter_names).tolist()),
            stalled=self.stalled,
            other_maxima=tuple(others),
            source=case,
            cautions=cautions,
            pinned=self.stalled or (self.has_edge and self.status == LIMIT),
        )

    @cached_property
    def centre(self) -> CaseFit:
        """The fit at the covariates' means."""
        return self.fit_at(self.sample.mass @ self.data.matrix / self.sample.mass.sum(), self.name)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What a reader must know about this regression, in sentences, the gravest first."""
        return wording.notes(self)

    @property
    def _first(self) -> int:
        """The place of the first coefficient in z."""
        return len(self.model.parameters)

    def _law_z(self, matrix: Floats, z: Floats | None = None) -> Floats:
        """The baseline's z and x'b at each row x, after any leading axis of z."""
        baseline, coefficients = np.split(self.z if z is None else z, [self._first], axis=-1)
        names = (*self.model.parameter_names, INTERCEPT)
        law = np.zeros((*baseline.shape[:-1], len(matrix), len(names)))
        law[..., :-1] = baseline[..., None, :]
        for name, span in self.data.design.spans.items():
            law[..., names.index(name)] = coefficients[..., span] @ matrix[:, span].T
        return law


def named(model: Model, kind: str) -> str:
    return model.name if kind == AFT else f"{model.name} {KINDS[kind].name}"


def free_in(model: Model, data: RegressionData, held: Mapping[str, float], kind: str) -> int:
    return len(model.parameters) - len(held) + len(data.design.slopes) + (kind == AFT)


def _require_fittable(
    model: Model, data: RegressionData, held: dict[str, float], kind: str
) -> None:
    for name in list(data.design.parts)[1:]:
        if name not in model.defaults:
            model.checked({name: 1.0})  # which names the parameters that it has
        if name in held:
            stretch = kind == AFT and name in model.scale_hold
            cause = "the terms themselves set the scale of time" if stretch else "it is held fixed"
            raise InputError(f"'{name}' cannot have covariates of its own, because {cause}.")
    sample, free = data.sample, free_in(model, data, held, kind)
    if kind != AFT:
        model.require_support(sample.lower, sample.upper)
    if not free:
        raise InputError("There is nothing to estimate. Add a term, or hold fewer parameters.")
    if free > 1:
        require_spread(sample)
    if sample.failures < free:
        raise InputError(
            f"{model.name} with these terms has {free} parameters to estimate, but "
            f"only {sample.failures} of the units failed. Use fewer terms or a simpler model."
        )
