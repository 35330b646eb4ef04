"""Keeps the kernel's clauses from one query to the next, so that each step is checked once.

Only the proved functions write to the six lists, and their contracts compose. The invariant is that
the lists are indexed, and that every model of the inputs so far satisfies the arena. That holds
of empty lists. `make_room` keeps it, `add_clauses` keeps it for the larger set of inputs, and so
does `apply_steps`, as it is allowed only RUP here: a RAT or SR step may drop a model that a later
input or assumption needs. So a clause that `follows` from the arena follows from the inputs. Once
the arena is shown to have no model, the inputs have none, whatever is added to them.

After a refusal or an exception the contracts promise nothing of the lists, so the session is over.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain

from ..._errors import ProofError
from ._unit import kernel


class KernelSession:
    """Each method may raise ProofError, and from then on all do."""

    def __init__(self) -> None:
        self._lists = arena, first, last, trail, place, _ = [kernel.words() for _ in range(6)]
        self._clauses, self._search = (arena, first, last), (arena, trail, place)
        self._literals = kernel.Literals()
        self._reader = kernel.Reader(self._literals, False)
        self._is_refuted = False
        self._refusal: str | None = None

    def add_inputs(self, clauses: Iterable[int], first_id: int) -> None:
        """Each clause ends in 0."""
        with self._unless_over():
            if not self._is_refuted:
                formula = self._renamed(chain([0], clauses))
                zero = self._reader.note_clauses(formula, first_id)
                self._make_room()
                is_stored = kernel.add_clauses(formula, zero, *self._clauses)
                kernel.require(is_stored, "the clauses were not stored")

    def add_steps(self, lrat: Iterable[bytes]) -> None:
        with self._unless_over():
            for batch in () if self._is_refuted else self._reader.batches(lrat):
                kernel.make_room(batch[0], batch[1], *self._lists)
                outcome = kernel.apply_steps(batch, False, *self._lists)
                self._reader.require_accepted(outcome)
                if outcome < 0:
                    self._is_refuted = True
                    break

    def require_forbidden(self, literals: Iterable[int], clause_id: int) -> None:
        """Return only if no model of the inputs has them all. They clash, or falsify the clause."""
        with self._unless_over():
            if not self._is_refuted:
                clause = self._renamed(-lit for lit in literals)
                hints = kernel.words([self._reader.place_of(clause_id)])
                self._make_room()
                is_shown = kernel.follows(clause, hints, *self._search)
                kernel.require(is_shown, "the last clause does not forbid the assumptions")

    def _renamed(self, literals: Iterable[int]) -> list[int]:
        return kernel.words(self._literals[b"%d" % lit] for lit in literals)

    def _make_room(self) -> None:
        kernel.make_room(self._reader.top + 2, self._literals.room, *self._lists)

    @contextmanager
    def _unless_over(self) -> Iterator[None]:
        if self._refusal is not None:
            raise ProofError(self._refusal)
        self._refusal = "the kernel was stopped in the middle of a step"
        try:
            yield
        except kernel.RefusalError as error:
            self._refusal = f"the kernel refuses it: {error}"
            raise ProofError(self._refusal) from None
        self._refusal = None
