"""`Problem`. It passes your rules and questions to the checker, with a search for each."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from functools import partial
from typing import Self, SupportsIndex, cast

from proofsat_checker._interface import (
    Core,
    Expression,
    FormulaError,
    Objective,
    OpbFile,
    Optimum,
    Relaxation,
    Rules,
    Solution,
    Status,
    TimeLimitError,
    Whole,
    integer,
    packed,
    read_document,
    read_opb,
    weighed,
)

from .._arguments.limits import Limits
from .._arguments.options import OPTIONS, changed_options, refuse_false_words, resolve_options
from .._arguments.sources import File
from .._cores.cheapest import cheapest
from .._cores.effort import Effort
from .._cores.find import Finder
from .._incremental.guard import Guard
from .._portfolio.hybrid import Hybrid
from ._effort import Groups
from ._evidence import Explanation
from ._goal import goal_of
from ._nearby import nearby_solutions
from ._saving import SavedRules, restore_rules, save_rules
from ._spelling import warn_of_strays
from ._totals import find_sum

_SECONDS_FOR_REPR = 1.5


class Problem:
    """Variables, requirements and named rules. It can grow between questions."""

    def __init__(self) -> None:
        self._begin_with(Rules(), resolve_options({}))

    def _begin_with(self, rules: Rules, options: dict[str, int]) -> None:
        self._rules = rules
        self._names: set[Hashable] | None = None  # of the rules; listed when the first is added
        self._options = dict(options)
        self._solving: tuple[Whole, Hybrid] | None = None
        self._hints: dict[Expression, bool] = {}  # values to try first
        self._guard = Guard()

    @classmethod
    def read(cls, file: File, *, strict: bool = False) -> Self:
        """A CNF, GCNF or WCNF file. Its clauses or groups are rules, named as in `unsat_core`.

        A variable has the name that a comment such as `c 12 wifi` gives it, or else its number.
        It also reads OPB and WBO, whose constraints are rules, numbered from 0.
        """
        refuse_false_words(strict=strict)
        problem, dialects = cls(), ("gcnf", "wcnf", "opb")
        try:
            document = read_document(file, strict, lambda: None, dialects=dialects, places=True)
        except OpbFile as found:
            opb = found
        else:
            problem._rules = Rules(document)
            return problem
        problem._rules = read_opb(opb, strict)
        return problem

    def copy(self) -> Self:
        """An independent problem with the same rules. An expression of either is good in both."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        with self._guard:
            self._rules.table.is_shared = True
            twin._begin_with(self._rules.copy(), self._options)
        return twin

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        twin = memo[id(self)] = self.copy()
        vars(twin).update(deepcopy(self._of_subclass(), memo))
        return twin

    def __getstate__(self) -> tuple[SavedRules, dict[str, int], dict[str, object]]:
        with self._guard:
            return save_rules(self._rules), changed_options(self._options), self._of_subclass()

    def __setstate__(self, state: tuple[SavedRules, dict[str, int], dict[str, object]]) -> None:
        vars(self).update(state[2])
        options = {name: value for name, value in state[1].items() if name in OPTIONS}
        self._begin_with(restore_rules(state[0]), resolve_options(options))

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
                self._names = set(Groups(Rules(self._rules.document)).keys[1:])
                self._names.update(rule.name for rule in self._rules.named)
            if name in self._names:
                raise FormulaError(f"there is a rule named {name!r} already")
            self._rules.add_rule(name, expression, cost)
            self._names.add(name)

    def solve(self, *assumed: Expression, timeout: float | None = None) -> Solution:
        """Whether everything can hold, with the assumed expressions for this call only."""
        limits = Limits(timeout)
        with self._guard:
            warn_of_strays(self._rules, list(map(self._rules.admit, assumed)))
            if self._solving is None or not self._solving[0].has_room():
                self._solving = self._begin(self._rules)
            whole, hybrid = self._solving
            self._solving = None  # an exception may leave them half updated
            if self._hints:
                hybrid.steer(packed(self._hinted()))
            solution = whole.solve(assumed, hybrid.within(limits))
            self._solving = whole, hybrid
            if solution.status is Status.UNSAT:
                solution._find_clash = self._clash_finder(assumed)
            return solution

    def explain(self, *assumed: Expression, timeout: float | None = None) -> Core[Hashable] | None:
        """A minimal set of rules that clash, or None if all can hold. It prints as a report.

        On a timeout it is the smallest set so far; if there is none, `TimeLimitError` is raised.
        """
        effort = Effort(Limits(timeout), self._options)
        with self._guard:
            warn_of_strays(self._rules, list(map(self._rules.admit, assumed)))
            groups = Groups(self._rules.copy(), assumed)
        core = _minimal_core(groups, effort)
        return None if core is None else Explanation(groups, core, partial(find_sum, effort.limits))

    def relax(self, *, timeout: float | None = None) -> Relaxation[Hashable, Solution] | None:
        """The cheapest rules to drop, with a solution of the rest. None if requirements clash.

        On a timeout or Ctrl-C it is the best so far, with the lower bound that was reached.
        """
        effort = Effort(Limits(timeout), self._options)
        with self._guard:
            groups = Groups(self._rules.copy())
        return cast("Relaxation[Hashable, Solution] | None", cheapest(groups, effort))

    def minimize(
        self,
        items: Iterable[Expression] | None = None,
        weights: Iterable[SupportsIndex] | None = None,
        given: Iterable[Expression] = (),
        timeout: float | None = None,
    ) -> Optimum | None:
        """A solution in which the true items number, or weigh, least. None if there is none.

        Every rule holds, and what is `given`. On a timeout or Ctrl-C it is the best so far.
        Without items, it takes the objective of the OPB file that was read.
        """
        items, weights = goal_of(self._rules, "minimize", items, weights)
        return self._optimize("minimize", items, weights, given, Limits(timeout))

    def maximize(
        self,
        items: Iterable[Expression] | None = None,
        weights: Iterable[SupportsIndex] | None = None,
        given: Iterable[Expression] = (),
        timeout: float | None = None,
    ) -> Optimum | None:
        """As `minimize`, for the most."""
        items, weights = goal_of(self._rules, "maximize", items, weights)
        return self._optimize("maximize", items, weights, given, Limits(timeout))

    def forced(
        self, *, timeout: float | None = None, jobs: int | None = None
    ) -> dict[Hashable, bool]:
        """By name, the value of each variable that has the same one in every solution.

        With `jobs`, so many processes each settle and check a share of the variables.
        """
        limits = Limits(timeout)

        def among(variables: list[int]) -> list[int]:
            whole, hybrid = self._begin(self._rules)
            nearby = nearby_solutions(whole.offers(), hybrid.steer)
            return whole.forced(variables, hybrid.within(limits, must_answer=True), nearby)

        with self._guard:
            variables = self._rules.variables
            numbers = list(range(1, len(variables) + 1))
            if jobs is None:
                literals = among(numbers)
            else:
                from .._parallel.fork_map import fork_map

                literals = fork_map(among, numbers, jobs, limits)
        return {variables.name_of(abs(lit)): lit > 0 for lit in sorted(literals, key=abs)}

    def solutions(
        self, over: Iterable[Hashable] | None = None, *, timeout: float | None = None
    ) -> Iterator[Solution]:
        """Each solution of the problem as it is now, found when it is asked for.

        Any two differ in one of the variables `over`, given as such or by name; by default, all.
        """
        limits = Limits(timeout)
        if isinstance(over, str | bytes | Expression):
            raise FormulaError(f"over takes a list of variables, such as [{over!r}]")
        if isinstance(over, Mapping) and any(type(value) is bool for value in over.values()):
            raise FormulaError("over takes a list of variables, and would ignore these values")
        chosen = list(map(self._known, self._rules.variables if over is None else over))
        with self._guard:
            whole, hybrid = self._begin(self._rules.copy())
            return whole.solutions(chosen, hybrid.within(limits, must_answer=True))

    def _optimize(
        self,
        call: str,
        items: Iterable[Expression],
        weights: Iterable[SupportsIndex] | None,
        given: Iterable[Expression],
        limits: Limits,
        report: Callable[[int], None] = lambda value: None,
    ) -> Optimum | None:
        """`report` is told the value of each better solution."""
        (terms, whole), (assumed, _) = weighed(call, items, weights), weighed("given", given, None)
        with self._guard:
            warn_of_strays(self._rules, list(map(self._rules.admit, assumed)))
            goal = Objective(self._rules, terms, whole, 1 if call == "minimize" else -1)
        effort = Effort(limits, self._options)
        effort.hints = self._hinted()
        fix = cheapest(
            Groups(goal.wishes, assumed),
            effort,
            lambda cost: report(goal.base + goal.sign * cost),
            goal,
        )
        return None if fix is None else Optimum(goal, cast("Relaxation[Hashable, Solution]", fix))

    def _hinted(self) -> list[int]:
        numbers = self._rules.variables
        return [numbers[var._name] * (1 if true else -1) for var, true in self._hints.items()]

    def _clash_finder(self, assumed: Sequence[Expression]) -> Callable[[], list[Hashable] | None]:
        """For later: which of the present rules clash, if that is quickly found."""
        rules, options = self._rules.copy(), self._options

        def find() -> list[Hashable] | None:
            effort = Effort(Limits(_SECONDS_FOR_REPR), options)
            try:
                core = _minimal_core(Groups(rules, assumed), effort)
            except TimeLimitError:
                return None
            return None if core is None else core.members

        return find

    def _known(self, key: Hashable) -> Expression:
        if not isinstance(key, Expression) and key not in self._rules.variables:
            raise FormulaError(f"there is no variable named {key!r}")
        return self._rules.admit(key) if isinstance(key, Expression) else self._rules.var(key)

    def _of_subclass(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name not in vars(Problem())}

    def _begin(self, rules: Rules) -> tuple[Whole, Hybrid]:
        whole = Whole(rules)
        return whole, Hybrid(whole.offers(), self._options)


def _minimal_core(groups: Groups, effort: Effort) -> Core[Hashable] | None:
    finder = Finder(groups, effort)
    return finder.at_best(lambda: finder.minimal(groups.everything))
