"""One question put to all the models that fit about as well."""

from functools import partial

import streamlit as st

from lifedist.figures.reliability import spread_figure
from lifedist.formatting import Format, format_percent, with_unit
from lifedist.reliability import Spread, across_models
from lifedist.reliability.spread import ABOUT_AS_WELL
from pages.parts.figures import show_figure
from pages.parts.fit.running import compared_ids
from pages.parts.frame import link_to
from pages.parts.reliability.analysis import ReliabilityAnalysis
from pages.parts.remarks import show_warnings
from pages.parts.tables import interval_labels, show_table
from pages.parts.text import escape

_HELP = {
    "delta": "How much worse the model fits than the best.",
    "status": "A limit describes the data, but should not be trusted beyond them.",
}


def show_other_models(page: ReliabilityAnalysis) -> None:
    workspace, analysis = page.workspace, page.analysis
    if analysis.method == "bayes":
        link_to("Bayesian", "Compare models by their posteriors on the Bayesian page")
        return
    if not page.approach.is_usual:
        st.info(
            "Models are compared by their plain likelihood, for the whole unit and with nothing "
            "held."
        )
        return
    questions = page.form.questions(workspace.settings.reliability)
    name = st.selectbox(
        "Question",
        list(questions),
        format_func=lambda name: questions[name].title(workspace.sample.unit),
        help="With the inputs of the other tabs.",
        width=420,
        **workspace.keep("question", options=questions),
    )
    if page.comparison is None:
        st.caption("This needs the comparison of the models.")
        return
    work = partial(across_models, page.answer_to(questions[name]), page.comparison, True)
    key = analysis.key, questions[name], workspace.settings.side, tuple(compared_ids(workspace))
    if spread := analysis.in_background("other models", key, work, "Asking the other models"):
        st.markdown(escape(f"{spread.answer.sentence} {spread.sentence}"))
        show_warnings([*page.own_warnings(spread.answer), *spread.warnings])
        show_figure(analysis.ask(("models", key), spread_figure, spread), "The answer by model")
        _show_table(page, spread)
    link_to("Fit", "Compare more models on the Fit page")


def _show_table(page: ReliabilityAnalysis, spread: Spread) -> None:
    labels = {"name": "Model", "delta": "ΔAICc", "status": "Status"}
    labels |= {"estimate": "Estimate"} | interval_labels(page.workspace.level)
    table = spread.table[["name", "delta", "status", "estimate", "lower", "upper"]]
    formats: dict[str, Format] = {"delta": ".1f"}
    if spread.answer.question.measures == "time":
        labels["estimate"] = with_unit("Estimate", page.workspace.sample.unit)
    if spread.answer.question.measures == "share":
        formats |= dict.fromkeys(["estimate", "lower", "upper"], format_percent)
    in_words = spread.table["figure"].where(spread.table["figure"].str.match("[A-Z]"), "")
    table = (table.assign(Note=in_words) if in_words.any() else table).reset_index(drop=True)
    show_table(table, "Answers by model", labels=labels, help=_HELP, formats=formats)
    st.caption(
        f"These are the models within {ABOUT_AS_WELL:g} AICc of the best (or AIC, for those of "
        "up to two parameters), and those behind the answer. A fit that only puts a sharp edge at "
        "the first or last failure (a cliff) is left out. Each interval takes its own model to be "
        "right, so to be safe go by the worst of them."
    )
