"""How well the estimators recover a known distribution."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from functools import cached_property, partial
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from lifedist.arrays import Floats
from lifedist.errors import InputError, shown
from lifedist.fitting.verdict import LIMIT, REGULAR, UNBOUNDED
from lifedist.models.distribution import Distribution
from lifedist.samples.schemes import Censoring
from lifedist.simulation import wording
from lifedist.simulation.batches import Cell, Results, codes
from lifedist.simulation.design import Design
from lifedist.simulation.measures import MEASURES, measures
from lifedist.simulation.running import run
from lifedist.simulation.sampling import Sampling
from lifedist.workers import Progress

# The statuses of the replicates that a mean can be taken over.
OVER = {"regular": (REGULAR,), "estimated": (REGULAR, LIMIT)}
_SUMMARY = [
    *("n", "method", "quantity", "truth"),
    *(name + end for name in MEASURES for end in ("", "_se")),
    *("replicates", "used", "estimated", "intervals", "share_limit", "share_failed"),
    *("worst_share", "identified", "start", "share_unbounded"),
]


class Study(Results[Design]):
    """The results of `simulate`. Read `warnings` before the tables."""

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """One row to a fit: n, method, replicate, status, the parameters, then any curves."""
        return self._by_replicate(len(self.design.truths))

    @cached_property
    def summary(self) -> pd.DataFrame:
        """One row to a size, method and quantity, with the means over the regular fits."""
        return self.summarise()

    def summarise(self, over: str = "regular") -> pd.DataFrame:
        """`over="estimated"` also takes the fits that ended at a limit into the means.

        Of a row's `replicates`, `estimated` are in its median, `used` in its means, and `intervals`
        in its coverage and lengths. `worst_share` is the part of its MSE that one replicate makes.
        """
        if over not in tuple(OVER):
            raise InputError(f"Means cannot be over {shown(over)}. Use 'regular' or 'estimated'.")
        rows = [
            row
            for key, cell in self.cells.items()
            for row in cell.remembered(over, partial(self._rows, key, cell, over))
        ]
        return pd.DataFrame(rows, columns=_SUMMARY)

    @cached_property
    def ranks(self) -> pd.DataFrame:
        """By size and method: its rank in MSE on each quantity, their total, and its own rank.

        Methods meet on equal terms: on the `compared` samples in which all had a regular fit.
        A parameter that cannot be identified is left out.
        """
        design = self.design
        names = [n for n in design.quantities if n not in design.identification.unidentified]
        tables = [table for n in design.sampling.sizes if len(table := self._ranks(n, names))]
        columns = ["n", "method", "compared", *names, "rank_total", "rank"]
        return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=columns)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What a reader must know about `summary`, in sentences, the gravest first."""
        on_summary = wording.summary_warnings(self.design, self.summary, "regular")
        return (*wording.design_warnings(self.design), *on_summary)

    def _rows(self, key: tuple[int, str], cell: Cell, over: str) -> list[tuple[Any, ...]]:
        design, count = self.design, len(cell.status)
        chosen = np.isin(cell.status, codes(OVER[over]))
        tally = cell.tally
        common = {
            **{"n": key[0], "method": key[1], "replicates": count, "start": design.start},
            "share_limit": tally[LIMIT] / count,
            "share_unbounded": tally[UNBOUNDED] / count,
            "share_failed": (count - tally[REGULAR] - tally[LIMIT]) / count,
        }
        regular = cell.status == codes([REGULAR])
        parameters = design.sampling.truth.model.parameters
        endless = {each.name for each in parameters if each.domain.bounds[1] == np.inf}
        rows, width = [], len(design.truths)
        for place, (name, truth) in enumerate(design.truths.items()):
            if name not in design.held:
                estimate, lower, upper = (cell.column(place + width * end) for end in range(3))
                row: dict[str, Any] = common | measures(truth, estimate, lower, upper, chosen)
                if (
                    name in endless
                    and tally[LIMIT]
                    and not _among(row["median"], estimate[regular])
                ):
                    # It would be wherever some climb towards an edge had stopped.
                    row |= {"median": np.nan, "median_se": np.nan}
                row |= {"quantity": name, "truth": truth}
                row["identified"] = name not in design.identification.unidentified
                rows.append(tuple(row[column] for column in _SUMMARY))
        return rows

    @np.errstate(all="ignore")
    def _ranks(self, n: int, names: list[str]) -> pd.DataFrame:
        arms = self._paired(n)
        regular = np.all([cell.status[rows] == codes([REGULAR]) for cell, rows in arms], axis=0)
        if not (arms and names and regular.any()):
            return pd.DataFrame()
        errors = {}
        for name in names:
            place, truth = self.design.columns.index(name), self.design.truths[name]
            misses = (cell.column(place)[rows[regular]] - truth for cell, rows in arms)
            errors[name] = [np.mean((miss / (abs(truth) or 1)) ** 2) for miss in misses]
        table = pd.DataFrame(errors).rank(na_option="bottom")
        total = table.sum(axis=1)
        head = pd.DataFrame({"n": n, "method": self.design.methods, "compared": regular.sum()})
        return head.join(table).assign(rank_total=total, rank=total.rank())


def _among(value: float, values: Floats) -> bool:
    return values.min(initial=np.inf) <= value <= values.max(initial=-np.inf)


def simulate(
    dist: Distribution,
    sizes: Iterable[int] | int | None = None,
    replicates: int = 1000,
    methods: Iterable[str] | str = ("mle",),
    seed: int | None = 1,
    executor: Executor | None = None,
    *,
    censoring: Censoring | str | None = None,
    times: Iterable[float] | float = (),
    level: float = 0.95,
    start: str = "truth",
    known: Iterable[str] | str = (),
    priors: Mapping[str, Any] | None = None,
    loss: str = "squared",
    asymmetry: float = 1.0,
    output: str | PathLike[str] | None = None,
    progress: Progress | None = None,
) -> Study:
    """Draw `replicates` samples of each size from `dist`, and fit each of them by each method.

    `sizes` are by default 30 and 100, or the one of a progressive plan. `methods` are those of
    `fit`, or "all" for the eight that suit any model. `censoring` is like "time:2.5",
    "failures:80%", "random:30%", "progressive:0,0,3,0,5" or "hybrid:20@2.5". Survival, hazard and
    reversed hazard are also estimated at `times`. `start="search"` uses the global search, and
    `known` names parameters to hold at the truth. The method "bayes" takes `priors` as `posterior`
    does, and a `loss` and its `asymmetry` as `Posterior.estimate` does.

    With `output`, each fit is written to that CSV file as it comes, and the same call resumes from
    it. The default `executor` is this machine's cores. The result has a `summary` and `warnings`.

    >>> ld.simulate(ld.model("weibull")(2, 1), replicates=5, censoring="progressive:3,0*6").fits
    5
    """
    sampling = Sampling.of(dist, sizes, replicates, seed, censoring)
    design = Design.of(sampling, methods, times, level, start, known, priors, loss, asymmetry)
    return run(Study(design), executor, progress, output)
