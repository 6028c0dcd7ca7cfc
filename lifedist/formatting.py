"""Numbers and lists as people read them."""

import math
import re
from collections.abc import Callable, Iterable
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

MISSING = "–"
GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda lam mu nu xi pi rho sigma "  # noqa: SIM905
        "tau upsilon phi chi psi omega".split(),
        "αβγδεζηθικλλμνξπρστυφχψω",
        strict=True,
    )
)
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_CURVES = {"sf": "S", "hazard": "h", "reversed_hazard": "r"}
CURVE_AT = re.compile(rf"\b({'|'.join(_CURVES)})(\([\d.e+-]+\))")
_SINGULAR = {"inches": "inch", "feet": "foot"}
# A format specification such as ".2f", or a function from a number to its text.
Format = str | Callable[[Any], str]


def format_number(value: float | None, digits: int = 4) -> str:
    """`digits` significant digits, and the whole of the integer part: 0.01235, 12,346, 1.2e-38."""
    if value is None or math.isnan(value):
        return MISSING
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if isinstance(value, Integral) or value == 0:
        return f"{int(value):,}"
    size = abs(float(f"{value:.{digits}g}"))
    if not 1e-4 <= size < 1e9:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{_trimmed(mantissa)}e{int(exponent)}"
    decimals = max(0, digits - 1 - math.floor(math.log10(size)))
    text = f"{value:,.{decimals}f}"
    # Trailing zeros stay where they are digits of a rounded figure, and go from an exact one.
    return _trimmed(text) if round(value, decimals) == value else text


def format_percent(share: float | None, digits: int = 3) -> str:
    """A share as a percentage, never rounded to 0% or 100% unless it is exactly that."""
    if share is None or not math.isfinite(share):
        return format_number(share)
    if 0 < share < 1e-6:
        return "<0.0001%"
    if 1 - 1e-6 < share < 1:
        return ">99.9999%"
    if 0.99 < share < 1:
        digits = max(digits, math.ceil(-math.log10(1 - share)) + 1)
    return f"{_trimmed(format_number(100.0 * share, digits))}%"


def format_p_value(p: float | None) -> str:
    if p is None or not math.isfinite(p):
        return MISSING
    return "<0.0001" if p < 1e-4 else f"{p:.4f}" if p < 0.01 else f"{p:.3f}"


def format_cell(value: Any, how: Format | None = None) -> str:
    """Any value in a table. A missing one is a dash, whatever the format."""
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return MISSING
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if not isinstance(value, Real):
        return str(value)
    if how is None or math.isinf(value):
        return format_number(value)  # type: ignore[arg-type]
    text = how(value) if callable(how) else format(value, how)
    return re.sub(r"^-(?=[0.]+%?$)", "", text)  # what rounds to 0 has no sign


def parameter_label(name: str) -> str:
    """A parameter's name as its formula writes it: 'lam2' is λ₂."""
    parts = re.fullmatch(r"([a-z]\w*?)_?([0-9]*)", name)
    return GREEK.get(parts[1], parts[1]) + parts[2].translate(_SUBSCRIPTS) if parts else name


def symbol(name: Any) -> str:
    """'theta' is θ, and 'sf(2)' is S(2). Any other name stays as it is."""
    curve = CURVE_AT.fullmatch(text := format_cell(name))
    return _CURVES[curve[1]] + curve[2] if curve else parameter_label(text)


def singular(unit: str) -> str:
    """Only a plain plural is changed: not 'ms', 'stress' or 'thousands of cycles'."""
    plural = unit.isalpha() and len(unit) > 3 and unit.endswith("s") and unit[-2] not in "su"
    return _SINGULAR.get(unit) or (unit[:-1] if plural else unit)


def with_unit(quantity: str, unit: str = "", per: bool = False) -> str:
    """'Time (hours)', or with `per` 'Hazard (per hour)'."""
    if unit and per:
        unit = f"per {singular(unit)}"
    return f"{quantity} ({unit})" if unit else quantity


def listed(items: Iterable[object], most: int = 8, last: str = "and") -> str:
    """'a, b and c', or 'a, b and 12 more'."""
    texts = list(items)
    shown = [str(text) for text in texts[:most]]
    if len(texts) > most:
        shown.append(f"{len(texts) - most:,} more")
    return f" {last} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text
