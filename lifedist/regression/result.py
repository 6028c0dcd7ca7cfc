"""A fitted regression, and `regress`, which makes one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from lifedist.arrays import Floats
from lifedist.display import Plotted, Shown
from lifedist.errors import InputError
from lifedist.models import expressions
from lifedist.models.distribution import Distribution
from lifedist.regression import effects, prediction, ranking, residuals, term_tests
from lifedist.regression.case import CaseFit
from lifedist.regression.data import Cases, Terms, regression_data
from lifedist.regression.design import INTERCEPT
from lifedist.regression.estimate import RegressionEstimate
from lifedist.regression.intervals import Method
from lifedist.regression.laws import AFT, KINDS
from lifedist.regression.life_stress import LifeStress, life_stress
from lifedist.samples.sample import Sample
from lifedist.samples.table import LifetimeData
from lifedist.selection.goodness_bootstrap import Goodness
from lifedist.uncertainty.base import Uncertainty
from lifedist.workers import Progress


class Regression(RegressionEstimate, Plotted, Shown):
    """What `regress` gives: the `coefficients` with their `se`, and all that follows from them.

    Its methods take covariates by column, as `at`. Predictions are of time. If the response was a
    log time, that is its exponential.

    >>> result = ld.regress("weibull", ld.dataset_table("gehan"), "treat")
    >>> result.effects()["ratio"].round(2).tolist()
    [0.28]
    """

    def at(self, at: Cases) -> CaseFit:
        """The regression at one choice of the covariates, which serves wherever a `Fit` does.

        >>> motors = ld.regress("weibull", ld.dataset_table("motors"), "arrhenius(temp)")
        >>> round(ld.reliability.b_life(motors.at({"temp": 130})).low, -2)
        13300.0
        """
        return prediction.fit_at(self, at)

    def intervals(
        self, method: str | None = None, level: float = 0.95, **options: Any
    ) -> Uncertainty:
        """Work that the tables below can share, as their `method`. It takes `Fit.uncertainty`'s."""
        return self.centre.uncertainty(method, level, **options)

    def estimates(self, level: float = 0.95, method: Method = "wald") -> pd.DataFrame:
        """By coefficient: estimate, se, lower, upper, and Wald's z and p.

        `method` is "wald", "profile" or "bootstrap", or what `intervals` gives.
        """
        return effects.coefficient_table(self, level, method)

    def baseline_estimates(self, level: float = 0.95, method: Method = "wald") -> pd.DataFrame:
        """By free parameter of the baseline, at x = 0: estimate, se, lower and upper."""
        return effects.baseline_table(self, level, method)

    def effects(self, level: float = 0.95, method: Method | None = None) -> pd.DataFrame:
        """By coefficient: a change of a covariate, the ratio that it makes, and a sentence.

        `of` says what the ratio multiplies. With no `method` an interval is Wald's, unless that
        would contradict the likelihood-ratio test: it is then the profile's.
        """
        return effects.effects(self, level, method)

    def time_ratios(self, level: float = 0.95, method: Method | None = None) -> pd.DataFrame:
        """The `effects` of accelerated time: what each change multiplies life by."""
        if self.kind != AFT:
            kind = KINDS[self.kind]
            raise InputError(f"{kind.name.capitalize()} have {kind.ratio}s. Use effects().")
        table = self.effects(level, method)
        return table.iloc[: len(self.data.design.slopes_of(INTERCEPT))].drop(
            columns=["method", "of"]
        )

    def ratios(self, changes: Floats, level: float) -> pd.DataFrame:
        """exp(x'b) for each change of a row x: ratio, and Wald's lower and upper."""
        return effects.ratio_table(self, changes, level).drop(columns="method")

    def shape_tests(
        self, executor: Executor | None = None, progress: Progress | None = None
    ) -> pd.DataFrame:
        """By shape parameter: the likelihood-ratio test of whether all units share it."""
        return term_tests.shape_tests(self, executor, progress)

    def term_tests(
        self, executor: Executor | None = None, progress: Progress | None = None
    ) -> pd.DataFrame:
        """The likelihood-ratio test of each term, and then of all of them together."""
        return term_tests.term_tests(self, executor, progress)

    def compare(
        self,
        models: Iterable[expressions.ModelLike] = ranking.USUAL_BASELINES,
        executor: Executor | None = None,
        progress: Progress | None = None,
        *,
        kinds: Iterable[str] | None = None,
    ) -> pd.DataFrame:
        """This baseline and others on the same terms and rows, ranked as `compare` ranks fits.

        `kinds=("aft", "ph", "po")` ranks each in all three ways, with ids such as "gompertz:ph".
        """
        kinds = (self.kind,) if kinds is None else kinds
        *_, whole = ranking.rankings(self.data, [self.model, *models], executor, progress, kinds)
        return whole.table

    def residuals(self) -> Sample:
        """Cox-Snell residuals, censored as their rows are: unit exponential, if all is well."""
        return residuals.cox_snell(self)

    def goodness(
        self,
        bootstrap: int = 0,
        seed: int = 1,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> Goodness:
        """By name: ks, cvm and ad of the residuals, and ks_p, cvm_p and ad_p."""
        return residuals.check(self, bootstrap, seed, executor, progress)

    def distribution(self, at: Cases) -> Distribution:
        """The distribution of life at one choice of the covariates."""
        return prediction.distribution(self, at)

    def life(
        self,
        at: Cases,
        shares: ArrayLike = (0.01, 0.1, 0.5),
        level: float = 0.95,
        method: str = "wald",
    ) -> pd.DataFrame:
        """The time by which each share has failed: 0.1 gives the B10 life."""
        return prediction.life(self, at, shares, level, method)

    def survival(
        self, at: Cases, times: ArrayLike, level: float = 0.95, method: str = "wald"
    ) -> pd.DataFrame:
        """The survival at `times`, with Wald's interval unless given another `method`."""
        return prediction.curve("survival", self, at, times, level, method)

    def hazard(
        self, at: Cases, times: ArrayLike, level: float = 0.95, method: str = "wald"
    ) -> pd.DataFrame:
        """The hazard at `times`, with Wald's interval unless given another `method`."""
        return prediction.curve("hazard", self, at, times, level, method)

    def life_stress(
        self,
        stress: str,
        use: Mapping[str, Any],
        shares: tuple[float, ...] = (0.1, 0.5),
        level: float = 0.95,
    ) -> LifeStress:
        """Life along the column `stress`, out to the covariates of use, and the life there."""
        return life_stress(self, stress, use, shares, level)

    def cautions(self, at: Cases, shares: ArrayLike = ()) -> tuple[str, ...]:
        """What a reader must know about predictions there, such as that they extrapolate.

        `shares` are those failed at the ages that are asked about: 0.1 for the B10 life.
        """
        return prediction.cautions(self, at, shares)


def regress(
    model: expressions.ModelLike,
    frame: pd.DataFrame | LifetimeData,
    formula: Terms,
    time: str | None = None,
    event: str | None = None,
    *,
    lower: str | None = None,
    upper: str | None = None,
    entry: str | None = None,
    count: str | None = None,
    log_time: bool = False,
    drop_missing: bool = False,
    fixed: Mapping[str, float] | None = None,
    cutoff: str | None = None,
    weight: str | None = None,
    kind: str = AFT,
    parameters: Mapping[str, Terms] | None = None,
) -> Regression:
    """Fit log T = x'b + log T0, where T0 follows the model, by maximum likelihood.

    `frame` is a DataFrame or a `LifetimeData`. `formula` is R's right-hand side, such as
    "ag + log(wbc)", and is run as Python code. For terms that someone else chose, give a list of
    `Covariate` instead, with a tuple for an interaction.

    `time`, `event`, `lower`, `upper`, `entry`, `count`, `cutoff` and `weight` name columns, with
    the meanings that `Sample` gives them. `log_time` says that the response is already a log time.
    `drop_missing` leaves out rows with missing values. `fixed` holds baseline parameters.

    With `kind` "ph" or "po", exp(x'b) multiplies the hazard or the odds of failure instead, and
    there is no intercept. `parameters` gives terms to any of the baseline's, as in {"shape": "ag"}.

    >>> result = ld.regress("gompertz", ld.dataset_table("gehan"), "treat", kind="ph")
    >>> round(result.coefficients["treat[T.control]"], 2)
    1.73
    """
    baseline = expressions.model(model)
    response: dict[str, Any] = {"time": time, "event": event, "lower": lower, "upper": upper}
    data = regression_data(
        frame,
        formula,
        log_time=log_time,
        drop_missing=drop_missing,
        entry=entry,
        count=count,
        cutoff=cutoff,
        weight=weight,
        parameters=parameters,
        needs_maximum=True,
        **response,
    )
    return Regression.of(baseline, data, fixed, kind)
