"""A fit: an estimate, with the criteria and the inference that follow from it."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any, overload

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from lifedist.display import Plotted, Shown
from lifedist.errors import InputError
from lifedist.fitting.estimate import Estimate
from lifedist.fitting.verdict import UNBOUNDED
from lifedist.models import expressions
from lifedist.samples.sample import Sample, as_sample
from lifedist.selection.criteria import Criteria
from lifedist.selection.goodness import goodness
from lifedist.selection.goodness_bootstrap import Goodness, bootstrap_goodness
from lifedist.uncertainty.base import Uncertainty, check_interval_method, default_method
from lifedist.uncertainty.bootstrap import Bootstrap, check_enough, refit_resamples
from lifedist.uncertainty.intervals import Interval, check_level
from lifedist.uncertainty.measures import Quantity
from lifedist.uncertainty.profile import Profile
from lifedist.uncertainty.resampling.batches import check_resamples
from lifedist.uncertainty.wald import Wald
from lifedist.workers import computed
from lifedist.workers.tasks import Progress


class Fit(Estimate, Criteria, Plotted, Shown):
    """What `fit` gives: an estimate with its criteria, its intervals and its goodness of fit.

    Read `status` and `notes` first: "regular" is a proper maximum, at a "limit" the parameters in
    `runaway` have run to an edge, and "unbounded" has no estimate. `params` and `se` are by
    parameter, `loglik` is the log-likelihood, and `distribution` is what was fitted.

    >>> fit = ld.fit("weibull", ld.dataset("genfan"))
    >>> fit.status, round(fit.params["shape"], 2), round(fit.aicc, 1)
    ('regular', 1.06, 274.5)
    """

    @property
    def k(self) -> int:
        """The number of parameters that were estimated."""
        return len(self.free)

    def estimates(self, level: float = 0.95) -> pd.DataFrame:
        """By parameter: estimate, se, a Wald interval inside its domain, z = estimate/se, and p."""
        table = pd.DataFrame({"estimate": self.params, "se": self.se}).rename_axis("parameter")
        variance = np.where(table["se"].notna(), self.z_covariance.diagonal(), np.nan)
        reach = check_level(level) * np.sqrt(variance)
        table["lower"] = self.model.natural(self.z - reach)
        table["upper"] = self.model.natural(self.z + reach)
        table["z"] = table["estimate"] / table["se"]
        table["p"] = 2 * special.ndtr(-table["z"].abs())
        return table

    @property
    def correlation(self) -> pd.DataFrame:
        """The correlations of the free parameters' estimates."""
        places = [place for place, name in enumerate(self.params) if name not in self.fixed]
        covariance = self.z_covariance[np.ix_(places, places)]
        with np.errstate(all="ignore"):
            spread = np.sqrt(covariance.diagonal())
            matrix = np.clip(covariance / np.outer(spread, spread), -1, 1)
        return pd.DataFrame(matrix, index=list(self.free), columns=list(self.free))

    def interval(
        self,
        quantity: Quantity,
        method: str | None = "wald",
        level: float = 0.95,
        scale: str | None = None,
        *,
        resamples: int = 999,
        seed: int = 1,
        priors: Mapping[str, Any] | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> Interval:
        """An interval for a parameter by name, or for a function of the distribution.

        `method` is "wald", "profile", "bootstrap" or "bayes", which takes `priors` as `posterior`
        does. Wald works on the `scale` "log", "logit" or "linear": by default a parameter's own,
        the log cumulative hazard for a probability, and log for any other quantity that is never
        negative.
        For several intervals, `uncertainty` does the shared work once.
        """
        options: dict[str, Any] = {"priors": priors, "executor": executor, "progress": progress}
        source = self.uncertainty(method, level, resamples=resamples, seed=seed, **options)
        found = source.interval(quantity, scale)
        if np.isnan([found.low, found.high]).all():
            # Unpacking would otherwise lose the reason.
            warnings.warn(" ".join(found.notes), stacklevel=2)
        return found

    def uncertainty(
        self,
        method: str | None = None,
        level: float = 0.95,
        *,
        resamples: int = 999,
        seed: int = 1,
        priors: Mapping[str, Any] | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> Uncertainty:
        """The source of any number of intervals and bands of one kind, by default the best kind."""
        method = default_method(self) if method is None else method
        check_interval_method(method)
        check_level(level)
        if method == "bayes" and self.free:
            from lifedist.uncertainty.posterior.inference import sample_posterior  # seldom needed

            rows = replace(self.specification, method="mle")
            post = sample_posterior(rows, priors, seed=seed, executor=executor, progress=progress)
            return post.uncertainty(level=level)
        if priors:
            raise InputError("Priors are for the kind of interval 'bayes'. Choose that kind.")
        if self.status == UNBOUNDED:
            raise InputError(self.notes[0])
        if method == "wald" or not self.free:
            return Wald(self, level)
        if method == "profile":
            return computed(partial(Profile.of, self), level, executor)
        check_resamples(resamples, seed)
        check_enough(resamples, level)
        return Bootstrap(self, level, refit_resamples(self, resamples, seed, executor, progress))

    @overload
    def goodness(self) -> dict[str, float]: ...

    @overload
    def goodness(
        self,
        bootstrap: int,
        seed: int = 1,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> Goodness: ...

    def goodness(
        self,
        bootstrap: int | None = None,
        seed: int = 1,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> dict[str, float]:
        """ks, cvm and ad with their p-values, w_star and a_star.

        The textbook p-values flatter a fitted model. With `bootstrap`, they come from that many
        refitted resamples instead, and the data may be censored.
        """
        if not bootstrap:
            return goodness(self.distribution, self.sample)
        return bootstrap_goodness(self, bootstrap, seed, executor, progress)


def fit(
    model: expressions.ModelLike,
    sample: Sample | ArrayLike,
    method: str = "mle",
    fixed: Mapping[str, float] | None = None,
) -> Fit:
    """Fit a model, given by id or expression, with no starting values.

    `method` is "mle", "mps", "ls", "wls", "ad", "rad", "cvm" or "percentile", or a median rank
    regression: "rrx", "rry", "rrx_exact" or "rry_exact". `fixed` holds parameters at given values.

    >>> fit = ld.fit("weibull", [5, 11, 21, 31, 46], fixed={"shape": 1})
    >>> fit.status, round(fit.params["scale"], 1)
    ('regular', 22.8)
    """
    return Fit.of(expressions.model(model), as_sample(sample), method, fixed)
