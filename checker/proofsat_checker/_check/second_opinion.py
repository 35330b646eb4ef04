"""Keeps a solver's proof on disk, and passes each refutation to a second checker.

That checker is shown the input clauses so far, then each failed assumption as a unit clause, and
must find them unsatisfiable. Only this formula has to be written rightly: a slip in the proof can
cause a refusal, but never a wrong answer.
"""

import os
import tempfile
from array import array
from collections.abc import Iterator
from pathlib import Path

from .._files import write_all
from .._formula import from_packed
from .._syntax import InputsFirst, ProofWriter
from .referees import Poll, Referee


class SecondOpinion:
    """Fed as a `HintChecker` is. That must have accepted the steps before `confirm` reads them."""

    def __init__(self, referee: Referee) -> None:
        self.name = referee.name
        self._referee = referee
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

    def confirm(self, clause_id: int, failed: bytes, poll: Poll = lambda: None) -> None:
        """Return only if the second checker agrees that the inputs forbid the `failed` literals.

        They falsify the clause with this id, or else hold a literal and its negation. A refusal is
        a ProofError, and no verdict is a CheckError. `poll` is called often, and may raise to stop.
        """
        units = list(dict.fromkeys(array("i", failed)))
        unit_clauses = array("i", [word for lit in units for word in (lit, 0)]).tobytes()
        formula = from_packed(b"".join([*self._inputs, unit_clauses]))
        room = len(formula)
        unit_ids = {lit: place for place, lit in enumerate(units, room - len(units) + 1)}
        proof_format = self._referee.proof_format
        writer = ProofWriter(proof_format, room, delete_units=proof_format != "drat")
        with tempfile.TemporaryDirectory(prefix="proofsat-") as folder:
            proof = Path(folder, "proof")
            with proof.open("wb") as file:
                if clash := next((lit for lit in units if -lit in unit_ids), 0):
                    hints = [unit_ids[clash], unit_ids[-clash]]
                else:
                    hints = [*unit_ids.values(), self._ids.new_id(clause_id, room)]
                    for steps in self._batches():
                        poll()
                        file.write(writer.encode(self._ids.renumber(steps, room)))
                empty_clause = [self._ids.unused_id(room), 0, len(hints), *hints]
                file.write(writer.encode(array("q", empty_clause).tobytes()))
            self._referee.require_refutation(formula, proof, poll)

    def close(self) -> None:
        self._spool.close()

    def _batches(self) -> Iterator[bytes]:
        start = 0
        for size in self._sizes:
            yield os.pread(self._spool.fileno(), size, start)
            start += size
