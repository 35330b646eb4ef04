"""Second opinions on a refutation that the fast checker has accepted."""

from __future__ import annotations

import tempfile
from dataclasses import replace
from typing import IO, TYPE_CHECKING

from ... import kernel
from ..._formula import write_dimacs
from ..confirm.drat_trim import run_drat_trim

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..._foreign.verdict import Verdict
    from ..._formula import Formula
    from .monitor import Monitor


def ask_kernel(
    verdict: Verdict, formula: Formula, lrat: IO[bytes], monitor: Monitor, witnesses: bool
) -> Verdict:
    """Pass a clean copy of the formula, and the text LRAT just written, through the kernel."""
    size = max(lrat.tell(), 1)
    monitor.begin("running the kernel", lambda: lrat.tell() / size)
    lrat.seek(0)
    with tempfile.TemporaryFile() as dimacs:
        write_dimacs(formula, dimacs)
        dimacs.seek(0)
        try:
            kernel.verify(polled(dimacs, monitor), polled(lrat, monitor), witnesses)
        except kernel.RefusalError as error:
            return overruled(verdict, f"the kernel refuses it: {error}")
    return replace(verdict, confirmed_by=(*verdict.confirmed_by, "kernel"))


def ask_drat_trim(
    verdict: Verdict, formula: Formula, drat: IO[bytes], program: str, monitor: Monitor
) -> Verdict:
    """Pass the untrimmed text DRAT just written through drat-trim."""
    monitor.begin("running drat-trim")
    drat.close()
    if not run_drat_trim(formula, drat.name, program=program, poll=monitor.poll).verified:
        return overruled(verdict, "drat-trim refuses it")
    return replace(verdict, confirmed_by=(*verdict.confirmed_by, "drat-trim"))


def overruled(verdict: Verdict, why: str) -> Verdict:
    reason = f"the built-in checker accepts the proof, but {why}"
    return replace(verdict, verified=False, reason=reason, core=None)


def polled(file: IO[bytes], monitor: Monitor) -> Iterator[bytes]:
    for line in file:
        monitor.poll()
        yield line
