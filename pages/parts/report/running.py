"""The whole study, worked out in the background."""

from collections.abc import Hashable
from concurrent.futures import Executor
from dataclasses import dataclass, replace

from lifedist.errors import InputError
from lifedist.reports.analysis import Analysis
from lifedist.reports.study.contents import document_of
from lifedist.reports.study.document import Document
from lifedist.reports.study.findings import Findings, findings_of
from lifedist.reports.study.plan import choices_key, essentials, ranked_models
from lifedist.selection.comparison import Comparison
from lifedist.workers import Progress
from lifedist.workers.cache import ResultCache
from pages.parts.fit.running import compare_in_job
from pages.parts.fits import Fitter
from pages.parts.jobs import ensure_job, find_job, show_job
from pages.parts.report.state import analysis_of
from pages.parts.workspace import Workspace

# A class asks for the same report at once. Reports are large, so they have a cache of their own.
_EVERYONES_REPORTS = ResultCache(20)


@dataclass(frozen=True)
class Study:
    findings: Findings
    document: Document


def study_key(workspace: Workspace) -> Hashable:
    return workspace.data_key, choices_key(analysis_of(workspace))


def await_study(workspace: Workspace) -> Study | None:
    """None while its progress is shown in its place."""
    analysis, key, fitter = analysis_of(workspace), study_key(workspace), workspace.fitter
    simulated = find_job(f"simulation {analysis.settings.simulation.kind}")
    simulations = [simulated.result] if simulated and simulated.result else []

    def work(executor: Executor, progress: Progress) -> Study:
        core = essentials(analysis)
        comparison = _ranked(fitter, core, executor, progress)
        findings = findings_of(core, executor, progress, comparison, simulations)
        study = Study(findings, document_of(findings, executor, progress))
        if core.data.dataset_id:
            _EVERYONES_REPORTS.put(key, study)
        return study

    study = _EVERYONES_REPORTS.get(key)
    if study is None:
        job = ensure_job("report", key, work, "Working out the report")
        if not show_job(job):
            return None
        study = job.result
    return replace(study, findings=replace(study.findings, analysis=analysis))


def _ranked(
    fitter: Fitter, analysis: Analysis, executor: Executor, progress: Progress
) -> Comparison | None:
    """From the fits that the other pages have made."""
    try:
        *_, whole = compare_in_job(fitter, ranked_models(analysis), executor, progress)
    except InputError:  # Nothing can be fitted to these data, and the findings will say why.
        return None
    return whole
