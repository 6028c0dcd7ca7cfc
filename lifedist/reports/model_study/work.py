"""Working out a study, with all the arithmetic left to the executor if there is one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any

from lifedist.errors import InputError
from lifedist.fitting.verdict import REGULAR
from lifedist.models.expressions import model as find_model
from lifedist.reports.model_study import applications, methods, regressions, simulations, theory
from lifedist.reports.model_study.bibliography import references
from lifedist.reports.model_study.request import StudyRequest
from lifedist.reports.model_study.stages import Stages
from lifedist.reports.parameter_sets import rounded, telling_sets
from lifedist.reports.study.document import Block, Document, Section, Text
from lifedist.samples.table import LifetimeData
from lifedist.selection.comparison import Comparison
from lifedist.selection.fit import Fit
from lifedist.selection.rivals import find_rivals
from lifedist.simulation import Design, Study, run
from lifedist.workers import Progress, computed, in_order

Part = Callable[[], Iterator[Block]]


def worked_out(
    request: StudyRequest, executor: Executor | None = None, progress: Progress | None = None
) -> tuple[StudyRequest, dict[str, Comparison], tuple[Study, ...], Document]:
    """The fields of a `ModelStudy`."""
    runs = (len(request.truths) or 1) * bool(request.replicates)
    stages = Stages(len(request.data) + runs + 1, progress)
    comparisons: dict[str, Comparison] = {}
    applied: dict[str, list[Part]] = {}
    for data in request.data:
        comparisons[data.title], own = _applied(request, data, executor, stages.next())
        applied |= own
    request = computed(partial(_completed, list(comparisons.values())), request, executor)
    designs = computed(_designs, request, executor)
    simulated = tuple(run(Study(design), executor, stages.next()) for design in designs)
    parts: dict[str, list[Part]] = {
        "Definition": [partial(theory.definition, request.model)],
        "Shapes": [partial(theory.shapes, request.parameters)],
        "Properties": [partial(theory.properties, request.parameters)],
        **simulations.sections(simulated),
        **applied,
        "Methods": [partial(methods.methods, request)],
        "References": [partial(references, request)],
    }
    sections = _sections(parts, executor, stages.next())
    subtitle = "Results and methods."
    document = Document(request.model.name, subtitle, sections, "Study of a model")
    return request, comparisons, simulated, document


def _applied(
    request: StudyRequest, data: LifetimeData, executor: Executor | None, progress: Progress
) -> tuple[Comparison, dict[str, list[Part]]]:
    """The fits to one data set, and by title the sections on it."""
    extras = request.strongest, request.resamples, request.terms_for(data)
    steps, searched = Stages(1 + sum(map(bool, extras)), progress), list[Part]()
    if request.strongest:
        options: dict[str, Any] = {"strongest": request.strongest, "seed": request.seed}
        found = find_rivals(
            request.model, data.sample, **options, executor=executor, progress=steps.next()
        )
        request = replace(request, found=tuple(map(find_model, found.models)))
        searched.append(partial(applications.search, data.title, found))
    fits = Comparison.of(data.sample, request.models, executor, steps.next())
    tests = applications.bootstrapped(request, fits, executor, steps)
    first, *rest = applications.parts(request, data, fits, tests)
    sections = {f"Application: {data.title}": [first, *searched, *rest]}
    if request.terms_for(data):
        ranked = regressions.ranked(request, data, executor, steps.next())
        sections[f"Regression: {data.title}"] = regressions.parts(request, data, ranked)
    return fits, sections


def _completed(comparisons: Sequence[Comparison], request: StudyRequest) -> StudyRequest:
    model = request.model
    fits = [each.fits[model.id] for each in comparisons if model.id in each.fits]
    firm = [fit.distribution for fit in fits if _is_well_determined(fit)]
    truth = rounded(firm[0], 3) if firm else model(**model.defaults)
    return replace(
        request,
        found=tuple(find_model(entry.id) for each in comparisons for entry in each.entries),
        parameters=request.parameters or tuple(telling_sets(model)),
        truths=(request.truths or (truth,)) if request.replicates else (),
    )


def _is_well_determined(fit: Fit) -> bool:
    return fit.status == REGULAR and all(fit.se[each] < abs(fit.params[each]) for each in fit.free)


def _designs(request: StudyRequest) -> list[Design]:
    return [request.design(truth) for truth in request.truths]


def _sections(
    parts: Mapping[str, Sequence[Part]], executor: Executor | None, progress: Progress
) -> tuple[Section, ...]:
    titles, tasks = zip(*((t, part) for t, own in parts.items() for part in own), strict=True)
    blocks: dict[str, list[Block]] = {title: [] for title in parts}
    for title, written in zip(titles, in_order(_written, tasks, executor, progress), strict=True):
        blocks[title] += written
    return tuple(Section(title, tuple(own)) for title, own in blocks.items() if own)


def _written(part: Part) -> list[Block]:
    """What could be made of it, and then the reason why there is no more."""
    blocks: list[Block] = []
    try:
        blocks.extend(part())
    except InputError as error:
        blocks.append(Text(str(error), "warning"))
    return blocks
