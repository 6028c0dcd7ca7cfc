"""The one likelihood, for any mix of exact, censored and truncated times."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from lifedist.arrays import Floats, Mask, Values
from lifedist.fitting.blocks import Block
from lifedist.fitting.objective import Objective, Order, RowTerm, Summand
from lifedist.fitting.predictors import covariates_of
from lifedist.fitting.space import Space
from lifedist.models import dual
from lifedist.models.chains import Chain, log_failed
from lifedist.models.distribution import Distribution
from lifedist.models.dual import Number, value_of
from lifedist.models.terms import Point
from lifedist.samples.sample import Sample, as_sample
from lifedist.samples.stack import SampleStack

# Past this log H at entry, H(time) - H(entry) has too few digits left to be trusted.
_DEEPEST_ENTRY = 16.0
_CERTAIN = 7.0  # a log H at which S is 0 in double precision


def exact(law: Chain, point: Point, log_time: Number) -> tuple[Number, Number]:
    """The log density of log time. That of time is smaller by the log time."""
    term = law.log_density(log_time, point)
    return term, term


def running(law: Chain, point: Point, log_time: Number) -> tuple[Number, Number]:
    t = law.apply(log_time, point, False)[0]
    value = -np.exp(value_of(t))
    term = dual.derived(value, (t, value))
    return term, term


def entering(law: Chain, point: Point, log_entry: Number) -> tuple[Number, Number]:
    """Minus log S: a late entrant is seen only because it lasted until its entry."""
    t = law.apply(log_entry, point, False)[0]
    value = np.where(value_of(t) < _DEEPEST_ENTRY, np.exp(value_of(t)), np.nan)
    return dual.derived(value, (t, value)), 0.0


def failed_by(law: Chain, point: Point, log_upper: Number) -> tuple[Number, Number]:
    term = log_failed(_finite(law.apply(log_upper, point, False)[0], _CERTAIN))
    return term, term


def failed_between(
    law: Chain, point: Point, log_lower: Number, log_upper: Number
) -> tuple[Number, Number]:
    """log(S(lower) - S(upper)), as S(lower) times the chance of failing under the added hazard."""
    term = log_mass(law.apply(log_lower, point, False)[0], law.apply(log_upper, point, False)[0])
    return term, term


def log_mass(start: Number, end: Number) -> Number:
    """The log chance of failing between two values of log H."""
    return _failed_since(start, end) - dual.exp(start)


def cut_off(law: Chain, point: Point, log_cutoff: Number) -> tuple[Number, Number]:
    """Minus log F: a unit with a cutoff is seen only because it failed by then."""
    return -failed_by(law, point, log_cutoff)[0], 0.0


def cut_off_after_entry(
    law: Chain, point: Point, log_entry: Number, log_cutoff: Number
) -> tuple[Number, Number]:
    """With `entering`, this makes minus log(F(cutoff) - F(entry))."""
    start, end = (law.apply(each, point, False)[0] for each in (log_entry, log_cutoff))
    return -_failed_since(start, end), 0.0


def _failed_since(start: Number, end: Number) -> Number:
    """The same chance, for a unit that has lasted to the first."""
    end = _finite(end, 600.0)
    return log_failed(end + dual.log1mexp(end - start))


def _finite(t: Number, cap: float) -> Number:
    overflowed = value_of(t) > cap
    return dual.where(overflowed, cap, t) if np.count_nonzero(overflowed) else t


@np.errstate(divide="ignore")
def row_kinds(rows: Sample | SampleStack) -> list[tuple[RowTerm, Mask, tuple[Floats, ...]]]:
    """Each term, `exact` first, with the rows that have it and the log times that it takes."""
    lower, upper = np.log(rows.lower), np.log(rows.upper)
    is_exact, is_running, is_early = lower == upper, upper == np.inf, lower == -np.inf
    entry, cutoff = np.log(rows.entry), np.log(rows.cutoff)
    is_late, is_cut = rows.entry > 0, rows.cutoff < np.inf
    return [
        (exact, is_exact, (lower,)),
        (running, is_running & ~is_early, (lower,)),
        (failed_by, is_early & ~is_running & ~is_exact, (upper,)),
        (failed_between, ~(is_exact | is_running | is_early), (lower, upper)),
        (entering, is_late, (entry,)),
        (cut_off, is_cut & ~is_late, (cutoff,)),
        (cut_off_after_entry, is_cut & is_late, (entry, cutoff)),
    ]


def likelihood(law: Chain, space: Space, stack: SampleStack) -> Objective:
    """The log-likelihood of each sample in the stack. Counts may be any weights."""
    kinds, count = row_kinds(stack), stack.mass
    blocks = (
        (term, Block.of(chosen, count, *log_times, covariates=covariates_of(stack)))
        for term, chosen, log_times in kinds
        if chosen.any()
    )
    _, is_exact, (log_time,) = kinds[0]
    jacobian = -(np.where(is_exact & (count > 0), log_time, 0.0) * count).sum(axis=1)
    return Objective(law, space, [Summand(term, b) for term, b in blocks if b], jacobian)


@np.errstate(all="ignore")
def row_scores(law: Chain, space: Space, stack: SampleStack, z: Floats) -> Floats:
    """The gradient of one unit of each row of a lone sample, by point, free parameter and row."""
    scores = np.zeros((*z.shape, stack.count.shape[1]))
    for term, chosen, log_times in row_kinds(stack):
        units = np.ones(chosen.shape)
        if block := Block.of(chosen, units, *log_times, covariates=covariates_of(stack)):
            terms = term(law, space.point(z, True, block.covariates), *block.columns)[0]
            if isinstance(terms, dual.Dual):
                scores[..., chosen[0]] += space.scores(
                    terms, block.weight, len(z), block.covariates
                )
    return scores


@np.errstate(all="ignore")
def loglik(distribution: Distribution, sample: Sample | ArrayLike) -> Values:
    """The log-likelihood of a `distribution`: an array, if its parameters are arrays.

    It is -inf where the data are impossible, and NaN where it cannot be computed.

    >>> round(float(ld.loglik(ld.model("exponential")(scale=1), ld.Sample([1, 2]))), 6)
    -3.0
    """
    model, shape = distribution.model, distribution.shape
    columns = [np.broadcast_to(distribution.point[name], shape) for name in model.parameter_names]
    z: Floats = np.stack(columns, axis=-1).reshape(-1, len(columns))
    stack = SampleStack.of([as_sample(sample)])
    value = likelihood(model.chain, Space(model.parameters, {}), stack)(z, None, Order.VALUE)[0]
    truncated = stack.entry.any() or (stack.cutoff < np.inf).any()
    impossible = value < -1e60 if truncated else ~(value > -1e60)
    return np.where(impossible, -np.inf, value).reshape(shape)[()]
