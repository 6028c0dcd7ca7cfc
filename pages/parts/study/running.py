"""The study of a model, worked out in the background and then offered."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import streamlit as st

from lifedist.reports.model_study.latex import slug
from lifedist.reports.model_study.request import StudyRequest
from lifedist.reports.model_study.stages import Stages
from lifedist.reports.model_study.study import ModelStudy
from lifedist.reports.study.document import Document
from lifedist.workers import Progress
from pages.parts.asking import Request
from pages.parts.errors import guarded
from pages.parts.jobs import find_job, show_job
from pages.parts.report.preview import show_sections
from pages.parts.study.choosing import choose_study
from pages.parts.waiting import compute
from pages.parts.workspace import Workspace

_JOB = "study"


@dataclass(frozen=True)
class _Made:
    document: Document
    report: str
    archive: bytes


def show_model_study(workspace: Workspace) -> None:
    st.caption(
        "A model's definition, shapes, properties and simulation, and its fits beside its rivals' "
        "on each data set. It holds results and methods: the claims are yours to write."
    )
    choices = choose_study(workspace)
    work = partial(_work, choices.request)
    request = Request(workspace, _JOB, choices.key, work, "Making the study", on_the_data=False)
    if (job := request.job()) is None:
        if (earlier := find_job(_JOB)) and earlier.running:
            st.caption("The study with your earlier choices is still being made.")
            show_job(earlier)
        if st.button("Make the study", type="primary", icon=":material/play_arrow:"):
            with guarded():
                compute(choices.request)  # A bad choice must not cancel an earlier study.
                request.start()
                st.rerun()
    elif show_job(job):
        _offer(job.result)
        show_sections(job.result.document.sections, "study")


def _work(checked: Callable[[], StudyRequest], executor: Executor, progress: Progress) -> _Made:
    request = executor.submit(checked).result()
    stages = Stages(3, progress)
    study = ModelStudy.of(request, executor, stages.next())
    archive = study.zip(None, executor, stages.next())
    return _Made(study.document, study.html(None, executor, stages.next()), archive)


def _offer(made: _Made) -> None:
    stem = f"{slug(made.document.title)}-study"
    button = partial(
        st.download_button,
        on_click="ignore",
        type="primary",
        icon=":material/download:",
        width="stretch",
    )
    report, archive = st.columns(2, border=True)
    with report:
        button("Download the study", lambda: made.report, f"{stem}.html", "text/html")
        st.caption("One HTML file. It opens offline, and prints to paper or PDF.")
    with archive:
        button("Download it for LaTeX", lambda: made.archive, f"{stem}.zip", "application/zip")
        st.caption("A zip for pdflatex, with vector figures, BibTeX, the data and a script.")
