"""One model fitted to one sample by each estimator."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifedist.display import Plotted
from lifedist.errors import InputError
from lifedist.fitting.estimators import METHODS, methods_for
from lifedist.fitting.rank_regression import disagreement
from lifedist.fitting.verdict import LIMIT, UNBOUNDED
from lifedist.models import expressions
from lifedist.models.model import Model
from lifedist.samples.sample import Sample, as_sample
from lifedist.selection.distances import distances
from lifedist.selection.fit import Fit, fit
from lifedist.workers import in_order
from lifedist.workers.tasks import Progress

REFUSED = "refused"


@dataclass(frozen=True)
class Estimators(Plotted):
    """`fits` holds the methods that gave an estimate.

    `table` has a row for each method: its status, the parameters, B10, the median, the
    log-likelihood, three distances from the data, and a note with the reason for any gap.
    """

    fits: dict[str, Fit]
    table: pd.DataFrame


def compare_estimators(
    model: expressions.ModelLike,
    sample: Sample | ArrayLike,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Estimators:
    """Fit by the eight general methods, and by rank regression if the law has a probability paper.

    >>> ld.compare_estimators("gamma", [5, 11, 21, 31, 46]).table.index[-2:].tolist()
    ['percentile', 'rad']
    """
    model, sample = expressions.model(model), as_sample(sample)
    methods = methods_for(model.chain)
    found = in_order(partial(_attempt, model, sample), methods, executor, progress)
    results = dict(zip(methods, found, strict=True))
    columns = ["estimator", "status", *model.parameter_names]
    columns += ["b10", "median", "loglik", "ks", "cvm", "ad", "note"]
    rows = [{"estimator": METHODS[method], **row} for method, (_, row) in results.items()]
    table = pd.DataFrame(rows, index=pd.Index(methods, name="method"), columns=columns)
    return Estimators({method: made for method, (made, _) in results.items() if made}, table)


def _attempt(model: Model, sample: Sample, method: str) -> tuple[Fit | None, dict[str, object]]:
    try:
        made = fit(model, sample, method)
    except InputError as error:
        return None, {"status": REFUSED, "note": str(error)}
    if made.status == UNBOUNDED:
        return None, {"status": UNBOUNDED, "note": made.notes[0]}
    distribution = made.distribution
    b10, median = distribution.ppf(np.array([0.1, 0.5]))
    row = {"status": made.status, **made.params, "b10": b10, "median": median}
    row |= {"loglik": made.loglik, **distances(distribution, sample)}
    return made, row | {
        "note": made.notes[0] if made.status == LIMIT else " ".join(disagreement(made))
    }
