"""What a run on Dask workers costs its coordinator, in CPU time and in bytes received.

It starts a cluster of processes on this machine, and solves the formula for a while. Where the
workers outnumber the cores, rates are best read against their CPU time.
"""

import argparse
import pickle
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

import proofsat
from proofsat._parallel import coordinator
from proofsat._parallel.messages import Part
from proofsat._parallel.validation import require_parts

_IDLE_SECONDS = 10


def start_cluster(workers: int, resources: ExitStack) -> Path:
    """The scheduler has a process of its own, as on a real cluster. Returns its file."""
    folder = resources.enter_context(tempfile.TemporaryDirectory())
    scheduler = Path(folder, "scheduler.json")
    common = ["--scheduler-file", str(scheduler), "--host", "127.0.0.1", "--no-dashboard"]
    for words in (
        ["scheduler", "--port", "0", "--dashboard-address", "127.0.0.1:0"],
        ["worker", "--nworkers", str(workers), "--nthreads", "1", "--memory-limit", "0"],
    ):
        command = [sys.executable, "-m", "dask", *words, *common]
        process = resources.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        resources.callback(process.terminate)
    return scheduler


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.cluster", description=__doc__)
    parser.add_argument("formula", type=Path)
    parser.add_argument("--workers", type=int, default=16)
    parser.add_argument("--timeout", type=float, default=60)
    parser.add_argument("--central-check", action="store_true")
    given = parser.parse_args()
    results: list[tuple[float, int]] = []  # the coordinator's CPU time so far, and the size

    def measured(parts: object) -> list[Part]:
        results.append((time.process_time(), len(pickle.dumps(parts))))
        return require_parts(parts)

    with ExitStack() as resources:
        scheduler = start_cluster(given.workers, resources)
        client = import_module("distributed").Client(scheduler_file=str(scheduler))
        resources.enter_context(client).wait_for_workers(given.workers)
        resources.enter_context(patch.object(coordinator, "require_parts", measured))

        def clocks() -> list[float]:
            workers = sum(client.run(time.process_time).values())
            return [workers, client.run_on_scheduler(time.process_time), time.process_time()]

        idle = time.process_time()
        time.sleep(_IDLE_SECONDS)
        idle = (time.process_time() - idle) / _IDLE_SECONDS * given.timeout
        before = clocks()
        result = proofsat.solve(
            given.formula, executor=client, timeout=given.timeout, central_check=given.central_check
        )
        after = clocks()
    workers, scheduling, coordinating = (b - a for a, b in zip(before, after, strict=True))
    steady = after[2] - results[0][0]
    received = sum(size for _, size in results) / 1e6
    print(f"{result.status.name} after {result.stats.seconds:.0f} s and {len(results)} tasks")
    print(f"workers: {workers:.1f} CPU s; Dask's scheduler: {scheduling / workers:.2%} of that")
    print(f"coordinator: {coordinating / workers:.2%}, with reading and the first search")
    print(f"coordinator, from the first result on: {steady / workers:.2%}")
    print(f"an idle Dask client, for as long as the limit: {idle / workers:.2%}")
    print(f"received: {received / workers:.3f} MB for each CPU second of a worker")


if __name__ == "__main__":
    main()
