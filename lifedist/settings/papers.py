"""The choices for checking published fits, on the Models page."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class PapersSettings:
    paper: str = "bhatti"
    # By paper, the title of the table that is shown.
    tables: Mapping[str, str] = field(default_factory=dict)
    figure: str | None = None
    # What is in the form for any paper. Numbers are text, which keeps their last zeros.
    model: str | None = None
    form: Literal["cdf", "sf", "pdf", "hazard", "cumulative_hazard"] | None = None
    formula: str = ""
    conditions: str = ""
    estimates: Mapping[str, str] = field(default_factory=dict)
    printed: Mapping[str, str] = field(default_factory=dict)
    # The model whose row of the table is shown in detail.
    row: str | None = None
