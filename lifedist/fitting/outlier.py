"""The climb towards a spike on a lone outlier, stopped while it is still a curve.

A failure far from the rest needs a component of its own, which then narrows onto it without end.
With the spikes discarded, all that may be left is the model without that component, which fits far
worse than curves that are no spikes at all.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lifedist.arrays import Floats, Indices
from lifedist.fitting.objective import Order
from lifedist.fitting.optimiser import Climbers, score
from lifedist.fitting.problem import Problem
from lifedist.fitting.spikes import Spikes
from lifedist.fitting.verdict import LIMIT, Estimates, judge
from lifedist.samples.sample import Sample

_CHANCE_GAIN = 3.0  # what a component can gain on any one failure, outlier or not
_SHARPEST = 2.0  # as a spike ratio
_STEPS = 25


def lured_by_an_outlier(problem: Problem, found: Estimates, sample: Sample) -> bool:
    """Whether a spike on one untied failure lies far above the best that is no spike."""
    far_above = found.z[found.value > found.best.value[0] + _CHANCE_GAIN]
    if not len(far_above) or not isinstance(problem.spikes, Spikes):
        return False
    rows = sample.collapsed
    peaks = problem.spikes.peaks(far_above[:, problem.space.places])
    return any(rows.count[rows.exact & (rows.lower == peak)].sum() == 1 for peak in peaks)


def short_of_the_spike(problem: Problem, starts: Floats, found: Estimates) -> Estimates:
    """The highest that climbs get without a step into a spike, if that is far above `found`."""
    spikes = problem.spikes
    assert spikes is not None

    def fenced(z: Floats, rows: Indices | None, order: Order) -> tuple[Floats, Floats, Floats]:
        value, gradient, curvature = problem.objective(z, rows, order)
        return np.where(spikes(z, rows) < _SHARPEST, value, -np.inf), gradient, curvature

    inside = replace(problem, objective=fenced)
    climbers = Climbers.at(inside, starts.copy())
    score(inside, climbers, _STEPS)
    end = judge(problem, climbers.take(np.argsort(-climbers.value, kind="stable")[:1]))
    end = replace(end, stalled=end.status == LIMIT)
    return end.take(end.value > found.best.value[0] + _CHANCE_GAIN)
