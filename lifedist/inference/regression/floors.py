"""Climbing on from the sub-models of a flexible baseline that has no regular maximum."""

from __future__ import annotations

import numpy as np

from lifedist.arrays import Floats
from lifedist.fitting.verdict import REGULAR, Estimates
from lifedist.inference.regression.search import Search
from lifedist.models import expressions
from lifedist.models.model import Model
from lifedist.models.relations import Submodel
from lifedist.models.time_scales import time_scales


def whole_family(model: Model) -> dict[str, float]:
    """What a regression holds when the user holds nothing."""
    return dict(model.redundant) | model.scale_hold


def floored_maxima(search: Search) -> Estimates:
    found, model = search.maxima(), search.model
    # A threshold has no refuge at 0 when the likelihood rises from there to a pole.
    settled = search.problem.rigid or model.has_threshold or list(found.best.status) == [REGULAR]
    if settled or search.held != whole_family(model):
        return found
    for sub in model.submodels:
        simpler = expressions.model(sub.id)
        floor = floored_maxima(
            Search.of(simpler, whole_family(simpler), search.likelihood.rows)
        ).best
        if len(floor) and not (found.best.value >= floor.value - 1e-3).any():
            end = search.climb(_embedded(search, sub, floor.z[0])[None])
            # A climb that is still rising has found no top, and cannot overrule a spike.
            found = Estimates.joined([found, end.take(~end.stalled)]).ranked()
    return found


def _embedded(search: Search, sub: Submodel, z: Floats) -> Floats:
    """The sub-model's point in the model, with any scale that is held moved into the intercept."""
    model, simpler = search.model, expressions.model(sub.id)
    baseline, weights = np.split(z, [len(simpler.parameters)])
    point = model.point(np.clip(model.mapped(sub.at, simpler.point(baseline)), -690, 690))
    rates = time_scales(model.chain, frozenset(model.redundant))
    target = model.point(model.unconstrained({**model.defaults, **search.held}))
    shift = next(((point[n] - target[n]) / rates[n] for n in model.scale_hold if n in rates), 0.0)
    moved = [value - rates.get(name, 0.0) * shift for name, value in point.items()]
    return np.r_[moved, weights[0] + shift, weights[1:]]
