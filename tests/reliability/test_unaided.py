"""Questions put to data, and one-sided bounds."""

import math
import re

import numpy as np
import pytest
from scipy import optimize, stats

import lifedist as ld
from lifedist import reliability as ask
from lifedist.fitting.cliffs import cliff
from lifedist.reliability.form import Form
from lifedist.settings.reliability import ReliabilitySettings


@pytest.fixture(scope="module")
def fans():
    return ld.plausible_models(ld.dataset("genfan"))


def test_the_interval_is_the_union_of_the_plausible_models_own(fans):
    answer = ask.b_life(ld.dataset_table("genfan"), 1)
    own = [ask.b_life(ld.fit(model, ld.dataset("genfan")), 1) for model in answer.models]
    assert answer.models == fans.models and answer.models[0] == "weibull"
    assert answer.estimate == pytest.approx(own[0].estimate)
    assert answer.low == pytest.approx(min(each.low for each in own))
    assert answer.high == pytest.approx(max(each.high for each in own))
    assert "allows for the choice" in str(answer) and "takes that model" in str(own[0])
    assert own[0].models == ("weibull",)


@pytest.mark.parametrize(("data", "side"), [("genfan", "lower"), ("cracks", "both")])
def test_every_question_is_answered_from_data(data, side):
    sample = ld.dataset(data)
    source = ld.plausible_models(sample).uncertainty(level=0.8 if side == "lower" else 0.9)
    for question in Form.of(sample).questions(ReliabilitySettings()).values():
        answer = question.answer(source, 0.9, side)
        assert not re.search(r"\bnan\b|\binf\b|[∞–{}]", str(answer)), str(answer)
        assert answer.models[0] == source.fit.model.id and source.fit.model.name in str(answer)
        if answer.figure != "Does not pay":
            assert answer.low <= answer.estimate <= answer.high and answer.low < answer.high
            assert ("90% lower" in answer.sentence) == (side == "lower")


def test_the_exponential_never_stands_alone_on_few_failures(fans):
    narrow = ask.b_life(ld.fit("exponential", ld.dataset("genfan")), 1)
    assert "fixes the shape" in narrow.warnings[-1] and "exponential" not in fans.models
    lone = ld.Sample([1, 2, 2, 5], [0, 0, 0, 1])
    answer, narrow = ask.b_life(lone), ask.b_life(ld.fit("exponential", lone))
    assert answer.low < narrow.low and answer.high > narrow.high
    assert "cannot show how the failure rate changes" in str(answer)


def test_a_bathtub_is_answered_by_the_flexible_models_alone():
    assert ld.plausible_models(ld.dataset("aarset")).models[0] == "weibull + weibull"


def test_one_sided_bounds_solve_the_exponential_likelihood_ratio():
    lives = np.array([12.0, 30, 41, 77, 140])
    fit, cutoff = ld.fit("exponential", lives), stats.norm.ppf(0.9) ** 2 / 2

    def excess(mean):
        ratio = lives.mean() / mean
        return len(lives) * (ratio - 1 - math.log(ratio)) - cutoff

    low, high = optimize.brentq(excess, 1, 60), optimize.brentq(excess, 60, 1e4)
    for source in (fit, fit.uncertainty()):
        mean = ask.mean_life(source, level=0.9, side="lower")
        assert (mean.low, mean.high) == (pytest.approx(low, rel=1e-3), math.inf)
    lasting = ask.reliability_at(fit, 20, level=0.9, side="lower")
    assert (lasting.low, lasting.high) == (pytest.approx(math.exp(-20 / low), rel=1e-3), 1)
    rate = ask.failure_rate_at(fit, 20, level=0.9, side="lower")
    assert (rate.estimate, rate.low) == pytest.approx((1 / 60, 1 / high), rel=1e-3)
    assert ask.b_life(fit, level=0.9, side="upper").range.startswith("90% upper bound")


@pytest.mark.parametrize(
    ("options", "cure"),
    [({"side": "lowr"}, "mean 'lower'"), ({"side": "lower", "level": 0.4}, "above 0.5")],
)
def test_a_bound_that_makes_no_sense_is_refused(fans, options, cure):
    with pytest.raises(ld.InputError, match=cure):
        ask.b_life(fans, **options)


def test_an_interval_of_zero_width_is_never_shown():
    answer = ask.share_failed(ld.fit("weibull", [9, 10, 11, 12, 10.5]), 1e6)
    assert math.isnan(answer.low) and "no room for doubt" in str(answer)


def test_groups_are_compared_without_a_model():
    found = ask.compare_groups(ld.dataset_table("gehan"), "treat", level=0.9, side="lower")
    assert found.differ and all(len(group.life.models) > 1 for group in found.groups)
    assert (found.table()["upper"] == math.inf).all() and "choice of model" in str(found)


def test_the_size_of_the_weights_does_not_matter():
    sample = ld.dataset("genfan")
    weights = np.resize([0.5, 1.0, 2.0], len(sample.count))
    small, large = (ask.b_life(sample.replaced(weight=k * weights)) for k in (1, 100))
    assert small.models == large.models and small.interval.method == "wald"
    assert tuple(small.interval) == pytest.approx(tuple(large.interval), rel=1e-3)
    with pytest.raises(ld.InputError, match="does not apply"):
        ld.fit("weibull", sample.replaced(weight=weights)).uncertainty("profile")


@pytest.mark.parametrize("model", ["weibull", "lognormal", "gompertz", "frechet"])
def test_a_simple_law_is_no_cliff_on_its_own_samples(model):
    law = ld.model(model)(**ld.model(model).defaults)
    for seed, size in enumerate([3, 5, 10, 30, 300] * 2):
        fit = ld.fit(model, law.ppf(np.random.default_rng(seed).uniform(size=size)))
        assert not cliff(fit.distribution, fit.sample)


def test_the_curves_of_plausible_models_cover_those_of_each():
    plausible = ld.plausible_models(ld.dataset("genfan"))
    whole, own = (ld.curves_at(each, 2000) for each in (plausible, plausible.fits[0]))
    assert whole[["estimate", "se"]].equals(own[["estimate", "se"]])
    assert (whole["lower"] <= own["lower"]).all() and (whole["upper"] > own["upper"]).any()
