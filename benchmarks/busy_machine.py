"""A first ranking on a new server, with and without other programs that fill every core.

python -m benchmarks.busy_machine
"""

import asyncio
import os
import subprocess
import sys
from contextlib import ExitStack

from benchmarks.classroom import Record, visit
from tests.browser.server import serving


def seconds_to_rank(busy_programs: int) -> float:
    record = Record()
    with serving() as server, ExitStack() as programs:
        for _ in range(busy_programs):
            program = subprocess.Popen([sys.executable, "-c", "while True: pass"])
            programs.enter_context(program)
            programs.callback(program.kill)
        asyncio.run(visit(server.port, 1, record, moves=0, pause=0))
    if record.faults:
        sys.exit("\n".join(record.faults))
    return record.rankings[0]


if __name__ == "__main__":
    idle, busy = seconds_to_rank(0), seconds_to_rank(os.cpu_count() or 1)
    print(f"{idle:.1f} s on an idle machine, {busy:.1f} s on a busy one: {busy / idle:.1f} times")
