"""A study's section on one data set: the data, every model's fit, and the model's own in detail."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import suppress
from functools import partial

import pandas as pd
import plotly.graph_objects as go

from lifedist.errors import InputError
from lifedist.figures.data_overview import data_panels
from lifedist.figures.fits import fit_grid, fitted_figure, qq_figure
from lifedist.figures.profiles import profile_figure
from lifedist.figures.style import BLUE
from lifedist.fitting.verdict import REGULAR
from lifedist.formatting import format_percent, parameter_label
from lifedist.reports.fit_tables import LABELS, all_estimates
from lifedist.reports.intervals import curves_at, parameter_table, usual_time
from lifedist.reports.model_study.pictures import SMALL, galleries, grids
from lifedist.reports.model_study.request import StudyRequest
from lifedist.reports.model_study.stages import Stages
from lifedist.reports.notation import in_greek, marks_explained
from lifedist.reports.ranking import FORMATS
from lifedist.reports.study.document import Block, Gallery, Picture, Table, Text, texts
from lifedist.reports.study.sections import TEST_FORMATS, headed
from lifedist.samples.summary import describe, headline
from lifedist.samples.table import LifetimeData
from lifedist.selection.comparison import Comparison
from lifedist.selection.goodness import STATISTICS
from lifedist.selection.rivals import Rivals
from lifedist.selection.submodels import submodel_table, submodel_tests
from lifedist.uncertainty.profile import Profile
from lifedist.uncertainty.profile.slices import profile_curve

PValues = Mapping[str, Mapping[str, float]]

_CRITERIA = ["name", "status", "k", "deviance", "aic", "aicc", "bic", "hqic"]
_OF_RIVALS = ["role", "k", "aicc", "cv", "cv_gain", "cv_se"]
_P_VALUES = ("ks_p", "cvm_p", "ad_p")
_OF_THE_DATA = ("Total time on test", "Box plot", "Histogram", "Survival curve")
_CURVES = {
    "density": "densities",
    "cdf": "distribution functions",
    "survival": "survival functions",
    "hazard": "hazards",
    "cumulative_hazard": "cumulative hazards",
}
# More lines than this on one plot hide one another, so a larger field also gets grids.
_OVERLAID = 4
_GRIDS = ("cdf", "cumulative_hazard")
_STEPS = "The thin steps are the estimate that needs no model."
_SHADING = f"{_STEPS} A band around them is pointwise, at 95%."


def bootstrapped(
    request: StudyRequest, comparison: Comparison, executor: Executor | None, stages: Stages
) -> PValues | None:
    """By model, the p-values from resamples, if they were asked for."""
    if not request.resamples:
        return None
    fits, found = comparison.estimated, {}
    steps = Stages(len(fits), stages.next())
    for fit in fits:
        with suppress(InputError):
            tested = fit.goodness(request.resamples, request.seed, executor, steps.next())
            found[fit.model.id] = {name: tested[name] for name in _P_VALUES}
    return found


def parts(
    request: StudyRequest, data: LifetimeData, comparison: Comparison, tests: PValues | None
) -> list[Callable[[], Iterator[Block]]]:
    """Each can be written by another worker."""
    return [
        partial(_data, data, request.level),
        partial(_rivals, request, data.title, comparison, tests),
        partial(_own_fit, request, data.title, comparison),
        partial(_curves, request, data, comparison),
    ]


def search(title: str, found: Rivals) -> Iterator[Block]:
    yield Text(found.method, lead="The search for rivals.")
    table = found.table.filter(["name", *_OF_RIVALS]).reset_index(drop=True)
    table = table.rename(columns={"cv_se": "cv_gain_se"})
    formats = FORMATS | dict.fromkeys(["cv", "cv_gain", "cv_gain_se"], ".2f")
    labels = LABELS | {"role": "Found as", "cv": "Log score", "cv_gain": "Gain", "cv_gain_se": "SE"}
    yield from _explained(Table(f"{title}: the rivals found", table, labels, formats))
    yield Text("The gain is the log score less that of the model under study.", "small")


def criteria(name: str, comparison: Comparison) -> Iterator[Block]:
    table = comparison.table.reset_index(drop=True)
    table = table.assign(deviance=-2 * table["loglik"])[_CRITERIA + ["flaw"] * table["flaw"].any()]
    labels, formats = LABELS | {"deviance": "−2 log L"}, FORMATS | {"deviance": ".2f"}
    yield from _explained(Table(name, table, labels, formats))
    for entry in comparison.ranking:
        if pd.isna(entry.figure("aicc")) and entry.notes:
            yield Text(f"{entry.name}: {entry.notes[0]}", "small")


def distances(name: str, comparison: Comparison, tests: PValues | None = None) -> Iterator[Block]:
    table, labels = comparison.table.filter(["name", *STATISTICS]), LABELS
    if tests is not None:
        found = pd.DataFrame.from_dict(dict(tests), "index", float).reindex(columns=_P_VALUES)
        table = table.assign(**dict(found.items())).filter(["name", *STATISTICS])
        labels = labels | {each: labels[each].rstrip("†") for each in _P_VALUES}
    table = table.dropna(subset="ks").dropna(axis="columns", how="all").reset_index(drop=True)
    if len(table):
        yield from _explained(Table(name, table, labels, FORMATS))
        yield from texts(["The p-values are from the bootstrap."] * (tests is not None), "small")


def _explained(table: Table) -> Iterator[Block]:
    yield table
    headings = [table.labels.get(name, name) for name in table.frame]
    cells = [list(map(str, column)) for _, column in table.frame.items()]
    yield from texts(marks_explained(headings, cells), "small")


def _data(data: LifetimeData, level: float) -> Iterator[Block]:
    source = f" Source: {data.source.rstrip('.')}." * bool(data.source)
    yield Text(f"{data.axis_title}: {headline(data.sample)}.{source}")
    yield from texts(data.cautions, "warning")
    yield headed(f"{data.title}: descriptive statistics", _described(data), level)
    pictures = [
        Picture(f"{data.title}: {panel.title.lower()}", None, panel.caption)
        if panel.figure is None
        else Picture(
            f"{data.title}: {panel.title.lower()}",
            panel.figure.update_layout(height=SMALL - 20),
            # That caption is a reading of the curve, which is for the author to make.
            panel.caption * (panel.title != _OF_THE_DATA[0]),
        )
        for panel in data_panels(data.sample, data.quantity, level, titles=_OF_THE_DATA)
    ]
    yield Gallery(tuple(pictures))


def _described(data: LifetimeData) -> pd.DataFrame:
    names = {"statistic": "Statistic", "value": "Value"}
    return describe(data.sample).reset_index().rename(columns=names)


def _rivals(
    request: StudyRequest, title: str, comparison: Comparison, tests: PValues | None
) -> Iterator[Block]:
    if len(estimates := all_estimates(comparison)):
        yield Table(f"{title}: maximum likelihood estimates", estimates, LABELS | {"note": "Note"})
    yield from criteria(f"{title}: information criteria, in order of AICc", comparison)
    yield from distances(f"{title}: goodness of fit", comparison, tests)


def _own_fit(request: StudyRequest, title: str, comparison: Comparison) -> Iterator[Block]:
    fit, level = comparison.fit(request.model), request.level
    names, own = fit.model.parameter_names, f"{title}: {fit.model.name}"
    uncertainty = fit.uncertainty(level=level)
    notes = [in_greek(note, names) for note in fit.notes]
    yield from texts([" ".join(notes)] * (fit.status != REGULAR), "warning")
    table = parameter_table(uncertainty)
    kind = table["kind"].iloc[0].lower().replace("wald", "Wald")
    yield headed(f"{own}, with {kind} intervals", table.drop(columns="kind"), level)
    yield from texts([*table.attrs["notes"], *notes * (fit.status == REGULAR)], "small")
    table = curves_at(fit, request.times or usual_time(fit.sample), level)
    yield headed(f"{own}, its survival and hazards", table.rename_axis("Quantity"), level)
    yield from texts([*marks_explained([], [["S(1)"]]), *table.attrs["notes"]], "small")
    if isinstance(uncertainty, Profile):
        yield from galleries(
            {
                f"{title}: profile of {parameter_label(name)}": partial(_profile, uncertainty, name)
                for name in fit.free
                if name not in fit.runaway
            },
            f"The {format_percent(level)} interval is shaded, and the dashed line is its cut-off.",
        )
    if fit.model.submodels and not fit.sample.has_weights:
        tests = submodel_table(submodel_tests(fit, None)).reset_index(drop=True)
        shown = tests[["name", "loglik", "statistic", "df", "p"]].rename(columns={"name": "Model"})
        formats = TEST_FORMATS | {"df": ".0f", "loglik": FORMATS["loglik"]}
        yield headed(f"{title}: likelihood-ratio tests of the sub-models", shown, level, formats)
        for note, rows in tests[tests["note"] != ""].groupby("note", sort=False):
            yield Text(f"{', '.join(rows['name'])}: {note}", "small")


def _profile(profile: Profile, name: str) -> go.Figure:
    figure = profile_figure(profile_curve(profile, name), BLUE, height=SMALL - 50)
    return figure.update_xaxes(title_text=parameter_label(name))


def _curves(request: StudyRequest, data: LifetimeData, comparison: Comparison) -> Iterator[Block]:
    title, quantity, fits = data.title, data.quantity, comparison.estimated
    if not fits:
        return
    leading = sorted(fits, key=lambda fit: fit.model != request.model)[:_OVERLAID]
    drawings = {
        f"{title}: fitted {words}": partial(fitted_figure, curve, leading, quantity)
        for curve, words in _CURVES.items()
    }
    drawings[f"{title}: Q-Q plot"] = partial(qq_figure, leading, quantity)
    for gallery in galleries(drawings, _SHADING, on_a_page=4):
        for figure in (each.figure for each in gallery.pictures if each.figure is not None):
            figure.update_layout(height=figure.layout.height - 120)
        yield gallery
    for kind in _GRIDS * (len(fits) > _OVERLAID):
        draw = partial(fit_grid, kind, quantity=quantity)
        yield from grids(f"{title}: {_CURVES[kind]} of all the fits", draw, fits, _STEPS)
    caption = "The dashed line is that of equality."
    draw = partial(fit_grid, "pp", quantity=quantity)
    yield from grids(f"{title}: P-P plots", draw, fits, caption)
