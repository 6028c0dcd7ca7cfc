"""Checking the regression by its Cox-Snell residuals."""

from dataclasses import replace
from functools import partial

import streamlit as st

from lifedist.figures import regression as figures
from lifedist.formatting import Format, format_p_value
from lifedist.regression import Regression
from lifedist.regression.residuals import STATISTICS, ResidualPlots
from lifedist.selection.goodness_bootstrap import DISTANCES, Goodness
from pages.parts.asking import Request
from pages.parts.errors import guarded
from pages.parts.figures import show_figure
from pages.parts.jobs import show_job
from pages.parts.regression.study import Study
from pages.parts.tables import show_table
from pages.parts.text import escape

RESAMPLES = 499
_JOB = "regression-bootstrap"
_FORMATS: dict[str, Format] = {
    "value": ".4f",
    "p": format_p_value,
    "p_error": ".3f",
    "textbook_p": format_p_value,
}
_LABELS = {
    "statistic": "Statistic",
    "value": "Value",
    "p": "Bootstrap p",
    "p_error": "Its Monte Carlo error",
    "textbook_p": "Textbook p",
}


def show_residuals(study: Study) -> None:
    study.fit.require_estimate()
    st.caption(
        "A unit's Cox-Snell residual is the cumulative hazard that the model gives it over the "
        "time that it was watched. If the model holds, the residuals are unit exponential, and the "
        "diagonal stays mostly inside the band."
    )
    plots = st.container()
    with guarded():
        _show_statistics(study)
    with plots, guarded():
        _show_plots(study)


def _show_plots(study: Study) -> None:
    plots, colour = study.ask(ResidualPlots.of, study.level), study.colour
    first, second, third = st.columns(3)
    with first:
        show_figure(figures.residual_hazard_figure(plots, colour), "Cox-Snell residuals")
    with second:
        show_figure(figures.residual_probability_figure(plots, colour), "P-P plot of residuals")
    with third:
        scatter = figures.residual_scatter_figure(plots, study.unit, colour)
        show_figure(scatter, "Residuals against fitted life")
    st.caption(
        "In the last plot, half the failures should lie above the dashed line all the way along, "
        "unless units are still running. A trend suggests that a term is missing or has the wrong "
        "form."
    )


def _show_statistics(study: Study) -> None:
    st.subheader("Distances from the unit exponential", anchor=False)
    place = st.container()
    work = partial(study.fit.goodness, RESAMPLES, 1)
    key = study.source.dataset_id, repr(replace(study.plan, method=""))
    request = Request(study.workspace, _JOB, key, work, "Resampling")
    job = request.job()
    if not job and st.button(f"Get p-values from {RESAMPLES} refitted resamples"):
        request.start()
        st.rerun()
    result: Goodness = job.result if job and show_job(job) else study.ask(Regression.goodness)
    table = result.table().loc[list(STATISTICS)].rename(index=DISTANCES).dropna(axis=1, how="all")
    with place:
        show_table(table, "Residual statistics", labels=_LABELS, formats=_FORMATS)
        st.caption(escape(" ".join(result.notes)))
