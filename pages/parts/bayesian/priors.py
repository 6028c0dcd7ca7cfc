"""What the visitor knows beforehand, and what that implies."""

from collections.abc import Mapping

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from lifedist import limits
from lifedist.bayesian.posteriors import prior
from lifedist.bayesian.wording import LABELS
from lifedist.errors import InputError
from lifedist.figures.posterior import prior_figure
from lifedist.formatting import parameter_label
from lifedist.models.model import Model
from lifedist.samples.sample import Sample
from lifedist.settings.bayesian import DRAWS
from lifedist.uncertainty.posterior.priors.beliefs import FAMILIES
from pages.parts.bayesian.running import ask, bayesian_model
from pages.parts.errors import show_error
from pages.parts.figures import in_rows, show_figure
from pages.parts.tables import show_table
from pages.parts.text import escape
from pages.parts.workspace import Workspace

_HELP = (
    "Say what you are 95% sure of, as in **between 1.5 and 3** or **about 5,000 within a factor "
    "of 3**. Or name a distribution: "
    + ", ".join(f"`{name}({', '.join(each.numbers)})`" for name, each in FAMILIES.items())
    + ". An empty box gets a wide default."
)
_PERCENTS = (0.1, 1.0, 5.0, 10.0, 50.0)


def choose_priors(workspace: Workspace) -> bool:
    """Draw the priors' boxes and picture, and return whether the priors can be used."""
    model = bayesian_model(workspace)
    st.subheader("What you know already (the prior)", anchor=False)
    boxes, picture = st.columns([5, 6], gap="medium")
    with boxes:
        other = "" if workspace.chosen else " (choose another in the sidebar)"
        ask_for_beliefs(workspace, model, f"For the **{escape(model.name)}** model{other}. ")
        _ask_for_a_life(workspace)
        priors, quantity = workspace.settings.bayesian.priors_of(model.id), workspace.data.quantity
        try:
            table, figure = ask(
                workspace, "prior", _shown, model, workspace.sample, priors, quantity
            )
        except InputError as error:
            show_error(error)
            return False
        with st.container(horizontal=True):
            with st.popover("Priors in use", icon=":material/table:"):
                labels = LABELS | {"low": "2.5%", "high": "97.5%"}
                show_table(table, "Priors", labels=labels, width="content")
            _choose_sampling(workspace)
    with picture.container(gap=None):
        st.caption("The survival curves that the prior allows, before any data.")
        show_figure(figure, "Survival curves that the prior allows")
    return True


def ask_for_beliefs(workspace: Workspace, model: Model, lead: str = "") -> None:
    """A box for each parameter, tied to the `priors` of the current page's settings."""
    st.markdown(
        f"{lead}Write what you are 95% sure of, such as *between 1.5 and 3*, or leave a box empty.",
        help=_HELP,
    )
    free = [name for name in model.parameter_names if name not in model.redundant]
    for place, name in in_rows(free, 2):
        keep = workspace.keep("priors", "", of=(model.id, name))
        place.text_input(escape(parameter_label(name)), placeholder="Wide default", **keep)


def _ask_for_a_life(workspace: Workspace) -> None:
    unit = f", in {escape(workspace.sample.unit)}" if workspace.sample.unit else ""
    which, belief = st.columns([2, 5])
    percent = which.selectbox(
        "A life",
        _PERCENTS,
        format_func="B{:g}".format,
        help="B10 is the age by which 10% have failed, and B50 the median life.",
        **workspace.keep("life_percent", options=_PERCENTS),
    )
    belief.text_input(
        f"What you know of B{percent:g}{unit}",
        placeholder="Such as: about 5,000 within a factor of 3",
        **workspace.keep("life"),
    )


def _choose_sampling(workspace: Workspace) -> None:
    counts = [count for count in DRAWS if count <= limits.DRAWS.value] or [DRAWS[0]]
    with st.popover("Draws", icon=":material/casino:"):
        keep = workspace.keep("draws", max(count for count in counts if count <= 4000), counts)
        st.selectbox("Number of draws", counts, format_func="{:,}".format, **keep)
        help = "A whole number from 0 up. The same seed gives the same draws."
        st.number_input("Seed", step=1, help=help, **workspace.keep("seed"))


def _shown(
    model: Model, sample: Sample, priors: Mapping[str, str], quantity: str
) -> tuple[pd.DataFrame, go.Figure]:
    believed = prior(model, sample, priors)
    return believed.table.drop(columns="default"), prior_figure(
        believed, sample, quantity, height=300
    )
