"""Failure modes, against R's survreg and cmprsk, quadrature and a search by SciPy."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import lifedist as ld
from lifedist import reliability
from lifedist.reliability.modes import fit_modes

REFERENCE = Path(__file__).parents[1] / "reference"
[CASE] = [
    c for c in json.loads((REFERENCE / "more_answers.json").read_text()) if c["kind"] == "modes"
]
TIME, MODE = (np.array(CASE["data"][name]) for name in ("time", "mode"))
SAMPLE = ld.Sample(TIME, MODE > 0)


@pytest.fixture(scope="module")
def modes():
    return fit_modes("weibull", SAMPLE, [int(mode) or None for mode in MODE])


def test_each_mode_and_the_whole_match_r(modes):
    for mode, right in CASE["answers"]["modes"].items():
        own = modes.fits[int(mode)]
        found = {**own.params, "loglik": own.loglik}
        assert found == pytest.approx({name: right[name] for name in found}, rel=1e-5)
    assert modes.loglik == pytest.approx(CASE["answers"]["loglik"])
    assert reliability.b_life(modes).estimate == pytest.approx(
        CASE["answers"]["system_b10"], rel=1e-5
    )


def test_a_file_with_modes_keeps_its_survivors():
    cases = json.loads((REFERENCE / "misleading_cases.json").read_text())
    [text] = [case["text"] for case in cases if case["name"] == "failure modes as groups"]
    found = fit_modes("weibull", ld.read_table(text).data)
    lives = reliability.compare_modes(found).table()["estimate"]
    assert dict(lives) == pytest.approx({"V": 15.7097, "W": 202.600}, rel=1e-5)
    assert (found.loglik, found.distribution.sf(100)) == pytest.approx((-148.5264, 0.690929))


def test_the_profile_limits_are_those_of_the_labelled_likelihood(modes):
    def loglik(z):
        shapes, scales = np.exp(z[::2, None]), np.exp(z[1::2, None])
        hazards = (TIME / scales) ** shapes
        return np.log(shapes * hazards / TIME)[MODE == [[1], [2]]].sum() - hazards.sum()

    def log_b10(z, kept=slice(None)):
        def excess(u):
            return np.exp(np.exp(z[::2]) * (u - z[1::2]))[kept].sum() + np.log(0.9)

        return optimize.brentq(excess, -60, 15)

    top = np.log([value for mode in (1, 2) for value in modes.fits[mode].params.values()])
    edge = {"type": "ineq", "fun": lambda z: loglik(z) - loglik(top) + stats.chi2.ppf(0.95, 1) / 2}

    within = {"constraints": edge, "bounds": [(each - 1.5, each + 1.5) for each in top]}

    def ends(f):
        tops = (optimize.minimize(lambda z, s=s: s * f(z), top, **within) for s in (1, -1))
        return pytest.approx([np.exp(f(each.x)) for each in tops], rel=3e-3)

    found = reliability.compare_modes(modes)
    assert list(found.whole.interval) == ends(log_b10)
    gain = found.gains().loc["1", ["gain_lower", "gain_upper"]]
    assert list(gain) == ends(lambda z: log_b10(z, [1]) - log_b10(z))


@pytest.mark.parametrize("method", ["wald", "bootstrap"])
def test_every_kind_of_interval_agrees_on_the_median(modes, method):
    own, usual = (reliability.b_life(modes.uncertainty(m), 50) for m in (method, None))
    assert list(own.interval) == pytest.approx(list(usual.interval), rel=0.03)


def test_the_shares_are_the_integrals_of_each_hazard(modes):
    first, second = (
        stats.weibull_min(f.params["shape"], scale=f.params["scale"]) for f in modes.fits.values()
    )
    shares = modes.incidence([400, 900])
    right = [integrate.quad(lambda t: first.pdf(t) * second.sf(t), 0, age)[0] for age in (400, 900)]
    assert list(shares.iloc[:, 0]) == pytest.approx(right, abs=2e-5)
    assert list(shares.sum(axis=1)) == pytest.approx(modes.distribution.cdf([400, 900]))


def test_failures_of_unknown_cause_count_for_the_whole_unit(modes):
    labels = [None if place % 4 == 0 else mode for place, mode in enumerate(MODE)]
    found = fit_modes("weibull", SAMPLE, labels)
    assert sum(each.sample.failures for each in found.fits.values()) == SAMPLE.failures
    assert found.distribution.cdf(700) == pytest.approx(modes.distribution.cdf(700), abs=0.03)
    assert "Unknown" not in reliability.compare_modes(found, method="wald").gains().index


def test_each_mode_has_its_own_model():
    found = fit_modes({2: "lognormal"}, SAMPLE, MODE)
    own = ld.fit("lognormal", ld.Sample(TIME, MODE == 2)).distribution
    assert found.fits[1].model.id == "weibull"
    assert found.distribution.sf(500) == pytest.approx(
        found.fits[1].distribution.sf(500) * own.sf(500)
    )


def test_a_mode_that_cannot_show_its_shape_still_counts():
    found = fit_modes("weibull", [1, 2, 4, 5, 9], list("aaaab"))
    assert found.fits["b"].params == pytest.approx({"scale": 21})
    assert "taken to be constant" in str(reliability.b_life(found))
    held = fit_modes("weibull", [1, 2, 4, 5, 9], list("aaaab"), {"b": {"shape": 2}})
    assert held.fits["b"].params["scale"] == pytest.approx(127**0.5)


def test_inspections_and_weights_recover_the_truth():
    random = np.random.default_rng(1)
    lives = np.array([1000 * random.weibull(3, 4000), 2500 * random.weibull(1, 4000)])
    upper = np.ceil(lives.min(axis=0) / 200) * 200
    sample = ld.Sample.intervals(upper - 200, upper, weight=random.uniform(1, 2, 4000))
    found = fit_modes("weibull", sample, lives.argmin(axis=0))
    assert list(found.params.values()) == pytest.approx([3, 1000, 1, 2500], rel=0.06)
    assert found.se["shape:1"] == pytest.approx(found.fits[1].se["shape"], rel=1e-3)


def test_rare_modes_are_pooled():
    found = fit_modes("exponential", np.arange(1, 25), np.arange(24) // 2)
    assert len(found.fits) == 10 and found.fits["Other modes"].sample.failures == 6


def test_labelled_modes_are_not_ranked_among_plain_fits(modes):
    with pytest.raises(ld.InputError, match="plain fit"):
        reliability.across_models(reliability.b_life(modes))


def test_a_parameter_has_a_bootstrap_interval_by_either_call(modes):
    alone = modes.interval("shape:1", "bootstrap", resamples=39)
    assert tuple(alone) == tuple(modes.uncertainty("bootstrap", resamples=39).interval("shape:1"))
    assert alone.low < modes.params["shape:1"] < alone.high


def test_modes_are_not_compared_by_posteriors(modes):
    with pytest.raises(ld.InputError, match="Use 'profile'"):
        reliability.compare_modes(modes, method="bayes")
