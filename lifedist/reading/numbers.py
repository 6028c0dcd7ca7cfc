"""Numbers as people write them: 1.234,5 and 1 234, 12+ and <3, 10-20, 5 h and 1:30:00."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifedist.arrays import Floats, Mask
from lifedist.reading.findings import Findings, Reply, Unanswered, quoted
from lifedist.reading.vocabulary import MISSING
from lifedist.samples.units import UNIT_WORDS

_EXPONENT = r"(?:[eE][+-]?[0-9]+)?"
_PLAIN = {
    ".": rf"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+){_EXPONENT}",
    ",": rf"[+-]?[0-9]+(?:,[0-9]+)?{_EXPONENT}",
}
# One number has one kind of gap between its thousands: 5 000,000 is not five million.
_GAP = "[ '’\u202f]"
# The last form with a point is India's: 1,23,456.
_GROUPED = {
    ".": rf"[+-]?[1-9](?:[0-9]{{0,2}}(?:(?:,[0-9]{{3}})+|(?:{_GAP}[0-9]{{3}})+)"
    r"|[0-9]?(?:,[0-9]{2})+,[0-9]{3})(?:\.[0-9]*)?",
    ",": rf"[+-]?[1-9][0-9]{{0,2}}(?:(?:\.[0-9]{{3}})+|(?:{_GAP}[0-9]{{3}})+)(?:,[0-9]+)?",
}
_FORMS = {mark: re.compile(f"{_PLAIN[mark]}|{_GROUPED[mark]}") for mark in ".,"}
_USUAL = {mark: re.compile(form) for mark, form in _PLAIN.items()}
_OTHER = {".": ",", ",": "."}
_DIGITS = r"[+-]?[.]?[0-9](?:[0-9.,'’·\u202f]| (?=[0-9]))*" + _EXPONENT
_MARKED = re.compile(rf"([<>≤≥]=?)? ?({_DIGITS}) ?([+*-])? ?([^\W\d_]+\.?)? ?([+*])?")
_RANGE = re.compile(rf"({_DIGITS}) ?(?:-|–|to) ?({_DIGITS})")
_BRACKETED = re.compile(r"[\[(] ?([0-9.]+) ?[,;] ?([0-9.]+|[Ii]nf) ?[\])]")
_CLOCK = re.compile(r"([0-9]{1,7}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?")
_INFINITE = ("inf", "+inf", "infinity", "∞")
_LONGEST = 60
_Cell = tuple[float, float, str]


@dataclass(frozen=True, eq=False)
class Numbers:
    """Each cell as a range: 12 is [12, 12], 12+ is [12, inf], <3 is [0, 3], and a word is NaN."""

    low: Floats
    high: Floats
    missing: Mask
    units: np.ndarray

    @property
    def value(self) -> Floats:
        """The cells that are plain numbers, and NaN for the rest."""
        return np.where(self.low == self.high, self.low, np.nan)


def is_number(cell: str) -> bool:
    """Whether the cell is a number in any of the forms that a time may take."""
    return parse_cell(cell, ".") is not None


def is_placeholder(value: float, values: Floats) -> bool:
    """Whether it is all nines and far above the rest, as what stands for 'none' often is."""
    rest = values[values < value].max(initial=0)
    return set(f"{value:.0f}") == {"9"} and value > max(998, 5 * rest)


def parse_cell(cell: str, decimal: str) -> _Cell | None:
    """The ends of the cell's range and its unit. `decimal` decides only what could be either."""
    if len(cell) > _LONGEST:
        return None
    if _USUAL[decimal].fullmatch(cell):  # nearly every cell, and far quicker than the forms below
        number = float(cell.replace(",", "."))
        return number, number, ""
    # Spreadsheets keep a number as text with '12 or ="12", and R marks a whole one with 12L.
    cell = re.sub(r"(?<=[0-9])L$", "", cell.lstrip("'=").strip('"'))
    if cell.lower() in _INFINITE:
        return np.inf, np.inf, ""
    if match := _MARKED.fullmatch(cell):
        before, digits, after, word, last = match.groups("")
        value, unit = _value(digits, decimal), UNIT_WORDS.get(word.lower().rstrip("."), "")
        # A lone capital S or D beside a time is more likely a status than seconds or days.
        if value is None or (word and not unit) or word in ("S", "D") or (before and after + last):
            return None
        if before[:1] in ("<", "≤") or after == "-":
            return 0.0, value, unit
        return value, np.inf if before + after + last else value, unit
    if match := _RANGE.fullmatch(cell) or _BRACKETED.fullmatch(cell):
        low, high = (np.inf if end.isalpha() else _value(end, decimal) for end in match.groups())
        return None if low is None or high is None or low > high else (low, high, "")
    if match := _CLOCK.fullmatch(cell):
        hours = int(match[1]) + int(match[2]) / 60 + float(match[3] or 0) / 3600
        return hours, hours, "hours"
    return None


def parse_numbers(cells: pd.Series, decimal: str) -> Numbers:
    codes, texts = pd.factorize(cells)
    low, units = np.full(len(texts), np.nan), np.full(len(texts), "", object)
    simple = np.asarray(texts.str.fullmatch(_PLAIN[decimal]), bool)
    low[simple] = texts[simple].str.replace(",", ".").to_numpy(object).astype(float)
    high, missing = low.copy(), np.asarray(texts.str.lower().isin(MISSING))
    others = np.flatnonzero(~simple & ~missing)
    for place, text in zip(others, texts[others].tolist(), strict=True):
        low[place], high[place], units[place] = parse_cell(text, decimal) or (np.nan, np.nan, "")
    return Numbers(low[codes], high[codes], missing[codes], units[codes])


def choose_decimal(
    used: Sequence[pd.Series], others: Iterable[pd.Series], separator: str | None, found: Findings
) -> str:
    """The decimal mark, from numbers that can be read in only one way, or else by asking."""
    cells = pd.concat(used)
    doubtful = cells[
        cells.str.contains(r"(?:^|[^0-9.,])[1-9][0-9]{0,2}[.,][0-9]{3}(?:$|[^0-9.,eE])")
    ]
    marks = _marks_shown(cells, separator)
    if not marks:
        numeric = (column for column in others if _is_numeric(column))
        marks = set().union(*(_marks_shown(column, separator) for column in numeric))
    if doubtful.empty or len(marks) == 1:
        mark = "," if marks == {","} else "."
    else:
        mark = _usual_mark(cells, doubtful, separator) if not marks else ""
    if not mark:
        example = re.findall(r"[1-9][0-9]{0,2}[.,][0-9]{3}", doubtful.iloc[0])[0]
        small, large = ("point", "comma") if "." in example else ("comma", "point")
        whole = int(re.sub("[.,]", "", example))
        raise Unanswered(
            f"Row {doubtful.index[0]} has {quoted(example)}, and its {small} could be a decimal "
            "mark or a thousands separator. Which is it?",
            [
                Reply(f"Thousands: {whole}", {"decimal": large}),
                Reply(f"Decimal: a little over {whole // 1000}", {"decimal": small}),
            ],
        )
    if not doubtful.empty and not marks:
        value = (parse_cell(doubtful.iloc[0], mark) or (np.nan,))[0]
        found.assume(f"{quoted(doubtful.iloc[0])} is read as {value:g}.")
    elif "," in marks:
        found.assume(f"The decimal mark is a comma{' or a point' * (len(marks) > 1)}.")
    return mark


def _value(digits: str, decimal: str) -> float | None:
    digits = digits.replace("·", ".")
    for mark in (decimal, _OTHER[decimal]):
        if _FORMS[mark].fullmatch(digits):
            return float(re.sub(rf"[ '’\u202f{_OTHER[mark]}]", "", digits).replace(",", "."))
    return None


def _is_numeric(cells: pd.Series) -> bool:
    return all(cell.lower() in MISSING or is_number(cell) for cell in cells.iloc[:50])


def _marks_shown(cells: pd.Series, separator: str | None) -> set[str]:
    """The decimal marks that some cell can only be read with."""
    marks = set()
    for mark, other in _OTHER.items():
        # A workbook's own numbers are written with a point whatever its author's habit.
        if mark == "." and separator is None:
            only = r"^[0-9]+,[0-9]{3}[.][0-9]|^[0-9]+(?:,[0-9]{3}){2}"
        else:
            only = (
                rf"^[<>+-]?(?:[0-9]*[{mark}](?:[0-9]{{1,2}}|[0-9]{{4,}})"
                rf"|(?:0|[0-9]{{4,}}|[0-9]+(?:{_GAP}[0-9]{{3}})+)[{mark}][0-9]+"
                rf"|[0-9]+[{other}][0-9]{{3}}(?:[{mark}][0-9]+|(?:[{other}][0-9]{{3}})+))"
                r"(?:$|[^0-9.,])"
            )
        if cells.str.contains(only).any():
            marks.add(mark)
    return marks


def _follow_hundreds(cells: pd.Series, doubtful: pd.Series) -> bool:
    """Beside 450 and 980, 1.150 is a thousand times too small to be a decimal."""
    hundreds = int(cells.str.fullmatch(r"[1-9][0-9]{2}[+*]?").sum())
    smaller = int(cells.str.fullmatch(r"[0-9]{1,2}[+*]?").sum())
    few_thousands = doubtful.str.match(r"[1-9][.,]").any()
    return bool(
        hundreds > max(smaller, 1) and few_thousands and not doubtful.str.match("[0-9]{3}").any()
    )


def _usual_mark(cells: pd.Series, doubtful: pd.Series, separator: str | None) -> str:
    """What custom says where every mark has three digits after it, or '' if it says nothing."""
    has_point, has_comma = (doubtful.str.contains(mark, regex=False).any() for mark in ".,")
    beside_whole_numbers = cells.str.fullmatch(r"[0-9]{1,3}[+*]?").any()
    like_decimals = not (beside_whole_numbers or doubtful.str.contains(r"0[+*]?$").all())
    # These separators suggest that the mark is a decimal one, or suggest nothing.
    against = ("", ",", " ") if has_point else ("", ";")
    if has_point != has_comma and separator not in against and _follow_hundreds(cells, doubtful):
        return "," if has_point else "."
    if has_point and not has_comma:
        return "." if separator == "," or (separator != ";" and like_decimals) else ""
    if has_comma and not has_point:
        if separator == "," and beside_whole_numbers:
            return "."
        return "," if separator == ";" and like_decimals else ""
    return ""
