"""Information criteria, for anything that has a log-likelihood."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from lifedist.models.model import Model
from lifedist.samples.sample import Sample


class Counted(Protocol):
    """What the criteria are made of."""

    @property
    def k(self) -> int: ...

    @property
    def loglik(self) -> float: ...

    @property
    def sample(self) -> Sample: ...


class Ranked(Counted, Protocol):
    """What a comparison reads of a fit, with covariates or without."""

    @property
    def model(self) -> Model: ...

    @property
    def status(self) -> str: ...

    @property
    def stalled(self) -> bool: ...


class Criteria:
    """The criteria count the free parameters, k, and the units, n."""

    @property
    def aic(self: Counted) -> float:
        """Akaike's criterion, 2k - 2 log L."""
        return 2 * self.k - 2 * self.loglik

    @property
    def aicc(self: Counted) -> float:
        """NaN unless there are at least two more units than parameters."""
        room = self.sample.n - self.k - 1
        return 2 * self.k * self.sample.n / room - 2 * self.loglik if room > 0 else np.nan

    @property
    def bic(self: Counted) -> float:
        """The Bayesian criterion, k log n - 2 log L."""
        return self.k * float(np.log(self.sample.n)) - 2 * self.loglik

    @property
    def hqic(self: Counted) -> float:
        """Hannan and Quinn's criterion, 2k log log n - 2 log L."""
        n = self.sample.n
        return 2 * self.k * float(np.log(np.log(n))) - 2 * self.loglik if n > 2 else np.nan


@dataclass(frozen=True)
class Scored(Criteria):
    """The criteria of a log-likelihood that is no fit's own."""

    k: int
    loglik: float
    sample: Sample
