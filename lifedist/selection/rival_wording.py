"""What a search for rivals did, and what it found, in sentences."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from lifedist.formatting import listed
from lifedist.selection.entries import Entry
from lifedist.selection.recommendation import AS_GOOD

ON_TRIAL, SUBMODEL, LISTED, BUILT = "this model", "sub-model", "catalogue", "built"
_CLEAR = 2.0  # standard errors


def method(counts: Mapping[str, int], size: int, folds: int) -> str:
    kinds = {
        SUBMODEL: "of its own sub-models",
        LISTED: "from the catalogue",
        BUILT: "built from generators, sums and mixtures",
    }
    parts = (
        "none"
        if not any(counts.values())
        else listed(f"{count} {kinds[role]}" for role, count in counts.items() if count)
    )
    text = (
        f"{sum(counts.values())} other models with at most {size} parameter{'s' * (size > 1)} "
        f"were tried: {parts}. The strongest are those with the lowest AICc, leaving out cliffs, "
        "fits with a tiny component, and repeats of one curve under other names."
    )
    if folds:
        text += (
            f" The log score is the log-likelihood of each of {folds} random folds of the units, "
            "under a fit to the rest, summed."
        )
    return text


def by_aicc(model: str, ranking: Sequence[Entry]) -> str:
    own = next(entry for entry in ranking if entry.id == model)
    if not math.isfinite(own.figure("aicc")):
        return f"{own.name} has no rank to set against its rivals'. {own.notes[0]}"
    sound = (e for e in ranking if e is not own and math.isfinite(e.figure("aicc")) and not e.flaw)
    if (best := next(sound, None)) is None:
        return "No rival could be ranked."
    lead = best.figure("aicc") - own.figure("aicc")
    if lead > AS_GOOD:
        text = f"{own.name} beats every rival: the nearest, {best.name}, is {lead:.1f} AICc behind."
    elif lead >= -AS_GOOD:
        fewer = f", with fewer parameters ({best.k} against {own.k})" * (best.k < own.k)
        text = f"{best.name} does as well as {own.name}, to within {abs(lead):.1f} AICc{fewer}."
    else:
        text = f"{best.name} beats {own.name}, by {-lead:.1f} AICc."
    return text + f" The fit of {own.name} has a {own.flaw}, which flatters it." * bool(own.flaw)


def by_score(name: str, own: float, search: float, error: float) -> str:
    """`search` is the score of the best rival, chosen anew without each fold."""
    if not (math.isfinite(own) and math.isfinite(search)):
        who, score = ("the best rival", search) if math.isfinite(own) else (name, own)
        why = "could not be fitted" if math.isnan(score) else "gave some of those units no chance"
        return f"The log scores cannot be compared: with one fold held out, {who} {why}."
    gap = own - search
    if abs(gap) <= _CLEAR * error:
        outcome = "is not clearly better or worse"
    else:
        outcome = f"predicts {'better' if gap > 0 else 'worse'}"
    return (
        f"In cross-validation, {name} {outcome} than a rival that is picked anew for each fold, "
        f"by its AICc: log scores of {own:,.1f} and {search:,.1f}, whose difference has a standard "
        f"error of {error:,.1f}."
    )
