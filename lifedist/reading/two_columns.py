"""Failures in one column and suspensions in another: their times, or their numbers."""

from __future__ import annotations

import numpy as np

from lifedist.arrays import Floats, Mask
from lifedist.reading import vocabulary as known
from lifedist.reading.cells import Cells
from lifedist.reading.findings import Reply, Unanswered, quoted

PAIRS = {"one-unit": "One unit: the earlier time is what happened", "two-units": "Two units"}
SCHEMES = {
    "once": "Each unit was inspected once, and any failure came before that",
    "repeatedly": "Units were inspected repeatedly, and failed since the last time",
    "continuously": "Units were watched continuously, and failed at these very times",
}
# For each row of the table, the lower end, the upper end and the number of units.
Part = tuple[Floats, Floats, Floats]


def read_two_columns(cells: Cells, status: np.ndarray | None) -> list[Part]:
    """The failures, and then any suspensions."""
    if cells.roles.keys() & {"time", "upper", "end"}:
        return _life_table(cells)
    return _two_lists(cells) if status is None else [_chosen_by_status(cells, status)]


def _two_lists(cells: Cells) -> list[Part]:
    lower, upper = cells.times("failures", None, required=False)
    failed = ~cells.numbers("failures").missing
    if "suspensions" not in cells.roles:
        cells.faults.add(~failed, "is missing, and so is a suspension", cells["failures"])
        return [(lower, upper, failed.astype(float))]
    last, never = _suspended_at(*cells.times("suspensions", None, required=False))
    running = ~cells.numbers("suspensions").missing
    cells.faults.add(~failed & ~running, "is missing, and so is a suspension", cells["failures"])
    if (failed & running).any() and _pairs(cells, failed, running) == "one-unit":
        cells.findings.assume("A row with two times is one unit, and the earlier is what happened.")
        failed &= ~(running & (upper > last))
        running &= ~failed
    return [(lower, upper, failed.astype(float)), (last, never, running.astype(float))]


def _pairs(cells: Cells, failed: Mask, running: Mask) -> str:
    """Whether a row that has both times is two units from two lists, or one unit."""
    if cells.options.pairs is None:
        name = cells.roles["suspensions"].name
        # Lists run down from the top. A gap above a time says that the rows are units.
        sound = ~cells.faults.found
        gaps = any((np.diff(1 * filled[sound]) > 0).any() for filled in (failed, running))
        answers = [Reply(label, {"pairs": meaning}) for meaning, label in PAIRS.items()]
        even = bool((failed == running).all())
        latent = name.has(known.TWO_WAY_CENSORING) and (even or running.all())
        if gaps or latent or name.has(known.SO_FAR):
            raise Unanswered(
                f"Row {cells['failures'].index[np.argmax(failed & running)]} has a time in both "
                f"{quoted(cells.roles['failures'].label)} and {quoted(name.text)}. Is that one "
                "unit or two?",
                answers,
            )
        if even or cells.others:
            sentence = "A row with both a failure and a suspension counts as two units."
            cells.findings.caution(sentence, answers[0])
    cells.findings.choices["pairs"] = cells.options.pairs or "two-units"
    return cells.findings.choices["pairs"]


def _chosen_by_status(cells: Cells, status: np.ndarray) -> Part:
    """A failure time, a censoring time, and a status that says which of them came first."""
    lower, upper = cells.times("failures", status, required=False)
    last = cells.optional("suspensions", np.nan)
    running = status == "running"
    cells.faults.add(
        ~running & (upper > last), "is after the unit was suspended", cells["failures"]
    )
    lower = np.where(running, np.fmin(lower, last), lower)
    cells.faults.add(np.isnan(lower) | np.isnan(upper), "is missing", cells["failures"])
    cells.findings.assume("Each row is one unit, at the earlier of its two times.")
    return lower, upper, np.ones(len(lower))


def _life_table(cells: Cells) -> list[Part]:
    if "time" in cells.roles:
        lower, upper = cells.times("time", None)
    else:
        first, second = ("lower", "upper") if "upper" in cells.roles else ("start", "end")
        lower, upper = cells.interval(first, second, None)
    failures = cells.counts("failures", blank=0.0)
    survivors = next((role for role in ("suspensions", "tested") if role in cells.roles), None)
    if survivors is None:
        return [(lower, upper, failures)]
    if ((lower < upper) & np.isfinite(upper)).any():
        cells.findings.assume("Units suspended in an interval ran to its end.")
    leavers = _leavers(cells, survivors, failures, bool((lower == upper).all()))
    return [(lower, upper, failures), (*_suspended_at(lower, upper), leavers)]


def _leavers(cells: Cells, role: str, failures: Floats, at_times: bool) -> Floats:
    """How many are last seen at each row. The column may count all that are left instead."""
    counts, name = cells.counts(role, blank=0.0), cells.roles[role].name
    includes_failures = role == "tested" or name.has(known.AT_RISK)
    left = counts - failures if includes_failures else counts
    cells.faults.add(left < 0, "is fewer than the failures", cells[role])
    leavers = left - np.r_[(left + failures)[1:], 0]
    adds_up = len(counts) > 2 and failures[1:].any() and not leavers[:-1].any()
    inspected = cells.options.inspected
    at_risk = role == "suspensions" and includes_failures
    if inspected is None and at_times and not (adds_up or at_risk):
        inspected = _doubt_the_scheme(cells, role, left, dwindles=bool((leavers >= 0).all()))
    if inspected == "once" or not (includes_failures or adds_up):
        return left
    cells.faults.add(leavers < 0, "is too few for the rows below it", cells[role])
    cells.findings.assume(
        f"{quoted(name.text)} counts the units left {'before' if includes_failures else 'after'} "
        "each row's failures. Any that are gone by the next row were suspended at this one."
    )
    return leavers


def _doubt_the_scheme(cells: Cells, role: str, left: Floats, dwindles: bool) -> str | None:
    """Survivors at every age may be units that were each inspected once (current status)."""
    survivors, time = cells.roles[role], cells.roles.get("time")
    at_inspections = time is not None and time.name.has(known.INSPECTION)
    leaving = survivors.name.has(known.CENSORED) and not (at_inspections and len(left) > 2)
    if time is None or (role == "suspensions" and (leaving or not left[:-1].all())):
        return None
    once, same = role == "tested" and not dwindles, role == "tested" and dwindles
    scheme = "once" if once else "repeatedly" if at_inspections else "continuously"
    cells.findings.choices["inspected"] = scheme
    possible = [name for name in SCHEMES if name != scheme and not once]
    cells.findings.caution(
        f"{survivors} is read as {'the units left' if same else 'other units'} at each {time}. "
        f"{SCHEMES[scheme]}."
        + " If it counts the same ones again, give only those that leave at each time."
        * (role == "suspensions"),
        *(Reply(SCHEMES[name], {"inspected": name}) for name in possible),
    )
    return scheme


def _suspended_at(lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    return np.where(np.isinf(upper), lower, upper), np.full(len(upper), np.inf)
