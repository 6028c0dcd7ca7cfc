"""Saving an analysis as JSON, and opening it. docs/keeping.md gives the format.

A file of any earlier version must open whole. A new setting is no change of format. For a change,
raise VERSION, go on reading the old form, and keep a file of the new one beside the old in tests.
"""

from __future__ import annotations

import hashlib
import json
import os
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from lifedist import limits
from lifedist.errors import InputError
from lifedist.models import expressions
from lifedist.models.catalogue import CATALOGUE
from lifedist.reports.analysis import Analysis
from lifedist.reports.analysis_data import data_record, read_data
from lifedist.reports.analysis_fields import NULL, NUMBER, Fields, damaged
from lifedist.reports.analysis_results import Results, read_results, results_record
from lifedist.reports.study.findings import Findings
from lifedist.reports.version_1 import AS_THEY_WERE, settings_of
from lifedist.samples.table import LifetimeData
from lifedist.settings import Settings
from lifedist.settings.fields import from_record, record
from lifedist.version import RELEASE

FORMAT, VERSION = "lifedist analysis", 2
_MEGABYTE = 2**20
_MOST_MODELS, _MOST_CHOICES = 500, 10_000
_SMALLER = "Merge equal rows into counts or leave out covariates"
_UNAIDED = (
    "No model was chosen in it, so its intervals now allow for the choice of model. Choose '{}' "
    "for those that were saved."
)
_EDITED = (
    "The file was changed after it was saved, so the results in it may not belong to its data and "
    "choices. They were set aside."
)


@dataclass(frozen=True, eq=False)
class SavedAnalysis:
    """`results` is None if the file has none, or none that can be trusted. `notes` say so."""

    analysis: Analysis
    results: Results | None
    saved_by: str
    notes: tuple[str, ...]


def save_analysis(study: Analysis | Findings, path: str | os.PathLike[str] | None = None) -> str:
    """An analysis as JSON, which is also written to `path` if one is given.

    `study` is an `Analysis`, or its findings to save their results too.

    >>> text = ld.save_analysis(ld.Analysis.of([3, 5, 9, 14], model="weibull"))
    >>> ld.open_analysis(text).analysis.model
    'weibull'
    """
    if not isinstance(study, Analysis | Findings):
        raise InputError("Give an Analysis, such as Analysis.of(sample), or its findings.")
    analysis = study.analysis if isinstance(study, Findings) else study
    document = {
        "format": FORMAT,
        "version": VERSION,
        "saved_by": RELEASE,
        "choices": choices_record(analysis),
        "results": results_record(Results.of(study)) if isinstance(study, Findings) else None,
        "data": data_record(analysis.data),
    }
    document["checksum"] = _checksum(document)
    text = _laid_out(document) + "\n"
    # A file that could not be opened again would be worse than none.
    limits.FILE_MB.check(len(text) / _MEGABYTE, _SMALLER)
    if path is not None:
        Path(path).write_text(text, encoding="ascii")
    return text


def open_analysis(source: str | bytes | os.PathLike[str]) -> SavedAnalysis:
    """A saved analysis, from a `source` that is a path or the JSON itself.

    Give a stranger's file as bytes, which name no path.

    >>> saved = ld.open_analysis(ld.save_analysis(ld.Analysis.of([3, 5, 9, 14], level=0.9)))
    >>> saved.analysis.settings.level, saved.results, saved.notes
    (0.9, None, ())
    """
    fields, checksum = read_document(_content(source))
    data, notes = read_data(fields.part("data"))
    analysis, refusals = read_choices(fields, data)
    notes += refusals
    results = None
    if fields.get("results", dict, NULL, default=None) is not None:
        if fields.values.get("checksum") == checksum:
            results = read_results(fields.part("results"))
        else:
            notes.append(_EDITED)
    if fields.values["version"] == 1 and analysis.model is None and results and results.answers:
        notes.append(_UNAIDED.format(str(results.model)[:80]))
    saved_by = fields.get("saved_by", str, default="")[:60]
    return SavedAnalysis(analysis, results, saved_by, tuple(notes))


def choices_record(analysis: Analysis) -> dict[str, Any]:
    return {
        "model": analysis.model,
        "parameters": {name: float(value) for name, value in analysis.parameters.items()},
        "compared": list(analysis.compared),
        "built_models": list(analysis.built_models),
        "settings": record(analysis.settings),
    }


def read_document(content: str | bytes) -> tuple[Fields, str]:
    """JSON of a known version and within the limits, and the checksum that it should have."""
    document = _parsed(content)
    _check_version(document)
    return Fields(document), _checksum(document)


def read_choices(document: Fields, data: LifetimeData) -> tuple[Analysis, list[str]]:
    """The analysis that a document's choices make of these data, and what its reader is told."""
    choices, first_version = document.part("choices"), document.values["version"] == 1
    if json.dumps(choices.values).count('": ') > _MOST_CHOICES:
        raise damaged("it has more choices than the pages offer")
    model, compared, built = _models(choices)
    if first_version:
        given = choices.get("pages", dict)
        settings, refused = settings_of(given, data, model, AS_THEY_WERE)
    else:
        settings, refused = from_record(Settings, choices.get("settings", dict))
    parameters = _parameters(choices, model)
    analysis = Analysis(data, model, compared, parameters, built, settings=settings)
    if refused:
        return analysis, ["Some of its choices could not be used, and are back at their defaults."]
    return replace(analysis, pages=given) if first_version else analysis, []


def _checksum(document: dict[str, Any]) -> str:
    """It ties the results to what they came from. It notices an edit, and is no signature."""
    covered = [document.get(name) for name in ("data", "choices", "results")]
    try:
        text = json.dumps(
            covered, ensure_ascii=False, allow_nan=False, separators=(",", ":"), sort_keys=True
        )
        return hashlib.sha256(text.encode("utf-8")).hexdigest()
    except (ValueError, RecursionError):
        raise damaged("it holds a number or a character that JSON does not allow") from None


def _laid_out(value: Any, indent: str = "") -> str:
    """One field to a line, and each column of data on a single one."""
    inner = indent + " "
    if isinstance(value, dict) and value:
        lines = (f"{inner}{json.dumps(k)}: {_laid_out(v, inner)}" for k, v in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _compact(each) for each in value) + f"\n{indent}]"
    return _compact(value)


def _compact(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def _content(source: str | bytes | os.PathLike[str]) -> str | bytes:
    if isinstance(source, bytes) or (isinstance(source, str) and source.lstrip().startswith("{")):
        return source
    try:
        with open(os.fspath(source), "rb") as file:
            return file.read(limits.FILE_MB.value * _MEGABYTE + 1)
    except (OSError, ValueError, TypeError):
        raise InputError(
            f"The file '{str(source)[:80]}' cannot be read. Check its name and folder."
        ) from None


def _parsed(content: str | bytes) -> dict[str, Any]:
    limits.FILE_MB.check(len(content) / _MEGABYTE, _SMALLER)
    if isinstance(content, bytes):
        content = _decoded(content)
    # Counted first, as a small file of "[],[],[]" would take twenty times its size in memory.
    limits.CELLS.check(content.count(","), _SMALLER)
    limits.ROWS.check(content.count("[") + content.count("{") - _MOST_CHOICES, _SMALLER)
    try:
        document = json.loads(content)
    except (ValueError, RecursionError) as error:
        if FORMAT in content[:200]:
            place = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
            raise damaged(f"it is cut short or garbled{place}") from None
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(
            "This is not a saved analysis. Choose a .json file that lifedist saved, or open a "
            "table of lifetimes on the Data page."
        )
    return document


def _decoded(content: bytes) -> str:
    """An editor may have saved it again as UTF-16, or with a mark."""
    encoding = "utf-16" if content.startswith((BOM_UTF16_LE, BOM_UTF16_BE)) else "utf-8-sig"
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        if FORMAT.encode() in content[:200]:
            raise damaged("it is not in UTF-8") from None
        return ""


def _check_version(document: dict[str, Any]) -> None:
    version = Fields(document).get("version", int)
    if not 1 <= version < 10**6:
        raise damaged("its version is not one that lifedist has ever written")
    if version > VERSION:
        raise InputError(
            f"This analysis was saved by a newer lifedist, in version {version} of the format, and "
            f"this one reads up to version {VERSION}. Upgrade lifedist to open it."
        )


def _models(choices: Fields) -> tuple[str | None, tuple[str, ...], tuple[str, ...]]:
    """The current model, those compared, and every one that is not in the catalogue."""
    model = choices.get("model", str, NULL)
    compared, built = (choices.items(name, [str]) for name in ("compared", "built_models"))
    named = dict.fromkeys([*built, *compared, *([] if model is None else [model])])
    if len(named) > _MOST_MODELS:
        raise damaged(f"it names more than {_MOST_MODELS} models")
    try:
        ids = {name: expressions.model(name).id for name in named}
    except InputError as error:
        raise InputError(f"A model in this analysis cannot be built. {error}") from None
    return (
        ids.get(model),
        tuple(dict.fromkeys(ids[name] for name in compared)),
        tuple(dict.fromkeys(each for each in ids.values() if each not in CATALOGUE)),
    )


def _parameters(choices: Fields, model: str | None) -> dict[str, float]:
    given = choices.part("parameters")
    values = {name: given.get(name, *NUMBER) for name in given.values}
    if model is None or not values:
        return {}
    try:
        checked = expressions.model(model).checked(values)
    except InputError as error:
        raise InputError(f"The parameters in this analysis cannot be used. {error}") from None
    return {name: float(value) for name, value in checked.items()}
