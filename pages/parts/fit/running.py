"""The visitor's comparison, whose fits every other page shares."""

from collections.abc import Generator, Hashable, Sequence
from concurrent.futures import Executor
from contextlib import closing
from functools import partial

import streamlit as st

from lifedist.models.expressions import model as find_model
from lifedist.models.model import Model
from lifedist.selection.comparison import Comparison, comparisons
from lifedist.selection.fit import Fit
from lifedist.selection.lineups import STANDARD
from lifedist.workers import Progress
from lifedist.workers.cache import CachingExecutor
from pages.parts.fits import Fitter
from pages.parts.jobs import Job, ensure_job, find_job
from pages.parts.text import escape
from pages.parts.workspace import Workspace

_JOB = "comparison"
SWAP = ":material/swap_horiz:"


def listed_ids(workspace: Workspace) -> list[str]:
    """The models in the Fit page's list."""
    return list(workspace.compared or STANDARD)


def compared_ids(workspace: Workspace) -> list[str]:
    """The listed models and, unless the visitor has left it out, the one that they have chosen."""
    chosen = workspace.chosen_model if workspace.settings.fit.with_current_model else None
    return list(dict.fromkeys(filter(None, [*listed_ids(workspace), chosen])))


def add_to_comparison(workspace: Workspace, model: Model) -> None:
    workspace.compared = list(
        dict.fromkeys([*listed_ids(workspace), workspace.add_model(model).id])
    )


def compare_in_job(
    fitter: Fitter, ids: Sequence[str], executor: Executor, progress: Progress | None = None
) -> Generator[Comparison, None, None]:
    """For a job: ever fuller comparisons, which share their fits with every other page."""
    sample = fitter.sample

    def key(subject: Model | Fit) -> Hashable:
        model = subject.model if isinstance(subject, Fit) else subject
        return "entry", sample.fingerprint, sample.unit, model.id

    known = [fit for fit in map(fitter.known, ids) if isinstance(fit, Fit)]
    caching = CachingExecutor(executor, fitter.results, key)
    latest = None
    try:
        with closing(comparisons(sample, ids, caching, progress, known)) as growing:
            for latest in growing:
                yield latest
    finally:
        for fit in latest.fits.values() if latest else ():
            fitter.remember(fit)


def comparison_job(workspace: Workspace) -> Job:
    work = partial(compare_in_job, workspace.fitter, compared_ids(workspace))
    return ensure_job(_JOB, _job_key(workspace), work, "Fitting")


def mention_recommendation(workspace: Workspace, shown: Model) -> None:
    """For a horizontal container: a recommendation that is known to differ from `shown`."""
    job = find_job(_JOB, _job_key(workspace))
    recommendation = job.result.recommendation if job and not job.running and job.result else None
    if not (recommendation and recommendation.model) or recommendation.model == shown.id:
        return
    model = find_model(recommendation.model)
    why = escape(" ".join([recommendation.reason, *recommendation.cautions]))
    name = escape(model.name)
    if workspace.chosen:
        use, label = partial(workspace.use_model, model), f"Use {name}, as Fit recommends"
        st.button(label, on_click=use, help=why, type="tertiary", icon=SWAP)
    else:  # Allowing for the choice of model is safer than any one, so no button leads from it.
        text = f"As a single model, the Fit page recommends **{name}**."
        st.caption(text, help=why, width="content")


def _job_key(workspace: Workspace) -> Hashable:
    return workspace.data_key, tuple(compared_ids(workspace))
