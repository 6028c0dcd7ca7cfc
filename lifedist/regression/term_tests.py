"""Likelihood-ratio tests of the terms of a regression."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from scipy import special

from lifedist.errors import InputError
from lifedist.fitting.estimate import Estimate
from lifedist.fitting.verdict import REGULAR
from lifedist.regression.design import INTERCEPT, Dropped, JointDesign
from lifedist.regression.estimate import RegressionEstimate
from lifedist.regression.laws import shapes_of
from lifedist.regression.specification import RegressionSpecification
from lifedist.selection.likelihood_ratio import likelihood_ratio, p_is
from lifedist.workers import Progress, computed, in_order

ALL_TERMS = "All terms"
COLUMNS = ["df", "statistic", "p", "loglik_with", "loglik_without", "note"]
_WEIGHTED = "With weights the likelihood ratio does not apply, so this is the robust Wald test."


def term_tests(
    fit: RegressionEstimate, executor: Executor | None = None, progress: Progress | None = None
) -> pd.DataFrame:
    """Each term is tested with any interaction that holds it left out of both fits (type II)."""
    fit.require_estimate()
    design = fit.data.design
    pairs: list[tuple[str, Dropped, Dropped]] = []
    for term in design.terms:
        wider = design.interactions_of(term)
        pairs.append((term.name, wider, wider | frozenset(term.places)))
    if len(design.terms) > 1:
        pairs.append((ALL_TERMS, frozenset(), design.slopes))
    return _tests(fit, pairs, executor, progress)


def shape_tests(
    fit: RegressionEstimate, executor: Executor | None = None, progress: Progress | None = None
) -> pd.DataFrame:
    """For each shape, one value for all units against one that depends on the covariates.

    A shape that has no terms of its own is given those of x'b.
    """
    fit.require_estimate()
    design, tables = fit.data.design, [_tests(fit, [], None, None)]
    for name in shapes_of(fit.model, fit.fixed):
        wider = fit
        try:
            if name not in design.parts:
                joint = JointDesign.of({**design.parts, name: design.parts[INTERCEPT]})
                refit = partial(RegressionEstimate.of, fit.model, fixed=fit.fixed, kind=fit.kind)
                wider = computed(refit, replace(fit.data, design=joint), executor)
        except InputError as error:
            row = len(design.slopes_of(INTERCEPT)), *[np.nan] * 3, fit.loglik, f"No test: {error}"
            tables.append(pd.DataFrame([row], [name], COLUMNS))
            continue
        pair = name, frozenset[int](), wider.data.design.slopes_of(name)
        tables.append(_tests(wider, [pair], executor, progress))
    return pd.concat(tables[1:] or tables).rename_axis("parameter")


def shape_verdicts(tests: pd.DataFrame, level: float = 0.95) -> list[str]:
    """A sentence for each row of `shape_tests` that has a p."""
    return [
        f"The data do not contradict one {name} for all units ({p_is(p)})."
        if p >= 1 - level
        else f"One {name} does not suit all units ({p_is(p)}), so let it vary. In an accelerated "
        "test, that can mean that the stress changes the way in which units fail."
        for name, p in tests["p"].dropna().items()
    ]


def _tests(
    fit: RegressionEstimate,
    pairs: list[tuple[str, Dropped, Dropped]],
    executor: Executor | None,
    progress: Progress | None,
) -> pd.DataFrame:
    """Each pair has a name, and what is left out of the larger fit and of the smaller."""
    index = pd.Index([name for name, *_ in pairs], name="term")
    if fit.sample.has_weights:
        rows = [_wald_row(fit, sorted(smaller - larger)) for _, larger, smaller in pairs]
        return pd.DataFrame(rows, index, COLUMNS)
    tasks = list(dict.fromkeys(dropped for _, *both in pairs for dropped in both if dropped))
    tops = in_order(partial(_best_without, fit), tasks, executor, progress)
    best = dict(zip(tasks, tops, strict=True))
    best[frozenset()] = np.nan if fit.stalled else fit.loglik, fit.status
    rows = [
        _row(best[larger], best[smaller], len(smaller - larger)) for _, larger, smaller in pairs
    ]
    return pd.DataFrame(rows, index, COLUMNS)


def _best_without(fit: RegressionEstimate, dropped: Dropped) -> tuple[float, str]:
    """The global search again, with the fit itself among its starts."""
    reduced = RegressionSpecification.of(fit.model, fit.kind, fit.fixed, fit.data, dropped)
    try:
        top = Estimate.maximising(
            reduced, None if reduced.problem.rigid else reduced.own(fit.z[None])
        )
    except InputError:
        return np.nan, ""
    return np.nan if top.stalled else top.loglik + fit.data.jacobian, top.status


def _row(larger: tuple[float, str], smaller: tuple[float, str], df: int) -> tuple[object, ...]:
    test = likelihood_ratio(larger[0], smaller[0], df, larger[1] == smaller[1] == REGULAR)
    return df, test.statistic, test.p, larger[0], smaller[0], test.note


def _wald_row(fit: RegressionEstimate, columns: list[int]) -> tuple[object, ...]:
    places = len(fit.model.parameters) + np.array(columns, np.intp)
    z, covariance = fit.z[places], fit.z_covariance[np.ix_(places, places)]
    if np.isnan(covariance).any():
        return len(z), *[np.nan] * 4, "No test: these coefficients have no Wald errors."
    statistic = z @ np.linalg.solve(covariance, z)
    return len(z), statistic, special.chdtrc(len(z), statistic), np.nan, np.nan, _WEIGHTED
