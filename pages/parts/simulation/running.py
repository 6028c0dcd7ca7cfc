"""The study in the background. Each kind has a job of its own."""

import json
from collections.abc import Callable, Generator
from concurrent.futures import Executor
from contextlib import closing
from typing import Any

import streamlit as st

from lifedist.simulation import ChoiceStudy, Study, stream
from lifedist.simulation.batches import workload
from lifedist.workers import Progress
from lifedist.workers.cache import ResultCache
from pages.parts.asking import Request
from pages.parts.errors import guarded
from pages.parts.jobs import Job, find_job, start_job
from pages.parts.workspace import Workspace

# In chunks. A study this short is started unasked, so that the page is not empty.
_SHORT = 16
# A class would otherwise run the same study once for each visitor. A study is made of its
# design alone, so nothing of one visitor's reaches another.
_finished = ResultCache(8)


class _Resuming:
    """A job's work, which goes on from where it was cancelled if it is started again."""

    def __init__(self, study: Any) -> None:
        self.study = study

    def __call__(self, executor: Executor, progress: Progress) -> Generator[Any, None, None]:
        with closing(stream(self.study, executor, progress)) as growing:
            for study in growing:
                self.study = study
                yield study
        _finished.put(_key(self.study), self.study)


def _key(study: Study | ChoiceStudy) -> str:
    return json.dumps(study.design.record)


def study_job(
    workspace: Workspace, kind: str, build: Callable[[], Study | ChoiceStudy], asked: bool
) -> Job | None:
    """The latest job of this kind, which may have had other settings, and then says so."""
    name = f"simulation {kind}"
    job = find_job(name)
    with st.container(), guarded():
        study = build()
        key = _key(study)
        work = _Resuming(_finished.get(key) or study)
        request = Request(workspace, name, key, work, "Fitting", on_the_data=False)
        if asked:
            # From now on the report simulates from this truth too.
            workspace.try_model(workspace.model)
            return request.start()
        is_known = job is None and work.study is not study
        if not (job and job.key == key) and (is_known or _starts_unasked(study, job)):
            return start_job(name, key, work, request.label)
        if current := request.job():
            return current
        earlier = " The results below are those of the earlier settings." if job else ""
        st.info(f"Press **Run** for this study of {study.planned_fits:,} fits.{earlier}")
    return job


def _starts_unasked(study: Study | ChoiceStudy, job: Job | None) -> bool:
    """On a first visit, or with another model, unless a long study would be lost or begun."""
    if workload(study.design) > _SHORT:
        return False
    if job is None or not isinstance(job.work, _Resuming):
        return True
    earlier = job.work.study.design
    other_model = earlier.sampling.truth.model != study.design.sampling.truth.model
    return other_model and workload(earlier) <= _SHORT
