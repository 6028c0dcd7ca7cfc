"""This process's one pool, sized to the machine."""

import math
import os
import threading
from contextlib import suppress
from pathlib import Path

from lifedist.limits import Limit
from lifedist.workers.pool import Pool, PoolExecutor, Visitor

# In a server, long work takes only what the pages and the spare worker leave of the cores.
_SERVER_NICENESS = 15
_pools: dict[int, Pool] = {}
_lock = threading.Lock()


def available_cores() -> int:
    """The cores that this process may use, which in a container are fewer than the machine's."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        cores = min(cores or 1, math.ceil(quota / period))
    return cores or 1


WORKERS = Limit("LIFEDIST_WORKERS", available_cores(), "worker processes")


def local_executor(visitor: Visitor | None = None, urgent: bool = False) -> PoolExecutor:
    """An executor on this machine's cores. Its workers are shared, and stay warm between uses."""
    # By process id, because a forked child inherits the pool but not its threads.
    with _lock:
        if os.getpid() not in _pools:
            _pools[os.getpid()] = Pool(max(1, WORKERS.value), _SERVER_NICENESS if visitor else 0)
        return _pools[os.getpid()].executor(visitor, urgent)
