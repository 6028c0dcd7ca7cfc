"""A fit with a kind and level of interval, and the work on it that tabs and pages share."""

from collections.abc import Callable, Hashable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import streamlit as st

from lifedist.figures.style import model_colour
from lifedist.selection.fit import Fit
from lifedist.selection.plausible import PlausibleModels, plausible_models
from lifedist.uncertainty.base import Uncertainty
from lifedist.workers import Progress
from pages.parts.asking import Request
from pages.parts.bayesian.running import current_posterior, posterior_key
from pages.parts.jobs import ensure_job, show_job
from pages.parts.workspace import Workspace

Result = TypeVar("Result")

SEED = 1
# Resamples times failures. Past this, resampling takes long enough to wait for a button.
_PROMPT = 3_000_000


def plausible(workspace: Workspace) -> PlausibleModels:
    return workspace.cached("plausible models", plausible_models, workspace.sample)


@dataclass(frozen=True)
class Analysis:
    """With `plausible`, the intervals allow for the choice among those models."""

    workspace: Workspace
    fit: Fit
    method: str
    level: float
    resamples: int
    seed: int
    plausible: PlausibleModels | None = None

    def unaided(self) -> "Analysis":
        """Allowing for the choice of model, unless the visitor has made it."""
        return (
            self
            if self.workspace.chosen or self.method == "bayes"
            else replace(self, plausible=plausible(self.workspace))
        )

    @property
    def colour(self) -> str:
        return model_colour(self.fit.model.id)

    @property
    def quantity(self) -> str:
        return self.workspace.data.quantity

    @property
    def key(self) -> Hashable:
        """Everything but the data that the intervals depend on."""
        if self.method == "bayes":
            return posterior_key(self.workspace, self.fit.model), self.level
        drawn = (self.resamples, self.seed) if self.method == "bootstrap" else ()
        return None if self.plausible else self.fit.model.id, self.method, self.level, drawn

    def by(self, method: str) -> "Analysis":
        return replace(self, method=method)

    def ask(self, key: Hashable, function: Callable[..., Result], *args: Any) -> Result:
        """Short work on the intervals, from the cache or a worker."""
        return self.workspace.cached(("uncertainty", self.key, key), function, *args)

    def uncertainty(self) -> Uncertainty | None:
        """The source of the intervals, or None while its progress is shown in its place."""
        if self.method == "bayes":
            post = current_posterior(self.workspace, self.fit.model)
            return post.uncertainty(level=self.level) if post else None
        work, name = self._uncertainty, self.method + " over models" * bool(self.plausible)
        if self.method == "profile":
            return self.in_background(name, self.key, work, "Profiling the likelihood")
        if self.method == "bootstrap":
            button = f"Refit {self.resamples:,} resamples" if self.is_large else None
            return self.in_background(name, self.key, work, "Refitting resamples", button)
        return (self.plausible or self.fit).uncertainty(self.method, self.level)

    @property
    def is_large(self) -> bool:
        return self.resamples * max(self.fit.sample.failures, len(self.fit.sample.count)) > _PROMPT

    def in_background(
        self,
        name: str,
        key: Hashable,
        work: Callable[[Executor, Progress], Result],
        label: str,
        button: str | None = None,
    ) -> Result | None:
        """The result of a job, which starts at once unless it has a button. None until then."""
        results, whole = self.workspace.results, (name, self.workspace.data_key, key)

        def remembered(executor: Executor, progress: Progress) -> Result:
            result = work(executor, progress)
            if self.seed == SEED:  # Other seeds are too many to keep for everyone.
                results.put(whole, result)
            return result

        request = Request(self.workspace, name, key, remembered, label)
        if (known := results.get(whole)) is not None:
            request.note_pace()
            return known
        job = request.job() if button else ensure_job(name, whole, remembered, label)
        if not job and st.button(str(button), icon=":material/play_arrow:", key=f"start-{name}"):
            request.start()
            st.rerun()
        return job.result if job and show_job(job) else None

    def _uncertainty(self, executor: Executor, progress: Progress) -> Uncertainty:
        options: dict[str, Any] = {"executor": executor, "progress": progress}
        return (self.plausible or self.fit).uncertainty(
            self.method, self.level, resamples=self.resamples, seed=self.seed, **options
        )
