"""A worker process, and both ends of the pipes that carry its tasks.

It is a plain subprocess. `multiprocessing` would run the caller's main script again in each
worker, which breaks a script with no `__main__` guard and every Streamlit page.
"""

import gc
import os
import subprocess
import sys
import threading
import traceback
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any, cast

from lifedist.workers.messages import pack_answer, pack_request, unpack_answer, unpack_request

STACK_NOTE = "In a worker:\n"
ONE_THREAD = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)
# Else glibc returns each task's arrays to the system, and the next task pays to have them back.
_KEPT_MEMORY = dict.fromkeys(["MALLOC_TRIM_THRESHOLD_", "MALLOC_MMAP_THRESHOLD_"], str(2**24))
# Ctrl-C reaches the whole process group, and it is for the parent to decide what it stops.
_START = """
import os, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
if hasattr(os, "nice"):
    os.nice(int(sys.argv[1]))
sys.path[:] = sys.argv[2:]
from lifedist.workers.process import serve
serve()
"""


class WorkerDied(RuntimeError):
    """A worker process ended before it had answered."""


class WorkerProcess:
    def __init__(self, niceness: int) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, *map(str, [niceness, *sys.path])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=_KEPT_MEMORY | os.environ | ONE_THREAD,
        )
        self._niceness = niceness
        self._requests = cast(IO[bytes], self._process.stdin)
        self._answers = cast(IO[bytes], self._process.stdout)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def give_way(self, niceness: int) -> bool:
        """Whether the worker now has this niceness. Only a new process can have less."""
        more, self._niceness = niceness - self._niceness, max(niceness, self._niceness)
        if more > 0 and hasattr(os, "setpriority"):
            with suppress(OSError):
                where = os.PRIO_PROCESS, self._process.pid
                os.setpriority(*where, os.getpriority(*where) + more)
        return more >= 0

    def run(self, call: Any) -> Any:
        """What `call()` returns in the worker. What it raises there is raised here."""
        request, lent = pack_request(call)
        try:
            _send(self._requests, request)
            answer = _receive(self._answers)
        except (OSError, EOFError):
            self.close()
            raise WorkerDied("A worker process ended, perhaps for lack of memory.") from None
        succeeded, value = unpack_answer(answer, lent)
        if not succeeded:
            raise value
        return value

    def kill(self) -> None:
        """End the process from any thread. A `run` in progress raises WorkerDied."""
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        for pipe in (self._requests, self._answers):
            with suppress(OSError):
                pipe.close()


def serve() -> None:
    """The worker's side: answer requests until the parent goes."""
    # Whatever a task prints must not land among the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    # On Windows, loading a library touches standard input, and hangs while a read waits on that.
    incoming = os.fdopen(os.dup(0), "rb")
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), 0)
    requests: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        # In a thread of its own, so that the parent's death ends even a task in progress.
        with suppress(OSError, EOFError):
            while True:
                requests.put(_receive(incoming))
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    with suppress(BrokenPipeError):
        while True:
            imported = len(sys.modules)
            _send(answers, _answer(requests.get()))
            if len(sys.modules) > imported:
                # Modules live for ever, and looking through them would stall some later task.
                gc.collect()
                gc.freeze()
    os._exit(0)


def _answer(request: bytes) -> bytes:
    try:
        call, lent = unpack_request(request)
        return pack_answer((True, call()), lent)
    except Exception as error:
        error.add_note(STACK_NOTE + "".join(traceback.format_tb(error.__traceback__)))
        try:
            return pack_answer((False, error))
        except Exception:
            return pack_answer((False, RuntimeError(f"A task raised {type(error).__name__}.")))


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8))
    pipe.write(message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    size = int.from_bytes(pipe.read(8))
    message = pipe.read(size)
    if not size or len(message) < size:
        raise EOFError
    return message
