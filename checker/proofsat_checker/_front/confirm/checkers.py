"""The second checkers that a solver's refutation can be passed to, and how each one says yes.

A program's yes is a whole line of output, since an exit status means little: cake_lpr exits with 0
after a refusal. Anything else, such as a crash or silence, is an error.
"""

import os
from pathlib import Path
from typing import NamedTuple

from ..._errors import CheckError, ProofError
from ..._formula import Formula, write_dimacs
from .drat_trim import run_drat_trim
from .kernel_calls import Poll, verify_refutation
from .programs import Run, find_program, run_program

KERNEL = "kernel"


class OtherChecker(NamedTuple):
    name: str
    program: str  # none for the kernel, which runs in this process

    @property
    def reads_sr(self) -> bool:
        return self.name == KERNEL

    @property
    def proof_format(self) -> str:
        return "drat" if self.name == "drat-trim" else "lrat"

    def require_refutation(self, formula: Formula, proof: Path, is_lsr: bool, poll: Poll) -> None:
        """Return only on a yes. `proof` is text, in a temporary folder; `poll` may raise."""
        if self.name == KERNEL:
            with proof.open("rb") as lines:
                verify_refutation(formula, lines, is_lsr, poll)
            return
        try:
            _ASK[self.name](self.program, formula, proof, poll)
        except OSError as error:
            if error.filename != self.program:
                raise
            raise CheckError(f"{self.name} could not be run: {error}") from error


def find_checker(name: str) -> OtherChecker:
    """Raises ValueError for an unknown name, and CheckError if the program is missing."""
    if not isinstance(name, str) or name not in (KERNEL, *_ASK):
        known = ", ".join([KERNEL, *_ASK])
        raise ValueError(f"there is no second checker {name!r}; they are {known}")
    return OtherChecker(name, "" if name == KERNEL else find_program(name))


def _ask_drat_trim(program: str, formula: Formula, proof: Path, poll: Poll) -> None:
    if not run_drat_trim(formula, proof, program=program, poll=poll).verified:
        raise ProofError("drat-trim refuses it")


def _ask_cake_lpr(program: str, formula: Formula, proof: Path, poll: Poll) -> None:
    """Its heap has a fixed size. If the default is too small, it gets most of the memory."""
    command = [program, _written_beside(proof, formula), str(proof)]
    run = run_program(command, poll)
    if run.says("CakeML heap space exhausted.") and "CML_HEAP_SIZE" not in os.environ:
        megabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") >> 20
        run = run_program(command, poll, {**os.environ, "CML_HEAP_SIZE": str(megabytes * 3 // 4)})
    for line in run.output.splitlines():
        if line.startswith("c Checking failed"):
            raise ProofError(f"cake_lpr refuses it: {line.removeprefix('c ')}")
    _require_line(run, "s VERIFIED UNSAT", "cake_lpr")


def _written_beside(proof: Path, formula: Formula) -> str:
    with proof.with_name("formula.cnf").open("wb") as file:
        write_dimacs(formula, file)
    return file.name


def _require_line(run: Run, line: str, name: str) -> None:
    if run.status != 0 or not run.says(line):
        raise run.no_verdict(name)


_ASK = {"drat-trim": _ask_drat_trim, "cake_lpr": _ask_cake_lpr}
