"""From a printed row to the Fit and Explore pages."""

from typing import NoReturn

from lifedist.figures.live.view import View
from lifedist.papers import FitCheck, PrintedRow, PrintedTable
from lifedist.reports.links import link_fields
from lifedist.samples.datasets import dataset_table
from lifedist.selection.rivals import strongest_of
from pages.parts.fit.onward import show_on_fit
from pages.parts.frame import go_to
from pages.parts.workspace import Workspace

_MOST_SIMPLER = 8


def open_in_fit(workspace: Workspace, table: PrintedTable, row: PrintedRow) -> NoReturn:
    """The table's models on its data, with this row's in detail."""
    workspace.use_data(dataset_table(table.data))
    _rank(workspace, row.model, [each.model for each in table.rows])


def open_check_in_fit(workspace: Workspace, check: FitCheck) -> NoReturn:
    """The checked model and the best of the simpler ones, on the current data."""
    simpler = strongest_of(check.simpler.comparison.ranking) if check.simpler else []
    _rank(workspace, check.row.model, [check.row.model, *(e.id for e in simpler[:_MOST_SIMPLER])])


def _rank(workspace: Workspace, model_id: str, among: list[str]) -> NoReturn:
    workspace.compared = [workspace.add_model(each).id for each in among]
    show_on_fit(workspace, workspace.add_model(model_id))


def open_in_explore(row: PrintedRow, check: FitCheck | None = None, data: str = "") -> NoReturn:
    """The printed parameters on the sliders with our fit pinned beside them, or else our fit."""
    curves = [row.distribution] if row.parameters else []
    curves += [check.fit.distribution] if check and check.fit else []
    view = View(curves[0], pins=tuple(curves[1:]), data=data or row.data)
    go_to("Explore", link_fields(view))
