"""Local workers start in any program, and leave its signal handling alone."""

import asyncio
import multiprocessing
import os
import signal
import time

import proofsat
from proofsat import Status
from proofsat._parallel import local
from tests.formulas import hopeless, pigeons
from tests.proofsat.parallel.doubles import SPLIT


def signals_seen_during(work):
    async def host():
        loop, seen = asyncio.get_running_loop(), asyncio.Queue()
        for number in (signal.SIGTERM, signal.SIGUSR1):
            loop.add_signal_handler(number, seen.put_nowait, number)
        work()
        signal.raise_signal(signal.SIGUSR1)  # it queues up behind any from a worker
        return [await asyncio.wait_for(seen.get(), 60)]

    return asyncio.run(host())


def test_an_asyncio_host_does_not_see_its_workers_being_stopped():
    def work():
        results = proofsat.solve_many(hopeless(), [[1], [2]], jobs=2, timeout=0.3)
        assert [result.status for result in results] == [Status.UNKNOWN] * 2

    assert signals_seen_during(work) == [signal.SIGUSR1]


def test_nor_one_that_is_stopped_as_it_starts(monkeypatch):
    serve = local._serve

    def stopped_at_once(*arguments):
        os.kill(os.getpid(), signal.SIGTERM)
        serve(*arguments)

    def work():
        with local.local_workers(1):
            while multiprocessing.active_children() and time.monotonic() < deadline:
                time.sleep(0.01)

    deadline = time.monotonic() + 10
    monkeypatch.setattr(local, "_serve", stopped_at_once)
    assert signals_seen_during(work) == [signal.SIGUSR1]


def handler_and_mask():
    return signal.getsignal(signal.SIGUSR1), signal.pthread_sigmask(signal.SIG_BLOCK, ())


def test_a_worker_has_no_handler_of_the_host_s():
    def work():
        before = handler_and_mask()
        with local.local_workers(1) as executor:
            assert executor.submit(handler_and_mask).result(60) == (signal.SIG_DFL, set())
        assert handler_and_mask() == before

    signals_seen_during(work)


def solve_in_a_daemon():
    one = proofsat.solve(pigeons(5), jobs=2, options=SPLIT)
    many = proofsat.solve_many([[1, 2]], [[-1], [-1, -2]], jobs=2)
    return [result.status.name for result in (one, *many)], multiprocessing.current_process().daemon


def test_jobs_work_inside_a_worker_of_a_pool():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(solve_in_a_daemon).get(60) == (["UNSAT", "SAT", "UNSAT"], True)
