"""One function over many tasks, on any executor."""

from collections.abc import Callable, Generator, Iterable, Sized
from concurrent.futures import Executor, Future
from functools import partial
from itertools import islice
from queue import SimpleQueue
from typing import TypeVar

from lifedist.workers.blas import on_one_thread

Task = TypeVar("Task")
Result = TypeVar("Result")
Progress = Callable[[int, int], object]

# Enough to keep a small cluster busy, and few enough that waiting tasks take little memory.
IN_FLIGHT = 128


def run_tasks(
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    executor: Executor | None = None,
    progress: Progress | None = None,
    in_flight: int = IN_FLIGHT,
) -> Generator[tuple[int, Result], None, None]:
    """Yield `(index, function(task))` as each task finishes; with no executor, in this process.

    `progress(done, total)` is called at the start and before each result. At most `in_flight`
    tasks are submitted at a time. A task's exception is raised here, and that or closing the
    generator cancels the tasks that remain.
    """
    listed = tasks if isinstance(tasks, Sized) else list(tasks)
    total, function = len(listed), partial(on_one_thread, function)
    if progress:
        progress(0, total)
    if executor is None:
        results = ((index, function(task)) for index, task in enumerate(listed))
    else:
        results = _as_finished(function, listed, executor, in_flight)
    try:
        for done, result in enumerate(results, start=1):
            if progress:
                progress(done, total)
            yield result
    finally:
        results.close()


def in_order(
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    executor: Executor | None = None,
    progress: Progress | None = None,
    in_flight: int = IN_FLIGHT,
) -> list[Result]:
    """The results of `run_tasks`, in the order of the tasks."""
    done = dict(run_tasks(function, tasks, executor, progress, in_flight))
    return [done[index] for index in range(len(done))]


def computed(function: Callable[[Task], Result], task: Task, executor: Executor | None) -> Result:
    """One call, made by the executor if there is one, so that it too can be cancelled."""
    return in_order(function, [task], executor)[0]


def _as_finished(
    function: Callable[[Task], Result], tasks: Iterable[Task], executor: Executor, in_flight: int
) -> Generator[tuple[int, Result], None, None]:
    waiting = enumerate(tasks)
    pending: dict[Future[Result], int] = {}
    # Unlike concurrent.futures.wait, a callback also hears of a task cancelled while it waited.
    finished: SimpleQueue[Future[Result]] = SimpleQueue()
    try:
        while True:
            for index, task in islice(waiting, in_flight - len(pending)):
                future = executor.submit(function, task)
                pending[future] = index
                future.add_done_callback(finished.put)
            if not pending:
                return
            future = finished.get()
            yield pending.pop(future), future.result()
    finally:
        for future in reversed(pending):
            future.cancel()
