"""`Problem`. It passes your rules and questions to the checker, with a search for each."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import deepcopy
from itertools import islice
from sys import maxsize
from typing import Never, Self, SupportsIndex, cast
from warnings import warn

from proofsat_checker._interface import (
    Condition,
    Core,
    Expression,
    ExpressionError,
    FormulaError,
    FormulaWarning,
    Objective,
    OpbFile,
    Optimum,
    Relaxation,
    Rules,
    Solution,
    StateError,
    Status,
    TimeLimitError,
    integer,
    is_constant,
    read_document,
    read_opb,
    weighed,
)

from .._arguments.limits import Limits
from .._arguments.options import (
    OPTIONS,
    changed_options,
    refuse_false_words,
    resolve_options,
    whole_number,
)
from .._arguments.sources import File
from .._cores.cheapest import cheapest
from .._cores.confirming import warn_unconfirmed
from .._cores.effort import Effort
from .._cores.find import Finder
from .._incremental.guard import Guard
from .._solving.job import choose_second
from ._effort import Groups
from ._evidence import Explanation
from ._explaining import Explainer
from ._fixes import fixes
from ._goal import goal_of
from ._inquiry import Inquiry
from ._saving import SavedRules, restore_rules, save_rules
from ._spelling import nearest, shared_names, warn_of_strays

_SECONDS_FOR_REPR = 1.5


class Problem:
    """Variables, requirements and named rules. It can change between questions.

    With `confirm`, that second checker must accept each refutation by clauses too, as in
    `proofsat.solve`. An answer that rests on sums comes with a warning instead.
    """

    _confirm: str | None = None

    def __init__(self, *, confirm: str | None = None) -> None:
        choose_second(confirm)
        self._confirm = confirm
        self._begin_with(Rules(), resolve_options({}))

    def _begin_with(self, rules: Rules, options: dict[str, int]) -> None:
        self._rules = rules
        self._names: set[Hashable] | None = None  # of the rules; listed when first needed
        self._options = dict(options)
        self._shared_names = shared_names(rules.document.names) if rules.document else {}
        self._inquiry: Inquiry | None = None
        self._hints: dict[Expression, bool] = {}  # values to try first
        self._guard = Guard()

    @classmethod
    def read(cls, file: File, *, strict: bool = False, confirm: str | None = None) -> Self:
        """A CNF, GCNF or WCNF file. Its clauses or groups are rules, named as in `unsat_core`.

        A variable has the name that a comment such as `c 12 wifi` gives it, or else its number.
        It also reads OPB and WBO, whose constraints are rules, numbered from 0.
        """
        refuse_false_words(strict=strict)
        problem, dialects = cls(), ("gcnf", "wcnf", "opb")
        if choose_second(confirm):
            problem._confirm = confirm
        try:
            document = read_document(file, strict, lambda: None, dialects=dialects, places=True)
        except OpbFile as found:
            opb = found
        else:
            problem._begin_with(Rules(document), problem._options)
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
            others = self._of_subclass() | ({"_confirm": self._confirm} if self._confirm else {})
            return save_rules(self._rules), changed_options(self._options), others

    def __setstate__(self, state: tuple[SavedRules, dict[str, int], dict[str, object]]) -> None:
        vars(self).update(state[2])
        options = {name: value for name, value in state[1].items() if name in OPTIONS}
        self._begin_with(restore_rules(state[0]), resolve_options(options))

    def var(self, name: Hashable, *more: Never) -> Expression:
        """The variable of this name, which is made if it is new."""
        if more:
            raise ExpressionError(f"a variable has one name; write var({(name, *more)!r:.200})")
        if isinstance(name, Expression):
            raise FormulaError(f"{name!r:.60} is an expression already; a variable takes a name")
        if name in self._shared_names:
            warn(self._shared_names[name], FormulaWarning, stacklevel=2)
        return self._rules.var(name)

    def require(self, expression: Condition, name: Hashable = None) -> None:
        """It always holds, and is never dropped. With a name it may be blamed, and removed."""
        if name is not None:
            self._add(name, expression, 1, is_required=True)
            return
        with self._guard:
            self._rules.add_requirement(expression)

    def rule(self, name: Hashable, expression: Condition, weight: SupportsIndex = 1) -> None:
        """It holds, but `explain` may blame it, and `relax` may drop it at this cost."""
        if (cost := integer("a rule's weight", weight)) < 0:
            raise FormulaError(f"a rule's weight cannot be negative, as {cost} is")
        self._add(name, expression, cost, is_required=False)

    def remove(self, name: Hashable) -> None:
        """Take away a rule or a named requirement. Its name is free again; its variables stay."""
        with self._guard:
            if name not in (names := self._names_in_use()):
                advice = nearest(name, names)
                raise FormulaError(f"there is no rule or requirement named {name!r}{advice}")
            self._rules, self._inquiry = self._rules.without(name), None
            names.remove(name)

    def solve(
        self, *assumed: Condition, timeout: float | None = None, progress: bool = False
    ) -> Solution:
        """Whether everything can hold, with the assumed expressions for this call only."""
        limits = _limits(timeout, progress)
        with self._guard:
            given = self._admit(assumed)
            with self._inquiring() as inquiry:
                solution = inquiry.solve(given, self._hinted(), limits, progress)
            if solution.status is Status.UNSAT:
                solution._find_clash = self._clash_finder(given)
                if not solution.confirmed_by:
                    warn_unconfirmed(self._confirm)
            return solution

    def explain(
        self, *assumed: Condition, timeout: float | None = None, progress: bool = False
    ) -> Explanation | None:
        """A minimal set of rules that clash, or None if all can hold. It prints as a report.

        On a timeout or Ctrl-C it is the smallest set so far. If there is none, `TimeLimitError` or
        `KeyboardInterrupt` is raised.
        """
        explainer = Explainer(_limits(timeout, progress), self._options, progress, self._confirm)
        with self._guard:
            given = self._admit(assumed)
            groups = Groups(self._rules.copy(), given)
        return explainer.one(groups)

    def explanations(
        self,
        *assumed: Condition,
        limit: int | None = None,
        timeout: float | None = None,
        progress: bool = False,
    ) -> Iterator[Explanation]:
        """Every minimal clash of the problem as it is now, each found when it is asked for."""
        explainer = Explainer(_limits(timeout, progress), self._options, progress, self._confirm)
        with self._guard:
            given = self._admit(assumed)
            groups = Groups(self._rules.copy(), given)
        return islice(explainer.every(groups), _most(limit))

    def relax(
        self, *assumed: Condition, timeout: float | None = None, progress: bool = False
    ) -> Relaxation[Hashable, Solution] | None:
        """The cheapest rules to drop, with a solution of the rest. None if requirements clash.

        What is assumed is required too. On a timeout or Ctrl-C it is the best so far, with the
        lower bound that was reached.
        """
        effort = Effort(_limits(timeout, progress), self._options)
        with self._guard:
            given = self._admit(assumed)
            groups = Groups(self._rules.to_relax(), given)
        fix = cheapest(groups, effort, progress=progress)
        self._warn_of_bound(fix)
        return cast("Relaxation[Hashable, Solution] | None", fix)

    def relaxations(
        self,
        *assumed: Condition,
        limit: int | None = None,
        timeout: float | None = None,
        progress: bool = False,
    ) -> Iterator[Relaxation[Hashable, Solution]]:
        """Each minimal set of rules to drop from the problem as it is now, the cheapest first.

        If all can hold there is only the empty one, and if requirements clash there is none.
        """
        limits = _limits(timeout, progress)
        with self._guard:
            given = self._admit(assumed)
            groups = Groups(self._rules.to_relax(), given)
        warn_unconfirmed(self._confirm)
        return islice(fixes(groups, limits, self._options, progress), _most(limit))

    def minimize(
        self,
        items: Iterable[Condition] | None = None,
        weights: Iterable[SupportsIndex] | None = None,
        given: Iterable[Condition] = (),
        timeout: float | None = None,
        *,
        progress: bool = False,
    ) -> Optimum | None:
        """A solution in which the true items number, or weigh, least. None if there is none.

        Every rule holds, and what is `given`. On a timeout or Ctrl-C it is the best so far.
        Without items, it takes the objective of the OPB file that was read.
        """
        items, weights = goal_of(self._rules, "minimize", items, weights)
        return self._optimize(
            "minimize", items, weights, given, _limits(timeout, progress), progress
        )

    def maximize(
        self,
        items: Iterable[Condition] | None = None,
        weights: Iterable[SupportsIndex] | None = None,
        given: Iterable[Condition] = (),
        timeout: float | None = None,
        *,
        progress: bool = False,
    ) -> Optimum | None:
        """As `minimize`, for the most."""
        items, weights = goal_of(self._rules, "maximize", items, weights)
        return self._optimize(
            "maximize", items, weights, given, _limits(timeout, progress), progress
        )

    def forced(
        self,
        *assumed: Condition,
        timeout: float | None = None,
        jobs: int | None = None,
        progress: bool = False,
    ) -> dict[Hashable, bool]:
        """By name, each value that is the same in all solutions in which what is assumed holds.

        With `jobs`, so many processes each settle and check a share of the variables.
        """
        limits = _limits(timeout, progress)

        def ask(inquiry: Inquiry, share: list[int], is_shown: bool) -> list[int] | None:
            """A 0 stands for a refutation that the second checker did not see."""
            before = inquiry.unconfirmed
            found = inquiry.forced(share, given, limits, is_shown)
            is_unseen = inquiry.unconfirmed > before
            if found is None and is_unseen:
                warn_unconfirmed(self._confirm)
            return None if found is None else found + [0] * is_unseen

        def among(share: list[int]) -> list[int]:
            inquiry = Inquiry(self._rules, self._options, self._confirm)
            return _solvable(ask(inquiry, share, progress and 1 in share), given)

        with self._guard:
            given, variables = self._admit(assumed), self._rules.variables
            numbers = list(range(1, len(variables) + 1))
            if jobs is None:
                with self._inquiring() as inquiry:
                    found = ask(inquiry, numbers, progress)
                literals = _solvable(found, given)
            else:
                from .._parallel.fork_map import fork_map

                literals = fork_map(among, numbers, jobs, limits)
        if 0 in literals:
            warn_unconfirmed(self._confirm)
        return {variables.name_of(abs(lit)): lit > 0 for lit in sorted(literals, key=abs) if lit}

    def solutions(
        self,
        over: Iterable[Hashable] | None = None,
        given: Iterable[Condition] = (),
        *,
        timeout: float | None = None,
        progress: bool = False,
    ) -> Iterator[Solution]:
        """Each solution of the problem as it is now and of what is `given`, when it is asked for.

        Any two differ in one of the variables `over`, given as such or by name; by default, all.
        """
        limits, (assumed, _) = _limits(timeout, progress), weighed("given", given, None)
        if isinstance(over, str | bytes | Expression):
            raise FormulaError(f"over takes a list of variables, such as [{over!r}]")
        if isinstance(over, Mapping) and any(type(value) is bool for value in over.values()):
            raise FormulaError("over takes a list of variables, and would ignore these values")
        keys = None if over is None else list(over)
        with self._guard:
            required = self._admit(assumed)
            chosen = list(map(self._known, self._rules.variables if keys is None else keys))
            rules = self._rules.copy()
            rules.requirements += required
            return Inquiry(rules, self._options, self._confirm).solutions(chosen, limits, progress)

    def _optimize(
        self,
        call: str,
        items: Iterable[Condition],
        weights: Iterable[SupportsIndex] | None,
        given: Iterable[Condition],
        limits: Limits,
        progress: bool = False,
        report: Callable[[int], None] = lambda value: None,
    ) -> Optimum | None:
        """`report` is told the value of each better solution."""
        (terms, whole), (assumed, _) = weighed(call, items, weights), weighed("given", given, None)
        with self._guard:
            required = self._admit(assumed, 5)
            goal = Objective(self._rules, terms, whole, 1 if call == "minimize" else -1)
        effort = Effort(limits, self._options)
        effort.hints = self._hinted()
        fix = cheapest(
            Groups(goal.wishes, required),
            effort,
            lambda cost: report(goal.base + goal.sign * cost),
            goal,
            progress,
        )
        self._warn_of_bound(fix)
        return None if fix is None else Optimum(goal, cast("Relaxation[Hashable, Solution]", fix))

    def _warn_of_bound(self, fix: Relaxation[Hashable, object] | None) -> None:
        """A bound of 0 rests on nothing."""
        if fix is None or fix.lower_bound:
            warn_unconfirmed(self._confirm)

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
        if isinstance(key, Expression) or is_constant(key, self._rules.variables):
            return self._rules.admit(cast(Condition, key))
        if key not in self._rules.variables:
            raise FormulaError(f"there is no variable named {key!r}")
        return self._rules.var(key)

    def _admit(self, assumed: Iterable[Condition], stacklevel: int = 4) -> list[Expression]:
        warn_of_strays(self._rules, given := list(map(self._rules.admit, assumed)), stacklevel)
        return given

    def _add(self, name: Hashable, expression: Condition, weight: int, is_required: bool) -> None:
        if isinstance(name, Expression) and (is_required or type(expression) is not Expression):
            raise ExpressionError(
                f"the name {name!r:.60} is an expression; "
                "write rule(name, expression) or require(expression, name)"
            )
        with self._guard:
            if name in (names := self._names_in_use()):
                raise FormulaError(f"there is a rule named {name!r} already")
            self._rules.add_rule(name, expression, weight, is_required)
            names.add(name)

    def _names_in_use(self) -> set[Hashable]:
        if self._names is None:
            self._names = {*self._rules.names_in_document(), *(r.name for r in self._rules.named)}
        return self._names

    @contextmanager
    def _inquiring(self) -> Iterator[Inquiry]:
        """It is not kept after an exception, which may leave it half updated."""
        inquiry, self._inquiry = self._inquiry, None
        if inquiry is None or not inquiry.can_follow(self._rules):
            inquiry = Inquiry(self._rules, self._options, self._confirm)
        yield inquiry
        self._inquiry = inquiry

    def _of_subclass(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name not in vars(Problem())}


def _limits(timeout: float | None, progress: bool) -> Limits:
    refuse_false_words(progress=progress)
    return Limits(timeout)


def _solvable(forced: list[int] | None, assumed: Sequence[Expression]) -> list[int]:
    if forced is None:
        where = "with what is assumed" if assumed else "at all"
        raise StateError(f"the problem has no solution {where}; explain() says why")
    return forced


def _minimal_core(groups: Groups, effort: Effort) -> Core[Hashable] | None:
    finder = Finder(groups, effort)
    return finder.at_best(lambda: finder.minimal(groups.everything))


def _most(limit: int | None) -> int | None:
    return None if limit is None else min(whole_number("limit", limit), maxsize)
