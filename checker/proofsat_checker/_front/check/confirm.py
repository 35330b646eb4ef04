"""Second opinions on a refutation or a model that the fast checker has accepted."""

from __future__ import annotations

from dataclasses import replace
from typing import IO, TYPE_CHECKING

from ..._errors import ProofError
from ..confirm.drat_trim import run_drat_trim
from ..confirm.kernel_calls import verify_model, verify_refutation

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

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
    return by_kernel(verdict, lambda: verify_refutation(formula, lrat, witnesses, monitor.poll))


def ask_kernel_of_model(
    verdict: Verdict, formula: Formula, model: Iterable[int], monitor: Monitor
) -> Verdict:
    monitor.begin("running the kernel")
    return by_kernel(verdict, lambda: verify_model(formula, model, monitor.poll))


def by_kernel(verdict: Verdict, verify: Callable[[], None]) -> Verdict:
    try:
        verify()
    except ProofError as error:
        return overruled(verdict, str(error))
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
    what = "model" if verdict.proof_format == "model" else "proof"
    reason = f"the built-in checker accepts the {what}, but {why}"
    return replace(verdict, verified=False, reason=reason, core=None)
