"""`lifedist simulate`: a Monte Carlo study, which resumes from its output file."""

import argparse
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import closing, contextmanager
from typing import Any

import pandas as pd

from lifedist.cli.cluster import cluster_executor
from lifedist.cli.printing import aligned, as_json, show_progress, tell, write
from lifedist.errors import InputError, check_choice, shown
from lifedist.fitting.estimators import GENERAL
from lifedist.models.distribution import Distribution
from lifedist.models.expressions import model
from lifedist.reports.simulation import FORMATS, LABELS, USUAL_MEASURES, summary_table
from lifedist.reports.tables import to_csv, to_latex
from lifedist.samples.schemes.plan_text import EXAMPLES
from lifedist.simulation import (
    ChoiceDesign,
    ChoiceStudy,
    Design,
    Sampling,
    Study,
    presets,
    stream,
)
from lifedist.simulation.design import ESTIMATORS
from lifedist.simulation.journal import recorded_design
from lifedist.simulation.measures import MEASURES
from lifedist.simulation.numbers import parse_numbers, whole
from lifedist.workers.pool import Pool

_OF_ESTIMATORS = ("methods", "times", "level", "start", "known", "priors", "loss", "asymmetry")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", nargs="?", help="an id, or an expression such as 'chen + burr12'")
    parser.add_argument(
        "values", nargs="*", metavar="NAME=VALUE", help="the true parameters, such as shape=2"
    )
    add = parser.add_argument_group("the design").add_argument
    add("--preset", metavar="PAPER", help=f"in place of a model: {', '.join(presets())}")
    add("--sizes", metavar="N,N", help="such as 30,100 (the default), or 20:500:5")
    add("--replicates", type=int, metavar="R", help="for each size; the default is 1000")
    add("--censoring", metavar="HOW", help=EXAMPLES.replace("%", "%%"))
    add("--seed", type=int, default=1)
    names = ", ".join(ESTIMATORS)
    add(
        "--methods",
        metavar="A,B",
        help=f"from {names}, or all (the first eight); default mle",
    )
    add("--times", metavar="T,T", help="also estimate survival and both hazards at these times")
    add("--level", type=float, help="of the intervals; the default is 0.95")
    add("--start", choices=["truth", "search"], help="where fits start; the default is the truth")
    add("--known", metavar="A,B", help="parameters to hold at their true values")
    example = "for bayes, and repeatable: 'shape=between 1.5 and 3', 'scale=gamma(2, 0.5)'"
    add("--prior", action="append", dest="priors", metavar="NAME=TEXT", help=example)
    add("--loss", help="for bayes: squared (the default), absolute, linex or entropy")
    add("--asymmetry", type=float, metavar="C", help="of LINEX or entropy loss; the default is 1")
    add(
        "--choose-from", metavar="A,B", help="count how often AIC and BIC pick each of these models"
    )
    add = parser.add_argument_group("running it").add_argument
    add("--output", "-o", metavar="FILE", help="a CSV file of every fit; run again to resume it")
    add("--format", choices=["table", "csv", "json", "latex"], default="table")
    add("--measures", metavar="A,B", help=f"for a table or LaTeX: {', '.join(MEASURES)}, or all")
    add("--workers", type=int, metavar="W", help="processes; the default is one for each core")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster that has this scheduler")


def run(arguments: argparse.Namespace) -> int:
    study, measures = _study(arguments), _measures(arguments.measures)
    resumed = None

    def progress(done: int, total: int) -> None:
        nonlocal resumed
        if resumed is None and (resumed := done):
            tell(f"Resuming: {done:,} of {total:,} fits are already in '{arguments.output}'.")
        show_progress(done, total)

    status = 0
    try:
        with _executor(arguments) as executor:
            growing: Any = stream(study, executor, progress, arguments.output)
            with closing(growing):
                for study in growing:  # noqa: B007
                    pass
    except KeyboardInterrupt:
        status = 130
        tell(
            "\nInterrupted. Run the same command again to resume."
            if arguments.output
            else "\nInterrupted. With --output FILE, a study can be resumed."
        )
    if study.fits:
        _print(study, arguments.format, measures)
    return status


def _study(arguments: argparse.Namespace) -> Study | ChoiceStudy:
    truth, options = _truth(arguments)
    given = {name: getattr(arguments, name) for name in ("sizes", "replicates", *_OF_ESTIMATORS)}
    given = {name: value for name, value in given.items() if value is not None}
    for name in given.keys() & {"sizes", "times"}:
        given[name] = parse_numbers(given[name], name)
    for name in given.keys() & {"methods", "known"}:
        given[name] = _words(given[name])
    if "priors" in given:
        pairs = (each.partition("=") for each in given["priors"])
        given["priors"] = {name.strip(): text for name, _, text in pairs}
    # "All" was the first six in release 0.1, whose output files still resume.
    six = list(GENERAL[:6])
    if arguments.methods == "all" and recorded_design(arguments.output or "").get("methods") == six:
        given["methods"] = six
    options = options | given
    sizes, replicates = options.pop("sizes", None), options.pop("replicates", 1000)
    sampling = Sampling.of(truth, sizes, replicates, arguments.seed, arguments.censoring)
    if arguments.choose_from is None:
        return Study(Design.of(sampling, **options))
    if idle := [name for name in (*_OF_ESTIMATORS, "measures") if getattr(arguments, name)]:
        flag = idle[0].replace("priors", "prior")
        raise InputError(f"--{flag} plays no part in a study of model choice. Leave it out.")
    return ChoiceStudy(ChoiceDesign.of(sampling, arguments.choose_from))


def _truth(arguments: argparse.Namespace) -> tuple[Distribution, dict[str, Any]]:
    """The true distribution, and the options that a preset brings with it."""
    if (arguments.preset is None) == (arguments.model is None):
        raise InputError(
            "Give either a model, as in 'lifedist simulate weibull shape=2 scale=1', or a --preset."
        )
    if arguments.preset is not None:
        if arguments.preset not in presets():
            raise InputError(
                f"There is no preset {shown(arguments.preset)}. Use {', '.join(presets())}."
            )
        return presets()[arguments.preset].truth, presets()[arguments.preset].options
    family, values = model(arguments.model), {}
    for word in _words(",".join(arguments.values)):
        name, equals, value = word.partition("=")
        if not equals or name in values:
            example = " ".join(f"{name}={value:g}" for name, value in family.defaults.items())
            raise InputError(f"Cannot read {shown(word)}. Give each value once, as in {example}.")
        values[name] = value
    return family(**(family.checked(values) or family.defaults)), {}


def _measures(text: str | None) -> list[str]:
    names = list(MEASURES) if text == "all" else _words(text or ",".join(USUAL_MEASURES))
    for name in names:
        check_choice(name, MEASURES, "measure")
    return names


@contextmanager
def _executor(arguments: argparse.Namespace) -> Iterator[Executor | None]:
    if arguments.scheduler is not None and arguments.workers is not None:
        raise InputError("A cluster has its own workers. Give --workers or --scheduler, not both.")
    if arguments.scheduler is not None:
        with cluster_executor(arguments.scheduler, resumable=bool(arguments.output)) as executor:
            yield executor
    elif arguments.workers is not None:
        with closing(Pool(whole(arguments.workers, "The number of workers", 1))) as pool:
            yield pool.executor()
    else:
        yield None


def _print(study: Study | ChoiceStudy, form: str, measures: list[str]) -> None:
    notes = "\n".join([study.description, *(f"Warning: {text}" for text in study.warnings)])
    table: pd.DataFrame = study.summary
    if form in ("csv", "json"):
        tell(notes)
        write(to_csv(table) if form == "csv" else as_json(table))
        return
    if isinstance(study, Study):
        table = summary_table(table, measures)
    if form == "latex":
        write(to_latex(table, study.description, FORMATS, labels=LABELS, notes=study.warnings))
        return
    tables = [table, study.outcomes]
    if isinstance(study, Study) and len(study.design.methods) > 1:
        tables.append(study.ranks)
    write("\n\n".join([*(aligned(each, FORMATS) for each in tables if len(each)), notes]) + "\n")


def _words(text: str) -> list[str]:
    return text.replace(",", " ").split()
