"""Running work in other processes."""

from lifedist.workers.local import local_executor
from lifedist.workers.tasks import Progress, computed, in_order, run_tasks

__all__ = ["Progress", "computed", "in_order", "local_executor", "run_tasks"]
