"""The B10 life, the other lives, and what is left to a unit in service."""

import math
from contextlib import suppress

import streamlit as st

from lifedist.errors import InputError
from lifedist.figures.reliability import lasting_figure, life_figure
from lifedist.reliability import Answer, answer_table
from pages.parts.errors import guarded
from pages.parts.figures import show_figure
from pages.parts.fit.running import mention_recommendation
from pages.parts.frame import link_to
from pages.parts.reliability.analysis import ReliabilityAnalysis
from pages.parts.reliability.approach import offer_other_basis
from pages.parts.reliability.cards import show_answer, show_card, show_figure_of, show_words
from pages.parts.remarks import show_notes
from pages.parts.report.files import offer_summary
from pages.parts.tables import show_downloads

_LIVES = ("b10", "b1", "median", "mean", "share", "reliability", "rate", "life")


def show_b10(page: ReliabilityAnalysis) -> None:
    with guarded(), st.container(border=True, key="b10"):
        answer = page.answer("b10")
        figure, words = st.columns([1, 3], vertical_alignment="center")
        with figure, st.container(gap="xsmall"):
            show_figure_of(answer)
        with words, st.container(gap="xsmall"):
            show_words(page, answer, headline=True)
            with st.container(horizontal=True, vertical_alignment="center"):
                if page.analysis.method == "bayes":
                    link_to("Bayesian", "Set the priors")
                else:
                    offer_other_basis(page.workspace, page.approach, page.analysis.fit.model)
                offer_summary(page.workspace, page.comparison)
                if page.workspace.chosen and page.approach.is_usual:
                    mention_recommendation(page.workspace, page.workspace.chosen)


def show_lives(page: ReliabilityAnalysis) -> None:
    early, median, mean, life = st.columns(4, border=True)
    asking, picture = st.columns([1, 2], gap="medium")
    at_age = asking.container(border=True)
    with at_age:
        page.ask_time("At an age of", "time", width="stretch")
    with life:
        page.ask_number("Percent failed", "percent", width="stretch")
    # The slowest come last, so that the rest can be read meanwhile.
    places = {"b1": early, "median": median, "life": life}
    places |= dict.fromkeys(["reliability", "share", "rate"], at_age) | {"mean": mean}
    for name, place in places.items():
        with place, guarded():
            show_card(page, page.answer(name))
    with picture, guarded():
        analysis, b10 = page.analysis, page.answer("b10")
        figure = analysis.ask(
            ("lives", b10.interval.side), life_figure, page.uncertainty, b10, analysis.quantity
        )
        show_figure(figure, "Survival and the B10 life")
        show_notes(figure.layout.meta["notes"])
    with st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"):
        st.caption("These answers as a table:", width="content")
        with st.container(width="content"):
            show_downloads(answer_table(_usable(page)), "Reliability answers")


def show_unit_in_service(page: ReliabilityAnalysis) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        page.ask_time("Its age now", "age")
        page.ask_time("A further span", "span")
    words, picture = st.columns(2, gap="medium")
    lasting = page.answer("lasting")
    with words:
        show_answer(page, lasting)
        if math.isnan(lasting.estimate):
            return
        with guarded():
            show_answer(page, page.answer("remaining"))
    with picture:
        age, span = lasting.question.age, lasting.question.span
        figure = page.analysis.ask(
            ("lasting", age, span), lasting_figure, page.uncertainty, age, span
        )
        show_figure(figure, "Chance of lasting a further span")


def _usable(page: ReliabilityAnalysis) -> list[Answer]:
    answers = []
    for name in _LIVES:
        with suppress(InputError):  # Its card has shown the reason.
            answers.append(page.answer(name))
    return answers
