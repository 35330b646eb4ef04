"""Assumptions that outlast one solve: the pending ones, and the nested scopes."""

from typing import NamedTuple

from .._errors import StateError
from .._solving.packed import unpacked
from .._solving.status import Status


class Propagation(NamedTuple):
    """What `Solver.test` found.

    `UNSAT` comes with a clause that the assumptions make false. Otherwise `literals` are those
    newly implied, and the status is `SAT` if every variable has a value, else `UNKNOWN`.
    """

    status: Status
    literals: list[int]


class Scope(NamedTuple):
    assumptions: bytes
    causes: dict[int, list[int]]  # of each literal that this scope was the first to imply


class Scopes:
    def __init__(self) -> None:
        self.open: list[Scope] = []
        self.pending = b""

    def held(self) -> bytes:
        """The assumptions of every open scope."""
        return b"".join([scope.assumptions for scope in self.open]) if self.open else b""

    def take_pending(self) -> bytes:
        pending, self.pending = self.pending, b""
        return pending

    def implied(self) -> set[int]:
        return set[int]().union(*(scope.causes for scope in self.open))

    def close_innermost(self) -> None:
        if not self.open:
            raise StateError("there is no scope to close; test() opens one")
        self.open.pop()

    def causes_of(self, lit: int) -> list[int]:
        if not self.open:
            raise StateError("reasons() explains the literals of an open scope; call test() first")
        for scope in self.open:
            if lit in scope.causes:
                return list(scope.causes[lit])
        if lit not in unpacked(self.held()):
            raise StateError(f"{lit} was neither assumed nor implied in an open scope")
        return []
