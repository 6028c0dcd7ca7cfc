"""What an analysis asks for, with the data's own defaults where its settings give none."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass, field, replace
from typing import Any

from lifedist import limits
from lifedist.regression.plan import RegressionPlan
from lifedist.reliability import Question, group_columns
from lifedist.reliability.answers import OPPOSITE
from lifedist.reliability.approach import Approach, mode_names
from lifedist.reliability.form import QUESTIONS, Form
from lifedist.reports.analysis import Analysis
from lifedist.samples.sample import Sample
from lifedist.selection.lineups import STANDARD
from lifedist.settings import Settings
from lifedist.settings.fields import record
from lifedist.settings.reliability import ReliabilitySettings
from lifedist.settings.uncertainty import UncertaintySettings
from lifedist.uncertainty.intervals import two_sided_level

# Priors belong to one model. Until one is chosen, it is the one that engineers know best.
FIRST_BAYESIAN = "weibull"
_UNREPORTED = ("asked", "data", "explore", "models", "papers")
_LARGEST_SEED = 10**9
# Their inputs start as mere examples, so a report has them only once someone has given their own.
_ON_REQUEST = ("life", "forecast", "replacement", "burn_in")


@dataclass(frozen=True)
class Intervals:
    """The arguments of `Fit.uncertainty`."""

    method: str = "profile"
    level: float = 0.95
    resamples: int = 999
    seed: int = 1

    def two_sided(self, side: str) -> Intervals:
        """The intervals that have this level's bounds on that side as their ends."""
        return replace(self, level=two_sided_level(self.level, side))


@dataclass(frozen=True, eq=False)
class Plan:
    for_parameters: Intervals
    for_answers: Intervals
    questions: dict[str, Question]
    groups: str | None
    regression: RegressionPlan | None
    side: str = "both"
    for_regression: Intervals = Intervals("wald")
    approach: Approach = field(default_factory=Approach)
    # The kind of interval for groups, modes and a warranty chart, which have fits of their own.
    for_parts: str | None = None

    @classmethod
    def of(cls, analysis: Analysis) -> Plan:
        settings, columns = analysis.settings, group_columns(analysis.data)
        reliability, sample = settings.reliability, analysis.data.sample
        questions, has = _questions(Form.of(sample), reliability), settings.reports
        group = reliability.groups if reliability.groups in columns else next(iter(columns), None)
        models = analysis.model, analysis.built_models
        regression = (
            RegressionPlan.of(analysis.data, settings.regression, *models)
            if has("regression")
            else None
        )

        approach = Approach.of(mode_names(analysis.data), analysis.model, reliability)

        def intervals(page: str, method: Any) -> Intervals:
            chosen = settings.uncertainty if page == "uncertainty" else UncertaintySettings(method)
            return _intervals(sample, chosen, settings.level_on(page))

        return cls(
            intervals("uncertainty", None),
            intervals("reliability", approach.interval_method(reliability.method)),
            questions if has("answers") else {"b10": questions["b10"]},
            group if has("groups") else None,
            regression,
            settings.side,
            intervals("regression", regression.method if regression else "wald"),
            approach,
            None if reliability.method == "bayes" else intervals("", reliability.method).method,
        )

    @property
    def for_groups(self) -> dict[str, Any]:
        """The keywords of `compare_groups` and `compare_modes`."""
        given = {"level": self.for_answers.level, "method": self.for_parts}
        return given | ({} if self.side == "both" else {"side": self.side})

    @property
    def for_returns(self) -> dict[str, Any]:
        """Likewise for `warranty_forecast`: a lower bound on life is an upper one on returns."""
        return self.for_groups | ({} if self.side == "both" else {"side": OPPOSITE[self.side]})

    @property
    def two_sided(self) -> Intervals:
        """The intervals that have the answers' bounds as their ends."""
        return self.for_answers.two_sided(self.side)


def essentials(analysis: Analysis) -> Analysis:
    """The analysis with only those choices on which its findings can depend."""
    has = analysis.settings.reports
    pages = *_UNREPORTED, *(page for page in ("bayesian", "simulation") if not has(page))
    usual = Settings()
    unused = {page: getattr(usual, page) for page in pages}
    settings = replace(analysis.settings, **unused)
    settings = settings.changed("report", interactive=False, title="", study=usual.report.study)
    parameters = analysis.parameters if has("simulation") else {}
    return replace(analysis, parameters=parameters, settings=settings)


def choices_key(analysis: Analysis) -> str:
    """Equal for two analyses of the same data only if their findings are."""
    core = essentials(analysis)
    choices = [
        core.model,
        core.compared,
        core.built_models,
        dict(core.parameters),
        record(core.settings),
    ]
    return hashlib.sha256(json.dumps(choices, sort_keys=True).encode()).hexdigest()


def ranked_models(analysis: Analysis) -> list[str]:
    """The listed models and, unless it was left out, the chosen one."""
    ids = list(analysis.compared or STANDARD)
    if analysis.model and analysis.settings.fit.with_current_model:
        ids.append(analysis.model)
    return list(dict.fromkeys(ids))


def _intervals(sample: Sample, chosen: UncertaintySettings, level: float) -> Intervals:
    if chosen.method == "profile" and sample.has_weights:
        return Intervals("wald", level)
    if chosen.method != "bootstrap":
        return Intervals(chosen.method, level)
    seed = chosen.seed if 0 <= chosen.seed <= _LARGEST_SEED else Intervals.seed
    return Intervals(chosen.method, level, min(chosen.resamples, limits.RESAMPLES.value), seed)


def _questions(form: Form, chosen: ReliabilitySettings) -> dict[str, Question]:
    def wanted(name: str) -> bool:
        asked = any(getattr(chosen, each) is not None for each in QUESTIONS[name][1].split())
        return asked or name not in _ON_REQUEST or (name == "forecast" and form.running > 0)

    return {name: each for name, each in form.questions(chosen).items() if wanted(name)}
