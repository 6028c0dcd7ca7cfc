import numpy as np
import pytest
from scipy import special, stats

from lifedist.errors import InputError
from lifedist.figures import properties as plots
from lifedist.figures.framing import Axis
from lifedist.models.expressions import model
from lifedist.reports.property_tables import age_table, random_sample, system_table

EXPONENTIAL, HEAVY = model("exponential")(2), model("lomax")(shape=0.8, scale=1)


def test_the_exponentials_curves_have_their_closed_forms():
    def line(plot):
        return np.array(plot.figure.data[0].x), np.array(plot.figure.data[0].y)

    np.testing.assert_allclose(line(plots.residual_life_plots([EXPONENTIAL], Axis(0, 9))[0])[1], 2)
    p, lorenz = line(plots.inequality_plots([EXPONENTIAL])[0])
    np.testing.assert_allclose(lorenz, p + special.xlogy(1 - p, 1 - p), atol=1e-7)
    q, renyi = line(plots.entropy_plots([EXPONENTIAL])[0])
    np.testing.assert_allclose(renyi[q != 1], np.log(2) + np.log(q[q != 1]) / (q[q != 1] - 1))


def test_what_does_not_exist_is_not_drawn_and_says_why():
    residual, past = plots.residual_life_plots([HEAVY], Axis(0, 9))
    assert residual.figure is None
    assert "infinite" in residual.reason
    assert past.figure
    assert all(plot.figure is None and plot.reason for plot in plots.inequality_plots([HEAVY]))
    table = age_table(HEAVY, 1.0)
    assert (np.isfinite(table["value"]) == (table["reason"] == "")).all()


def test_a_surface_has_its_axes_the_right_way_round_and_a_hole_where_the_mean_is_infinite():
    plot = plots.surface_plot(model("lomax")(2.1, 5), "mean", ("shape", "scale"))
    surface = plot.figure.data[0]
    shape, scale = np.array(surface.x), np.array(surface.y)[:, None]
    np.testing.assert_allclose(surface.z, np.where(shape > 1, scale / (shape - 1), np.nan), 1e-6)
    assert plot.reason


def test_the_lives_of_exponential_systems():
    means = system_table(plots.systems_of(EXPONENTIAL, 2, 3))["mean"]
    np.testing.assert_allclose(means, [2, 2 / 3, 2 / 3 + 1, 2 / 3 + 1 + 2])


def test_a_random_sample_follows_its_law_and_censors_the_cured():
    assert stats.kstest(random_sample(EXPONENTIAL, 2000, 1).time, "expon", (0, 2)).pvalue > 0.01
    cured = random_sample(model("cured(weibull)")(shape=2, scale=1, share=0.3), 2000, 1)
    assert cured.failures / cured.n == pytest.approx(0.3, abs=0.04)
    with pytest.raises(InputError, match="cannot be listed"):
        random_sample(model("lognormal")(700, 10), 100, 1)


def test_a_pin_that_rounds_to_the_sliders_values_does_not_replace_their_curve():
    members = [model("weibull")(1e5, scale) for scale in (1.00001, 1.00004)]
    figure = plots.survival_plots(members, Axis(0.9999, 1.0001))[0].figure
    for line, scale in zip(figure.data, (1.00001, 1.00004), strict=True):
        np.testing.assert_allclose(line.y, np.exp(-((line.x / scale) ** 1e5)), atol=1e-8)
