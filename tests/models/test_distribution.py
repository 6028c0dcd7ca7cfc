"""What a distribution gives at its ends, at extreme parameters, and for bad input."""

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import lifedist as ld
from tests import oracle

INF = np.inf


@pytest.mark.parametrize(
    ("name", "values", "at_zero", "at_infinity"),
    [
        ("weibull", (1, 4), 0.25, 0.25),
        ("weibull", (0.999, 4), INF, 0),
        ("weibull", (1.001, 1e-6), 0, INF),
        ("gamma", (0.5, 2), INF, 0.5),
        ("gamma", (1, 1e6), 1e-6, 1e-6),
        ("lognormal", (3, 5), 0, 0),
        ("chen", (0.3, 1), 0.3, INF),
        ("chen_burr12", (0.3, 1, 1, 2), 2.3, INF),
        ("chen_burr12", (0.3, 0.01, 2, 2), INF, INF),
        ("additive_chen", (0.3, 1, 5, 1.01), 0.3, INF),
        ("burr12_moment_exp", (3, 0.5, 2), 3 / 8**0.5, 0.75),
        ("odd_burr_burr10", (1, 2, 0.5, 3), 6, INF),
        ("harmonic_burr12", (0.5, 0.2, 1, 2), 1.2, 0),
        ("inverse_gaussian", (2, 3), 0, 3 / 8),
        ("frechet", (0.2, 1), 0, 0),
        ("exponentiated_weibull", (0.25, 4, 2), 0.5, INF),
        ("transmuted_weibull", (-0.3, 1, 2), 1.4, 2),
        ("shifted(exponential)", (3, 5), 0, 1 / 3),
        ("cured(exponential)", (2, 0.5), 0.25, 0),
        ("mixture(exponentiated_exponential, rayleigh)", (0.5, 2, 1, 1), 0, 1),
    ],
)
def test_the_hazard_has_its_analytic_limits(name, values, at_zero, at_infinity):
    assert_allclose(ld.model(name)(*values).hazard([0, INF]), [at_zero, at_infinity], rtol=1e-9)


@pytest.mark.parametrize(
    ("name", "values", "twin"),
    [
        ("gamma", (1e-3, 2), stats.gamma(1e-3, scale=2)),
        ("gamma", (5e4, 1e-6), stats.gamma(5e4, scale=1e-6)),
        ("weibull", (193, 1e6), stats.weibull_min(193, scale=1e6)),
        ("lognormal", (-12, 0.01), stats.lognorm(0.01, scale=np.exp(-12))),
        ("birnbaum_saunders", (5, 3), stats.fatiguelife(5, scale=3)),
        ("inverse_gaussian", (2, 0.1), stats.invgauss(20, scale=0.1)),
    ],
)
def test_matches_scipy_at_hard_parameters(name, values, twin):
    dist = ld.model(name)(*values)
    x = dist.isf([1e-12, 1e-4, 0.3])
    assert_allclose(twin.sf(x), [1e-12, 1e-4, 0.3], rtol=1e-7)
    assert_allclose(dist.logpdf(x), twin.logpdf(x), rtol=1e-8)


@pytest.mark.parametrize("name", ["gamma", "beta_weibull", "inverse_gaussian", "lognormal"])
def test_tails_that_underflow_keep_their_logarithm_as_in_mpmath(name):
    model = ld.model(name)
    dist, sf = model(**model.defaults), oracle.printed_sf(name, model.defaults)
    early, late = np.exp(dist.log_quantile([-750, np.log(750)]))
    with mp.workdps(800):
        assert float(mp.log(1 - sf(mp.mpf(early)))) == pytest.approx(-750, rel=1e-10)
        assert float(mp.log(sf(mp.mpf(late)))) == pytest.approx(-750, rel=1e-10)


def test_parameters_broadcast_against_times():
    batch = ld.model("chen_burr12")(alpha=[[0.5], [2.0]], beta=1, c=2, k=[[1.0], [3.0]])
    single = ld.model("chen_burr12")(2.0, 1, 2, 3.0)
    for method, x in {"hazard": [0, 1, INF], "cdf": [0, 1, INF], "ppf": [0, 0.4, 1]}.items():
        assert_allclose(getattr(batch, method)(x)[1], getattr(single, method)(x))
    assert isinstance(single.pdf(x=1), float)
    assert single.ppf(q=0.5) == pytest.approx(single.isf(q=0.5))
    assert np.isnan(single.sf([np.nan])).all()


def test_each_row_of_parameters_gets_its_own_random_draws():
    first, second = ld.model("exponential")([[2.0], [2.0]]).rvs(500, random_state=1)
    assert abs(stats.spearmanr(first, second).statistic) < 0.15


@pytest.mark.parametrize(("theta", "k"), [(0, 0.6), (1, 2)])
def test_a_weight_may_sit_on_its_edge(theta, k):
    dist = ld.model("harmonic_burr12")(alpha=0.3, theta=theta, zeta=1.5, nu=2)
    x = [1e-5, 1, 1e9]
    assert_allclose(dist.hazard(x), stats.burr12.pdf(x, 1.5, k) / stats.burr12.sf(x, 1.5, k))
    assert_allclose(dist.isf(1e-6), stats.burr12.isf(1e-6, 1.5, k))


def test_a_cured_model_never_reaches_its_upper_quantiles():
    dist = ld.model("cured(exponential)")(scale=2, share=0.25)
    assert_allclose(dist.ppf([0.125, 0.3]), [2 * np.log(2), INF])
    assert dist.sf(INF) == pytest.approx(0.75)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ld.model("weibull")(shape=-1, scale=1), "'shape' must be a number above 0"),
        (lambda: ld.model("weibull")(shape="x", scale=1), "'shape' must be"),
        (lambda: ld.model("weibull")(shape=np.nan, scale=1), "'shape' must be"),
        (lambda: ld.model("weibull")(shape=1), "also needs a value for scale"),
        (lambda: ld.model("weibull")(shap=1, scale=1), "Did you mean 'shape'"),
        (lambda: ld.model("weibull")(1, 1, 1), "one value each"),
        (lambda: ld.model("harmonic_burr12")(1, 1.2, 1, 1), "from 0 to 1"),
        (lambda: ld.model("weibull")(1, 1).ppf(10), "For 10%, give 0.1"),
        (lambda: ld.model("weibull")(1, 1).pdf("x"), "takes a number"),
        (lambda: ld.model("weibull")(1, 1).pdf(10**400), "takes a number"),
        (lambda: ld.model("weibull")([1, 2, 3], 1).pdf([1, 2]), "do not broadcast"),
        (lambda: ld.model("weibull")([1, 2, 3], 1).rvs(5), "do not broadcast"),
        (lambda: ld.model("weibull")(1, 1).rvs(-1), "whole numbers"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ld.InputError, match=message):
        call()
