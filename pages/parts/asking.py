"""Work that waits for a button. The analysis remembers that it was asked for.

All of it is seeded, so a result that a long break has lost, or that a link cannot carry, can be
had again: at once if it was quick, and otherwise when it is asked for.
"""

import hashlib
from collections.abc import Hashable
from dataclasses import dataclass

import streamlit as st

from pages.parts.jobs import Job, Work, find_job, start_job
from pages.parts.workspace import Workspace

_QUICK_SECONDS = 20
_MOST_REMEMBERED = 20
_AGAIN = (
    ":material/history: This was run before. It takes a while, so it has not been started again "
    "unasked. It will give the same figures."
)


@dataclass(frozen=True)
class Request:
    """`key` holds all that the result depends on but the current data, and has a lasting repr."""

    workspace: Workspace
    name: str
    key: Hashable
    work: Work
    label: str
    on_the_data: bool = True

    def start(self) -> Job:
        """Unless it is under way or done."""
        job = find_job(self.name, self._job_key)
        if not (job and (job.running or job.finished)):
            job = start_job(self.name, self._job_key, job.work if job else self.work, self.label)
        self._remember(job)
        return job

    def job(self) -> Job | None:
        """None until it has been asked for, and for slow work whose result is no longer here."""
        job, pace = find_job(self.name, self._job_key), self._asked.get(self._mark)
        if job is None and pace == "quick" and not self._is_busy:
            job = start_job(self.name, self._job_key, self.work, self.label)
        elif job is None and pace:
            st.caption(_AGAIN)
        self.note_pace()
        return job

    def note_pace(self) -> None:
        """Work counts as slow until it is seen to have ended soon."""
        job = find_job(self.name, self._job_key)
        if job and job.finished and self._asked.get(self._mark) == "slow":
            self._remember(job)

    @property
    def _is_busy(self) -> bool:
        """Whether starting would cancel other work of the same name."""
        return bool((other := find_job(self.name)) and other.running)

    @property
    def _job_key(self) -> Hashable:
        return (self.workspace.data_key, self.key) if self.on_the_data else self.key

    @property
    def _asked(self) -> dict[str, str]:
        return dict(self.workspace.settings.asked)

    @property
    def _mark(self) -> str:
        data = self.workspace.sample.fingerprint * self.on_the_data
        return hashlib.sha256(repr((self.name, data, self.key)).encode()).hexdigest()[:12]

    def _remember(self, job: Job) -> None:
        pace = "quick" if job.finished and job.seconds < _QUICK_SECONDS else "slow"
        others = [each for each in self._asked.items() if each[0] != self._mark]
        self.workspace.change(asked=dict([*others, (self._mark, pace)][-_MOST_REMEMBERED:]))
