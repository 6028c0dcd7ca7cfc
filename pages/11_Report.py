import streamlit as st

from pages.parts.frame import STUDY_TAB, open_page
from pages.parts.report.files import offer_files
from pages.parts.report.opening import show_opened
from pages.parts.report.preview import choose_layout, show_document, show_script
from pages.parts.report.running import await_study
from pages.parts.study.running import show_model_study
from pages.parts.tabs import show_open_tab
from pages.parts.workspace import Workspace


def show_analysis(workspace: Workspace) -> None:
    places = st.columns(4, border=True)
    news = st.container()
    with st.expander("Choose the sections, title and figures"):
        choose_layout(workspace)
    study = await_study(workspace)
    offer_files(workspace, study, places)
    with news:
        show_opened(workspace, study)
    if study:
        show_open_tab({"The report": show_document, "The script": show_script}, "report-tab", study)


KINDS = {"This analysis": show_analysis, STUDY_TAB: show_model_study}
show_open_tab(KINDS, "report-kind", open_page("Report"))
