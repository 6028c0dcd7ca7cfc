"""The rest of a study's design."""

from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifedist.fitting.estimators import methods_for
from lifedist.formatting import format_percent, parameter_label
from lifedist.models.distribution import Distribution
from lifedist.settings import LEVELS, Settings
from lifedist.simulation import (
    ChoiceStudy,
    Study,
    design,
    presets,
)
from lifedist.simulation.from_settings import PLANS, scale_of, study_of, usual_times
from lifedist.simulation.numbers import format_sizes
from lifedist.simulation.presets import Preset
from pages.parts.simulation.censoring import choose_censoring
from pages.parts.text import escape
from pages.parts.workspace import Workspace

ESTIMATORS, CHOICE = KINDS = ("Estimators", "Model choice")
_STARTS = {"truth": "At the truth, as in the papers", "search": "By the global search (slower)"}
_PRESET = "Simulation.preset"


def choose_kind(workspace: Workspace) -> str:
    with st.container(horizontal=True, vertical_alignment="center"):
        kind = st.segmented_control(
            "Kind of study",
            KINDS,
            required=True,
            label_visibility="collapsed",
            **workspace.keep("kind"),
        )
        if kind == ESTIMATORS:
            _choose_preset(workspace)
        else:
            st.caption("How often do AIC and BIC pick the true model?")
    return str(kind)


def choose_study(
    workspace: Workspace, kind: str, truth: Distribution
) -> Callable[[], Study | ChoiceStudy]:
    """Draw the settings, in a horizontal container. The result builds their study, or refuses."""
    prefix = "choice_" * (kind == CHOICE)
    name = "censoring" if truth.failing_share == 1 else "cured_censoring"
    if "removals" not in PLANS[workspace.choice(name, options=PLANS)]:
        st.text_input(
            "Sample sizes",
            help="A list, or first:last:step, such as 20:200:20.",
            width=160,
            **workspace.keep(f"{prefix}sizes"),
        )
    st.number_input("Replicates", step=100, width=88, **workspace.keep(f"{prefix}replicates"))
    choose_censoring(workspace, name, truth)
    more = _estimators(workspace, truth) if kind == ESTIMATORS else _rivals(workspace)
    more.number_input("Seed", step=1, **workspace.keep("seed"))
    return lambda: study_of(workspace.settings.simulation, truth, workspace.level)


def _estimators(workspace: Workspace, truth: Distribution) -> DeltaGenerator:
    model = truth.model
    methods = [*methods_for(model.chain), design.BAYES]
    chosen = st.pills(
        "Estimators",
        methods,
        format_func=str.upper,
        selection_mode="multi",
        wrap=True,
        help="\n".join(f"- **{each.upper()}**: {design.ESTIMATORS[each]}" for each in methods),
        **workspace.keep("methods", ["mle"], methods),
    )
    st.text_input(
        "Curves at times",
        help="Survival, hazard and reversed hazard are also estimated at these times.",
        width=130,
        **workspace.keep("times", usual_times(truth), of=scale_of(truth)),
    )
    if design.BAYES in chosen:
        _choose_bayes(workspace, truth)
    with (more := st.popover("More")):
        st.radio(
            "Where fits start",
            list(_STARTS),
            format_func=_STARTS.__getitem__,
            **workspace.keep("start"),
        )
        st.selectbox(
            "Level of the intervals",
            LEVELS,
            format_func=format_percent,
            **workspace.keep("level"),
        )
        st.multiselect(
            "Parameters taken as known",
            model.parameter_names,
            format_func=parameter_label,
            placeholder="None",
            **workspace.keep("known", [], model.parameter_names, of=model.id),
        )
    return more


def _choose_bayes(workspace: Workspace, truth: Distribution) -> None:
    from lifedist.uncertainty.posterior.summaries import LOSSES  # most studies never need these
    from pages.parts.bayesian.priors import ask_for_beliefs

    with st.popover("Priors and loss"):
        ask_for_beliefs(workspace, truth.model)
        loss = st.selectbox(
            "Loss", LOSSES, format_func=LOSSES.__getitem__, **workspace.keep("loss")
        )
        if loss in ("linex", "entropy"):
            st.number_input("Asymmetry", step=0.5, format="%g", **workspace.keep("asymmetry"))


def _rivals(workspace: Workspace) -> DeltaGenerator:
    names = workspace.model_names()
    st.multiselect(
        "Rivals to the true model",
        list(names),
        format_func=names.__getitem__,
        width=400,
        **workspace.keep("rivals", options=names),
    )
    return st.popover("More")


def _with_preset(settings: Settings, preset: Preset) -> Settings:
    options, truth = preset.options, preset.truth
    times = ", ".join(f"{time:g}" for time in options["times"])
    settings = settings.changed_at(("simulation", "times", scale_of(truth)), times)
    return settings.changed_at(("simulation", "known", truth.model.id), None).changed(
        "simulation",
        sizes=format_sizes(options["sizes"]),
        replicates=options["replicates"],
        methods=options["methods"],
        censoring="none",
        start="truth",
    )


def _choose_preset(workspace: Workspace) -> None:
    def use() -> None:
        if preset := presets().get(st.session_state[_PRESET]):
            workspace.try_model(preset.truth.model, preset.truth.params)
            workspace.settings = _with_preset(workspace.settings, preset)

    def in_use(preset: Preset) -> bool:
        same = (preset.truth.model, preset.truth.params) == (workspace.model, workspace.parameters)
        return same and _with_preset(workspace.settings, preset) == workspace.settings

    st.session_state[_PRESET] = next((k for k, v in presets().items() if in_use(v)), None)
    name = st.selectbox(
        "A paper's design",
        list(presets()),
        index=None,
        format_func=lambda name: presets()[name].title,
        placeholder="Take a paper's design",
        label_visibility="collapsed",
        key=_PRESET,
        on_change=use,
        width=280,
    )
    if name:
        st.caption(escape(presets()[name].note))
