"""The visitor's share of the workers, and short work that a page waits for."""

from collections.abc import Callable, Hashable
from concurrent.futures import Future
from functools import partial
from threading import Event, Timer
from typing import Any, TypeVar

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from lifedist.workers.cache import ResultCache
from lifedist.workers.local import local_executor
from lifedist.workers.pool import PoolExecutor, Visitor

Result = TypeVar("Result")

# Work that is done within this long is shown with no sign of having been waited for.
MOMENT = 0.4
SECONDS_TO_TAKE_OVER = 5.0


def visitor_executor(urgent: bool = False) -> PoolExecutor:
    """A new executor, whose work stops when the visitor has gone."""
    if "visitor" not in st.session_state:
        context = get_script_run_ctx()
        if context and Runtime.exists():
            is_active = partial(Runtime.instance().is_active_session, context.session_id)
            # Under Streamlit's AppTest the answer is a mock, whose truth two threads cannot ask.
            visitor = Visitor(lambda: is_active() is not False)
        else:
            visitor = Visitor()
        st.session_state["visitor"] = visitor
    return local_executor(st.session_state["visitor"], urgent)


def compute(
    call: Callable[[], Result],
    results: ResultCache | None = None,
    key: Hashable = None,
    label: str = "Computing",
) -> Result:
    """`call()` from a worker, or from `results` if they have it under `key`.

    If the visitor moves on meanwhile, the work is stopped, but for a few seconds in which
    the next run of the page can take it over.
    """
    executor = visitor_executor(urgent=True)
    future: Future[Any] = results.submit(executor, key, call) if results else executor.submit(call)
    done = Event()
    future.add_done_callback(lambda _: done.set())
    try:
        wait_with_note(done.wait, lambda: label + queue_note(executor))
    except BaseException:
        timer = Timer(SECONDS_TO_TAKE_OVER, executor.cancel)
        timer.daemon = True
        timer.start()
        raise
    return future.result()


def wait_with_note(ended: Callable[[float], bool], note: Callable[[], str]) -> None:
    """Hold the page until `ended(seconds to wait)` is true, with a note at the foot of the window.

    The note is a style rule, which takes no place in the page. An element that came and went
    would shift those after it, and a fragment may not draw anywhere else.
    """
    shown = ""
    while not ended(MOMENT):
        # Streamlit interrupts a page that is no longer wanted when it next looks at the session.
        st.session_state.get("visitor")
        if (text := note()) != shown:
            shown = text
            _set_note('"' + "".join(f"\\{ord(character):06x}" for character in text) + '"')
    if shown:
        _set_note("none")


def _set_note(content: str) -> None:
    st.html(f"<style>.stApp::after {{ content: {content} }}</style>")


def queue_note(executor: PoolExecutor) -> str:
    place = executor.place
    return f" · waiting for a free worker, number {place} in the queue" if place else ""
