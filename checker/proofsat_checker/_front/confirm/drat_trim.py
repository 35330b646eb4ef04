"""Runs drat-trim so that its answer means what it seems to.

drat-trim exits with 0 on a time-out and with 1 on a trivial refutation, and it "verifies" a
satisfiable formula whose header overcounts. So it gets only a formula that we wrote, its exit
status is ignored, and only a whole line `s VERIFIED` counts.
"""

import os
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..._errors import CheckTimeoutError
from ..._formula import Formula, write_dimacs
from .programs import find_program, run_program


@dataclass(frozen=True)
class DratTrimResult:
    verified: bool
    output: str


def find_drat_trim() -> str:
    return find_program("drat-trim")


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
    start = time.monotonic()

    def poll_in_time() -> None:
        poll()
        if timeout is not None and time.monotonic() - start >= timeout:
            raise CheckTimeoutError(f"drat-trim gave no verdict within {timeout:g} s")

    with tempfile.TemporaryDirectory() as folder:
        dimacs = Path(folder, "formula.cnf")
        with dimacs.open("wb") as file:
            if formula.max_var:
                write_dimacs(formula, file)
            else:  # it gives no verdict without a variable, so add a clause that changes nothing
                write_dimacs(Formula([*formula, [1, 2]]), file)
        command = [program or find_drat_trim(), dimacs, os.path.abspath(proof), "-w"]
        run = run_program([*command, "-i"] if binary else command, poll_in_time)
    refused = run.says("s NOT VERIFIED")
    if refused or run.says("s VERIFIED"):
        return DratTrimResult(not refused, run.output)
    raise run.no_verdict("drat-trim")
