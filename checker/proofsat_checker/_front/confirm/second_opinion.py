"""Keeps a solver's proof on disk, and passes each refutation to a second checker.

That checker is shown the input clauses so far, then each failed assumption as a unit clause, and
must find them unsatisfiable. Only this formula has to be written rightly: a slip in the proof can
cause a refusal, but never a wrong answer.

The kernel instead keeps its clauses between queries, and gets only what is new, if every step
is RUP.
"""

import os
import tempfile
import weakref
from array import array
from collections import deque
from collections.abc import Callable
from pathlib import Path

from ..._errors import CertificationError, CheckError, ProofError
from ..._files import write_all
from ..._foreign.syntax import InputsFirst, ProofWriter
from ..._formula import from_packed
from ..._formula.literals import units, unpacked
from .checkers import KERNEL, OtherChecker
from .kernel_calls import Poll
from .kernel_session import KernelSession


class _StoppedError(Exception):
    """The caller will wait no longer."""


class SecondOpinion:
    """Fed as a `HintChecker` is. That must have accepted the steps before `agrees` reads them."""

    def __init__(
        self, checker: OtherChecker, allow_rat: bool = False, allow_sr: bool = False
    ) -> None:
        self.name, self.reads_sr = checker.name, checker.reads_sr
        self._checker, self._allow_sr = checker, allow_sr
        self._session = KernelSession() if self.name == KERNEL and not allow_rat else None
        # Inputs with their first id, and where each batch of whole steps is in the spool. What a
        # session has seen is dropped.
        self._log: deque[tuple[bytes, int] | range] = deque()
        self._spooled = 0
        self._open_spool()

    def aside(self) -> "SecondOpinion":
        """A new one, for the only question about other clauses."""
        return SecondOpinion(self._checker, True, self.reads_sr)

    def add_inputs(self, literals: bytes, first_id: int) -> None:
        self._log.append((literals, first_id))

    def add_steps(self, steps: bytes) -> None:
        if steps:
            if self._pid != os.getpid():
                self._leave_spool_to_parent()
            write_all(self._spool, steps)
            self._log.append(range(self._spooled, self._spooled + len(steps)))
            self._spooled += len(steps)

    def agrees(self, clause_id: int, failed: bytes, go_on: Callable[[], bool]) -> bool:
        """True if the second checker finds that the inputs forbid the `failed` literals.

        They falsify the clause with this id, or else hold a literal and its negation. False if
        `go_on`, which is asked often, ends the wait. Anything else is a CertificationError.
        """

        def poll() -> None:
            if not go_on():
                raise _StoppedError

        literals = list(dict.fromkeys(unpacked(failed)))
        try:
            if self._session is None:
                self._submit(clause_id, literals, poll)
            else:
                if set(literals).isdisjoint(-lit for lit in literals):  # else none is accepted yet
                    self._catch_up(self._session, poll)
                self._session.require_forbidden(literals, clause_id)
        except _StoppedError:
            return False
        except (ProofError, CheckError) as error:
            raise CertificationError(
                f"no answer is given: the built-in checker accepts the refutation, but {error}"
            ) from error
        return True

    def close(self) -> None:
        self._close_spool()

    def _catch_up(self, session: KernelSession, poll: Poll) -> None:
        """It gets on by one entry before `poll` may stop it, so short turns add up."""
        writer = ProofWriter("lrat")
        for left in reversed(range(len(self._log))):  # what comes in meanwhile is not accepted
            if isinstance(entry := self._log.popleft(), range):
                session.add_steps(writer.encode(self._read(entry)).splitlines())
            else:
                session.add_inputs(unpacked(entry[0]), entry[1])
            if left:
                poll()

    def _submit(self, clause_id: int, failed: list[int], poll: Poll) -> None:
        inputs = [entry for entry in self._log if not isinstance(entry, range)]
        batches = [entry for entry in self._log if isinstance(entry, range)]  # accepted by now
        ids = InputsFirst()
        for literals, first_id in inputs:
            ids.add_inputs(first_id, len(from_packed(literals)))
        formula = from_packed(b"".join([*(literals for literals, _ in inputs), units(failed)]))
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
                    hints = [*unit_ids.values(), ids.new_id(clause_id, room)]
                    for batch in batches:
                        poll()
                        file.write(writer.encode(ids.renumber(self._read(batch), room)))
                empty_clause = [ids.unused_id(room), 0, len(hints), *hints]
                file.write(writer.encode(array("q", empty_clause).tobytes()))
            self._checker.require_refutation(formula, proof, self._allow_sr, poll)

    def _read(self, batch: range) -> bytes:
        return os.pread(self._spool.fileno(), len(batch), batch.start)

    def _open_spool(self) -> None:
        """It has no name, so that nothing is left behind, and no buffer for a fork to inherit."""
        self._spool = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115  # the next line closes it
        self._close_spool = weakref.finalize(self, self._spool.close)
        self._pid = os.getpid()

    def _leave_spool_to_parent(self) -> None:
        """After a fork, both processes would write to the one file."""
        shared, close_shared = self._spool.fileno(), self._close_spool
        self._open_spool()
        for batch in self._log:
            if isinstance(batch, range):
                self._spool.seek(batch.start)
                write_all(self._spool, os.pread(shared, len(batch), batch.start))
        self._spool.seek(self._spooled)
        close_shared()
