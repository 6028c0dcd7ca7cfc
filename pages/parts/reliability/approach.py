"""Choosing the model and the estimator behind the answers, and the ways out of a dead end."""

from functools import partial
from typing import NoReturn

import streamlit as st

from lifedist.errors import InputError
from lifedist.fitting.verdict import UNBOUNDED
from lifedist.models.model import Model
from lifedist.reliability.approach import FAMILIAR, Approach, mode_names, shape_parameter
from lifedist.reliability.few_failures import SHAPE_RANGE
from lifedist.selection.fit import Fit
from pages.parts.fit.running import SWAP
from pages.parts.frame import link_to
from pages.parts.reliability.ways_in import needs_spacings
from pages.parts.remarks import show_warnings
from pages.parts.text import escape
from pages.parts.workspace import Workspace

_UNAIDED, _ANY = "Allow for the choice of model", "any model"
_USUAL = {"estimator": "mle", "shape": None, "by_modes": False}
_ESTIMATORS = {
    "mle": "Maximum likelihood (MLE)",
    "rrx": "Rank regression on X (RRX)",
    "rry": "Rank regression on Y (RRY)",
    "mps": "Product of spacings (MPS)",
}
_ESTIMATOR_HELP = (
    "Maximum likelihood uses every suspension's age, and is the best choice unless you must match "
    "an old report. Median rank regression draws the least-squares line through the points: of "
    "time on rank (X), or of rank on time (Y). Spacings suit a threshold whose likelihood has no "
    "maximum."
)
_RANKS = {"benard": "Benard's", "exact": "Exact"}


def approach_of(workspace: Workspace) -> Approach:
    data = workspace.data
    modes = workspace.cached("mode names", mode_names, data) if data.mode else []
    return Approach.of(modes, workspace.chosen_model, workspace.settings.reliability)


def usable_fit(workspace: Workspace, approach: Approach) -> Fit:
    """Stops the page if there is none, with the reason and the ways on."""
    try:
        if approach.by_modes:
            fit = workspace.cached(("modes", approach.modes), approach.fit, workspace.data)
        else:
            fit = workspace.fit(approach.model, approach.estimator, dict(approach.fixed))
    except InputError as error:
        _offer_ways_out(workspace, approach, str(error))
    if fit.status == UNBOUNDED:
        _offer_ways_out(workspace, approach, fit.notes[0], needs_spacings(fit))
    return fit


def choose_approach(workspace: Workspace, approach: Approach, model: Model, method: str) -> None:
    """`model` is that of the estimates, and `method` the kind of their intervals."""
    names = workspace.model_names()
    ids = dict.fromkeys([*FAMILIAR, approach.model or FAMILIAR[0]])
    unchosen = "None chosen (Weibull)" if method == "bayes" else "Let the data choose"
    options = {_ANY: unchosen} | {each: names[each] for each in ids}
    current = approach.model or _ANY
    # As in the sidebar, a new widget for each value.
    st.session_state[key := f"reliability.model.{current}"] = current

    def use() -> None:
        if (choice := st.session_state[key]) == _ANY:
            _allow_for_choice(workspace)
        else:
            workspace.use_model(choice)

    st.selectbox("Model", list(options), format_func=options.__getitem__, key=key, on_change=use)
    if method == "bayes":
        st.caption("The line is the posterior's. **Method** leads back to the other ways to fit.")
        return
    how = {"format_func": _ESTIMATORS.__getitem__, "help": _ESTIMATOR_HELP}
    st.selectbox("Fit by", list(_ESTIMATORS), **how, **workspace.keep("estimator"))  # type: ignore[call-overload]
    if name := shape_parameter(model) if approach.model else "shape":
        ask_shape(f"Hold {'β' if name == 'shape' else 'σ'} at", **workspace.keep("shape"))


def choose_ranks(workspace: Workspace) -> None:
    st.segmented_control(
        "Median ranks",
        list(_RANKS),
        format_func=_RANKS.__getitem__,
        required=True,
        help="Both allow for suspensions as Johnson did. Benard's is (rank − 0.3) / (n + 0.4).",
        **workspace.keep("ranks"),
    )


ask_shape = partial(
    st.number_input,
    min_value=SHAPE_RANGE[0],
    max_value=SHAPE_RANGE[1],
    value=None,
    step=0.1,
    format="%g",
    placeholder="Estimated",
)


def offer_other_basis(workspace: Workspace, approach: Approach, model: Model) -> None:
    """A way from all the plausible models to one of them, and back."""
    button = partial(st.button, type="tertiary", icon=SWAP)
    if approach.model or approach.by_modes:
        button(_UNAIDED, on_click=_allow_for_choice, args=[workspace])
    else:
        button(f"Use {escape(model.name)} alone", on_click=workspace.use_model, args=[model])


def _allow_for_choice(workspace: Workspace) -> None:
    workspace.unchoose_model()
    workspace.change("reliability", **_USUAL)


def _offer_ways_out(
    workspace: Workspace, approach: Approach, reason: str, spacings: bool = False
) -> NoReturn:
    show_warnings([reason])
    change = partial(workspace.change, "reliability")
    ways = {"Use the product of spacings": partial(change, estimator="mps")} if spacings else {}
    if not approach.is_usual:
        ways["Go back to plain maximum likelihood"] = partial(change, **_USUAL)
    ways[_UNAIDED] = partial(_allow_for_choice, workspace)
    with st.container(horizontal=True, vertical_alignment="center"):
        for place, (label, act) in enumerate(ways.items()):
            st.button(label, type="secondary" if place else "primary", on_click=act)
        link_to("Fit", "Choose a model on the Fit page")
    st.stop()
