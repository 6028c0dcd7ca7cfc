import streamlit as st

from pages.parts.frame import open_page
from pages.parts.jobs import show_job
from pages.parts.simulation.censoring import offer_to_censor_data
from pages.parts.simulation.results import show_results
from pages.parts.simulation.running import study_job
from pages.parts.simulation.settings import choose_kind, choose_study
from pages.parts.simulation.so_far import show_results_so_far
from pages.parts.simulation.truth import choose_truth

workspace = open_page("Simulation")
kind = choose_kind(workspace)
truth = choose_truth(workspace)
with st.container(horizontal=True, vertical_alignment="bottom"):
    study = choose_study(workspace, kind, truth)
    asked = st.button("Run", type="primary", icon=":material/play_arrow:")
offer_to_censor_data(workspace, truth)

job = study_job(workspace, kind, study, asked)
if job and show_job(job, show_partial=show_results_so_far, restart="Continue"):
    show_results(workspace, job.result)
