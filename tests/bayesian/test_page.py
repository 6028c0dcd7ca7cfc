"""The Bayesian page, its figures, and the lesson on priors."""

from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, stats
from streamlit.testing.v1 import AppTest

import lifedist as ld
from benchmarks.fuzz_choices import shown
from lifedist.figures.lessons import LESSONS, prior
from lifedist.figures.posterior import marginals_figure
from lifedist.samples.table import LifetimeData
from pages.parts import jobs
from pages.parts.workspace import Workspace

APP = Path(__file__).parents[2] / "app.py"
NO_FAILURES = ld.Sample([1000], event=[0], count=[20], unit="hours")


def test_the_page_answers_with_no_failures_and_says_why_a_prior_is_refused(monkeypatch):
    monkeypatch.setattr(jobs, "MOMENT", 120)
    app = AppTest.from_file(APP, default_timeout=120).switch_page("pages/12_Bayesian.py")
    workspace = app.session_state["workspace"] = Workspace()
    workspace.use_data(LifetimeData(NO_FAILURES))
    workspace.change("bayesian", life="about 5,000 within a factor of 3", rivals=["lognormal"])
    app.run().text_input[0].set_value("between 1.5 and 3").run()
    post = ld.posterior("weibull", NO_FAILURES, **workspace.settings.bayesian.arguments("weibull"))
    assert post.priors["default"].to_dict() == {"shape": False, "scale": True, "B10": False}
    assert any(ld.reliability.b_life(post).figure in each.value for each in app.markdown)
    for tab in ("Pairs", "Curves", "Checks", "Compare models"):
        app.session_state["bayesian-tab"] = tab
        assert not (app.run().exception or app.error), tab
    assert len(app.dataframe[-1].value) == 2
    app.text_input[0].set_value("rather large").run()
    assert "cannot be read" in app.error[0].value


@pytest.mark.parametrize("page", ["Bayesian", "Reliability", "Uncertainty"])
def test_a_model_that_the_data_contradict_is_said_to_be_so_once(page, monkeypatch):
    monkeypatch.setattr(jobs, "MOMENT", 120)
    analysis = ld.Analysis.of(ld.dataset_table("aarset"), "weibull", intervals="bayes")
    (warning,) = shown(page, analysis).warning
    assert warning.value.count("does not suit the data") == 1


def test_a_marginal_shows_the_conjugate_prior_and_posterior():
    post = ld.posterior("exponential", [4, 9, 12, 20], {"scale": "inverse_gamma(8, 80)"})
    laws = stats.invgamma(8, scale=80), stats.invgamma(12, scale=125)
    for trace, law in zip(marginals_figure(post).data, laws, strict=True):
        assert trace.y == pytest.approx(law.pdf(trace.x), abs=0.012)


def test_models_are_compared_by_their_exact_evidence():
    times = [4, 9, 12, 20]
    rivals = [
        ld.posterior("exponential", times, {"scale": stats.invgamma(2, 0, b)}) for b in (80, 10)
    ]
    table = ld.compare_posteriors(rivals)
    odds = (10 / 80) ** 2 * ((80 + 45) / (10 + 45)) ** 6
    assert list(table["probability"]) == pytest.approx(
        [odds / (1 + odds), 1 / (1 + odds)], abs=0.01
    )
    assert table["loo_difference"].max() == 0
    with pytest.raises(ld.InputError, match="same data"):
        ld.compare_posteriors([rivals[0], ld.posterior("exponential", times[1:])])


@pytest.mark.parametrize("failures", [0, 5])
def test_the_lesson_against_scipy(failures):
    believed = stats.lognorm(np.log(2) / 1.959964, scale=60)

    def height(median):
        law = stats.weibull_min(2, scale=median / np.sqrt(np.log(2)))
        return believed.pdf(median) * np.prod(50 * law.pdf(prior.lifetimes(1)[:failures]))

    readouts = LESSONS["prior"].scene({"failures": failures}).readouts
    ends = [float(each.texts[0].split()[0]) for each in readouts]
    *below, whole = (integrate.quad(height, 5, end, epsrel=1e-4)[0] for end in [*ends, 400])
    assert np.divide(below, whole) == pytest.approx([0.5, 0.025, 0.975], abs=0.004)


@pytest.mark.parametrize(
    ("page", "sample"), [("5_Reliability", NO_FAILURES), ("4_Uncertainty", ld.dataset("genfan"))]
)
def test_the_priors_serve_the_other_pages(page, sample, monkeypatch):
    monkeypatch.setattr(jobs, "MOMENT", 120)
    app = AppTest.from_file(APP, default_timeout=120).switch_page(f"pages/{page}.py")
    workspace = app.session_state["workspace"] = Workspace()
    workspace.use_data(LifetimeData(sample))
    workspace.use_model("weibull")
    workspace.compared = ["weibull"]
    priors = {"shape": "between 1.5 and 3", "scale": "about 20000 within a factor of 5"}
    workspace.change("bayesian", priors={"weibull": priors})
    workspace.change(page[2:].lower(), method="bayes")
    assert not (app.run().exception or app.error)
    b10 = ld.reliability.b_life(ld.posterior("weibull", sample, priors))
    if sample.failures:
        assert app.dataframe[1].value["estimate"].iloc[0] == pytest.approx(b10.estimate)
    else:
        assert app.metric[0].value == b10.figure
