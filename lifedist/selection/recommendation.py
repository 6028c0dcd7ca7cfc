"""Which of the ranked models to use, and why, in plain words."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from lifedist.fitting.verdict import REGULAR
from lifedist.fitting.wording import NO_SCALE
from lifedist.selection.entries import CLIFF, TINY_COMPONENT, Entry
from lifedist.selection.likelihood_ratio import p_is
from lifedist.selection.misfit import POOR_FIT

# Burnham and Anderson's rules of thumb for a difference in AICc.
AS_GOOD, FAR_WORSE = 2.0, 10.0


@dataclass(frozen=True)
class Recommendation:
    """`model` is an id, or None if nothing could be ranked. `cautions` come gravest first.

    `warnings` are those of the cautions that put the model's answers in doubt.
    """

    model: str | None
    headline: str
    reason: str
    cautions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        return " ".join((self.headline, self.reason, *self.cautions))

    def unsaid(self, entry: Entry) -> tuple[str, ...]:
        """A fit's notes, less the one that the cautions give for the recommended model."""
        said = entry.id == self.model
        return tuple(note for note in entry.notes if not (said and note.startswith(NO_SCALE)))


def recommend(ranking: Sequence[Entry], about_data: Sequence[str] = ()) -> Recommendation:
    """The regular model with the fewest parameters within 2 AICc of the best.

    Cliffs, fits with a tiny component and, where others will do, poor fits are first set aside.
    If there is none, the rule is applied among the regular models alone, unless they are all far
    worse than the best: then it is applied among the limits. Warnings `about_data` come first,
    because they may be the cause of the others.
    """
    ranked = [entry for entry in ranking if math.isfinite(entry.figure("aicc"))]
    if not ranked:
        example = next((f" {entry.name}: {entry.notes[0]}" for entry in ranking), "")
        return Recommendation(None, "No model can be recommended.", f"None has a rank.{example}")
    leader, ranked = ranked[0], _eligible(ranked)
    if not ranked:
        reason = f"Every fit is flawed: {leader.name} {_objection(leader)}. Add the classics."
        return Recommendation(None, "No model can be recommended.", reason)
    best = ranked[0]
    regular = [entry for entry in ranked if entry.status == REGULAR]
    doubts = []
    if regular and _gap(regular[0], best) <= AS_GOOD:
        pick = _simplest(regular, best)
        reason = _within_reach(pick, ranked, len(ranking))
    elif regular and _gap(regular[0], best) <= FAR_WORSE:
        pick = _simplest(regular, regular[0])
        reason = "Of the models with a regular maximum, it " + (
            "has the lowest AICc."
            if pick is regular[0]
            else f"is the simplest within {AS_GOOD:g} AICc of their best, {regular[0].name}."
        )
        doubts.append(
            f"No regular model is within {AS_GOOD:g} AICc of the best. {best.name} is better by "
            f"{_gap(pick, best):.1f}, but only in a limit, where some of its parameters cannot be "
            "estimated. Look at both curves."
        )
    else:
        pick = _simplest(ranked, best)
        reason = _within_reach(pick, ranked, len(ranking))
        doubts.append(_only_a_limit(pick, regular))
    aside = _set_aside(leader, best)
    if _gap(best, leader) > FAR_WORSE:
        doubts += aside
    warnings = (*about_data, *_poor_fit(pick, ranked), *doubts)
    cautions = tuple(dict.fromkeys((*warnings, *aside, *_one_shape(pick), *_no_scale(pick))))
    return Recommendation(pick.id, f"Recommended: {pick.name}.", reason, cautions, warnings)


def _eligible(ranked: Sequence[Entry]) -> list[Entry]:
    sound = [entry for entry in ranked if not entry.flaw]
    fitting = [entry for entry in sound if not entry.misfit_p < POOR_FIT]
    return fitting if fitting and _gap(fitting[0], sound[0]) <= FAR_WORSE else sound


def _gap(entry: Entry, other: Entry) -> float:
    return entry.figure("aicc") - other.figure("aicc")


def _simplest(entries: Sequence[Entry], best: Entry) -> Entry:
    return min((entry for entry in entries if _gap(entry, best) <= AS_GOOD), key=lambda e: e.k)


def _within_reach(pick: Entry, ranked: Sequence[Entry], tried: int) -> str:
    best, *others = ranked
    if not others:
        return "It is the only model with a sound fit, so it has been compared with no other."
    if pick is not best:
        merit = (
            f"has fewer parameters ({pick.k} against {best.k})"
            if pick.k < best.k
            else "has a regular maximum, where that one reaches only a limit"
        )
        return (
            f"Its AICc is within {_gap(pick, best):.1f} of the lowest, that of {best.name}, which "
            f"is too close for these data to choose between them, and it {merit}."
        )
    lowest = f"It has the lowest AICc of the {len(ranked)} models"
    lowest += " left after flawed, poor and unranked fits" * (len(ranked) < tried)
    close = [entry for entry in others if _gap(entry, best) <= AS_GOOD]
    if not close:
        return f"{lowest}, and the next, {others[0].name}, is {_gap(others[0], best):.1f} behind."
    rivals = f"{close[0].name} is" if len(close) == 1 else f"{len(close)} others are"
    return f"{lowest}. {rivals} within {AS_GOOD:g} of it, but no regular one that close is simpler."


def _only_a_limit(pick: Entry, regular: Sequence[Entry]) -> str:
    rival = (
        f"The best regular model, {regular[0].name}, is far worse, by "
        f"{_gap(regular[0], pick):.1f} AICc."
        if regular
        else "None of the models has a regular maximum."
    )
    return (
        "This fit is only a limit: its curve describes the data, but some of its parameters cannot "
        f"be estimated, and it should not be trusted beyond the data. {rival}"
    )


def _poor_fit(pick: Entry, ranked: Sequence[Entry]) -> list[str]:
    if not pick.misfit_p < POOR_FIT:
        return []
    test = "Anderson-Darling" if "ad_p" in pick.figures else "failures seen against expected"
    evidence = f"{test}, {p_is(pick.misfit_p)}"
    opening = "Even the best fit is poor" if ranked[0].misfit_p < POOR_FIT else "Its fit is poor"
    return [
        f"{opening}: the data depart from its curve by more than chance allows ({evidence}). "
        "See how far in the plots, and try more flexible models before you rely on it."
    ]


def _objection(entry: Entry) -> str:
    return {
        CLIFF: "is a cliff, with an edge sharper than so few failures can show",
        TINY_COMPONENT: "has a component that serves so few failures that it may be chance",
    }.get(entry.flaw, "departs from the data by more than chance allows")


def _set_aside(leader: Entry, best: Entry) -> list[str]:
    caution = (
        f"{leader.name} heads the table, by {_gap(best, leader):.1f} AICc, but was set aside: it "
        f"{_objection(leader)}."
    )
    return [] if leader is best else [caution]


def _one_shape(pick: Entry) -> list[str]:
    caution = (
        f"{pick.name} cannot learn the shape of the failure rate, so its own intervals are too "
        "narrow unless that shape is known. Answers that allow for the choice of model are safer."
    )
    return [caution] if pick.k == 1 else []


def _no_scale(pick: Entry) -> list[str]:
    caution = (
        f"{pick.name} has no scale parameter, so its fit and rank change with the unit of time. "
        f"The model 'scaled({pick.id})' adds one."
    )
    return [] if pick.has_scale else [caution]
