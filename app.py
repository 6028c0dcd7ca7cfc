import streamlit as st

from pages.parts.frame import STUDY_TAB, open_page
from pages.parts.home import Way, show_bathtub, show_way_in

open_page("Home", title="How long will it last?")
st.write(
    "**Bring lifetimes**, censored or not, from a spreadsheet or a paper. "
    "**Fit any distribution**, with no starting values to guess.  \n"
    "**Leave with answers**, each with its interval. This browser keeps your work as you go."
)

engineer, researcher, teacher = st.columns(3, border=True)
with engineer:
    show_way_in(
        "For engineers",
        "From a messy field record to a B10 life, and how sure it is: by failure mode, for "
        "warranty returns, or with few failures and what you already know.",
        Way("Bring your file", "Data"),
        Way("Get the answers", "Reliability"),
        Way("Make a Bayesian fit", "Bayesian"),
    )
with researcher:
    show_way_in(
        "For researchers",
        "Type a distribution as a paper prints it. One step gives its whole study: properties, "
        "simulation and fits against its rivals, ready to publish.",
        Way("Type a formula", "Models", "Type a formula"),
        Way("Rank the models", "Fit"),
        Way("Run a whole study", "Report", STUDY_TAB),
        Way("Check a paper", "Models", "Check any paper"),
    )
with teacher:
    show_way_in(
        "For teachers",
        "Curves that follow your thumb, and short lessons on hazards, censoring and priors. Any "
        "page becomes one link for the whole class.",
        Way("Open a lesson", "Lessons"),
        Way("Play with the shapes", "Explore"),
    )

st.header("Try it: two ways to fail make a bathtub", anchor=False)
show_bathtub()
