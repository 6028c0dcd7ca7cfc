"""The best age at which to replace a unit, and the best time for which to burn one in."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from lifedist.arrays import Floats
from lifedist.fitting.estimate import Estimate
from lifedist.formatting import format_number, format_percent
from lifedist.models.distribution import Distribution
from lifedist.reliability import cautions, wording
from lifedist.reliability.answers import require_number
from lifedist.reliability.cautions import Caution
from lifedist.reliability.costs import Service
from lifedist.reliability.decisions import Decision
from lifedist.reliability.wording import stretch


@dataclass(frozen=True)
class Replacement(Decision):
    never = math.inf
    action = "planned replacement"
    failure_cost: float
    planned_cost: float

    def __post_init__(self) -> None:
        require_number(self.failure_cost, "The cost of a failure")
        require_number(self.planned_cost, "The cost of a planned replacement")

    def title(self, unit: str) -> str:
        return "Best replacement age"

    @np.errstate(all="ignore")
    def costs(self, distribution: Distribution, grid: Floats) -> tuple[Floats, Floats]:
        """The long-run cost per unit of time at each replacement age, and with none.

        It is the mean cost of one unit's service over its mean length (Barlow and Proschan 1965).
        """
        service, extra = Service.of(distribution, grid), self.failure_cost - self.planned_cost
        cost = self.planned_cost - extra * np.expm1(-service.hazard)
        return cost / service.running, self.failure_cost / service.mean

    def advice(self, fit: Estimate, age: float, saving: str) -> tuple[str, list[Caution]]:
        sentence = (
            "Replace each unit at an age of {figure} ({range}). Against running to failure, that "
            f"saves {saving}, and {format_percent(fit.distribution.cdf(age), 2)} of units still "
            "fail first."
        )
        doubts = cautions.too_late(fit, age) + cautions.too_early(fit, age)
        if cautions.lived_beyond(fit, 0, float(fit.distribution.mean())):
            doubts.append(Caution("The saving rests on the mean life, which lies beyond the data."))
        return sentence, doubts + cautions.unwatched(fit, 0, age)

    def hindrance(self, fit: Estimate) -> tuple[str, list[Caution]]:
        if self.planned_cost >= self.failure_cost:
            return "it costs no less than a failure", []
        if fit.distribution.mean() == math.inf:
            reason = "under this model the mean life is infinite, so in time failures die out"
            return reason, [cautions.endless(fit)]
        reason = "under this model old units are not enough worse than new ones"
        return f"{reason}. Run them to failure", _one_shape(fit, "wear-out")


@dataclass(frozen=True)
class BurnIn(Decision):
    never = 0.0
    action = "burn-in"
    mission: float
    field_cost: float
    scrap_cost: float
    time_cost: float

    def __post_init__(self) -> None:
        require_number(self.mission, "The mission")
        require_number(self.field_cost, "The cost of a failure in the field")
        require_number(self.scrap_cost, "The cost of a unit lost in burn-in", zero=True)
        require_number(self.time_cost, "The cost of running the burn-in")

    def title(self, unit: str) -> str:
        return "Best burn-in time"

    @np.errstate(all="ignore")
    def costs(self, distribution: Distribution, grid: Floats) -> tuple[Floats, Floats]:
        """The cost for each unit delivered after a burn-in of each length, and with none.

        With S the survival function, it is (time_cost ∫S + scrap_cost (1 - S))/S, for the units
        that were tested and lost on its account, plus field_cost times its chance of failing in
        the mission.
        """
        service = Service.of(distribution, grid)
        testing = self.time_cost * service.running * np.exp(service.hazard)
        testing += self.scrap_cost * np.expm1(service.hazard)
        after = distribution.cumulative_hazard(service.ages + self.mission)
        usual = self.field_cost * np.asarray(distribution.cdf(self.mission))
        return testing - self.field_cost * np.expm1(service.hazard - after), usual

    def advice(self, fit: Estimate, age: float, saving: str) -> tuple[str, list[Caution]]:
        distribution, end = fit.distribution, age + self.mission
        shares = distribution.cdf([age, self.mission]).tolist()
        shares.append(-math.expm1(distribution.logsf(end) - distribution.logsf(age)))
        lost, without, after = (format_percent(share, 2) for share in shares)
        sentence = (
            f"Burn each unit in to an age of {{figure}} ({{range}}), which saves {saving}. That "
            f"loses {lost} of them, and cuts the failures in the first "
            f"{stretch(self.mission, fit.sample.unit)} of service from {without} to {after}."
        )
        doubts = cautions.too_late(fit, end) + cautions.too_early(fit, age)
        return sentence, doubts + cautions.unwatched(fit, 0, end)

    def hindrance(self, fit: Estimate) -> tuple[str, list[Caution]]:
        reason = "under this model new units do not fail enough more often than used ones"
        if self.scrap_cost >= self.field_cost:
            reason = f"a unit lost in it costs {format_number(self.scrap_cost)}, and one that "
            reason += "fails in the field no more"
        doubts = cautions.too_late(fit, self.mission) + cautions.unwatched(fit, 0, self.mission)
        return reason, doubts + _one_shape(fit, "early failures")


def _one_shape(fit: Estimate, what: str) -> list[Caution]:
    text = (
        f"{fit.model.name} has too few free parameters to learn the shape of the failure rate from "
        f"the data, so it may miss {what}. Check with a model that has more, such as the Weibull."
    )
    return [Caution(wording.opening(text))] if len(fit.free) < 2 else []
