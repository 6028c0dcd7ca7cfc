"""What a question can be put to, and how its answer names the models behind it."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lifedist.errors import InputError
from lifedist.fitting.estimate import Estimate
from lifedist.fitting.estimators import METHODS
from lifedist.fitting.rank_regression import disagreement
from lifedist.fitting.specification import Specification
from lifedist.formatting import listed
from lifedist.samples.sample import Sample
from lifedist.samples.table import LifetimeData
from lifedist.selection import adequacy
from lifedist.selection.plausible import FLEXIBLE, SIMPLE, PlausibleModels, plausible_models
from lifedist.uncertainty.base import Source, Uncertainty
from lifedist.uncertainty.envelope import Envelope
from lifedist.uncertainty.intervals import two_sided_level

Basis = Source | Uncertainty | Sample | LifetimeData | ArrayLike


def uncertainty_of(source: Basis, level: float | None = None, side: str = "both") -> Uncertainty:
    """The two-sided intervals that have the wanted bound as an end."""
    found = source if isinstance(source, Uncertainty) else source_of(source)
    if level is None:
        level = found.level if isinstance(found, Uncertainty) else 0.95
    level = two_sided_level(level, side)
    return (
        found.at_level(level) if isinstance(found, Uncertainty) else found.uncertainty(None, level)
    )


def fit_warnings(fit: Basis, misfit: bool = True) -> tuple[str, ...]:
    """What puts every answer from this `fit`, or these data, in doubt. Show them once.

    `misfit=False` leaves out what a recommendation's own warnings say.

    >>> ld.reliability.fit_warnings(ld.fit("weibull", ld.dataset("genfan")))
    ()
    """
    found = fit if isinstance(fit, Uncertainty | Estimate) else source_of(fit)
    if isinstance(found, Envelope | PlausibleModels):
        return found.warnings
    if isinstance(found, Uncertainty | Estimate) and found.method == "bayes":
        return uncertainty_of(found).warnings
    made = found if isinstance(found, Estimate) else uncertainty_of(found).fit
    return (*disagreement(made), *adequacy.fit_warnings(made, misfit))


def basis_of(uncertainty: Uncertainty) -> str:
    """A sentence that names the models behind an answer."""
    own, *others = dict.fromkeys(fit.model.name for fit in uncertainty.fits)
    if not isinstance(uncertainty, Envelope):
        return f"Model: {own}{_how_fitted(uncertainty)}. The interval takes that model to be right."
    if not others:
        tried = len(SIMPLE + FLEXIBLE)
        return f"Model: {own}. Of the {tried} standard models tried, no other fits about as well."
    return (
        f"Model: {own}. The interval allows for the choice of model: it also covers "
        f"{listed(others)}."
    )


def _how_fitted(uncertainty: Uncertainty) -> str:
    fit = uncertainty.fit
    if type(fit.specification) is not Specification or uncertainty.method == "bayes":
        return ""
    held = [f"{n} held at {v:g}" for n, v in fit.fixed.items() if n not in fit.model.redundant]
    text = f", by {METHODS[fit.method]}" if fit.method != "mle" else ""
    return text + f", with {listed(held)}" * bool(held)


def source_of(source: Basis) -> Source:
    if isinstance(source, Source):
        return source
    if isinstance(source, LifetimeData):
        return plausible_models(source.sample)
    if isinstance(source, Sample) or (hasattr(source, "__len__") and not isinstance(source, str)):
        return plausible_models(source)  # type: ignore[arg-type]
    raise InputError(
        "A question is put to data or to a fit: give a Sample, fit(model, sample), or a "
        "regression's at(covariates)."
    )
