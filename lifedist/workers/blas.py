"""Linear algebra on one thread, as in our workers.

With more, even a small eigenproblem changes in its last digits, and a climb along a flat ridge then
ends somewhere else. A seed would give other numbers on another executor.
"""

import threading
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from typing import Any, TypeVar

import numpy  # noqa: F401  The controller knows only the libraries that are already loaded.
from threadpoolctl import ThreadpoolController

Result = TypeVar("Result")

_controller = cache(ThreadpoolController)
# The setting is the whole process's, so it is put back only when the last of its users is done.
_lock, _setting = threading.Lock(), ExitStack()
_users = 0


def on_one_thread(function: Callable[..., Result], *arguments: Any) -> Result:
    global _users
    with _lock:
        if not _users:
            _setting.enter_context(_controller().limit(limits=1, user_api="blas"))
        _users += 1
    try:
        return function(*arguments)
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _setting.close()
