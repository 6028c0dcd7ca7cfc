"""Parameters that show each shape of hazard that a model can take, found by a seeded search."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lifedist.arrays import Floats
from lifedist.models.distribution import Distribution
from lifedist.models.domains import Domain, Range
from lifedist.models.expressions import ModelLike, model
from lifedist.models.integrated import IntegratedLink
from lifedist.models.model import Model
from lifedist.models.terms import walk
from lifedist.properties.batch import batch_of
from lifedist.properties.shapes import directions_of, hazard_name
from lifedist.properties.thresholds import unshifted
from lifedist.properties.turns import find_turns, log_height

_DRAWS_FOR_EACH_PARAMETER = 200
_REACH = 3.7  # on the unconstrained scale: a factor of 40
_NEIGHBOURS = 50
_NEIGHBOURHOODS = (1.0, 0.7, 0.5, 0.3, 0.2)
_PLOTTED = np.array([0.001, 0.99])  # the shares failed between which a plot is drawn
# A leg is plain to see if it takes this share of the plot's width, and of its height.
_CLEAR_WIDTH, _CLEAR_HEIGHT = 0.15, 0.5
_VISIBLE = 0.05


@dataclass(frozen=True)
class Example:
    """`visible` is false if the search could not bring every turn into an ordinary plot."""

    name: str
    directions: tuple[str, ...]
    parameters: dict[str, float]
    visible: bool


@dataclass(frozen=True)
class _Candidate:
    merit: float
    clarity: float
    values: Floats


def hazard_shape_examples(name: ModelLike) -> tuple[Example, ...]:
    """Parameters for each shape of hazard that the model `name` can take, simplest first.

    They come from a search, which can miss a very rare shape.

    >>> len(ld.hazard_shape_examples("weibull"))
    3
    """
    family = model(name)
    return tuple(
        Example(
            hazard_name(directions),
            directions,
            dict(zip(family.parameter_names, found.values.tolist(), strict=True)),
            bool(found.clarity > _VISIBLE),
        )
        for directions, found in sorted(
            _search(family).items(), key=lambda item: (len(item[0]), item[0][0] == "decreasing")
        )
    )


@lru_cache(maxsize=256)
@np.errstate(all="ignore")
def _search(family: Model) -> dict[tuple[str, ...], _Candidate]:
    random, home = np.random.default_rng(0), family.unconstrained(family.defaults)
    cost = _cost(family)
    size = (max(_DRAWS_FOR_EACH_PARAMETER // cost, 8) * min(len(home), 6), len(home))
    # Shapes meet where parameters are 1 or 0, at z = 0, and a constant hazard needs that exactly.
    z = home * (random.random(size) < 0.6)
    z = z + random.normal(size=size) * random.uniform(0.3, 2.5, (size[0], 1))
    z = np.where(random.random(size) < random.choice([0, 0, 0.5, 0.9], (size[0], 1)), 0.0, z)
    best: dict[tuple[str, ...], _Candidate] = {}
    _keep_best(family, np.vstack([home, z]), best)
    for radius in _NEIGHBOURHOODS:
        faint = [
            family.unconstrained(_named(family, c.values)) for c in best.values() if c.clarity < 1
        ]
        if faint:
            z = np.repeat(faint, max(_NEIGHBOURS // cost, 2), axis=0)
            _keep_best(family, z + radius * random.normal(size=z.shape), best)
    return best


def _cost(family: Model) -> int:
    """Roughly how many times slower its curves are than those of the catalogue."""
    if any(isinstance(node, IntegratedLink) for node in walk(family.chain)):
        return 40
    return 6 if family.can_lose_digits else 1


def _named(family: Model, values: Floats) -> dict[str, Floats]:
    return dict(zip(family.parameter_names, values.T, strict=True))


def _tidy(family: Model, z: Floats) -> Floats:
    """Values of two digits, inside their domains, with the redundant ones where fits hold them."""
    home = family.unconstrained(family.defaults)
    z = np.clip(z, np.minimum(home, 0) - _REACH, np.maximum(home, 0) + _REACH)
    values = np.char.mod("%.2g", family.natural(z)).astype(float)
    for column, parameter in zip(values.T, family.parameters, strict=True):
        if parameter.name in family.redundant:
            column[:] = family.redundant[parameter.name]
        elif isinstance(parameter.domain, Range):
            column[:] = np.clip(column, *parameter.domain.natural(np.array([-_REACH, _REACH])))
        elif parameter.domain in (Domain.UNIT, Domain.SIGNED_UNIT):
            column[:] = np.clip(column, -0.99, 0.99)
    return np.unique(values, axis=0)


def _keep_best(family: Model, z: Floats, best: dict[tuple[str, ...], _Candidate]) -> None:
    values = _tidy(family, z)
    z = family.unconstrained(_named(family, values))
    distance = np.linalg.norm(z - family.unconstrained(family.defaults), axis=1)
    for row, (directions, clarity) in enumerate(zip(*_judged(family.at(z)), strict=True)):
        merit = np.cbrt(clarity) - 0.02 * distance[row]
        if directions and (directions not in best or merit > best[directions].merit):
            best[directions] = _Candidate(merit, clarity, values[row])


def _judged(dist: Distribution) -> tuple[list[tuple[str, ...]], Floats]:
    """Each row's directions, and how plain its faintest leg is: 1 at best, below 0 off the plot."""
    batch = batch_of(unshifted(dist))
    turns, rows = find_turns(batch, density=False), batch.at(batch.all_rows)
    counts, brackets = turns.counts, turns.brackets
    start, end = batch.log_quantiles(batch.failing_share[:, None] * _PLOTTED).T
    # Each row's corners: the plot's start, the turns, and the plot's end as often as is needed.
    corners = np.tile(end[:, None], counts.max() + 2)
    corners[:, 0] = np.maximum(start, end + np.log(0.01))
    place = np.arange(len(brackets)) - (np.cumsum(counts) - counts)[brackets.row]
    corners[brackets.row, place + 1] = (brackets.low + brackets.high) / 2
    shown = np.clip(corners, corners[:, :1], end[:, None])
    hazard = np.exp(log_height(*rows.log_curves(shown), shown, density=False))
    # A plot cuts off a hazard that soars at either end, so heights are set against its usual level.
    middle = np.log(np.linspace(0.1, 0.9, 9)) + end[:, None]
    level = np.exp(log_height(*rows.log_curves(middle), middle, density=False)).max(axis=1)
    widths = np.diff(np.exp(shown - end[:, None]), axis=1) / _CLEAR_WIDTH
    heights = np.abs(np.diff(hazard, axis=1)) / level[:, None] / _CLEAR_HEIGHT
    counted = np.arange(widths.shape[1]) <= counts[:, None]
    legs = np.minimum(widths, np.where(turns.first[:, None] == 0, 1, heights))
    clarity = np.min(legs, axis=1, where=counted, initial=1)
    outside = np.abs(corners - shown).max(axis=1)
    clarity = np.nan_to_num(np.where(outside > 0, -np.log1p(outside), clarity), nan=-100)
    return [directions_of(*each) for each in zip(turns.first, counts, strict=True)], clarity
