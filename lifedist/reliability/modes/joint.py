"""The modes' likelihoods as one. They share no parameter, so theirs simply stand side by side."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import linalg

from lifedist.arrays import Floats, Indices
from lifedist.fitting.estimate import Estimate
from lifedist.fitting.likelihood import row_scores
from lifedist.fitting.objective import Order
from lifedist.fitting.problem import Problem
from lifedist.fitting.space import Space
from lifedist.fitting.specification import Specification
from lifedist.models.chains import competing
from lifedist.models.model import Model
from lifedist.models.terms import Parameter, substitute
from lifedist.samples.stack import SampleStack


def renamed(model: Model, mode: Hashable) -> Model:
    """The model with its parameters named for a mode, as in 'shape:Seal'."""
    terms = {p.name: Parameter(f"{p.name}:{mode}", p.domain) for p in model.parameters}
    defaults = {terms[name].name: value for name, value in model.defaults.items()}
    return Model(model.id, model.name, substitute(model.chain, terms), defaults)


def first_to_fail(parts: Sequence[Model], name: str) -> Model:
    """The whole unit's law. Labels tell the modes apart, so no parameter is redundant in it."""
    defaults = {each: value for part in parts for each, value in part.defaults.items()}
    law = competing(*(part.chain for part in parts))
    return Model(" + ".join(part.id for part in parts), name, law, defaults)


@dataclass(frozen=True, eq=False)
class JointSpecification(Specification):
    """`model` has the parameters of the `parts`, in their order."""

    parts: tuple[Specification, ...]

    @cached_property
    def problem(self) -> Problem:
        problems = tuple(part.problem for part in self.parts)
        space = _JointSpace(self.model, self.held, [each.space for each in problems])
        return _JointProblem.joining(space, problems)

    @property
    def key(self) -> None:
        return None

    def loglik(self, params: Mapping[str, float]) -> float:
        values = iter(params[name] for name in self.model.parameter_names)
        return sum(
            part.loglik({name: next(values) for name in part.model.parameter_names})
            for part in self.parts
        )

    def starts(self, count: int) -> Floats:
        each = [part.starts(count) for part in self.parts if part.problem.space.size]
        return np.hstack([np.resize(starts, (count, starts.shape[1])) for starts in each])


def joint_covariance(fits: Sequence[Estimate]) -> Floats:
    """The modes' estimates are uncorrelated, unless the same weighted units serve them all."""
    covariance = linalg.block_diag(*(fit.z_covariance for fit in fits))
    rows = fits[0].sample
    if not rows.has_weights or np.isnan(covariance).any():
        return covariance
    influence = np.vstack([_influence(fit) for fit in fits])
    return (influence * rows.count) @ influence.T


def _influence(fit: Estimate) -> Floats:
    """How far one unit of each row moves z: the inverse information times its weighted score."""
    rows, space = fit.sample, Space(fit.model.parameters, fit.fixed)
    stack = SampleStack(**{name: column[None] for name, column in rows.columns.items()})
    steps = 1e-5 * np.vstack([np.zeros(space.size), np.eye(space.size), -np.eye(space.size)])
    scores = row_scores(fit.model.chain, space, stack, fit.z[space.places] + steps) * rows.weight
    above, below = np.split(scores[1:] @ rows.count, 2)
    influence = np.zeros((len(fit.z), len(rows.count)))
    influence[space.places] = np.linalg.solve((below - above) / 2e-5, scores[0])
    return influence


class _JointSpace(Space):
    def __init__(self, model: Model, held: Mapping[str, float], parts: Sequence[Space]) -> None:
        super().__init__(model.parameters, held)
        self.centre = np.concatenate([part.centre for part in parts])
        self.low = np.concatenate([part.low for part in parts])
        self.high = np.concatenate([part.high for part in parts])
        for part, span in zip(parts, _spans(parts), strict=True):
            self.edges |= {span.start + place: edge for place, edge in part.edges.items()}


def _spans(spaces: Sequence[Space]) -> list[slice]:
    ends = np.cumsum([space.size for space in spaces]).tolist()
    return [slice(end - space.size, end) for space, end in zip(spaces, ends, strict=True)]


@dataclass(frozen=True)
class _ByMode:
    problems: tuple[Problem, ...]

    @cached_property
    def parts(self) -> list[tuple[Problem, slice]]:
        spans = _spans([each.space for each in self.problems])
        return list(zip(self.problems, spans, strict=True))


class _JointObjective(_ByMode):
    def __call__(
        self, z: Floats, rows: Indices | None, order: Order
    ) -> tuple[Floats, Floats, Floats]:
        value, gradient = np.zeros(len(z)), np.zeros(z.shape)
        curvature = np.zeros((*z.shape, z.shape[1]))
        for part, span in self.parts:
            own, gradient[:, span], curvature[:, span, span] = part.objective(
                z[:, span], rows, order
            )
            value += own
        return value, gradient, curvature


class _JointSpikes(_ByMode):
    """The sharpest peak in any mode whose law is flexible enough to raise one."""

    def __call__(self, z: Floats, rows: Indices | None) -> Floats:
        ratio = np.zeros(len(z))
        for part, span in self.parts:
            if part.spikes and not part.rigid:
                ratio = np.fmax(ratio, part.spikes(z[:, span], rows))
        return np.maximum(ratio, 1.0)

    def coarsened(self, size: int) -> _JointSpikes:
        thinned = (replace(p, spikes=p.spikes and p.spikes.coarsened(size)) for p in self.problems)
        return _JointSpikes(tuple(thinned))


class _JointProblem(Problem):
    objective: _JointObjective

    @classmethod
    def joining(cls, space: Space, problems: tuple[Problem, ...]) -> Problem:
        rigid = all(each.rigid for each in problems)
        return cls(space, _JointObjective(problems), _JointSpikes(problems), rigid)  # type: ignore[arg-type]

    def coarsened(self, size: int) -> Problem:
        whole = self.objective.problems
        coarse = tuple(each.coarsened(size) for each in whole)
        unchanged = all(a is b for a, b in zip(whole, coarse, strict=True))
        return self if unchanged else self.joining(self.space, coarse)
