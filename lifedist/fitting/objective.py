"""What the optimiser maximises: a weighted sum of terms over blocks of rows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from lifedist.arrays import Floats, Indices
from lifedist.fitting.blocks import Block
from lifedist.fitting.space import Space
from lifedist.models.chains import Chain
from lifedist.models.dual import Dual, Number, value_of

# Cells evaluated at a time: enough to outweigh Python's overhead, few enough to stay in the cache.
# Above 10,000, OpenBLAS would split a sum between threads, and its last digits with their number.
_CELLS = 10_000

RowTerm = Callable[..., tuple[Number, Number]]


class Order(IntEnum):
    VALUE = 0
    GRADIENT = 1
    CURVATURE = 2  # also a cheap, positive stand-in for minus the Hessian


@dataclass(frozen=True)
class Summand:
    """`term(law, point, *block.columns)` gives each row's part of the objective.

    It returns that, and a second number whose derivatives' outer product serves as the curvature:
    for a likelihood, the term itself.
    """

    term: RowTerm
    block: Block


@dataclass(frozen=True)
class Objective:
    law: Chain
    space: Space
    summands: Sequence[Summand]
    constant: Floats  # for each sample

    @property
    def width(self) -> int:
        return sum(summand.block.width for summand in self.summands)

    def coarsened(self, size: int) -> Objective:
        """Nearly the same objective of a lone sample, on about `size` rows of each kind."""
        summands = [replace(each, block=each.block.coarsened(size)) for each in self.summands]
        return replace(self, summands=summands)

    def __call__(
        self, z: Floats, rows: Indices | None, order: Order
    ) -> tuple[Floats, Floats, Floats]:
        """Value, gradient and curvature at each z, for the sample of the same place in `rows`."""
        count, size = z.shape
        sums, curvature = np.zeros((count, 1 + size)), np.zeros((count, size, size))
        sums[:, 0] = self.constant if rows is None else self.constant[rows]
        for summand in self.summands:
            width = summand.block.width
            batch = max(_CELLS // width, 1)
            for start in range(0, count, batch):
                chunk = slice(start, start + batch)
                for column in range(0, width, _CELLS):
                    block, span = summand.block, slice(column, column + _CELLS)
                    if rows is not None or width > _CELLS:
                        block = block.part(None if rows is None else rows[chunk], span)
                    self._add(summand.term, block, z[chunk], order, sums[chunk], curvature[chunk])
        return sums[:, 0], sums[:, 1:], curvature

    def _add(
        self, term: RowTerm, block: Block, z: Floats, order: Order, sums: Floats, curvature: Floats
    ) -> None:
        """Add a block to the value and gradient, side by side in `sums`, and to the curvature."""
        space, weight, covariates = self.space, block.weight, block.covariates
        point = space.point(z, order > Order.VALUE, covariates)
        terms, guide = term(self.law, point, *block.columns)
        partials = terms.partials if isinstance(terms, Dual) else {}
        size = space.size if partials else 0
        if covariates is not None:  # the coefficients, which come last, need no rows of the table
            size = 1 + max((key for key in partials if isinstance(key, int)), default=-1)
        table = np.zeros((len(z), 1 + size, block.width))
        table[:, 0] = value_of(terms)
        for key, partial in partials.items():
            if covariates is not None and key in space.predictors:
                places, span = space.predictors[key]
                sums[:, 1:][:, places] += (covariates[:, span] @ (partial * weight)[..., None])[
                    ..., 0
                ]
            else:
                table[:, 1 + key] = partial
        sums[:, : 1 + size] += np.vecdot(table, weight[:, None])
        if order == Order.CURVATURE and isinstance(guide, Dual):
            scores = table[:, 1:]
            if guide is not terms or covariates is not None:
                scores = space.scores(guide, np.ones(weight.shape), len(z), covariates)
            curvature += (scores * np.abs(weight)[:, None]) @ scores.mT
