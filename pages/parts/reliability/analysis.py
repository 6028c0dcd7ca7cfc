"""The models that the page's questions are put to, and the inputs that go with them."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, cast

import streamlit as st

from lifedist import limits
from lifedist.formatting import with_unit
from lifedist.reliability import Answer, Question, Spread, across_models, fit_warnings
from lifedist.reliability.approach import Approach
from lifedist.reliability.form import Form
from lifedist.selection.comparison import Comparison
from lifedist.selection.fit import Fit
from lifedist.uncertainty.base import Uncertainty
from lifedist.uncertainty.intervals import two_sided_level
from pages.parts.bayesian.running import current_posterior, doubts, posterior_key
from pages.parts.data.rounding import offer_intervals
from pages.parts.fit.running import compared_ids, comparison_job
from pages.parts.jobs import show_job
from pages.parts.reliability.approach import approach_of, usable_fit
from pages.parts.reliability.confidence import choose_confidence, choose_method, choose_side
from pages.parts.text import escape
from pages.parts.uncertainty.analysis import SEED, Analysis, plausible
from pages.parts.uncertainty.settings import kinds_for
from pages.parts.workspace import Workspace

_RESAMPLES = 999


@dataclass(frozen=True)
class _Analysis(Analysis):
    approach: Approach = Approach()  # noqa: RUF009 (it is frozen)

    @property
    def key(self) -> Hashable:
        if self.method == "bayes":
            return super().key, posterior_key(self.workspace)
        return super().key if self.approach.is_usual else (super().key, self.approach)


@dataclass(frozen=True)
class ReliabilityAnalysis:
    """`comparison` is the Fit page's. The answers do not wait for it: until it ends it is None.

    With a one-sided bound, `analysis` has the two-sided level whose end it is. `warnings` hold
    for all the answers, and are given once, with the first.
    """

    analysis: Analysis
    uncertainty: Uncertainty
    form: Form
    comparison: Comparison | None
    warnings: tuple[str, ...]
    approach: Approach

    @property
    def workspace(self) -> Workspace:
        return self.analysis.workspace

    def answer(self, name: str) -> Any:
        return self.answer_to(self.form.question(name, self.workspace.settings.reliability))

    def answer_to(self, question: Question) -> Answer:
        level, side = self.workspace.level, question.side_for(self.workspace.settings.side)
        return self.analysis.ask((question, side), question.answer, self.uncertainty, level, side)

    def own_warnings(self, answer: Answer) -> list[str]:
        return [warning for warning in answer.warnings if warning not in self.warnings]

    def spread(self, answer: Answer) -> Spread | None:
        if self.comparison is None or not self.approach.is_usual:
            return None
        key = "spread", answer.question, answer.interval.side, tuple(compared_ids(self.workspace))
        return self.analysis.ask(key, across_models, answer, self.comparison)

    def keep(self, name: str) -> Any:
        return self.workspace.keep(name, self.form.defaults[name])

    def ask_number(self, label: str, name: str, help: str | None = None, width: Any = 190) -> None:
        default = self.form.defaults[name]
        if isinstance(default, int):
            options: dict[str, Any] = {"step": 10}
        else:
            options = {"step": default / 10 or self.form.defaults["span"], "format": "%g"}
        st.number_input(escape(label), help=help, width=width, **options, **self.keep(name))

    def ask_time(self, label: str, name: str, help: str | None = None, width: Any = 190) -> None:
        self.ask_number(with_unit(label, self.workspace.sample.unit), name, help, width)


def open_analysis(workspace: Workspace) -> ReliabilityAnalysis:
    """Stops the page while the intervals are being prepared, and if the model has no fit."""
    approach = approach_of(workspace)
    method = approach.interval_method(wanted_method(workspace))
    level = two_sided_level(workspace.level, workspace.settings.side)
    with st.container(horizontal=True, vertical_alignment="center"):
        choose_confidence(workspace)
        choose_side(workspace)
        choose_method(workspace, method)
        offer_intervals(workspace)
    with st.container():
        if method == "bayes":
            return _from_posterior(workspace, approach, level)
        models = plausible(workspace) if approach.is_usual and not approach.model else None
        fit = models.fits[0] if models else usable_fit(workspace, approach)
        resamples = min(_RESAMPLES, limits.RESAMPLES.value)
        analysis = _Analysis(workspace, fit, method, level, resamples, SEED, models, approach)
        warnings = analysis.ask("fit warnings", fit_warnings, models or fit)
        uncertainty = analysis.uncertainty()
    if uncertainty is None:
        st.stop()
    job, form = comparison_job(workspace), workspace.cached("form", Form.of, fit.sample)
    comparison = job.result if job.finished else None
    return ReliabilityAnalysis(analysis, uncertainty, form, comparison, warnings, approach)


def _from_posterior(workspace: Workspace, approach: Approach, level: float) -> ReliabilityAnalysis:
    """It needs no fit, and so no failures. Other models would need priors of their own."""
    if (post := current_posterior(workspace)) is None:
        st.stop()
    analysis = _Analysis(workspace, cast(Fit, post), "bayes", level, _RESAMPLES, SEED)
    form, uncertainty = (
        workspace.cached("form", Form.of, post.sample),
        post.uncertainty(level=level),
    )
    return ReliabilityAnalysis(analysis, uncertainty, form, None, doubts(workspace, post), approach)


def wanted_method(workspace: Workspace) -> str:
    kinds = kinds_for(workspace)
    return workspace.choice("method", kinds[0], kinds)


def frequentist_method(workspace: Workspace) -> str:
    """For groups, modes and a chart's own fit, to which the whole sample's priors do not apply."""
    method = wanted_method(workspace)
    return kinds_for(workspace)[0] if method == "bayes" else method


def await_comparison(page: ReliabilityAnalysis) -> None:
    """At the foot of the page, which is drawn again with the other models' answers once it ends."""
    if page.comparison is None and page.analysis.method != "bayes":
        job = comparison_job(page.workspace)
        if show_job(job) and job.finished:
            st.rerun()
