from collections.abc import Callable

import streamlit as st

from lifedist.samples.summary import require_spread
from pages.parts.fit.choosing import choose_models
from pages.parts.fit.goodness import show_goodness
from pages.parts.fit.overview import show_overview
from pages.parts.fit.pictures import show_pictures
from pages.parts.fit.ranking import show_all_estimates, show_ranking_so_far, show_recommendation
from pages.parts.fit.rivals import show_rivals
from pages.parts.fit.running import comparison_job
from pages.parts.fit.state import RANKING_TAB, RIVALS_TAB, TAB_KEY
from pages.parts.frame import open_page
from pages.parts.jobs import show_job
from pages.parts.reliability.ways_in import offer_spacings, stop_without_failures
from pages.parts.study.fits import show_panels
from pages.parts.tabs import show_open_tab

TABS: dict[str, Callable[..., object]] = {
    RANKING_TAB: show_overview,
    "Compare the curves": show_pictures,
    "All in panels": show_panels,
    "All models' parameters": lambda _, comparison: show_all_estimates(comparison),
    "Goodness of fit": show_goodness,
    RIVALS_TAB: show_rivals,
}

workspace = open_page("Fit")
stop_without_failures(workspace)
require_spread(workspace.sample)
if not choose_models(workspace):
    st.info("Take a ready set, or type a model's name in the list. Fitting starts at once.")
    st.stop()

job = comparison_job(workspace)
if show_job(job, show_partial=show_ranking_so_far, restart="Continue"):
    comparison = job.result
    show_recommendation(workspace, comparison)
    for fit in comparison.fits.values():
        offer_spacings(workspace, fit)
    show_open_tab(TABS, TAB_KEY, workspace, comparison)
