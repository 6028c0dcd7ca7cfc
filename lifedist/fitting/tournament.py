"""From many starts to a few maxima: all climb together, and are thinned as they go."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.spatial.distance import cdist

from lifedist.arrays import Floats, Indices, Mask
from lifedist.fitting import tuning
from lifedist.fitting.objective import Order
from lifedist.fitting.optimiser import Climbers, bhhh, finish
from lifedist.fitting.problem import Problem
from lifedist.fitting.sliding import Sliding
from lifedist.fitting.verdict import REGULAR, Estimates, judge


@np.errstate(all="ignore")
def find_maxima(problem: Problem, starts: Floats, coarse: Problem | None = None) -> Estimates:
    """The distinct ends of the climbs, best first. Spikes among them have their own status.

    A large problem is climbed on its `coarse` stand-in, and only the best few on all its rows.
    """
    found = _tournament(problem, starts, coarse or problem)
    if (ends := problem.ends) is None:
        return found
    sliding = Sliding.along(problem, ends)
    starts = sliding.coordinates(problem.space.z(starts))
    slid = _tournament(sliding, starts, sliding.coarsened(tuning.COARSE_ROWS))
    # A climb that the wall has stopped is no top, and can have stopped some way from it.
    clear = (found.status == REGULAR) | (found.value > slid.value.max())
    clear &= ~ends.touch(found.z[:, problem.space.places], None)
    return found.take(clear).along_with(sliding.plain(slid))


def _tournament(problem: Problem, starts: Floats, rough: Problem) -> Estimates:
    climbers = _finalists(rough, starts)
    stopping = _EarlyStopping(rough, climbers)
    finish(rough, climbers, tuning.REACHES, weed=stopping)
    climbers = climbers.take(~stopping.abandoned)
    climbers = climbers.take(_distinct(climbers))
    if rough is not problem:
        usable = judge(rough, climbers).usable
        climbers = climbers.take(usable) if usable.any() else climbers
        close = climbers.value >= climbers.value[0] - tuning.STAND_IN_ERROR
        climbers = climbers.take(np.flatnonzero(close)[: tuning.STAND_IN_TOPS])
        finer = problem.coarsened(tuning.FINER_ROWS)
        for stage in (problem,) if finer is problem else (finer, problem):
            climbers.value, climbers.gradient, _ = stage(climbers.w, None, Order.GRADIENT)
            stopping = _EarlyStopping(stage, climbers)
            finish(stage, climbers, most_steps=tuning.POLISHING_STEPS, weed=stopping)
            climbers = climbers.take(~stopping.abandoned)
            climbers = climbers.take(_distinct(climbers))
    return judge(problem, climbers)


def _finalists(problem: Problem, starts: Floats) -> Climbers:
    """Keep the best third every few steps, less spikes and climbers that have met."""
    finalists = min(tuning.FINALISTS, max(len(starts) // tuning.THINNING, 1))

    def kept(count: int) -> int:
        return third if (third := count // tuning.THINNING) > 1.5 * finalists else finalists

    # The finalists themselves are never chosen on the first round's stand-in.
    sketched = kept(len(starts)) > finalists and not problem.mixed
    stage = problem.coarsened(tuning.FIRST_ROUND_ROWS) if sketched else problem
    climbers = Climbers.at(stage, starts)
    while True:
        bhhh(stage, climbers, tuning.RIGID_ROUND if problem.rigid else tuning.ROUND)
        order, wanted = _distinct(climbers, tuning.MET), kept(len(climbers))
        if not problem.rigid:
            order = _without_spikes(stage, climbers, order, wanted)
        climbers = climbers.take(order[:wanted])
        if stage is not problem:
            stage = problem
            climbers = replace(Climbers.at(stage, climbers.w), damping=climbers.damping)
        if len(climbers) <= finalists:
            return climbers


def _without_spikes(problem: Problem, climbers: Climbers, order: Indices, wanted: int) -> Indices:
    kept, rest = order[:0], order
    while len(kept) < wanted and len(rest):
        tested, rest = rest[:wanted], rest[wanted:]
        kept = np.append(kept, tested[~(problem.spike_ratio(climbers.w[tested]) > tuning.SPIKE)])
    return kept if len(kept) else order[:1]


def _distinct(climbers: Climbers, distance: float | None = None) -> Indices:
    """Best first, without any climber that has a better one's value, or is within a `distance`."""
    order = np.argsort(-climbers.value, kind="stable")
    if distance is None:
        value = climbers.value[order]
        close = ~(value[None] - value[:, None] >= tuning.SAME_VALUE)
    else:
        close = cdist(climbers.w[order], climbers.w[order], "chebyshev") < distance
    return order[~(close & np.tri(len(order), k=-1, dtype=bool)).any(axis=1)]


class _EarlyStopping:
    """Stops climbers that have become spikes or gone level, and abandons those that cannot lead."""

    def __init__(self, problem: Problem, climbers: Climbers) -> None:
        self.problem, self.climbers = problem, climbers
        self.best = -np.inf  # the highest that a climber has ended while surely no spike
        self.trails = climbers.w[None].copy()  # where each has been, step by step
        self.abandoned = np.zeros(len(climbers), dtype=bool)
        self.pace = np.zeros(len(climbers))  # the last gain, or a fading memory of a larger one

    def __call__(self, number: int, active: Indices, gain: Floats) -> Mask:
        value, going = self.climbers.value[active], ~np.isnan(gain)
        self.pace[active] = pace = np.fmax(gain, self.pace[active] / 2)
        if not np.count_nonzero(going):
            return ~going
        ahead = value > self.best + tuning.SAME_VALUE
        checked = number % tuning.SPIKE_CHECKS == tuning.SPIKE_CHECKS - 1
        ratio = np.full(len(active), np.nan)
        if np.count_nonzero(watched := ahead & (checked | ~going)):
            ratio[watched] = self.problem.spike_ratio(self.climbers.w[active[watched]])
        level = (number > tuning.LEVEL_AFTER) & (pace < tuning.LEVEL_PACE) & checked
        ended = (level | ~going) & (ratio < tuning.STALLED_SPIKE)
        self.best = value[ended].max(initial=self.best)
        beaten = self._beaten(number, value, pace, ratio)
        beaten |= self._following(active)
        self.abandoned[active] = going & beaten
        return beaten | level | (ratio > 2 * tuning.SPIKE)

    def _following(self, active: Indices) -> Mask:
        """Which climbers are on the trail of a higher one, and would only retrace it."""
        w, value = self.climbers.w, self.climbers.value
        self.trails = np.concatenate([self.trails, w[None]])
        gaps = self.trails - w[active, None, None]
        near = (np.vecdot(gaps, gaps) < tuning.ON_A_TRAIL**2).any(axis=1)
        return (near & (value > value[active, None])).any(axis=1)

    def _beaten(self, number: int, value: Floats, pace: Floats, ratio: Floats) -> Mask:
        # A slow climber is about to end, on a lower maximum that is worth reporting.
        patience = tuning.PATIENCE if number > tuning.SLOW_START else 10 * tuning.PATIENCE
        beaten = (value + patience * pace < self.best) & (pace > tuning.ENDING_PACE)
        if number > tuning.CRAWLING_AFTER:
            leader = value[ratio < tuning.SMOOTH].max(initial=-np.inf)
            beaten |= value + tuning.CRAWLING_PATIENCE / (number + 1) * pace < leader
        return beaten
