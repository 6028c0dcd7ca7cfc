"""A fit as someone copies it from a paper, with the digits to which each number is printed."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from numbers import Real

from lifedist.errors import InputError, check_choice
from lifedist.formatting import parameter_label
from lifedist.models.model import Model
from lifedist.papers.printed import PrintedRow, last_place
from lifedist.papers.wording import FIGURES
from lifedist.samples.sample import Sample

Printed = float | str

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?", re.ASCII)
_AS_TYPESET = str.maketrans("−–⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "---0123456789", " \u00a0\u2009{}")
_FOR_ANY_SAMPLE = ("loglik", "aic", "aicc", "bic", "hqic", "ks", "cvm", "ad")


def claimed(
    model: Model,
    sample: Sample,
    estimates: Mapping[str, Printed],
    figures: Mapping[str, Printed | None],
    se: Mapping[str, Printed] | None = None,
) -> PrintedRow:
    given = {name: value for name, value in figures.items() if value is not None}
    for name in given:
        check_choice(name, FIGURES, "figure")
        if not (sample.is_complete or name in _FOR_ANY_SAMPLE):
            raise InputError(f"{FIGURES[name]} is for complete samples only. Leave it out.")
    printed = {name: _digits(value, FIGURES[name]) for name, value in given.items()}
    texts = _by_parameter(model, estimates)
    if not (texts or "loglik" in printed):
        raise InputError("Give the printed estimates, the printed log-likelihood, or both.")
    row = PrintedRow(
        table="",
        model=model.id,
        printed={name: float(text) for name, text in printed.items()},
        parameters={name: float(text) for name, text in texts.items()},
        se={name: float(text) for name, text in _by_parameter(model, se or {}).items()},
        estimate_places={name: last_place(text) for name, text in texts.items()},
        figure_places={name: last_place(text) for name, text in printed.items()},
    )
    if texts:
        model(**row.parameters)  # which refuses a value that is missing or out of its range
    return row


def checkable_figures(sample: Sample) -> tuple[str, ...]:
    return _FOR_ANY_SAMPLE + ("w_star", "a_star") * sample.is_complete


def _by_parameter(model: Model, values: Mapping[str, Printed]) -> dict[str, str]:
    if not isinstance(values, Mapping):
        example = model.parameter_names[0]
        raise InputError(f"Give each printed value with its name, as in {{'{example}': 1.2}}.")
    names = {parameter_label(name): name for name in model.defaults}
    named = {
        (key if key in model.defaults else names.get(key, key)): x for key, x in values.items()
    }
    model.checked({name: 1.0 for name in named if name not in model.defaults})
    return {name: _digits(value, parameter_label(name)) for name, value in named.items()}


def _digits(value: Printed, what: str) -> str:
    """The number as plain text. '2.08 × 10⁻¹⁷' and a decimal comma are understood."""
    text = str(value)[:80].lower().translate(_AS_TYPESET)
    text = re.sub(r"[×x*·]10\^?", "e", text)
    if "." in text:
        text = re.sub(r"(?<=\d),(?=\d{3}[,.])", "", text)
    elif not re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):  # which could be either
        text = text.replace(",", ".")
    if not (isinstance(value, Real | str) and _NUMBER.fullmatch(text)) or not (
        math.isfinite(float(text)) and abs(int(text.partition("e")[2] or 0)) < 308
    ):
        raise InputError(
            f"{what} must be a number such as 1.20 or 2.1e-17, not '{str(value)[:30]}'."
        )
    return text
