"""What became of every column, row and unit."""

from __future__ import annotations

import numpy as np
import pandas as pd

from lifedist.reading import vocabulary as known
from lifedist.reading.columns import Column
from lifedist.reading.findings import named_rows
from lifedist.reading.lifetimes import Lifetimes
from lifedist.reading.options import ROLE_NAMES
from lifedist.reading.roles import Roles


def column_account(roles: Roles | None, read_too: dict[str, tuple[str, str]]) -> pd.DataFrame:
    """The `role` and `reason` of each column. `read_too` has both for those read on the side."""
    rows = {
        column.label: read_too.get(column.label) or _role_and_reason(roles, column)
        for column in (roles.columns if roles else ())
        if roles
    }
    return pd.DataFrame([*rows.values()], pd.Index(rows, name="column"), ["role", "reason"])


def row_account(roles: Roles, rows: Lifetimes, dropped: int) -> str:
    """How the rows of the table add up to the units, unless those kept are one to one."""
    table = roles.table
    units = np.bincount(rows.origin, rows.count, len(table.cells))
    if (units == 1).sum() + dropped == len(units):
        return ""
    parts = [f"{dropped:,} left out"] * bool(dropped)
    if empty := int((units == 0).sum()) - dropped:
        where = "" if dropped else f" ({named_rows(table.cells.index[units == 0], table.noun)})"
        parts.append(f"{empty:,} for none{where}")
    if (many := units > 1).any():
        parts.append(f"{many.sum():,} for several each ({units[many].sum():,.0f} units)")
    if single := int((units == 1).sum()):
        parts.append(f"{single:,} for one each")
    rows_stand = f"{len(units):,} {table.noun}s stand" if len(units) > 1 else "one row stands"
    sentence = f"The {rows_stand} for {units.sum():,.0f} units"
    return f"{sentence}: {', '.join(parts)}." if len(parts) > 1 else f"{sentence}."


def _role_and_reason(roles: Roles, column: Column) -> tuple[str, str]:
    held = [role for role in ROLE_NAMES if roles.taken.get(role) is column]
    if held:
        reason = roles.evidence.get(held[-1], (0, "you chose it"))[1]
        reason += ", and it is the status too" * (len(held) > 1)
        return held[-1], reason
    if column.kind == "empty":
        return "unused", "it is empty"
    for role, rivals in roles.rivals.items():
        if column in rivals:
            return "covariate", f"another column is more like the {ROLE_NAMES[role].lower()}"
    if column.counts_rows or (column.is_identifier and not column.name.has(known.COVARIATE)):
        return "identifier", "it names or numbers the rows"
    return "covariate", "it has no part in the lifetimes"
