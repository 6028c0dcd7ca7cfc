"""The global search for one model on one sample."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Mapping

import numpy as np

from lifedist.arrays import Floats
from lifedist.fitting.objective import Order
from lifedist.fitting.optimiser import Climbers, finish, score
from lifedist.fitting.problem import Problem
from lifedist.fitting.space import Space
from lifedist.fitting.stack import SampleStack
from lifedist.fitting.starts import ProbabilityPlot, starting_points, wall_points
from lifedist.fitting.tournament import find_maxima
from lifedist.fitting.verdict import LIMIT, REGULAR, Estimates, judge
from lifedist.fitting.wall import invites_a_wall, stopped_short
from lifedist.models import expressions
from lifedist.models.branches import branches
from lifedist.models.model import Model
from lifedist.models.relations import Submodel
from lifedist.samples.sample import Sample

COARSE_ROWS = 300
STARTS = [0, 4, 12, 48, 96, 192]  # by the number of free parameters
_WALL_STARTS = 24
_FADED = 600.0  # a z that switches a component off
_REMEMBERED = 512
# Many models share their sub-models, so the best point of each recent search is kept for them.
_recent: OrderedDict[tuple[Model, str, str], Estimates] = OrderedDict()


def starts_for(model: Model, space: Space, sample: Sample) -> Floats:
    """The search's starting points, in the coordinates of `space`."""
    count = STARTS[min(space.size, 5)] + 24 * max(space.size - 5, 0)
    count += 16 * bool(branches(model.chain))
    return starting_points(model.chain, space, ProbabilityPlot.of(sample), count)


@np.errstate(all="ignore")
def search(model: Model, sample: Sample, method: str, held: Mapping[str, float]) -> Estimates:
    """The distinct ends of the search, best first. Spikes among them have their own status."""
    problem = Problem.of(model, SampleStack.of([sample]), method, held)
    coarse = problem.coarsened(COARSE_ROWS)
    starts = starts_for(model, problem.space, sample)
    found = find_maxima(problem, starts, coarse)
    whole_family = held == model.redundant
    for sub in _to_check(model, sample, method, problem, found) if whole_family else ():
        floor = _best_of(expressions.model(sub.id), sample, method)
        if len(floor) and not (found.best.value >= floor.value - 1e-3).any():
            seed = _embedded(model, sub, floor.z[0], coarse, starts)
            found = Estimates.joined([found, _climbed(problem, seed)]).ranked()
    only_a_limit = list(found.best.status) == [LIMIT] and method == "mle" and coarse is problem
    if only_a_limit and branches(model.chain) and invites_a_wall(sample):
        walls = wall_points(model.chain, problem.space, ProbabilityPlot.of(sample), _WALL_STARTS)
        wall = stopped_short(problem, walls)
        if (wall.value > found.best.value + 0.05).any():
            found = Estimates.joined([found, judge(problem, wall)]).ranked()
    if whole_family:
        _recent[model, sample.fingerprint, method] = found.best
        while len(_recent) > _REMEMBERED:
            _recent.popitem(last=False)
    return found


def _to_check(
    model: Model, sample: Sample, method: str, problem: Problem, found: Estimates
) -> list[Submodel]:
    """The sub-models to fit as a floor.

    The search of a small model that ends at a regular maximum is dense enough to be trusted over
    sub-models nearly as large as itself, which would cost several times as much to fit. The
    smallest ones get a glance, and a full search only if they come close.
    """
    if list(found.best.status) != [REGULAR] or problem.space.size > 4:
        return list(model.submodels)
    if problem.rigid:
        return []
    subs = ((sub, expressions.model(sub.id)) for sub in model.submodels)
    near = found.best.value[0] - 0.5
    return [sub for sub, m in subs if len(m.parameters) <= 2 and _glance(m, sample, method) > near]


def _glance(model: Model, sample: Sample, method: str) -> float:
    """About the top of a model of one or two parameters, from a few cheap steps."""
    problem = Problem.of(model, SampleStack.of([sample]), method, model.redundant)
    problem, plot = problem.coarsened(COARSE_ROWS), ProbabilityPlot.of(sample)
    climbers = Climbers.at(problem, starting_points(model.chain, problem.space, plot, 4))
    score(problem, climbers, 5)
    return float(climbers.value.max())


def _best_of(model: Model, sample: Sample, method: str) -> Estimates:
    known = _recent.get((model, sample.fingerprint, method))
    return search(model, sample, method, model.redundant).best if known is None else known


def _embedded(model: Model, sub: Submodel, z: Floats, problem: Problem, starts: Floats) -> Floats:
    """The sub-model's point within the model, as a row of coordinates.

    Parameters that play no part in it come from the starts, which suit the data's unit. Where
    the sub-model does not say how to silence them, each is tried at both of its edges.
    """
    space, point = problem.space, expressions.model(sub.id).point(z)
    spare = [i for i, name in enumerate(model.defaults) if name not in sub.at and name not in point]
    options = space.full(space.z(starts[:16]))
    options[:, np.setdiff1d(np.arange(options.shape[1]), spare)] = np.delete(
        model.mapped(sub.at, point), spare
    )
    edges = np.eye(options.shape[1])[spare] * _FADED
    moves = np.vstack([np.zeros_like(options[:1]), edges, -edges])
    w = space.w((options[None] + moves[:, None]).reshape(-1, options.shape[1]))
    return w[[np.argmax(problem(w, None, Order.VALUE)[0])]]


def _climbed(problem: Problem, seed: Floats) -> Estimates:
    """The end of a climb from a sub-model's point, or that point, if the climb ends in a spike.

    A rigid law or a threshold has no such refuge: there, a climb without end is the verdict.
    """
    threshold = problem.space.threshold
    if threshold is not None:  # at 0 itself, the likelihood is flat in its logarithm
        seed[:, threshold] = np.maximum(seed[:, threshold], -6)
    climbers = Climbers.at(problem, seed.copy())
    finish(problem, climbers, (0.3, 1.0, 3.0), most_steps=60)
    end = judge(problem, climbers)
    if end.usable[0] or problem.rigid or threshold is not None:
        return end
    return judge(problem, Climbers.at(problem, seed))
