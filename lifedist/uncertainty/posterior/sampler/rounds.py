"""Independent runs side by side, repeated with more effort until they agree."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np

from lifedist.arrays import Floats
from lifedist.uncertainty.posterior.diagnostics import effective_draws, r_hat
from lifedist.uncertainty.posterior.sampler.proposal import Proposal
from lifedist.uncertainty.posterior.sampler.run import Plan, Run, Target, run
from lifedist.workers import computed, in_order
from lifedist.workers.tasks import Progress

CHAINS = 4
FEWEST_EFFECTIVE, LARGEST_R_HAT = 400, 1.05  # past either, there is no answer
LARGEST_EVIDENCE_ERROR = 0.25  # the runs have then found different amounts of mass
_EFFORTS = (1, 2, 4)
_SHORTEST_CHAIN = 500
_MOST_TO_SCOUT = 12  # parameters; among more, a search from the prior finds nothing


@dataclass(frozen=True)
class Chains:
    """`points` has the axes chain, draw and coordinate. `ess` and `rhat` are by coordinate."""

    points: Floats
    log_evidence: float
    evidence_error: float
    ess: Floats
    rhat: Floats

    @classmethod
    def of(cls, runs: list[Run]) -> Chains:
        points = np.stack([each.points for each in runs])
        evidence = np.array([each.log_evidence for each in runs])
        error = float(evidence.std(ddof=1) / np.sqrt(len(runs)))
        return cls(points, float(evidence.mean()), error, effective_draws(points), r_hat(points))

    @property
    def converged(self) -> bool:
        return self._within(FEWEST_EFFECTIVE, LARGEST_R_HAT, LARGEST_EVIDENCE_ERROR)

    @property
    def good(self) -> bool:
        """Whether more effort would gain little."""
        return self._within(0.3 * self.points[..., 0].size, 1.01, 0.03)

    def _within(self, ess: float, rhat: float, error: float) -> bool:
        return bool(
            self.ess.min() >= ess and self.rhat.max() < rhat and self.evidence_error < error
        )


def sample(
    target: Target,
    start: Proposal | None,
    flexible: bool,
    draws: int,
    seed: int,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Chains | None:
    """At least `draws` points, converged or not. None if the target seems to be 0 everywhere.

    `start` surrounds the known maxima. For a `flexible` target every run also searches from the
    prior, and otherwise one does. A later round starts from all that the last one found.
    """
    length, found = max(-(-draws // CHAINS), _SHORTEST_CHAIN), None
    scouts = 0 if start and start.size > _MOST_TO_SCOUT else CHAINS if flexible else 1
    for number, effort in enumerate(_EFFORTS):
        plans = [
            Plan(start, chain < scouts, length, effort, (seed, number, chain))
            for chain in range(CHAINS)
        ]
        report = partial(_report, progress, number * CHAINS) if progress else None
        runs = [each for each in in_order(partial(run, target), plans, executor, report) if each]
        if runs:
            start, scouts = Proposal.blend([each.proposal for each in runs]), 0
        if len(runs) == CHAINS:
            found = computed(Chains.of, runs, executor)
            if found.good or (number and found.converged and found.rhat.max() < 1.02):
                break
    return found


def _report(progress: Progress, before: int, done: int, total: int) -> None:
    progress(before + done, before + total)
