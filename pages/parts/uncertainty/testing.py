"""Does the model fit, and would a simpler one do?"""

from functools import partial

import streamlit as st

from lifedist.formatting import Format, format_p_value
from lifedist.reports.notation import in_greek
from lifedist.reports.verdicts import goodness_verdict, submodel_verdict
from lifedist.selection.goodness_bootstrap import DISTANCES, bootstrap_goodness
from lifedist.selection.submodels import BOOTSTRAP, submodel_table, submodel_tests
from lifedist.settings.uncertainty import RESAMPLES
from pages.parts.errors import guarded
from pages.parts.remarks import show_notes
from pages.parts.tables import show_table
from pages.parts.text import escape
from pages.parts.uncertainty.analysis import Analysis
from pages.parts.uncertainty.pictures import show_paper

_FORMATS: dict[str, Format] = {
    "p": format_p_value,
    "textbook_p": format_p_value,
    "p_error": ".3f",
    "loglik": ".2f",
    "df": ".0f",
}
_GOODNESS_LABELS = {
    "statistic": "Statistic",
    "value": "Value",
    "p": "Bootstrap p",
    "p_error": "Monte Carlo error",
    "textbook_p": "Textbook p",
}
_GOODNESS_HELP = {
    "p": "The share of refitted resamples that lie at least as far from their own fit.",
    "p_error": "How much the bootstrap p would change with another seed.",
    "textbook_p": "As papers print it. It takes the parameters as known, which flatters the model.",
}
_SUBMODEL_LABELS = {
    "name": "Sub-model",
    "condition": "Where",
    "loglik": "Log-likelihood",
    "statistic": "LR statistic",
    "method": "p from",
}


def show_goodness(analysis: Analysis) -> None:
    tests, picture = st.columns(2, gap="medium")
    with tests, guarded():
        _show_distances(analysis)
    with picture, guarded():
        show_paper(analysis)


def _show_distances(analysis: Analysis) -> None:
    fit, resamples, seed = analysis.fit, analysis.resamples, analysis.seed
    button = f"Refit {resamples:,} resamples" if analysis.is_large else None
    work, key = partial(bootstrap_goodness, fit, resamples, seed), (fit.model.id, resamples, seed)
    goodness = analysis.in_background("goodness", key, work, "Refitting resamples", button)
    if goodness is None:
        return
    st.markdown(escape(goodness_verdict(fit, goodness)))
    table = goodness.table().rename(index=DISTANCES).dropna(how="all")
    table = table if fit.sample.is_complete else table.drop(columns="textbook_p")
    show_table(
        table, "Goodness of fit", labels=_GOODNESS_LABELS, help=_GOODNESS_HELP, formats=_FORMATS
    )
    show_notes(goodness.notes)


def show_submodels(analysis: Analysis) -> None:
    fit, seed = analysis.fit, analysis.seed
    if not fit.model.submodels:
        st.info(f"The {escape(fit.model.name)} model holds no simpler one to be tested against.")
        return
    tests = analysis.workspace.cached(("submodels", fit.model.id), submodel_tests, fit, None)
    above = st.container()
    if any(test.method == BOOTSTRAP for test in tests):
        # Each of these resamples needs two global searches, so they are fewer than elsewhere.
        resamples = max(RESAMPLES[0], (analysis.resamples + 1) // 5 - 1)
        work, key = partial(submodel_tests, fit, resamples, seed), (fit.model.id, resamples, seed)
        button = f"Test those on a boundary with {resamples:,} resamples"
        tests = analysis.in_background("submodels", key, work, "Searching", button) or tests
    with above:
        st.markdown(escape(submodel_verdict(fit, tests)))
        table = submodel_table(tests).drop(columns="note").set_index("name")
        table["condition"] = [in_greek(each, fit.params) for each in table["condition"]]
        formats = _FORMATS | {"statistic": ".2f"}
        show_table(table, "Likelihood-ratio tests", labels=_SUBMODEL_LABELS, formats=formats)
        for note in dict.fromkeys(test.note for test in tests if test.note):
            names = ", ".join(test.name for test in tests if test.note == note)
            st.caption(f"**{escape(names)}.** {escape(note)}")
