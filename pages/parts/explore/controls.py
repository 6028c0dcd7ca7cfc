"""The controls above the curves."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from lifedist.figures.curves import CURVES
from lifedist.figures.live.shape_map import liveliest_pair
from lifedist.figures.live.sliders import family_values, parameter_sliders, value_text
from lifedist.figures.live.view import MOST_PINS
from lifedist.figures.tracing import RATES
from lifedist.formatting import parameter_label
from lifedist.properties.shape_examples import Example, hazard_shape_examples
from lifedist.reports.links import read_number, with_sweep
from pages.parts.board.components import show_copy_link
from pages.parts.explore.state import Explorer
from pages.parts.waiting import compute
from pages.parts.workspace import EVERYONES_RESULTS, Workspace

_SCALES = {
    "auto": "Automatic",
    "linear": "Linear",
    "log_time": "Logarithmic time",
    "log_both": "Both logarithmic",
}


def show_header(workspace: Workspace) -> None:
    explorer, names = Explorer.of(workspace), workspace.model_names()
    # Not the full width, or Streamlit's Stop button would come up over the link's.
    with st.container(horizontal=True, vertical_alignment="center", width=780):
        st.title("Explore", anchor=False, width="content")
        st.selectbox(
            "Model to explore",
            list(names),
            format_func=names.__getitem__,
            label_visibility="collapsed",
            **explorer.tie("model", workspace.model.id, workspace.try_model),
        )
        show_copy_link()
    explorer.address.show_note()


def choose_shape(explorer: Explorer) -> None:
    """A button for each shape that the model's hazard can take."""
    model = explorer.workspace.model
    search = partial(hazard_shape_examples, model.id)
    found = compute(search, EVERYONES_RESULTS, ("shapes", model.id), "Finding the shapes")
    examples: dict[str, Example] = {example.name: example for example in found}
    values = explorer.view.distribution.params
    shown = next((name for name, each in examples.items() if each.parameters == values), None)

    def show(name: str | None) -> None:
        if name in examples:
            explorer.move(examples[name].parameters, afresh=True)

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("Show a hazard that is", width="content")
        st.pills(
            "Hazard shape",
            list(examples),
            format_func=lambda name: _shape_label(examples[name]),
            label_visibility="collapsed",
            wrap=True,
            **explorer.tie("shape", shown, show),
        )


def show_tools(explorer: Explorer) -> dict[str, Any]:
    """The toolbar. Its menus are left for `fill_menus`, as they show what the picture settles."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _pin(explorer)
        menus = {
            title: st.popover(
                title,
                icon=f":material/{icon}:",
                key=f"explore.menu.{icon}",
                on_change="rerun",
            )
            for title, (icon, _) in _MENUS.items()
        }
        shown = bool(explorer.view.data)
        st.toggle("Show the data", **explorer.tie("data", shown, explorer.switch_data))
        st.toggle("Fine steps", **explorer.tie("fine", explorer.fine, partial(_refine, explorer)))
        if explorer.view.hold:
            st.caption(":material/lock: Axes held", width="content")
    return menus


def fill_menus(explorer: Explorer, menus: dict[str, Any]) -> None:
    # A widget in a closed menu would miss a change of its value, and later send the old one back.
    for title, menu in menus.items():
        if menu.open:
            with menu:
                _MENUS[title][1](explorer)


def choose_pair(
    explorer: Explorer, field: str, pair: tuple[str, ...], words: tuple[str, str]
) -> None:
    """Two different parameters for a field of the view. Choosing one twice swaps them."""

    def choose(place: int, name: str) -> None:
        chosen = list(pair[::-1] if name == pair[1 - place] else pair)
        chosen[place] = name
        explorer.change(**{field: tuple(chosen)})

    for place, word in enumerate(words):
        tied = explorer.tie(f"{field}.{place}", pair[place], partial(choose, place))
        st.selectbox(word, explorer.view.free, format_func=parameter_label, **tied)


def _shape_label(example: Example) -> str:
    name = example.name.removeprefix("roller-coaster ").strip("()")
    return name if example.visible else f"{name} (hard to see)"


def _pin(explorer: Explorer) -> None:
    view = explorer.view
    current = view.distribution
    # Answered here and not in a callback, so that a slider let go just before has been heard.
    if st.button("Pin", icon=":material/push_pin:", key="explore.pin"):
        others = [p for p in view.pins if (p.model, p.params) != (current.model, current.params)]
        if len(others) == MOST_PINS:
            st.toast(f"There is room for {MOST_PINS} pins, so the oldest has gone.")
        explorer.change(pins=(*others, current)[-MOST_PINS:])


def _choose_sweep(explorer: Explorer) -> None:
    view = explorer.view

    def sweep(name: str | None) -> None:
        sliders = parameter_sliders(explorer.view.distribution, explorer.stops)
        values = next((family_values(each) for each in sliders if each.name == name), ())
        explorer.change(sweep=name if values else "", sweep_values=values)

    def list_values(text: str) -> None:
        explorer.view = with_sweep(explorer.view, view.sweep, text)

    st.radio(
        "Draw a family of curves for",
        ["", *view.free],
        format_func=lambda name: parameter_label(name) or "none",
        horizontal=True,
        **explorer.tie("sweep", view.sweep, sweep),
    )
    if view.sweep:
        values = "  ".join(map(value_text, view.sweep_values))
        st.text_input("At these values", **explorer.tie("sweep.values", values, list_values))


def _choose_map(explorer: Explorer) -> None:
    view = explorer.view
    if len(view.free) < 2:
        st.write("A map needs a model with two parameters or more.")
        return

    def show(shown: bool) -> None:
        choose = partial(liveliest_pair, explorer.view.distribution, explorer.stops)
        explorer.change(shape_map=compute(choose) if shown else ())

    st.toggle("Show which shape lies where", **explorer.tie("map", bool(view.shape_map), show))
    if view.shape_map:
        choose_pair(explorer, "shape_map", view.shape_map, ("Across", "Up"))
        st.caption("Click the map to move the sliders there.")


def _choose_axes(explorer: Explorer) -> None:
    view = explorer.view

    def rescale(scales: str) -> None:
        explorer.change(scales=scales, axes={})

    def set_end(name: str, end: str, text: str) -> None:
        ends: dict[str, Any] = {end: max(read_number(text, name.replace("_", " ")), 0.0)}
        explorer.change(axes={**view.axes, name: replace(view.axes[name], **ends)}, hold=True)

    def end_box(title: str, name: str, end: str) -> None:
        text = value_text(getattr(view.axes[name], end))
        st.text_input(
            title, width=150, **explorer.tie(f"{name}.{end}", text, partial(set_end, name, end))
        )

    tied = explorer.tie("scales", view.scales, rescale)
    st.radio("Scales", list(_SCALES), format_func=_SCALES.__getitem__, horizontal=True, **tied)
    with st.container(horizontal=True):
        end_box("Time from", "time", "low")
        end_box("Time up to", "time", "high")
    with st.container(horizontal=True):
        for name in RATES:
            end_box(f"{CURVES[name].title} up to", name, "high")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.toggle("Hold the axes still", **explorer.field("hold"))
        st.button("Frame the curves", on_click=lambda: explorer.change(axes={}, hold=False))


def _refine(explorer: Explorer, fine: bool) -> None:
    explorer.fine, explorer.stops = fine, {}


_MENUS = {
    "Sweep": ("stacked_line_chart", _choose_sweep),
    "Shape map": ("grid_view", _choose_map),
    "Axes": ("straighten", _choose_axes),
}
