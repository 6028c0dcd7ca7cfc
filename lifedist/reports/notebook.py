"""Results as a notebook shows them, in a report's blocks. Nothing here fits or resamples."""

from __future__ import annotations

from collections.abc import Iterator
from functools import singledispatch
from html import escape
from typing import Any

import pandas as pd

from lifedist.bayesian import wording as bayesian
from lifedist.fitting.estimators import METHODS
from lifedist.fitting.verdict import REGULAR, UNBOUNDED
from lifedist.formatting import format_number, listed
from lifedist.models.model import Model
from lifedist.regression import Regression
from lifedist.regression.case import CaseFit
from lifedist.reliability import Answer, GroupComparison, ModeComparison, WarrantyForecast, Weibayes
from lifedist.reliability.modes import ModesFit
from lifedist.reports.fit_tables import estimate_table
from lifedist.reports.study import engineering
from lifedist.reports.study.document import Table, Text, small_print, texts
from lifedist.reports.study.html import cells
from lifedist.reports.study.sections import (
    TEST_FORMATS,
    headed,
    notes_on_models,
    ranking_table,
    status_sentence,
)
from lifedist.samples.sample import Sample
from lifedist.selection.adequacy import fit_warnings
from lifedist.selection.comparison import Comparison
from lifedist.selection.fit import Fit
from lifedist.uncertainty.posterior.result import Posterior

Blocks = Iterator[Any]
_LEVEL, _ROWS = 0.95, 10
# The notebook's own theme gives the colours, so that they suit a light page and a dark one.
_STYLES = {
    "small": "font-size: 0.9em; opacity: 0.8",
    "warning": "border-left: 3px solid #E69F00; padding-left: 0.6em",
}


def as_html(result: Any) -> str:
    parts = (_table(b) if isinstance(b, Table) else _text(b) for b in blocks(result))
    return f"<div>{''.join(parts)}</div>"


def _text(block: Text) -> str:
    if block.style == "formula":
        return f"<p>$${escape(block.text)}$$</p>"
    lead = f"<strong>{escape(block.lead)}</strong> " * bool(block.lead)
    style = _STYLES.get(block.style, "")
    # The class keeps MathJax from reading a pair of dollar signs as a formula.
    return (
        f'<p class="tex2jax_ignore mathjax_ignore" style="{style}">{lead}{escape(block.text)}</p>'
    )


def _table(block: Table) -> str:
    made = cells(block)
    html = pd.DataFrame(made["rows"], columns=made["headings"]).to_html(
        index=False, border=0, classes="tex2jax_ignore mathjax_ignore"
    )
    return _text(Text(block.name, "small")) + html


@singledispatch
def blocks(result: Any) -> Blocks:
    yield Text(str(result))


@blocks.register
def _model(model: Model) -> Blocks:
    yield Text(f"Parameters: {listed(model.parameter_names, 30)}.", lead=f"{model.name}.")
    yield from texts(model.formulas, "formula")
    yield from small_print(f"Its id is {model.id}.", model.note)


@blocks.register
def _sample(sample: Sample) -> Blocks:
    unit = f"Times are in {sample.unit}." * bool(sample.unit)
    yield Text(unit, lead=f"{sample.n:,} units, of which {sample.failures:,} failed.")
    rows = pd.DataFrame(sample.named_columns())
    yield Table(f"{min(len(rows), _ROWS)} of {len(rows):,} rows", rows.head(_ROWS))


@blocks.register
def _fit(fit: Fit) -> Blocks:
    lead = f"{fit.model.name}, by {METHODS[fit.method]}."
    if fit.status == UNBOUNDED or fit.stalled:
        yield from _no_estimate(fit, lead)
        return
    yield Text(status_sentence(fit), lead=lead)
    table = estimate_table(fit, _LEVEL).drop(columns=["z", "p"])
    yield headed("Parameters, with Wald intervals", table, _LEVEL)
    yield from texts(fit_warnings(fit), "warning")
    yield from texts(fit.notes, "plain")


@blocks.register
def _case(fit: CaseFit) -> Blocks:
    """Its slopes serve only its intervals, and the criteria are the whole regression's."""
    yield Text("Put any reliability question to it.", lead=f"{fit.model.name}.")
    yield from texts(fit.cautions, "warning")


@blocks.register
def _modes(fit: ModesFit) -> Blocks:
    yield Text(status_sentence(fit), lead=f"{fit.model.name}.")
    for mode, own in fit.fits.items():
        table = estimate_table(own, _LEVEL).drop(columns=["z", "p"])
        name = f"{mode} ({own.sample.failures:,} failed): {own.model.name}, with Wald intervals"
        yield headed(name, table, _LEVEL)
    yield from texts(fit.cautions, "warning")
    yield from small_print(*(note for note in fit.notes if note not in fit.cautions))


@blocks.register
def _comparison(comparison: Comparison) -> Blocks:
    advice = comparison.recommendation
    yield Text(advice.reason, lead=advice.headline)
    yield from texts(advice.warnings, "warning")
    yield ranking_table(comparison)
    yield from notes_on_models(comparison)
    yield from small_print(*(each for each in advice.cautions if each not in advice.warnings))


@blocks.register
def _regression(fit: Regression) -> Blocks:
    if fit.status == UNBOUNDED or fit.stalled:
        yield from _no_estimate(fit, f"{fit.name}.")
        return
    yield Text(status_sentence(fit), lead=f"{fit.name}.")
    for name, table in (("Coefficients", fit.estimates()), ("Baseline", fit.baseline_estimates())):
        if len(table):
            # Whatever has no error has run away, or is pinned by an edge.
            table = table.assign(estimate=table["estimate"].where(table["se"].notna()))
            yield headed(f"{name}, with Wald intervals", table, _LEVEL, TEST_FORMATS)
    yield from texts(fit.notes, "plain" if fit.status == REGULAR else "warning")


def _no_estimate(fit: Fit | Regression, lead: str) -> Blocks:
    yield Text("There are no estimates.", lead=lead)
    yield from texts(fit.notes, "warning")


@blocks.register
def _posterior(post: Posterior) -> Blocks:
    evidence = f"The log evidence is {post.log_evidence:.2f}."
    lead = f"{post.model.name}, from {format_number(len(post.drawn))} draws."
    yield Text(evidence, lead=lead)
    name = "The posterior, with 95% credible intervals"
    yield Table(name, post.summary, bayesian.LABELS, {"ess": ",.0f", "rhat": ".3f"})
    yield from texts(post.cautions, "warning")
    yield from small_print(*(note for note in post.notes if note not in post.cautions))


@blocks.register
def _answer(answer: Answer) -> Blocks:
    yield Text(answer.sentence, lead=f"{answer.heading}.")
    yield from texts(answer.warnings, "warning")
    yield from small_print(answer.basis, *answer.notes)


@blocks.register
def _groups(found: GroupComparison) -> Blocks:
    yield Text(found.sentence, lead=f"By {found.column}.")
    yield from texts(found.warnings, "warning")
    yield headed("Tests of the groups", found.test_table(), found.level, TEST_FORMATS)
    for group in found.groups:
        yield Text(str(group.life or group.reason), lead=f"{group.name}.")
    yield from small_print(found.basis, *found.notes)


blocks.register(ModeComparison | Weibayes | WarrantyForecast, engineering.blocks)
