"""The report's sections on failure modes, Weibayes bounds and a warranty chart."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import partial
from typing import Any

import plotly.graph_objects as go

from lifedist.figures.modes import incidence_figure, modes_paper
from lifedist.figures.paper import chosen_plot
from lifedist.figures.planning import warranty_figure, weibayes_figure
from lifedist.reliability import ModeComparison, WarrantyForecast, Weibayes
from lifedist.reliability.tables import (
    mode_tables,
    warranty_table,
    weibayes_table,
)
from lifedist.reports.study.document import Block, Drawings, Text, small_print, texts
from lifedist.reports.study.findings import Findings
from lifedist.reports.study.sections import tabled


def section(part: str, findings: Findings) -> Iterator[Block]:
    """That on "modes", "weibayes" or "warranty", less the warnings that the summary gives."""
    found = getattr(findings, part)
    if found is None:
        yield from texts([findings.missing.get(part, "")], "warning")
    else:
        yield from blocks(found, findings.warnings)


def blocks(
    found: ModeComparison | Weibayes | WarrantyForecast, said: Collection[str] = ()
) -> Iterator[Block]:
    """For a report or a notebook. The warnings that have been `said` are left out."""
    if isinstance(found, ModeComparison):
        yield Text(f"{found.whole.sentence} {found.sentence}", lead="Whole unit, from its modes.")
        tables, notes = mode_tables(found), found.notes
    elif isinstance(found, Weibayes):
        yield from texts([found.sentence, found.binomial], "plain")
        tables, notes = [weibayes_table(found)], (found.assumption,)
    else:
        yield Text(f"{found.sentence} {found.basis}")
        tables, notes = [warranty_table(found)], found.notes
    yield from texts([text for text in found.warnings if text not in said], "warning")
    for table in tables:
        yield from tabled(table)
    yield from small_print(*notes)


def plot(findings: Findings, **layout: Any) -> go.Figure:
    """The Reliability page's probability plot."""
    assert findings.plan and findings.uncertainty
    data, chosen = findings.analysis.data, findings.analysis.settings.reliability
    source, life = findings.uncertainty, findings.answers["b10"]
    return chosen_plot(data, findings.plan.approach, source, life, chosen, **layout)


def drawings(findings: Findings) -> dict[str, Drawings]:
    """By section."""
    data, parts = findings.analysis.data, dict[str, Drawings]()
    if found := findings.modes:
        ranks, level = findings.analysis.settings.reliability.ranks, found.whole.interval.level
        parts["modes"] = {
            "Weibull plot of the modes": partial(
                modes_paper, found, data.quantity, ranks, data.title
            ),
            "Share failed by each mode": partial(incidence_figure, found.fit, level, data.quantity),
        }
    if findings.weibayes:
        draw = partial(weibayes_figure, findings.weibayes, data.quantity)
        parts["weibayes"] = {"The bound at each assumed shape": draw}
    if findings.warranty:
        parts["warranty"] = {"Returns by month": partial(warranty_figure, findings.warranty)}
    return parts
