"""The bundled data sets: CSV files, and an index of their titles, units and sources."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pandas as pd

from lifedist.errors import check_choice
from lifedist.samples.columns import COLUMNS
from lifedist.samples.sample import Sample
from lifedist.samples.table import LifetimeData

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the folder inside the package, and a checkout keeps it beside the package.
DATA_FOLDER = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"
_SAMPLE_COLUMNS = ("time", "event", *COLUMNS)


@dataclass(frozen=True)
class DatasetEntry:
    """What the index says of a data set. `columns` gives the meaning of each column by name.

    `mode` names the column of failure modes, if there is one.
    """

    title: str
    quantity: str
    unit: str
    story: str
    source: str
    columns: dict[str, str]
    mode: str | None = None


def datasets() -> list[str]:
    """The ids of the bundled data sets.

    >>> "aarset" in ld.datasets()
    True
    """
    return list(_index())


def dataset(id: str) -> Sample:
    """The lifetimes of the bundled data set with this `id`, which is one of `datasets()`.

    >>> ld.dataset("genfan")
    Sample(70 units, 12 failed)
    """
    return dataset_table(id).sample


def dataset_entry(id: str) -> DatasetEntry:
    """A bundled data set's description, without reading its rows."""
    check_choice(id, _index(), "data set")
    return _index()[id]


def dataset_table(id: str) -> LifetimeData:
    """The bundled data set with this `id`, with its covariates, story and source.

    >>> "temp" in ld.dataset_table("motors").covariates
    True
    """
    entry = dataset_entry(id)
    frame = pd.read_csv(DATA_FOLDER / f"{id}.csv")
    given = {name: frame.pop(name) for name in _SAMPLE_COLUMNS if name in frame}
    sample = Sample.from_columns(given, entry.unit)
    words = entry.title, entry.story, entry.source
    return LifetimeData(sample, frame, *words, id, entry.quantity, mode=entry.mode)


@cache
def _index() -> dict[str, DatasetEntry]:
    entries = tomllib.loads((DATA_FOLDER / "index.toml").read_text(encoding="utf-8"))
    return {id: DatasetEntry(**entry) for id, entry in entries.items()}
