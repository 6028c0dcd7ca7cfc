"""A study as a zip: the article, its bibliography, the data, and the script that makes them."""

from __future__ import annotations

import io
import json
import zipfile
from collections.abc import Iterator
from concurrent.futures import Executor
from functools import partial

import plotly.graph_objects as go

from lifedist.figures.static import figure_file
from lifedist.models.catalogue import CATALOGUE
from lifedist.reports.analysis_data import covariate_column
from lifedist.reports.model_study.bibliography import works
from lifedist.reports.model_study.latex import Article, slug
from lifedist.reports.model_study.request import StudyRequest
from lifedist.reports.study.document import Document
from lifedist.reports.study.literals import list_lines, literal
from lifedist.reports.tables import to_csv
from lifedist.samples.table import sample_frame
from lifedist.version import RELEASE
from lifedist.workers import Progress, computed, in_order

_README = f"""Written by {RELEASE}.

study.tex       the results and methods. Compile with: pdflatex study
tables/         each table as LaTeX, and as CSV with every digit
figures/        each figure as a vector PDF
references.bib  the works named. Complete any entry that has only its authors and year
data/           the lifetimes, and any covariates that were used
reproduce.py    makes all of this again, as again.zip and again.html
"""
_OPENING = f'''"""Written by {RELEASE}. It repeats the study, as again.zip and again.html."""

{{imports}}from pathlib import Path

import pandas as pd

import lifedist as ld

HERE = Path(__file__).parent


def lifetimes(name, unit):
    # As text first, which keeps the last digit in every version of pandas.
    columns = pd.read_csv(HERE / "data" / name, dtype=str).astype(float)
    return ld.Sample.from_columns(columns, unit)
'''
_COVARIATES = """

def covariates(name):
    return pd.DataFrame(json.loads((HERE / "data" / name).read_text()))
"""
_CLOSING = """study.zip(HERE / "again.zip")
study.html(HERE / "again.html")
print("Wrote again.zip and again.html, with", len(study.tables), "tables.")"""


def archive_of(
    request: StudyRequest, document: Document, executor: Executor | None, progress: Progress | None
) -> bytes:
    """Its files have no dates, so equal studies give equal archives."""
    article = computed(partial(_article, request), document, executor)
    drawn = in_order(_pdf, article.figures.values(), executor, progress)
    files = {name: text.encode("utf-8", "replace") for name, text in article.files.items()}
    files |= dict(zip(article.figures, drawn, strict=True))
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name in sorted(files):
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, files[name], zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _pdf(task: tuple[go.Figure, float]) -> bytes:
    return figure_file(task[0], "pdf", task[1])


def _article(request: StudyRequest, document: Document) -> Article:
    article = Article.of(document)
    article.files |= {
        "README.txt": _README,
        "references.bib": "\n".join(work.bibtex for work in works(request)),
        "reproduce.py": "\n".join(_script(request)) + "\n",
    }
    for stem, data in zip(_stems(request), request.data, strict=True):
        article.files[f"data/{stem}.csv"] = to_csv(sample_frame(data.sample))
        if terms := request.terms_for(data):
            # A CSV file would not keep a category such as '01' apart from a number.
            columns = {t.column: covariate_column(data.covariates[t.column])[1] for t in terms}
            article.files[f"data/{stem}-covariates.json"] = json.dumps(columns)
    return article


def _stems(request: StudyRequest) -> list[str]:
    return [f"{place}-{slug(each.title)}" for place, each in enumerate(request.data, start=1)]


def _script(request: StudyRequest) -> Iterator[str]:
    """Whatever came from a user enters through `literal` alone, so it can never be code."""
    regressed = bool(request.covariates)
    yield _OPENING.format(imports="import json\n" * regressed) + _COVARIATES * regressed + "\n"
    yield "data = ["
    for stem, data in zip(_stems(request), request.data, strict=True):
        yield "    ld.LifetimeData("
        yield f"        lifetimes({literal(f'{stem}.csv')}, {literal(data.sample.unit)}),"
        if request.terms_for(data):
            yield f"        covariates({literal(f'{stem}-covariates.json')}),"
        for name in ("title", "quantity", "source", "cautions"):
            if value := getattr(data, name):
                yield f"        {name}={literal(value)},"
        yield "    ),"
    yield "]"
    kind = "" if request.model.id in CATALOGUE else "  # The id holds the whole definition."
    yield f"model = ld.model({literal(request.model.id)}){kind}"
    yield from list_lines("rivals = ", [each.id for each in request.rivals])
    yield "study = ld.model_study(\n    model,\n    data,\n    rivals,"
    for name, value in list(vars(request).items())[3:]:
        if name in ("parameters", "truths") and value:
            yield f"    {name}=["
            yield from (f"        {literal(each.params)}," for each in value)
            yield "    ],"
        elif value not in ((), None) and name != "found":
            yield f"    {name}={literal(value)},"
    yield ")"
    yield _CLOSING
