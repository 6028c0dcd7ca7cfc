"""How an analysis reaches its answers: the model and the estimator, or the failure modes."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from lifedist.errors import InputError
from lifedist.fitting.rank_regression import RANK_METHODS
from lifedist.fitting.verdict import UNBOUNDED
from lifedist.models import expressions
from lifedist.models.building import with_fixed
from lifedist.models.model import Model
from lifedist.regression.covariates import level_text, levels_of
from lifedist.reliability.groupings import group_columns, labelled
from lifedist.reliability.modes.fit import USUAL_MODEL, ModesFit, fit_modes
from lifedist.reliability.modes.samples import rows_by_mode
from lifedist.samples.sample import Sample
from lifedist.samples.table import LifetimeData
from lifedist.selection.fit import Fit, fit
from lifedist.settings.reliability import ReliabilitySettings
from lifedist.workers import computed

Held = tuple[tuple[str, float], ...]
# The laws that engineers fit most, which a page offers without a search.
FAMILIAR = ("weibull", "weibull3", "lognormal", "log_logistic", "exponential")


@dataclass(frozen=True)
class Approach:
    """`model` is None to allow for the choice of model. `modes` has each failure mode, its model
    and what that holds. With `by_modes`, those give the answers, and the rest does not count.
    """

    model: str | None = None
    estimator: str = "mle"
    fixed: Held = ()
    modes: tuple[tuple[str, str, Held], ...] = ()
    by_modes: bool = False

    @classmethod
    def of(
        cls, mode_names: Sequence[str], model: str | None, chosen: ReliabilitySettings
    ) -> Approach:
        """Another estimator or a held shape needs one model. Unless told, that is the Weibull."""
        laws = {mode: chosen.mode_models.get(mode, USUAL_MODEL) for mode in mode_names}
        modes = tuple((m, law, _held(law, chosen.mode_shapes.get(m))) for m, law in laws.items())
        if modes and chosen.by_modes:
            return cls(modes=modes, by_modes=True)
        estimator = f"{chosen.estimator}_{chosen.ranks}"
        estimator = estimator if estimator in RANK_METHODS else chosen.estimator
        if model is None and (estimator != "mle" or chosen.shape is not None):
            model = USUAL_MODEL
        return cls(model, estimator, _held(model, chosen.shape), modes)

    @property
    def is_usual(self) -> bool:
        """Whether it is maximum likelihood for the whole unit, as on the other pages."""
        return self.estimator == "mle" and not (self.fixed or self.by_modes)

    @property
    def held_model(self) -> str | None:
        """The model as an expression, with any held shape built in."""
        if self.model and self.fixed:
            return with_fixed(expressions.model(self.model), dict(self.fixed)).id
        return self.model

    @property
    def for_modes(self) -> dict[str, Any]:
        """The model and the held parameters, as `fit_modes` takes them."""
        fixed = {mode: dict(held) for mode, _, held in self.modes if held}
        return {"model": {mode: law for mode, law, _ in self.modes}, "fixed": fixed or None}

    def interval_method(self, wanted: str) -> str:
        """Only maximum likelihood has a profile, and only a plain model a posterior."""
        if self.estimator != "mle" and wanted != "wald":
            return "bootstrap"
        return "profile" if wanted == "bayes" and not self.is_usual else wanted

    def fit(self, data: LifetimeData, executor: Executor | None = None) -> Fit:
        """For an approach that has a model, or goes by the modes."""
        if self.by_modes:
            return self.fit_modes(data, executor)
        return computed(self._fit_whole, data.sample, executor)

    def fits_by(self, data: LifetimeData, column: str) -> dict[str, Fit | Sample]:
        """A fit to each group or mode in a column, or its sample where it has none."""
        if column == data.mode:
            modes = self.fit_modes(data).fits
            if self.estimator == "mle":
                return {str(mode): each for mode, each in modes.items()}
            parts = {str(mode): each.sample for mode, each in modes.items()}
        else:
            sample, labels = labelled(data, column)
            parts = {
                level_text(x): sample.select((labels == x).to_numpy()) for x in levels_of(labels)
            }
        return {name: self._fit_if_any(part) for name, part in parts.items()}

    def _fit_if_any(self, sample: Sample) -> Fit | Sample:
        with suppress(InputError):
            if (made := self._fit_whole(sample)).status != UNBOUNDED:
                return made
        return sample

    def _fit_whole(self, sample: Sample) -> Fit:
        return fit(self.model or USUAL_MODEL, sample, self.estimator, dict(self.fixed))

    def fit_modes(self, data: LifetimeData, executor: Executor | None = None) -> ModesFit:
        return fit_modes(sample=data, **self.for_modes, executor=executor)


def mode_names(data: LifetimeData) -> list[str]:
    """The failure modes that can be fitted to these data, the commonest first."""
    labels = data.modes
    if labels is not None and not data.sample.has_cutoff:
        with suppress(InputError):  # no failure has a mode
            return list(map(str, rows_by_mode(data.sample, labels)))  # type: ignore[arg-type]
    return []


def overlays(data: LifetimeData, approach: Approach) -> list[str]:
    """The columns by which a plot can be split: that of the modes, and those of groups."""
    return list(dict.fromkeys([*[str(data.mode)] * bool(approach.modes), *group_columns(data)]))


def shape_parameter(model: Model) -> str | None:
    """The parameter that sets the slope on probability paper, if there is one."""
    return next((name for name in ("shape", "sigma") if name in model.parameter_names), None)


def _held(model: str | None, shape: float | None) -> Held:
    name = model and shape is not None and shape_parameter(expressions.model(model))
    return ((name, shape),) if name and shape is not None else ()
