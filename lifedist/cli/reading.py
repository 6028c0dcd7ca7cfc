"""The files that a command is given, with the reader's options as flags."""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path

from lifedist.errors import InputError
from lifedist.reading import read_table
from lifedist.reading.options import OPTIONS, ROLES
from lifedist.samples.table import LifetimeData

_YES_BY_ITSELF = ("drop_unusable", "totals")


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a table of lifetimes, or - to read the input")
    group = parser.add_argument_group("reading the file", "Each is worked out unless it is given.")
    for option, meaning in OPTIONS.items():
        flag = "--" + option.replace("_", "-")
        if option in _YES_BY_ITSELF:
            group.add_argument(flag, nargs="?", const="yes", metavar="yes|no", help=meaning)
        else:
            group.add_argument(flag, metavar="COLUMN" if option in ROLES else None, help=meaning)


def read_file(arguments: argparse.Namespace) -> tuple[LifetimeData, tuple[str, ...]]:
    """The data, and lines that say what was read and what was assumed."""
    source = sys.stdin.buffer if arguments.file == "-" else arguments.file
    options = {option: getattr(arguments, option) for option in OPTIONS}
    reading = read_table(source, spelling="flags", **options)
    assert reading.data is not None
    assumed = [line for line in reading.assumptions if line not in reading.cautions]
    warned = [f"Warning: {line}" for line in reading.warnings("flags")]
    return reading.data, (reading.summary, *assumed, *warned)


def check_outputs(outputs: Iterable[str], sources: Iterable[str]) -> None:
    """Before the work, so that none of it is lost to a slip."""
    taken = {Path(source).resolve() for source in sources}
    for output in outputs:
        path = Path(output).resolve()
        if path in taken:
            raise InputError(f"'{output}' would be written over. Give each file its own name.")
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"Cannot write '{output}'. Name a file in a folder that exists.")
        taken.add(path)
