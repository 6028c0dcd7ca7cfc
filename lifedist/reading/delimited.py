"""Text in columns, whatever parts them."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from lifedist import limits
from lifedist.errors import InputError
from lifedist.reading.dates import is_date
from lifedist.reading.findings import Findings, Reply, Unanswered, quoted
from lifedist.reading.grid import Grid, check_size, grid_from_rows
from lifedist.reading.header_row import is_value
from lifedist.reading.headers import Name, is_unit
from lifedist.reading.lists import read_list
from lifedist.reading.numbers import is_number
from lifedist.reading.options import SEPARATORS, Options
from lifedist.reading.printouts import plain_table

# Code fences and ruled lines are emptied, not removed, so that rows keep their numbers.
_DECORATION = re.compile(r"^(?:```\w*|[ |:+]{0,8}[-=]{3}[-=|:+ ]*)$", re.M)
_COMMENTS = re.compile(r'(?:(?:"?(?:#(?![A-Z/]{3,6}[0!?A])|%|//|!)[^\n]*| *)\n){1,1000}')
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=\n)', re.I)
_PADDED = re.compile(r"[^;]*;+\s*")
_PADDING = re.compile(r"(?<!;);+(?= *$)", re.M)
# SPSS leaves out the zero of 0,5.
_BARE_DECIMAL = re.compile(r",(?<![^;\t\n],)(?=[0-9])")
# Two or more spaces part aligned columns whose names and values may have single spaces in them.
_ALIGNED = "  "
_CANDIDATES = ("\t", ";", "|", ",", "", _ALIGNED, " ")
_NAMES = {mark: name for name, mark in SEPARATORS.items()} | {_ALIGNED: "space"}
_PEEK = 200


def read_text(text: str, options: Options, findings: Findings) -> Grid:
    # A quick refusal of what is far too long. Every other line may be blank.
    check_size(text.count("\n") // 2, 1)
    if printed := plain_table(text, findings):
        return grid_from_rows(_rows(printed, "\t"), "\t")
    if "```" in text or "---" in text or "===" in text:
        text = _DECORATION.sub("", text)
    text, comments = _without_comments(text) if options.header is None else (text, "")
    separator = options.separator
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
        separator = declared[1] if separator is None and declared[1] in _NAMES else separator
    may_be_list = options.layout != "table" and separator is None and options.header is None
    if may_be_list and (grid := read_list(text, options.layout, findings)):
        return grid
    lines = [line[:5000] for line in islice(filter(str.strip, io.StringIO(text[: 10**6])), _PEEK)]
    if lines and all(_is_quoted_row(line) for line in lines):
        # A CSV file opened with the wrong separator and saved again has each row in one cell.
        text = "\n".join(row[0] if row else "" for row in _rows(text, ","))
        lines = [line.strip()[1:-1].replace('""', '"') for line in lines]
    padded = len(lines) > 1 and all(_PADDED.fullmatch(line) for line in lines)
    if separator is None and padded and re.match(r"[^\W\d][^,;]*,[^\W\d]", lines[0]):
        # So does one saved with empty cells to its right, and their separators mean nothing.
        text, lines = _PADDING.sub("", text), [_PADDING.sub("", line) for line in lines]
    if separator is None:
        separator = _choose_separator(lines)
    elif separator == " ":
        separator = max((_ALIGNED, " "), key=lambda mark: _score(lines, mark))
    if separator in (";", "\t"):
        text = _BARE_DECIMAL.sub("0,", text)
    findings.choices["separator"] = _NAMES[separator]
    return replace(grid_from_rows(_rows(text, separator), separator[:1]), comments=comments)


def _without_comments(text: str) -> tuple[str, str]:
    """The text with the comment lines above its header emptied, and their words.

    Right above the numbers, a last comment is the header itself.
    """
    block = _COMMENTS.match(text)
    lines = block[0].splitlines(keepends=True) if block else []
    below = text[block.end() :][:5000].partition("\n")[0] if block else ""
    if any(map(is_value, re.split(r"[\s,;|]+", below))) or not below or "c(" in below:
        lines = lines[: max((n for n, line in enumerate(lines) if line.strip()), default=0)]
    words = " ".join(line.strip('#%/!" \n') for line in lines[:50]).strip()
    return "\n" * len(lines) + text[sum(map(len, lines)) :], words


def _is_quoted_row(line: str) -> bool:
    line = line.strip()
    whole = len(line) > 2 and line[0] == line[-1] == '"' and '"' not in line[1:-1].replace('""', "")
    return whole and bool(re.search("[,;\t]", line))


def _split(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    if separator == "":
        return ([line.strip().strip('"')] for line in lines)
    if separator == _ALIGNED:
        return (re.split(r" {2,}|\t", line.strip()) for line in lines)
    if separator == " ":
        lines = (line.replace("\t", " ").strip().removeprefix("# ") for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    """The rows, refusing any in which a stray quote has swallowed the rows after it."""
    quotes, number = '"' in text, 0
    try:
        for number, row in enumerate(_split(_lines(text, separator), separator), 1):
            if quotes and any("\n" in cell and _holds_rows(cell, separator, row) for cell in row):
                raise _unclosed(number)
            yield row
    except csv.Error:
        raise _unclosed(number + 1) from None


def _lines(text: str, separator: str) -> Iterator[str]:
    """One at a time, as a list of all would take ten times the memory of the text."""
    for line in re.findall(r"^.{1000,}", text, re.M) if separator else ():
        cells = len(line.split(None if separator[0] == " " else separator, 10**5))
        # Quoted cells may hold separators, so this only stops what is far too wide.
        limits.COLUMNS.check(cells / 10, "Keep only the columns that you need")
    return io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline="\n")


def _holds_rows(cell: str, separator: str, row: list[str]) -> bool:
    return any(
        line.count(separator) >= len(row) - 1 and any(map(is_number, line.split(separator)))
        for line in cell.split("\n", 5)[1:5]
    )


def _unclosed(row: int) -> InputError:
    return InputError(
        f'Row {row} has a quote (") that is not closed, or a cell far too long. Correct that row.'
    )


def _table(lines: list[str], separator: str) -> tuple[list[str], list[list[str]]]:
    """The line above the first numbers, and the rows that have numbers, as split."""
    try:
        rows = [[cell.strip() for cell in row] for row in _split(lines, separator)]
    except csv.Error:
        return [], []
    numeric = [any(map(is_value, row)) for row in rows]
    body = [row for row, has_numbers in zip(rows, numeric, strict=True) if has_numbers]
    first = numeric.index(True) if body else 0
    return rows[first - 1] if first else [], body


def _score(lines: list[str], separator: str) -> float:
    """How many rows split into clean numbers, and half as much again if a header fits them."""
    header, body = _table(lines, separator)
    widths = Counter(map(len, body))
    if not body or (separator and 2 * widths[1] > len(body) and len(header) < 2):
        return 0
    clean = sum(_digits(filter(is_value, row)) / max(_digits(row), 1) for row in body)
    if separator.startswith(" ") and re.search(r"[,;]\S", " ".join(header)):
        return clean / 4
    return clean * (1.5 if len(header) == widths.most_common(1)[0][0] else 1)


def _digits(cells: Iterable[str]) -> int:
    return sum(map(str.isdigit, "".join(cells)))


def _choose_separator(lines: list[str]) -> str:
    # Above names with tabs between them is a title, whose numbers would count for the space.
    names = next((place for place, line in enumerate(lines) if "\t" in line.strip()), 0)
    if names and not any(map(is_value, lines[names].split())):
        lines = lines[names:]
    present = [mark for mark in _CANDIDATES if any(mark in line for line in lines)]
    scores = {mark: _score(lines, mark) for mark in present}
    if not any(scores.values()):
        return next((mark for mark in present if mark), "")
    best = max(scores, key=scores.__getitem__)
    _, whole = _table(lines, "")
    for mark in (",", " "):
        header, body = _table(lines, mark)
        splits = any(len(row) > 1 for row in body) and len(whole) >= 0.9 * len(body)
        if best in (mark, "") and splits and not any(is_date(row[0]) for row in whole):
            return mark if _parts_columns(mark, header, body) else ""
    return best


def _are_decimals(first: list[str], second: list[str]) -> bool:
    """Whether pairs of short numbers fit no table: not ids, sorted times, intervals or statuses."""
    if not all(
        re.fullmatch("[0-9]{1,3},[0-9]{1,2}", f"{a},{b}")
        for a, b in zip(first, second, strict=True)
    ):
        return False
    wholes, parts = list(map(int, first)), list(map(int, second))
    ordered = wholes == sorted(set(wholes)) or all(map(int.__le__, wholes, parts))
    # No row of a frequency table has a count of zero, and ids do not repeat.
    telling = 0 in parts or len(set(wholes)) < len(wholes)
    return len(set(parts)) > 4 and telling and not ordered


def _parts_columns(mark: str, header: list[str], body: list[list[str]]) -> bool:
    """Whether lines such as '12,5' or '1 250' are two cells, when each could be one number."""
    pairs = [row for row in body if len(row) > 1]
    first, second = ([row[place] for row in pairs] for place in (0, 1))
    if not all(map(is_number, second)):
        return False
    if len(header) > 1 and mark == ",":
        # A single column may be called 'Zeit, h'.
        with_unit = is_unit(header[1].removeprefix("in ")) and Name.of(header[0]).time_score
        if not with_unit or is_unit(header[0]):
            return True
    if len(body) > 3 and len(pairs) == len(body) and {*second} <= {"0", "1"}:
        return True
    if len(header) == 1 or len(pairs) < len(body) > 3 or any(re.match("0[0-9]", s) for s in second):
        return False
    if {*second} <= {"0", "1"} or first == [str(n) for n in range(1, max(len(body), 4) + 1)]:
        return True
    if "0" in first[1:] or (mark == "," and _are_decimals(first, second)):
        return False
    raise Unanswered(
        f"Is {quoted(mark.join(pairs[0]))} one number, or does the {_NAMES[mark]} part columns?",
        [
            Reply("One number", {"separator": "none"}),
            Reply("Separate columns", {"separator": _NAMES[mark]}),
        ],
    )
