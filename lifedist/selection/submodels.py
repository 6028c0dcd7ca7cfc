"""Likelihood-ratio tests of a model against the simpler ones that it holds."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from lifedist.arrays import Floats
from lifedist.errors import InputError
from lifedist.fitting.estimate import Estimate
from lifedist.fitting.verdict import FAILED, LIMIT, UNBOUNDED
from lifedist.models.expressions import model as find_model
from lifedist.models.model import Model
from lifedist.models.relations import Submodel
from lifedist.samples.stack import SampleStack
from lifedist.selection.goodness_bootstrap import p_value
from lifedist.selection.likelihood_ratio import likelihood_ratio
from lifedist.uncertainty.resampling.batches import Tally, check_resamples
from lifedist.uncertainty.resampling.resampler import Resampler
from lifedist.workers import in_order
from lifedist.workers.tasks import Progress

CHI_SQUARED, BOOTSTRAP = "chi-squared", "bootstrap"
_TIE = 2e-3  # a climb towards a limit stops about this far short of it


@dataclass(frozen=True)
class SubmodelTest:
    """`statistic` is twice the gain in log-likelihood, and `df` the number of parameters added.

    `method` says where p comes from. Where there is no p, `note` says why.
    """

    id: str
    name: str
    condition: str
    loglik: float = np.nan
    statistic: float = np.nan
    df: float = np.nan
    p: float = np.nan
    method: str = ""
    note: str = ""
    tally: Tally | None = None


def submodel_tests(
    fit: Estimate,
    resamples: int | None = 199,
    seed: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> list[SubmodelTest]:
    """A test of a `fit` against each of its sub-models. A small p speaks for the larger model.

    On a boundary, chi-squared does not hold and p comes from `resamples` of the sub-model, each of
    which gets the whole global search. With `resamples=None` those tests are left without a p.

    >>> round(ld.submodel_tests(ld.fit("weibull", ld.dataset("genfan")))[0].p, 1)
    0.8
    """
    _require_testable(fit)
    if resamples is not None:
        check_resamples(resamples, seed)
    found = in_order(partial(_compared, fit), fit.model.submodels, executor)
    tests = [test for test, _ in found]
    waiting = [place for place, test in enumerate(tests) if test.method == BOOTSTRAP]
    for turn, place in enumerate(waiting if resamples else []):
        simpler = found[place][1]
        assert simpler is not None and resamples is not None

        def report(done: int, total: int, turn: int = turn) -> None:
            if progress:
                progress(turn * total + done, len(waiting) * total)

        resampler = replace(Resampler.from_model(simpler), largest_batch=4)
        work = partial(_resampled, fit.model, simpler.model)
        parts = resampler.map(work, resamples, seed, executor, report)
        tally = Tally.of(np.concatenate([status for status, _ in parts]))
        statistics = np.concatenate([values for _, values in parts])
        p = p_value(tests[place].statistic, statistics, _TIE) if tally.enough else np.nan
        tests[place] = replace(tests[place], p=p, note=tally.sentence, tally=tally)
    return tests


def submodel_table(tests: Sequence[SubmodelTest]) -> pd.DataFrame:
    """The `tests` that `submodel_tests` gives, with a row for each sub-model.

    >>> table = ld.submodel_table(ld.submodel_tests(ld.fit("gamma", ld.dataset("glass_fibres"))))
    >>> bool((table["p"] < 0.001).all())
    True
    """
    columns = ["id", "name", "condition", "loglik", "statistic", "df", "p", "method", "note"]
    rows = [[getattr(test, column) for column in columns] for test in tests]
    return pd.DataFrame(rows, columns=columns).set_index("id")


def _require_testable(fit: Estimate) -> None:
    if not isinstance(fit, Estimate):
        raise InputError("Give one model's fit, as in submodel_tests(fit('burr12', sample)).")
    if fit.status == UNBOUNDED:
        raise InputError(fit.notes[0])
    fit.sample.refuse("A likelihood-ratio test", "weight")
    if fit.method != "mle":
        raise InputError("A likelihood-ratio test compares maxima. Fit by maximum likelihood.")
    if fit.fixed != dict(fit.model.redundant):
        raise InputError(
            "With parameters held fixed, the model may no longer hold its sub-models. "
            "Fit it with all of them free."
        )


def _compared(fit: Estimate, submodel: Submodel) -> tuple[SubmodelTest, Estimate | None]:
    model = find_model(submodel.id)
    test = SubmodelTest(model.id, model.name, submodel.condition)
    try:
        simpler = Estimate.of(model, fit.sample, "mle", None)
    except InputError as error:
        return replace(test, note=str(error)), None
    if simpler.status == UNBOUNDED:
        return replace(test, note=simpler.notes[0]), None
    df = len(fit.free) - len(simpler.free)
    ratio = likelihood_ratio(fit.loglik, simpler.loglik, df, fit.status != LIMIT)
    test = replace(test, loglik=simpler.loglik, statistic=ratio.statistic, df=df, note=ratio.note)
    if np.isnan(ratio.p):
        return test, None
    if not (submodel.on_boundary or simpler.status == LIMIT):
        return replace(test, p=ratio.p, method=CHI_SQUARED), None
    if ratio.statistic <= _TIE:
        note = "The larger model fits no better, so no resample is needed."
        return replace(test, p=1.0, method="exact", note=note), None
    note = "On a boundary chi-squared does not hold, so p needs resamples."
    return replace(test, method=BOOTSTRAP, note=note), simpler


def _resampled(larger: Model, simpler: Model, stack: SampleStack) -> tuple[np.ndarray, Floats]:
    """A climb from the sub-model alone would miss the chance gains that the real search finds."""
    status, statistics = np.full(len(stack), FAILED, dtype="U9"), np.full(len(stack), np.nan)
    for row in range(len(stack)):
        with suppress(InputError):
            sample = stack.sample(row)
            big, small = (Estimate.of(model, sample, "mle", None) for model in (larger, simpler))
            ratio = likelihood_ratio(big.loglik, small.loglik, 1)
            if small.status == UNBOUNDED:
                status[row] = UNBOUNDED
            elif np.isnan(ratio.statistic):
                # With every spike discarded, the best that remains is the sub-model itself.
                status[row], statistics[row] = LIMIT, 0.0
            else:
                status[row], statistics[row] = big.status, ratio.statistic
    return status, statistics
