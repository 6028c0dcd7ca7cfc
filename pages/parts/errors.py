"""What a visitor sees when something fails."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager

import streamlit as st
from streamlit import error_util
from streamlit.runtime.state.session_state import WStates

from lifedist.errors import InputError
from lifedist.workers.process import WorkerDied
from pages.parts.patches import patch
from pages.parts.text import escape

APOLOGY = (
    "Sorry, this could not be worked out, and the fault is ours. "
    "Your data and choices are kept. Another model or setting may work."
)
_OF_A_CALLBACK = "errors.callback"
_LOG = logging.getLogger("lifedist")


def show_error(error: BaseException) -> None:
    if isinstance(error, InputError):
        st.error(escape(str(error)), icon=":material/error:")
    elif isinstance(error, CancelledError):
        st.info("The work was stopped.")
    elif isinstance(error, WorkerDied | MemoryError):
        st.error("The server ran out of memory for this. Try fewer rows or a smaller study.")
    else:
        st.error(APOLOGY, icon=":material/error:")


def log_error(error: BaseException) -> None:
    if not isinstance(error, InputError | CancelledError):
        _LOG.error("Unexpected error", exc_info=error)


@contextmanager
def guarded() -> Iterator[None]:
    """Show an error in this block where it happens, and go on with the rest of the page."""
    try:
        yield
    except Exception as error:
        log_error(error)
        show_error(error)


def show_callback_error() -> None:
    if error := st.session_state.pop(_OF_A_CALLBACK, None):
        show_error(error)


def handle_uncaught_errors() -> None:
    """From now on, treat an error in any page, fragment or callback as `guarded` does."""
    # st.App has a hook for this, but `streamlit run app.py` does not, and it logs bad input too.
    patch(error_util, "show_uncaught_app_exception", show_error)
    patch(error_util, "_log_uncaught_app_exception", log_error)
    call_callback = WStates.call_callback

    # Streamlit would draw nothing but the error: no page, no menu, and no way to mend the input.
    def call_and_go_on(states: WStates, widget: str) -> None:
        try:
            call_callback(states, widget)
        except Exception as error:
            log_error(error)
            st.session_state[_OF_A_CALLBACK] = error.with_traceback(None)
            if states.widget_metadata[widget].fragment_id:
                st.rerun()

    patch(WStates, "call_callback", call_and_go_on)
