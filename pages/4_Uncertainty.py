from pages.parts.frame import open_page
from pages.parts.reliability.ways_in import stop_without_failures
from pages.parts.tabs import show_open_tab
from pages.parts.uncertainty.estimators import show_estimators
from pages.parts.uncertainty.intervals import show_intervals
from pages.parts.uncertainty.pictures import show_profiles
from pages.parts.uncertainty.settings import choose_analysis
from pages.parts.uncertainty.testing import show_goodness, show_submodels

TABS = {
    "Intervals and bands": show_intervals,
    "Profiles": show_profiles,
    "Goodness of fit": show_goodness,
    "Sub-models": show_submodels,
    "Estimators": show_estimators,
}

workspace = open_page("Uncertainty")
stop_without_failures(workspace)
analysis = choose_analysis(workspace)

show_open_tab(TABS, "uncertainty-tab", analysis)
