"""All that is known of one model, and the buttons that put it to use."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from lifedist.figures.live.explore import still_picture
from lifedist.formatting import format_number
from lifedist.models.catalogue import CATALOGUE
from lifedist.models.expressions import model as find_model
from lifedist.models.latex import IDENTITIES, symbol
from lifedist.models.model import Model
from lifedist.reports.notation import in_greek
from pages.parts.board.components import show_board
from pages.parts.errors import guarded
from pages.parts.fit.onward import show_on_fit
from pages.parts.fit.running import add_to_comparison
from pages.parts.frame import CHOOSES, STUDY_TAB, go_to, icon_of
from pages.parts.text import escape
from pages.parts.waiting import compute
from pages.parts.workspace import EVERYONES_RESULTS, Workspace

# By the LaTeX that shows that a formula uses them.
_FUNCTIONS = {
    r"\Phi": r"$\Phi$ and $\varphi$ are the standard normal distribution function and density.",
    r"P\!": "$P$ is the regularised lower incomplete gamma function.",
    r"Q\!": "$Q$ is the regularised upper incomplete gamma function.",
    r"\mathrm{constant}": "The constant makes the density integrate to 1.",
    r"\mathrm{mean}": "The mean is that of the law inside.",
    r"I\left": r"$\mathrm{B}$ is the beta function, and $I$ the regularised incomplete one.",
    "_{1}(x)": "The numbered functions are those of the laws that it is built from.",
}
_KEY = "$F$: distribution function, $S$: survival, $f$: density, $h$: hazard, $r$: reversed hazard."


def show_card(workspace: Workspace, model: Model, place: str) -> None:
    """`place` tells the cards of one page apart."""
    with st.container(gap="xsmall"):
        st.subheader(escape(model.name), anchor=False)
        st.markdown(_origin(model))
        offer_use(workspace, model, place)
    _show_formulas(model.formulas)
    show_notes(model)
    with guarded():
        _show_picture(model, place)
    show_tables(model, model.defaults)


def show_notes(model: Model) -> None:
    if notes := _notes(model):
        st.markdown("\n".join(f"- {note}" for note in notes))


def show_tables(model: Model, values: Mapping[str, float]) -> None:
    with st.container(horizontal=True):
        st.markdown(_parameters(model, values), width="content")
        if model.submodels:
            st.markdown(_submodels(model), width="content")


def _origin(model: Model) -> str:
    if model.id not in CATALOGUE:
        count = len(model.parameters)
        return f"`{model.id}` · {count} parameter{'s' * (count > 1)}"
    built_as = [f"built as `{model.construction}`"] * (model.construction != model.id)
    return " · ".join(
        [f"`{model.id}`", escape(model.abbreviation), escape(model.source), *built_as]
    )


def offer_use(
    workspace: Workspace, model: Model, place: str, values: Mapping[str, float] | None = None
) -> None:
    def pressed(label: str, icon: str, **options: Any) -> bool:
        # No callback: it would hold the model from before an expression typed with this click.
        if found := st.button(label, icon=icon, key=f"{place}-{icon}", **options):
            workspace.try_model(model, values)
        return found

    with st.container(horizontal=True, vertical_alignment="center"):
        if pressed("Fit it", icon_of("Fit"), type="primary"):
            show_on_fit(workspace, model)
        if pressed("Explore it", icon_of("Explore")):
            go_to("Explore")
        if pressed("Study it", icon_of("Report"), help="Its whole study, for a paper"):
            workspace.settings = workspace.settings.changed_at(("report", "study", "model"), None)
            go_to("Report", {"open": STUDY_TAB})
        in_use = workspace.chosen == model
        label = "It gives the answers" if in_use else "Use it for the answers"
        if pressed(label, ":material/check:", help=CHOOSES, disabled=in_use):
            workspace.use_model(model)
            add_to_comparison(workspace, model)
            st.rerun()


def _show_formulas(formulas: Sequence[str]) -> None:
    """Each law's two equations share a line where there is room."""
    pairs = (formulas[place : place + 2] for place in range(0, len(formulas), 2))
    with st.container(gap=None):
        for line in [*pairs, IDENTITIES.split(r", \quad ")]:
            with st.container(horizontal=True, gap=None, vertical_alignment="center"):
                for formula in line:
                    st.latex(formula + r"\qquad", width="content")
    st.caption(" ".join([_KEY, *functions_used(formulas)]))


def functions_used(formulas: Sequence[str]) -> list[str]:
    return [text for sign, text in _FUNCTIONS.items() if sign in "".join(formulas)]


def _notes(model: Model) -> list[str]:
    notes = [escape(model.note)] if model.note else []
    notes += [
        f"No data can tell ${symbol(name)}$ from the other parameters, so fits hold it at "
        f"{value:g} and do not count it."
        for name, value in model.redundant.items()
    ]
    if model.fixed_support[1] < math.inf:
        notes.append("It is for values between {:g} and {:g}.".format(*model.fixed_support))
    elif not model.has_scale:
        inside = "…" if "'" in model.id else model.id
        notes.append(
            "It has no scale parameter, so its fit changes with the unit of time. That of "
            f"`scaled({inside})` does not."
        )
    return notes


def _show_picture(model: Model, place: str) -> None:
    # What a visitor has built is their own affair, so only the catalogue's are shared.
    shared = EVERYONES_RESULTS if model.id in CATALOGUE else None
    draw = partial(still_picture, model(**model.defaults))
    show_board(compute(draw, shared, ("example", model.id), "Drawing").packed, f"{place}-board")


def _parameters(model: Model, values: Mapping[str, float]) -> str:
    rows = (
        f"| ${symbol(p.name)}$ | `{p.name}` | {p.domain.description} "
        f"| {format_number(values[p.name])} |"
        for p in model.parameters
    )
    return "\n".join(["| Parameter | Name | Domain | Drawn at |", "|---|---|---|--:|", *rows])


def _submodels(model: Model) -> str:
    rows = (
        f"| {escape(find_model(each.id).name)} "
        f"| {escape(in_greek(each.condition, model.parameter_names))} |"
        for each in model.submodels
    )
    return "\n".join(["| Sub-model | Where |", "|---|---|", *rows])
