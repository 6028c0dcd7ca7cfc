import os
import subprocess
import sys
import time
from concurrent.futures import CancelledError, wait
from contextlib import closing
from pathlib import Path

import psutil
import pytest

import lifedist as ld
from lifedist.errors import InputError
from lifedist.samples.sample import Sample
from lifedist.workers.pool import Pool, Visitor
from lifedist.workers.process import WorkerDied

FOREVER = 3600


@pytest.fixture(scope="module")
def pool():
    pool = Pool(1, niceness=2)
    yield pool
    pool.close()


@pytest.fixture
def gate(tmp_path):
    yield tmp_path / "gate"
    (tmp_path / "gate").unlink(missing_ok=True)


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def occupy(executor, gate: Path):
    """Keep the worker busy until the file that it makes is removed. Returns its process id too."""

    def hold():
        gate.write_text(str(os.getpid()))
        while gate.exists():
            time.sleep(0.01)

    future = executor.submit(hold)
    eventually(lambda: gate.exists() and gate.read_text())
    return future, int(gate.read_text())


def test_a_worker_has_one_thread_for_blas_and_yields_to_the_server(pool):
    threads, niceness = (
        pool.executor().submit(lambda: (os.environ["OPENBLAS_NUM_THREADS"], os.nice(0))).result()
    )
    assert threads == "1"
    assert niceness > os.nice(0) or niceness == 19


def test_errors_come_back_and_printing_does_no_harm(pool):
    executor = pool.executor()
    assert executor.submit(print, "noise", flush=True).result() is None
    with pytest.raises(InputError, match="Row 2"):
        executor.submit(Sample, [1, -1]).result()


def test_a_callers_own_function_may_use_the_library(pool):
    mean = pool.executor().submit(lambda: ld.fit("exponential", [1, 2, 6]).params["scale"])
    assert mean.result() == pytest.approx(3)
    assert "weibull" in pool.executor().submit(lambda: ld.models()).result()


def test_a_sample_comes_back_as_itself_and_a_new_one_as_a_copy(pool):
    sample = Sample([1, 2])
    same, new = pool.executor().submit(lambda: (sample, sample.rescaled(3))).result()
    assert same is sample
    assert list(new.time) == [3, 6]


def test_a_newcomer_and_ones_own_quick_work_pass_a_long_queue(pool, gate):
    ann = Visitor()
    study, own_fit, newcomer = pool.executor(ann), pool.executor(ann), pool.executor()
    occupy(study, gate)
    queue = [study.submit(time.monotonic) for _ in range(5)]
    own, new = own_fit.submit(time.monotonic), newcomer.submit(time.monotonic)
    assert (study.place, newcomer.place, own_fit.place) == (0, 1, 2)
    gate.unlink()
    assert new.result() < own.result() < queue[0].result() < queue[-1].result()


def test_urgent_work_does_not_wait_for_a_long_task(pool, gate):
    _, worker = occupy(pool.executor(), gate)
    long = pool.executor().submit(os.getpid)
    assert pool.executor(urgent=True).submit(os.getpid).result(60) != worker
    gate.unlink()
    assert long.result() == worker


def test_urgent_work_goes_to_another_worker_while_the_spare_one_is_held_up(pool, gate):
    _, spare = occupy(pool.executor(urgent=True), gate)
    assert pool.executor(urgent=True).submit(os.getpid).result(60) != spare


def test_cancelling_ends_running_work_and_spares_others(pool, gate):
    executor = pool.executor()
    running, worker = occupy(executor, gate)
    waiting, other = executor.submit(time.sleep, FOREVER), pool.executor().submit(os.getpid)
    executor.cancel()
    assert [future.cancelled() for future in wait([running, waiting], 60).done] == [True, True]
    assert other.result() != worker
    assert not psutil.pid_exists(worker)
    with pytest.raises(CancelledError):
        executor.submit(int)


def test_work_stops_when_its_visitor_has_gone(pool, gate):
    future, worker = occupy(pool.executor(Visitor(lambda: not gate.exists(), patience=0)), gate)
    eventually(lambda: not psutil.pid_exists(worker))
    assert future.cancelled()


def test_a_dead_worker_is_replaced_and_its_task_tried_once_more(pool, tmp_path):
    def die_once():
        if not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(1)
        return "done"

    executor = pool.executor()
    assert executor.submit(die_once).result() == "done"
    with pytest.raises(WorkerDied):
        executor.submit(os._exit, 1).result()
    assert executor.submit(abs, -1).result() == 1


def test_a_script_needs_no_main_guard_and_leaves_no_worker_behind(tmp_path):
    script = tmp_path / "study.py"
    script.write_text(
        "import os, time\n"
        "from lifedist.workers import local_executor\n"
        "def worker(): return os.getpid()\n"
        "print(local_executor().submit(worker).result())\n"
        f"local_executor().submit(time.sleep, {FOREVER})\n"
        "time.sleep(0.1)\n"
    )
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    # The worker shares the script's standard error, so this returns only once both have ended.
    done = subprocess.run(
        [sys.executable, script], env=environment, capture_output=True, text=True, timeout=120
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.strip().isdecimal()


@pytest.mark.skipif(not hasattr(os, "nice"), reason="there is no niceness here")
def test_workers_give_way_only_while_there_is_a_crowd(monkeypatch):
    own, visitors = os.nice(0), [Visitor() for _ in range(4)]
    with closing(Pool(1, niceness=15)) as pool:
        seen = [pool.executor(each).submit(os.nice, 0).result(60) for each in visitors]
        visitors[3].present = lambda: False
        seen.append(pool.executor(visitors[0]).submit(os.nice, 0).result(60))
        visitors[3].present = lambda: True
        monkeypatch.setattr("lifedist.workers.pool.SECONDS_IN_A_CROWD", 0)
        seen.append(pool.executor(visitors[0]).submit(os.nice, 0).result(60))
    assert seen == [min(own + more, 19) for more in (1, 1, 1, 15, 1, 1)]
