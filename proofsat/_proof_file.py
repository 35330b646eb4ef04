"""Writing the stream of proof steps as a DRAT or LRAT file."""

import os
from array import array

from ._engine import Encoder
from ._errors import OptionError, ProofWriteError, StateError
from ._output import Output, Target, suffix_of

PROOF_FORMATS = ("drat", "drat-binary", "lrat", "lrat-binary")
_FORMULA_SUFFIXES = (".cnf", ".dimacs", ".gcnf", ".icnf")


def choose_format(target: Target | None, proof_format: str | None) -> str:
    if proof_format is None:
        return "lrat" if target is not None and suffix_of(target) == ".lrat" else "drat"
    if proof_format not in PROOF_FORMATS:
        known = ", ".join(PROOF_FORMATS)
        raise OptionError(f"there is no proof format {proof_format!r}; the formats are {known}")
    return proof_format


class ProofFile:
    def __init__(self, target: Target, proof_format: str) -> None:
        _refuse_formula(target)
        binary = proof_format.endswith("-binary")
        self._hinted = proof_format.startswith("lrat")
        self._encoder = Encoder(self._hinted, binary)
        self._output = Output(target, binary)
        self._has_steps = False

    def expect_inputs(self) -> None:
        """Raise if the format cannot take further input clauses."""
        if self._hinted and self._has_steps:
            raise StateError(
                "LRAT numbers all input clauses before the first lemma, so none can be added "
                "after a solve; use a DRAT proof"
            )

    def add_inputs(self, literals: bytes, first_id: int) -> None:
        if self._hinted:
            self._encoder.note_inputs(array("i", literals).count(0))

    def add_steps(self, steps: bytes) -> None:
        self._has_steps = True
        if steps:
            self._output.write(self._encoder.encode(steps))

    def flush(self) -> None:
        self._output.flush()

    def close(self) -> None:
        self._output.close()


def _refuse_formula(target: Target) -> None:
    """`proofsat *.cnf` must not overwrite the second formula with the proof of the first."""
    if (
        isinstance(target, str | os.PathLike)
        and suffix_of(target) in _FORMULA_SUFFIXES
        and os.path.isfile(target)
        and os.path.getsize(target) > 0
    ):
        raise ProofWriteError(f"{target} is a formula; it will not be overwritten with a proof")
