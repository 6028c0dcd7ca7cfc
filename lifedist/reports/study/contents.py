"""The report: which sections it has, and those on the study as a whole and on its data."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial

from lifedist.reports.study import bayesian, engineering, methods, regressed, sections, simulated
from lifedist.reports.study.document import Block, Document, Section, Table, Text, texts
from lifedist.reports.study.findings import Findings
from lifedist.reports.study.pictures import galleries
from lifedist.samples.summary import describe, headline
from lifedist.samples.table import LifetimeData
from lifedist.settings.report import SECTIONS
from lifedist.workers import Progress, computed

_MOST_LISTED, _MOST_TABLED, _MOST_COLUMNS = 1000, 120, 9


def document_of(
    findings: Findings,
    executor: Executor | None = None,
    progress: Progress | None = None,
    notes: Sequence[str] = (),
) -> Document:
    """`notes` say how the data were read."""
    pictures = galleries(findings, executor, progress)
    written = computed(partial(_written, notes=tuple(notes)), findings, executor)
    data = findings.analysis.data
    return Document(
        data.title,
        subtitle_of(data),
        tuple(
            Section(SECTIONS[part], (*blocks, *([pictures[part]] if part in pictures else [])))
            for part, blocks in written.items()
            if blocks
        ),
    )


def subtitle_of(data: LifetimeData) -> str:
    running = data.sample.n - data.sample.failures
    suspended = f"; {running:,} still running or withdrawn (suspensions)" * bool(running)
    return f"{data.axis_title}: {headline(data.sample)}{suspended}."


def _written(findings: Findings, notes: tuple[str, ...]) -> dict[str, list[Block]]:
    parts: dict[str, Callable[[Findings], Iterator[Block]]] = {
        "summary": _summary,
        "data": partial(_data, notes=notes),
        "ranking": sections.ranking,
        "estimates": sections.estimates,
        "answers": sections.answers,
        **{part: partial(engineering.section, part) for part in ("weibayes", "modes", "warranty")},
        "groups": sections.groups,
        "regression": regressed.blocks,
        "bayesian": bayesian.blocks,
        "simulation": simulated.blocks,
        "methods": methods.methods,
        "sources": methods.sources,
        "rows": _rows,
    }
    if findings.analysis.model:
        parts = {part: parts[part] for part in ("summary", "estimates", "answers")} | parts
    has = findings.analysis.settings.reports
    return {part: list(write(findings)) for part, write in parts.items() if has(part)}


def _summary(findings: Findings) -> Iterator[Block]:
    comparison, fit, missing = findings.comparison, findings.fit, findings.missing
    if findings.weibayes and comparison is None:
        yield Text(findings.weibayes.sentence, lead="No unit has failed, so there are only bounds.")
    elif comparison is None:
        yield Text(missing["comparison"], "warning", "No model was fitted by likelihood.")
    elif fit is None:
        lead = (
            "Maximum likelihood gives no estimates."
            if findings.answers
            else "There are no estimates."
        )
        yield Text(missing["fit"], "warning", lead)
    elif findings.answers_from_fit:
        yield Text(sections.status_sentence(fit), lead=f"Chosen: {fit.model.name}.")
    warnings = [*findings.analysis.data.cautions, *findings.warnings]
    if b10 := findings.answers.get("b10"):
        yield Text(f"{b10.sentence} {findings.basis}", lead=f"{b10.title}.")
        warnings += b10.warnings
    if findings.modes and findings.modes.sentence:
        yield Text(findings.modes.sentence, lead="Failure modes.")
    if findings.warranty:
        yield Text(findings.warranty.sentence, lead="Warranty.")
    if spread := findings.spreads.get("b10"):
        warnings += [spread.better * bool(findings.analysis.model), spread.disagreement]
    if (groups := findings.groups) and groups.differ:
        warnings.append(
            f"The groups of '{groups.column}' differ, and the answers are for all units together. "
            "See Groups for each one's own B10 life."
        )
    yield from texts(warnings, "warning")
    if comparison:
        yield Text(comparison.recommendation.reason, lead=comparison.recommendation.headline)


def _data(findings: Findings, notes: tuple[str, ...]) -> Iterator[Block]:
    data = findings.analysis.data
    yield from texts([data.story], "plain")
    if notes:
        yield Text(" ".join(note.rstrip(".") + "." for note in notes), lead="How they were read.")
    labels = {"statistic": "Statistic", "value": "Value", "note": "Note"}
    yield Table("The data in brief", describe(data.sample), labels)


def _rows(findings: Findings) -> Iterator[Block]:
    data = findings.analysis.data
    sample, frame = data.sample, data.frame()
    if list(frame) == ["time", "event"] and len(frame) <= _MOST_LISTED:
        times = zip(sample.time, sample.failed, strict=True)
        running = "" if sample.is_complete else "A + marks a unit that was still running."
        yield Text(", ".join(f"{time:.10g}{'' if failed else '+'}" for time, failed in times))
        yield from texts([running], "small")
    elif len(frame) <= _MOST_TABLED and frame.shape[1] <= _MOST_COLUMNS:
        yield Table("Rows", frame, formats=dict.fromkeys(frame.columns, ".10g"))
    else:
        yield Text(
            f"The table of {len(frame):,} rows and {frame.shape[1]} columns is too large to print. "
            "The saved analysis holds all of it."
        )
