from pages.parts.bayesian.comparing import show_comparison
from pages.parts.bayesian.priors import choose_priors
from pages.parts.bayesian.results import (
    show_answer,
    show_checks,
    show_curves,
    show_estimates,
    show_pairs,
)
from pages.parts.bayesian.running import current_posterior
from pages.parts.frame import open_page
from pages.parts.tabs import show_open_tab

TABS = {
    "Estimates": show_estimates,
    "Pairs": show_pairs,
    "Curves": show_curves,
    "Checks": show_checks,
    "Compare models": show_comparison,
}

workspace = open_page("Bayesian", title="Bayesian fit")

if choose_priors(workspace) and (post := current_posterior(workspace, heading=True)):
    show_answer(workspace, post)
    show_open_tab(TABS, "bayesian-tab", workspace, post)
