"""The ways in which a column of the data can enter a regression."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lifedist.arrays import Floats, Mask
from lifedist.errors import InputError, suggestion
from lifedist.formatting import listed

KELVINS_PER_ELECTRONVOLT = 11604.518
NUMBER, CATEGORY = "number", "category"


@dataclass(frozen=True)
class Form:
    """A function of a column of numbers, which must all be `above` some value."""

    label: str
    apply: Callable[[Any], Any]
    above: float = -np.inf
    unit: str = ""


def _arrhenius(unit: str, absolute_zero: float, degree: float) -> Form:
    """1/kT in 1/eV, so that the coefficient is the activation energy."""
    return Form(
        f"Arrhenius, in {unit}",
        lambda temperature: KELVINS_PER_ELECTRONVOLT / ((temperature - absolute_zero) * degree),
        absolute_zero,
        unit,
    )


FORMS = {
    NUMBER: Form("Number", lambda values: values),
    "log": Form("Logarithm", np.log, 0.0),
    "arrhenius": _arrhenius("°C", -273.15, 1.0),
    "arrhenius_kelvin": _arrhenius("K", 0.0, 1.0),
    "arrhenius_fahrenheit": _arrhenius("°F", -459.67, 5 / 9),
    # Life is proportional to 1/stress^n, and the coefficient is n.
    "inverse_power": Form("Inverse power", lambda stress: -np.log(stress), 0.0),
}


@dataclass(frozen=True)
class Covariate:
    """A term of a regression: a `column` in some `form`. The name is looked up, and never parsed.

    The forms are "number", "category", "log", "inverse_power", "arrhenius" (for °C),
    "arrhenius_kelvin" and "arrhenius_fahrenheit". `reference` is the category that the others are
    compared with: by default, the first.

    >>> terms = [ld.Covariate("treat", "category", reference="control")]
    >>> list(ld.regress("weibull", ld.dataset_table("gehan"), terms).coefficients)
    ['Intercept', 'treat[T.6-MP]']
    """

    column: str
    form: str = NUMBER
    reference: Any = None

    def __post_init__(self) -> None:
        if self.form != CATEGORY and self.form not in FORMS:
            raise InputError(
                f"There is no form {quoted(self.form)}. Choose one of: "
                f"{', '.join([CATEGORY, *FORMS])}."
            )

    @property
    def name(self) -> str:
        plain = self.form in (NUMBER, CATEGORY)
        return str(self.column) if plain else f"{self.form}({self.column})"

    def values(self, frame: pd.DataFrame) -> Floats:
        """The column in its form."""
        form, values = FORMS[self.form], numbers(frame, self.column)
        refuse_rows(
            frame,
            values <= form.above,
            f"{quoted(self.column)} is not above {form.above:g}",
            f"The form '{form.label}' needs it to be: correct it, or use the column as a number",
        )
        return form.apply(values)


def is_numeric(column: pd.Series) -> bool:
    return column.dtype.kind in "iufb"


def column_of(frame: pd.DataFrame, name: str) -> pd.Series:
    found = [place for place, each in enumerate(frame.columns) if each == name]
    if len(found) > 1:
        raise InputError(f"{len(found)} columns are named {quoted(name)}. Rename all but one.")
    if not found:
        known = [str(each) for each in frame.columns]
        raise InputError(
            f"There is no column {quoted(name)}.{suggestion(str(name), known)} "
            f"The columns are {listed([quoted(each) for each in known], 20) or 'none'}."
        )
    return frame.iloc[:, found[0]]


def numbers(frame: pd.DataFrame, name: str) -> Floats:
    """A column as floats, with NaN where it is empty."""
    column = column_of(frame, name)
    if not is_numeric(column):
        converted = pd.to_numeric(column.astype(object), errors="coerce")
        words = (converted.isna() & column.notna()).to_numpy()
        if words.any():
            cause = f"{quoted(name)} holds {quoted(column[words].iloc[0])}, which is not a number"
            refuse_rows(frame, words, cause, "Correct it")
        column = converted
    return column.to_numpy(dtype=float, na_value=np.nan)


def levels_of(column: pd.Series) -> tuple[Any, ...]:
    """The categories that occur, in the column's own order if it has one."""
    return tuple(pd.Categorical(column).remove_unused_categories().categories.tolist())


def level_text(level: Any) -> str:
    return f"{level:.15g}" if isinstance(level, float) else str(level)


def quoted(text: Any) -> str:
    return f"'{level_text(text)[:60]}'"


def refuse_rows(frame: pd.DataFrame, bad: Mask, cause: str, cure: str) -> None:
    """The frame's index holds each row's place in the table that the user gave."""
    if bad.any():
        rows = listed([str(row + 1) for row in frame.index[bad]])
        where = f"Row{'s' * int(bad.sum() > 1)} {rows}: " if len(frame) > 1 else ""
        raise InputError(f"{where}{cause}. {cure}.")
