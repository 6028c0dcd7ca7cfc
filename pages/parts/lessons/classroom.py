"""Which lesson is open and where its sliders are, kept in step with the page's address."""

from __future__ import annotations

from functools import partial
from typing import Any

import streamlit as st

from lifedist.errors import InputError
from lifedist.figures.lessons import LESSONS, lesson_picture
from lifedist.figures.lessons.lesson import Lesson
from lifedist.reports.links import lesson_fields, query_fields, read_lesson_link
from lifedist.workers.cache import ResultCache
from pages.parts.board.components import Move, show_board
from pages.parts.explore.address import Address
from pages.parts.waiting import compute

_EVERYONES_PICTURES = ResultCache(300)


class Classroom:
    def __init__(self) -> None:
        self.lesson: Lesson = next(iter(LESSONS.values()))
        self.values = self.lesson.values()
        self.address = Address()
        self._changed = False

    def open(self, lesson_id: str | None) -> None:
        if lesson_id in LESSONS:
            self.lesson = LESSONS[lesson_id]
            self.values, self._changed = self.lesson.values(), True

    def follow_link(self) -> None:
        fields = self.address.new_link(self._changed)
        try:
            if fields and query_fields(fields):
                self.lesson, self.values = read_lesson_link(fields)
        except InputError as error:
            self.address.refuse(error)

    def save(self) -> None:
        self.address.write(lesson_fields(self.lesson, self.values))
        self._changed = False


def enter_classroom() -> Classroom:
    if "classroom" not in st.session_state:
        st.session_state["classroom"] = Classroom()
    classroom: Classroom = st.session_state["classroom"]
    classroom.follow_link()
    return classroom


def choose_lesson(classroom: Classroom) -> None:
    titles = {each.id: f"{n}\\. {each.title}" for n, each in enumerate(LESSONS.values(), start=1)}
    st.session_state["lesson"] = classroom.lesson.id
    st.pills(
        "Lesson",
        list(titles),
        format_func=titles.__getitem__,
        key="lesson",
        on_change=lambda: classroom.open(st.session_state["lesson"]),
        label_visibility="collapsed",
        wrap=False,
    )


@st.fragment
def show_live_picture(classroom: Classroom) -> None:
    lesson, values = classroom.lesson, classroom.values
    classroom.save()

    def move(to: Move) -> None:
        classroom.values = lesson.values(to.values)

    key = lesson.id, tuple(values.items())
    picture: dict[str, Any] = compute(
        partial(lesson_picture, lesson.id, values), _EVERYONES_PICTURES, key
    )
    show_board(picture, "lesson.board", move, lesson.id)


def offer_next(classroom: Classroom) -> None:
    order = list(LESSONS.values())
    for following in order[order.index(classroom.lesson) + 1 :][:1]:
        st.button(
            f"Next: {following.title}",
            icon=":material/arrow_forward:",
            on_click=classroom.open,
            args=(following.id,),
        )
