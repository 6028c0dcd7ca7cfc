"""One model's row in a comparison, with all the arithmetic that it takes."""

from __future__ import annotations

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from typing import Any

import numpy as np

from lifedist.errors import InputError
from lifedist.fitting import wording
from lifedist.fitting.cliffs import cliff
from lifedist.fitting.estimate import DISTINCT, Estimate
from lifedist.fitting.verdict import FAILED, UNBOUNDED
from lifedist.models import expressions
from lifedist.models.model import Model
from lifedist.samples.sample import Sample
from lifedist.selection.criteria import Ranked
from lifedist.selection.distances import distances
from lifedist.selection.fit import Fit, fit
from lifedist.selection.goodness import goodness
from lifedist.selection.misfit import failure_count_p

CRITERIA = ("loglik", "aic", "aicc", "bic", "hqic")
CLIFF, TINY_COMPONENT = "cliff", "tiny component"


@dataclass(frozen=True, eq=False)
class Entry:
    """`status` is the fit's, or "failed" where there is none, and then `notes` says why.

    `estimate` holds the fields of the fit but for its sample, which a worker would otherwise send
    back once for each model. `misfit_p` is small if the data contradict the fitted curve.
    `flaw` is CLIFF or TINY_COMPONENT for a fit that owes its rank to a chance feature of the data.
    `contains` has the ids of the models that a maximum of this one cannot lie below.
    """

    id: str
    name: str
    status: str
    k: int
    notes: tuple[str, ...] = ()
    figures: dict[str, float] = field(default_factory=dict)
    has_scale: bool = True
    flaw: str = ""
    misfit_p: float = np.nan
    estimate: dict[str, Any] = field(default_factory=dict, repr=False)
    contains: frozenset[str] = field(default=frozenset(), repr=False)

    def figure(self, name: str) -> float:
        return self.figures.get(name, np.nan)


def assess(sample: Sample, subject: Model | Fit) -> Entry:
    """The entry of a model, or of a fit that is already made. It raises nothing."""
    model = subject.model if isinstance(subject, Fit) else subject
    return attempted(
        model,
        model.size,
        lambda: _entry(subject if isinstance(subject, Fit) else fit(model, sample)),
    )


def attempted(model: Model, free: int, make: Callable[[], Entry]) -> Entry:
    """What `make` gives, or else a row with the reason, so that one model cannot spoil a table."""
    try:
        return make()
    except InputError as error:
        reason = str(error)
    except MemoryError:
        reason = f"There was not enough memory to fit {model.name}. Merge equal rows into counts."
    except Exception as error:
        # The error's message may quote the data, which must stay out of a host's log.
        kind = type(error).__name__
        logging.getLogger("lifedist").warning("Fitting %s raised %s", model.id, kind)
        reason = f"{model.name} could not be fitted, through a fault in lifedist ({kind})."
    return Entry(model.id, model.name, FAILED, free, (reason,))


def measured(made: Ranked, curve: Fit, notes: tuple[str, ...]) -> Entry:
    """The entry of a fit that has an estimate. `curve` is that fit without any covariates."""
    if made.stalled:  # its likelihood is wherever the search stopped, and so earns no rank
        return Entry(made.model.id, made.model.name, made.status, made.k, notes)
    figures = {name: float(getattr(made, name)) for name in CRITERIA}
    if curve.sample.is_complete:
        figures |= curve.goodness()
    else:
        figures |= distances(curve.distribution, curve.sample)
    misfit_p = figures["ad_p"] if "ad_p" in figures else misfit_p_of(curve)
    if edge := cliff(curve.distribution, curve.sample):
        notes = tuple(dict.fromkeys((edge, *notes)))
    if np.isnan(figures["aicc"]):
        notes = (f"It has no rank, because AICc needs at least {made.k + 2} units.", *notes)
    return Entry(
        *(made.model.id, made.model.name, made.status, made.k, notes, figures),
        has_scale=curve.model.has_scale,
        flaw=flaw_of(curve),
        misfit_p=misfit_p,
        contains=frozenset(each.id for each in submodels_of(made.model)),
    )


def flaw_of(fit: Estimate) -> str:
    """CLIFF, TINY_COMPONENT or ''. A fit with either is never adopted for anyone."""
    if cliff(fit.distribution, fit.sample):
        return CLIFF
    return TINY_COMPONENT if any(part.tiny for part in fit.components) else ""


def misfit_p_of(fit: Estimate) -> float:
    """Small if the data contradict the fitted curve."""
    if fit.sample.is_complete:
        return goodness(fit.distribution, fit.sample)["ad_p"]
    return failure_count_p(fit.distribution, fit.sample)


def without_false_maxima(entries: Sequence[Entry]) -> list[Entry]:
    """The entries, with no figures for any that a model inside it shows to be no maximum."""
    by_id = {entry.id: entry for entry in entries if entry.figures}

    def checked(entry: Entry) -> Entry:
        inside = (by_id[each] for each in sorted(entry.contains & by_id.keys()))
        best = max(inside, key=lambda each: each.figure("loglik"), default=entry)
        if not best.figure("loglik") > entry.figure("loglik") + DISTINCT:
            return entry
        reason = wording.below_a_submodel(entry.name, best.name)
        return Entry(entry.id, entry.name, FAILED, entry.k, (reason,))

    return [checked(entry) for entry in entries]


def _entry(made: Fit) -> Entry:
    model = made.model
    estimate = {
        f.name: getattr(made, f.name) for f in fields(made) if f.init and f.name != "sample"
    }
    if made.status == UNBOUNDED:
        return Entry(model.id, model.name, UNBOUNDED, made.k, made.notes, estimate=estimate)
    entry = replace(measured(made, made, made.notes), estimate=estimate)
    is_maximum = made.method == "mle" and made.fixed == model.redundant
    return entry if is_maximum else replace(entry, contains=frozenset())


@lru_cache(maxsize=256)
def submodels_of(model: Model) -> tuple[Model, ...]:
    """Its sub-models and theirs, the nearest first."""
    nearest = [expressions.model(sub.id) for sub in model.submodels]
    return tuple(dict.fromkeys([*nearest, *(m for each in nearest for m in submodels_of(each))]))
