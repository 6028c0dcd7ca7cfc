"""A result draws each of its kinds of figure, and a wrong request is told what there is."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest

import lifedist as ld
from lifedist import reliability

FANS = ld.dataset("genfan")
WEIBULL = ld.model("weibull")(shape=2, scale=1000)
CHART = "Month,Shipped,Jul,Aug\nJun,100,3,5\nJul,140,,2"


@cache
def fit():
    return ld.fit("weibull", FANS)


def wald():
    return fit().uncertainty("wald")


def modes():
    return ld.fit_modes("exponential", ld.dataset_table("shock_absorbers"))


def motors():
    return ld.regress("weibull", ld.dataset_table("motors"), "arrhenius(temp)")


def ranked():
    return ld.Comparison.of(FANS, "weibull, exponential")


RESULTS = {
    "distribution": lambda: WEIBULL,
    "sample": lambda: ld.dataset("aarset"),
    "fit": fit,
    "intervals": wald,
    "comparison": ranked,
    "estimators": lambda: ld.compare_estimators("exponential", [2, 4, 9, 11]),
    "posterior": lambda: ld.posterior("weibull", FANS, draws=500),
    "regression": motors,
    "simulation": lambda: ld.simulate(WEIBULL, [20, 40], 10, ["mle", "mps"]),
    "choice": lambda: ld.simulate_choice(WEIBULL, "exponential", [20], 3),
    "forecast": lambda: reliability.forecast_failures(wald(), 2000),
    "policy": lambda: reliability.best_replacement(wald(), 10, 1),
    "spread": lambda: reliability.across_models(reliability.b_life(wald()), ranked()),
    "groups": lambda: reliability.compare_groups("exponential", ld.dataset_table("gehan"), "treat"),
    "modes": lambda: reliability.compare_modes(modes(), method="wald"),
    "weibayes": lambda: reliability.weibayes_bounds(FANS),
    "test": lambda: reliability.Demonstration.of(0.9, 0.9),
    "precision": lambda: reliability.planned_precision(WEIBULL, 20, replicates=50),
    "warranty": lambda: reliability.warranty_forecast(ld.read_table(CHART).data, 2, "exponential"),
}
NEEDED = {
    "life_stress": {"stress": "temp", "use": {"temp": 130}},
    "sampling": {"quantity": "shape"},
    "passing": {"true_reliability": 0.95},
}
PAGE = (Path(__file__).parents[2] / "docs/figures.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", RESULTS)
def test_every_kind_is_drawn_and_in_the_manual(name):
    result = RESULTS[name]()
    for kind in result.plot_kinds:
        assert result.plot(kind, **NEEDED.get(kind, {})).data, kind
        assert f"`{kind}`" in PAGE
    if hasattr(result, "_repr_html_"):
        assert "<p" in result._repr_html_()


def test_the_curve_of_a_fit_is_its_survival():
    line = next(trace for trace in fit().plot().data if trace.name == "Weibull")
    shape, scale = fit().params.values()
    assert line.y == pytest.approx(np.exp(-((np.array(line.x) / scale) ** shape)), rel=1e-5)


def test_a_comparison_draws_the_models_that_are_named():
    names = {trace.name for trace in ranked().plot("pp", models="weibull").data}
    assert "Weibull" in names
    assert "Exponential" not in names


def test_whatever_serves_as_a_fit_is_drawn():
    assert motors().at({"temp": 170}).plot().data
    assert modes().plot("incidence").data
    assert ld.plausible_models(FANS).plot_kinds == wald().plot_kinds


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fit().plot("hazzard"), "Did you mean 'hazard'"),
        (lambda: fit().plot("paper", colour="red"), "It takes paper, quantity, ranks and side"),
        (lambda: fit().plot("contours", across="size"), "free parameters: shape and scale"),
        (lambda: motors().plot("life_stress"), "needs stress= and use="),
        (lambda: ld.model("weibull")([1, 2], 1).plot(), "one value"),
    ],
)
def test_a_wrong_request_is_told_the_cure(call, message):
    with pytest.raises(ld.InputError, match=message):
        call()
