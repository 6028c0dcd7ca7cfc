"""Long work in the background. It outlives a change of page, and can be cancelled."""

import time
from collections.abc import Callable, Generator, Hashable
from concurrent.futures import CancelledError, Executor
from contextlib import closing
from threading import Event, Thread
from typing import Any

import streamlit as st

from lifedist.workers import Progress
from pages.parts.errors import log_error, show_error
from pages.parts.waiting import MOMENT, queue_note, visitor_executor

# It runs in a thread of the server, so it leaves the arithmetic to the executor and never calls
# Streamlit. It returns its result, or is a generator of partial ones.
Work = Callable[[Executor, Progress], Any]

SECONDS_BETWEEN_UPDATES = 0.8


class Job:
    """`result` is what the work returned or last yielded, and None until then."""

    def __init__(self, name: str, key: Hashable, work: Work, label: str) -> None:
        self.name, self.key, self.work, self.label = name, key, work, label
        self.result: Any = None
        self.error: Exception | None = None
        self.step, self.done, self.total = 1, 0, 0
        self.cancelled = False
        # How long it ran, once it has ended.
        self.seconds = 0.0
        self._executor = visitor_executor()
        self._ended = Event()
        Thread(target=self._run, daemon=True).start()

    @property
    def running(self) -> bool:
        return not self._ended.is_set()

    @property
    def finished(self) -> bool:
        """Whether it ran to its end."""
        return not (self.running or self.cancelled or self.error)

    def wait(self, seconds: float) -> bool:
        """Whether it has ended, within so long."""
        return self._ended.wait(seconds)

    def cancel(self) -> None:
        """Stop the work, and keep what is finished."""
        if self.running:
            self.cancelled = True
            self._executor.cancel()
            self.wait(MOMENT)
            self._ended.set()

    def status(self) -> str:
        count = f": {self.done:,} of {self.total:,}" if self.total else ""
        step = f", step {self.step}" * (self.step > 1)
        return self.label + step + count + queue_note(self._executor)

    def _progress(self, done: int, total: int) -> None:
        if self._executor.cancelled:
            raise CancelledError
        self.step += done < self.done
        self.done, self.total = done, total

    def _run(self) -> None:
        began = time.monotonic()
        try:
            outcome = self.work(self._executor, self._progress)
            if isinstance(outcome, Generator):
                with closing(outcome):
                    for self.result in outcome:  # noqa: B020
                        if self._executor.cancelled:
                            raise CancelledError
            else:
                self.result = outcome
        except CancelledError:
            self.cancelled = True
        except Exception as error:
            log_error(error)
            self.error = error.with_traceback(None)
        finally:
            self.seconds = time.monotonic() - began
            self._executor.cancel()
            self._ended.set()


def start_job(name: str, key: Hashable, work: Work, label: str = "Working") -> Job:
    """Start `work(executor, progress)`, in place of the visitor's earlier job of this name.

    `key` holds everything that the result depends on, so that a stale one is never shown.
    """
    jobs = st.session_state.setdefault("jobs", {})
    if name in jobs:
        jobs[name].cancel()
    job = jobs[name] = Job(name, key, work, label)
    job.wait(MOMENT)
    return job


def find_job(name: str, key: Hashable = ...) -> Job | None:
    """The visitor's job of this name, provided that it was started with `key` if one is given."""
    job = st.session_state.get("jobs", {}).get(name)
    return job if job and (key is ... or job.key == key) else None


def ensure_job(name: str, key: Hashable, work: Work, label: str = "Working") -> Job:
    """For work that needs no button: start it unless it has been started with this key."""
    return find_job(name, key) or start_job(name, key, work, label)


def show_job(
    job: Job, show_partial: Callable[[Any], object] | None = None, restart: str = "Start again"
) -> bool:
    """Show how the job stands, and return whether it has ended with a result for the page to show.

    While it runs: progress, a Cancel button and `show_partial(job.result)`, kept up to date. The
    page reruns when it ends. After a cancel, the result is the last partial one, and a button
    labelled `restart` runs the work again.
    """
    if job.running:
        st.fragment(_show_running, run_every=SECONDS_BETWEEN_UPDATES)(job, show_partial)
        return False
    with st.container():
        if job.error:
            show_error(job.error)
        if not job.finished:
            _offer_restart(job, restart)
    return job.result is not None and not job.error


def _show_running(job: Job, show_partial: Callable[[Any], object] | None) -> None:
    if not job.running:
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="bottom", key=f"job-{job.name}"):
        st.progress(min(job.done / job.total, 1.0) if job.total else 0.0, job.status())
        st.button("Cancel", key=f"cancel-{job.name}", on_click=job.cancel)
    if show_partial and job.result is not None:
        show_partial(job.result)


def _offer_restart(job: Job, label: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if job.cancelled:
            count = f" after {job.done:,} of {job.total:,}" if job.total else ""
            kept = " What was finished is shown." if job.result is not None else ""
            st.info(f"Stopped{count}.{kept}", icon=":material/pause_circle:")
        if st.button(label, key=f"restart-{job.name}"):
            start_job(job.name, job.key, job.work, job.label)
            st.rerun()
