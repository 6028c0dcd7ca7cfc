"""An objective as the optimiser sees it: in its own coordinates, with a test for spikes."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from lifedist.arrays import Floats, Indices
from lifedist.fitting import estimators
from lifedist.fitting.moving_ends import MovingEnds
from lifedist.fitting.objective import Objective, Order
from lifedist.fitting.space import Space
from lifedist.fitting.spikes import Spikes
from lifedist.fitting.tuning import RIGID_ALLOWANCE
from lifedist.models.model import Model
from lifedist.samples.stack import SampleStack

Evaluate = Callable[[Floats, Indices | None, Order], tuple[Floats, Floats, Floats]]


@dataclass(frozen=True)
class Problem:
    """`objective` and `spikes` take the free z, and the sample that each row of it belongs to."""

    space: Space
    objective: Evaluate
    spikes: Spikes | None = None
    rigid: bool = False
    ends: MovingEnds | None = field(default=None, kw_only=True)
    mixed: bool = field(default=False, kw_only=True)  # whether its law may mix populations

    @classmethod
    def of(
        cls, model: Model, stack: SampleStack, method: str, held: Mapping[str, float]
    ) -> Problem:
        # The optimiser's tolerances take a unit to weigh about 1.
        stack = replace(stack, weight=stack.weight / mean_weight(stack))
        first_failure = np.where(stack.count > 0, stack.upper, np.inf).min(axis=1)
        failed = np.where(stack.upper < np.inf, stack.count, 0.0)
        log_time = np.vdot(np.log(np.where(failed > 0, stack.upper, 1.0)), failed) / max(
            failed.sum(), 1
        )
        last_time = np.where(stack.count > 0, stack.lower, 0.0).max(axis=1)
        space = Space.of(model, held, first_failure, float(log_time), last_time)
        objective = estimators.objective(method, model.chain, space, stack)
        spikes = None
        if method not in estimators.DISTANCES:
            spikes = Spikes.of(model.chain, space, stack, model.fixed_support)
        ends = MovingEnds.of(model.chain, space, held, first_failure, last_time)
        rigid = space.law_size <= 2 and not model.modes
        return cls(space, objective, spikes, rigid, ends=ends, mixed=model.may_mix)

    def coarsened(self, size: int) -> Problem:
        """A stand-in of about `size` rows for a large lone sample; itself, for a small one.

        Rows with covariates cannot be merged.
        """
        whole = self.objective
        if not isinstance(whole, Objective) or whole.width <= 1.5 * size or self.space.predictors:
            return self
        spikes = self.spikes and self.spikes.coarsened(size)
        return replace(self, objective=whole.coarsened(size), spikes=spikes)

    def __call__(
        self, w: Floats, rows: Indices | None, order: Order
    ) -> tuple[Floats, Floats, Floats]:
        """Value, gradient and curvature in w. Where any is not finite, the value is -inf."""
        value, gradient, curvature = self.objective(self.space.z(w, rows), rows, order)
        slope = self.space.slope(w)
        gradient = gradient * slope
        size = value + np.vecdot(gradient, gradient)
        if order == Order.CURVATURE:
            curvature *= slope[:, :, None] * slope[:, None, :]
            size += curvature.trace(axis1=1, axis2=2)
        if not np.vdot(size, size) < np.inf:  # the quickest way to see that all is well
            broken = ~(np.abs(size) < 1e200)
            value[broken], gradient[broken], curvature[broken] = -np.inf, 0.0, 0.0
        return value, gradient, curvature

    def spike_ratio(self, w: Floats, rows: Indices | None = None) -> Floats:
        return self._ratio(self.space.z(w, rows), rows)

    def _ratio(self, z: Floats, rows: Indices | None) -> Floats:
        if self.spikes is None:
            return np.zeros(len(z))
        ratio = self.spikes(z, rows)
        return ratio / RIGID_ALLOWANCE if self.rigid else ratio


def mean_weight(stack: SampleStack) -> float:
    """What the value of a problem is multiplied by to give the weighted log-likelihood."""
    return float(stack.mass.sum() / max(stack.count.sum(), 1e-300)) or 1.0
