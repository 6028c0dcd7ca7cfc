"""The choices on the Simulation page. Lists of numbers are kept as they were typed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class SimulationSettings:
    kind: Literal["Estimators", "Model choice"] = "Estimators"
    seed: int = 1
    censoring: str = "none"
    # A test in which some units never fail has to be stopped.
    cured_censoring: str = "time"
    failures: str = "80%"
    censored: str = "30%"
    removals: str = "0*9, 5, 0*9, 5, 0*9, 10"
    # By true model and its order of magnitude: when the test ends, and where curves are estimated.
    end: Mapping[str, str] = field(default_factory=dict)
    times: Mapping[str, str] = field(default_factory=dict)
    # A study of estimators. With None for `methods`, it is of maximum likelihood alone.
    sizes: str = "50, 150, 500"
    replicates: int = 200
    methods: tuple[str, ...] | None = None
    start: Literal["truth", "search"] = "truth"
    # By true model, the parameters that are taken as known.
    known: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # For Bayes estimates: beliefs in words, by true model and parameter, and the loss.
    priors: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    loss: Literal["squared", "absolute", "linex", "entropy"] = "squared"
    asymmetry: float = 1.0
    # A study of model choice.
    choice_sizes: str = "20, 50, 150"
    choice_replicates: int = 20
    rivals: tuple[str, ...] = ("weibull", "lognormal", "gamma")
    # How the results are shown.
    over: Literal["regular", "estimated"] = "regular"
    measures: tuple[str, ...] | None = None
    errors: bool = True
    plots: tuple[str, ...] = ("bias", "rmse", "coverage")
    quantity: str | None = None
    method: str | None = None
    # The model on Explore's sliders, and its values. None is the analysis's own model.
    truth: str | None = None
    true_values: Mapping[str, float] = field(default_factory=dict)
