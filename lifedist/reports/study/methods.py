"""How the results were reached, and whom they rest on. Only what this study used is told."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from lifedist.fitting.estimators import METHODS
from lifedist.formatting import format_percent, listed
from lifedist.models.expressions import model as find_model
from lifedist.papers import papers
from lifedist.reports.study.document import Block, Table, Text, texts
from lifedist.reports.study.findings import Findings
from lifedist.reports.study.plan import Intervals, Plan
from lifedist.samples.sample import Sample
from lifedist.samples.truncated import truncated_method
from lifedist.selection.plausible import ABOUT_AS_WELL, SIMPLE
from lifedist.selection.recommendation import AS_GOOD
from lifedist.uncertainty.envelope import Envelope
from lifedist.version import RELEASE

SEARCH = (
    "The search sets out from many starting points and is deterministic. A fit is regular if it "
    "is an interior maximum, and a limit if the likelihood levels off while parameters run to an "
    "edge. A spike of density on a single failure is set aside, and a model with nothing else is "
    "unbounded."
)
_RANKING = (
    "Models are ranked by AICc = 2k − 2 log L + 2k(k + 1)/(n − k − 1), for k free parameters and "
    f"n units. The recommended one is the regular model with the fewest parameters within "
    f"{AS_GOOD:g} AICc of the best, unless the summary says otherwise. Each answer is checked "
    f"against the models within {ABOUT_AS_WELL:g} AICc of the best."
)
_INTERVALS = {
    "profile": "come from the profile likelihood, with a chi-squared cut-off",
    "wald": "are Wald (Fisher matrix) intervals",
    "bootstrap": "come from a parametric bootstrap of {resamples:,} resamples, with seed {seed}",
    "bayes": "are credible intervals with equal tails, under the priors of the Bayesian fit",
}
_CURVES = {
    "Turnbull": "Turnbull (1976)",
    "Lynden-Bell": "Lynden-Bell (1971)",
    "Efron-Petrosian": "Efron and Petrosian (1999)",
}
_SANDWICH = "the sandwich estimator, as the units have weights"
_UNAIDED = (
    "No model was chosen, so the answers allow for the choice. Each interval is the union of those "
    f"of the {listed(find_model(each).name for each in SIMPLE)} fits within {ABOUT_AS_WELL:g} AICc "
    "of their best, and of a sum or mixture of two Weibulls that fits about as well or better."
)
_REGRESSIONS = {
    "aft": "an accelerated failure time, log T = x'b + log T₀",
    "ph": "one of proportional hazards, h(t) = exp(x'b) h₀(t)",
    "po": "one of proportional odds, F(t)/S(t) = exp(x'b) F₀(t)/S₀(t)",
}


def methods(findings: Findings) -> Iterator[Block]:
    sample, plan = findings.analysis.data.sample, findings.plan
    yield Text(
        f"The survival curve that needs no model is that of {curve_method(sample)}.", lead="Data."
    )
    if plan is None:
        return
    if findings.comparison:
        yield Text(f"{likelihood_method(sample)} {SEARCH}", lead="Fitting.")
        yield Text(_RANKING, lead="Ranking.")
    if findings.uncertainty:
        kinds = f"The {_described(plan.for_answers)}."
        if plan.for_parameters != plan.for_answers:
            kinds += f" For the parameters, the {_described(plan.for_parameters)}."
        errors = _SANDWICH if sample.has_weights else "the observed information"
        yield Text(
            f"{kinds} Standard errors come from {errors}. {_sides(plan)} Bands are pointwise. "
            + (
                _UNAIDED
                if isinstance(findings.uncertainty, Envelope)
                else "All take the model to be right."
            ),
            lead="Intervals.",
        )
    if plan.approach.estimator != "mle" and findings.uncertainty:
        estimator = METHODS[plan.approach.estimator]
        ranks = " The median ranks have Johnson's adjustment." * (plan.approach.estimator != "mps")
        yield Text(f"The answers come from a fit by {estimator}.{ranks}", lead="Estimator.")
    if findings.modes:
        yield Text(
            "Each is fitted by maximum likelihood with all other units as suspensions, and the "
            "whole "
            "unit's hazard is the sum of theirs.",
            lead="Failure modes.",
        )
    if findings.regression:
        yield Text(
            f"The model is {_REGRESSIONS[findings.regression.kind]}, fitted by maximum likelihood. "
            f"Its {_described(plan.for_regression)}. The other sections use no covariates.",
            lead="Regression.",
        )


def sources(findings: Findings) -> Iterator[Block]:
    yield Text(f"{RELEASE}, with NumPy, SciPy, pandas, Plotly and matplotlib.", lead="Software.")
    if source := findings.analysis.data.source:
        yield Text(source, lead="Data.")
    ids = [entry.id for entry in findings.comparison.ranking] if findings.comparison else []
    ids += [findings.fit.model.id] if findings.fit else []
    ids += [fit.model.id for fit in findings.uncertainty.fits] if findings.uncertainty else []
    models = [find_model(each) for each in dict.fromkeys(ids)]
    if models:
        rows = [(model.name, model.id, model.source or None) for model in models]
        yield Table("The models", pd.DataFrame(rows, columns=["Model", "Id", "Source"]))
    cited = " ".join(model.source for model in models)
    yield from texts(
        [each.reference for each in papers().values() if each.model in ids or each.name in cited],
        "small",
    )


def curve_method(sample: Sample) -> str:
    if sample.has_cutoff:
        return f"{_CURVES[truncated_method(sample)]}, for the units that fail by the last cutoff"
    return _CURVES["Turnbull"] if sample.has_intervals else "Kaplan and Meier (1958)"


def likelihood_method(sample: Sample) -> str:
    parts = ["an exact failure contributes its density"] * bool(sample.exact.any())
    parts += ["a unit still running contributes its chance of survival"] * (
        sample.failures < sample.n
    )
    parts += ["a failure between inspections contributes its chance"] * sample.has_intervals
    late = " A unit that entered late is conditioned on having reached that age."
    cut = " A unit with a cutoff is conditioned on having failed by then (right truncation)."
    return (
        f"Each model is fitted by maximum likelihood, in which {', and '.join(parts)}."
        + late * sample.has_late_entry
        + cut * sample.has_cutoff
        + " Each unit's log-likelihood is multiplied by its weight." * sample.has_weights
    )


def _sides(plan: Plan) -> str:
    if plan.side == "both":
        return "Intervals are two-sided."
    return (
        f"The answers have one-sided {plan.side} bounds on life, and so the opposite ones on "
        f"failures. They are the ends of the two-sided {format_percent(plan.two_sided.level)} "
        "bands. The parameters' intervals are two-sided."
    )


def _described(intervals: Intervals) -> str:
    how = _INTERVALS[intervals.method].format(resamples=intervals.resamples, seed=intervals.seed)
    return f"{format_percent(intervals.level)} intervals {how}"
