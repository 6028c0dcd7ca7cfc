"""How the visitor's data were read, and whatever must be settled before they can be used."""

import streamlit as st

from lifedist.reading import Reading
from lifedist.reading.findings import Question, Reply, quoted
from lifedist.reading.options import MEANINGS
from lifedist.samples.summary import headline
from pages.parts.data.choices import choose_last_day, choose_sheet, show_choices
from pages.parts.data.draft import Draft, confirm_reading, current_draft, drop_draft, read_draft
from pages.parts.data.overview import show_ways_on
from pages.parts.data.table import show_table_and_roles
from pages.parts.remarks import show_warnings
from pages.parts.tables import show_downloads
from pages.parts.text import escape
from pages.parts.workspace import Workspace

_MOST_CORRECTED_ROWS = 200


def review_reading(workspace: Workspace) -> None:
    # Always there, so that the elements after it keep their places when it fills.
    place = st.container()
    draft = current_draft(workspace)
    if draft is None:
        return
    if draft.reading is None:
        read_draft(draft)
        # The sidebar above was drawn with the data before.
        st.rerun()
    reading = draft.reading
    with place.container(border=True):
        if draft.is_loaded:
            st.success(escape(f"Loaded {reading.summary}."), icon=":material/check_circle:")
            with st.container(horizontal=True):
                show_ways_on(workspace)
        elif reading.data:
            _ask_to_confirm(draft, reading)
        elif reading.question:
            _ask(draft, reading.question)
        elif reading.problem:
            st.error(escape(reading.problem), icon=":material/error:")
        else:
            _show_unusable(draft, reading)
        choose_last_day(draft, reading)
        show_table_and_roles(draft, reading)
        waiting = reading.cautions if reading.data and not draft.is_loaded else ()
        notes = [note for note in reading.assumptions if note not in waiting]
        if not draft.is_loaded:
            before = "the last reading of it" if draft.was_loaded else quoted(workspace.data.title)
            notes.insert(0, f"{draft.name} is not loaded yet, so {before} stays in use.")
        if draft.waits and not draft.packed:
            notes.insert(1, "It is too large for the browser to keep until it is loaded.")
        if notes:
            st.caption("  \n".join(map(escape, notes)))
        choose_sheet(draft, reading)
        show_choices(draft, reading)
        if draft.waits:
            st.button(
                "Discard these data", icon=":material/close:", type="tertiary", on_click=drop_draft
            )


def _ask_to_confirm(draft: Draft, reading: Reading) -> None:
    for number, caution in enumerate(reading.cautions):
        show_warnings([caution])
        _offer(draft, reading.alternatives[caution], f"instead.{number}")
    assert reading.data is not None
    st.button(
        escape(f"Confirm and load: {headline(reading.data.sample)}"),
        type="primary",
        icon=":material/check:",
        on_click=confirm_reading,
        args=[draft],
    )


def _offer(draft: Draft, answers: tuple[Reply, ...], name: str) -> None:
    if answers:
        with st.container(horizontal=True):
            for place, answer in enumerate(answers):
                key = draft.key(f"{name}.{place}")
                label, options = escape(answer.label), [answer.options]
                st.button(label, key, on_click=draft.change, args=options, wrap=True)


def _ask(draft: Draft, question: Question) -> None:
    st.warning(escape(question.text), icon=":material/help:")
    _offer(draft, question.answers, "answer")
    groups = {quoted(word): [word] for word in question.words}
    if len(question.words) > 2:
        groups["All of these"] = list(question.words)
    for place, (name, words) in enumerate(groups.items()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{escape(name)}**", width=160)
            answers = st.container(horizontal=True, gap="xsmall", width="content")
            for meaning in ("failed", "running", "unusable"):
                answers.button(
                    MEANINGS[meaning],
                    draft.key(f"word.{place}.{meaning}"),
                    on_click=draft.change,
                    args=[{"status": dict.fromkeys(words, meaning)}],
                )


def _show_unusable(draft: Draft, reading: Reading) -> None:
    assert reading.table is not None
    faults, noun = reading.unusable, reading.table.noun
    shown = faults.head(_MOST_CORRECTED_ROWS)
    problems = [
        f"{quoted(fault.value) if fault.value else 'The cell'} in {quoted(fault.column)} "
        f"{fault.reason}"
        for fault in shown.itertuples()
    ]
    many = len(faults) > 1
    these = f"these {len(faults):,} {noun}s" if many else f"this {noun}"
    st.warning(
        escape(
            f"{noun.capitalize()} {shown['row'].iloc[0]}: {problems[0]}. "
            + f"In all, {len(faults):,} {noun}s cannot be used. " * many
            + f"Correct the cells below, or leave {these} out."
        ),
        icon=":material/warning:",
    )
    # Columns go by number here, so that none of the file's can clash with the first two.
    cells = reading.table.cells.iloc[shown.index]
    table = cells.set_axis(shown.index).set_axis([str(n) for n in range(cells.shape[1])], axis=1)
    table.insert(0, "problem", problems)
    table.insert(0, "row", shown["row"])
    labels = {str(place): name for place, name in enumerate(cells)}
    key = draft.key("corrections")

    def correct() -> None:
        corrections = {
            (int(shown.index[int(row)]), labels[column]): text or ""
            for row, edits in st.session_state[key]["edited_rows"].items()
            for column, text in edits.items()
        }
        draft.change({"corrections": corrections})

    st.data_editor(
        table,
        column_config={"row": noun.capitalize(), "problem": "Problem", **labels},
        disabled=["row", "problem"],
        hide_index=True,
        key=key,
        on_change=correct,
    )
    if len(faults) > len(shown):
        st.caption(f"These are the first {len(shown)}. The downloads list them all.")
        show_downloads(faults, "Unusable rows")
    leave = [{"drop_unusable": True}]
    st.button(f"Leave out {these}", type="primary", on_click=draft.change, args=leave)
