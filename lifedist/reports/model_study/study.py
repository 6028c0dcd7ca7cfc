"""The whole study of a model, in one call."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from lifedist.models.distribution import Distribution
from lifedist.models.expressions import ModelLike
from lifedist.regression.covariates import Covariate
from lifedist.reports.model_study.archive import archive_of
from lifedist.reports.model_study.request import StudyRequest
from lifedist.reports.model_study.work import worked_out
from lifedist.reports.study.document import Document, Table
from lifedist.reports.study.html import images_of, to_html
from lifedist.selection.comparison import Comparison, Models
from lifedist.simulation import Study
from lifedist.workers import Progress, computed

Sets = str | Iterable[Mapping[str, float] | Distribution]


@dataclass(frozen=True, eq=False)
class ModelStudy:
    """What `model_study` gives: its `tables` and `figures` by name, to write with `html` or `zip`.

    `comparisons` go by the title of the data. `request` holds every choice that was made.

    >>> study = ld.model_study("exponential", "wang", None, parameters="2", replicates=0)
    >>> "Properties" in study.tables
    True
    """

    request: StudyRequest = field(repr=False)
    comparisons: dict[str, Comparison] = field(repr=False)
    simulations: tuple[Study, ...] = field(repr=False)
    document: Document = field(repr=False)

    @classmethod
    def of(
        cls,
        request: StudyRequest,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> ModelStudy:
        return cls(*worked_out(request, executor, progress))

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """By caption, with every digit."""
        return {each.name: each.frame for each in self.document.blocks if isinstance(each, Table)}

    @property
    def figures(self) -> dict[str, go.Figure]:
        """By name."""
        return {p.name: p.figure for p in self.document.pictures if p.figure is not None}

    def html(
        self,
        path: str | os.PathLike[str] | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> str:
        """The report as one file, which is also written to `path` if one is given."""
        images = images_of(self.document, executor, progress)
        text = computed(partial(to_html, images=images), self.document, executor)
        if path is not None:
            Path(path).write_bytes(text.encode("utf-8", "replace"))
        return text

    def zip(
        self,
        path: str | os.PathLike[str] | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> bytes:
        """LaTeX, vector figures, BibTeX, the data, and a script that makes them all again."""
        content = archive_of(self.request, self.document, executor, progress)
        if path is not None:
            Path(path).write_bytes(content)
        return content


def model_study(
    model: ModelLike,
    data: Any,
    rivals: Models = "classics",
    *,
    strongest: int = 0,
    parameters: Sets = (),
    truths: Sets = (),
    sizes: Iterable[int] = (),
    replicates: int = 500,
    methods: Iterable[str] | str = ("mle",),
    censoring: str | None = None,
    times: Iterable[float] | float = (),
    covariates: Iterable[str | Covariate] = (),
    resamples: int = 0,
    level: float = 0.95,
    seed: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> ModelStudy:
    """A model's definition, shapes, properties, a simulation, and its fits beside its rivals'.

    - `data`: a sample, a `LifetimeData` or a bundled set's id; a list of them; or a dict by title.
    - `rivals`: models, ids and ready sets, as `compare` takes them. None is no rival.
    - `strongest`: so many more for each data set, with the sub-models, as `find_rivals` finds them.
    - `parameters`: the sets to draw and tabulate. By default, one for each shape of hazard.
    - `truths`: the sets to simulate from. By default, the first fit that is well determined.
    - `sizes`, `replicates`, `methods`, `censoring`: as in `simulate`. With 0 replicates, it has
      none.
    - `times`: where survival and the hazards are estimated. By default, the median failure.
    - `covariates`: each data set that has any of these columns also gets a regression on them.
    - `resamples`: for bootstrap p-values in place of the textbook ones.
    - `progress`: called with the percentage that is done, and 100.

    >>> study = ld.model_study("weibull", "wang", "gamma", parameters="1, 2; 3, 2", replicates=0)
    >>> study.tables["Properties"].set_index("property").loc["Mean"].round(3).tolist()
    [2.0, 1.786]
    """
    options: dict[str, Any] = {"parameters": parameters, "truths": truths, "sizes": sizes}
    options |= {"replicates": replicates, "methods": methods, "censoring": censoring}
    options |= {"times": times, "covariates": covariates, "resamples": resamples}
    options |= {"strongest": strongest, "level": level, "seed": seed}
    request = StudyRequest.of(model, data, rivals, **options)
    return ModelStudy.of(request, executor, progress)
