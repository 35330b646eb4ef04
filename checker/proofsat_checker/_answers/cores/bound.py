"""A lower bound on how many of some literals are true, raised by refutations alone.

This is OLL (Andres et al., 2012; Morgado, Dodaro and Marques-Silva, 2014). Each literal in `_costs`
counts one if true, and is assumed false. When some of them clash, one is true for sure: the bound
rises, and they are replaced by "at least two of them", "at least three", and so on.
"""

from collections.abc import Iterable, Sequence
from itertools import product

from ..._formula.literals import packed
from ..dialogue import Dialogue
from ..judge import Search
from ..status import Status


class LowerBound:
    def __init__(self, dialogue: Dialogue) -> None:
        self._dialogue = dialogue
        self._costs: dict[int, Sequence[int]] = {}  # with the higher counts, which wait behind it
        self.reached = 0

    def add_costs(self, literals: Iterable[int]) -> None:
        """None of them was added before."""
        self._costs.update(dict.fromkeys(literals, ()))

    def require_one_of(self, literals: list[int]) -> None:
        self._dialogue.add_clause(literals)
        if all(lit in self._costs for lit in literals):
            self._charge(literals)

    def model_or_raise(self, search: Search) -> bytes | None:
        """A model that costs no more than the bound, or else None and a higher bound."""
        answer = self._dialogue.decide(packed(-lit for lit in self._costs), search)
        if answer.status is Status.SAT:
            return answer.model
        self._charge([-lit for lit in answer.failed])
        return None

    def _charge(self, clash: list[int]) -> None:
        self.reached += 1
        for waiting in [*map(self._costs.pop, clash), self._count(clash)[1:]]:
            if waiting:
                self._costs[waiting[0]] = waiting[1:]

    def _count(self, lits: list[int]) -> list[int]:
        """A totalizer: literal k of the result is true if more than k of `lits` are."""
        if len(lits) < 2:
            return lits
        left, right = self._count(lits[: len(lits) // 2]), self._count(lits[len(lits) // 2 :])
        total = [self._dialogue.record.new_var() for _ in lits]
        for (i, a), (j, b) in product(enumerate([0, *left]), enumerate([0, *right])):
            if a or b:
                self._dialogue.add_clause([*(-lit for lit in (a, b) if lit), total[i + j - 1]])
        return total
