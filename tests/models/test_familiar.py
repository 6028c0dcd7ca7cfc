"""The laws that people look for by name, against SciPy and closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import lifedist as ld
from lifedist.selection.lineups import chosen_models

SHARES = np.array([1e-6, 0.2, 0.7, 1 - 1e-6])


@pytest.mark.parametrize(
    ("name", "values", "known"),
    [
        ("weibull3", (2, 3, 5), stats.weibull_min(2, 5, 3)),
        ("generalised_gamma", (0, 0.5, 0.5), stats.gengamma(4, 1, scale=0.25)),
        ("generalised_gamma", (0, 0.5, -0.5), stats.gengamma(4, -1, scale=4)),
        ("generalised_gamma", (1, 0.5, 0), stats.lognorm(0.5, scale=np.e)),
        ("generalised_f", (0, 1, 2, 3), stats.f(4, 6)),
        ("dagum", (3, 2, 0.7), stats.burr(3, 0.7, scale=2)),
        ("pareto", (3, 2), stats.pareto(3, scale=2)),
        ("maxwell", (2,), stats.maxwell(scale=2)),
        ("half_normal", (2,), stats.halfnorm(scale=2)),
        ("beta", (0.7, 3), stats.beta(0.7, 3)),
        ("inverse(gamma)", (3, 0.5), stats.invgamma(3, scale=2)),
        ("unit(exponential)", (0.25,), stats.powerlaw(4)),
        ("length_biased(gamma)", (2.5, 3), stats.gamma(3.5, scale=3)),
        ("length_biased(pareto)", (4, 2), stats.pareto(3, scale=2)),
    ],
)
def test_matches_scipy(name, values, known):
    dist, x = ld.model(name)(*values), known.ppf(SHARES)
    assert_allclose(dist.cdf(x), SHARES, rtol=1e-6)
    assert_allclose(dist.pdf(x), known.pdf(x), rtol=1e-7)
    assert_allclose(dist.ppf(SHARES), x, rtol=1e-7)
    assert_allclose(dist.support(), known.support())
    assert dist.mean() == pytest.approx(known.mean(), rel=1e-7)


@pytest.mark.parametrize("size", [20, 20_000])
def test_the_pareto_and_the_uniform_have_their_maxima_at_the_extreme_times(size):
    x = stats.pareto(3, scale=2).rvs(size, random_state=1)
    fit = ld.fit("pareto", x)
    assert_allclose(list(fit.params.values()), [1 / np.log(x / x.min()).mean(), x.min()], rtol=1e-4)
    uniform = ld.fit(ld.define(cdf="x/b", support=(0, "b")), x)
    assert uniform.params["b"] == pytest.approx(x.max(), rel=1e-5)


def test_laws_for_proportions_are_offered_only_for_proportions():
    def offered(times):
        return {each.id for each in chosen_models(None, ld.Sample(times))}

    assert offered([0.2, 0.5, 0.9]) - offered([0.2, 0.5, 1]) == set(ld.lineup("proportions"))
    with pytest.raises(ld.InputError, match="between 0 and 1, and these data have 86"):
        ld.fit("beta", ld.dataset("aarset"))


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("3-parameter", "weibull3"),
        ("Weibull 3P", "weibull3"),
        ("three parameter weibull", "weibull3"),
        ("3-parameter log-normal", "shifted(lognormal)"),
        ("generalized gamma", "generalised_gamma"),
        ("Generalized F distribution", "generalised_f"),
        ("Fisk", "log_logistic"),
        ("Burr type 12", "burr12"),
        ("limited failure population", "cured(weibull)"),
        ("inverse gamma", "inverse(gamma)"),
        ("alpha power Lomax", "alpha_power(lomax)"),
        ("sine(chen) + gamma", "sine(chen) + gamma"),
    ],
)
def test_search_knows_other_names_and_finds_expressions(query, first):
    assert ld.search_models(query)[0] == first == ld.model(first).id


@pytest.mark.parametrize("s1", [1e20, 1e160, 1e270, 4.6e299])
def test_a_generalised_f_with_a_huge_shape_is_an_inverse_gamma(s1):
    time, s2 = np.geomspace(0.01, 100, 40), 0.95
    law = ld.model("generalised_f")(mu=0, sigma=1, s1=s1, s2=s2)
    limit = stats.invgamma(s2, scale=s2)
    assert law.cdf(time) == pytest.approx(limit.cdf(time), rel=1e-9, abs=0)
    assert law.sf(time) == pytest.approx(limit.sf(time), rel=1e-9, abs=0)
