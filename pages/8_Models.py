from pages.parts.frame import open_page
from pages.parts.models.builder import show_builder
from pages.parts.models.catalogue import show_catalogue
from pages.parts.models.formula import show_formula
from pages.parts.papers.checked import show_checked
from pages.parts.papers.form import show_form
from pages.parts.tabs import show_open_tab

TABS = {
    "Catalogue": show_catalogue,
    "Build a model": show_builder,
    "Type a formula": show_formula,
    "Check any paper": show_form,
    "Papers already checked": show_checked,
}

workspace = open_page("Models")
show_open_tab(TABS, "models.tab", workspace)
