"""How many resamples may be asked for, and how their refits ended."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lifedist import limits
from lifedist.errors import check_whole
from lifedist.fitting.verdict import FAILED, LIMIT, REGULAR, UNBOUNDED

FEWEST_RESAMPLES = 19


@dataclass(frozen=True)
class Tally:
    """How the refits of some resamples ended. The regular ones and the limits are used."""

    regular: int
    limit: int
    unbounded: int
    failed: int

    @classmethod
    def of(cls, status: NDArray[np.str_]) -> Tally:
        return cls(*(int((status == each).sum()) for each in (REGULAR, LIMIT, UNBOUNDED, FAILED)))

    @property
    def used(self) -> int:
        return self.regular + self.limit

    @property
    def total(self) -> int:
        return self.used + self.unbounded + self.failed

    @property
    def enough(self) -> bool:
        """Whether what was fitted can stand for the whole."""
        return 2 * self.used >= self.total

    @property
    def sentence(self) -> str:
        if self.regular == self.total:
            return f"All {self.total:,} resamples had a regular fit."
        counts = {
            "had a regular fit": self.regular,
            "ended at a limit (kept)": self.limit,
            "had no finite maximum (left out)": self.unbounded,
            "could not be fitted (left out)": self.failed,
        }
        listed = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count)
        caution = ""
        if not self.enough:
            caution = " That leaves too few to go by: choose a simpler model, or add data."
        elif self.used < 0.9 * self.total:
            caution = " With so many left out, the result is only rough."
        return f"Of {self.total:,} resamples, {listed}.{caution}"


def check_resamples(resamples: int, seed: int) -> None:
    check_whole(resamples, "number of resamples", FEWEST_RESAMPLES, ", such as 999")
    limits.RESAMPLES.check(resamples, "Use fewer resamples")
    check_whole(seed, "seed")
