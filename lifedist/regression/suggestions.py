"""What each column could be used as, and a first choice for someone who has made none."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifedist.errors import InputError
from lifedist.regression.covariates import (
    CATEGORY,
    FORMS,
    NUMBER,
    Covariate,
    is_numeric,
    levels_of,
)
from lifedist.regression.data import regression_data
from lifedist.samples.table import LifetimeData

_MOST_CATEGORIES = 50
_MOST_SUGGESTED, _MOST_TRIED = 3, 12
_ROWS_COMPARED = 2000
_LABELS = {"id", "no", "nr", "number", "serial", "unit", "pair", "subject", "patient", "index"}
_SCALES = {"k": "_kelvin", "kelvin": "_kelvin", "f": "_fahrenheit", "fahrenheit": "_fahrenheit"}


@dataclass(frozen=True)
class Offer:
    """The forms that a column's values allow, the likeliest first, and its categories if few."""

    forms: tuple[str, ...]
    levels: tuple[object, ...]
    missing: int
    suggested: bool


def offers(data: LifetimeData) -> dict[str, Offer]:
    """By column. The suggested ones make a regression that can be fitted."""
    found, chosen = {}, list[Covariate]()
    for place, (name, column) in enumerate(data.covariates.items()):
        present = column.dropna()
        levels = levels_of(present) if present.nunique() <= _MOST_CATEGORIES else ()
        forms = _forms(str(name), present, len(levels))
        candidate = Covariate(str(name), forms[0])
        room = len(chosen) < _MOST_SUGGESTED and place < _MOST_TRIED
        if suggested := room and _adds_something(data, chosen, candidate):
            chosen.append(candidate)
        found[str(name)] = Offer(forms, levels, len(column) - len(present), suggested)
    return found


def _forms(name: str, values: pd.Series, levels: int) -> tuple[str, ...]:
    if not is_numeric(values) or values.dtype.kind == "b" or values.empty:
        return (CATEGORY,)
    least, most, words = float(values.min()), float(values.max()), _words(name)
    forms = [form for form in FORMS if least > FORMS[form].above] or [NUMBER]
    if levels:
        forms.insert(1, CATEGORY)
    likeliest = NUMBER
    if {"temp", "temperature"} & set(words):
        likeliest = "arrhenius" + _SCALES.get(words[-1], "")
    elif values.isin([0, 1]).all():
        likeliest = CATEGORY
    elif 0 < 100 * least < most and most > 5 * values.median():
        likeliest = "log"
    return tuple(sorted(forms, key=lambda form: form != likeliest))


def _adds_something(data: LifetimeData, chosen: list[Covariate], candidate: Covariate) -> bool:
    if _LABELS.intersection(_words(candidate.column)[-1:]):
        return False
    some = data.covariates.iloc[:: 1 + len(data.covariates) // _ROWS_COMPARED]
    column = some[candidate.column]
    for other in (some[each.column] for each in chosen):
        # One column may be another in a different form, such as its logarithm.
        if is_numeric(column) and is_numeric(other) and column.nunique() > 1 < other.nunique():
            with np.errstate(all="ignore"):
                if abs(column.rank().corr(other.rank())) > 0.999:
                    return False
    try:
        size = len(regression_data(data, [*chosen, candidate]).design.names)
    except InputError:
        return False
    return size <= max(data.sample.failures / 5, 2)


def _words(name: str) -> list[str]:
    return re.findall("[a-z]+", name.lower())
