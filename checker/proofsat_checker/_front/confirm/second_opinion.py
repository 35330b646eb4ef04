"""Keeps a solver's proof on disk, and passes each refutation to a second checker.

That checker is shown the input clauses so far, then each failed assumption as a unit clause, and
must find them unsatisfiable. Only this formula has to be written rightly: a slip in the proof can
cause a refusal, but never a wrong answer.
"""

import os
import tempfile
from array import array
from collections.abc import Callable, Iterator
from pathlib import Path

from ..._errors import CertificationError, CheckError, ProofError
from ..._files import write_all
from ..._foreign.syntax import InputsFirst, ProofWriter
from ..._formula import from_packed
from ..._formula.literals import units, unpacked
from .checkers import OtherChecker, Poll


class _StoppedError(Exception):
    """The caller will wait no longer."""


class SecondOpinion:
    """Fed as a `HintChecker` is. That must have accepted the steps before `agrees` reads them."""

    def __init__(self, checker: OtherChecker) -> None:
        self.name = checker.name
        self._checker = checker
        self._inputs: list[bytes] = []
        self._ids = InputsFirst()
        # It has no name, so that nothing is left behind, and no buffer for a fork to inherit.
        self._spool = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115  # `close` closes it
        self._sizes = array("q")  # of the batches of whole steps in the spool

    def add_inputs(self, literals: bytes, first_id: int) -> None:
        self._ids.add_inputs(first_id, len(from_packed(literals)))
        self._inputs.append(literals)

    def add_steps(self, steps: bytes) -> None:
        if steps:
            write_all(self._spool, steps)
            self._sizes.append(len(steps))

    def agrees(self, clause_id: int, failed: bytes, go_on: Callable[[], bool]) -> bool:
        """True if the second checker finds that the inputs forbid the `failed` literals.

        They falsify the clause with this id, or else hold a literal and its negation. False if
        `go_on`, which is asked often, ends the wait. Anything else is a CertificationError.
        """

        def poll() -> None:
            if not go_on():
                raise _StoppedError

        try:
            self._submit(clause_id, list(dict.fromkeys(unpacked(failed))), poll)
        except _StoppedError:
            return False
        except (ProofError, CheckError) as error:
            raise CertificationError(
                f"no answer is given: the built-in checker accepts the refutation, but {error}"
            ) from error
        return True

    def close(self) -> None:
        self._spool.close()

    def _submit(self, clause_id: int, failed: list[int], poll: Poll) -> None:
        formula = from_packed(b"".join([*self._inputs, units(failed)]))
        room = len(formula)
        unit_ids = {lit: place for place, lit in enumerate(failed, room - len(failed) + 1)}
        proof_format = self._checker.proof_format
        writer = ProofWriter(proof_format, room, delete_units=proof_format != "drat")
        with tempfile.TemporaryDirectory(prefix="proofsat-") as folder:
            proof = Path(folder, "proof")
            with proof.open("wb") as file:
                if clash := next((lit for lit in failed if -lit in unit_ids), 0):
                    hints = [unit_ids[clash], unit_ids[-clash]]
                else:
                    hints = [*unit_ids.values(), self._ids.new_id(clause_id, room)]
                    for steps in self._batches():
                        poll()
                        file.write(writer.encode(self._ids.renumber(steps, room)))
                empty_clause = [self._ids.unused_id(room), 0, len(hints), *hints]
                file.write(writer.encode(array("q", empty_clause).tobytes()))
            self._checker.require_refutation(formula, proof, poll)

    def _batches(self) -> Iterator[bytes]:
        start = 0
        for size in self._sizes[:]:  # a step that comes in meanwhile has not been accepted
            yield os.pread(self._spool.fileno(), size, start)
            start += size
