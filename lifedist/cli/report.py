"""`lifedist report`: the whole study of a file of lifetimes, or of a saved analysis."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from lifedist.cli.printing import show_progress, tell, write
from lifedist.cli.reading import add_file_arguments, check_outputs, read_file
from lifedist.cli.sharing import executor_for
from lifedist.errors import InputError
from lifedist.reports.analysis import Analysis
from lifedist.reports.analysis_file import open_analysis, save_analysis
from lifedist.reports.study.findings import findings_of
from lifedist.reports.study.html import html_report
from lifedist.reports.study.one_page import one_page_summary
from lifedist.reports.study.plan import FIRST_BAYESIAN, ranked_models
from lifedist.reports.study.script import python_script
from lifedist.samples.summary import require_spread
from lifedist.selection.lineups import LINEUPS
from lifedist.settings import LEVELS
from lifedist.settings.report import SECTIONS
from lifedist.uncertainty.base import INTERVAL_METHODS
from lifedist.uncertainty.intervals import SIDES

_STANDARD = "-"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "FILE may also be a saved analysis (.json), whose choices are then followed."
    parser.add_argument(
        "-o",
        "--output",
        metavar="PATH",
        help="where to write, or - for the output. The default is NAME-report.html in this folder",
    )
    parser.add_argument(
        "--models",
        metavar="A,B",
        help="ids, expressions or ready sets to rank, parted by commas. "
        f"The sets are {', '.join(LINEUPS)}. The default is standard",
    )
    parser.add_argument(
        "--model", help="the one to answer with. Without it, the answers allow for the choice"
    )
    parser.add_argument("--level", type=float, choices=LEVELS, help="of intervals; by default 0.95")
    parser.add_argument("--side", choices=SIDES, help="of the answers' bounds; by default both")
    parser.add_argument("--intervals", choices=list(INTERVAL_METHODS), help="by default profile")
    parser.add_argument(
        "--prior",
        action="append",
        metavar="NAME=BELIEF",
        help="for a Bayesian fit, such as 'shape=between 1.5 and 3' or 'B10=about 500 within a "
        "factor of 2'. Repeatable",
    )
    parser.add_argument(
        "--sections",
        metavar="A,B",
        help=f"out of {', '.join(SECTIONS)}. The default leaves out bayesian and simulation",
    )
    parser.add_argument(
        "--interactive", action="store_true", help="figures that zoom, for 5 MB more"
    )
    parser.add_argument("--summary", metavar="PATH", help="also write a summary of one page")
    parser.add_argument("--title", help="of that summary")
    parser.add_argument("--script", metavar="PATH", help="also write a script that repeats it")
    parser.add_argument("--save", metavar="PATH", help="also save the analysis as JSON")
    add_file_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    name = "lifedist" if arguments.file == _STANDARD else Path(arguments.file).stem
    output = arguments.output or f"{name}-report.html"
    outputs = output, arguments.script, arguments.save, arguments.summary
    check_outputs((each for each in outputs if each and each != _STANDARD), [arguments.file])
    analysis, notes = _opened(arguments)
    choices = arguments.models, arguments.model, arguments.level, arguments.intervals
    analysis = _with_flags(analysis.choosing(*choices, arguments.side), arguments)
    if analysis.data.sample.failures and not analysis.settings.reports("bayesian"):
        require_spread(analysis.data.sample)
    executor = executor_for(len(ranked_models(analysis)))
    findings = findings_of(analysis, executor, show_progress)
    if arguments.save:
        save_analysis(findings, arguments.save)
    if arguments.script:
        python_script(findings, arguments.script)
    if arguments.summary:
        one_page_summary(findings, arguments.summary, executor)
    text = html_report(findings, None if output == _STANDARD else output, executor, notes=notes)
    # Only now, so that a refusal is the one line on standard error.
    tell(*notes)
    if output == _STANDARD:
        sys.stdout.buffer.write(text.encode("utf-8", "replace"))
    else:
        write(f"Wrote {output}\n")
    return 0


def _with_flags(analysis: Analysis, arguments: argparse.Namespace) -> Analysis:
    settings = analysis.settings
    if arguments.sections is not None:
        settings = settings.changed("report", sections=arguments.sections.replace(",", " ").split())
    for prior in arguments.prior or ():
        name, _, belief = map(str.strip, prior.partition("="))
        if not (name and belief):
            raise InputError(f"Write a prior as 'shape=between 1.5 and 3', not '{prior[:60]}'.")
        path = "bayesian", "priors", analysis.model or FIRST_BAYESIAN, name
        settings = settings.changed_at(path, belief).changed("bayesian", reported=True)
    if arguments.title:
        settings = settings.changed("report", title=arguments.title)
    if arguments.interactive:
        settings = settings.changed("report", interactive=True)
    return replace(analysis, settings=settings)


def _opened(arguments: argparse.Namespace) -> tuple[Analysis, tuple[str, ...]]:
    if arguments.file.lower().endswith(".json"):
        saved = open_analysis(Path(arguments.file))
        return saved.analysis, saved.notes
    data, notes = read_file(arguments)
    return Analysis(data), notes
