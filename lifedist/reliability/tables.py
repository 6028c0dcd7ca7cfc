"""The tables of groups, failure modes, Weibayes bounds and returns, for a page or a report."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import partial

import pandas as pd

from lifedist.formatting import Format, format_percent, with_unit
from lifedist.reliability import GroupComparison, ModeComparison, WarrantyForecast, Weibayes
from lifedist.reliability.wording import given


@dataclass(frozen=True, eq=False)
class Tabled:
    """`labels` and `formats` go by column, and `notes` by row."""

    name: str
    frame: pd.DataFrame
    labels: dict[str, str]
    formats: dict[str, Format] = field(default_factory=dict)
    notes: dict[str, str] = field(default_factory=dict)


def group_table(found: GroupComparison, side: str) -> Tabled:
    labels = {"group": "Group", "units": "Units", "failures": "Failures", "models": "Model"}
    labels["estimate"] = with_unit("B10 life", found.groups[0].sample.unit)
    lives = (group.life for group in found.groups)
    names = [dict.fromkeys(fit.model.name for fit in life.fits) if life else {} for life in lives]
    table = found.table().assign(models=list(map(", ".join, names)))
    return _bounded("B10 life by group", table, labels, found.level, side)


def mode_tables(found: ModeComparison) -> list[Tabled]:
    life, unit, sure = found.whole.title, found.fit.sample.unit, found.whole.interval
    own = {"mode": "Mode", "failures": "Failures", "model": "Model", "parameters": "Parameters"}
    own["estimate"] = with_unit(f"Its own {life}", unit)
    without = {"mode": "Mode removed", "estimate": with_unit(f"{life} without it", unit)}
    tables = [
        ("Life by failure mode", found.table(), own),
        ("Gain from removing a mode", found.gains(), without | {"gain": "Factor"}),
    ]
    return [_bounded(*each, sure.level, sure.side) for each in tables if len(each[1])]


def weibayes_table(bounds: Weibayes) -> Tabled:
    unit = bounds.sample.unit
    times = {"scale": "η", "life": bounds.life.title(unit), "mean": "Mean life (MTTF)"}
    labels = {name: with_unit(f"{label}, at least", unit) for name, label in times.items()}
    labels["reliability"] = f"Reliability at {given(bounds.age, unit)}, at least"
    formats: dict[str, Format] = {"reliability": partial(format_percent, digits=4)}
    return Tabled(
        "Weibayes bounds by shape", bounds.table, labels | {"shape": "Assumed β"}, formats
    )


def warranty_table(found: WarrantyForecast) -> Tabled:
    labels = {"month": "Month", "expected": "Returns expected", "cost": "Cost expected"}
    formats: dict[str, Format] = {"expected": ",.1f", "lower": ",.0f", "upper": ",.0f"}
    return _bounded(
        "Returns by month", found.table, labels, found.total.level, found.total.side, formats
    )


def _bounded(
    name: str,
    frame: pd.DataFrame,
    labels: dict[str, str],
    level: float,
    side: str,
    formats: dict[str, Format] | None = None,
) -> Tabled:
    """With headings for the ends, without the open one of a bound, and with any notes set apart."""
    labels, dropped = dict(labels), ["note"]
    for column in map(str, frame):
        of, _, end = column.rpartition("_")
        if end in ("lower", "upper"):
            heading = f"{labels[of].split()[0]}: {end}" if of else end.capitalize()
            labels[column] = f"{heading} {format_percent(level)}"
            dropped += [column] * (side not in ("both", end))
    notes = {str(row): note for row, note in frame.get("note", pd.Series()).items() if note}
    return Tabled(name, frame.drop(columns=dropped, errors="ignore"), labels, formats or {}, notes)
