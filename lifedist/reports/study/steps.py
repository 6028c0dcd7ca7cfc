"""The parts of the findings that share out their own tasks. As one, each would hold a worker long.

Each takes the findings so far, and gives None where its part does not apply.
"""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import asdict
from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd

from lifedist.bayesian.posteriors import posterior
from lifedist.errors import InputError
from lifedist.fitting.verdict import UNBOUNDED
from lifedist.models.expressions import model as find_model
from lifedist.reliability import (
    GroupComparison,
    ModeComparison,
    WarrantyForecast,
    Weibayes,
    compare_groups,
    compare_modes,
    warranty_forecast,
    weibayes_bounds,
)
from lifedist.reliability.inputs import suits_weibayes, warranty_arguments, weibayes_arguments
from lifedist.reports.intervals import parameter_table
from lifedist.reports.study.plan import FIRST_BAYESIAN, Intervals
from lifedist.reports.study.regression_results import RegressionResults
from lifedist.selection.fit import Fit
from lifedist.selection.plausible import PlausibleModels, plausible_models
from lifedist.simulation import ChoiceStudy, Study, run, study_of
from lifedist.uncertainty.base import Uncertainty
from lifedist.uncertainty.posterior.result import Posterior
from lifedist.workers import Progress, computed

if TYPE_CHECKING:
    from lifedist.reports.study.findings import Findings


def bayesian_fit(
    found: Findings, executor: Executor | None, progress: Progress | None
) -> Posterior:
    analysis = found.analysis
    model = analysis.model or FIRST_BAYESIAN
    arguments = analysis.settings.bayesian.arguments(model)
    return posterior(model, analysis.data.sample, **arguments, executor=executor, progress=progress)


def _credible(found: Findings, kind: Intervals) -> Uncertainty:
    if found.posterior is None:
        raise InputError(found.missing["posterior"])
    return found.posterior.uncertainty(level=kind.level)


def source_of_answers(
    found: Findings, executor: Executor | None, progress: Progress | None
) -> Uncertainty | None:
    assert found.plan
    kind, analysis = found.plan.two_sided, found.analysis
    if kind.method == "bayes":
        return _credible(found, kind)
    if found.comparison is None:
        return None
    source: Fit | PlausibleModels | None = found.fit
    if not found.plan.approach.is_usual:
        source = found.plan.approach.fit(analysis.data, executor)
    elif not analysis.model:
        source = plausible_models(analysis.data.sample, executor, progress)
    return (
        source.uncertainty(**asdict(kind), executor=executor, progress=progress) if source else None
    )


def parameters(
    found: Findings, executor: Executor | None, progress: Progress | None
) -> pd.DataFrame | None:
    assert found.plan
    kind, source = found.plan.for_parameters, found.uncertainty
    if found.fit is None:
        return None
    if kind.method == "bayes":
        source = _credible(found, kind)
    elif not (source and found.answers_from_fit and kind == found.plan.two_sided):
        source = found.fit.uncertainty(**asdict(kind), executor=executor, progress=progress)
    return computed(parameter_table, source, executor)


def groups(
    found: Findings, executor: Executor | None, progress: Progress | None
) -> GroupComparison | None:
    assert found.plan
    plan, analysis = found.plan, found.analysis
    if plan.groups is None or found.comparison is None or (analysis.model and not found.fit):
        return None
    model = plan.approach.held_model
    sharing: dict[str, Any] = {"executor": executor, "progress": progress}
    return compare_groups(model, analysis.data, plan.groups, **plan.for_groups, **sharing)


def modes(
    found: Findings, executor: Executor | None, progress: Progress | None
) -> ModeComparison | None:
    if not (found.plan and found.plan.approach.modes):
        return None
    fitted = found.plan.approach.fit_modes(found.analysis.data, executor)
    return compare_modes(fitted, **found.plan.for_groups, executor=executor, progress=progress)


def weibayes(found: Findings, executor: Executor | None, _: Progress | None) -> Weibayes | None:
    """With no failures, or with few and a shape that someone has assumed."""
    assert found.plan
    sample, chosen = found.analysis.data.sample, found.analysis.settings.reliability
    if sample.failures and (chosen.assumed_shape is None or not suits_weibayes(sample)):
        return None
    given = weibayes_arguments(sample, chosen)
    level = found.plan.for_answers.level
    return computed(partial(weibayes_bounds, level=level, **given), sample, executor)


def warranty(
    found: Findings, executor: Executor | None, _: Progress | None
) -> WarrantyForecast | None:
    data, plan = found.analysis.data, found.plan
    if not (plan and data.chart and data.sample.failures):
        return None
    given = warranty_arguments(found.analysis.settings.reliability.warranty) | plan.for_returns
    return warranty_forecast(data, model=plan.approach.held_model, **given, executor=executor)


def regression_results(
    found: Findings, executor: Executor | None, progress: Progress | None
) -> RegressionResults | None:
    if found.plan is None or found.regression is None or found.regression.status == UNBOUNDED:
        return None
    chosen = found.analysis.settings.regression
    return computed(
        partial(RegressionResults.of, plan=found.plan, chosen=chosen), found.regression, executor
    )


def simulation(
    known: tuple[Study | ChoiceStudy, ...],
    found: Findings,
    executor: Executor | None,
    progress: Progress | None,
) -> Study | ChoiceStudy:
    """The truth is the model on the sliders or, if they are not set, the fit."""
    analysis, settings = found.analysis, found.analysis.settings
    name, values = settings.simulation.truth, settings.simulation.true_values
    if not name and analysis.parameters:
        name, values = analysis.model, analysis.parameters
    if name:
        model = find_model(name)
        truth = model(**dict(model.defaults) | dict(values))
    elif found.fit:
        truth = found.fit.distribution
    else:
        raise InputError("There is no fit to simulate from. Choose a true model and its values.")
    study = study_of(settings.simulation, truth, settings.level_on("simulation"))
    begun: Any = next((each for each in known if each.design.record == study.design.record), study)
    return run(begun, executor, progress)
