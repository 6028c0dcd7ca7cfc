"""A posterior: its draws, with the prior and the evidence, and all that they say."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from lifedist.arrays import Floats
from lifedist.display import Shown
from lifedist.fitting.specification import Specification
from lifedist.formatting import listed
from lifedist.uncertainty.intervals import check_level
from lifedist.uncertainty.posterior import checks, summaries
from lifedist.uncertainty.posterior.draws import Draws
from lifedist.uncertainty.posterior.influence import Influence
from lifedist.uncertainty.posterior.priors.prior import Prior
from lifedist.uncertainty.posterior.relabelling import Labellings


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Posterior(Draws, Shown):
    """What `posterior` gives: a Bayesian fit, which serves wherever a fit does.

    Read its `summary` and its `notes` first. `ess` and `rhat` are by free parameter. `log_evidence`
    is the log marginal likelihood, and `evidence_error` its Monte Carlo error.

    >>> post = ld.posterior("exponential", [2, 4, 9], draws=1000)
    >>> post.draws.shape, list(post.summary.index)
    ((1000, 1), ['scale'])
    """

    fitted: Specification
    influence: Influence
    log_evidence: float
    evidence_error: float
    ess: Floats
    rhat: Floats
    remarks: tuple[str, ...] = field(default=())

    @property
    def specification(self) -> Specification:
        return self.fitted

    @property
    def prior(self) -> Prior:
        return self.influence.prior

    @property
    def priors(self) -> pd.DataFrame:
        """By parameter: the prior in words, whether it is a default, and its middle 95%."""
        return self.prior.table

    @property
    def sensitivity(self) -> pd.DataFrame:
        """By quantity: how far it moves with the power of the prior, and of the likelihood."""
        return self.influence.sensitivity

    @cached_property
    def draws(self) -> pd.DataFrame:
        """Equally weighted draws, with a column for each free parameter."""
        return self._table(self.drawn)

    def prior_draws(self, count: int = 4000) -> pd.DataFrame:
        """The like from the prior, with its components ordered as the posterior's are."""
        z, labellings = self.prior.draw(count, np.random.default_rng(0)), Labellings.of(self.prior)
        return self._table(z if labellings.told_apart(self.prior, z) else labellings.ordered(z))

    def _table(self, z: Floats) -> pd.DataFrame:
        values = self.model.natural(z)[:, self.prior.standard.free]
        return pd.DataFrame(values, columns=list(self.free))

    @cached_property
    def summary(self) -> pd.DataFrame:
        """By parameter: mean, sd, median, low, high, ess, rhat, hpd_low and hpd_high, at 95%."""
        return self.summary_at(0.95)

    def summary_at(self, level: float) -> pd.DataFrame:
        check_level(level)
        table = summaries.summary(self.draws, level)
        table.insert(5, "ess", self.ess)
        table.insert(6, "rhat", self.rhat)
        return table

    @property
    def se(self) -> dict[str, float]:
        """The posterior standard deviations; NaN for a parameter that is held, or has none."""
        return dict.fromkeys(self.params, np.nan) | self.summary["sd"].to_dict()

    def estimates(self, asymmetry: float = 1.0, *, level: float | None = None) -> pd.DataFrame:
        """By parameter, the estimate under each loss of `estimate`.

        With a `level`, the table opens as a fit's does: estimate, se, lower and upper, which are
        the median, the standard deviation and the credible interval.

        >>> list(ld.posterior("exponential", [2, 4, 9], draws=1000).estimates(level=0.9))[:5]
        ['estimate', 'se', 'lower', 'upper', 'squared']
        """
        columns = {
            loss: [self.estimate(name, loss, asymmetry) for name in self.free]
            for loss in summaries.LOSSES
        }
        table = pd.DataFrame(columns, pd.Index(self.free, name="parameter"))
        if level is None:
            return table
        names = {"median": "estimate", "sd": "se", "low": "lower", "high": "upper"}
        return self.summary_at(level)[list(names)].rename(columns=names).join(table)

    @cached_property
    def check(self) -> checks.PredictiveCheck:
        """Whether the data look like a sample from the predictive distribution."""
        return checks.predictive_check(self.fitted, self.drawn)

    @cached_property
    def loo(self) -> checks.LeaveOneOut:
        """How well each unit is predicted from the others."""
        return checks.leave_one_out(self.fitted, self.drawn)

    @cached_property
    def notes(self) -> tuple[str, ...]:  # type: ignore[override]
        """What a reader must know, in sentences, the gravest first."""
        return (*self.cautions, *self.small_print, *self._default_priors())

    @property
    def small_print(self) -> tuple[str, ...]:
        """The notes that put no answer in doubt, but for the list of default priors."""
        table = self.summary
        no_mean = table.index[table["mean"].isna()]
        missing = {
            "mean": no_mean,
            "standard deviation": table.index[table["sd"].isna()].difference(no_mean, sort=False),
        }
        return self.remarks + tuple(
            f"No {what} is given for {listed(names)}: the tail is so long that it does not exist, "
            "or a few draws would decide it. Use the median and the interval."
            for what, names in missing.items()
            if len(names)
        )

    def _default_priors(self) -> tuple[str, ...]:
        words = self.priors.loc[self.priors["default"], "prior"]
        each = "; ".join(f"{name} is {text}" for name, text in words.items())
        return (f"Default priors: {each}.",) if each else ()

    def __repr__(self) -> str:
        return f"Posterior({self.model.name}, {len(self.drawn):,} draws)"

    def __str__(self) -> str:
        table = self.summary.to_string(float_format="{:.4g}".format, na_rep="–")
        evidence = f"Log evidence {self.log_evidence:.2f}"
        return "\n".join([repr(self), table, evidence, *self.notes])
