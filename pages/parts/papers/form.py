"""The form for any paper's model and printed figures, and its three answers."""

from collections.abc import Iterable
from concurrent.futures import Executor
from functools import partial
from typing import Any

import streamlit as st

from lifedist.figures.live.view import OWN_DATA
from lifedist.formatting import parameter_label
from lifedist.models.expressions import model as find_model
from lifedist.models.model import Model
from lifedist.models.typed.conditions import form_named
from lifedist.models.typed.definition import FORMS
from lifedist.models.typed.preview import Preview, preview
from lifedist.papers import FitCheck, check_published, wording
from lifedist.papers.claims import checkable_figures
from lifedist.samples.summary import headline
from lifedist.workers import Progress
from lifedist.workers.cache import ResultCache
from pages.parts.asking import Request
from pages.parts.errors import show_error
from pages.parts.frame import icon_of, link_to
from pages.parts.jobs import show_job
from pages.parts.papers.fits import QUESTIONS, show_details
from pages.parts.papers.onward import open_check_in_fit, open_in_explore
from pages.parts.text import escape
from pages.parts.waiting import compute
from pages.parts.workspace import Workspace

_JOB, _TYPED = "published", "typed"
_AS_PRINTED = "Copy each number with all its digits, as in 1.20: they show how it was rounded."
_RANGES = "Parameters are positive unless you say otherwise: `0 < p < 1, mu real, x > xm`."


def show_form(workspace: Workspace) -> None:
    st.markdown(QUESTIONS)
    _name_the_data(workspace)
    if not (model := _choose_model(workspace)):
        return
    st.markdown("**Its printed estimates**", help=_AS_PRINTED)
    names = {name: parameter_label(name) for name in model.parameter_names}
    estimates = _boxes(workspace, "estimates", names.items())
    st.markdown("**Its printed figures**, any that it has", help=_AS_PRINTED)
    sample = workspace.sample
    labels = ((name, wording.FIGURES[name]) for name in checkable_figures(sample))
    figures = _boxes(workspace, "printed", labels)

    def work(executor: Executor, progress: Progress) -> FitCheck:
        given: dict[str, Any] = {**figures, "executor": executor, "progress": progress}
        return check_published(model, sample, estimates, **given)

    key = model.id, tuple(estimates.items()), tuple(figures.items())
    request = Request(workspace, _JOB, key, work, "Fitting it, and simpler models")
    job = request.start() if st.button("Check it", type="primary") else request.job()
    if job and job.error:
        show_error(job.error)
    elif job and show_job(job):
        _show_answers(workspace, job.result)


def _name_the_data(workspace: Workspace) -> None:
    title, size = escape(workspace.data.title), escape(headline(workspace.sample))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**Its data:** {title}, {size}.", width="content")
        link_to("Data", "Paste or upload the paper's data")


def _choose_model(workspace: Workspace) -> Model | None:
    names = {_TYPED: "Type its formula"} | workspace.model_names()
    keep = workspace.keep("papers.model", workspace.chosen_model or _TYPED, names)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox("Its model", names, format_func=names.__getitem__, width=280, **keep)
        model = _typed_model(workspace) if chosen == _TYPED else find_model(chosen)
    if isinstance(model, Exception):
        show_error(model)
        return None
    if model is None:
        st.caption("Type or paste the paper's formula, in plain text or LaTeX, or choose a model.")
        return None
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        for formula in model.formulas:
            st.latex(formula + r"\quad", width="content")
    if chosen != _TYPED:
        st.caption("If the paper writes its parameters in another way, type its own formula.")
    return model


def _typed_model(workspace: Workspace) -> Model | Exception | None:
    text = st.text_input(
        "Formula",
        placeholder="1 - exp(-(λx)^k)",
        autocomplete="off",
        **workspace.keep("papers.formula"),
    )
    nouns = {key: noun for key, (_, noun) in FORMS.items()}
    keep = workspace.keep("papers.form", form_named(text) or "cdf")
    form = st.selectbox("It is the", FORMS, format_func=nouns.__getitem__, width=200, **keep)
    where = st.text_input("Ranges", help=_RANGES, width=180, **workspace.keep("papers.conditions"))
    if not text.strip():
        return None
    given = form, text, where, "The typed model"
    # What a visitor types is kept for them alone.
    previews = st.session_state.setdefault("papers.previews", ResultCache(20))
    found: Preview = compute(partial(preview, *given), previews, given, "Checking")
    return found.model or found.refusal


def _boxes(workspace: Workspace, field: str, labels: Iterable[tuple[str, str]]) -> dict[str, str]:
    """What is typed in a row of boxes, by name, leaving out the empty ones."""
    with st.container(horizontal=True, gap="xsmall"):
        typed = {
            name: st.text_input(
                escape(label),
                width=104,
                autocomplete="off",
                **workspace.keep(f"papers.{field}", "", of=name),
            )
            for name, label in labels
        }
    return {name: text.strip() for name, text in typed.items() if text.strip()}


def _show_answers(workspace: Workspace, check: FitCheck) -> None:
    simpler = check.simpler
    assert simpler is not None
    follow = (
        ":orange-badge[In part]" if check.reproduces and check.apart else _badge(check.reproduces)
    )
    answers = [
        ("Do its figures follow?", follow, check.why_verdict),
        ("Is it the maximum?", _badge(check.is_maximum), check.why_maximum),
        ("Does a simpler model do as well?", _badge(simpler.does_as_well, False), simpler.reason),
    ]
    for column, (question, badge, why) in zip(st.columns(3, border=True), answers, strict=True):
        column.markdown(f"**{question}** {badge}\n\n{escape(why)}")
    show_details(check)
    with st.container(horizontal=True):
        if st.button("Rank it with the simpler models", icon=icon_of("Fit")):
            open_check_in_fit(workspace, check)
        if (check.row.parameters or check.fit) and st.button(
            "Draw both fits over the data", icon=icon_of("Explore")
        ):
            open_in_explore(check.row, check, workspace.data.dataset_id or OWN_DATA)


def _badge(answer: bool | None, good: bool = True) -> str:
    if answer is None:
        return ":gray-badge[Cannot say]"
    return f":{'green' if answer == good else 'orange'}-badge[{'Yes' if answer else 'No'}]"
