"""What the regression found: its status, effects, coefficients and tests."""

from functools import partial

import pandas as pd
import streamlit as st

from lifedist.figures.regression import forest_figure
from lifedist.fitting.verdict import REGULAR, UNBOUNDED
from lifedist.formatting import Format, format_cell, format_p_value, parameter_label
from lifedist.regression import Regression
from lifedist.regression.laws import AFT, KINDS, PH, PO, shapes_of
from lifedist.regression.term_tests import shape_verdicts
from pages.parts.figures import show_figure
from pages.parts.jobs import ensure_job, show_job
from pages.parts.regression.study import Study
from pages.parts.remarks import show_notes
from pages.parts.tables import interval_labels, show_table
from pages.parts.text import escape

_MOST_SENTENCES = 12
_MEANINGS = {
    AFT: "A time ratio holds for every B-life alike, and for the median.",
    PH: "A hazard ratio holds at every age. Above 1, units fail sooner.",
    PO: "An odds ratio holds at every age. Above 1, units fail sooner.",
}
_VARYING = "A parameter varies too, so B-lives do not all change alike. Predictions gives each one."
_ADDS_TO = {AFT: "log life", PH: "the log hazard", PO: "the log odds of failure"}
_TEST_LABELS = {
    "parameter": "Parameter",
    "term": "Term",
    "loglik_with": "Log-lik. with",
    "loglik_without": "Log-lik. without",
    "statistic": "χ²",
    "note": "Note",
}


def show_summary(study: Study) -> None:
    fit = study.fit
    notes = study.ask(lambda fit: fit.notes)
    if fit.status == UNBOUNDED:
        return  # Each tab that needs an estimate says why there is none.
    is_grave = fit.status != REGULAR or fit.has_edge
    mild = f"  \n:orange[:material/warning:] {escape(' '.join(notes))}"
    st.caption(
        f"{escape(fit.name)} on {fit.sample.n:,} units, of which {fit.sample.failures:,} "
        f"failed. Status: **{fit.status}**. Log-likelihood {fit.loglik:,.3f} with {fit.k} "
        f"parameters, AICc {format_cell(fit.aicc, ',.2f')}." + mild * bool(notes and not is_grave)
    )
    if notes and is_grave:
        st.warning(escape(" ".join(notes)))


def show_effects(study: Study) -> None:
    study.fit.require_estimate()
    ratios = study.with_intervals(Regression.effects)
    words, picture = st.columns(2, gap="large")
    with words:
        st.subheader("What changes life", anchor=False)
        sentences = [f"- {escape(each)}" for each in ratios["sentence"]]
        st.markdown("\n".join(sentences[:_MOST_SENTENCES]))
        if rest := sentences[_MOST_SENTENCES:]:
            st.expander(f"{len(rest)} more").markdown("\n".join(rest))
        st.caption(_VARYING if study.plan.parameters else _MEANINGS[study.plan.kind])
    _show_estimates(study)
    with picture:
        name = f"{KINDS[study.plan.kind].ratio.capitalize()}s"
        show_figure(forest_figure(ratios, study.level, study.colour), name)


def show_tests(study: Study) -> None:
    study.fit.require_estimate()
    _show_term_tests(study)
    _show_shape_tests(study)


def _show_estimates(study: Study) -> None:
    fit = study.fit
    labels = {"estimate": "Estimate", "se": "Std. error", "term": "Term", "parameter": "Parameter"}
    labels |= interval_labels(study.level) | {"note": "Note"}
    st.subheader("Coefficients", anchor=False)
    own = " One such as *shape:x* adds to that parameter's log or logit." * bool(
        study.plan.parameters
    )
    st.caption(f"What one more of each term adds to {_ADDS_TO[fit.kind]}.{own} z and p are Wald's.")
    table = study.with_intervals(Regression.estimates)
    formats: dict[str, Format] = {"z": ".2f", "p": format_p_value}
    show_table(table, "Regression coefficients", labels=labels, formats=formats)
    show_notes(table.attrs["notes"])
    # A parameter that varies has its intercept among the coefficients.
    baseline = study.with_intervals(Regression.baseline_estimates)
    baseline = baseline.drop(index=[name for name, _ in study.plan.parameters])
    if len(baseline):
        st.subheader("Baseline", anchor=False)
        show_table(baseline, "Baseline parameters", labels=labels)
    if fit.kind != AFT:
        st.caption("The baseline is the law where every term is 0.")
    elif held := [name for name in fit.model.scale_hold if name in fit.fixed]:
        st.caption(
            f"The parameter {escape(parameter_label(held[0]))} is held at {fit.fixed[held[0]]:g}, "
            "because the intercept sets the scale of time."
        )


def _show_term_tests(study: Study) -> None:
    st.subheader("Does each term matter?", anchor=False)
    if not study.fit.sample.has_weights:
        st.caption(
            "Likelihood-ratio tests, which refit the model without the term. With few failures, "
            "trust them above Wald's. A term is tested without the interactions that hold it."
        )
    work = partial(Regression.term_tests, study.fit)
    job = ensure_job("regression-tests", study.key, work, "Refitting without each term")
    if show_job(job):
        _show_test_table(job.result, "Tests of the terms")


def _show_shape_tests(study: Study) -> None:
    if not shapes_of(study.model, study.fit.fixed):
        return
    st.subheader("Do all units share one shape?", anchor=False)
    work = partial(Regression.shape_tests, study.fit)
    job = ensure_job("regression-shapes", study.key, work, "Letting each shape vary")
    if show_job(job):
        st.markdown(escape(" ".join(shape_verdicts(job.result, study.level))))
        _show_test_table(job.result, "Tests of a common shape")


def _show_test_table(tests: pd.DataFrame, name: str) -> None:
    figures = dict.fromkeys(["loglik_with", "loglik_without", "statistic"], ".3f")
    tests = tests.dropna(axis=1, how="all") if tests["p"].notna().any() else tests
    show_table(
        tests if tests["note"].any() else tests.drop(columns="note"),
        name,
        labels=_TEST_LABELS,
        formats=figures | {"p": format_p_value},
    )
