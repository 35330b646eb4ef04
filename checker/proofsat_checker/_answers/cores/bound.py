"""A lower bound on the total weight of the true ones among some literals, raised by refutations.

This is OLL (Andres et al., 2012; Morgado, Dodaro and Marques-Silva, 2014). When some literals
cannot all be false, the least of their weights is due. It moves from each of them to the bound,
and to the new literals "at least two of them", "at least three", and so on.

Invariant: a model in which those are exact weighs `reached`, plus the `costs` of its true literals,
plus terms that are not negative: the counts that have no literal yet, and what was forbidden.

Stored evidence relies on the order in which literals and clauses are made here.
"""

from collections.abc import Iterable

from ..._formula.literals import packed, units
from ..._inference.require import require
from ..dialogue import Dialogue
from ..judge import Search
from ..result import Answer
from ..status import Status
from .counter import Counter


class LowerBound:
    def __init__(self, dialogue: Dialogue) -> None:
        self._dialogue = dialogue
        self.reached = 0
        self.costs: dict[int, int] = {}  # by literal; none is 0
        self.clash: list[int] = []  # by the last refutation, these are not all false
        self._due: list[tuple[Counter, int, int]] = []  # counts with no literal, and their weights
        self._behind: dict[int, tuple[Counter, int, int]] = {}  # due once this one is in a clash

    def add_cost(self, literal: int, weight: int) -> None:
        if weight:
            self.costs[literal] = self.costs.get(literal, 0) + weight

    def require_one_of(self, literals: list[int]) -> None:
        self._dialogue.add_clause(literals)
        if all(lit in self.costs for lit in literals):
            self.clash = literals
            self.charge()

    def ask(self, false: Iterable[int], search: Search) -> Answer:
        """Can all of these literals be false?"""
        answer = self._dialogue.ask(packed([-lit for lit in false]), search)
        if answer.status is Status.UNSAT:
            self.clash = [-lit for lit in answer.failed]
        return answer

    def charge(self) -> None:
        """Raise the bound by the last clash."""
        clash, costs = self.clash, self.costs
        require(clash and all(lit in costs for lit in clash), "bound: its clash is not of costs")
        weight = min(costs[lit] for lit in clash)
        self.reached += weight
        for lit in clash:
            costs[lit] -= weight
            if not costs[lit]:
                del costs[lit]
        self._due += [self._behind.pop(lit) for lit in clash if lit in self._behind]
        if len(clash) > 1:
            self._due.append((Counter(self._dialogue, tuple(clash)), 2, weight))

    def add_counts(self) -> list[int]:
        """Give the counts that are due their literals, and return those."""
        added = []
        while self._due:
            counter, count, weight = self._due.pop()
            added.append(literal := counter.at_least(count))
            self.add_cost(literal, weight)
            if count < len(counter.inputs):
                self._behind[literal] = counter, count + 1, weight
        return added[::-1]

    def forbid_above(self, most: int) -> None:
        """Rule out only models that weigh more than this."""
        slack = most - self.reached
        too_dear = [lit for lit, weight in self.costs.items() if weight > slack]
        self._dialogue.add(units(-lit for lit in too_dear))
        for lit in too_dear:
            del self.costs[lit]

    def model_or_raise(self, search: Search) -> bytes | None:
        """A model that weighs no more than the bound, or else None and a higher bound."""
        self.add_counts()
        answer = self._dialogue.decide(packed(-lit for lit in self.costs), search)
        if answer.status is Status.SAT:
            return answer.model
        self.clash = [-lit for lit in answer.failed]
        self.charge()
        return None
