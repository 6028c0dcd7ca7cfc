"""`lifedist fit`: the ranking of a file of lifetimes, with each model's estimates."""

import argparse
import math
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import pandas as pd

from lifedist.cli.printing import aligned, as_json, show_progress, tell, write
from lifedist.cli.reading import add_file_arguments, read_file
from lifedist.cli.sharing import executor_for
from lifedist.errors import InputError
from lifedist.formatting import format_percent, with_unit
from lifedist.reliability.lives import BLife
from lifedist.reliability.sources import uncertainty_of
from lifedist.reports.notation import bracketed
from lifedist.reports.ranking import FORMATS, OPTIMISTIC
from lifedist.reports.tables import to_csv
from lifedist.selection.comparison import Comparison
from lifedist.selection.estimates import estimates_of
from lifedist.selection.fit import Fit
from lifedist.selection.lineups import LINEUPS, chosen_models
from lifedist.selection.plausible import plausible_models
from lifedist.uncertainty.intervals import SIDES, two_sided_level
from lifedist.workers import in_order

_ENDS = ("", "_lower", "_upper")
# By column of the output, the column of `estimates_of` that it gathers.
_GATHERED = {"parameters": "estimate", "standard_errors": "se"}


@dataclass(frozen=True)
class _Lives:
    """`table` has each ranked model's own B lives. `answers` are those to go by, in words."""

    heading: str
    table: pd.DataFrame
    answers: tuple[str, ...]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--models",
        metavar="A,B",
        help="ids, expressions such as 'mixture(weibull, gamma)', or ready sets, parted by commas. "
        f"The sets are {', '.join(LINEUPS)}. The default is everything",
    )
    parser.add_argument(
        "--b-life",
        type=float,
        action="append",
        metavar="PERCENT",
        help="also give the age by which this percentage has failed: 10 for B10. Repeatable",
    )
    parser.add_argument(
        "--level", type=float, default=0.95, help="of its interval; by default 0.95"
    )
    parser.add_argument("--side", choices=SIDES, default="both", help="for a one-sided bound")
    parser.add_argument("--format", choices=["table", "csv", "json"], default="table")
    add_file_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    questions = [BLife(percent) for percent in dict.fromkeys(arguments.b_life or ())]
    two_sided_level(arguments.level, arguments.side)  # Refused before the work, and not after it.
    data, assumed = read_file(arguments)
    models = chosen_models(arguments.models, data.sample)
    executor = executor_for(len(models))
    comparison = Comparison.of(data.sample, models, executor, show_progress)
    lives = _lives(comparison, questions, arguments.level, arguments.side, executor)
    # Only now, so that a refusal is the one line on standard error.
    tell(*assumed)
    if arguments.format == "table":
        write(_as_text(comparison, lives))
        return 0
    tell(*lives.answers)
    rows = comparison.table.assign(**_by_model(comparison)).join(lives.table)
    if arguments.format == "json":
        write(as_json(rows.reset_index()))
    else:
        write(to_csv(rows.assign(**{name: rows[name].map(_in_one_cell) for name in _GATHERED})))
    return 0


def _lives(
    comparison: Comparison,
    questions: list[BLife],
    level: float,
    side: str,
    executor: Executor | None,
) -> _Lives:
    ranked = comparison.table["rank"].dropna().index if questions else []
    fits = [comparison.fits[model] for model in ranked]
    rows = in_order(partial(_own_lives, questions, level, side), fits, executor)
    columns = [f"b{each.percent:g}{end}" for each in questions for end in _ENDS]
    table = pd.DataFrame(rows, pd.Index(ranked, name="model"), columns, float)
    kind = "intervals" if side == "both" else f"one-sided {side} bounds"
    heading = f"{with_unit('B lives', comparison.sample.unit)}, with {format_percent(level)} {kind}"
    answers = _answers(comparison, questions, level, side) if questions else ()
    return _Lives(f"{heading} that take each model to be right:", table, answers)


def _own_lives(questions: list[BLife], level: float, side: str, fit: Fit) -> list[float]:
    try:
        source = uncertainty_of(fit, level, side)
        answers = [question.answer(source, level, side) for question in questions]
    except InputError:
        return [math.nan] * len(_ENDS) * len(questions)
    return [figure for each in answers for figure in (each.estimate, each.low, each.high)]


def _answers(
    comparison: Comparison, questions: list[BLife], level: float, side: str
) -> tuple[str, ...]:
    """To name a single model is to choose it. Otherwise the answers allow for the choice."""
    first, *others = comparison.entries
    try:
        basis = plausible_models(comparison.sample) if others else comparison.fit(first.id)
        source = uncertainty_of(basis, level, side)
        answers = [question.answer(source, level, side) for question in questions]
    except InputError as error:
        return (f"There is no B life. {error}",)
    return tuple(f"{answer.title}: {answer}" for answer in answers)


def _by_model(comparison: Comparison) -> dict[str, list[dict[str, float]]]:
    table = estimates_of(comparison.fits.values()).set_index("parameter")
    own = [table[table["model"] == model] for model in comparison.table.index]
    return {name: [each[column].to_dict() for each in own] for name, column in _GATHERED.items()}


def _in_one_cell(values: dict[str, float]) -> str:
    return "; ".join(f"{name}={'' if math.isnan(x) else repr(x)}" for name, x in values.items())


def _as_text(comparison: Comparison, lives: _Lives) -> str:
    table = comparison.table
    marked = {name: f"{name}†" for name in table.columns if name.endswith("_p")}
    unused = ["name", "note", *["flaw"] * (not table["flaw"].any())]
    figures = table.drop(columns=unused).reset_index().rename(columns=marked)
    blocks = [
        aligned(figures, {marked.get(name, name): how for name, how in FORMATS.items()}),
        OPTIMISTIC if marked else "",
        _estimates(comparison),
        "\n".join(f"{model}: {note}" for model, note in table["note"].items() if note),
        comparison.recommendation.text,
        f"{lives.heading}\n{aligned(lives.table.reset_index(), {})}" * bool(len(lives.table)),
        *lives.answers,
    ]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _estimates(comparison: Comparison) -> str:
    table = estimates_of(comparison.fits.values())
    if table.empty:
        return ""
    table["model"] = table["model"].mask(table["model"].duplicated(), "")
    return f"Estimates, with standard errors in brackets:\n{aligned(bracketed(table, {}), {})}"
