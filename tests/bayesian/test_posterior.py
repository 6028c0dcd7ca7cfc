"""Posteriors against published ones, conjugate formulas, and sums over a grid."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from scipy import special, stats

import lifedist as ld
from lifedist.uncertainty.posterior.inference import NotConverged
from lifedist.uncertainty.posterior.sampler import rounds

PUBLISHED = json.loads((Path(__file__).parents[1] / "reference/posteriors.json").read_text())
PUMPS = ld.Sample([410, 980, 1500, 2000], event=[1, 1, 1, 0], count=[1, 1, 1, 17])
NO_FAILURES = ld.Sample([1000], event=[0], count=[20])


def frozen(family, a, b):
    return stats.uniform(a, b - a) if family == "uniform" else stats.gamma(a, scale=1 / b)


@pytest.mark.parametrize("case", PUBLISHED, ids=lambda case: case["name"])
def test_the_multibugs_examples(case):
    model = case["model"] if isinstance(case["model"], str) else ld.define(**case["model"])
    failures, running = case["failures"], case.get("running", [])
    sample = ld.Sample(failures + running, [1] * len(failures) + [0] * len(running))
    post = ld.posterior(model, sample, {k: frozen(*v) for k, v in case["priors"].items()})
    assert len(post.draws) == 4000
    for name, exact in case["exact"].items():
        row, sd = post.summary.loc[name], exact["sd"]
        assert [row["mean"], row["median"]] == pytest.approx(
            [exact["mean"], exact["median"]], abs=0.1 * sd
        )
        assert row["sd"] == pytest.approx(sd, rel=0.08)
        ends = [exact["q025"], exact["q975"], *exact["hpd95"]]
        assert list(row[["low", "high", "hpd_low", "hpd_high"]]) == pytest.approx(
            ends, abs=0.3 * sd
        )
    assert not post.cautions


@pytest.mark.parametrize(
    ("sample", "a", "b"),
    [
        (PUMPS, 3, 20_000),
        (PUMPS, 0.001, 0.001),
        (NO_FAILURES, 2, 5000),
        (NO_FAILURES, 0.001, 0.001),
        (ld.Sample([5, 9, 14, 20], [1, 1, 0, 1], entry=[0, 4, 10, 3]), 2, 10),
    ],
)
def test_an_inverse_gamma_prior_is_conjugate_to_the_exponential(sample, a, b):
    post = ld.posterior("exponential", sample, {"scale": stats.invgamma(a, scale=b)})
    shape, total = a + sample.failures, b + (sample.time - sample.entry) @ sample.count
    evidence = a * np.log(b) - shape * np.log(total) + special.gammaln(shape) - special.gammaln(a)
    assert post.log_evidence == pytest.approx(evidence, abs=0.03)
    shares = np.array([0.05, 0.25, 0.45])
    below = post.draws["scale"].to_numpy()[:, None] < stats.invgamma.ppf(shares, shape, scale=total)
    assert below.mean(axis=0) == pytest.approx(shares, abs=0.03)


def test_losses_and_prediction_have_their_conjugate_forms():
    post = ld.posterior("compound_rayleigh", [0.5, 1.2, 2.0, 3.1], {"k": "gamma(3, 2)"})
    a, b = 3 + 4, 2 + np.log1p(np.square([0.5, 1.2, 2.0, 3.1])).sum()
    assert post.estimate("k") == pytest.approx(a / b, rel=0.02)
    assert post.estimate("k", "linex", 2) == pytest.approx(a / 2 * np.log1p(2 / b), rel=0.02)
    assert post.estimate("k", "entropy", 1) == pytest.approx((a - 1) / b, rel=0.02)
    assert np.isnan(post.estimate("k", "linex", -2 * b))  # E[exp(c k)] is infinite from c = b on
    assert post.predictive.sf(2.0) == pytest.approx((1 + np.log(5) / b) ** -a, abs=0.01)
    assert post.predictive.cdf(post.predictive.interval(0.8)) == pytest.approx([0.1, 0.9])
    median = stats.gamma.median(a, scale=1 / b)
    assert post.band("hazard", [1.0]).estimate == pytest.approx([median], rel=0.03)


def test_leave_one_out_is_the_conjugate_prediction_of_each_unit():
    times = np.random.default_rng(1).exponential(10, 25).round(1) + 0.1
    failed = times < 15
    times = np.minimum(times, 15)
    post = ld.posterior("exponential", ld.Sample(times, failed), {"scale": "inverse_gamma(2, 10)"})
    others = stats.lomax(2 + failed.sum() - failed, scale=10 + times.sum() - times)
    exact = np.where(failed, others.logpdf(times), others.logsf(times)).sum()
    assert post.loo.elpd == pytest.approx(exact, abs=0.1)
    assert post.loo.unsteady == 0


def test_two_modes_are_visited_in_proportion():
    times = np.r_[np.linspace(0.9, 1.1, 8), np.linspace(9, 11, 8)]
    held = {"weight": 0.5, "shape1": 8, "shape2": 0.7, "scale2": 4}
    post = ld.posterior("weibull_mixture", times, {"scale1": "log_uniform(0.1, 100)"}, fixed=held)
    grid = np.geomspace(0.1, 100, 4000)
    parts = (
        stats.weibull_min.pdf(times, 8, scale=grid[:, None]),
        stats.weibull_min.pdf(times, 0.7, scale=4),
    )
    height = np.prod((parts[0] + parts[1]) / 2, axis=1)
    early = height[grid < 3].sum() / height.sum()
    assert 0.01 < early < 0.99
    assert (post.draws["scale1"] < 3).mean() == pytest.approx(early, abs=0.025)
    assert post.log_evidence == pytest.approx(np.log(height.mean()), abs=0.03)


def test_a_small_corner_of_a_very_diffuse_prior_is_found():
    vague = stats.gamma(0.001, scale=1000)
    post = ld.posterior("weibull", NO_FAILURES, {"shape": vague, "scale": vague})
    values = np.exp(np.linspace(-8, 10.5, 1200))
    mass = vague.pdf(values) * values * (18.5 / 1199)
    with np.errstate(over="ignore"):
        corner = mass @ np.exp(-20 * (1000 / values) ** values[:, None]) @ mass
    assert post.log_evidence == pytest.approx(np.log(corner + np.exp(-20)), abs=0.1)


@pytest.mark.parametrize("model", ld.lineup("papers"))
def test_the_papers_models_converge_on_aarset_beside_their_best_fit(model):
    sample = ld.dataset("aarset")
    post = ld.posterior(model, sample)
    assert post.summary["ess"].min() >= 400
    assert post.summary["rhat"].max() < 1.05
    for name, value in ld.fit(model, sample).params.items():
        assert post.summary.loc[name, "low"] < value < post.summary.loc[name, "high"]
    assert not any("conflict" in note or "keep the posterior away" in note for note in post.notes)


def test_like_components_are_ordered_unless_their_priors_tell_them_apart():
    random = np.random.default_rng(2)
    times = np.r_[random.weibull(4, 25), 10 * random.weibull(4, 25)]
    draws = ld.posterior("weibull_mixture", times, draws=400).draws
    assert (draws["scale1"] <= draws["scale2"]).all()
    labelled = ld.posterior("weibull_mixture", times, {"scale1": (5, 20)}, draws=400)
    assert labelled.draws["scale1"].median() == pytest.approx(10, rel=0.2)
    assert any("keep their labels" in note for note in labelled.notes)


def test_a_threshold_stays_below_the_first_failure():
    times = 10 + np.random.default_rng(3).exponential(2, 12)
    model = ld.model("shifted(exponential)")
    [name] = model.thresholds
    post = ld.posterior(model, times, {name: "uniform(0, 20)"}, fixed={"scale": 2})
    # The gap to the first failure is exponential, with the mean scale / n.
    assert (times.min() - post.draws[name]).mean() == pytest.approx(2 / 12, rel=0.07)


def test_a_seed_gives_the_same_draws_whoever_runs_it():
    first, seen = ld.posterior("weibull", PUMPS, draws=201, seed=3), []
    with ThreadPoolExecutor(2) as pool:
        again = ld.posterior(
            "weibull", PUMPS, None, 201, 3, executor=pool, progress=lambda *at: seen.append(at)
        )
    assert len(first.draws) == 201
    assert first.draws.equals(again.draws)
    assert first.draws.equals(pickle.loads(pickle.dumps(first)).draws)
    assert not first.draws.equals(ld.posterior("weibull", PUMPS, draws=201, seed=4).draws)
    assert seen[-1] == (4, 4)


def test_a_mean_that_does_not_exist_is_not_given():
    post = ld.posterior("exponential", NO_FAILURES, {"scale": "inverse_gamma(0.8, 100)"})
    assert post.summary.loc["scale", ["mean", "sd"]].isna().all()
    assert any(note.startswith("No mean is given for scale") for note in post.notes)


def test_runs_that_disagree_give_no_answer(monkeypatch):
    real = rounds.run

    def stranded(target, plan):
        found = real(target, plan)
        found.points[:] += plan.seed[-1]
        return found

    monkeypatch.setattr(rounds, "run", stranded)
    with pytest.raises(NotConverged, match="no answer.*narrower priors"):
        ld.posterior("exponential", PUMPS)


def test_the_predictive_check_tells_a_bathtub_from_a_weibull():
    assert ld.posterior("weibull", ld.dataset("aarset")).check.p < 0.05
    times = np.random.default_rng(4).weibull(2, 80)
    sample = ld.Sample(np.minimum(times, 1.1), times < 1.1, entry=np.minimum(times, 0.5) / 2)
    assert ld.posterior("weibull", sample).check.passes


def test_a_posterior_answers_as_a_fit_does():
    post = ld.posterior("weibull", NO_FAILURES, {"shape": (1.5, 3), "B10": (1000, 20_000)})
    lives = post.draws["scale"] * (-np.log(0.9)) ** (1 / post.draws["shape"])
    answer = ld.reliability.b_life(post, 10, level=0.9)
    expected = np.quantile(lives, [0.5, 0.05, 0.95])
    assert [answer.estimate, answer.low, answer.high] == pytest.approx(expected, rel=0.01)
    assert any("rests heavily on the prior" in each for each in answer.warnings)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"draws": 5}, "100 or more"),
        ({"draws": 10**7}, "limit"),
        ({"seed": -1}, "seed"),
        ({"fixed": {"shape": 1, "scale": 2}}, "Every parameter"),
        ({"sample": ld.Sample([1, 2, 3], weight=[1, 0.5, 2])}, "does not apply"),
    ],
)
def test_what_cannot_be_done_is_refused(arguments, message):
    with pytest.raises(ld.InputError, match=message):
        ld.posterior(**{"model": "weibull", "sample": PUMPS} | arguments)


def test_a_forecast_is_the_conjugate_prediction():
    post = ld.posterior("exponential", NO_FAILURES, {"scale": "inverse_gamma(1.5, 5000)"})
    forecast = ld.reliability.forecast_failures(post, 10, units=10_000)
    # So few of the fleet fail that their number is Poisson, with a gamma mean.
    exact = stats.nbinom(1.5, 25_000 / (25_000 + 10 * 10_000))
    assert forecast.estimate == pytest.approx(exact.mean(), rel=0.08)
    assert forecast.counts.cdf([0, 3, 12]) == pytest.approx(exact.cdf([0, 3, 12]), abs=0.03)


def test_a_fit_gives_credible_intervals_as_a_kind():
    priors = {"shape": (1.5, 3)}
    post, fit = ld.posterior("weibull", PUMPS, priors), ld.fit("weibull", PUMPS)
    assert fit.interval("scale", "bayes", priors=priors) == post.interval("scale")
    assert ld.reliability.fit_warnings(post) == post.cautions


def test_a_posterior_and_a_fit_give_their_estimates_by_one_call():
    fibres = ld.dataset("glass_fibres")
    fit, post = ld.fit("weibull", fibres), ld.posterior("weibull", fibres)
    columns = ["estimate", "se", "lower", "upper"]
    both = [each.estimates(level=0.8)[columns] for each in (fit, post)]
    np.testing.assert_allclose(*both, rtol=0.06)  # as 63 failures outweigh the default priors
    assert list(post.estimates(2)) == ["squared", "absolute", "linex", "entropy"]
