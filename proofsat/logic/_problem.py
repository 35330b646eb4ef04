"""`Problem`. It passes your rules and questions to the checker, with a search for each."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Self, SupportsIndex, cast

from proofsat_checker._interface import (
    Core,
    Expression,
    FormulaError,
    Relaxation,
    Rules,
    Solution,
    StateError,
    TimeLimitError,
    Whole,
    integer,
    read_document,
)

from .._arguments.limits import Limits
from .._arguments.options import resolve_options
from .._arguments.sources import File
from .._cores.cheapest import cheapest
from .._cores.find import Finder
from .._incremental.guard import Guard
from ._effort import Groups, RuleEffort
from ._evidence import Explanation
from ._hybrid import Hybrid
from ._spelling import warn_of_strays

_SECONDS_FOR_REPR = 1.5


class Problem:
    """Variables, requirements and named rules. It can grow between questions."""

    def __init__(self) -> None:
        self._rules = Rules()
        self._names: set[Hashable] | None = None  # of the rules; listed when the first is added
        self._options = resolve_options({})
        self._solving: tuple[Whole, Hybrid] | None = None
        self._guard = Guard()

    @classmethod
    def read(cls, file: File, *, strict: bool = False) -> Self:
        """A CNF, GCNF or WCNF file. Its clauses or groups are rules, named as in `unsat_core`.

        A variable has the name that a comment such as `c 12 wifi` gives it, or else its number.
        """
        problem = cls()
        document = read_document(file, strict, lambda: None, dialects=("gcnf", "wcnf"), places=True)
        problem._rules = Rules(document)
        return problem

    def var(self, name: Hashable) -> Expression:
        """The variable of this name, which is made if it is new."""
        if isinstance(name, Expression):
            raise FormulaError(f"{name!r:.60} is an expression already; a variable takes a name")
        return self._rules.var(name)

    def require(self, expression: Expression) -> None:
        """It always holds, and is never blamed or relaxed."""
        with self._guard:
            self._rules.add_requirement(expression)

    def rule(self, name: Hashable, expression: Expression, weight: SupportsIndex = 1) -> None:
        """It holds, but `explain` may blame it, and `relax` may drop it at this cost."""
        if (cost := integer("a rule's weight", weight)) < 0:
            raise FormulaError(f"a rule's weight cannot be negative, as {cost} is")
        with self._guard:
            if self._names is None:
                self._names = set(Groups(self._rules).keys[1:])
            if name in self._names:
                raise FormulaError(f"there is a rule named {name!r} already")
            self._rules.add_rule(name, expression, cost)
            self._names.add(name)

    def solve(self, *assumed: Expression, timeout: float | None = None) -> Solution:
        """Whether everything can hold, with the assumed expressions for this call only."""
        limits = Limits(timeout)
        with self._guard:
            warn_of_strays(self._rules, assumed)
            whole, hybrid = self._solving or self._begin()
            self._solving = None  # an exception may leave them half updated
            solution = whole.solve(assumed, hybrid.within(limits))
            self._solving = whole, hybrid
            solution._find_clash = self._clash_finder(assumed)
            return solution

    def explain(self, *assumed: Expression, timeout: float | None = None) -> Core[Hashable] | None:
        """A minimal set of rules that clash, or None if all can hold. It prints as a report.

        On a timeout it is the smallest set so far; if there is none, `TimeLimitError` is raised.
        """
        effort = RuleEffort(Limits(timeout), self._options)
        with self._guard:
            warn_of_strays(self._rules, assumed)
            groups = Groups(self._rules, assumed)
        core = _minimal_core(groups, effort)
        return None if core is None else Explanation(groups, core, effort.find_sum)

    def relax(self, *, timeout: float | None = None) -> Relaxation[Hashable, Solution] | None:
        """The cheapest rules to drop, with a solution of the rest. None if requirements clash.

        On a timeout or Ctrl-C it is the best so far, with the lower bound that was reached.
        """
        effort = RuleEffort(Limits(timeout), self._options)
        with self._guard:
            groups = Groups(self._rules)
        return cast("Relaxation[Hashable, Solution] | None", cheapest(groups, effort))

    def forced(
        self, *, timeout: float | None = None, jobs: int | None = None
    ) -> dict[Hashable, bool]:
        """By name, the value of each variable that has the same one in every solution.

        With `jobs`, so many processes each settle and check a share of the variables.
        """
        limits = Limits(timeout)

        def among(variables: list[int]) -> list[int]:
            whole, hybrid = self._begin()
            return whole.forced(hybrid.within(limits, must_answer=True), hybrid.steer, variables)

        with self._guard:
            if jobs is None:
                return self._rules.by_name(among(self._rules.numbers()))
            from .._parallel.fork_map import fork_map

            return self._rules.by_name(fork_map(among, self._rules.numbers(), jobs, limits))

    def solutions(
        self, over: Iterable[Hashable] | None = None, *, timeout: float | None = None
    ) -> Iterator[Solution]:
        """Each solution of the problem as it is now, found when it is asked for.

        Any two differ in one of the variables `over`, given as such or by name; by default, all.
        """
        limits, variables = Limits(timeout), self._rules.variables
        if isinstance(over, str | Expression):
            raise FormulaError(f"over takes a list of variables, such as [{over!r}]")
        chosen = list(variables.values() if over is None else map(self._known, over))
        with self._guard:
            whole, hybrid = self._begin()
            return whole.solutions(chosen, hybrid.within(limits, must_answer=True))

    def _clash_finder(self, assumed: Sequence[Expression]) -> Callable[[], list[Hashable] | None]:
        """For later: which of the present rules clash, if that is quickly found."""
        extent = self._rules.extent()

        def find() -> list[Hashable] | None:
            effort = RuleEffort(Limits(_SECONDS_FOR_REPR), self._options)
            try:
                with self._guard:
                    groups = Groups(self._rules, assumed, extent)
                core = _minimal_core(groups, effort)
            except (TimeLimitError, StateError):  # the latter if the problem is busy
                return None
            return None if core is None else core.members

        return find

    def _known(self, key: Hashable) -> Expression:
        if not isinstance(key, Expression) and key not in self._rules.variables:
            raise FormulaError(f"there is no variable named {key!r}")
        return key if isinstance(key, Expression) else self._rules.variables[key]

    def _begin(self) -> tuple[Whole, Hybrid]:
        whole = Whole(self._rules)
        return whole, Hybrid(whole.dialogue.offers(), self._options)


def _minimal_core(groups: Groups, effort: RuleEffort) -> Core[Hashable] | None:
    finder = Finder(groups, effort)
    return finder.at_best(lambda: finder.minimal(groups.everything))
