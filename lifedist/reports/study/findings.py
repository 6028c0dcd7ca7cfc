"""Everything that is computed for an analysis, but for its figures."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import pandas as pd

from lifedist.errors import InputError
from lifedist.fitting.verdict import UNBOUNDED
from lifedist.regression import Regression, regress
from lifedist.reliability import (
    Answer,
    GroupComparison,
    ModeComparison,
    Question,
    Spread,
    WarrantyForecast,
    Weibayes,
    across_models,
    fit_warnings,
)
from lifedist.reliability.sources import basis_of
from lifedist.reliability.spread import require_comparison_of
from lifedist.reports.analysis import Analysis
from lifedist.reports.study import steps
from lifedist.reports.study.plan import Plan, ranked_models
from lifedist.reports.study.regression_results import RegressionResults
from lifedist.samples.summary import require_spread
from lifedist.selection.comparison import Comparison
from lifedist.selection.fit import Fit, fit
from lifedist.simulation import ChoiceStudy, Study
from lifedist.uncertainty.base import Uncertainty
from lifedist.uncertainty.posterior.result import Posterior
from lifedist.workers import Progress, computed, in_order


@dataclass(frozen=True, eq=False)
class Findings:
    """A part that was not asked for is None. So is one that could not be computed, and then
    `missing` gives the reason under the part's name, or under that of the question.

    `fit` is the chosen model's or, with none chosen, the recommended one's. `uncertainty` is the
    source of the answers, which until a model is chosen allows for the choice. `spreads` puts each
    of the questions to the other models.
    """

    analysis: Analysis = field(repr=False)
    plan: Plan | None = None
    comparison: Comparison | None = None
    fit: Fit | None = None
    warnings: tuple[str, ...] = ()
    uncertainty: Uncertainty | None = field(default=None, repr=False)
    parameters: pd.DataFrame | None = None
    held: Fit | None = None
    spreads: dict[str, Spread] = field(default_factory=dict)
    groups: GroupComparison | None = None
    regression: Regression | None = None
    missing: dict[str, str] = field(default_factory=dict)
    answers: dict[str, Answer] = field(default_factory=dict)
    regression_results: RegressionResults | None = field(default=None, repr=False)
    posterior: Posterior | None = None
    simulation: Study | ChoiceStudy | None = field(default=None, repr=False)
    modes: ModeComparison | None = None
    weibayes: Weibayes | None = None
    warranty: WarrantyForecast | None = None

    @property
    def answers_from_fit(self) -> bool:
        """Whether the answers are those of the chosen model's plain fit."""
        return bool(self.analysis.model and self.plan and self.plan.approach.is_usual)

    @property
    def basis(self) -> str:
        """A sentence that names the models behind the answers."""
        return basis_of(self.uncertainty) if self.uncertainty else ""


def findings_of(
    analysis: Analysis,
    executor: Executor | None = None,
    progress: Progress | None = None,
    comparison: Comparison | None = None,
    simulations: Iterable[Study | ChoiceStudy] = (),
) -> Findings:
    """Rank the models of an `analysis`, and answer its questions.

    `comparison` is the ranking, if it is made, and `simulations` are any that need not run again.

    >>> findings = ld.findings_of(ld.Analysis.of(ld.dataset("genfan"), "weibull", "weibull"))
    >>> findings.answers["b10"].figure
    '3,137 hours'
    """
    if not isinstance(analysis, Analysis):
        raise InputError("Give an Analysis, such as Analysis.of(sample).")
    sample, has = analysis.data.sample, analysis.settings.reports
    found = Findings(analysis, computed(Plan.of, analysis, executor))
    try:
        require_spread(sample)
    except InputError as error:
        found = replace(found, missing={"comparison": str(error)})
    else:
        comparison = comparison or Comparison.of(
            sample, ranked_models(analysis), executor, progress
        )
        require_comparison_of(sample, comparison)
        found = replace(found, comparison=comparison)
        found = _with_parts(
            found, {"fit": partial(_chosen_fit, analysis, comparison)}, executor, None
        )
        found = _with_parts(found, _first_parts(found), executor, progress)
    later: dict[str, Callable[..., Any] | None] = {
        "posterior": steps.bayesian_fit if has("bayesian") else None,
        "uncertainty": steps.source_of_answers,
        "parameters": steps.parameters,
        "groups": steps.groups,
        "modes": steps.modes if has("modes") else None,
        "weibayes": steps.weibayes if has("weibayes") else None,
        "warranty": steps.warranty if has("warranty") else None,
        "regression_results": steps.regression_results,
        "simulation": partial(steps.simulation, tuple(simulations)) if has("simulation") else None,
    }
    for part, step in later.items():
        if step:
            found = _with_parts(found, {part: partial(step, found, executor, progress)}, None, None)
    return _with_answers(found, executor, progress)


def attempts(
    tasks: Mapping[str, Callable[[], Any]], executor: Executor | None, progress: Progress | None
) -> tuple[dict[str, Any], dict[str, str]]:
    """By name and in order: the results of the tasks that have one, and the others' reasons."""
    outcomes = dict(zip(tasks, in_order(_attempt, tasks.values(), executor, progress), strict=True))
    reasons = {name: str(each) for name, each in outcomes.items() if isinstance(each, InputError)}
    return {name: each for name, each in outcomes.items() if name not in reasons}, reasons


def _attempt(task: Callable[[], Any]) -> Any:
    try:
        return task()
    except InputError as error:
        return error


def _with_parts(
    found: Findings,
    tasks: Mapping[str, Callable[[], Any]],
    executor: Executor | None,
    progress: Progress | None,
) -> Findings:
    parts, reasons = attempts(tasks, executor, progress)
    return replace(found, missing=found.missing | reasons, **parts)


def _chosen_fit(analysis: Analysis, comparison: Comparison) -> Fit:
    model = analysis.model or comparison.recommendation.model
    if model is None:
        raise InputError("No model could be ranked. Choose one, such as the exponential.")
    chosen = comparison.fits.get(model) or fit(model, analysis.data.sample)
    if chosen.status == UNBOUNDED:
        raise InputError(chosen.notes[0])
    return chosen


def _first_parts(found: Findings) -> dict[str, Callable[[], Any]]:
    """Those that need no source of intervals."""
    assert found.plan and found.comparison
    data, plan, chosen = found.analysis.data, found.plan, found.fit
    tasks: dict[str, Callable[[], Any]] = {}
    if wanted := plan.regression:
        tasks["regression"] = partial(regress, wanted.model, data, wanted.terms, **wanted.arguments)
    if chosen is None:
        return tasks
    if held := found.analysis.settings.fit.held.get(chosen.model.id):
        tasks["held"] = partial(fit, chosen.model, data.sample, fixed=held)
    return tasks


def _with_answers(
    found: Findings, executor: Executor | None, progress: Progress | None
) -> Findings:
    plan, source = found.plan, found.uncertainty
    if plan is None or source is None:
        return found
    # Only plain fits by maximum likelihood are ranked.
    comparison = found.comparison if plan.approach.is_usual and source.method != "bayes" else None
    tasks: dict[str, Callable[[], Any]] = {
        name: partial(_answer, question, source, plan, comparison)
        for name, question in plan.questions.items()
    }
    tasks["warnings"] = partial(_warnings, source, found.analysis.model, comparison)
    done, reasons = attempts(tasks, executor, progress)
    return replace(
        found,
        warnings=done.pop("warnings", ()),
        answers={name: answer for name, (answer, _) in done.items()},
        spreads={name: spread for name, (_, spread) in done.items() if spread},
        missing=found.missing | reasons,
    )


def _warnings(
    source: Uncertainty, model: str | None, comparison: Comparison | None
) -> tuple[str, ...]:
    if comparison and model and model == comparison.recommendation.model:
        return (*comparison.recommendation.warnings, *fit_warnings(source, misfit=False))
    return fit_warnings(source)


def _answer(
    question: Question, source: Uncertainty, plan: Plan, comparison: Comparison | None
) -> tuple[Answer, Spread | None]:
    answer = question.answer(source, plan.for_answers.level, question.side_for(plan.side))
    return answer, across_models(answer, comparison) if comparison else None
