"""The tables of fits' estimates."""

import math
from dataclasses import replace

import pandas as pd

from lifedist.fitting.estimate import Estimate, Maximum
from lifedist.fitting.verdict import REGULAR
from lifedist.reports import ranking
from lifedist.selection.comparison import Comparison
from lifedist.selection.estimates import estimates_of, why_no_error
from lifedist.selection.fit import Fit

LABELS = ranking.LABELS | {"parameter": "Parameter", "estimate": "Estimate", "se": "Std. error"}


def without_runaways(table: pd.DataFrame, fit: Estimate) -> pd.DataFrame:
    """A table by parameter, with a note in place of the estimate of one that has run away."""
    reasons = why_no_error(fit)
    if not reasons:
        return table
    own = table["note"] if "note" in table else [""] * len(table)
    notes = [
        ", ".join(filter(None, [reasons.get(n), note]))
        for n, note in zip(table.index, own, strict=True)
    ]
    return table.assign(estimate=table["estimate"].mask(table.index.isin(fit.runaway)), note=notes)


def estimate_table(fit: Fit, level: float = 0.95) -> pd.DataFrame:
    """`fit.estimates`, with the reason beside each parameter that has no standard error."""
    return without_runaways(fit.estimates(level), fit)


def all_estimates(comparison: Comparison) -> pd.DataFrame:
    """`Comparison.estimates` as papers print it, with each model's name on its first row alone."""
    table = estimates_of(comparison.estimated)
    ids = table.pop("model")
    table.insert(0, "name", ids.map(comparison.table["name"]).mask(ids.duplicated(), ""))
    return table if table["note"].any() else table.drop(columns="note")


def component_table(fit: Fit) -> pd.DataFrame:
    rows = [(part.label, part.failures, part.share) for part in fit.components]
    return pd.DataFrame(rows, columns=["component", "failures", "share"]).set_index("component")


def maxima_table(fit: Fit) -> pd.DataFrame:
    """The fit's own maximum, then the lower ones that the search also found."""
    own = {name: value for name, value in fit.params.items() if name not in fit.runaway}
    # Of another limit, it is not known which parameters are the ones that have run away.
    others = [replace(top, params={}) if top.status != REGULAR else top for top in fit.other_maxima]
    rows = [
        {
            "status": top.status,
            "loglik": top.loglik,
            **dict.fromkeys(fit.params, math.nan),
            **top.params,
        }
        for top in (Maximum(fit.status, fit.loglik, own), *others)
    ]
    return pd.DataFrame(rows, index=pd.RangeIndex(1, len(rows) + 1, name="maximum"))
