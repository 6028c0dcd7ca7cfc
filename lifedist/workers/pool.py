"""A bounded pool of worker processes, shared between visitors in the order of `turns.py`."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future, InvalidStateError
from concurrent.futures import wait as wait_for
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

from lifedist.workers.process import WorkerDied, WorkerProcess
from lifedist.workers.turns import SECONDS_FOR_THE_SPARE, Task, Turns

# A cancelled task has this long to finish, since that is cheaper than starting another worker.
SECONDS_BEFORE_KILL = 0.5
# So many visitors with work in so many seconds keep the pages busy, and long work must give way.
# That lets any other program starve it too, so with fewer it does not.
CROWD, SECONDS_IN_A_CROWD = 4, 120.0


@dataclass(eq=False)
class Visitor:
    """Whose work it is. It is cancelled once `present()` has been false for `patience` seconds."""

    present: Callable[[], bool] = lambda: True
    patience: float = 20.0
    used: float = 0.0
    last_seen: float = 0.0


class PoolExecutor(Executor):
    """One visitor's use of the pool. Unlike other executors, it can cancel a running task."""

    def __init__(self, pool: Pool, visitor: Visitor, urgent: bool) -> None:
        self.pool, self.visitor, self.urgent = pool, visitor, urgent
        self.used = 0.0
        self.cancelled = False
        self.futures: set[Future[Any]] = set()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self.pool._add(Task(partial(fn, *args, **kwargs), self))

    @property
    def place(self) -> int:
        """Its place in the queue: 1 is next, and 0 is running or has nothing to run."""
        with self.pool._changed:
            return self.pool._turns.place(self)

    def cancel(self) -> None:
        """Stop everything, running or waiting. A later `submit` raises CancelledError."""
        with self.pool._changed:
            self.cancelled = True
            self.pool._turns.waiting.pop(self, None)
            futures = list(self.futures)
        for future in futures:
            future.cancel()

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        if cancel_futures:
            self.cancel()
        if wait:
            with self.pool._changed:
                futures = list(self.futures)
            wait_for(futures)


class Pool:
    """At most `size` workers and the spare one, each started when it is first needed.

    `niceness` is how far the workers give way to other programs while there is a crowd. Otherwise
    they do so by at most 1, as the spare one always does.
    """

    def __init__(self, size: int, niceness: int = 0) -> None:
        self.size, self.niceness = size, niceness
        self._changed = threading.Condition()
        self._turns = Turns()
        self._threads = 0
        self._last_asked: WeakKeyDictionary[Visitor, float] = WeakKeyDictionary()
        self._spare = threading.Thread(target=self._serve, args=[True], daemon=True)
        self._closed = threading.Event()
        threading.Thread(target=self._watch_visitors, daemon=True).start()

    def executor(self, visitor: Visitor | None = None, urgent: bool = False) -> PoolExecutor:
        visitor = visitor or Visitor()
        visitor.last_seen = time.monotonic()
        return PoolExecutor(self, visitor, urgent)

    def close(self) -> None:
        """Cancel all work and end the workers."""
        with self._changed:
            self._closed.set()
            self._changed.notify_all()
        for executor in self._busy_executors():
            executor.cancel()

    def _add(self, task: Task) -> Future[Any]:
        executor = task.owner
        task.future.add_done_callback(lambda _: self._forget(task))
        with self._changed:
            if executor.cancelled or self._closed.is_set():
                raise CancelledError
            executor.futures.add(task.future)
            self._turns.add(task)
            self._last_asked[executor.visitor] = time.monotonic()
            if self._threads < min(self.size, len(self._turns)):
                self._threads += 1
                threading.Thread(target=self._serve, args=[False], daemon=True).start()
            if executor.urgent and self._spare.ident is None:
                self._spare.start()
            self._changed.notify_all()
        return task.future

    def _forget(self, task: Task) -> None:
        with self._changed:
            task.owner.futures.discard(task.future)
            self._turns.withdraw(task)
            running = task in self._turns.running
        # The future holds this task through its callback, and a cache may hold the future.
        task.call = _nothing
        if task.future.cancelled():
            task.future.set_running_or_notify_cancel()
            if running:
                timer = threading.Timer(SECONDS_BEFORE_KILL, self._kill, [task])
                timer.daemon = True
                timer.start()

    def _kill(self, task: Task) -> None:
        with self._changed:
            if task in self._turns.running and task.worker:
                task.worker.kill()

    def _take(self, spare: bool) -> Task | None:
        with self._changed:
            while not (task := self._turns.start_next(spare)) and not self._closed.is_set():
                # A task that is being kept for the spare worker falls due with no signal.
                self._changed.wait(SECONDS_FOR_THE_SPARE / 3 if self._turns.waiting else None)
            return task

    def _serve(self, spare: bool) -> None:
        worker = None
        while task := self._take(spare):
            worker = self._run(task, worker)
            del task  # An idle thread must not keep a visitor's data alive.
        if worker:
            worker.close()

    def _niceness_now(self) -> int:
        since = time.monotonic() - SECONDS_IN_A_CROWD
        with self._changed:
            recent = [visitor for visitor, asked in self._last_asked.items() if asked > since]
        present = sum(1 for visitor in recent if visitor.present())
        return self.niceness if present >= CROWD else min(self.niceness, 1)

    def _run(self, task: Task, worker: WorkerProcess | None) -> WorkerProcess | None:
        """Settle the task's future, on a new worker if need be, and return the worker."""
        # A task gets one more try, as it may not have been what killed its worker.
        for _ in range(2):
            try:
                niceness = 1 if task.on_spare else self._niceness_now()
                if worker and not (worker.alive and worker.give_way(niceness)):
                    worker.close()
                    worker = None
                task.worker = worker = worker or WorkerProcess(niceness)
                settle = partial(task.future.set_result, worker.run(task.call))
                break
            except Exception as error:
                settle = partial(task.future.set_exception, error)
                if task.future.cancelled() or not isinstance(error, WorkerDied):
                    break
        with self._changed:
            self._turns.finish(task)
        with suppress(InvalidStateError):
            settle()
        return worker

    def _busy_executors(self) -> set[PoolExecutor]:
        with self._changed:
            return {*self._turns.waiting, *(task.owner for task in self._turns.running)}

    def _watch_visitors(self) -> None:
        while not self._closed.wait(0.5):
            for executor in self._busy_executors():
                visitor, now = executor.visitor, time.monotonic()
                if visitor.present():
                    visitor.last_seen = now
                elif now - visitor.last_seen > visitor.patience:
                    executor.cancel()


def _nothing() -> None:
    pass
