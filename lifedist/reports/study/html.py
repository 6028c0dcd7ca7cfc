"""The report as one HTML file, which asks nothing of the network."""

from __future__ import annotations

import base64
import hashlib
import os
from collections.abc import Sequence
from concurrent.futures import Executor
from functools import cache, partial
from pathlib import Path
from typing import Any

import plotly.graph_objects as go

from lifedist.figures.panels import is_grid
from lifedist.figures.static import figure_file, formula_svg
from lifedist.formatting import format_cell
from lifedist.reports.analysis import Analysis
from lifedist.reports.notation import heading, in_symbols, with_edges
from lifedist.reports.study.contents import document_of
from lifedist.reports.study.document import Document, Gallery, Table
from lifedist.reports.study.findings import Findings, findings_of
from lifedist.reports.tables import flattened
from lifedist.version import RELEASE
from lifedist.workers import Progress, in_order

_HERE = Path(__file__).parent
_WIDTH, _PAGE_WIDTH, _GRID_WIDTH = 4.8, 7.0, 8.0  # inches


def html_report(
    study: Analysis | Findings,
    path: str | os.PathLike[str] | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    notes: Sequence[str] = (),
    *,
    interactive: bool | None = None,
) -> str:
    """A whole analysis as one HTML file, which is also written to `path` if one is given.

    `study` is an `Analysis`, or its findings. `notes` say how the data were read (`read_table`).
    `interactive` figures zoom and show their values, and add about 5 MB. By default they follow the
    settings, as the sections do.

    >>> settings = ld.Settings().changed("report", sections=["summary"])
    >>> analysis = ld.Analysis(ld.dataset_table("genfan"), "weibull", settings=settings)
    >>> "Chosen: Weibull" in ld.html_report(analysis)
    True
    """
    findings = study if isinstance(study, Findings) else findings_of(study, executor, progress)
    if interactive is None:
        interactive = findings.analysis.settings.report.interactive
    text = to_html(document_of(findings, executor, progress, notes), interactive)
    if path is not None:
        Path(path).write_bytes(text.encode("utf-8", "replace"))
    return text


def images_of(
    document: Document, executor: Executor | None = None, progress: Progress | None = None
) -> list[str]:
    """The figures as `to_html` embeds them, which is nearly all of its work."""
    return in_order(partial(_image, width=_WIDTH), document.figures, executor, progress)


def to_html(
    document: Document,
    interactive: bool = False,
    one_page: float | None = None,
    images: Sequence[str] = (),
) -> str:
    """`one_page` is the scale of type at which the document fills a single printed page."""
    from jinja2 import Environment, StrictUndefined

    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.tests["table"] = lambda block: isinstance(block, Table)
    environment.tests["gallery"] = lambda block: isinstance(block, Gallery)
    environment.tests["grid"] = is_grid
    environment.filters["formula"] = lambda latex: _address(formula_svg(latex))
    environment.filters["cells"] = cells
    ready, width = iter(images), _PAGE_WIDTH if one_page else _WIDTH
    environment.filters["image"] = lambda figure: next(ready, "") or _image(figure, width)
    return environment.from_string(_asset("report.html")).render(
        document=document,
        release=RELEASE,
        style=_asset("report.css") + (_asset("one_page.css") if one_page else ""),
        one_page=one_page,
        scripts=_scripts() if interactive else (),
    )


def _asset(name: str) -> str:
    return (_HERE / name).read_text(encoding="utf-8")


@cache
def _scripts() -> tuple[tuple[str, str], ...]:
    """Each with its digest. The page's policy lets the browser run these and no others."""
    from plotly.offline import get_plotlyjs

    return tuple(
        (script, base64.b64encode(hashlib.sha256(script.encode()).digest()).decode())
        for script in (get_plotlyjs(), _asset("report.js"))
    )


def _image(figure: go.Figure, width: float) -> str:
    return _address(figure_file(figure, "svg", _GRID_WIDTH if is_grid(figure) else width))


def _address(svg: bytes) -> str:
    """As an image, an SVG can run nothing, whatever text is in it."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


def cells(table: Table) -> dict[str, Any]:
    frame = with_edges(in_symbols(flattened(table.frame)), table.formats)
    columns = [
        [format_cell(value, table.formats.get(str(name))) for value in column]
        for name, column in frame.items()
    ]
    return {
        "headings": [table.labels.get(name) or heading(name) for name in frame.columns],
        "numeric": [name == "estimate" or each.dtype.kind in "iuf" for name, each in frame.items()],
        "rows": list(zip(*columns, strict=True)),
    }
