"""The choices on the Fit page."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal

from lifedist.settings.fields import OfModel, OfSample, OneOf

RESAMPLES = (199, 999, 4999)


@dataclass(frozen=True)
class FitSettings:
    # Whether a chosen model is ranked too, when it is not in the list.
    with_current_model: bool = True
    # By model and parameter, the value at which it is held.
    held: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    # The model whose row is chosen, and the figure beside the ranking.
    shown: OfModel[OfSample[str | None]] = None
    picture: Literal["density", "survival", "hazard", "pp", "qq"] | None = None
    resamples: Annotated[int, OneOf(RESAMPLES)] = 199
    # The times at which the chosen fit's curves are given, as they were typed.
    times: OfSample[str] = ""
    # The fits whose curves are compared. None is the leading ones.
    drawn: OfSample[tuple[str, ...] | None] = None
    # The figure that every fit has a panel of, and how many stand in a row. 0 is one plot for all.
    panels: str = "pp"
    across: int = 4
