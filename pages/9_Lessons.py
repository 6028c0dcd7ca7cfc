import streamlit as st

from lifedist.reports.links import query_fields
from pages.parts.board.components import show_copy_link
from pages.parts.frame import link_to, open_page
from pages.parts.lessons.classroom import (
    choose_lesson,
    enter_classroom,
    offer_next,
    show_live_picture,
)

open_page("Lessons", title="")
classroom = enter_classroom()
lesson = classroom.lesson

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Lessons", anchor=False, width="content")
    show_copy_link()
choose_lesson(classroom)
classroom.address.show_note()

with st.container(gap=None):
    st.header(lesson.question, anchor=False)
    st.write(lesson.setting)
show_live_picture(classroom)
st.write("\n".join(f"{number}. {step}" for number, step in enumerate(lesson.steps, start=1)))
with st.expander("Show the answer", key=f"answer-{lesson.id}"):
    st.write(lesson.answer)

with st.container(horizontal=True, vertical_alignment="center"):
    offer_next(classroom)
    link_to("Explore", "Carry on in Explore", query_params=query_fields(lesson.explore))
