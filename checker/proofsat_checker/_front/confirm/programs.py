"""Finding and running the checkers that have a process of their own."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ..._errors import CheckError

POLL_SECONDS = 0.05


class Run(NamedTuple):
    """What a program printed, and its exit status."""

    output: str
    status: int

    def says(self, line: str) -> bool:
        return line in self.output.splitlines()

    def no_verdict(self, name: str) -> CheckError:
        last = next((line for line in reversed(self.output.splitlines()) if line), "no output")
        return CheckError(f"{name} gave no verdict (exit status {self.status}): {last}")


def find_program(name: str) -> str:
    """The one beside this Python's scripts, or else on PATH."""
    scripts = sysconfig.get_path("scripts")
    if found := shutil.which(name, path=scripts) or shutil.which(name):
        return os.path.abspath(found)
    raise CheckError(f"{name} is not installed, or not on PATH")


def run_program(
    command: Sequence[str | os.PathLike[str]],
    poll: Callable[[], None],
    environment: Mapping[str, str] | None = None,
) -> Run:
    """Run to the end, unless `poll` raises. The process never outlives this call."""
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=environment
        )
        try:
            while process.returncode is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(POLL_SECONDS)
                if process.returncode != 0:  # Ctrl-C on a terminal ends the program too
                    poll()
        finally:
            process.kill()
            process.wait()
        log.seek(0)
        return Run(log.read().decode("latin-1"), process.returncode)
