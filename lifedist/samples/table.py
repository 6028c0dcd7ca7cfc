"""A sample together with its covariates and the words that describe it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import pandas as pd

from lifedist.errors import InputError
from lifedist.formatting import with_unit
from lifedist.samples.sample import Sample
from lifedist.samples.warranty import WarrantyChart

# In other people's files, a bare 'cutoff' or 'weight' is more often something else.
HEADERS = {"cutoff": "right truncation", "weight": "sampling weight"}


@dataclass(frozen=True, eq=False)
class LifetimeData:
    """The data of an analysis, bundled or uploaded. Row i of `covariates` is row i of `sample`.

    `cautions` are the doubts about how they were read, and go wherever they do. `mode` names the
    covariate that holds the failure modes, and `chart` is the warranty chart that they came from.

    >>> trial = ld.dataset_table("gehan")
    >>> trial.sample, "treat" in trial.covariates
    (Sample(42 units, 30 failed), True)
    """

    sample: Sample
    covariates: pd.DataFrame = field(default_factory=pd.DataFrame)
    title: str = "Your data"
    story: str = ""
    source: str = ""
    dataset_id: str | None = None
    quantity: str = "Time"
    cautions: tuple[str, ...] = ()
    mode: str | None = None
    chart: WarrantyChart | None = None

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
        if self.mode is not None and self.mode not in covariates:
            raise InputError(f"The failure modes must be a covariate, and '{self.mode}' is none.")
        object.__setattr__(self, "covariates", covariates)

    @property
    def modes(self) -> list[str | None] | None:
        """Each row's failure mode, if any are given: None where it has not failed, or has none."""
        if self.mode is None:
            return None
        column = self.covariates[self.mode]
        names = {
            value: f"{value:g}" if isinstance(value, float) else str(value)
            for value in column.dropna().unique().tolist()
        }
        return [names.get(value) for value in column.where(self.sample.failed).tolist()]

    @property
    def axis_title(self) -> str:
        """What is measured, with its unit where that is known: 'Time (hours)'."""
        return with_unit(self.quantity, self.sample.unit)

    def frame(self) -> pd.DataFrame:
        """The rows as a table that `read` reads back: the sample's columns, then the covariates."""
        lifetimes = sample_frame(self.sample).rename(columns=HEADERS)
        covariates = self.covariates.rename(
            columns={name: f"{name} (covariate)" for name in lifetimes.columns}
        )
        return pd.concat([lifetimes, covariates], axis=1)

    def rescaled(self, factor: float, unit: str) -> LifetimeData:
        """The data in another unit. They are no longer a bundled set, whose results are cached.

        A warranty chart counts in its own periods, so it stays only if the numbers do.
        """
        chart = self.chart if factor == 1 else None
        return replace(
            self, sample=self.sample.rescaled(factor, unit), dataset_id=None, chart=chart
        )


def sample_frame(sample: Sample) -> pd.DataFrame:
    """Columns time and event, or lower and upper (NaN is open), and any others that matter."""
    return pd.DataFrame(sample.named_columns())
