"""The cheapest groups to drop: a checked solution of the rest, and a checked lower bound.

The caller chooses the questions. Every model is priced here, and only refutations raise the bound.
A relaxation is optimal when the two meet.

Stored evidence replays these calls, so it relies on the variables, clauses and rows that each adds.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from math import inf
from os import PathLike
from types import MappingProxyType
from typing import Generic, NamedTuple, TypeVar

from ..._errors import StateError, TimeLimitError
from ..._formula import ModelChecker, VariablesInUse
from ..._formula.literals import packed, units, unpacked
from ..._inference.require import require
from ..._inference.sums import Row
from ..judge import Search
from ..result import Answer
from ..status import Status
from .bound import LowerBound
from .constraints import Constraints, Key
from .selection import Guarded

Solution = TypeVar("Solution")


class WithEvidence:
    _write_evidence: Callable[[str | PathLike[str]], None] | None = None  # which needs no trust

    def write_evidence(self, folder: str | PathLike[str]) -> None:
        """Write what `proofsat check FOLDER` needs to verify the solution and the bound."""
        if self._write_evidence is None:
            raise StateError("this result is from a release that kept no problem; solve it again")
        self._write_evidence(folder)


class Relaxation(WithEvidence, Generic[Key, Solution]):
    """Constraints to drop, so that the others can hold together with the hard clauses."""

    def __init__(
        self,
        members: Sequence[Key],
        cost: int,
        lower_bound: int,
        solution: Solution,
        certified: bool,
    ) -> None:
        self._members = members
        self._cost = cost
        self._lower_bound = lower_bound
        self._solution = solution
        self._certified = certified

    @property
    def members(self) -> list[Key]:
        """The constraints that the solution breaks, in input order."""
        return list(self._members)

    @property
    def cost(self) -> int:
        """The total weight of the members."""
        return self._cost

    @property
    def lower_bound(self) -> int:
        """It was shown that no relaxation costs less."""
        return self._lower_bound

    @property
    def optimal(self) -> bool:
        """Whether it was shown that none is cheaper than this one."""
        return self._cost == self._lower_bound

    @property
    def certified(self) -> bool:
        """Whether the checker verified the solution and the bound. None is handed out otherwise."""
        return self._certified

    @property
    def solution(self) -> Solution:
        """It satisfies all but the members. For clauses: a literal for each variable, ascending."""
        return self._solution

    def __repr__(self) -> str:
        claim = "optimal=True" if self.optimal else f"lower_bound={self.lower_bound}"
        return f"Relaxation(members={self.members!r}, cost={self.cost}, {claim})"


class Priced(NamedTuple):
    cost: int
    dropped: tuple[int, ...]
    model: bytes


class Relaxer(Guarded):
    """Each group has a *cost literal*, and holds if that is false.

    Whatever is added to the dialogue leaves it a model for each solution that beats the best.
    """

    def __init__(self, constraints: Constraints, least: int = 0) -> None:
        """`least` is a lower bound that the checker has from before."""
        super().__init__(constraints, constraints.everything)
        self._in_use = VariablesInUse()
        self._in_use.add(packed(range(1, self.base + 1)))
        self.bound = LowerBound(self._dialogue)
        self.best: Priced | None = None
        self._least: float = least  # no solution that beats the best costs less
        self.cost_literals: dict[int, int] = {}  # by group
        self._add_costs()
        self._costs = dict(self.bound.costs)

    def lower_bound(self) -> float:
        """Infinite if the hard clauses clash."""
        return min(
            max(self._least, self.bound.reached), inf if self.best is None else self.best.cost
        )

    def offer_solution(self, literals: bytes) -> None:
        dropped = self.broken_groups(model := self._in_use.complete(literals))
        require(dropped[:1] != [0], "solution: it breaks a hard constraint")
        cost = sum(map(self._constraints.weights.__getitem__, dropped))
        if self.best is None or cost < self.best.cost:
            self.best = Priced(cost, tuple(dropped), model)

    def ask_without(self, costs: Iterable[int], search: Search) -> Status:
        """Can all of these cost literals be false?"""
        return self._note(self.bound.ask(costs, search), 0)

    def ask_within(self, most: int | None, search: Search) -> Status:
        """Is there a solution that costs no more? Without `most`, that beats the best?"""
        if most is None:
            return self._note(self._dialogue.ask(b"", search), 0)
        wanted = self._dialogue.record.new_var()
        self._dialogue.add_bound(self._at_most(most).unless(-wanted))
        return self._note(self._dialogue.ask(packed([wanted]), search), most + 1)

    def tighten(self) -> None:
        """Say, as one row, that a solution must beat the best."""
        if self.best is not None:
            self._dialogue.add_bound(self._at_most(self.best.cost - 1))

    def harden(self) -> None:
        """Say the same of single cost literals, as clauses."""
        if self.best is not None:
            self.bound.forbid_above(self.best.cost - 1)

    def relaxation(self) -> Relaxation[Hashable, object] | None:
        """The best so far, or None if the hard clauses clash."""
        if self.best is None:
            if self.lower_bound() == inf:
                return None
            raise TimeLimitError("stopped before any solution was known")
        constraints, names = self._constraints, self.names
        cost, dropped, dense = self.best
        model = sorted(
            [names[lit] if lit > 0 else -names[-lit] for lit in unpacked(dense)], key=abs
        )
        kept = sorted(set(constraints.everything).difference(dropped))
        checker = ModelChecker()
        checker.add_clauses(constraints.formula(kept)._literals)
        fault = checker.check(packed(model))
        require(fault is None, f"relaxation: {fault}")
        solution = constraints.solution(model, dropped)
        certified = fault is None and self._dialogue.certify
        return Relaxation(
            constraints.names_of(dropped), cost, int(self.lower_bound()), solution, certified
        )

    def _add_costs(self) -> None:
        """A group that is one literal needs no selector, unless that guards rows."""
        constraints, literals = self._constraints, unpacked(self.clauses)
        unused, end = [], self.hard_bytes // 4
        for group in constraints.everything:
            start, end = end, end + len(constraints.clauses[group]) // 4
            cost = -(self.base + group)
            if end - start == 2 and literals[start] and group not in constraints.rows:
                unused.append(cost)
                cost = -literals[start]
            self.cost_literals[group] = cost
            self.bound.add_cost(cost, constraints.weights[group])
        self._dialogue.add(units(unused))

    def _at_most(self, most: int) -> Row:
        return Row({-lit: w for lit, w in self._costs.items()}, sum(self._costs.values()) - most)

    def _note(self, answer: Answer, least_if_refuted: int) -> Status:
        if answer.status is Status.SAT:
            self.offer_solution(answer.model)
        elif answer.status is Status.UNSAT:
            self._least = max(self._least, least_if_refuted if answer.failed else inf)
        return answer.status


class RelaxerOffers:
    """All that the search for a relaxation may do and know."""

    def __init__(self, relaxer: Relaxer) -> None:
        bound = relaxer.bound
        self.dialogue = relaxer._dialogue.offers()
        self.offer_solution = relaxer.offer_solution
        self.ask_without = relaxer.ask_without
        self.ask_within = relaxer.ask_within
        self.tighten = relaxer.tighten
        self.harden = relaxer.harden
        self.charge = bound.charge
        self.add_counts = bound.add_counts
        self.lower_bound = relaxer.lower_bound
        self.best: Callable[[], Priced | None] = lambda: relaxer.best
        self.clash: Callable[[], list[int]] = lambda: list(bound.clash)
        self.costs = MappingProxyType(bound.costs)
        self.cost_literals = dict(relaxer.cost_literals)
        self.hard_clauses = relaxer.clauses[: relaxer.hard_bytes]
        self.last_var, self.names = relaxer.base, relaxer.names[:]
