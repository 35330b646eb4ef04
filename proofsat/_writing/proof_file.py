"""Writing the stream of proof steps as a DRAT, LRAT, DSR, LSR or LIDRUP file."""

import os

from proofsat_checker._interface import ProofWriter, Status, render, status_line

from .._errors import OptionError, ProofWriteError, StateError
from .output import Output, Target, suffix_of

PROOF_FORMATS = (
    "drat",
    "drat-binary",
    "lrat",
    "lrat-binary",
    "lidrup",
    "dsr",
    "dsr-binary",
    "lsr",
    "lsr-binary",
)
_FORMAT_OF_SUFFIX = {".lrat": "lrat", ".lidrup": "lidrup", ".dsr": "dsr", ".lsr": "lsr"}
_FORMULA_SUFFIXES = (".cnf", ".dimacs", ".gcnf", ".icnf")


def choose_format(target: Target | None, proof_format: str | None) -> str:
    if proof_format is None:
        return "drat" if target is None else _FORMAT_OF_SUFFIX.get(suffix_of(target), "drat")
    if proof_format not in PROOF_FORMATS:
        known = ", ".join(PROOF_FORMATS)
        raise OptionError(f"there is no proof format {proof_format!r}; the formats are {known}")
    return proof_format


class ProofFile:
    def __init__(self, target: Target, proof_format: str) -> None:
        refuse_formula(target)
        self.logs_queries = proof_format == "lidrup"
        self.numbers_inputs = proof_format.startswith(("lrat", "lsr"))  # 1 to m, before any lemma
        # DRAT checkers disagree on what deleting a unit clause means.
        self._encoder = ProofWriter(
            proof_format, delete_units=not proof_format.startswith(("drat", "dsr"))
        )
        self._output = Output(target, proof_format.endswith("-binary"))
        self._has_steps = False
        if self.logs_queries:
            self._output.write(b"p lidrup\n")

    def expect_inputs(self) -> None:
        """Raise if the format cannot take further input clauses."""
        if self.numbers_inputs and self._has_steps:
            raise StateError(
                "LRAT numbers all input clauses before the first lemma, so none can be added "
                "after a solve; use a DRAT or LIDRUP proof"
            )

    def add_inputs(self, literals: bytes, first_id: int) -> None:
        if self.numbers_inputs or self.logs_queries:
            self._output.write(self._encoder.encode_inputs(literals, first_id))

    def add_steps(self, steps: bytes) -> None:
        self._has_steps = True
        if steps:
            self._output.write(self._encoder.encode(steps))

    def add_query(self, assumptions: bytes) -> None:
        if self.logs_queries:
            self._output.write(b"q %b0\n" % render(assumptions))

    def add_answer(self, status: Status, literals: bytes, clause_id: int) -> None:
        """With the model, or with the failed assumptions and the clause that forbids them."""
        if not self.logs_queries:
            return
        self._output.write(status_line(status).encode() + b"\n")
        if status is Status.SAT:
            self._output.write(b"m %b0\n" % render(literals))
        elif status is Status.UNSAT:
            hint = b"%d " % clause_id if clause_id else b""
            self._output.write(b"u %b0 %b0\n" % (render(literals), hint))

    def flush(self) -> None:
        self._output.flush()

    def close(self) -> None:
        self._output.close()


def refuse_formula(target: Target) -> None:
    """`proofsat *.cnf` must not overwrite the second formula with the proof of the first."""
    if (
        isinstance(target, str | os.PathLike)
        and suffix_of(target) in _FORMULA_SUFFIXES
        and os.path.isfile(target)
        and os.path.getsize(target) > 0
    ):
        raise ProofWriteError(f"{target} is a formula; it will not be overwritten with a proof")
