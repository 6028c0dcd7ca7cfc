"""The choices on the Data page."""

from dataclasses import dataclass

from lifedist.settings.fields import OfSample


@dataclass(frozen=True)
class DataSettings:
    # With late entry, the age from which the curves start.
    after: OfSample[float] = 0.0
