"""The pieces in which a study is run, and the results that they add up to."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import Any, Generic, NamedTuple, Protocol, Self, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lifedist.arrays import Floats, Indices
from lifedist.display import Plotted
from lifedist.fitting.verdict import FAILED, LIMIT, REGULAR, UNBOUNDED
from lifedist.samples.sample import Sample
from lifedist.simulation.sampling import Sampling

STATUSES = (REGULAR, LIMIT, UNBOUNDED, FAILED)
Codes = NDArray[np.int8]  # places in STATUSES


class Chunk(NamedTuple):
    """Consecutive replicates of one size, for one arm of a study: a method, or a model."""

    n: int
    arm: str
    first: int
    size: int


@dataclass(frozen=True, eq=False)
class Batch:
    """A chunk's results: for each replicate a status, and a row of the plan's `columns`."""

    chunk: Chunk
    status: Codes
    values: Floats

    @classmethod
    def failed(cls, chunk: Chunk, width: int) -> Batch:
        """A batch to be filled in, in which every replicate has failed so far."""
        status = np.full(chunk.size, STATUSES.index(FAILED), np.int8)
        return cls(chunk, status, np.full((chunk.size, width), np.nan))


def codes(statuses: Iterable[str]) -> Codes:
    return np.array([STATUSES.index(status) for status in statuses], np.int8)


class Plan(Protocol):
    """What either kind of design tells the code that runs it."""

    @property
    def sampling(self) -> Sampling: ...
    @property
    def arm_heading(self) -> str: ...
    @property
    def arms(self) -> tuple[str, ...]: ...
    @property
    def columns(self) -> tuple[str, ...]: ...
    @property
    def description(self) -> str: ...
    @property
    def record(self) -> dict[str, Any]:
        """Everything that the results depend on, as JSON can hold it."""

    def chunk_size(self, n: int, arm: str) -> float:
        """About the replicates that take a few tenths of a second."""

    def fit(self, chunk: Chunk) -> Batch: ...


def chunks(plan: Plan) -> list[Chunk]:
    """A study's chunks, in an order in which all its sizes and arms advance together.

    A batched fit's last digits depend on its neighbours, so the cuts follow from the plan alone.
    """
    total, found = plan.sampling.replicates, []
    for n in plan.sampling.sizes:
        for arm in plan.arms:
            pieces = min(int(np.ceil(total / plan.chunk_size(n, arm))), total)
            cuts = [total * piece // pieces for piece in range(pieces + 1)]
            found += [Chunk(n, arm, a, b - a) for a, b in zip(cuts, cuts[1:], strict=False)]
    return sorted(found, key=lambda chunk: chunk.first)


def workload(plan: Plan) -> float:
    """The study's length, as a number of full chunks."""
    sizes, replicates = plan.sampling.sizes, plan.sampling.replicates
    return sum(replicates / plan.chunk_size(n, arm) for n in sizes for arm in plan.arms)


@dataclass(frozen=True, eq=False)
class Cell:
    """The finished replicates of one size and arm, in order, whatever order they came in."""

    batches: tuple[Batch, ...]
    _remembered: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def status(self) -> Codes:
        return np.concatenate([batch.status for batch in self.batches])

    @property
    def replicates(self) -> Indices:
        spans = (batch.chunk for batch in self.batches)
        return np.concatenate([np.arange(span.first, span.first + span.size) for span in spans])

    @property
    def tally(self) -> dict[str, int]:
        """How many replicates ended with each of STATUSES."""
        counts = np.bincount(self.status, minlength=len(STATUSES))
        return dict(zip(STATUSES, counts.tolist(), strict=True))

    def column(self, place: int) -> Floats:
        return np.concatenate([batch.values[:, place] for batch in self.batches])

    def remembered(self, key: Any, compute: Callable[[], Any]) -> Any:
        """While results stream in, this spares the cells that have not changed."""
        if key not in self._remembered:
            self._remembered[key] = compute()
        return self._remembered[key]


PlanType = TypeVar("PlanType", bound=Plan)


@dataclass(frozen=True, eq=False)
class Results(Plotted, Generic[PlanType]):
    """A study as far as it has got. `cells` is keyed by size and arm."""

    design: PlanType
    cells: Mapping[tuple[int, str], Cell] = field(default_factory=dict, repr=False)

    def adding(self, batches: Iterable[Batch]) -> Self:
        grown: dict[tuple[int, str], list[Batch]] = {}
        for batch in batches:
            key = batch.chunk.n, batch.chunk.arm
            if key not in grown:
                grown[key] = list(self.cells[key].batches) if key in self.cells else []
            grown[key].append(batch)
        cells = dict(self.cells)
        for key, parts in grown.items():
            cells[key] = Cell(tuple(sorted(parts, key=lambda batch: batch.chunk.first)))
        order = ((n, arm) for n in self.design.sampling.sizes for arm in self.design.arms)
        return replace(self, cells={key: cells[key] for key in order if key in cells})

    @property
    def batches(self) -> list[Batch]:
        return [batch for cell in self.cells.values() for batch in cell.batches]

    @property
    def fits(self) -> int:
        return sum(len(cell.status) for cell in self.cells.values())

    @property
    def planned_fits(self) -> int:
        sampling = self.design.sampling
        return sampling.replicates * len(sampling.sizes) * len(self.design.arms)

    @property
    def complete(self) -> bool:
        return self.fits == self.planned_fits

    @property
    def description(self) -> str:
        """What was run, and how the fits were started."""
        rest = f" It is unfinished: these are {self.fits:,} of its {self.planned_fits:,} fits."
        return self.design.description + ("" if self.complete else rest)

    def sample(self, n: int, replicate: int) -> Sample:
        """The sample that a replicate was fitted to."""
        return self.design.sampling.sample(n, replicate)

    @cached_property
    def outcomes(self) -> pd.DataFrame:
        """By size and arm: the share of the replicates that ended with each status."""
        rows = [
            (*key, len(cell.status), *(each / len(cell.status) for each in cell.tally.values()))
            for key, cell in self.cells.items()
        ]
        return pd.DataFrame(rows, columns=["n", self.design.arm_heading, "replicates", *STATUSES])

    def _by_replicate(self, width: int) -> pd.DataFrame:
        """One row to a fit, with the first `width` of the design's columns."""
        cells, lengths = self.cells.values(), [len(cell.status) for cell in self.cells.values()]

        def joined(parts: Iterable[NDArray[Any]], kind: type) -> NDArray[Any]:
            return np.concatenate([np.empty(0, kind), *parts])

        table = {
            "n": np.repeat([n for n, _ in self.cells], lengths),
            self.design.arm_heading: np.repeat(np.array([a for _, a in self.cells], "O"), lengths),
            "replicate": joined((cell.replicates for cell in cells), int),
            "status": np.array(STATUSES, "O")[joined((cell.status for cell in cells), np.int8)],
        }
        for place, name in enumerate(self.design.columns[:width]):
            table[name] = joined((cell.column(place) for cell in cells), float)
        return pd.DataFrame(table, copy=False)

    def _paired(self, n: int) -> list[tuple[Cell, Indices]]:
        """Each arm's cell, with the rows of the replicates that every arm has finished."""
        if any((n, arm) not in self.cells for arm in self.design.arms):
            return []
        cells = [self.cells[n, arm] for arm in self.design.arms]
        numbers = [cell.replicates for cell in cells]
        shared = reduce(lambda a, b: np.intersect1d(a, b, assume_unique=True), numbers)
        rows = [np.searchsorted(own, shared) for own in numbers]
        return list(zip(cells, rows, strict=True)) if len(shared) else []
