"""A pytest plugin that looks for a test that defends each check.

A test defends a check if it passes with every check on and fails with that one off. Tests are
collected once, and each run of one is a fork of this process. A test is run against a mutant only
if its first run reached that switch, and the search ends when every check has its test.
"""

import gc
import os
import signal
from collections.abc import Generator
from contextlib import suppress
from enum import IntEnum
from pathlib import Path

import pytest

from .switches import LOG, OFF, Check

CPU_SECONDS = 3  # a longer test is passed over, as it says no more than a short one
WALL_SECONDS = 60
BROKEN_CODE = (ImportError, ModuleNotFoundError, NameError, SyntaxError)


class Outcome(IntEnum):
    """A fork's exit status."""

    PASSED = 70
    FAILED = 71
    UNCLEAR = 72  # it was skipped, ran too long or crashed, or the mutant is not valid code


class Trials:
    def __init__(self, checks: list[Check], remembered: dict[str, str], log: Path) -> None:
        self.undefended = {check.name: check for check in checks}
        self.remembered = {remembered.get(check.name) for check in checks}
        self.log = log
        self.defenders: dict[str, str] = {}  # by check
        self.failing: list[str] = []  # the tests that fail with every check on
        self.outcome = Outcome.UNCLEAR  # of the test that this fork runs
        os.environ.update({LOG: str(log), OFF: ""})

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        gc.freeze()  # or a fork that collects would copy every page
        if not session.testsfailed:  # in collection
            for test in sorted(session.items, key=self.rank):
                self.try_test(test)
        return True

    def rank(self, test: pytest.Item) -> tuple[bool, bool]:
        """Those that served last time come first, and those that draw many examples last."""
        is_random = hasattr(getattr(test, "obj", None), "hypothesis")
        return test.nodeid not in self.remembered, is_random

    def try_test(self, test: pytest.Item) -> None:
        wanted = [c for c in self.undefended.values() if test.nodeid.startswith(c.tests)]
        if not wanted:
            return
        self.log.write_bytes(b"")
        baseline = self.run(test, off="")
        reached = set(self.log.read_text(encoding="utf-8").splitlines())
        for check in (check for check in wanted if check.name in reached):
            if baseline is Outcome.FAILED:
                self.failing.append(test.nodeid)
                return
            if baseline is Outcome.PASSED and self.run(test, off=check.name) is Outcome.FAILED:
                del self.undefended[check.name]
                self.defenders[check.name] = test.nodeid
                print(f"{check.name}\n    fails {test.nodeid[:150]}", flush=True)

    def run(self, test: pytest.Item, off: str) -> Outcome:
        if (child := os.fork()) == 0:
            try:
                isolate()
                os.environ[OFF] = off
                test.ihook.pytest_runtest_protocol(item=test, nextitem=None)
            finally:
                os._exit(self.outcome)
        try:
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(child, signal.SIGKILL)  # whatever the test left running
        return Outcome(status) if status in list(Outcome) else Outcome.UNCLEAR

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        if call.when == "call" and report.passed:
            self.outcome = Outcome.PASSED
        elif call.when == "call" and report.failed:
            is_broken = call.excinfo is not None and call.excinfo.type in BROKEN_CODE
            self.outcome = Outcome.UNCLEAR if is_broken else Outcome.FAILED
        return report


def isolate() -> None:
    """Give this fork a process group, time limits and no terminal."""
    os.setsid()
    signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
    signal.alarm(WALL_SECONDS)
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in range(3):
        os.dup2(nothing, descriptor)
