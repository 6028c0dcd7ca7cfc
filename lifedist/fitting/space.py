"""The coordinates that the optimiser moves in.

A parameter's own value maps to z, its log or logit, and z to w = 4 asinh(z/4). Near 0 that changes
nothing. Far out it straightens the ridges of these models: along log(alpha) = -beta log(x), w is
linear in log(beta), and a coefficient of 1e-150 is a few steps away.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from scipy.special import expit

from lifedist.arrays import Floats, Indices
from lifedist.fitting.predictors import Predictors, predictors_of, slopes_in
from lifedist.models import dual
from lifedist.models.chains import Shift
from lifedist.models.domains import Domain
from lifedist.models.dual import Dual
from lifedist.models.model import Model
from lifedist.models.terms import Parameter, Point
from lifedist.models.time_scales import time_scales

_KNEE = np.array(4.0)  # an array, which NumPy need not convert at every step
_CLOSEST_EDGE = 20.0  # as a logit of the nearest time in the data
_NEAREST_TO_ONE = 30.0  # as a logit


def bent(z: Floats) -> Floats:
    return _KNEE * np.arcsinh(z / _KNEE)


def unbent(w: Floats) -> Floats:
    return _KNEE * np.sinh(w / _KNEE)


def bend_slope(z: Floats) -> Floats:
    """The derivative of `bent`."""
    return 1 / np.hypot(1, z / _KNEE)


class Space:
    """The free parameters among `parameters`, where those in `held` keep the given values.

    `ceiling` names a threshold and gives, for each sample, the log time that it must stay below.
    `floor` likewise names a law's last age, and the log time that it must stay above.
    `centres` gives the z at which w is 0, where that is not 0 itself.
    `predictors` are those of a `RegressionModel`.
    """

    def __init__(
        self,
        parameters: Sequence[Parameter],
        held: Mapping[str, float],
        ceiling: tuple[str, Floats] | None = None,
        centres: Mapping[str, float] | None = None,
        predictors: Predictors | None = None,
        floor: tuple[str, Floats] | None = None,
    ) -> None:
        self.parameters = tuple(parameters)
        self.places = np.array([i for i, p in enumerate(parameters) if p.name not in held], np.intp)
        self.names = tuple(parameters[place].name for place in self.places)
        self.size = len(self.names)
        self.held = {
            p.name: p.domain.unconstrained(held[p.name]) for p in parameters if p.name in held
        }
        # For each parameter with covariates: its coefficients' places, and their columns.
        self.predictors: dict[str, tuple[list[int], slice]] = {}
        column = 0
        for name, names in (predictors or {}).items():
            places = [self.names.index(each) for each in names]
            self.predictors[name] = places, slice(column, column := column + len(names))
        self.law_size = self.size - len(slopes_in(predictors or {}))
        box = np.array([parameters[place].domain.box for place in self.places]).reshape(-1, 2)
        self.centre = np.array([(centres or {}).get(name, 0.0) for name in self.names])
        box -= self.centre[:, None]
        self.threshold, self.ceiling = None, np.zeros(1)
        # The ends of the support, by place: the side of the data that each lies on, and its limit.
        self.edges: dict[int, tuple[int, Floats]] = {}
        for side, edge in ((-1, ceiling), (1, floor)):
            if edge and edge[0] in self.names and edge[0] not in self.predictors:
                place = self.names.index(edge[0])
                self.edges[place] = side, edge[1]
                box[place], self.centre[place] = sorted((60 * side, -_CLOSEST_EDGE * side)), 0.0
                if side < 0:
                    self.threshold, self.ceiling = place, edge[1]
        self.low, self.high = bent(box.T)

    @classmethod
    def of(
        cls,
        model: Model,
        held: Mapping[str, float],
        first_failure: Floats,
        log_time: float = 0.0,
        last_time: Floats | None = None,
    ) -> Space:
        """The model's space, with its scales of time centred on a typical `log_time`."""
        centres = {
            name: rate * log_time
            for name, rate in time_scales(model.chain, frozenset(held)).items()
        }
        first, ceiling = model.chain.links[0], None
        if isinstance(first, Shift) and isinstance(first.threshold, Parameter):
            ceiling = first.threshold.name, np.log(first_failure)
        end = model.end_parameter
        floor = (
            (end, np.log(last_time)) if end and last_time is not None and last_time.all() else None
        )
        space = cls(model.parameters, held, ceiling, centres, predictors_of(model), floor)
        if model.can_lose_digits and not model.swaps:
            # A share of 1 - 1e-20 is no double, and no known exchange turns it into one of 1e-20.
            shares = [model.parameters[place].domain is Domain.UNIT for place in space.places]
            space.high[np.flatnonzero(shares)] = bent(np.array(_NEAREST_TO_ONE))
        return space

    def edges_for(self, rows: Indices | None) -> Iterator[tuple[int, int, Floats]]:
        for place, (side, limit) in self.edges.items():
            yield place, side, limit if rows is None or len(limit) == 1 else limit[rows]

    def z(self, w: Floats, rows: Indices | None = None) -> Floats:
        """The free parameters' z."""
        z = self.centre + unbent(w)
        for place, side, limit in self.edges_for(rows):
            z[:, place] = limit + side * dual.softplus(side * z[:, place])
        return z

    def slope(self, w: Floats) -> Floats:
        """dz/dw."""
        slope = np.cosh(w / _KNEE)
        for place, side, _ in self.edges_for(None):
            slope[:, place] *= expit(side * unbent(w[:, place]))
        return slope

    def w(self, full: Floats, rows: Indices | None = None) -> Floats:
        """The coordinates of z for all the parameters, brought inside the box."""
        z = full[:, self.places] - self.centre
        for place, side, limit in self.edges_for(rows):
            room = side * (z[:, place] - limit)
            room = np.where(room > 0, room, 0.05)
            z[:, place] = side * (room + dual.log1mexp(room))
        return self.clip(bent(z))

    def clip(self, w: Floats) -> Floats:
        return np.minimum(np.maximum(w, self.low), self.high)

    def full(self, z: Floats) -> Floats:
        """z for all the parameters, from that of the free ones."""
        full = np.tile([self.held.get(p.name, 0.0) for p in self.parameters], (len(z), 1))
        full[:, self.places] = z
        return full

    def point(self, z: Floats, derivatives: bool, covariates: Floats | None = None) -> Point:
        """A column of values for each parameter; derivatives are keyed by place among the free.

        With a block's `covariates`, a parameter that depends on them has a value for each row, and
        its derivative is keyed by its name: one, however many coefficients it has.
        """
        point = dict(self.held)
        for place, name in enumerate(self.names):
            column = z[:, place, None]
            point[name] = Dual.variable(column, place) if derivatives else column
        if covariates is not None:
            for name, (places, span) in self.predictors.items():
                rows = (z[:, None, places] @ covariates[:, span])[:, 0] + self.held.get(name, 0.0)
                point[name] = Dual.variable(rows, name) if derivatives else rows
        return point

    def scores(self, terms: Dual, weight: Floats, count: int, covariates: Floats | None) -> Floats:
        """Each row's derivatives times its weight, with the axes point, free parameter and row."""
        scores = np.zeros((count, self.size, weight.shape[1]))
        for key, partial in terms.partials.items():
            if key in self.predictors:
                places, span = self.predictors[key]
                scores[:, places] += (partial * weight)[:, None] * covariates[:, span]  # type: ignore[index]
            else:
                scores[:, key] += partial * weight
        return scores
