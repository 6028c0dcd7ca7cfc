"""The three curves with their sliders, and what goes with them when the data are shown."""

from functools import partial

import streamlit as st

from lifedist.errors import InputError
from lifedist.figures.live.explore import Picture, explore_picture
from lifedist.figures.live.overlay import is_out_of_sight, rough_start
from lifedist.figures.live.shape_map import shape_map
from lifedist.selection.fit import Fit
from pages.parts.board.components import Move, show_board
from pages.parts.explore.state import Explorer
from pages.parts.jobs import Job, ensure_job, find_job, show_job
from pages.parts.text import escape


def show_picture(explorer: Explorer) -> None:
    view, workspace = explorer.view, explorer.workspace
    best, no_best = _best_fit(explorer) if view.data else (None, "")
    _meet_data(explorer, best)
    picture = _picture(explorer, best)
    explorer.change(axes=picture.axes)
    explorer.stops, explorer.framed_for = dict(picture.stops), explorer.curves_key
    explorer.save()

    def move(to: Move) -> None:
        explorer.move(to.values)
        explorer.stops.pop(to.typed, None)
        pins = enumerate(explorer.view.pins)
        explorer.change(pins=tuple(pin for place, pin in pins if str(place) != to.removed))

    job = _map_job(explorer)
    shapes = (job.result or {"waiting": True}) if job else {}
    show_board(picture.packed, "explore.board", move, workspace.model.id, shapes or None)
    st.caption(escape(picture.summary))
    status = st.empty()
    if job and "waiting" in shapes:
        with status.container():
            show_job(job)
    if explorer.refusal:
        st.toast(escape(explorer.refusal), icon=":material/error:", duration="long")
        explorer.refusal = ""
    place = st.empty()
    if view.data:
        with place.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            _offer_fit(explorer, best, no_best)


def _picture(explorer: Explorer, best: Fit | None) -> Picture:
    view = explorer.view
    follow = not view.hold and explorer.curves_key != explorer.framed_for
    stops = tuple((name, each.tobytes()) for name, each in explorer.stops.items())
    key = tuple(view.axes.items()), stops, explorer.fine, follow
    arguments = view, explorer.overlay, best, explorer.stops, explorer.fine, follow
    return explorer.derived(explore_picture, *arguments, key=key)


def _best_fit(explorer: Explorer) -> tuple[Fit | None, str]:
    """The fit that the student is up against, or the reason that there is none."""
    try:
        fit = explorer.workspace.fit()
    except InputError as error:
        return None, str(error)
    return (None, fit.notes[0]) if fit.status == "unbounded" else (fit, "")


def _meet_data(explorer: Explorer, best: Fit | None) -> None:
    """Untouched sliders suit times near 1. Over data in millions they would draw nothing."""
    workspace = explorer.workspace
    untouched = workspace.parameters == dict(workspace.model.defaults)
    if (
        explorer.meeting_data
        and untouched
        and best
        and is_out_of_sight(workspace.distribution, best.distribution)
    ):
        explorer.move(rough_start(best.distribution), afresh=True)
    explorer.meeting_data = False


def _map_job(explorer: Explorer) -> Job | None:
    """A map may take many seconds at extreme parameters, and the sliders should not wait for it."""
    view = explorer.view
    if not view.shape_map:
        if job := find_job("shape-map"):
            job.cancel()
        return None
    stops = {name: explorer.stops[name] for name in view.shape_map}
    others = tuple(item for item in view.distribution.params.items() if item[0] not in stops)
    key = view.distribution.model.id, others, tuple((k, v.tobytes()) for k, v in stops.items())
    work = partial(shape_map, view.distribution, stops)
    return ensure_job("shape-map", key, work, "Mapping the shapes")


def _offer_fit(explorer: Explorer, best: Fit | None, no_best: str) -> None:
    title = escape(explorer.workspace.data.title)
    if best is None:
        st.caption(f"{title}: there is no maximum to aim for. {escape(no_best)}")
        return
    st.markdown(
        f"Can you beat the fitter on **{title}**?",
        width="content",
        help="If you get above it, look for a spike on one failure. A spike can raise the "
        "likelihood without limit and describes nothing, so the fitter discards it.",
    )
    st.button(
        "Give me a rough start",
        on_click=lambda: explorer.move(rough_start(best.distribution), afresh=True),
    )
    st.button("Jump to the best fit", on_click=lambda: explorer.move(best.params, afresh=True))
