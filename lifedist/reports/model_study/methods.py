"""How a study's results were reached."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from lifedist.formatting import listed
from lifedist.reports.model_study.bibliography import credit
from lifedist.reports.model_study.request import StudyRequest
from lifedist.reports.study.document import Block, Table, Text
from lifedist.reports.study.methods import SEARCH, curve_method, likelihood_method
from lifedist.version import RELEASE

_PROPERTIES = (
    "Moments, entropies and residual lives are integrals of the model, computed numerically. One "
    "that does not exist is shown as ∞. The kurtosis is 3 for a normal law."
)
_CRITERIA = (
    "For a maximised likelihood L, k free parameters and n units, AIC = 2k − 2 log L, "
    "AICc = AIC + 2k(k + 1)/(n − k − 1), BIC = k log n − 2 log L and "
    "HQIC = 2k log log n − 2 log L."
)
_ERRORS = (
    "Standard errors come from the observed information or, where units have weights, from the "
    "sandwich estimator. Those of survival and the hazards follow by the delta method, and their "
    "intervals are Wald intervals for the logarithm of the cumulative hazard, or of the hazard "
    "itself. All take the model to be right."
)


def methods(request: StudyRequest) -> Iterator[Block]:
    yield Text(_PROPERTIES, lead="Properties.")
    likelihoods: dict[str, list[str]] = {}
    for data in request.data:
        words = f"{likelihood_method(data.sample)} The estimate that needs no model is that of "
        likelihoods.setdefault(f"{words}{curve_method(data.sample)}.", []).append(data.title)
    for words, titles in likelihoods.items():
        yield Text(words, lead="Fitting." if len(likelihoods) == 1 else f"{listed(titles, 20)}.")
    yield Text(SEARCH, lead="The search.")
    yield Text(_ERRORS, lead="Errors.")
    yield Text(_CRITERIA, lead="Criteria.")
    if request.resamples:
        yield Text(
            f"Each p-value of a fit's distance from its data comes from {request.resamples:,} "
            f"samples of the fitted model, each fitted again, with seed {request.seed}.",
            lead="Bootstrap.",
        )
    if request.covariates:
        yield Text(
            "The model is an accelerated failure time, log T = x'b + log T₀, fitted by maximum "
            "likelihood. A unit's Cox-Snell residual is its fitted cumulative hazard.",
            lead="Regression.",
        )
    yield Text(f"{RELEASE}, with NumPy, SciPy, pandas and matplotlib.", lead="Software.")
    rows = [(each.name, each.size, credit(each)) for each in request.models]
    yield Table("The models", pd.DataFrame(rows, columns=["Model", "Free parameters", "Source"]))
