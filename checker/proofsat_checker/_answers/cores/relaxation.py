"""The cheapest groups to drop: a checked solution of the rest, and a checked lower bound.

The caller chooses the questions. Every model is priced here, and only refutations raise the bound.
A relaxation is optimal when the two meet.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from types import MappingProxyType
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from ..._errors import TimeLimitError
from ..._formula import Groups, ModelChecker, Tally
from ..._formula.literals import packed, units, unpacked
from ..._inference.require import require
from ..dialogue import DialogueOffers
from ..judge import Search
from ..status import Status
from .bound import LowerBound
from .constraints import Constraints, Key
from .selection import Selection

Searches: TypeAlias = Callable[[int | None], Search]  # within so many conflicts
Solution = TypeVar("Solution")


class Relaxation(Generic[Key, Solution]):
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


class Relaxer(Selection):
    """Each group has a *cost literal*, and holds if that is false."""

    def __init__(
        self, constraints: Constraints, connect: Callable[[DialogueOffers], Searches]
    ) -> None:
        def unlimited(dialogue: DialogueOffers) -> Search:
            self._searches = connect(dialogue)
            return self._searches(None)

        super().__init__(constraints, constraints.everything, unlimited)
        self._tally = Tally(Groups(self.clauses, self.sizes))
        self.bound = LowerBound(self._dialogue)
        self.best: Priced | None = None
        self.is_hopeless = False  # the hard clauses were refuted
        self.cost_literals: dict[int, int] = {}  # by group
        self.broken: list[int] = []  # the groups that the last model does not satisfy
        self._add_costs()

    def ask_without(self, costs: Iterable[int], conflicts: int | None = None) -> Status:
        """Can all of these cost literals be false?"""
        answer = self.bound.ask(costs, self._searches(conflicts))
        if answer.status is Status.SAT:
            self._price(answer.model)
        elif answer.status is Status.UNSAT and not answer.failed:
            self.is_hopeless = True
        return answer.status

    def cost(self) -> int | None:
        return None if self.best is None else self.best.cost

    def harden(self) -> None:
        """Rule out what costs more than the best solution, so never a cheapest one."""
        if self.best is not None:
            self.bound.forbid_above(self.best.cost)

    def relaxation(self) -> Relaxation[Hashable, object] | None:
        """The best so far, or None if the hard clauses clash."""
        if self.best is None:
            if self.is_hopeless:
                return None
            raise TimeLimitError("stopped before any solution was known")
        constraints, names = self._constraints, self.names
        cost, dropped, dense = self.best
        in_use = unpacked(dense)[: self.base]
        model = sorted([names[lit] if lit > 0 else -names[-lit] for lit in in_use], key=abs)
        kept = sorted(set(constraints.everything).difference(dropped))
        checker = ModelChecker()
        checker.add_clauses(constraints.formula(kept)._literals)
        fault = checker.check(packed(model))
        require(fault is None, f"relaxation: {fault}")
        solution = constraints.solution(model, dropped)
        certified = fault is None and self._dialogue.certify
        return Relaxation(
            constraints.names_of(dropped), cost, self.bound.reached, solution, certified
        )

    def _add_costs(self) -> None:
        """A group that is one literal needs no selector, unless that guards rows."""
        constraints, literals = self._constraints, unpacked(self.clauses)
        unused, end = [], len(constraints.clauses[0]) // 4
        for group in constraints.everything:
            start, end = end, end + len(constraints.clauses[group]) // 4
            cost = -(self.base + group)
            if end - start == 2 and literals[start] and group not in constraints.rows:
                unused.append(cost)
                cost = -literals[start]
            self.cost_literals[group] = cost
            self.bound.add_cost(cost, constraints.weights[group])
        self._dialogue.add(units(unused))

    def _price(self, model: bytes) -> None:
        self._tally.assign(model)
        dropped = self.broken = self._tally.false_groups()
        cost = sum(map(self._constraints.weights.__getitem__, dropped))
        if self.best is None or cost < self.best.cost:
            self.best = Priced(cost, tuple(dropped), model)


class RelaxerOffers:
    """All that the search for a relaxation may do and know."""

    def __init__(self, relaxer: Relaxer) -> None:
        bound = relaxer.bound
        self.ask_without = relaxer.ask_without
        self.harden = relaxer.harden
        self.charge = bound.charge
        self.add_counts = bound.add_counts
        self.costs = MappingProxyType(bound.costs)
        self.clash: Callable[[], list[int]] = lambda: list(bound.clash)
        self.reached: Callable[[], int] = lambda: bound.reached
        self.cost = relaxer.cost
        self.broken: Callable[[], set[int]] = lambda: set(relaxer.broken)
        self.cost_literals = dict(relaxer.cost_literals)
        self.weights = list(relaxer._constraints.weights)
        self.hard_clauses = relaxer.clauses[: len(relaxer._constraints.clauses[0])]
        self.last_var = relaxer.base
