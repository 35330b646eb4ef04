"""Local workers end with their block, and their death is noticed at whatever moment it comes."""

import multiprocessing
import os
import signal
import time
from concurrent.futures import BrokenExecutor
from functools import partial
from multiprocessing.connection import Connection

import pytest

from proofsat._parallel.local import local_workers


def cut_the_result_short(then):
    """On the worker: its next message stops halfway."""

    def send_half(self, data):
        os.write(self.fileno(), bytes(data)[: len(data) // 2])
        then()

    Connection._send = send_half
    return bytes(1000)


def die():
    os.kill(os.getpid(), signal.SIGKILL)


class Stall:
    def __init__(self, marker):
        self.marker = marker

    def __call__(self):
        self.marker.touch()
        time.sleep(1000)


def test_results_and_errors_come_back():
    with local_workers(2) as executor:
        assert list(executor.map(abs, range(0, -50, -1))) == list(range(50))
        with pytest.raises(ZeroDivisionError):
            executor.submit(divmod, 1, 0).result()
        assert executor.submit(bytes, 10**7).result() == bytes(10**7)


def test_a_worker_killed_halfway_through_its_result_is_noticed():
    with local_workers(2) as executor, pytest.raises(BrokenExecutor):
        executor.submit(cut_the_result_short, die).result(timeout=60)


def test_a_dead_worker_is_replaced_and_the_others_go_on():
    with local_workers(2) as executor:
        before = set(multiprocessing.active_children())
        for _ in range(2):
            with pytest.raises(BrokenExecutor):
                executor.submit(die).result(timeout=60)
            assert list(executor.map(abs, range(0, -50, -1), timeout=60)) == list(range(50))
            after = set(multiprocessing.active_children())
            assert (len(after), len(after & before)) == (2, 1)
            before = after


def test_the_block_ends_while_tasks_wait_for_a_replacement():
    with local_workers(2) as executor:
        futures = [executor.submit(die) for _ in range(6)]
        with pytest.raises(BrokenExecutor):
            futures[0].result(timeout=60)
    assert all(future.done() for future in futures)


def test_no_task_waits_for_ever_once_all_workers_have_died():
    with local_workers(1) as executor:
        futures = [executor.submit(task) for task in (partial(time.sleep, 0.2), die, die, die)]
        errors = [future.exception(timeout=60) for future in futures[1:]]
    assert all(isinstance(error, BrokenExecutor) for error in errors)


def test_the_block_ends_while_a_result_is_half_sent(tmp_path):
    marker = tmp_path / "stalled"
    with local_workers(2) as executor:
        future = executor.submit(cut_the_result_short, Stall(marker))
        while not marker.exists():
            assert not future.done()
            time.sleep(0.01)
    assert (future.done(), multiprocessing.active_children()) == (True, [])


def die_and_leave_a_child(note):
    if child := os.fork():
        note.write_text(str(child))
        die()
    time.sleep(1000)


def test_a_worker_s_child_does_not_hide_its_death(tmp_path):
    with local_workers(1) as executor:
        try:
            with pytest.raises(BrokenExecutor):
                executor.submit(die_and_leave_a_child, tmp_path / "pid").result(timeout=60)
        finally:
            os.kill(int((tmp_path / "pid").read_text()), signal.SIGKILL)
