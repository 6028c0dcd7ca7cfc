"""The sections of the report that give results."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import pandas as pd

from lifedist.fitting.verdict import REGULAR, UNBOUNDED
from lifedist.formatting import Format, format_cell, format_p_value, format_percent
from lifedist.models.catalogue import CATALOGUE
from lifedist.regression import Regression
from lifedist.reliability import Question
from lifedist.reliability.groupings import not_groupings
from lifedist.reliability.policies import BurnIn, Replacement
from lifedist.reliability.tables import Tabled, group_table
from lifedist.reliability.wording import given
from lifedist.reports.fit_tables import (
    LABELS,
    all_estimates,
    component_table,
    estimate_table,
    maxima_table,
)
from lifedist.reports.notation import marks_explained
from lifedist.reports.ranking import FORMATS
from lifedist.reports.study.document import Block, Table, Text, small_print, texts
from lifedist.reports.study.findings import Findings
from lifedist.selection.comparison import Comparison
from lifedist.selection.fit import Fit
from lifedist.selection.goodness import STATISTICS

RANKING = ["rank", "name", "status", "flaw", "k", "loglik", "aic", "aicc", "bic", "delta", "weight"]
TEST_FORMATS: dict[str, Format] = {"z": ".2f", "statistic": ".2f", "p": format_p_value}


def ranking(findings: Findings) -> Iterator[Block]:
    comparison = findings.comparison
    if comparison is None:
        return
    table, recommendation = comparison.table.reset_index(drop=True), comparison.recommendation
    yield ranking_table(comparison)
    yield from notes_on_models(comparison)
    yield from small_print(*(c for c in recommendation.cautions if c not in findings.warnings))
    if len(fitted := all_estimates(comparison)):
        yield Table("Estimates of all the models", fitted, LABELS)
    if "ks" in table and len(distances := table.filter(["name", *STATISTICS]).dropna(subset="ks")):
        distances = distances.dropna(axis="columns", how="all")
        yield Table("Distance from the data", distances, LABELS, FORMATS)
        yield from small_print(*marks_explained([LABELS[name] for name in distances], []))


def ranking_table(comparison: Comparison) -> Table:
    table = comparison.table.reset_index(drop=True)[RANKING]
    shown = table if table["flaw"].any() else table.drop(columns="flaw")
    return Table("Models by AICc, best first", shown, LABELS, FORMATS)


def estimates(findings: Findings) -> Iterator[Block]:
    fit, plan = findings.fit, findings.plan
    if fit is None or plan is None:
        return
    level = plan.for_parameters.level
    why = "" if findings.analysis.model else "It is the recommended model. "
    why += f"It is defined as {fit.model.id}. " * (fit.model.id not in CATALOGUE)
    yield Text(why + status_sentence(fit), lead=f"{fit.model.name}.")
    yield from texts(fit.notes, "small" if fit.status == REGULAR else "warning")
    if (table := findings.parameters) is not None:
        yield headed(f"Parameters of {fit.model.name}", table, level)
        yield from small_print(*table.attrs["notes"])
    else:
        yield headed("Parameters, with Wald intervals", estimate_table(fit, level), level)
        yield Text(findings.missing["parameters"], "warning")
    if fit.components:
        formats: dict[str, Format] = {"failures": ",.1f", "share": format_percent}
        yield headed("Components", component_table(fit), level, formats)
    if fit.other_maxima:
        formats = {"loglik": FORMATS["loglik"]}
        yield headed("This maximum, and the lower ones found", maxima_table(fit), level, formats)
    yield from _held(findings, level)


def answers(findings: Findings) -> Iterator[Block]:
    if "uncertainty" in findings.missing:
        yield Text(findings.missing["uncertainty"], "warning", "There are no answers.")
    if findings.uncertainty is None or findings.plan is None:
        return
    found, spreads, unit = findings.answers, findings.spreads, findings.analysis.data.sample.unit
    doubts = {
        name: " ".join(
            text
            for text in (*each.warnings, spreads[name].disagreement if name in spreads else "")
            if text and text not in findings.warnings
        )
        for name, each in found.items()
    }
    if findings.analysis.settings.reports("summary"):
        overall = " The warnings in the summary hold for every answer." * bool(findings.warnings)
        yield Text(findings.basis + overall)
    else:
        yield Text(findings.basis)
        yield from texts([*findings.analysis.data.cautions, *findings.warnings], "warning")
    rows = [
        (each.heading, each.figure, each.range or None, "see below" * bool(doubts[name]))
        for name, each in findings.answers.items()
    ]
    table = pd.DataFrame(rows, columns=["Question", "Answer", sureness(findings), "Warning"])
    yield Table(
        f"Answers from {findings.uncertainty.fit.model.name}",
        table if any(doubts.values()) else table.drop(columns="Warning"),
    )
    notes = Counter(note for answer in findings.answers.values() for note in answer.notes)
    shared = [note for note, count in notes.items() if count == len(found) > 1]
    yield from small_print(*shared)
    for name, question in findings.plan.questions.items():
        lead = f"{question.heading(unit)}."
        if answer := found.get(name):
            spread = spreads.get(name)
            yield Text(answer.sentence + costs(question, unit), lead=lead)
            yield from texts([doubts[name]], "warning")
            own = [note for note in answer.notes if note not in shared]
            yield from small_print(
                spread.sentence if spread and len(spread.table) > 1 else "", *own
            )
        else:
            yield Text(f"There is no answer. {findings.missing[name]}", lead=lead)


def sureness(findings: Findings) -> str:
    """What the answers' ranges are called."""
    kind = (
        "Credible"
        if findings.uncertainty and findings.uncertainty.method == "bayes"
        else "Confidence"
    )
    return f"{kind} {'interval' if findings.analysis.settings.side == 'both' else 'bound'}"


def groups(findings: Findings) -> Iterator[Block]:
    found, plan = findings.groups, findings.plan
    yield from texts([] if findings.modes else not_groupings(findings.analysis.data), "small")
    if found is None or plan is None:
        yield from texts([findings.missing.get("groups", "")], "plain")
        return
    level = plan.for_answers.level
    yield Text(f"{found.sentence} {found.basis}", lead=f"By {found.column}.")
    yield from texts(found.warnings, "warning")
    yield headed("Tests of the groups", found.test_table(), level, TEST_FORMATS)
    yield from tabled(group_table(found, plan.side))
    yield from small_print(*found.notes)


def notes_on_models(comparison: Comparison) -> Iterator[Block]:
    for entry in comparison.ranking:
        if entry.status != REGULAR or entry.flaw or pd.isna(entry.figure("aicc")):
            yield Text(entry.notes[0], "small", f"{entry.name}.")
    if unscaled := [entry.name for entry in comparison.ranking if not entry.has_scale]:
        names = ", ".join(unscaled)
        yield Text(
            f"These fits change with the unit of time, for want of a scale: {names}.", "small"
        )


def costs(question: Question, unit: str) -> str:
    """On the page they stand in boxes above the answer, whose sentence leaves them out."""
    if isinstance(question, Replacement):
        return (
            f" A failure is taken to cost {question.failure_cost:g}, and a planned change "
            f"{question.planned_cost:g}."
        )
    if isinstance(question, BurnIn):
        return (
            f" A failure within a warranty of {given(question.mission, unit)} is taken to cost "
            f"{question.field_cost:g}, a unit lost in test {question.scrap_cost:g}, and testing a "
            f"unit {question.time_cost:g} for each unit of time."
        )
    return ""


def _held(findings: Findings, level: float) -> Iterator[Block]:
    fit, lead = findings.held, "With parameters held."
    if fit is None or fit.status == UNBOUNDED:
        if reason := fit.notes[0] if fit else findings.missing.get("held"):
            yield Text(reason, lead=lead)
        return
    yield Text(f"{status_sentence(fit)} The rest of this report holds none.", lead=lead)
    yield from texts(fit.notes[: fit.status != REGULAR], "warning")
    table = estimate_table(fit, level).drop(columns=["z", "p"])
    yield headed("Parameters with some held, and Wald intervals", table, level)


def status_sentence(fit: Fit | Regression) -> str:
    loglik, aicc = (
        format_cell(fit.loglik, FORMATS["loglik"]),
        format_cell(fit.aicc, FORMATS["aicc"]),
    )
    return (
        f"Its status is {fit.status}, with a log-likelihood of {loglik} and an AICc of {aicc}, "
        f"for {fit.k} free parameter{'s' * (fit.k != 1)}."
    )


def tabled(table: Tabled) -> Iterator[Block]:
    yield Table(table.name, table.frame, table.labels, table.formats)
    yield from (Text(note, "small", f"{row}.") for row, note in table.notes.items())


def headed(
    name: str, frame: pd.DataFrame, level: float, formats: dict[str, Format] | None = None
) -> Table:
    """With the usual headings, and without a column of notes that is empty."""
    if "note" in frame and not frame["note"].any():
        frame = frame.drop(columns="note")
    words = "parameter term test group component maximum estimate note share failures units status"
    labels = {word: word.capitalize() for word in words.split()}
    labels |= {end: f"{end.capitalize()} {format_percent(level)}" for end in ("lower", "upper")}
    labels |= {"se": "Std. error", "kind": "Interval", "statistic": "Chi-squared"}
    labels |= {"loglik": LABELS["loglik"]}
    return Table(name, frame, labels, formats or {})
