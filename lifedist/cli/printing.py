"""What the commands print."""

import json
import math
import sys
from collections.abc import Mapping
from typing import Any

import pandas as pd

from lifedist.formatting import Format, format_cell


def write(text: str) -> None:
    """To standard output, with '?' for any character that it cannot take."""
    encoding = sys.stdout.encoding or "utf-8"
    sys.stdout.write(text.encode(encoding, "replace").decode(encoding))


def tell(*lines: str) -> None:
    """To standard error, so that the output holds only the result."""
    for line in lines:
        print(line, file=sys.stderr)


def show_progress(done: int, total: int, words: str = "Fitted {:,} of {:,}") -> None:
    """One line on a terminal's standard error, which is wiped at the end."""
    line = words.format(done, total)
    if sys.stderr.isatty():
        print(line if done < total else " " * len(line), end="\r", file=sys.stderr, flush=True)


def aligned(table: pd.DataFrame, formats: Mapping[str, Format]) -> str:
    """The table as text, with its numbers to the right of their columns."""
    columns = []
    for name, values in table.items():
        cells = [str(name), *(format_cell(value, formats.get(str(name))) for value in values)]
        align = str.rjust if values.dtype.kind in "iuf" else str.ljust
        width = max(map(len, cells))
        columns.append([align(cell, width) for cell in cells])
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))


def as_json(table: pd.DataFrame) -> str:
    """A list of rows, with null for a number that is missing or infinite."""

    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return {name: plain(each) for name, each in value.items()}
        return None if pd.isna(value) or value in (math.inf, -math.inf) else value

    return json.dumps(list(map(plain, table.to_dict("records"))), indent=2, allow_nan=False) + "\n"
