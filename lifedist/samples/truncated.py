"""The nonparametric maximum likelihood estimate when units have cutoffs (right truncation).

Each row adds log P(its failure's interval) - log P(its window) to the log-likelihood. With exact
times and cutoffs alone, the maximum is the product limit in reversed time (Lynden-Bell 1971).
Otherwise it is the fixed point of Efron and Petrosian (1999), on Turnbull's intervals.
"""

from __future__ import annotations

import numpy as np

from lifedist.arrays import Floats, Indices
from lifedist.errors import NotApplicable
from lifedist.samples.influence import outer_sum
from lifedist.samples.life_table import LifeTable, table_by_time
from lifedist.samples.sample import Sample
from lifedist.samples.turnbull import MOST_STEPS_WITH_A_BAND, StepRows, innermost_intervals

_MOST_ROUNDS, _MOST_CELLS = 20_000, 2e8
_TOLERANCE = 1e-10
_NEGLIGIBLE = 1e-4  # of a unit, expected to fail at a step


def truncated_method(sample: Sample) -> str:
    if sample.has_intervals or sample.failures < sample.n:
        return "Turnbull"
    return "Efron-Petrosian" if sample.has_late_entry else "Lynden-Bell"


@np.errstate(all="ignore")
def truncated_life_table(sample: Sample) -> LifeTable:
    """The units at risk are as many as would give each step its share, had there been no cutoff."""
    sample = sample.collapsed
    since, time, rows = innermost_intervals(sample)
    possible = rows.spanning(rows.alive, rows.found, rows.count) > 0
    since, time, rows = since[possible], time[possible], rows.keeping(possible, rows.failed)
    if not (linked := rows.spanning(rows.entered, rows.cut - 1, rows.count)[:-1] > 0).all():
        raise NotApplicable(
            f"No unit could have been seen to fail both by {time[np.argmin(linked)]:g} and after "
            "it, so only a model can join the two parts of these data. Fit one."
        )
    if truncated_method(sample) == "Lynden-Bell":
        entry = -np.nextafter(sample.cutoff, np.inf)
        failed_before = table_by_time(-sample.time, sample.failed, sample.mass, entry).survival
        chances, converged = np.diff(failed_before[::-1], append=1.0), True
    else:
        chances, converged = _fixed_point(rows)
    failures = chances * _inverse_chances(rows, rows.alive, rows.found, chances)
    kept = failures > _NEGLIGIBLE * rows.weight.min()
    chances = chances[kept] / chances[kept].sum()
    left = np.cumsum(chances[::-1])[::-1]
    failures = failures[kept] * sample.mass.sum() / sample.n
    seen = time[kept] < np.inf
    covariance = _covariance(rows.keeping(kept, rows.failed), chances)
    if covariance is not None:
        survival = np.r_[left[1:], np.inf]
        covariance = (covariance / np.outer(survival, survival))[np.ix_(seen, seen)]
    columns = since[kept], time[kept], failures, failures * (left / chances)
    since, time, failures, at_risk = (each[seen] for each in columns)
    return LifeTable(since, time, failures, at_risk, covariance, converged)


def _between(first: Indices, last: Indices, chances: Floats) -> Floats:
    """The chance of each row's steps. It is inf in place of 0, so that the row counts for none."""
    failed = np.r_[0.0, np.cumsum(chances)]
    return np.where(failed[last] > failed[first], failed[last] - failed[first], np.inf)


def _inverse_chances(rows: StepRows, first: Indices, last: Indices, chances: Floats) -> Floats:
    return np.maximum(rows.spanning(first, last, rows.count / _between(first, last, chances)), 0)


def _fixed_point(rows: StepRows) -> tuple[Floats, bool]:
    chances = np.full(rows.steps, 1 / rows.steps)
    for _ in range(int(min(_MOST_ROUNDS, _MOST_CELLS / len(rows.count)))):
        seen = _inverse_chances(rows, rows.alive, rows.found, chances)
        better = (
            chances
            * seen
            / np.maximum(_inverse_chances(rows, rows.entered, rows.cut, chances), 1e-300)
        )
        previous, chances = chances, better / better.sum()
        if np.abs(chances - previous).sum() < _TOLERANCE:
            return chances, True
    return chances, False


def _covariance(rows: StepRows, chances: Floats) -> Floats | None:
    """Of the share failed after each step: the inverse information, or a sandwich with weights."""
    if rows.steps > MOST_STEPS_WITH_A_BAND:
        return None
    places = [rows.alive, rows.found, rows.entered, rows.cut]
    seen = 1 / _between(rows.alive, rows.found, chances)
    window = (seen > 0) / _between(rows.entered, rows.cut, chances)
    slopes, size = [-seen, seen, window, -window], rows.steps + 1
    information = outer_sum(places[:2], slopes[:2], rows.count, size)
    information -= outer_sum(places[2:], slopes[2:], rows.count, size)
    try:
        inverse = np.linalg.inv(information[1:-1, 1:-1])
    except np.linalg.LinAlgError:
        return None
    if rows.weighted:
        meat = outer_sum(places, slopes, rows.count * rows.weight, size)
        inverse = inverse @ meat[1:-1, 1:-1] @ inverse
    return np.pad(inverse, (0, 1)) if (inverse.diagonal() > 0).all() else None
