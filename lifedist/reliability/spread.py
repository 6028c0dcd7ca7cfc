"""How much an answer owes to the choice of model."""

from __future__ import annotations

import math
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial

import pandas as pd

from lifedist.display import Plotted, Shown
from lifedist.errors import InputError
from lifedist.fitting.specification import Specification
from lifedist.reliability.answers import Answer, Question
from lifedist.reliability.wording import opening
from lifedist.samples.sample import Sample
from lifedist.selection.comparison import Comparison
from lifedist.selection.entries import flaw_of
from lifedist.selection.fit import Fit
from lifedist.selection.plausible import ABOUT_AS_WELL
from lifedist.selection.recommendation import FAR_WORSE
from lifedist.uncertainty.intervals import Interval, two_sided_level
from lifedist.workers import in_order
from lifedist.workers.tasks import Progress


@dataclass(frozen=True, eq=False)
class Spread(Plotted, Shown):
    """What `across_models` gives: one question's answer under each close model.

    `table` is by model id, best first: name, delta (AICc above the best), status, estimate, lower,
    upper and figure, which is the estimate as text. The answer's own model is always in it.
    `better` names a model that fits clearly better than the answer's own, and `disagreement` one
    whose figure lies outside the answer's interval. Each is a sentence, or ''.

    >>> fans = ld.Comparison.of(ld.dataset("genfan"), "weibull, gamma")
    >>> spread = ld.reliability.across_models(ld.reliability.b_life(fans.fit("gamma")), fans)
    >>> len(spread.table), spread.disagreement
    (2, '')
    """

    answer: Answer = field(repr=False)
    table: pd.DataFrame = field(repr=False)
    sentence: str
    better: str
    disagreement: str

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(filter(None, [self.better, self.disagreement]))

    def __str__(self) -> str:
        return " ".join([self.sentence, *self.warnings])


def across_models(
    answer: Answer,
    comparison: Comparison | None = None,
    intervals: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Spread:
    """The question of an `answer`, put to every model whose AICc is within 4 of the best.

    A model of one or two parameters may be that close in AIC instead. The `comparison` is by
    default that of the standard models. The other models get intervals, of the answer's kind and
    level, only with `intervals`, which takes far longer.

    >>> fans = ld.Comparison.of(ld.dataset("genfan"), "weibull, lognormal")
    >>> answer = ld.reliability.b_life(fans.fit("weibull"))
    >>> ld.reliability.across_models(answer, fans).table["figure"].tolist()
    ['2,954 hours', '3,137 hours']
    """
    if not isinstance(answer, Answer):
        raise InputError("Give an answer to put to the other models, such as b_life(fit).")
    own = answer.fit
    if not isinstance(own, Fit) or type(own.specification) is not Specification:
        raise InputError(
            "Only a plain fit can be set beside other models. Give an answer from one."
        )
    if own.method != "mle":
        raise InputError("Models are compared by their likelihoods. Fit by maximum likelihood.")
    if comparison is None:
        comparison = Comparison.of(own.sample, "standard", executor)
    require_comparison_of(own.sample, comparison)
    behind = {fit.model.id: fit for fit in answer.fits if isinstance(fit, Fit) and not fit.fixed}
    fits = list((comparison.fits | behind | {own.model.id: own}).values())
    ranked = [fit for fit in fits if math.isfinite(fit.aicc) and not fit.stalled]
    ranked = [fit for fit in ranked if fit is own or not flaw_of(fit)]
    best = min(ranked, key=lambda fit: fit.aicc, default=own)
    rivals = [
        fit for fit in ranked if fit is not own and (_is_close(fit, best) or fit in answer.fits)
    ]
    like = answer.interval if intervals else None
    work = partial(_figures, answer.question, like)
    found = in_order(work, rivals, executor, progress)
    figures = [(answer.estimate, answer.low, answer.high), *found]
    fits, unit = [own, *rivals], own.sample.unit
    table = pd.DataFrame(
        figures,
        pd.Index([fit.model.id for fit in fits], name="model"),
        ["estimate", "lower", "upper"],
    )
    table.insert(0, "name", [fit.model.name for fit in fits])
    table.insert(1, "delta", [fit.aicc - best.aicc for fit in fits])
    table.insert(2, "status", [fit.status for fit in fits])
    table["figure"] = [answer.question.show(value, unit) for value in table["estimate"]]
    table = table.sort_values("delta", kind="stable")
    if not rivals:
        sentence = _unrivalled(len(comparison.entries), bool(ranked))
    else:
        sentence = _rivals_say(table.drop(own.model.id))
        if intervals:
            sentence += _envelope(answer, table)
    better = "" if best.model.id in answer.models else _better(own, best)
    return Spread(answer, table, sentence, better, _disagreement(answer, table))


def require_comparison_of(sample: Sample, comparison: Comparison) -> None:
    if not isinstance(comparison, Comparison):
        raise InputError("Give the comparison as Comparison.of(sample, models), or leave it out.")
    if comparison.sample.fingerprint != sample.fingerprint:
        raise InputError("The comparison is of other data. Make it on these, or leave it out.")


def _is_close(fit: Fit, best: Fit) -> bool:
    # On a handful of units, AICc's correction alone would shut out every model that has a shape.
    by_aic = fit.k <= 2 and fit.aic <= best.aic + ABOUT_AS_WELL
    return by_aic or fit.aicc <= best.aicc + ABOUT_AS_WELL


def _figures(question: Question, like: Interval | None, fit: Fit) -> tuple[float, float, float]:
    try:
        if like is None:
            return question.estimate(fit), math.nan, math.nan
        answer = question.answer(
            fit.uncertainty(like.method, two_sided_level(like.level, like.side)),
            like.level,
            like.side,
        )
    except InputError:  # The question has no answer under this model.
        return math.nan, math.nan, math.nan
    return answer.estimate, answer.low, answer.high


def _unrivalled(compared: int, ranked: bool) -> str:
    if compared < 2:
        return "No other model has been compared with this one."
    if not ranked:
        return f"None of the {compared} models can be ranked by AICc on these data."
    return f"Of the {compared} models compared, no other fits about as well."


def _rivals_say(rivals: pd.DataFrame) -> str:
    if len(rivals) == 1:
        name, figure = rivals.iloc[0][["name", "figure"]]
        return opening(f"{name} fits about as well or better, and {_gives(figure)}.")
    subject = f"The {len(rivals)} other models that fit about as well or better"
    if rivals["figure"].nunique() == 1:
        return f"{subject} agree: each {_gives(rivals['figure'].iloc[0])}."
    given = rivals.dropna(subset="estimate").sort_values("estimate")
    least, most = (f"{_quoted(given['figure'].iloc[i])} ({given['name'].iloc[i]})" for i in (0, -1))
    say = f"give {least}" if least == most else f"range from {least} to {most}"
    silent = len(rivals) - len(given)
    return f"{subject} {say}." + f" There is no figure from {silent} of them." * bool(silent)


def _envelope(answer: Answer, table: pd.DataFrame) -> str:
    if table[["lower", "upper"]].isna().any(axis=None):
        return ""
    low, high = float(table["lower"].min()), float(table["upper"].max())
    ends = answer.question.texts(
        replace(answer.interval, low=low, high=high), answer.fit.sample.unit
    )[1]
    return f" Taken together, the intervals give {ends.partition(': ')[2]}." if low < high else ""


def _gives(figure: str) -> str:
    return f"gives {_quoted(figure)}"


def _quoted(figure: str) -> str:
    return f"'{figure.lower()}'" if figure[0].isalpha() else figure


def _better(own: Fit, best: Fit) -> str:
    gap = own.aicc - best.aicc
    if not gap > ABOUT_AS_WELL:
        return ""
    return opening(
        f"{best.model.name} fits {'far ' * bool(gap > FAR_WORSE)}better than {own.model.name}, by "
        f"{gap:.1f} AICc."
    )


def _disagreement(answer: Answer, table: pd.DataFrame) -> str:
    apart = table[[_contradicts(answer.interval, value) for value in table["estimate"]]]
    if apart.empty:
        return ""
    name, figure = apart.iloc[0][["name", "figure"]]
    more = f", one of {len(apart)} models that disagree" if len(apart) > 1 else ""
    return (
        f"The choice of model matters more here than the interval shows: {name} "
        f"{_gives(figure)}{more}."
    )


def _contradicts(interval: Interval, value: float) -> bool:
    """An estimate of 'never' has no interval, and is contradicted by any figure."""
    estimate, low, high = float(interval.estimate), float(interval.low), float(interval.high)
    if math.isnan(low) or math.isnan(high):
        return estimate in (0, math.inf) and not math.isnan(value) and value != estimate
    return value < low * (1 - 1e-6) or value > high * (1 + 1e-6) + 1e-2 * (high == 0)
