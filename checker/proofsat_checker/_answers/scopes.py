"""Assumptions that outlast one query, and the literals that they are shown to imply.

Each implied literal comes with a proved clause whose other literals are false already. That a
search has found all such literals is not checked.
"""

from collections.abc import Container
from typing import NamedTuple, Protocol

from .._errors import StateError
from .._formula.literals import largest_var, packed, unpacked
from .._inference.require import require
from .dialogue import Dialogue
from .judge import Search, SecondChecker
from .record import Record
from .status import Status


class Propagation(NamedTuple):
    """What `Solver.test` found.

    `UNSAT` comes with a clause that the assumptions make false. Otherwise `literals` are those
    newly implied, and the status is `SAT` if every variable has a value, else `UNKNOWN`.
    """

    status: Status
    literals: list[int]


class Trail(Protocol):
    """What a search tells after propagating. `proofsat/_engine/engine.py` explains each call."""

    def facts(self, start: int) -> bytes: ...
    def trail(self) -> bytes: ...
    def reason(self, number: int) -> tuple[int, bytes]: ...
    def false_clause(self) -> tuple[int, bytes]: ...


class Scope(NamedTuple):
    assumptions: bytes
    causes: dict[int, list[int]]  # of each literal that this scope was the first to imply
    facts_seen: int = 0


class ScopedDialogue(Dialogue):
    def __init__(self, record: Record, certify: bool, second: SecondChecker | None = None) -> None:
        super().__init__(record, certify, second)
        self.scopes: list[Scope] = []
        self.pending = b""
        self._causes: dict[int, list[int]] = {}  # those of all open scopes
        self._facts: list[int] = []  # literals that the clauses alone imply
        self._fact_set: set[int] = set()

    def assume(self, literals: bytes) -> None:
        self.pending += literals
        self.record.note_largest(largest_var(literals))

    def begin_query(self, assumptions: bytes) -> bytes:
        """All that the query assumes."""
        self.record.note_largest(largest_var(assumptions))
        pending, self.pending, self.answer = self.pending, b"", None
        return self._held() + pending + assumptions

    def test(self, propagate: Search, trail: Trail) -> Propagation:
        own = self.pending
        assumptions = self.begin_query(b"")
        answer = self.ask(assumptions, propagate)
        assumed = set(unpacked(assumptions))
        implied = self._implications(assumed, trail)
        is_refuted = answer.status is Status.UNSAT
        false_clause = self._false_clause(assumed | implied.keys(), trail) if is_refuted else []
        new_facts = self._facts[self.scopes[-1].facts_seen if self.scopes else 0 :]
        causes = {
            lit: implied.get(lit, [])
            for lit in (*new_facts, *implied)
            if not (lit in assumed or lit in self._causes or self.record.is_retired(abs(lit)))
        }
        self.open_scope(Scope(own, causes, len(self._facts)))
        self.answer = answer
        return Propagation(answer.status, false_clause if is_refuted else list(causes))

    def untest(self, propagate: Search) -> bool:
        if not self.scopes:
            raise StateError("there is no scope to close; test() opens one")
        self.close_scopes(len(self.scopes) - 1)
        return self.query(self._held(), propagate) is Status.UNSAT

    def consequences(self, assumptions: bytes, propagate: Search, trail: Trail) -> list[int] | None:
        """What the assumptions imply and the clauses alone do not, or None after a conflict."""
        assumed = self.begin_query(assumptions)
        if self.ask(assumed, propagate).status is Status.UNSAT:
            return None
        return list(self._implications(set(unpacked(assumed)), trail))

    def open_scope(self, scope: Scope) -> None:
        self.scopes.append(scope)
        self._causes.update(scope.causes)

    def close_scopes(self, depth: int) -> None:
        while len(self.scopes) > depth:
            for lit in self.scopes.pop().causes:
                del self._causes[lit]

    def causes_of(self, lit: int) -> list[int]:
        if not self.scopes:
            raise StateError("reasons() explains the literals of an open scope; call test() first")
        if lit not in self._causes and lit not in unpacked(self._held()):
            raise StateError(f"{lit} was neither assumed nor implied in an open scope")
        return list(self._causes.get(lit, ()))

    def forget_deactivated(self) -> None:
        super().forget_deactivated()
        self._facts, self._fact_set = [], set()
        self.scopes = [scope._replace(facts_seen=0) for scope in self.scopes]

    def _held(self) -> bytes:
        return b"".join([scope.assumptions for scope in self.scopes]) if self.scopes else b""

    def _implications(self, assumed: Container[int], trail: Trail) -> dict[int, list[int]]:
        """Take the new facts. Returns the other literals that are new, with their causes."""
        for lit in _literals_in(trail.facts(len(self._facts))):
            self.confirm_clause("propagation", trail.reason(lit)[0], packed([-lit]))
            self._fact_set.add(lit)
            self._facts.append(lit)
        found: dict[int, list[int]] = {}
        for lit in _literals_in(trail.trail()):
            if not (lit in assumed or self._is_known(lit)):
                clause_id, clause = trail.reason(lit)
                causes = [-other for other in unpacked(clause) if other != lit]
                require(
                    all(x in found or x in assumed or self._is_known(x) for x in causes),
                    f"propagation: a cause of {lit} does not hold",
                )
                self.confirm_clause("propagation", clause_id, packed([-lit, *causes]))
                found.setdefault(lit, causes)
        return found

    def _false_clause(self, true: Container[int], trail: Trail) -> list[int]:
        clause_id, literals = trail.false_clause()
        clause = unpacked(literals).tolist()
        require(
            all(-lit in true or self._is_known(-lit) for lit in clause),
            "propagation: its false clause is not false",
        )
        self.confirm_clause("propagation", clause_id, packed(-lit for lit in clause))
        return clause

    def _is_known(self, lit: int) -> bool:
        return lit in self._fact_set or lit in self._causes


def _literals_in(offered: bytes) -> list[int]:
    """0 is its own negation, so it would pass for a clash, which needs no proof."""
    numbers = unpacked(offered).tolist()
    require(0 not in numbers and -(2**31) not in numbers, "propagation: it gives a non-literal")
    return numbers
