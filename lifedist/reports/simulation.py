"""The headings, explanations and formats of a simulation study's tables."""

from collections.abc import Iterable
from functools import partial

import pandas as pd

from lifedist.formatting import Format, format_number, format_percent
from lifedist.simulation.measures import MEASURES

USUAL_MEASURES = ("mean", "median", "bias", "mse", "coverage")
# The counts of replicates that the measures are over, where that is not just `used`.
_COUNTS = {
    "estimated": {"median"},
    "intervals": {"coverage", "mean_lower", "mean_upper", "length", "median_length"},
}
LABELS = {
    "method": "Method",
    "model": "Model",
    "quantity": "Quantity",
    "truth": "Truth",
    "replicates": "Replicates",
    "used": "Used",
    "estimated": "Used in median",
    "intervals": "Intervals",
    "regular": "Regular",
    "limit": "At a limit",
    "unbounded": "Unbounded",
    "failed": "Failed",
    "compared": "Compared",
    "rank_total": "Total",
    "rank": "Rank",
    "criterion": "Criterion",
    "true": "True model",
    "chosen": "Chosen",
    "chosen_se": "Chosen ±",
    "share_failed": "No fit",
    **{name: label for name, (label, _) in MEASURES.items()},
    **{f"{name}_se": f"{label} ±" for name, (label, _) in MEASURES.items()},
}
HELP = {
    "used": "The replicates that the means, errors and variance are over.",
    "estimated": "The replicates that the median is over: the regular fits and the limits.",
    "intervals": "The used replicates that have an interval, which coverage and length are over.",
    "regular": "An interior optimum, with standard errors.",
    "limit": "The fit kept improving while parameters ran to an edge.",
    "unbounded": "The fit became a spike on one observation. There is no estimate.",
    "failed": "Too few failures, or values that could not be computed. There is no estimate.",
    "compared": "The samples in which every method had a regular fit.",
    "share_failed": "The share of the samples in which the model had no fit.",
    **{name: definition for name, (_, definition) in MEASURES.items()},
    **{name: "The Monte Carlo standard error." for name in LABELS if name.endswith("_se")},
}
_SHARES = ("coverage", "coverage_all", "chosen", "regular", "limit", "unbounded", "failed")
FORMATS: dict[str, Format] = {
    **{f"{name}_se": partial(format_number, digits=2) for name in MEASURES},
    **dict.fromkeys([*_SHARES, "share_limit", "share_failed"], format_percent),
    **{f"{name}_se": partial(format_percent, digits=2) for name in _SHARES},
}


def summary_table(
    summary: pd.DataFrame, measures: Iterable[str] = USUAL_MEASURES, errors: bool = True
) -> pd.DataFrame:
    """Some of a summary's measures, with every count that says which replicates they are over."""
    chosen = [name for name in MEASURES if name in set(measures)]
    counts = [
        count
        for count, counted in _COUNTS.items()
        if counted & set(chosen) and (summary[count] != summary["used"]).any()
    ]
    figures = [name + end for name in chosen for end in (("", "_se") if errors else ("",))]
    if errors and {"mean", "bias"} <= set(chosen):
        figures.remove("mean_se")  # It is that of the bias.
    return summary[["n", "method", "quantity", "truth", *figures, "used", *counts]]
