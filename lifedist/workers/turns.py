"""Whose task is next.

A free worker goes to the visitor who has had the least of the workers' time, and among that
visitor's executors to the one that has had the least. So one quick fit never waits behind a long
queue, whoever owns it. Nor does it wait for a long task to end: one spare worker is kept for urgent
work, which is whatever a page cannot be drawn without.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lifedist.workers.pool import PoolExecutor
    from lifedist.workers.process import WorkerProcess

# On busy cores the other workers are far slower than the spare one, so urgent work goes to them
# only once the spare one has been held up for this long.
SECONDS_FOR_THE_SPARE = 0.3


@dataclass(eq=False)
class Task:
    call: Callable[[], Any]
    owner: PoolExecutor
    # It stays "pending" while it runs, because only then does a Future agree to be cancelled.
    future: Future[Any] = field(default_factory=Future)
    added: float = field(default_factory=time.monotonic)
    started: float = 0.0
    on_spare: bool = False
    worker: WorkerProcess | None = None


class Turns:
    """The tasks that wait and those that run. Its user holds a lock around every call."""

    def __init__(self) -> None:
        self.waiting: dict[PoolExecutor, dict[Task, None]] = {}
        self.running: set[Task] = set()
        self._clock = 0.0

    def __len__(self) -> int:
        return len(self.running) + sum(map(len, self.waiting.values()))

    def add(self, task: Task) -> None:
        # Time spent away earns no credit, or a newcomer could shut the others out.
        task.owner.visitor.used = max(task.owner.visitor.used, self._clock)
        self.waiting.setdefault(task.owner, {})[task] = None

    def withdraw(self, task: Task) -> None:
        queue = self.waiting.get(task.owner, {})
        queue.pop(task, None)
        if not queue:
            self.waiting.pop(task.owner, None)

    def start_next(self, spare: bool) -> Task | None:
        """The task for a worker that is free, if there is one."""
        task = self._next_for_spare() if spare else self._next_for_others()
        if task:
            self.withdraw(task)
            self.running.add(task)
            self._clock = max(self._clock, task.owner.visitor.used)
            task.started, task.on_spare = time.monotonic(), spare
        return task

    def finish(self, task: Task) -> None:
        self.running.discard(task)
        elapsed = time.monotonic() - task.started
        task.owner.used += elapsed
        task.owner.visitor.used += elapsed

    def place(self, executor: PoolExecutor) -> int:
        if executor not in self.waiting or any(task.owner is executor for task in self.running):
            return 0
        return self._fair_order().index(executor) + 1

    def _first(self, executor: PoolExecutor) -> Task:
        return next(iter(self.waiting[executor]))

    def _next_for_spare(self) -> Task | None:
        """A page waits for one task at a time, so here first come, first served is fair."""
        urgent = (self._first(executor) for executor in self.waiting if executor.urgent)
        return min(urgent, key=lambda task: task.added, default=None)

    def _next_for_others(self) -> Task | None:
        long_ago = time.monotonic() - SECONDS_FOR_THE_SPARE
        held_up = any(task.on_spare and task.started < long_ago for task in self.running)
        firsts = map(self._first, self._fair_order())
        return next(
            (t for t in firsts if not t.owner.urgent or held_up or t.added < long_ago), None
        )

    def _fair_order(self) -> list[PoolExecutor]:
        now = time.monotonic()

        def share(executor: PoolExecutor) -> tuple[float, float]:
            running = [task for task in self.running if task.owner.visitor is executor.visitor]
            return (
                executor.visitor.used + sum(now - task.started for task in running),
                executor.used + sum(now - t.started for t in running if t.owner is executor),
            )

        return sorted(self.waiting, key=share)
