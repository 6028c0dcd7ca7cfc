"""Figures as the blocks of a study."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import TypeVar

import plotly.graph_objects as go

from lifedist.errors import InputError
from lifedist.reports.study.document import Gallery, Picture

Item = TypeVar("Item")

SMALL = 270  # pixels in the height of a figure that shares its row
ACROSS = 4
_IN_A_GRID = 20


def galleries(
    drawings: Mapping[str, Callable[[], go.Figure]], caption: str, on_a_page: int = 6
) -> list[Gallery]:
    """As many to a gallery as a page holds. A figure that cannot be drawn leaves its reason."""
    pictures = [_picture(name, draw, caption) for name, draw in drawings.items()]
    return [Gallery(tuple(part)) for part in _even_parts(pictures, on_a_page, 2)]


def grids(
    name: str, draw: Callable[..., go.Figure], items: Sequence[Item], caption: str
) -> Iterator[Gallery]:
    """`draw(items, across=...)` as one grid, or as several if a page cannot hold it."""
    parts = _even_parts(items, _IN_A_GRID, ACROSS)
    for number, part in enumerate(parts, start=1):
        own = name + f" ({number} of {len(parts)})" * (len(parts) > 1)
        across = 3 if len(part) in (5, 6, 9) else ACROSS
        yield from galleries({own: partial(draw, part, across=across)}, caption)


def _even_parts(items: Sequence[Item], most: int, row: int) -> list[Sequence[Item]]:
    """As few as can be, of about one size, in whole rows."""
    count = max(1, -(-len(items) // most))
    size = max(1, -(-len(items) // (count * row))) * row
    return [items[first : first + size] for first in range(0, len(items), size)]


def _picture(name: str, draw: Callable[[], go.Figure], caption: str) -> Picture:
    try:
        return Picture(name, draw(), caption)
    except InputError as error:
        return Picture(name, None, str(error))
