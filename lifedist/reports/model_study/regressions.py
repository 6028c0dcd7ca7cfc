"""A study's section on a regression, with the model and each rival as the baseline."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial

import pandas as pd

from lifedist.errors import InputError
from lifedist.figures.residuals import residuals_figure
from lifedist.fitting.verdict import LIMIT
from lifedist.formatting import listed, symbol
from lifedist.regression import Regression, regress
from lifedist.regression.data import regression_data
from lifedist.regression.ranking import rankings
from lifedist.reports.model_study.applications import criteria, distances
from lifedist.reports.model_study.pictures import grids
from lifedist.reports.model_study.request import StudyRequest
from lifedist.reports.notation import in_greek
from lifedist.reports.study.document import Block, Text, texts
from lifedist.reports.study.sections import TEST_FORMATS, headed
from lifedist.samples.table import LifetimeData
from lifedist.selection.comparison import Comparison
from lifedist.workers import Progress, computed, in_order

Ranked = tuple[Comparison, list[Regression]]
_PLOTS = {"pp": "P-P plots", "hazard": "cumulative hazards"}


def ranked(
    request: StudyRequest, data: LifetimeData, executor: Executor | None, progress: Progress
) -> Ranked:
    """The baselines' ranking, and the regressions of those that have estimates, best first."""
    terms = request.terms_for(data)
    try:
        rows = computed(partial(regression_data, data), terms, executor)
    except InputError as error:
        raise InputError(f"{data.title}: {error}") from None
    *_, comparison = rankings(rows, request.models, executor, progress)
    ids = comparison.table["loglik"].dropna().index.tolist()
    return comparison, in_order(partial(regress, frame=data, formula=terms), ids, executor)


def parts(
    request: StudyRequest, data: LifetimeData, found: Ranked
) -> list[Callable[[], Iterator[Block]]]:
    return [partial(_tables, request, data, *found), partial(_figures, data.title, found[1])]


def _tables(
    request: StudyRequest, data: LifetimeData, comparison: Comparison, fits: Sequence[Regression]
) -> Iterator[Block]:
    title, terms = data.title, listed([each.name for each in request.terms_for(data)], 20)
    yield Text(f"Log life is linear in {terms}, with each model in turn as the baseline.")
    if fits:
        table = pd.concat(map(_estimates, fits), ignore_index=True)
        yield headed(f"{title}: regression estimates", table, request.level, TEST_FORMATS)
        doubted = [fit for fit in fits if fit.notes and (fit.status == LIMIT or fit.has_edge)]
        notes = [f"{fit.name}: {in_greek(fit.notes[0], fit.model.defaults)}" for fit in doubted]
        yield from texts(["Coefficients are of log life, and p is Wald's.", *notes], "small")
    yield from criteria(f"{title}: information criteria of the regressions", comparison)
    yield from distances(f"{title}: goodness of fit of the Cox-Snell residuals", comparison)


def _estimates(fit: Regression) -> pd.DataFrame:
    baseline = fit.baseline_estimates().filter(["estimate", "se"])
    table = pd.concat([fit.estimates()[["estimate", "se", "p"]], baseline.rename(index=symbol)])
    table = table.rename_axis("term").reset_index()
    # At a limit, one with no error has run away, and its value is only where the climb stopped.
    table["estimate"] = table["estimate"].mask(table["se"].isna() & (fit.status == LIMIT))
    table.insert(0, "Baseline", [fit.name, *[""] * (len(table) - 1)])
    return table


def _figures(title: str, fits: Sequence[Regression]) -> Iterator[Block]:
    caption = "The dashed line is that of a unit exponential."
    for kind, words in _PLOTS.items():
        name = f"{title}: {words} of the Cox-Snell residuals"
        yield from grids(name, partial(residuals_figure, kind=kind), fits, caption)
