"""`lifedist study`: a model's definition, properties, simulation and applications."""

import argparse
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

from lifedist.cli.printing import show_progress, tell, write
from lifedist.cli.reading import add_file_arguments, check_outputs, read_file
from lifedist.cli.sharing import executor_for
from lifedist.errors import InputError
from lifedist.reports.model_study.from_settings import request_of
from lifedist.reports.model_study.stages import Stages
from lifedist.reports.model_study.study import ModelStudy
from lifedist.samples.datasets import dataset_table, datasets
from lifedist.samples.table import LifetimeData
from lifedist.settings import LEVELS
from lifedist.settings.study import StudySettings

_USUAL = StudySettings()
_SETS = "such as 'shape=2, scale=1; shape=0.5, scale=1'"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "A FILE may also be the id of a bundled data set, such as aarset."
    parser.add_argument("model", metavar="MODEL", help="an id, an expression, or define(cdf='...')")
    add_file_arguments(parser)
    parser.add_argument("others", metavar="FILE", nargs="*", help="more data sets, read likewise")
    add = parser.add_argument
    add("-o", "--output", metavar="NAME", default="study", help="writes NAME.html and NAME.zip")
    add("--rivals", metavar="A,B", default="classics", help="ids, expressions or ready sets")
    add("--strongest", metavar="N", type=int, default=0, help="search for so many more rivals")
    add("--parameters", metavar="SETS", default="", help=f"to draw and tabulate, {_SETS}")
    add("--truths", metavar="SETS", default="", help="to simulate from; by default a fit")
    add("--sizes", metavar="N,N", default="", help="of simulated samples; by default 30, 100, 300")
    add("--replicates", type=int, default=_USUAL.replicates, help="0 for no simulation")
    add("--methods", metavar="A,B", default="mle", help="the estimators to simulate, or all")
    add("--censoring", metavar="PLAN", default="", help="of simulated samples, as 'random:30%%'")
    add("--times", metavar="T,T", default="", help="at which to estimate survival and the hazards")
    add("--covariate", metavar="COLUMN", action="append", help="to regress on. Repeatable")
    add("--resamples", type=int, default=0, help="for bootstrap p-values in place of textbook ones")
    add("--level", type=float, choices=LEVELS, default=0.95, help="of intervals; by default 0.95")
    add("--seed", type=int, default=_USUAL.seed)


def run(arguments: argparse.Namespace) -> int:
    names = [arguments.file, *arguments.others]
    stem = arguments.output.removesuffix(".zip").removesuffix(".html")
    report, archive = f"{stem}.html", f"{stem}.zip"
    check_outputs([report, archive], names)
    data, notes = zip(*(_read(name, arguments) for name in names), strict=True)
    alike = ("sizes", "replicates", "censoring", "times", "resamples", "strongest", "seed")
    settings = StudySettings(
        methods=tuple(arguments.methods.replace(",", " ").split()),
        covariates=tuple(arguments.covariate or ()),
        **{name: getattr(arguments, name) for name in alike},
    )
    sets = arguments.parameters, arguments.truths
    request = request_of(settings, arguments.model, data, arguments.rivals, *sets, arguments.level)
    # Its figures alone are worth sharing.
    executor, stages = (
        executor_for(sys.maxsize),
        Stages(3, partial(show_progress, words="{}% done")),
    )
    study = ModelStudy.of(request, executor, stages.next())
    study.zip(archive, executor, stages.next())
    study.html(report, executor, stages.next())
    tell(*(line for lines in notes for line in lines))
    write(f"Wrote {report} and {archive}\n")
    return 0


def _read(name: str, arguments: argparse.Namespace) -> tuple[LifetimeData, list[str]]:
    if name in datasets() and not Path(name).is_file():
        return dataset_table(name), []
    try:
        data, notes = read_file(argparse.Namespace(**vars(arguments) | {"file": name}))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    title = data.title if name == "-" else Path(name).stem
    return replace(data, title=title), [f"{title}: {line}" for line in notes]
