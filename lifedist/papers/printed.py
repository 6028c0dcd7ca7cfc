"""The papers' tables as they are printed."""

from __future__ import annotations

import json
import tomllib
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from itertools import groupby
from typing import Any

from lifedist.errors import check_choice
from lifedist.models.distribution import Distribution
from lifedist.models.expressions import model
from lifedist.samples.datasets import DATA_FOLDER, dataset_entry
from lifedist.selection.entries import CRITERIA
from lifedist.selection.lineups import LINEUPS

_FOLDER = DATA_FOLDER / "papers"
# The files drop the zeros at the end of a number. Estimates and distances have three decimals.
_COARSEST = 1e-3


@dataclass(frozen=True, eq=False)
class PrintedRow:
    """`parameters` is empty where the paper gives none, and `data` in a table of properties.

    `misprint` holds values that may have been meant in place of the printed ones. The `places`
    are one unit in the last digit of each estimate and each figure, where that is known.
    """

    table: str
    model: str
    printed: dict[str, float]
    parameters: dict[str, float] = field(default_factory=dict)
    se: dict[str, float] = field(default_factory=dict)
    data: str = ""
    remark: str = ""
    misprint: dict[str, float] = field(default_factory=dict)
    estimate_places: dict[str, float] = field(default_factory=dict, repr=False)
    figure_places: dict[str, float] = field(default_factory=dict, repr=False)

    @property
    def distribution(self) -> Distribution:
        return model(self.model)(**self.parameters)

    def place_of_estimate(self, name: str) -> float:
        return self.estimate_places.get(name) or min(last_place(self.parameters[name]), _COARSEST)

    def place_of_figure(self, name: str) -> float:
        place = last_place(self.printed[name])
        return self.figure_places.get(name) or (
            place if name in CRITERIA else min(place, _COARSEST)
        )


@dataclass(frozen=True, eq=False)
class PrintedTable:
    """Fits to the data set `data` or, without one, properties at given parameters."""

    name: str
    data: str
    remark: str
    rows: tuple[PrintedRow, ...] = field(repr=False)

    @property
    def title(self) -> str:
        return f"{self.name}: {dataset_entry(self.data).title if self.data else 'properties'}"


@dataclass(frozen=True, eq=False)
class Paper:
    """`model` is the id of the one that it proposes."""

    name: str
    model: str
    reference: str
    remarks: str
    fits: tuple[PrintedTable, ...] = field(repr=False)
    properties: tuple[PrintedTable, ...] = field(repr=False)


@cache
def papers() -> dict[str, Paper]:
    """By the name of the paper's ready set of models, such as 'kalantan'."""
    index = tomllib.loads((_FOLDER / "index.toml").read_text(encoding="utf-8"))
    fits, properties = (
        json.loads((_FOLDER / f"published_{kind}.json").read_text(encoding="utf-8"))
        for kind in ("fits", "properties")
    )
    return {
        key: Paper(
            name=LINEUPS[key].name,
            model=LINEUPS[key].models[0],
            reference=entry["reference"],
            remarks=entry["remarks"],
            fits=_tables(entry, fits),
            properties=_tables(entry, properties),
        )
        for key, entry in index.items()
    }


def paper(name: str) -> Paper:
    check_choice(name, papers(), "paper")
    return papers()[name]


def last_place(value: float | str) -> float:
    """One unit in the last digit of a printed number: 0.01 for 205.61, and for '205.60'."""
    return 10.0 ** int(Decimal(str(value)).as_tuple().exponent)


def _tables(entry: dict[str, Any], records: list[dict[str, Any]]) -> tuple[PrintedTable, ...]:
    own = (each for each in records if each["paper"] == entry["name"] and "printed" in each)
    grouped = groupby((_row(entry, each) for each in own), lambda row: (row.table, row.data))
    remarks = entry.get("tables", {})
    return tuple(
        PrintedTable(name, data, remarks.get(name, ""), tuple(rows))
        for (name, data), rows in grouped
    )


def _row(entry: dict[str, Any], record: dict[str, Any]) -> PrintedRow:
    data, printed = record.get("data", ""), dict(record["printed"])
    printed |= {f"mode({place})": x for place, x in enumerate(printed.pop("modes", ()), start=1)}
    notes = (
        note
        for note in entry.get("rows", ())
        if data and note.get("data", data) == data and record["model"] in note["models"]
    )
    note: dict[str, Any] = next(notes, {})
    return PrintedRow(
        table=record["table"],
        model=record["model"],
        printed=printed,
        parameters=record.get("parameters", {}),
        se=record.get("se", {}),
        data=data,
        remark=note.get("remark", ""),
        misprint=note.get("misprint", {}),
    )
