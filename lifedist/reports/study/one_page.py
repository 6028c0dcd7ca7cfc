"""One page to hand upward: a plot, the answers, the assumptions and the warnings."""

from __future__ import annotations

import math
import os
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import cast

import pandas as pd

from lifedist.errors import InputError
from lifedist.figures.planning import weibayes_figure
from lifedist.formatting import format_percent, listed
from lifedist.reliability import Forecast
from lifedist.reports.analysis import Analysis
from lifedist.reports.study import engineering, sections
from lifedist.reports.study.contents import subtitle_of
from lifedist.reports.study.document import Block, Document, Gallery, Picture, Section, Table, Text
from lifedist.reports.study.findings import Findings, findings_of
from lifedist.reports.study.html import to_html
from lifedist.selection.comparison import Comparison
from lifedist.workers import computed

_PARTS = ("summary", "answers", "weibayes", "modes", "warranty", "groups")
# A unit in service starts with an example of an age, which means nothing to the page's reader.
_ON_REQUEST = {"lasting": ("age", "span"), "remaining": ("age",)}
_SAID_OTHERWISE = ("b10", "share")  # by the headline, and by the reliability
# At full size: the letters in a line, even of capitals, and the lines that leave the plot room.
_LETTERS, _LINES = 95, 36


def one_page_summary(
    study: Analysis | Findings,
    path: str | os.PathLike[str] | None = None,
    executor: Executor | None = None,
) -> str:
    """An analysis as an HTML file that prints on one page, also written to `path` if one is given.

    `study` is an `Analysis`, or its findings. Its title is the setting `report.title`, or else the
    data's.

    >>> analysis = ld.Analysis.of(ld.dataset("genfan"), "weibull", "weibull")
    >>> "3,137 hours" in ld.one_page_summary(analysis)
    True
    """
    findings = study if isinstance(study, Findings) else summary_findings(study, executor)
    if not all(map(findings.analysis.settings.reports, _PARTS)):
        findings = summary_findings(findings.analysis, executor, findings.comparison)
    text = computed(_written, findings, executor)
    if path is not None:
        Path(path).write_bytes(text.encode("utf-8", "replace"))
    return text


def summary_findings(
    analysis: Analysis, executor: Executor | None = None, comparison: Comparison | None = None
) -> Findings:
    """All that the summary needs, and no more."""
    if isinstance(analysis, Analysis):
        analysis = replace(analysis, settings=analysis.settings.changed("report", sections=_PARTS))
    return findings_of(analysis, executor, None, comparison)


def _written(findings: Findings) -> str:
    data = findings.analysis.data
    title = textwrap.shorten(
        findings.analysis.settings.report.title or data.title, 120, placeholder="…"
    )
    parts = {
        "": [*_headline(findings), *_plot(findings), *_answers(findings)],
        "Assumptions": _once(_assumptions(findings), "plain"),
        "Warnings": _once(_warnings(findings), "warning"),
    }
    shown = tuple(Section(name, tuple(blocks)) for name, blocks in parts.items() if blocks)
    document = Document(title, subtitle_of(data), shown)
    return to_html(document, one_page=_scale(document))


def _headline(findings: Findings) -> Iterator[Block]:
    if b10 := findings.answers.get("b10"):
        yield Text(b10.sentence, "headline", f"{b10.title}.")
    if bounds := findings.weibayes:
        yield Text(bounds.sentence, "plain" if b10 else "headline", "Weibayes.")
        yield Text(bounds.binomial)


def _plot(findings: Findings) -> Iterator[Block]:
    try:
        if "b10" in findings.answers:
            name, figure = "Probability plot", engineering.plot(findings, height=400, quoted=False)
        elif findings.weibayes:
            name = "The bound at each assumed shape"
            figure = weibayes_figure(findings.weibayes, findings.analysis.data.quantity)
        else:
            return
    except InputError as error:
        yield Text(str(error), "small")
    else:
        yield Gallery((Picture(name, figure.update_layout(title_text="")),))


def _tabled(findings: Findings) -> list[str]:
    chosen = findings.analysis.settings.reliability

    def wanted(name: str) -> bool:
        if name == "forecast":  # A chart's own forecast says it better.
            return not findings.warranty
        inputs = _ON_REQUEST.get(name)
        return not inputs or any(getattr(chosen, each) is not None for each in inputs)

    return [name for name in findings.answers if name not in _SAID_OTHERWISE and wanted(name)]


def _answers(findings: Findings) -> Iterator[Block]:
    if answers := [findings.answers[name] for name in _tabled(findings)]:
        rows = [(each.heading, each.figure, each.range or None) for each in answers]
        columns = ["Question", "Answer", sections.sureness(findings)]
        yield Table("Answers", pd.DataFrame(rows, columns=columns))
    if (modes := findings.modes) and modes.sentence:
        counts = listed(f"{name} ({fit.sample.failures:,})" for name, fit in modes.fit.fits.items())
        yield Text(f"The failures were of {counts}. {modes.sentence}", lead="Failure modes.")
    if groups := findings.groups:
        pooled = " The answers above are for all units together." * bool(groups.differ)
        yield Text(groups.sentence + pooled, lead=f"By {groups.column}.")
    if findings.warranty:
        yield Text(findings.warranty.sentence, lead="Warranty.")


def _assumptions(findings: Findings) -> Iterator[str]:
    data, source = findings.analysis.data, findings.uncertainty
    if source and findings.plan:
        level = format_percent(findings.plan.for_answers.level)
        sides = "two-sided" if findings.plan.side == "both" else "one-sided"
        kind = sections.sureness(findings).lower()
        yield f"{findings.basis} The answers have {sides} {level} {kind}s."
        yield "The units are a fair sample of those in question, and run under like conditions." + (
            " Suspension says nothing of a unit's health." * (data.sample.failures < data.sample.n)
        )
    for name in _tabled(findings):
        answer = findings.answers[name]
        yield sections.costs(answer.question, data.sample.unit).strip()
        if name == "forecast":
            units = cast(Forecast, answer).units
            yield " ".join([f"The failures to come are among {units:,} units.", *answer.notes])
    if findings.modes:
        yield " ".join(findings.modes.notes)
    if findings.weibayes:
        yield findings.weibayes.assumption
    if returns := findings.warranty:
        yield " ".join([*returns.notes, returns.basis * (returns.basis != findings.basis)])


def _warnings(findings: Findings) -> Iterator[str]:
    """One that holds for only some of the answers names them."""
    everywhere = [*findings.analysis.data.cautions, *findings.warnings]
    if not (findings.answers or findings.weibayes):
        everywhere += findings.missing.values()
    whose: dict[str, list[str]] = defaultdict(list)
    names = [name for name in ("b10", *_tabled(findings)) if name in findings.answers]
    for name in names:
        answer, spread = findings.answers[name], findings.spreads.get(name)
        better = spread.better if spread and findings.analysis.model else ""
        for text in (*answer.warnings, better, spread.disagreement if spread else ""):
            whose[text].append(answer.heading)
    everywhere += [text for text, titles in whose.items() if len(titles) >= len(names)]
    parts = {"Failure modes": findings.modes, "Weibayes": findings.weibayes}
    for title, part in (parts | {"Warranty": findings.warranty, "Groups": findings.groups}).items():
        for text in part.warnings if part else ():
            whose[text].append(title)
    yield from everywhere
    yield from (
        f"{listed(titles)}: {text}"
        for text, titles in whose.items()
        if text and text not in everywhere
    )


def _once(sentences: Iterator[str], style: str) -> list[Block]:
    return [Text(sentence.strip(), style) for sentence in dict.fromkeys(sentences) if sentence]


def _scale(document: Document) -> float:
    """The largest type, up to the usual, at which the words leave room for the plot."""
    blocks = [block for section in document.sections for block in section.blocks]
    letters = [len(each.lead) + len(each.text) for each in blocks if isinstance(each, Text)]
    letters += [len(document.subtitle), 3 * len(document.title)]
    for table in (each for each in blocks if isinstance(each, Table)):
        letters += [sum(len(str(cell)) for cell in row) for row in table.frame.to_numpy()]

    def height(scale: float) -> float:
        lines = sum(0.3 + math.ceil(count * scale / _LETTERS) for count in letters)
        return scale * (lines + 2 * len(document.sections) + 2)

    scales = (round(0.96**step, 3) for step in range(60))
    return next((scale for scale in scales if height(scale) <= _LINES), 0.08)
