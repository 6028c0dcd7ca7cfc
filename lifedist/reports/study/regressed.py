"""The report's section on a regression."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from lifedist.figures.regression import forest_figure
from lifedist.figures.style import model_colour
from lifedist.fitting.verdict import REGULAR, UNBOUNDED
from lifedist.formatting import listed
from lifedist.regression.covariates import level_text
from lifedist.regression.laws import AFT, KINDS
from lifedist.regression.term_tests import shape_verdicts
from lifedist.reports.study.document import Block, Drawings, Text, small_print, texts
from lifedist.reports.study.findings import Findings
from lifedist.reports.study.sections import TEST_FORMATS, costs, headed, status_sentence


def blocks(findings: Findings) -> Iterator[Block]:
    fit, results, plan = findings.regression, findings.regression_results, findings.plan
    if fit is None or plan is None or plan.regression is None:
        yield from texts([findings.missing.get("regression", "")], "plain")
        return
    if fit.status == UNBOUNDED:
        yield from texts(fit.notes, "warning")
        return
    kind, level = KINDS[fit.kind], plan.for_regression.level
    terms = ", ".join(" × ".join(each.name for each in term) for term in plan.regression.terms)
    varying = [
        f" Its {name} varies with {listed(each.name for each in own)}."
        for name, own in plan.regression.parameters
    ]
    yield Text(
        status_sentence(fit) + "".join(varying),
        lead=f"{fit.model.name}, {kind.name}, with {terms}.",
    )
    yield from texts(
        fit.notes, "small" if fit.status == REGULAR and not fit.has_edge else "warning"
    )
    if results is None:
        yield Text(findings.missing["regression_results"], "warning")
        return
    yield from texts(list(results.effects["sentence"]), "plain")
    name = "Coefficients of log life" if fit.kind == AFT else f"Coefficients: log {kind.ratio}s"
    yield headed(name, results.coefficients, level, TEST_FORMATS)
    yield from small_print("z and p are Wald's.", *results.coefficients.attrs["notes"])
    if len(results.baseline):
        yield headed("Baseline parameters", results.baseline, level)
    if results.shape_tests is not None and (verdicts := shape_verdicts(results.shape_tests, level)):
        yield Text(" ".join(verdicts), lead="A common shape.")
    at = listed(f"{name} = {level_text(value)}" for name, value in results.at.items())
    yield Text(f"These answers come from {fit.name}.", lead=f"At {at}.")
    for answer in results.answers:
        yield Text(
            answer.sentence + costs(answer.question, fit.sample.unit), lead=f"{answer.title}."
        )
    doubts = [text for answer in results.answers for text in answer.warnings]
    yield from texts(
        [each for each in (*results.refusals, *doubts) if each not in fit.notes], "warning"
    )


def drawings(findings: Findings) -> Drawings:
    fit, results, plan = findings.regression, findings.regression_results, findings.plan
    if not (fit and results and plan):
        return {}
    arguments = results.effects, plan.for_regression.level, model_colour(fit.model.id)
    return {f"{KINDS[fit.kind].ratio.capitalize()}s": partial(forest_figure, *arguments)}
