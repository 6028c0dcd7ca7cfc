"""The posterior under the visitor's priors, which every page shares."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from concurrent.futures import Executor
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar

import streamlit as st

from lifedist.models.catalogue import CATALOGUE
from lifedist.models.model import Model
from lifedist.samples.sample import Sample
from lifedist.workers import Progress
from pages.parts.jobs import ensure_job, show_job
from pages.parts.workspace import Workspace

if TYPE_CHECKING:
    from lifedist.uncertainty.posterior.result import Posterior

Result = TypeVar("Result")


def bayesian_model(workspace: Workspace) -> Model:
    """Priors belong to one model. Until one is chosen, it is the one that engineers know best."""
    return workspace.chosen or CATALOGUE["weibull"]


def posterior_key(workspace: Workspace, model: Model | None = None) -> Hashable:
    """Everything but the data that the posterior depends on."""
    model_id = (model or bayesian_model(workspace)).id
    return model_id, repr(workspace.settings.bayesian.arguments(model_id))


def current_posterior(
    workspace: Workspace, model: Model | None = None, heading: bool = False
) -> Posterior | None:
    """None while its progress, or the reason why there is none, is shown in its place."""
    model = model or bayesian_model(workspace)
    key = "posterior", workspace.data_key, posterior_key(workspace, model)
    if heading:
        st.subheader("What the data add (the posterior)", anchor=False)
    results = workspace.results
    if (known := results.get(key)) is not None:
        return known
    draw = sampling(model, workspace.sample, workspace.settings.bayesian.arguments(model.id))

    def work(executor: Executor, progress: Progress) -> Posterior:
        found = draw(executor=executor, progress=progress)
        results.put(key, found)
        return found

    job = ensure_job("posterior", key, work, "Drawing from the posterior")
    return job.result if show_job(job) else None


def doubts(workspace: Workspace, post: Posterior) -> tuple[str, ...]:
    """What puts every answer in doubt: the cautions, and a predictive check that fails."""
    check = ask(workspace, "check", attrgetter("check"), post)
    return post.cautions if check.passes else (*post.cautions, check.sentence)


def sampling(model: Model, sample: Sample, arguments: dict[str, Any]) -> Callable[..., Posterior]:
    from lifedist.bayesian.posteriors import posterior  # the other pages seldom need it

    return partial(posterior, model, sample, **arguments)


def ask(workspace: Workspace, key: Hashable, function: Callable[..., Result], *args: Any) -> Result:
    """Short work on the current prior or posterior, from the cache or a worker."""
    return workspace.cached(("bayesian", posterior_key(workspace), key), function, *args)
