"""The models that the data cannot tell apart, for answers that allow for the choice among them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from lifedist.display import Plotted
from lifedist.errors import InputError
from lifedist.fitting.verdict import REGULAR, UNBOUNDED
from lifedist.samples.sample import Sample, as_sample
from lifedist.selection.adequacy import fit_warnings
from lifedist.selection.entries import flaw_of
from lifedist.selection.fit import Fit, fit
from lifedist.selection.recommendation import AS_GOOD, FAR_WORSE
from lifedist.uncertainty.envelope import Envelope
from lifedist.uncertainty.intervals import check_level
from lifedist.workers import in_order
from lifedist.workers.tasks import Progress

# Each has a scale, so no answer depends on the unit of time. Together they span the tails.
# The exponential lies within three of them, and on its own would claim to know the shape. The
# most familiar come first.
SIMPLE = ("weibull", "gamma", "lognormal", "log_logistic", "gompertz", "frechet")
FLEXIBLE = ("weibull + weibull", "mixture(weibull, weibull)")
# In AICc. A 95% profile interval admits parameters that are worse by as much (3.84).
ABOUT_AS_WELL = 4.0
# Each part of a flexible model rests on some of the failures only, and its own 95% profile misses
# nearer 8% of the time. So it is asked to miss this share as often.
_FLEXIBLE_MISSES = 0.5
# From early failures to steep wear-out, for data that cannot show a shape.
_ASSUMED_SHAPES = (0.5, 4.0)
_NO_SHAPE = (
    "These data cannot show how the failure rate changes with age. The estimates take it to be "
    "constant, and the intervals allow for Weibull shapes from {:g} to {:g}."
).format(*_ASSUMED_SHAPES)


@dataclass(frozen=True, eq=False)
class PlausibleModels(Plotted):
    """The first of `fits` gives the estimates. `warnings` hold for every answer."""

    fits: tuple[Fit, ...] = field(repr=False)
    warnings: tuple[str, ...] = ()

    @property
    def models(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(each.model.id for each in self.fits))

    def uncertainty(
        self, method: str | None = None, level: float = 0.95, **options: Any
    ) -> Envelope:
        """The union of the models' intervals of one kind. The arguments are `Fit.uncertainty`'s."""
        check_level(level)
        stricter = level if method == "bootstrap" else 1 - (1 - level) * _FLEXIBLE_MISSES
        members = tuple(
            each.uncertainty(method, stricter if each.model.id in FLEXIBLE else level, **options)
            for each in self.fits
        )
        return Envelope(self.fits[0], level, members, self.warnings)


def plausible_models(
    sample: Sample | ArrayLike, executor: Executor | None = None, progress: Progress | None = None
) -> PlausibleModels:
    """The standard laws that fit `sample` about as well as the best of them.

    It serves wherever a fit does, and saves fitting them again for each question.

    >>> "weibull" in ld.plausible_models(ld.dataset("genfan")).models
    True
    """
    sample = as_sample(sample)
    made = in_order(partial(_usable_fit, sample), SIMPLE + FLEXIBLE, executor, progress)
    if chosen := _plausible(filter(None, made)):
        return PlausibleModels(chosen, fit_warnings(chosen[0]))
    constant = fit("exponential", sample)
    held = (_usable_fit(sample, "weibull", {"shape": shape}) for shape in _ASSUMED_SHAPES)
    return PlausibleModels((constant, *filter(None, held)), (_NO_SHAPE,))


def _usable_fit(sample: Sample, model: str, fixed: Mapping[str, float] | None = None) -> Fit | None:
    try:
        made = fit(model, sample, fixed=fixed)
    except InputError:
        return None
    return None if made.status == UNBOUNDED or made.stalled or flaw_of(made) else made


def _plausible(made: Iterable[Fit]) -> tuple[Fit, ...]:
    """Gaps are counted from the best simple model, so a lucky flexible one shuts nothing out."""
    regular = sorted((each for each in made if each.status == REGULAR), key=_score)
    simple = [each for each in regular if each.model.id in SIMPLE]
    if not simple:
        return ()
    best = _score(simple[0])
    flexible = [each for each in regular if each not in simple]
    if flexible and _score(flexible[0]) < best - FAR_WORSE:
        return tuple(each for each in flexible if _score(each) <= _score(flexible[0]) + FAR_WORSE)
    close, flexible = (
        [f for f in fits if _score(f) <= best + ABOUT_AS_WELL] for fits in (simple, flexible)
    )
    # The estimate is from the most familiar law that is as good as the best, so that it does not
    # leap from one law to another on a tie. More parameters must earn the lead.
    good = (each for each in close if _score(each) <= best + AS_GOOD)
    familiar = min(good, key=lambda each: SIMPLE.index(each.model.id))
    close.sort(key=lambda each: each is not familiar)
    leads = flexible and _score(flexible[0]) < best - AS_GOOD
    return (*flexible, *close) if leads else (*close, *flexible)


def _score(made: Fit) -> float:
    """AICc, with any weights scaled to sum to Kish's effective number of units."""
    rows = made.sample
    loglik = made.loglik * rows.mass.sum() / (rows.mass @ rows.weight)
    return 2 * made.k * rows.n / max(rows.n - made.k - 1, 0.5) - 2 * loglik
