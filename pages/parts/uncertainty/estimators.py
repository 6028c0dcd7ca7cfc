"""The estimators side by side."""

from functools import partial

import streamlit as st

from lifedist.figures.bands import estimators_figure
from lifedist.selection.estimator_comparison import compare_estimators
from pages.parts.figures import show_figure
from pages.parts.tables import show_table
from pages.parts.text import escape
from pages.parts.uncertainty.analysis import Analysis

_LABELS = {
    "estimator": "Estimator",
    "status": "Status",
    "b10": "B10",
    "median": "Median",
    "loglik": "Log-likelihood",
    "ks": "KS",
    "cvm": "CvM",
    "ad": "AD",
}
_HELP = {
    "ks": "Kolmogorov-Smirnov distance from the data.",
    "cvm": "Cramér-von Mises distance from the data.",
    "ad": "Anderson-Darling distance from the data.",
}


def show_estimators(analysis: Analysis) -> None:
    model, sample = analysis.fit.model, analysis.fit.sample
    work = partial(compare_estimators, model, sample)
    found = analysis.in_background("estimators", model.id, work, "Fitting by each estimator")
    if found is None:
        return
    table = found.table.assign(
        estimator=[
            name + f" ({key.upper()})" * (key != name)
            for key, name in found.table["estimator"].items()
        ]
    )
    shown = table.drop(columns="note").set_index("estimator")
    show_table(shown, "Estimators", labels=_LABELS, help=_HELP, formats={"loglik": ".2f"})
    for note, rows in table[table["note"] != ""].groupby("note", sort=False):
        st.caption(f"**{', '.join(rows.index.str.upper())}.** {escape(str(note))}")
    if len(found.fits) < 2:
        return
    for column, curve in zip(st.columns(2), ("survival", "hazard"), strict=True):
        with column:
            key = "estimators", model.id, curve
            figure = analysis.workspace.cached(
                key, estimators_figure, found, curve, analysis.quantity
            )
            show_figure(figure, f"{curve.capitalize()} by estimator")
    st.caption(
        "If the model suits the data, the curves lie close together, even where the parameters "
        "differ. Each estimator wins by its own measure, so the table does not rank them."
        + " The distances place censored data by the Kaplan-Meier curve, or by adjusted ranks."
        * (not sample.is_complete)
    )
