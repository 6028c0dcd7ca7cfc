"""A posterior's estimates, pictures and checks."""

from functools import partial
from operator import attrgetter

import streamlit as st

from lifedist.bayesian.wording import LABELS, convergence
from lifedist.figures.bands import band_figure
from lifedist.figures.curves import CURVES
from lifedist.figures.posterior import marginals_figure, pair_figure, predictive_figure
from lifedist.formatting import format_percent, parameter_label
from lifedist.reliability import b_life
from lifedist.reports.tables import to_csv
from lifedist.settings import LEVELS
from lifedist.uncertainty.posterior.influence import SENSITIVE
from lifedist.uncertainty.posterior.result import Posterior
from pages.parts.bayesian.running import ask, doubts
from pages.parts.errors import guarded
from pages.parts.figures import drawn, show_figure
from pages.parts.frame import go_to
from pages.parts.remarks import show_notes, show_warnings
from pages.parts.tables import show_table
from pages.parts.text import escape
from pages.parts.workspace import Workspace

_BANDS = ("survival", "density", "hazard", "reversed_hazard")
_HELP = {
    "sd": "The posterior standard deviation.",
    "low": "The credible interval with equal tails.",
    "hpd_low": "The shortest credible interval (highest posterior density).",
    "ess": "How many independent draws these are worth.",
    "rhat": "Near 1 when the independent runs agree.",
}
_FORMATS = {"ess": ",.0f", "rhat": ".3f"}


def show_answer(workspace: Workspace, post: Posterior) -> None:
    """The lives, and under them whatever puts every answer in doubt."""
    with st.container(border=True, gap="xsmall"):
        lives, choice = st.columns([6, 1], vertical_alignment="center")
        with choice:
            keep = workspace.keep("level")
            level = st.selectbox(
                "Credibility", LEVELS, format_func=format_percent, width=100, **keep
            )
        sentences = ask(workspace, ("lives", level), _lives, post, level)
        lives.markdown("  \n".join(f"**{name}.** {escape(text)}" for name, text in sentences))
        show_warnings(doubts(workspace, post))


def show_estimates(workspace: Workspace, post: Posterior) -> None:
    level = workspace.level
    table = ask(workspace, ("summary", level), post.summary_at, level)
    order = [*table.columns.drop(["ess", "rhat"]), "ess", "rhat"]
    show_table(table[order], "Posterior summary", labels=LABELS, help=_HELP, formats=_FORMATS)
    show_notes(ask(workspace, "small print", attrgetter("small_print"), post))
    show_figure(
        ask(workspace, "marginals", marginals_figure, post), "Prior and posterior densities"
    )
    with st.expander("Estimates under other losses (LINEX, entropy)"), guarded():
        _show_losses(workspace, post)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Ask reliability questions", icon=":material/build:"):
            workspace.change("reliability", method="bayes")
            go_to("Reliability")
        st.download_button(
            "The draws as CSV",
            lambda: to_csv(post.draws),
            "posterior-draws.csv",
            on_click="ignore",
            icon=":material/download:",
        )
        st.toggle("Include in the report", **workspace.keep("reported"))


def show_pairs(workspace: Workspace, post: Posterior) -> None:
    names = post.free
    if len(names) < 2:
        st.info("This model has one parameter, so there is no pair to draw.")
        return
    with st.container(horizontal=True):
        choose = partial(st.selectbox, format_func=parameter_label, width=160)
        keep = workspace.keep("across", names[0], names)
        across = choose("Across", names, **keep)
        others = [name for name in names if name != across]
        up = choose("Up", others, **workspace.keep("up", others[0], others))
    figure = ask(workspace, ("pair", across, up), pair_figure, post, across, up)
    show_figure(figure, "Draws of two parameters")


def show_curves(workspace: Workspace, post: Posterior) -> None:
    curve = st.segmented_control(
        "Curve",
        _BANDS,
        format_func=lambda name: CURVES[name].title,
        required=True,
        **workspace.keep("curve", options=_BANDS),
    )
    level = workspace.level
    arguments = post.uncertainty(level=level), curve, workspace.data.quantity
    figure = ask(workspace, (curve, level), drawn, band_figure, *arguments)
    show_figure(figure, f"{CURVES[curve].title} with its credible band")


def show_checks(workspace: Workspace, post: Posterior) -> None:
    check = ask(workspace, "check", attrgetter("check"), post)
    if check.passes:
        st.write(escape(check.sentence))
    figure = ask(workspace, "predictive", drawn, predictive_figure, post, workspace.data.quantity)
    show_figure(figure, "The predictive distribution over the data")
    st.markdown("**What moves the answer?**")
    help = dict.fromkeys(post.sensitivity, "How far the posterior moves when its power is scaled.")
    formats = dict.fromkeys(post.sensitivity, ".3f")
    show_table(post.sensitivity, "Sensitivity", labels=LABELS, help=help, formats=formats)
    show_notes([f"A figure above {SENSITIVE} is a real influence.", convergence(post)])


def _lives(post: Posterior, level: float) -> list[tuple[str, str]]:
    lives = {"B10 life": 10, "Median life": 50}
    return [(name, b_life(post, percent, level=level).sentence) for name, percent in lives.items()]


def _show_losses(workspace: Workspace, post: Posterior) -> None:
    asymmetry = st.number_input(
        "Asymmetry",
        step=0.5,
        format="%g",
        width=160,
        help="Above 0, an estimate that is too high costs more than one too low. LINEX loss reads "
        "it per unit of the parameter.",
        **workspace.keep("asymmetry"),
    )
    table = ask(workspace, ("losses", asymmetry), post.estimates, asymmetry)
    show_table(table, "Bayes estimates", labels=LABELS)
    if table.isna().any(axis=None):
        show_notes(["A dash is an estimate that does not exist, or that a few draws would decide."])
