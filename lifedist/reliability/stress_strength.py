"""The chance that a strength exceeds a stress, estimated from a sample of each."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from lifedist.arrays import Floats
from lifedist.errors import InputError
from lifedist.fitting.verdict import REGULAR
from lifedist.models.distribution import Distribution
from lifedist.models.expressions import ModelLike
from lifedist.properties.systems import stress_strength
from lifedist.properties.values import INACCURATE
from lifedist.samples.sample import Sample, as_sample
from lifedist.selection.adequacy import fit_warnings
from lifedist.selection.fit import Fit, fit
from lifedist.uncertainty.bootstrap import Resamples, check_enough, refit_resamples, tail_shares
from lifedist.uncertainty.intervals import Interval, OneFigure, two_sided_level
from lifedist.uncertainty.resampling.batches import check_resamples
from lifedist.uncertainty.wald import delta_error
from lifedist.workers import Progress, computed

METHODS = ("wald", "bootstrap")
System = tuple[int, int]


@dataclass(frozen=True, eq=False)
class StressStrength(OneFigure):
    """`interval` is that of R. `observed` is the share of all pairs in which the strength is the
    greater (Mann and Whitney's), which needs no model: NaN for censored data, or for a system.
    """

    interval: Interval
    observed: float
    warnings: tuple[str, ...]
    strength: Fit = field(repr=False)
    stress: Fit = field(repr=False)


def fit_stress_strength(
    model: ModelLike,
    strength: Sample | ArrayLike,
    stress: Sample | ArrayLike,
    *,
    stress_model: ModelLike | None = None,
    s: int = 1,
    k: int = 1,
    level: float = 0.95,
    side: str = "both",
    method: str | None = None,
    resamples: int = 999,
    seed: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> StressStrength:
    """R = P(strength > stress) with its interval, from two independent samples.

    `model` is fitted to the `strength`, and to the `stress` too unless there is a `stress_model`.
    With `s` and `k`, R is the chance that at least s of k strengths exceed one common stress.
    `method` is "wald", or "bootstrap" with so many `resamples`; by default it is Wald's, unless a
    fit is at a limit. `side` is "both", "lower" or "upper".

    >>> round(ld.fit_stress_strength("exponential", [3, 6, 9], [1, 2, 3]).estimate, 4)
    0.75
    """
    both = two_sided_level(level, side)
    if method not in (None, *METHODS):
        raise InputError(f"There is no method '{str(method)[:40]}'. Use 'wald' or 'bootstrap'.")
    samples = {"strength": as_sample(strength), "stress": as_sample(stress)}
    if len(units := {each.unit for each in samples.values()} - {""}) > 1:
        raise InputError(
            f"The samples are in {' and '.join(sorted(units))}. Give both in one unit."
        )
    models = {"strength": model, "stress": stress_model or model}
    fits = {
        what: computed(partial(_fit, what, models[what]), samples[what], executor)
        for what in samples
    }
    pair, system = (fits["strength"], fits["stress"]), (s, k)
    if (method or ("wald" if all(f.status == REGULAR for f in pair) else "bootstrap")) == "wald":
        interval = computed(partial(_wald, pair, system), both, executor)
    else:
        check_resamples(resamples, seed)
        check_enough(resamples, both)
        refits = [
            refit_resamples(each, resamples, 2 * seed + place, executor, progress)
            for place, each in enumerate(pair)
        ]
        interval = computed(partial(_percentile, pair, system, both), refits, executor)
    warnings = computed(_warnings, fits, executor)
    observed = _observed(*samples.values()) if k == 1 else np.nan
    if observed in (0, 1):
        warnings += ("The samples do not overlap, so R rests wholly on the models' tails.",)
    return StressStrength(interval.one_sided(side, most=1.0), observed, warnings, *pair)


def _fit(what: str, model: ModelLike, sample: Sample) -> Fit:
    try:
        made = fit(model, sample)
        made.distribution  # noqa: B018 - which refuses a fit with no finite maximum
    except InputError as error:
        raise InputError(f"The {what}: {error}") from None
    return made


def _warnings(fits: dict[str, Fit]) -> tuple[str, ...]:
    return tuple(
        f"The {what}: {text}" for what, each in fits.items() for text in fit_warnings(each)
    )


@np.errstate(all="ignore")
def _probit(strength: Distribution, stress: Distribution, system: System) -> Floats:
    """The normal quantile of R, from whichever of R and 1 - R is the smaller, for its digits."""
    holds = np.asarray(stress_strength(strength, stress, *system))
    if (holds < 0.99).all() or stress.model.can_be_cured:
        return special.ndtri(holds)
    breaks = stress_strength(stress, strength.k_out_of_n(*system))
    return np.where(holds < 0.5, special.ndtri(holds), -special.ndtri(breaks))


@np.errstate(all="ignore")
def _wald(fits: tuple[Fit, Fit], system: System, level: float) -> Interval:
    """On the probit scale, where R is linear in the gap between two normal laws.

    As in Welch's test, each variance is corrected for the parameters estimated, and the quantile is
    Student's. The plain interval is too short in small samples.
    """
    strength, stress = fits
    one = delta_error(
        lambda z: _probit(strength.model.at(z), stress.distribution, system),
        *(strength.z, strength.z_covariance),
    )
    other = delta_error(
        lambda z: _probit(strength.distribution, stress.model.at(z), system),
        *(stress.z, stress.z_covariance),
    )
    freedom = np.array([max(each.sample.failures - each.k, 1) for each in fits])
    variances = np.square([one[1], other[1]]) * [each.sample.failures for each in fits] / freedom
    pooled = variances.sum() ** 2 / (variances**2 / freedom).sum()
    centre, reach = one[0], special.stdtrit(pooled, (1 + level) / 2) * np.sqrt(variances.sum())
    estimate, low, high = special.ndtr([centre, centre - reach, centre + reach]).tolist()
    note = "R has no Wald error here, as a fit is at a limit or R is 0 or 1. Use the bootstrap."
    notes = (INACCURATE if np.isnan(estimate) else note,) if np.isnan(low) else ()
    return Interval(estimate, low, high, level, "wald", notes=notes)


def _percentile(
    fits: tuple[Fit, Fit], system: System, level: float, refits: list[Resamples]
) -> Interval:
    """Efron's bias-corrected percentile interval, from pairs of independent refits."""
    estimate = float(stress_strength(fits[0].distribution, fits[1].distribution, *system))
    notes = tuple(each.tally.sentence for each in refits if each.tally.used < each.tally.total)
    low = high = np.nan
    if all(each.tally.enough for each in refits):
        pairs = min(len(each.z) for each in refits)
        laws = [made.model.at(each.z[:pairs]) for made, each in zip(fits, refits, strict=True)]
        values = np.asarray(stress_strength(laws[0], laws[1], *system))
        values = values[~np.isnan(values)]
        if 2 * len(values) > pairs and np.ptp(values) > 0 and not np.isnan(estimate):
            regular = all(made.status == REGULAR for made in fits)
            under, over = tail_shares(np.mean(values < estimate), level, regular)
            low, high = np.quantile(values, [under, 1 - over], method="weibull").tolist()
        else:
            notes += ("In the resamples R does not vary, or cannot be computed.",)
    return Interval(estimate, low, high, level, "bootstrap", notes=notes)


def _observed(strength: Sample, stress: Sample) -> float:
    if not (strength.is_complete and stress.is_complete):
        return np.nan
    loads = stress.collapsed
    counted = np.r_[0, np.cumsum(loads.count)]
    below = counted[np.searchsorted(loads.time, strength.time, "left")]
    up_to = counted[np.searchsorted(loads.time, strength.time, "right")]
    return float(strength.count @ (below + up_to) / (2 * strength.n * stress.n))
