"""A correct solver with PySAT's calls, and hooks in which to plant a fault."""

from pysat.solvers import Minisat22  # type: ignore[import-untyped]  # it ships no types

Lits = list[int]


class Sound:
    is_one_shot = True  # a single formula can show the fault

    def __init__(self) -> None:
        self.told: list[Lits] = []  # every clause before the one in hand
        self.kept: list[Lits] = []
        self.solves = 0  # before the one in hand
        self.assumed: Lits = []  # in the last solve
        self.answer: bool | None = None  # of the last solve, until a clause follows
        self._inner = Minisat22()

    def stored(self, clause: Lits) -> Lits | None:
        """What is kept of a clause, if anything."""
        return clause

    def held(self, assumptions: Lits) -> Lits:
        """What is really assumed."""
        return assumptions

    def keep_only(self, clauses: list[Lits]) -> None:
        self._inner.delete()
        self.kept, self._inner = clauses, Minisat22(bootstrap_with=clauses)

    def add_clause(self, clause: Lits) -> None:
        if (kept := self.stored(clause)) is not None:
            self.kept.append(kept)
            self._inner.add_clause(kept)
        self.told.append(clause)
        self.answer = None

    def solve(self, assumptions: Lits) -> bool:
        self.answer = bool(self._inner.solve(self.held(assumptions)))
        self.solves += 1
        self.assumed = assumptions
        return self.answer

    def get_model(self) -> Lits:
        return list(self._inner.get_model() or ())

    def get_core(self) -> Lits:
        return list(self._inner.get_core() or ())

    def delete(self) -> None:
        self._inner.delete()


class Incremental(Sound):
    is_one_shot = False
