"""Whether a model with fewer parameters does as well as a published one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from lifedist.models.model import Model
from lifedist.samples.sample import Sample
from lifedist.selection.comparison import Comparison, Models
from lifedist.selection.entries import Entry, submodels_of
from lifedist.selection.fit import Fit
from lifedist.selection.lineups import chosen_models
from lifedist.selection.recommendation import AS_GOOD
from lifedist.selection.rival_candidates import catalogue_up_to
from lifedist.selection.rivals import strongest_of


@dataclass(frozen=True, eq=False)
class Simpler:
    """`as_good` has the ids of those within 2 AICc of the published model's best, or better.

    `does_as_well` is None if there is nothing to compare.
    """

    does_as_well: bool | None
    as_good: tuple[str, ...]
    reason: str
    comparison: Comparison = field(repr=False)

    @property
    def best(self) -> str:
        """The name of the best that does as well, or 'none'."""
        return str(self.comparison.table.at[self.as_good[0], "name"]) if self.as_good else "none"


def simpler_models(model: Model, sample: Sample, among: Models) -> list[Model]:
    """Its sub-models, and those of `among`, or of the catalogue, that have fewer parameters."""
    others = catalogue_up_to(model.size, sample) if among is None else chosen_models(among, sample)
    offered = dict.fromkeys([*submodels_of(model), *others])
    return [each for each in offered if each.size < model.size]


def against_simpler(ours: Fit | None, sample: Sample, entries: Sequence[Entry]) -> Simpler:
    comparison = Comparison(sample, tuple(entries))
    ranked = strongest_of(comparison.ranking)
    if not ranked:
        return Simpler(
            None, (), "There is no simpler model with a sound fit to compare.", comparison
        )
    best, which = ranked[0], f"The best of the {len(entries)} simpler models tried"
    which = which if len(entries) > 1 else "The only simpler model tried"
    if ours is None or not abs(ours.aicc) >= 0:
        reason = f"It has no AICc to compare. {which} is {best.name}."
        return Simpler(None, (), reason, comparison)
    as_good = tuple(each.id for each in ranked if each.figure("aicc") <= ours.aicc + AS_GOOD)
    behind = best.figure("aicc") - ours.aicc
    figures = (
        f"{best.name}, with {best.k} parameter{'s' * (best.k > 1)} against {ours.k}, has an AICc "
        f"of {best.figure('aicc'):,.2f} against {ours.aicc:,.2f}."
    )
    outcome = "No simpler model does as well."
    if as_good:
        outcome = f"A simpler model does {'better' if behind < -AS_GOOD else 'as well'}."
    return Simpler(bool(as_good), as_good, f"{outcome} {which}, {figures}", comparison)
