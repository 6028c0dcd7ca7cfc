"""A published fit, checked: do its figures follow, is it the best, and would less do as well?"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial

import pandas as pd
from numpy.typing import ArrayLike

from lifedist.errors import InputError
from lifedist.models import expressions
from lifedist.papers import wording
from lifedist.papers.claims import Printed, claimed
from lifedist.papers.maxima import Finding, against_our_fit
from lifedist.papers.printed import PrintedRow, paper
from lifedist.papers.reproduction import reproduction, unexplained
from lifedist.papers.rounding import Figures, Unrounded, figures_at
from lifedist.papers.simpler import Simpler, against_simpler, simpler_models
from lifedist.samples.datasets import dataset
from lifedist.samples.sample import Sample, as_sample
from lifedist.selection.comparison import Models
from lifedist.selection.entries import CRITERIA, assess
from lifedist.selection.fit import Fit
from lifedist.workers import computed, in_order
from lifedist.workers.tasks import Progress


@dataclass(frozen=True, eq=False)
class FitCheck:
    """`verdict` says whether the row's figures follow from its estimates, and `maximum` how our
    own fit compares. `fit` is None if no maximum was found. `apart` names the printed figures
    that do not follow.
    """

    row: PrintedRow = field(repr=False)
    name: str
    verdict: str
    maximum: str
    is_maximum: bool
    why_verdict: str = field(repr=False)
    why_maximum: str = field(repr=False)
    at_estimates: Figures = field(repr=False)
    at_maximum: Figures = field(repr=False)
    fit: Fit | None = field(repr=False)
    apart: tuple[str, ...] = ()
    simpler: Simpler | None = field(default=None, repr=False)

    @property
    def reproduces(self) -> bool | None:
        """Whether the printed figures follow within their rounding; None if there are none."""
        return None if self.verdict == wording.UNCHECKED else self.verdict in wording.FOLLOWS

    @property
    def reason(self) -> str:
        """All the findings, in sentences."""
        simpler = self.simpler.reason if self.simpler else ""
        return " ".join(
            filter(None, [self.why_verdict, self.row.remark, self.why_maximum, simpler])
        )

    def figures(self) -> pd.DataFrame:
        """By figure: printed, at_estimates and at_maximum. The log-likelihood is always there."""
        names = [name for name in wording.FIGURES if name in self.row.printed or name == "loglik"]
        columns = {
            "printed": self.row.printed,
            "at_estimates": self.at_estimates,
            "at_maximum": self.at_maximum,
        }
        return pd.DataFrame(columns, index=pd.Index(names, name="figure"), dtype=float)

    def estimates(self) -> pd.DataFrame:
        """By parameter: the printed estimate and ours, each with its standard error."""
        ours, errors = (self.fit.params, self.fit.se) if self.fit else ({}, {})
        columns = {"printed": self.row.parameters, "printed_se": self.row.se}
        index = pd.Index(expressions.model(self.row.model).parameter_names, name="parameter")
        return pd.DataFrame(columns | {"ours": ours, "our_se": errors}, index=index, dtype=float)


def check_published(
    model: expressions.ModelLike,
    sample: Sample | ArrayLike,
    estimates: Mapping[str, Printed],
    loglik: Printed | None = None,
    *,
    se: Mapping[str, Printed] | None = None,
    simpler: Models = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **figures: Printed,
) -> FitCheck:
    """Check a fit that a paper prints, for any model or typed formula.

    Give `estimates`, `loglik` and `se` as they are printed: text, such as "1.20", keeps the zeros
    that show the rounding. Other `figures` are aic, aicc, bic, hqic, ks, cvm, ad, w_star and
    a_star. `simpler` is where to look for a simpler model, besides its sub-models; by default,
    the catalogue.

    >>> check = ld.check_published("exponential", [2, 4, 9], {"scale": 5.0}, loglik=-7.83)
    >>> check.reproduces, check.is_maximum
    (True, True)
    """
    family, sample = expressions.model(model), as_sample(sample)
    row = claimed(family, sample, estimates, {"loglik": loglik, **figures}, se)
    return _check(row, sample, simpler, executor, progress)


def check_fit(row: PrintedRow) -> FitCheck:
    """The same check of a row in a bundled paper, with the classics as its simpler models."""
    return _check(row, dataset(row.data), "classics")


def check_fits(
    rows: Sequence[PrintedRow], executor: Executor | None = None, progress: Progress | None = None
) -> list[FitCheck]:
    return in_order(check_fit, rows, executor, progress)


def check_paper(
    name: str, executor: Executor | None = None, progress: Progress | None = None
) -> pd.DataFrame:
    """`check_published` for every fit that a bundled paper prints, as a table with a row for each.

    `name` is "kalantan", "mendez_gonzalez", "bhatti", "butt_khalil" or "ocloo".

    >>> set(ld.check_paper("bhatti")["verdict"])
    {'reproduces'}
    """
    rows = [row for table in paper(name).fits for row in table.rows]
    return check_table(check_fits(rows, executor, progress))


def check_table(checks: Sequence[FitCheck], figure: str = "loglik") -> pd.DataFrame:
    """A row for each check: one figure as printed and as computed, the verdicts and the reason."""
    return pd.DataFrame(
        {
            "table": check.row.table,
            "data": check.row.data,
            "model": check.row.model,
            "name": check.name,
            "printed": check.row.printed.get(figure, math.nan),
            "at_estimates": check.at_estimates.get(figure, math.nan),
            "at_maximum": check.at_maximum.get(figure, math.nan),
            "verdict": check.verdict,
            "maximum": check.maximum,
            "simpler": check.simpler.best if check.simpler else None,
            "reason": check.reason,
        }
        for check in checks
    )


def _check(
    row: PrintedRow,
    sample: Sample,
    among: Models,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> FitCheck:
    family = expressions.model(row.model)
    family.require_support(sample.lower, sample.upper)
    models = simpler_models(family, sample, among)
    check = computed(partial(_checked_alone, sample), row, executor)
    entries = in_order(partial(assess, sample), models, executor, progress)
    return replace(check, simpler=against_simpler(check.fit, sample, entries))


def _checked_alone(sample: Sample, row: PrintedRow) -> FitCheck:
    family = expressions.model(row.model)
    ours: Fit | None = None
    try:
        # The paper may have found a maximum that the search alone would miss.
        ours = Fit.of(family, sample, "mle", None, [row.parameters] * bool(row.parameters))
    except InputError as error:
        finding = Finding(wording.NO_MAXIMUM, False, str(error))
    estimates = Unrounded(row, sample, ours.params if ours and ours.loglik > -math.inf else None)
    verdict, why = reproduction(estimates)
    if ours:
        finding = against_our_fit(estimates, verdict, ours)
    best, at_maximum = None if finding.word == wording.NO_MAXIMUM else ours, {}
    if best:
        at_maximum = figures_at(best.distribution, sample)
        at_maximum |= {name: float(getattr(best, name)) for name in CRITERIA}
    return FitCheck(
        *(row, family.name, verdict, finding.word, finding.is_maximum, why, finding.reason),
        at_estimates=estimates.as_printed if row.parameters else {},
        at_maximum=at_maximum,
        fit=best,
        apart=tuple(unexplained(estimates)),
    )
