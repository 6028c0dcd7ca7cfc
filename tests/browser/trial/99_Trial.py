"""A page for test_frame.py, which does on request what real pages should never do."""

import time

import numpy as np
import pandas as pd
import streamlit as st

from lifedist.errors import InputError
from lifedist.figures.style import new_figure
from lifedist.workers import run_tasks
from pages.parts.figures import show_figure
from pages.parts.frame import open_page
from pages.parts.jobs import find_job, show_job, start_job
from pages.parts.tables import show_table
from pages.parts.waiting import visitor_executor

workspace = open_page("Home", title="Trial")
if "hasty" in st.query_params:
    visitor_executor().visitor.patience = 1
private = "-".join(["private", "words"])


def fail():
    raise KeyError(private)


def refuse():
    raise InputError("Column '**a** $x$ :red[b] <b>c</b> http://127.0.0.1 :smile: a->b' is empty.")


def one_quick_task_and_one_endless(executor, progress):
    for index, _ in run_tasks(time.sleep, [0, 3600], executor, progress):
        yield f"Task {index} is finished"


@st.fragment
def fragment():
    if st.button("Fail in a fragment"):
        fail()
    if st.button("Wait in a fragment"):
        workspace.cached("sleep", time.sleep, 2)
        st.text("Awake")


st.button("Carry on")
if st.button("Refuse"):
    refuse()
st.button("Fail in a callback", on_click=fail)
fragment()
if st.button("Fail in a worker"):
    workspace.cached("failure", float, private)
if st.button("Fail in a job"):
    start_job("trial", None, lambda executor, progress: fail())
if st.button("Start a job"):
    start_job("trial", None, one_quick_task_and_one_endless, "Sleeping")
if (job := find_job("trial")) and show_job(job, st.text):
    st.text(job.result)

kept = workspace.keep("level")
st.text(f"{st.selectbox('Level', [0.9, 0.95], format_func='{:.0%}'.format, **kept):.0%}")
if file := st.file_uploader("File"):
    st.text(f"{file.size} bytes")
table = pd.DataFrame({"name": ["=a", None], "value": [1 / 3, np.nan], "size": [np.inf, 1e-38]})
show_table(table, "Trial table", labels={"value": "Value"})
show_figure(new_figure("Age", "Risk").add_scatter(x=[1, 2], y=[3, 4]), "Trial figure")
