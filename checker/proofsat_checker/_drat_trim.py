"""Runs drat-trim so that its answer means what it seems to.

drat-trim exits with 0 on a time-out and with 1 on a trivial refutation, and it "verifies" a
satisfiable formula whose header overcounts. So it gets only a formula that we wrote, its exit
status is ignored, and only a whole line `s VERIFIED` counts.
"""

import os
import shutil
import subprocess
import sysconfig
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ._errors import CheckError, CheckTimeoutError
from ._formula import Formula, write_dimacs

POLL_SECONDS = 0.05


@dataclass(frozen=True)
class DratTrimResult:
    verified: bool
    output: str


def find_drat_trim() -> str:
    """The drat-trim beside this Python's scripts, or else on PATH."""
    scripts = sysconfig.get_path("scripts")
    if found := shutil.which("drat-trim", path=scripts) or shutil.which("drat-trim"):
        return found
    raise CheckError("drat-trim is not installed, or not on PATH")


def run_drat_trim(
    formula: Formula,
    proof: str | os.PathLike[str],
    *,
    binary: bool = False,
    program: str | os.PathLike[str] | None = None,
    timeout: float | None = None,
    poll: Callable[[], None] = lambda: None,
) -> DratTrimResult:
    """Check an uncompressed DRAT file. A text one must have no comments or tabs.

    Raises CheckError if drat-trim gives no verdict. `poll` may raise to stop it.
    """
    os.stat(proof)
    with tempfile.TemporaryDirectory() as folder:
        dimacs, log = Path(folder, "formula.cnf"), Path(folder, "log")
        with dimacs.open("wb") as file:
            if formula.max_var:
                write_dimacs(formula, file)
            else:  # it gives no verdict without a variable, so add a clause that changes nothing
                write_dimacs(Formula([*formula, [1, 2]]), file)
        command = [program or find_drat_trim(), dimacs, os.path.abspath(proof), "-w"]
        status = run_logged([*command, "-i"] if binary else command, log, timeout, poll)
        output = log.read_text(encoding="latin-1")
    lines = output.splitlines()
    if "s NOT VERIFIED" in lines or "s VERIFIED" in lines:
        return DratTrimResult("s NOT VERIFIED" not in lines, output)
    last = next((line for line in reversed(lines) if line), "no output")
    raise CheckError(f"drat-trim gave no verdict (exit status {status}): {last}")


def run_logged(
    command: list[str | os.PathLike[str]],
    log: Path,
    timeout: float | None,
    poll: Callable[[], None],
) -> int:
    """Run to the end and return the exit status. The process never outlives this call."""
    start = time.monotonic()
    with log.open("wb") as file:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=file, stderr=file)
    try:
        while True:
            with suppress(subprocess.TimeoutExpired):
                return process.wait(POLL_SECONDS)
            poll()
            if timeout is not None and time.monotonic() - start >= timeout:
                raise CheckTimeoutError(f"drat-trim gave no verdict within {timeout:g} s")
    finally:
        process.kill()
        process.wait()
