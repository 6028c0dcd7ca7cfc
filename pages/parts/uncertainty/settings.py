"""The kind and level of interval."""

import streamlit as st

from lifedist import limits
from lifedist.fitting.verdict import UNBOUNDED
from lifedist.formatting import format_percent
from lifedist.settings import LEVELS
from lifedist.settings.uncertainty import RESAMPLES
from pages.parts.bayesian.running import bayesian_model
from pages.parts.data.rounding import offer_intervals
from pages.parts.fit.running import mention_recommendation
from pages.parts.frame import link_to
from pages.parts.reliability.ways_in import offer_spacings
from pages.parts.remarks import show_warnings
from pages.parts.text import escape
from pages.parts.uncertainty.analysis import Analysis, plausible
from pages.parts.workspace import Workspace

KINDS = {"profile": "Profile", "bootstrap": "Bootstrap", "wald": "Wald", "bayes": "Bayesian"}
_KINDS_HELP = (
    "**Profile:** every value that fits the data nearly as well as the best. It kept its level "
    "best in simulations.\n\n**Bootstrap:** the spread of fits to samples drawn from this one."
    "\n\n**Wald:** the estimate plus and minus standard errors, as papers print. It is often too "
    "narrow for small samples and flexible models.\n\n**Bayesian:** credible intervals, from the "
    "data and the priors of the Bayesian page."
)


def kinds_for(workspace: Workspace) -> list[str]:
    """The first is the default. With weights the likelihood has no profile."""
    return ["wald", "bootstrap"] if workspace.sample.has_weights else list(KINDS)


def choose_kind(workspace: Workspace, label: str) -> str:
    kinds = kinds_for(workspace)
    return st.segmented_control(
        label,
        kinds,
        format_func=KINDS.__getitem__,
        required=True,
        help=_KINDS_HELP,
        **workspace.keep("method", kinds[0], kinds),
    )


def choose_analysis(workspace: Workspace) -> Analysis:
    kinds = kinds_for(workspace)
    is_bayesian = workspace.choice("method", kinds[0], kinds) == "bayes"
    model = bayesian_model(workspace) if is_bayesian else workspace.chosen
    fit = workspace.fit(model) if model else plausible(workspace).fits[0]
    if fit.status == UNBOUNDED:
        show_warnings(fit.notes[:1])
        offer_spacings(workspace, fit)
        link_to("Fit", "Choose another model on the Fit page")
        st.stop()
    counts = [count for count in RESAMPLES if count <= limits.RESAMPLES.value] or [RESAMPLES[0]]
    usual = max(count for count in counts if count <= 999)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        method = choose_kind(workspace, "Kind of interval")
        level = st.selectbox(
            "Confidence",
            LEVELS,
            format_func=format_percent,
            width=100,
            **workspace.keep("level"),
        )
        with st.popover("Resampling", icon=":material/casino:"):
            resamples = st.selectbox(
                "Resamples",
                counts,
                format_func="{:,}".format,
                **workspace.keep("resamples", usual, counts),
            )
            seed = st.number_input(
                "Seed",
                step=1,
                help="A whole number from 0 up. The same seed gives the same result.",
                **workspace.keep("seed"),
            )
        if is_bayesian:
            link_to("Bayesian", f"Priors for the {escape(fit.model.name)} model")
        offer_intervals(workspace)
    with st.container(horizontal=True, vertical_alignment="center"):
        why = "" if model else ", as on the Reliability page, until you choose one"
        st.markdown(f"Model: **{escape(fit.model.name)}**{why}.", width="content")
        mention_recommendation(workspace, fit.model)
    return Analysis(workspace, fit, method, level, resamples, seed)
