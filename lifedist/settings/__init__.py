"""What someone has chosen, typed and frozen: one file for each page.

A new setting is one field with a default. Saving, loading and checking follow from its type. A file
holds only what differs from the defaults, so a released field never changes its name or default.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from lifedist.settings.bayesian import BayesianSettings
from lifedist.settings.data import DataSettings
from lifedist.settings.explore import ExploreSettings
from lifedist.settings.fields import OneOf, changed
from lifedist.settings.fit import FitSettings
from lifedist.settings.models import ModelsSettings
from lifedist.settings.papers import PapersSettings
from lifedist.settings.regression import RegressionSettings
from lifedist.settings.reliability import ReliabilitySettings
from lifedist.settings.report import USUAL_SECTIONS, ReportSettings
from lifedist.settings.simulation import SimulationSettings
from lifedist.settings.uncertainty import UncertaintySettings

LEVELS = (0.8, 0.9, 0.95, 0.99)
Level = Annotated[float, OneOf(LEVELS)]


@dataclass(frozen=True)
class Settings:
    """The confidence `level` and `side` of a whole analysis, and each page's own choices.

    Version 1 of the saved file had a level on each page. Those that differ are in `page_levels`
    until a level is next chosen, so read a page's level with `level_on`.

    >>> settings = ld.Settings().changed(level=0.9).changed("reliability", time=500)
    >>> settings.level, settings.reliability.time
    (0.9, 500.0)
    """

    level: Level = 0.95
    side: Literal["both", "lower", "upper"] = "both"
    page_levels: Mapping[str, Level] = field(default_factory=dict)
    # By a digest of its design, work that was started by a button, and how soon it ended.
    asked: Mapping[str, Literal["quick", "slow"]] = field(default_factory=dict, kw_only=True)
    data: DataSettings = field(default_factory=DataSettings, kw_only=True)
    explore: ExploreSettings = field(default_factory=ExploreSettings)
    fit: FitSettings = field(default_factory=FitSettings)
    uncertainty: UncertaintySettings = field(default_factory=UncertaintySettings)
    reliability: ReliabilitySettings = field(default_factory=ReliabilitySettings)
    bayesian: BayesianSettings = field(default_factory=BayesianSettings)
    regression: RegressionSettings = field(default_factory=RegressionSettings)
    simulation: SimulationSettings = field(default_factory=SimulationSettings)
    models: ModelsSettings = field(default_factory=ModelsSettings)
    papers: PapersSettings = field(default_factory=PapersSettings)
    report: ReportSettings = field(default_factory=ReportSettings)

    def level_on(self, page: str) -> float:
        return self.page_levels.get(page.lower(), self.level)

    def reports(self, section: str) -> bool:
        """Whether the report has this section. It always gives the priors of its intervals."""
        methods = self.uncertainty.method, self.reliability.method
        if section == "bayesian" and (self.bayesian.reported or "bayes" in map(str, methods)):
            return True
        return section in (self.report.sections or USUAL_SECTIONS)

    def changed(self, page: str = "", /, **values: Any) -> Settings:
        """A copy with other values for fields of `page`, or with no page for those of the whole."""
        settings = self
        for name, value in values.items():
            settings = settings.changed_at((page, name) if page else (name,), value)
        return settings

    def changed_at(self, path: tuple[str, ...], value: Any) -> Settings:
        """`path` leads through fields and keys, as in ("fit", "held", "weibull", "shape")."""
        settings = changed(self, ("page_levels",), {}) if path == ("level",) else self
        return changed(settings, path, value)
