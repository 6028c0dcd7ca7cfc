import numpy as np
import pytest
from scipy import stats

import lifedist as ld
from lifedist.figures.fits import (
    component_figure,
    fit_figures,
    fitted_figure,
    pp_figure,
    qq_figure,
)
from lifedist.selection.pp_points import observed_shares, steady_part


def scipy_law(fit):
    return stats.weibull_min(fit.params["shape"], scale=fit.params["scale"])


def test_complete_data_use_the_usual_plotting_positions():
    times = np.sort(stats.weibull_min(1.5, scale=4).rvs(25, random_state=1))
    fit, positions = ld.fit("weibull", times), (np.arange(25) + 0.5) / 25
    pp, qq = pp_figure(fit).data[0], qq_figure(fit).data[0]
    assert np.allclose([pp.x, pp.y], [positions, scipy_law(fit).cdf(times)])
    assert np.allclose([qq.x, qq.y], [scipy_law(fit).ppf(positions), times])


def test_censored_data_use_the_middle_of_scipys_kaplan_meier_steps():
    sample = ld.dataset("genfan")
    curve = stats.ecdf(stats.CensoredData.right_censored(sample.time, ~sample.failed)).cdf
    times = np.unique(sample.time[sample.failed])
    shares = observed_shares(sample)
    assert np.array_equal(shares["time"], times)
    assert np.allclose(shares["observed"], (curve.evaluate(times) + curve.evaluate(times - 1)) / 2)


def test_inspections_give_the_share_found_failed_at_each():
    sample = ld.dataset("cracks")
    shares = observed_shares(sample)
    assert np.array_equal(shares["time"], sample.upper[:-1])
    assert np.allclose(shares["observed"], np.cumsum(sample.count)[:-1] / sample.n)


@pytest.mark.parametrize("scheme", ["suspended", "inspected", "late"])
def test_a_true_model_lies_on_the_diagonal(scheme):
    random = np.random.default_rng(2)
    life, other = 10 * random.weibull(2, 3000), random.uniform(6, 12, 3000)
    if scheme == "suspended":
        sample = ld.Sample(np.minimum(life, other), life < other)
    elif scheme == "inspected":
        sample = ld.Sample.intervals(life // 2 * 2, life // 2 * 2 + 2)
    else:
        sample = ld.Sample(life[life > other], entry=other[life > other].round(1) // 1)
    fit = ld.fit("weibull", sample)
    pp, qq = pp_figure(fit).data[0], qq_figure(fit).data[0]
    assert np.abs(pp.x - pp.y).max() < 0.1 / (1 if scheme == "late" else 3)
    assert np.median(np.abs(qq.x / qq.y - 1)) < 0.05


def test_with_late_entry_the_curves_are_for_units_that_reached_the_start():
    fit = ld.fit("weibull", ld.dataset("channing"))
    law, start = scipy_law(fit), 804  # The last death at which fewer than 30 were being watched.
    for curve, function in {"survival": law.sf, "density": law.pdf}.items():
        figure = fitted_figure(curve, fit)
        line = figure.data[-1]
        assert line.x[0] == start and f"reached {start:g}" in figure.layout.yaxis.title.text
        assert np.allclose(line.y, function(line.x) / law.sf(start))


def test_a_lone_early_failure_does_not_flatten_the_plots():
    later = np.arange(11.0, 41)
    sample = ld.Sample([2, *later], entry=[1, *np.full(30, 10)])
    assert np.allclose(observed_shares(steady_part(sample))["observed"], (later - 10.5) / 30)


def test_a_few_failures_among_many_units_fill_the_plots():
    fit = ld.fit("weibull", ld.Sample([1, 2, 4, 7, 10], [1, 1, 1, 1, 0], count=[1, 1, 1, 1, 4000]))
    assert fitted_figure("survival", fit).layout.yaxis.range[0] > 0.99
    assert pp_figure(fit).layout.xaxis.range[1] < 0.01


def test_component_hazards_add_up_to_the_models():
    *_, whole, first, second = component_figure(ld.fit("additive_chen", ld.dataset("aarset"))).data
    drawn = np.isfinite(whole.y)
    assert np.allclose((first.y + second.y)[drawn], whole.y[drawn])
    with pytest.raises(ld.InputError, match="no components"):
        component_figure(ld.fit("weibull", ld.dataset("aarset")))


@pytest.mark.parametrize(
    ("model", "sample"),
    [
        ("exponential", ld.Sample([3, 4, 5, 9], [0, 0, 0, 1])),
        ("exponential", ld.Sample.intervals([0, 0, 1], [5, 6, 7])),
        ("cured(weibull)", ld.dataset("motors")),
        ("shifted(exponential)", ld.dataset("aluminium_fatigue")),
        ("lognormal", ld.Sample(np.geomspace(1e-9, 1e9, 30))),
    ],
)
def test_awkward_data_give_a_figure_or_a_reason(model, sample):
    for name, figure in fit_figures(ld.fit(model, sample)).items():
        if isinstance(figure, str):
            assert name in ("pp", "qq") and "no points to plot" in figure
        else:
            assert np.isfinite([*figure.layout.xaxis.range, *figure.layout.yaxis.range]).all()


def test_figures_that_stand_side_by_side_have_plots_of_one_height():
    # The first sample has too few failures for some of the estimates under the curves.
    for sample in (ld.Sample([3, 4, 5, 9], [0, 0, 0, 1]), ld.dataset("genfan")):
        for count in (1, 8):
            fits = [ld.fit("weibull", sample, fixed={"shape": 1 + k}) for k in range(count)]
            for figure in fit_figures(fits, kinds=["density", "survival", "hazard"]).values():
                layout, rows = figure.layout, [t for t in figure.data if t.showlegend is not False]
                assert layout.height - layout.margin.t - layout.margin.b == 270
                assert layout.legend.orientation == "v" and layout.margin.b > 75 + 19 * len(rows)
                assert len({trace.line.dash for trace in figure.data[-count:]}) == count


def test_any_source_is_drawn_or_told_what_to_give():
    times = [4, 9, 12, 20, 31]
    models, post = ld.plausible_models(times), ld.posterior("exponential", times, draws=1000)
    assert "Exponential, bayes" in [each.name for each in fitted_figure("survival", post).data]
    assert len(pp_figure(models).data) == len(pp_figure(models.fits).data) > 2
    regression = ld.regress("exponential", ld.dataset_table("gehan"), "treat")
    for draw in (pp_figure, ld.probability_paper):
        with pytest.raises(ld.InputError, match="For a regression"):
            draw(regression)


def test_the_plot_quotes_no_value_for_a_parameter_that_runs_to_an_edge():
    wald = ld.fit("lomax", ld.dataset("aarset")).uncertainty("wald")
    box = ld.probability_paper(wald).layout.annotations[-1].text
    assert "shape has no estimate" in box and "shape =" not in box
