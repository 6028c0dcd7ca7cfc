"""The choices for the study of a model."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from lifedist import limits
from lifedist.errors import InputError
from lifedist.fitting.estimators import GENERAL, METHODS
from lifedist.models.expressions import model as find_model
from lifedist.reading import read_table
from lifedist.reports.analysis_packed import Rows, cell_count, pack_rows
from lifedist.reports.model_study.from_settings import request_of
from lifedist.reports.model_study.request import MOST_DATA_SETS, StudyRequest
from lifedist.samples.datasets import dataset_entry, dataset_table, datasets
from lifedist.samples.table import LifetimeData
from lifedist.selection.lineups import LINEUPS
from pages.parts.errors import show_error
from pages.parts.keeping.keeper import current_keeper
from pages.parts.text import escape, told_apart
from pages.parts.waiting import compute
from pages.parts.workspace import Workspace

_OWN, _TURN = "own", "study.turn"
_NOT_HERE = (
    "A data set of this study came from a file that is not here, and is left out. "
    "Add it again under **More choices**."
)
_RESAMPLES = (0, 199, 499, 999)


@dataclass(frozen=True)
class Choices:
    """`request` checks them, which may take a moment. `key` changes whenever they do."""

    request: Callable[[], StudyRequest]
    key: Hashable


def choose_study(workspace: Workspace) -> Choices:
    names, keep = workspace.model_names(), partial(_keep, workspace)
    first, second, third = st.columns([2, 3, 3])
    model = first.selectbox(
        "Model",
        list(names),
        format_func=names.__getitem__,
        help="Build or type a new one on the Models page, and it is offered here.",
        **keep("model", workspace.model.id, names),
    )
    field = {key: f"Ready set: {each.name}" for key, each in LINEUPS.items()} | names
    rivals = second.multiselect(
        "Rivals",
        list(field),
        format_func=field.__getitem__,
        placeholder="None",
        select_all=False,
        help="At first, the models on the Fit page.",
        **keep(
            "rivals", [each for each in workspace.compared if each != model] or ["classics"], field
        ),
    )
    own = _own_data(workspace)
    titles = {key: each.title for key, each in own.items()}
    titles = told_apart(titles, {key: dataset_entry(key).title for key in datasets()})
    chosen = third.multiselect(
        "Data sets",
        list(titles),
        format_func=titles.__getitem__,
        max_selections=MOST_DATA_SETS,
        select_all=False,
        **keep("data", [workspace.data.dataset_id or _OWN], titles),
    )
    data = [own.get(key) or dataset_table(key) for key in chosen]
    if set(workspace.settings.report.study.data or ()) - set(titles):
        st.warning(_NOT_HERE, icon=":material/warning:")
    with st.expander("More choices"):
        parameters, truths = _choose_sets(workspace, model)
        _choose_simulation(workspace)
        covariates = _choose_applications(workspace, data)
        _offer_upload(workspace, chosen)
    settings = replace(workspace.settings.report.study, covariates=tuple(covariates))
    rest = rivals, parameters, truths, workspace.level
    brought = _digest(own[_OWN]) if _OWN in chosen else None
    return Choices(
        partial(request_of, settings, model, data, *rest),
        repr((settings, model, chosen, brought, rest)),
    )


def _keep(workspace: Workspace, name: str, default: Any = None, options: Any = None) -> Any:
    return workspace.keep("study", default, options, of=name)


def _digest(data: LifetimeData) -> Hashable:
    rows = current_keeper().rows
    return rows.digest if rows and rows.data is data else id(data)


def _own_data(workspace: Workspace) -> dict[str, LifetimeData]:
    current = {_OWN: workspace.own_data} if workspace.own_data else {}
    return current | {digest: rows.data for digest, rows in workspace.study_data.items()}


def _choose_sets(workspace: Workspace, model: str) -> list[str]:
    example = ", ".join(f"{k} = {v:g}" for k, v in find_model(model).defaults.items())
    boxes = {
        "parameters": ("Sets of parameters to draw and tabulate", "One for each shape of hazard"),
        "truths": ("True values to simulate from", "A fit to the data, if one is well determined"),
    }
    return [
        column.text_area(
            label,
            placeholder=usual,
            help=f"One set to a line, such as {escape(example)}.",
            **workspace.keep("study", "", of=(name, model)),
        )
        for column, (name, (label, usual)) in zip(st.columns(2), boxes.items(), strict=True)
    ]


def _choose_simulation(workspace: Workspace) -> None:
    keep = partial(_keep, workspace)
    sizes, replicates, methods, censoring, seed = st.columns([3, 2, 4, 3, 2])
    sizes.text_input("Sample sizes", placeholder="30, 100, 300", **keep("sizes"))
    replicates.number_input("Replicates", step=100, help="0 for none.", **keep("replicates"))
    methods.multiselect(
        "Estimators",
        GENERAL,
        format_func=lambda name: METHODS[name][0].upper() + METHODS[name][1:],
        **keep("methods", options=GENERAL),
    )
    plans = "Such as time:2.5, failures:80%, random:30% or progressive:0,0,3,0,5."
    censoring.text_input("Censoring", placeholder="None", help=escape(plans), **keep("censoring"))
    seed.number_input("Seed", step=1, **keep("seed"))


def _choose_applications(workspace: Workspace, data: list[LifetimeData]) -> list[str]:
    keep = partial(_keep, workspace)
    strongest, times, covariates, resamples = st.columns(4)
    strongest.number_input(
        "Rivals to search for",
        step=1,
        help="For each data set: the sub-models, and this many of the strongest models with no "
        "more parameters, with cross-validated scores. 0 for no search.",
        **keep("strongest"),
    )
    times.text_input("Survival and hazards at", placeholder="The median failure", **keep("times"))
    resamples.selectbox(
        "P-values",
        _RESAMPLES,
        format_func=lambda count: f"Bootstrap, {count} resamples" if count else "Textbook",
        help="The textbook ones are optimistic. The bootstrap takes longer.",
        **keep("resamples", options=_RESAMPLES),
    )
    columns = list(dict.fromkeys(str(name) for each in data for name in each.covariates))
    return covariates.multiselect(
        "Regress on",
        columns,
        placeholder="No regression" if columns else "These data have no covariates",
        **keep("covariates", options=columns),
    )


def _offer_upload(workspace: Workspace, chosen: list[str]) -> None:
    state = st.session_state
    file = st.file_uploader(
        "Add a data set from a file",
        help="This browser keeps it, but a link or a saved analysis does not hold it. To say how "
        "a file is to be read, use the Data page.",
        key=f"study.file.{state.get(_TURN, 0)}",
        max_upload_size=limits.FILE_MB.value,
    )
    if file is None:
        return
    try:
        rows = compute(partial(_read, file.getvalue(), file.name), label="Reading")
    except InputError as error:
        show_error(error)
        return
    state[_TURN] = state.get(_TURN, 0) + 1
    others = [each for each in chosen if each != rows.digest][: MOST_DATA_SETS - 1]
    kept = {each: workspace.study_data[each] for each in others if each in workspace.study_data}
    workspace.study_data, listed = kept | {rows.digest: rows}, [*others, rows.digest]
    workspace.settings = workspace.settings.changed_at(("report", "study", "data"), listed)
    st.rerun()


def _read(content: bytes, name: str) -> Rows:
    data = read_table(content).data
    assert data is not None
    rows = pack_rows(replace(data, title=Path(name).stem[:80]))
    return rows if cell_count(data) <= limits.KEPT_CELLS.value else replace(rows, text="")
