"""A pytest plugin that looks for a test that defends each check.

A test defends a check if it passes with every check on and fails with that one off. Tests are
collected once, and each run of one is a fork of this process. A test is run against a mutant only
if its first run reached that switch, and the search ends when every check has its test.
Each core takes a share of the tests.
"""

import gc
import os
import signal
from collections.abc import Generator, Iterable
from contextlib import suppress
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

import pytest

from .ledger import Ledger
from .switches import LOG, OFF, Check

# The ledger's topics: by check its test; tests that fail with every check on; tests to try again.
DEFENDED, FAILING, UNCLEAR = "defended", "failing", "unclear"
WALL_PER_CPU = 10
BROKEN_CODE = (ImportError, ModuleNotFoundError, NameError, SyntaxError)


class Outcome(IntEnum):
    """A fork's exit status."""

    PASSED = 70
    FAILED = 71
    UNCLEAR = 72  # it was skipped, ran too long or crashed, or the mutant is not valid code


class Round(NamedTuple):
    cpu_seconds: int  # for one run of a test
    is_retry: bool  # of the tests that an earlier round left unclear
    shares: int


class Trials:
    def __init__(
        self,
        checks: list[Check],
        remembered: Iterable[str],
        ledger: Ledger,
        this_round: Round,
        share: int,
    ) -> None:
        self.checks = checks
        self.remembered = set(remembered)
        self.ledger = ledger
        self.round = this_round
        self.share = share
        self.log = log = Path(f"{ledger.path}.reached{share}")
        self.outcome = Outcome.UNCLEAR  # of the test that this fork runs
        os.environ.update({LOG: str(log), OFF: ""})

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        gc.freeze()  # or a fork that collects would copy every page
        if not session.testsfailed:  # in collection
            unclear = self.ledger.read(UNCLEAR)
            for test in sorted(session.items, key=self.rank):
                is_ours = crc32(test.nodeid.encode()) % self.round.shares == self.share
                if is_ours and (test.nodeid in unclear or not self.round.is_retry):
                    self.try_test(test)
        return True

    def rank(self, test: pytest.Item) -> tuple[bool, bool]:
        """Those that served last time come first, and those that draw many examples last."""
        is_random = hasattr(getattr(test, "obj", None), "hypothesis")
        return test.nodeid not in self.remembered, is_random

    def try_test(self, test: pytest.Item) -> None:
        defended = self.ledger.read(DEFENDED)
        wanted = [c for c in self.checks if c.name not in defended]
        if not (wanted := [c for c in wanted if test.nodeid.startswith(c.tests)]):
            return
        self.log.write_bytes(b"")
        baseline = self.run(test, off="")
        reached = set(self.log.read_text(encoding="utf-8").splitlines())
        for check in (check for check in wanted if check.name in reached):
            if baseline is Outcome.FAILED:  # if only once, it shows nothing either way
                is_failing = self.run(test, off="") is Outcome.FAILED
                self.ledger.note(FAILING if is_failing else UNCLEAR, test.nodeid)
                return
            if baseline is Outcome.PASSED and self.run(test, off=check.name) is Outcome.FAILED:
                self.ledger.note(DEFENDED, check.name, test.nodeid)
                print(f"{check.name}\n    fails {test.nodeid[:150]}\n", end="", flush=True)

    def run(self, test: pytest.Item, off: str) -> Outcome:
        if (child := os.fork()) == 0:
            try:
                isolate(self.round.cpu_seconds)
                os.environ[OFF] = off
                test.ihook.pytest_runtest_protocol(item=test, nextitem=None)
            finally:
                os._exit(self.outcome)
        try:
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(child, signal.SIGKILL)  # whatever the test left running
        if status in (-signal.SIGPROF, -signal.SIGALRM):
            self.ledger.note(UNCLEAR, test.nodeid)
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


def isolate(cpu_seconds: int) -> None:
    """Give this fork a process group, time limits and no terminal."""
    os.setsid()
    signal.setitimer(signal.ITIMER_PROF, cpu_seconds)
    signal.alarm(WALL_PER_CPU * cpu_seconds)
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in range(3):
        os.dup2(nothing, descriptor)
