"""The points of P-P and Q-Q plots, for any censoring, truncation and weights."""

from __future__ import annotations

import numpy as np
import pandas as pd

from lifedist.models.distribution import Distribution
from lifedist.samples.nonparametric import life_table, survival_estimate
from lifedist.samples.sample import Sample
from lifedist.samples.windows import hazard_from_within, hazard_within

_FEW_AT_RISK = 30


def observed_shares(sample: Sample) -> pd.DataFrame:
    """Times with the share failed by then, from the Kaplan-Meier or Turnbull estimate.

    An exact time takes the middle of its step, which is (i - 1/2)/n in a complete sample. A step
    inside an interval has no known middle, so both of its ends are given. Under truncation the
    shares are of the units that fail inside the sample's `window`.
    """
    curve = survival_estimate(sample)
    after = 1 - curve.survival
    before, exact = np.r_[0.0, after][:-1], curve.since == curve.time
    time = np.r_[curve.time, curve.since[~exact]]
    share = np.r_[np.where(exact, (before + after) / 2, after), before[~exact]]
    points = pd.DataFrame({"time": time, "observed": share})[(share > 0) & (share < 1)]
    return points.drop_duplicates().sort_values(["time", "observed"], ignore_index=True)


@np.errstate(all="ignore")
def pp_points(
    distribution: Distribution, shares: pd.DataFrame, start: float = 0.0, stop: float = np.inf
) -> pd.DataFrame:
    """`observed_shares` with the model's share at each time, and its time for each share.

    Both are for units that reached `start`, and that fail by `stop` if that is finite. The time is
    infinite for a share that never fails.
    """
    hazard, ends = distribution.cumulative_hazard, hazard_at_ends(distribution, start, stop)
    fitted = -np.expm1(-hazard_within(hazard(shares["time"].to_numpy()), *ends))
    level = np.log(hazard_from_within(-np.log1p(-shares["observed"].to_numpy()), *ends))
    return shares.assign(fitted=fitted, fitted_time=np.exp(distribution.log_quantile(level)))


def hazard_at_ends(distribution: Distribution, start: float, stop: float) -> tuple[float, float]:
    """The cumulative hazard at the ends of a window. With no end, even the cured are inside it."""
    hazard = distribution.cumulative_hazard
    return hazard(start), hazard(stop) if stop < np.inf else np.inf


def steady_part(sample: Sample) -> Sample:
    """The sample from the age at which enough units were watched to draw it.

    With late entry, a failure among the first few units drags down all the rest of the estimate.
    """
    if not sample.has_late_entry:
        return sample
    table = life_table(sample)
    most_later = np.maximum.accumulate(table.at_risk[::-1])[::-1]
    thin = (table.at_risk < _FEW_AT_RISK * sample.mass.sum() / sample.n) & (
        most_later >= 4 * table.at_risk
    )
    age = table.time[thin].max(initial=0.0)
    later = sample.time > age
    # A unit that failed on one side of that age or the other can be neither kept nor left out.
    if not age or (later & (sample.lower < age)).any():
        return sample
    kept = sample.select(later)
    return kept.replaced(entry=np.maximum(kept.entry, age))
