"""The results in a saved analysis. They are a record, and nothing is ever computed from them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from lifedist.fitting.verdict import REGULAR
from lifedist.reliability import Answer
from lifedist.reports.analysis_fields import NULL, NUMBER, Fields, damaged
from lifedist.reports.study.findings import Findings

_CRITERIA = ("loglik", "aicc")
_ENDS = ("estimate", "lower", "upper")
_MOST_RECORDS = 1000


@dataclass(frozen=True)
class SavedFit:
    model: str
    status: str
    loglik: float
    aicc: float
    parameters: dict[str, float]


@dataclass(frozen=True)
class SavedAnswer:
    """`question` is its name among the Reliability page's, such as 'b10'.

    `models` are the ids behind its interval, with the estimate's own first.
    """

    question: str
    estimate: float
    lower: float
    upper: float
    sentence: str
    models: tuple[str, ...] = ()


@dataclass(frozen=True)
class Results:
    """`fits` come best first. `model` is the one that gave the answers."""

    model: str | None
    fits: tuple[SavedFit, ...]
    answers: tuple[SavedAnswer, ...]

    @classmethod
    def of(cls, findings: Findings) -> Results:
        ranking = findings.comparison.ranking if findings.comparison else ()
        fits = tuple(
            SavedFit(
                entry.id,
                entry.status,
                entry.figure("loglik"),
                entry.figure("aicc"),
                entry.estimate.get("params", {}),
            )
            for entry in ranking
        )
        answers = tuple(_saved(name, answer) for name, answer in findings.answers.items()) + tuple(
            _beside_the_questions(findings)
        )
        fit = findings.uncertainty.fit if findings.uncertainty else findings.fit
        return cls(fit.model.id if fit else None, fits, answers)

    def changes(self, now: Results) -> pd.DataFrame:
        """By figure, `saved` and `now`: those that differ by more than a search's own noise."""
        before = self._figures()
        after = dict.fromkeys(before, (math.nan, 0.0)) | now._figures()
        names = [name for name in before if not _close(before[name], after[name])]
        rows = [(before[name][0], after[name][0]) for name in names]
        return pd.DataFrame(rows, pd.Index(names, name="figure"), ["saved", "now"], dtype=float)

    def _figures(self) -> dict[str, tuple[float, float]]:
        """Each with the difference that counts. The parameters of a limit are arbitrary."""
        figures = {}
        for fit in self.fits:
            figures[f"{fit.model}: log-likelihood"] = fit.loglik, 0.01
            if fit.status == REGULAR:
                for name, value in fit.parameters.items():
                    figures[f"{fit.model}: {name}"] = value, 1e-2 * abs(value)
        for answer in self.answers:
            for end in _ENDS:
                value = getattr(answer, end)
                figures[f"{answer.question}: {end}"] = value, 1e-3 * abs(value)
        return figures


def _saved(name: str, answer: Answer) -> SavedAnswer:
    return SavedAnswer(name, answer.estimate, answer.low, answer.high, str(answer), answer.models)


def _beside_the_questions(findings: Findings) -> Iterator[SavedAnswer]:
    if modes := findings.modes:
        yield _saved("b10 from the modes", modes.whole)
        yield from (_saved(f"b10 of mode {each.name}", each.life) for each in modes.modes)
    if bounds := findings.weibayes:
        least = float(bounds.distribution.ppf(bounds.life.percent / 100))
        yield SavedAnswer("weibayes b10", math.nan, least, math.inf, str(bounds), ("weibull",))
    if returns := findings.warranty:
        expected, low, high = map(float, (returns.total.estimate, *returns.total))
        yield SavedAnswer("warranty", expected, low, high, str(returns), (returns.fit.model.id,))


def results_record(results: Results) -> dict[str, Any]:
    return _written(asdict(results))


def read_results(fields: Fields) -> Results:
    def fit(record: Fields) -> SavedFit:
        loglik, aicc = (_number(record, name) for name in _CRITERIA)
        given = record.part("parameters")
        values = {name: _number(given, name) for name in given.values}
        return SavedFit(record.get("model", str), record.get("status", str), loglik, aicc, values)

    def answer(record: Fields) -> SavedAnswer:
        estimate, lower, upper = (_number(record, end) for end in _ENDS)
        question, sentence = record.get("question", str), record.get("sentence", str)
        models = tuple(record.items("models", [str], []))
        return SavedAnswer(question, estimate, lower, upper, sentence, models)

    fits, answers = fields.parts("fits"), fields.parts("answers")
    if len(fits) + len(answers) > _MOST_RECORDS:
        raise damaged("it has more results than any analysis gives")
    model = fields.get("model", str, NULL)
    return Results(model, tuple(map(fit, fits)), tuple(map(answer, answers)))


def _close(saved: tuple[float, float], now: tuple[float, float]) -> bool:
    tolerance = now[1] if math.isfinite(now[1]) else 0.0
    with np.errstate(over="ignore"):
        return bool(np.isclose(saved[0], now[0], rtol=0, atol=tolerance, equal_nan=True))


def _written(value: Any) -> Any:
    """JSON has neither NaN nor infinity."""
    if isinstance(value, dict):
        return {name: _written(each) for name, each in value.items()}
    if isinstance(value, tuple):
        return list(map(_written, value))
    if not isinstance(value, float) or math.isfinite(value):
        return value
    return None if math.isnan(value) else str(value)


def _number(fields: Fields, name: str) -> float:
    value = fields.get(name, *NUMBER, str, NULL)
    try:
        return math.nan if value is None else float(value)
    except (ValueError, OverflowError):
        raise damaged(f"'{fields.place}{name[:40]}' should be a number") from None
