"""Clauses with ids, and the stream of proof steps that the checker and proof files read."""

from array import array
from collections.abc import Iterable
from typing import NamedTuple


class Clause(NamedTuple):
    id: int
    lits: list[int]


class Log:
    def __init__(self) -> None:
        self.next_id = 1
        self.lemmas = 0
        self.deletions = 0
        self._steps = array("q")

    def number(self, lits: list[int]) -> Clause:
        self.next_id += 1
        return Clause(self.next_id - 1, lits)

    def derive(self, lits: list[int], reasons: Iterable[Clause]) -> Clause:
        lemma = self.number(lits)
        hints = [reason.id for reason in reasons]
        self._steps.extend([lemma.id, len(lits), len(hints), *lits, *hints])
        self.lemmas += 1
        return lemma

    def delete(self, clause: Clause) -> None:
        self._steps.extend([-clause.id, len(clause.lits), 0, *clause.lits])
        self.deletions += 1

    def take(self) -> bytes:
        steps, self._steps = self._steps, array("q")
        return steps.tobytes()
