"""What in the data themselves puts every model's answers in doubt."""

import re

import pandas as pd

from lifedist.samples.rounding import rounding_warning
from lifedist.samples.sample import Sample

_FEW_FAILURES = 10
# What tables put in a column of causes beside a unit that has not failed.
_NO_CAUSE = re.compile(
    r"[\W_]*|0(\.0)?|n/?a|none|no(ne|t)?[ _-]?fail\w*|ok|s|alive|working|in service|"
    r"(right[ _-]?)?cens\w*|susp\w*|surviv\w*|(still )?running",
    re.IGNORECASE,
)
_STRAY = 0.1  # the share of survivors that may have a cause by mistake
# An answer lies beyond the data, or far beyond, at these multiples of the oldest age in them. Far
# is also that multiple of its cumulative hazard.
BEYOND, FAR = 1.2, 2.0


def data_warnings(sample: Sample) -> list[str]:
    warnings = [rounding_warning(sample)]
    if (failures := sample.failures) < _FEW_FAILURES:
        warnings.append(
            f"With only {failures} failure{'s' * (failures != 1)}, the data can hardly "
            "tell one model from another, and the intervals are only rough."
        )
    if sample.has_weights:
        warnings.append(
            "With weights the likelihood is only a pseudo-likelihood, so a choice of model by "
            "AICc is only rough."
        )
    return list(filter(None, warnings))


def known_only_for_failures(sample: Sample, labels: pd.Series) -> str:
    """Why a column that follows from the outcome can be no grouping or covariate, or ''."""
    running, failed = (each & (sample.count > 0) for each in (~sample.failed, sample.failed))
    causes = set(labels[failed].dropna())
    blanks = [x for x in set(labels[running].dropna()) - causes if _NO_CAUSE.fullmatch(str(x))]
    # Beside a single other value, such a word may be one of two real groups.
    blank = labels.isna() | labels.isin(blanks if len(causes) > 1 else [])
    known = sample.count * ~blank.to_numpy()
    if not (causes and running.any()):
        return ""
    if known[running].sum() / sample.count[running].sum() > _STRAY * (
        known[failed].sum() / sample.count[failed].sum()
    ):
        return ""
    return (
        f"'{labels.name}' is known only for units that failed, so it is not a grouping: each group "
        "would lose its survivors, and its life would come out too short. If it holds failure "
        "modes (causes), fit each mode with all other units as suspensions."
    )
