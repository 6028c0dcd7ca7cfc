"""One model against its sub-models and the strongest others of its size."""

from concurrent.futures import Executor

import streamlit as st

from lifedist.models.expressions import model as find_model
from lifedist.reports.ranking import FORMATS, HELP, LABELS
from lifedist.selection.comparison import Comparison
from lifedist.selection.rivals import Rivals, find_rivals
from lifedist.workers import Progress
from pages.parts.asking import Request
from pages.parts.fit.ranking import heights
from pages.parts.fit.state import RANKING_TAB, RIVALS_TAB, TAB_KEY, choose_fit, chosen_fit
from pages.parts.jobs import show_job
from pages.parts.tables import show_table
from pages.parts.tabs import open_on
from pages.parts.text import escape
from pages.parts.workspace import Workspace

_JOB, _ICON = "rivals", ":material/swords:"
_LABELS = LABELS | {
    "role": "From",
    "cv": "Log score",
    "cv_gain": "Score gain",
    "cv_se": "Its error",
}
_HELP = HELP | {
    "role": "A sub-model is a special case of the model. A built one is a generator, a sum or a "
    "mixture that the catalogue lacks.",
    "cv": "The cross-validated log-likelihood, of units that the fit had not seen. Higher is "
    "better. It is −∞ if a fit gave one of them no chance, and missing if a fit failed.",
    "cv_gain": "Its log score, less that of the model on trial. These rivals were picked with "
    "every unit in view, so their gains are a little too kind.",
    "cv_se": "The standard error of that gain, from its spread over the folds.",
}
_FORMATS = FORMATS | dict.fromkeys(["cv", "cv_gain", "cv_se"], ".2f")
_WHAT = (
    "A fair trial sets a model against its own sub-models, and against the strongest models with "
    "no more parameters: the catalogue's, and others built from generators and sums."
)


def offer_rivals(workspace: Workspace, model_id: str) -> None:
    """A button that starts the search, and opens its tab."""
    if st.button("Find its rivals", icon=_ICON, help=_WHAT, key="detail-rivals"):
        _request(workspace, model_id).start()
        open_on(TAB_KEY, RIVALS_TAB)
        st.rerun()


def show_rivals(workspace: Workspace, comparison: Comparison) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        choose_fit("Model on trial", workspace, comparison)
        request = _request(workspace, chosen_fit(workspace, comparison))
        wanted = st.button("Find its rivals", icon=_ICON, type="primary")
    if not (job := request.start() if wanted else request.job()):
        st.caption(_WHAT)
    elif show_job(job):
        _show_trial(workspace, job.result)


def _request(workspace: Workspace, model_id: str) -> Request:
    sample = workspace.sample

    def work(executor: Executor, progress: Progress) -> Rivals:
        return find_rivals(model_id, sample, executor=executor, progress=progress)

    return Request(workspace, _JOB, model_id, work, "Trying rivals")


def _show_trial(workspace: Workspace, rivals: Rivals) -> None:
    st.markdown(escape(rivals.verdict))
    table = rivals.table
    hidden = ["note"] + ["flaw"] * (not table["flaw"].any())
    show_table(
        table,
        "Rivals",
        labels=_LABELS,
        help=_HELP,
        formats=_FORMATS,
        column_order=list(table.columns.drop(hidden)),
        **heights(len(table)),
    )
    st.caption(escape(rivals.method))
    if st.button("Rank these, and see their curves", icon=":material/leaderboard:"):
        workspace.compared = [workspace.add_model(find_model(each)).id for each in rivals.roles]
        workspace.change("fit", shown=rivals.model)
        open_on(TAB_KEY, RANKING_TAB)
        st.rerun()
