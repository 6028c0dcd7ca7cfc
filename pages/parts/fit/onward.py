"""The ways on from a fit to the other pages, and from those to a fit."""

from functools import partial
from typing import NoReturn

import streamlit as st

from lifedist.figures.live.view import OWN_DATA, View
from lifedist.models.model import Model
from lifedist.reports.links import link_fields
from lifedist.selection.fit import Fit
from pages.parts.fit.running import add_to_comparison
from pages.parts.fit.state import RANKING_TAB, TAB_KEY
from pages.parts.frame import CHOOSES, go_to, icon_of
from pages.parts.tabs import open_on
from pages.parts.workspace import Workspace

_PAGES = {"Reliability": "its B10 life", "Uncertainty": "its intervals"}


def offer_ways_on(workspace: Workspace, fit: Fit, model: Model | None, place: str) -> None:
    """Buttons, for a horizontal container. `model` is the one whose free fit is `fit`, if any."""
    for page, what in _PAGES.items() if model else ():
        button = partial(st.button, icon=icon_of(page), key=f"{place}-{page}")
        if model == workspace.chosen:
            pressed = button(f"See {what}")
        elif (page, place, workspace.chosen) == ("Reliability", "recommended", None):
            pressed = button("B10 life and reliability", help="Allowing for the choice of model")
        elif pressed := button(f"Use it and see {what}", help=CHOOSES):
            workspace.use_model(model or fit.model)
        if pressed:
            go_to(page)
    purpose = "Open the Explore page at these estimates, over the data"
    if st.button(
        "Send to the sliders", icon=icon_of("Explore"), help=purpose, key=f"{place}-sliders"
    ):
        workspace.try_model(fit.model, fit.params)
        view = View(fit.distribution, data=workspace.data.dataset_id or OWN_DATA)
        go_to("Explore", link_fields(view))


def show_on_fit(workspace: Workspace, model: Model) -> NoReturn:
    """Go to the ranking, with this model in it and its row chosen."""
    workspace.try_model(model)
    add_to_comparison(workspace, model)
    workspace.change("fit", shown=model.id)
    open_on(TAB_KEY, RANKING_TAB)
    go_to("Fit")
