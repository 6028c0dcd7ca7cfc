"""A Python script that repeats an analysis.

Whatever came from a user enters it through `literal` alone, so it can never be code.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from inspect import signature
from pathlib import Path
from typing import Any

from lifedist import reliability
from lifedist.fitting.verdict import UNBOUNDED
from lifedist.models.expressions import model as find_model
from lifedist.reliability import Answer, Question
from lifedist.reliability.approach import Approach
from lifedist.reliability.forecast import FailuresToCome
from lifedist.reliability.inputs import warranty_arguments, weibayes_arguments
from lifedist.reliability.lives import (
    BLife,
    ChanceOfLasting,
    FailureRate,
    MeanLife,
    Reliability,
    ShareFailed,
)
from lifedist.reliability.policies import BurnIn, Replacement
from lifedist.reports.analysis import Analysis
from lifedist.reports.analysis_data import covariate_column, lifetime_columns
from lifedist.reports.study.findings import Findings, findings_of
from lifedist.reports.study.literals import column_lines, keywords, list_lines, literal
from lifedist.reports.study.plan import Intervals
from lifedist.simulation import ChoiceStudy
from lifedist.version import RELEASE

_FUNCTIONS: dict[type, str] = {
    BLife: "b_life",
    ShareFailed: "share_failed",
    Reliability: "reliability_at",
    FailureRate: "failure_rate_at",
    ChanceOfLasting: "chance_of_lasting",
    MeanLife: "mean_remaining_life",
    Replacement: "best_replacement",
    BurnIn: "best_burn_in",
}
# In the order in which they are written. Each step adds the names of those that it needs.
_IMPORTS = {
    "packed": "import base64\nimport gzip\nimport json\n",
    "pandas": "import pandas as pd\n",
    "lifedist": "import lifedist as ld",
    "reliability": "from lifedist import reliability",
}


def python_script(study: Analysis | Findings, path: str | os.PathLike[str] | None = None) -> str:
    """A script that repeats an analysis, which is also written to `path` if one is given.

    `study` is an `Analysis`, or its findings. The script holds its own data.

    >>> "ld.fit(" in ld.python_script(ld.Analysis.of([3, 5, 9, 14], "weibull", "weibull"))
    True
    """
    findings = study if isinstance(study, Findings) else findings_of(study)
    needs = {"lifedist"}
    steps = [
        "\n".join(step(findings, needs))
        for step in (
            _data,
            _ranking,
            _posterior,
            _estimates,
            _answers,
            _engineering,
            _covariates,
            _sliders,
            _simulation,
        )
    ]
    opening = f'"""Written by {RELEASE}. It repeats an analysis, and prints the results."""'
    imports = "\n".join(line for name, line in _IMPORTS.items() if name in needs)
    text = "\n\n".join(filter(None, [opening, imports, *steps])) + "\n"
    if path is not None:
        Path(path).write_text(text, encoding="utf-8")
    return text


def _data(findings: Findings, needs: set[str]) -> Iterator[str]:
    data, used = findings.analysis.data, _used_covariates(findings)
    yield "# The data"
    if data.dataset_id:
        name = literal(data.dataset_id)
        yield f"data = ld.dataset_table({name})" if used else f"sample = ld.dataset({name})"
        yield from ["sample = data.sample"] * bool(used)
    else:
        lifetimes = lifetime_columns(data.sample)
        if data.sample.failed.all():
            lifetimes.pop("event", None)
        yield from column_lines("lifetimes", lifetimes, needs)
        build = "ld.Sample" if "time" in lifetimes else "ld.Sample.intervals"
        yield f"sample = {build}(**lifetimes, unit={literal(data.sample.unit)})"
        if used:
            needs.add("pandas")
            columns = {str(name): column for name, column in data.covariates.items()}
            values = {name: covariate_column(columns[name])[1] for name in used}
            yield from column_lines("covariates", values, needs)
            mode = f", {keywords(mode=data.mode)}" * (data.mode in used)
            yield f"data = ld.LifetimeData(sample, pd.DataFrame(covariates){mode})"
    yield "print(ld.describe(sample).to_string())"


def _ranking(findings: Findings, needs: set[str]) -> Iterator[str]:
    if findings.comparison:
        yield "# The ranking"
        yield from list_lines("models = ", [entry.id for entry in findings.comparison.entries])
        yield "comparison = ld.Comparison.of(sample, models)"
        yield 'print(comparison.table.drop(columns=["name", "note"]).to_string())'
        yield "print(comparison.recommendation.text)"


def _posterior(findings: Findings, needs: set[str]) -> Iterator[str]:
    if post := findings.posterior:
        settings = findings.analysis.settings
        arguments = keywords(**settings.bayesian.arguments(post.model.id))
        yield "# The Bayesian fit"
        yield f"posterior = ld.posterior({literal(post.model.id)}, sample, {arguments})"
        yield f"print(posterior.summary_at({literal(settings.level)}).to_string())"
        yield 'print(*posterior.notes, sep="\\n")'


def _estimates(findings: Findings, needs: set[str]) -> Iterator[str]:
    fit, plan = findings.fit, findings.plan
    if fit is None or plan is None:
        return
    yield "# The chosen model" if findings.analysis.model else "# The recommended model"
    yield f"fit = ld.fit({literal(fit.model.id)}, sample)"
    yield 'print(fit.status, fit.params, fit.se, *fit.notes, sep="\\n")'
    if findings.parameters is not None:
        yield f"uncertainty = {_uncertainty('fit', plan.for_parameters)}"
        yield "print(uncertainty.parameters().to_string())"
    if (held := findings.held) and held.status != UNBOUNDED:
        yield f"held = ld.fit(fit.model, sample, fixed={literal(held.fixed)})"
        yield "print(held.estimates().to_string())"
    yield 'figure = ld.fitted_figure("survival", fit)  # ld.save_figure(figure, "fit.pdf") saves it'


def _answers(findings: Findings, needs: set[str]) -> Iterator[str]:
    if not (findings.answers and (plan := findings.plan)):
        return
    needs.add("reliability")
    if not (approach := plan.approach).is_usual:
        yield "# The answers"
        options = keywords(method=approach.estimator, fixed=dict(approach.fixed))
        source = f"ld.fit({literal(approach.model)}, sample, {options})"
        yield f"source = {_fit_modes(approach) if approach.by_modes else source}"
        yield "print(source.params)"
        yield f"uncertainty = {_uncertainty('source', plan.two_sided)}"
    elif findings.analysis.model or plan.two_sided.method == "bayes":
        yield "# The answers"
        if findings.parameters is None or plan.two_sided != plan.for_parameters:
            yield f"uncertainty = {_uncertainty('fit', plan.two_sided)}"
    else:
        yield "# Answers that allow for the choice of model"
        yield f"uncertainty = {_uncertainty('ld.plausible_models(sample)', plan.two_sided)}"
    answers = findings.answers.values()
    yield from _calls("answers", "uncertainty", answers, plan.for_answers.level, plan.side)
    yield 'print(*reliability.fit_warnings(uncertainty), *answers, sep="\\n")'


def _engineering(findings: Findings, needs: set[str]) -> Iterator[str]:
    plan, chart = findings.plan, findings.analysis.data.chart
    chosen = findings.analysis.settings.reliability
    if not (plan and (findings.weibayes or findings.modes or findings.warranty)):
        return
    needs.add("reliability")
    if bounds := findings.weibayes:
        given = keywords(**weibayes_arguments(bounds.sample, chosen), level=bounds.level)
        yield "# Bounds for an assumed shape"
        yield f"bounds = reliability.weibayes_bounds(sample, {given})"
        yield 'print(bounds, bounds.table.to_string(), sep="\\n")'
    if findings.modes:
        yield "# The failure modes"
        yield f"by_mode = {_fit_modes(plan.approach)}"
        yield f"modes = reliability.compare_modes(by_mode, {keywords(**plan.for_groups)})"
        yield 'print(modes, modes.table().to_string(), modes.gains().to_string(), sep="\\n")'
    if findings.warranty and chart:
        given = keywords(**warranty_arguments(chosen.warranty), **plan.for_returns)
        yield "# The warranty forecast"
        yield "chart = reliability.WarrantyChart("
        yield from (f"    {keywords(**{name: value})}," for name, value in vars(chart).items())
        yield ")"
        yield "returns = reliability.warranty_forecast("
        yield "    ld.LifetimeData(sample, chart=chart),"
        yield f"    {keywords(model=plan.approach.held_model)},"
        yield f"    {given},"
        yield ")"
        yield 'print(returns, returns.table.to_string(), sep="\\n")'


def _fit_modes(approach: Approach) -> str:
    given = approach.for_modes
    held = f", fixed={literal(given['fixed'])}" * bool(given["fixed"])
    return f"ld.fit_modes({literal(given['model'])}, data{held})"


def _covariates(findings: Findings, needs: set[str]) -> Iterator[str]:
    if not ((findings.groups or findings.regression_results) and (plan := findings.plan)):
        return
    yield "# The covariates"
    if findings.groups:
        needs.add("reliability")
        options = keywords(**plan.for_groups)
        column = literal(findings.groups.column)
        model = f"{literal(plan.approach.held_model)}, " * bool(plan.approach.model)
        yield f"groups = reliability.compare_groups({model}data, {column}, {options})"
        yield 'print(groups, groups.table().to_string(), sep="\\n")'
    if (wanted := plan.regression) and (results := findings.regression_results):
        needs.add("reliability")
        yield "terms = ["
        for term in wanted.terms:
            parts = ", ".join(map(literal, term))
            yield f"    {parts}," if len(term) == 1 else f"    ({parts}),"
        yield "]"
        options = "".join(f", {name}={literal(v)}" for name, v in wanted.arguments.items())
        yield f"regression = ld.regress({literal(wanted.model)}, data, terms{options})"
        kind = plan.for_regression
        arguments = literal(kind.level)
        if kind.method != "wald":
            yield f"intervals = regression.intervals({_arguments(kind)})"
            arguments += ", intervals"
        yield f"coefficients = regression.estimates({arguments})"
        yield f'effects = regression.effects({arguments})["sentence"]'
        yield 'print(coefficients.to_string(), *effects, *regression.notes, sep="\\n")'
        if results.shape_tests is not None:
            yield "print(regression.shape_tests().to_string())"
        if results.answers:
            case = f"regression.at({literal(results.at)})"
            yield f"case = {_uncertainty(case, kind.two_sided(plan.side))}"
            yield from _calls("predictions", "case", results.answers, kind.level, plan.side)
            yield 'print(*predictions, sep="\\n")'


def _sliders(findings: Findings, needs: set[str]) -> Iterator[str]:
    analysis = findings.analysis
    if analysis.model is None:
        return
    defaults = dict(find_model(analysis.model).defaults)
    if (values := defaults | dict(analysis.parameters)) != defaults:
        yield "# The distribution on the sliders"
        yield f"distribution = ld.model({literal(analysis.model)})(**{literal(values)})"
        yield "print(ld.property_table(distribution).to_string(index=False))"


def _simulation(findings: Findings, needs: set[str]) -> Iterator[str]:
    if study := findings.simulation:
        truth = study.design.sampling.truth
        function = "simulate_choice" if isinstance(study, ChoiceStudy) else "simulate"
        yield "# The simulation"
        yield f"truth = ld.model({literal(truth.model.id)})(**{literal(truth.params)})"
        yield f"simulation = ld.{function}("
        yield "    truth,"
        yield from (f"    {name}={literal(v)}," for name, v in study.design.arguments.items())
        yield ")"
        yield 'print(simulation.summary.to_string(), *simulation.warnings, sep="\\n")'


def _used_covariates(findings: Findings) -> list[str]:
    names = [findings.groups.column] if findings.groups else []
    if findings.modes or (findings.plan and findings.plan.approach.by_modes):
        names.append(str(findings.analysis.data.mode))
    if findings.plan and findings.plan.regression and findings.regression_results:
        names += [each.column for term in findings.plan.regression.terms for each in term]
    return list(dict.fromkeys(names))


def _uncertainty(source: str, kind: Intervals) -> str:
    if kind.method == "bayes":
        return f"posterior.uncertainty({keywords(level=kind.level)})"
    return f"{source}.uncertainty({_arguments(kind)})"


def _arguments(kind: Intervals) -> str:
    drawn = {"resamples": kind.resamples, "seed": kind.seed} if kind.method == "bootstrap" else {}
    return f"{literal(kind.method)}, {keywords(level=kind.level, **drawn)}"


def _calls(
    name: str, source: str, answers: Iterable[Answer], level: float, side: str
) -> Iterator[str]:
    yield f"{name} = ["
    yield from (f"    reliability.{_call(each.question, source, level, side)}," for each in answers)
    yield "]"


def _call(question: Question, source: str, level: float, side: str) -> str:
    given: dict[str, Any]
    if question == MeanLife():
        name, given = "mean_life", {}
    elif isinstance(question, FailuresToCome):
        fleet = dict(zip(("ages", "units"), *question.fleet, strict=True)) if question.fleet else {}
        name, given = "forecast_failures", {"span": question.span, **fleet}
    else:
        name = _FUNCTIONS[type(question)]
        _, *inputs = signature(getattr(reliability, name)).parameters
        given = dict(zip(inputs, vars(question).values(), strict=False))
    if side != "both":
        given |= {"level": level, "side": question.side_for(side)}
    return f"{name}({', '.join(filter(None, [source, keywords(**given)]))})"
