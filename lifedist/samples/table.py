"""A sample together with its covariates and the words that describe it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from lifedist.errors import InputError
from lifedist.formatting import with_unit
from lifedist.samples.sample import Sample


@dataclass(frozen=True, eq=False)
class LifetimeData:
    """The data of a study, bundled or uploaded. Row i of `covariates` is row i of `sample`.

    `cautions` are the guesses that were made in reading them, and go wherever they do.
    """

    sample: Sample
    covariates: pd.DataFrame = field(default_factory=pd.DataFrame)
    title: str = "Your data"
    story: str = ""
    source: str = ""
    dataset_id: str | None = None
    quantity: str = "Time"
    cautions: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        rows = len(self.sample.lower)
        if self.covariates.columns.empty:
            covariates = pd.DataFrame(index=pd.RangeIndex(rows))
        elif len(self.covariates) == rows:
            covariates = self.covariates.reset_index(drop=True)
        else:
            raise InputError(
                f"The covariates have {len(self.covariates)} rows and the sample has {rows}. "
                "Give one row of covariates for each row of the sample."
            )
        object.__setattr__(self, "covariates", covariates)

    @property
    def axis_title(self) -> str:
        """What is measured, with its unit where that is known: 'Time (hours)'."""
        return with_unit(self.quantity, self.sample.unit)

    def frame(self) -> pd.DataFrame:
        """The rows as a table that `read` reads back: the sample's columns, then the covariates."""
        lifetimes = sample_frame(self.sample)
        covariates = self.covariates.rename(
            columns={name: f"{name} (covariate)" for name in lifetimes.columns}
        )
        return pd.concat([lifetimes, covariates], axis=1)

    def rescaled(self, factor: float, unit: str) -> LifetimeData:
        """The data in another unit. They are no longer a bundled set, whose results are cached."""
        return replace(self, sample=self.sample.rescaled(factor, unit), dataset_id=None)


def sample_frame(sample: Sample) -> pd.DataFrame:
    """Columns time and event, or lower and upper (NaN is open); entry and count if they matter."""
    if (sample.failed & ~sample.exact).any():
        frame = pd.DataFrame(
            {
                "lower": np.where(sample.lower > 0, sample.lower, np.nan),
                "upper": np.where(sample.failed, sample.upper, np.nan),
            }
        )
    else:
        frame = pd.DataFrame({"time": sample.time, "event": sample.failed.astype(int)})
    if sample.entry.any():
        frame["entry"] = sample.entry
    if (sample.count != 1).any():
        frame["count"] = sample.count.astype(np.int64)
    return frame
