"""A back end for CPMpy. Importing this module registers the solver name "proofsat".

CPMpy's own transformations turn a model into clauses and linear constraints on Booleans, and they
are trusted. Those become the requirements of a `Problem`, against which every answer is checked.

>>> import cpmpy as cp
>>> import proofsat.compat.cpmpy
>>> x, y = cp.intvar(0, 9, shape=2)
>>> cp.Model(x + y == 10, x == 4 * y).solve(solver="proofsat"), x.value()
(True, 8)
"""

import re
from collections.abc import Iterable
from numbers import Number
from time import perf_counter
from typing import Any, Self, TypeAlias

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import BoolVal, Comparison
from cpmpy.expressions.core import Expression as TheirExpression
from cpmpy.expressions.utils import argval, flatlist
from cpmpy.expressions.variables import NegBoolView, _BoolVarImpl, _NumVarImpl
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.solvers.utils import SolverLookup
from cpmpy.tools.explain.utils import make_assump_model
from cpmpy.transformations import int2bool, linearize, normalize, reification
from cpmpy.transformations.flatten_model import flatten_constraint
from cpmpy.transformations.get_variables import get_variables
from cpmpy.transformations.negation import push_down_negation
from cpmpy.transformations.safening import no_partial_functions, safen_objective
from cpmpy.transformations.to_cnf import to_cnf_objective

from .. import OptionError, StateError, Status, TimeLimitError, __version__
from .._arguments.limits import Limits
from ..logic import Expression, Problem, Solution, all_of, any_of, at_least, at_most, exactly

__all__ = ["Solver"]

_Theirs: TypeAlias = Any  # an object of CPMpy, which publishes no types

_NAME = "proofsat"
# Of an integer that is not compared with several values. CPMpy's own choice, a Boolean for each of
# up to 100 values, makes every sum that long, and a small job shop a hundred times slower.
_ENCODING = "binary"
_COUNTS = {"<=": at_most, ">=": at_least, "==": exactly}
_LINEAR = frozenset({"sum", "wsum", "->", "and", "or"})


class Solver(SolverInterface):  # type: ignore[misc]  # the base class has no types
    """What `cp.SolverLookup.get("proofsat", model)` returns."""

    def __init__(self, cpm_model: _Theirs = None, subsolver: str | None = None) -> None:
        if subsolver is not None:
            raise NotSupportedError(f"proofsat has no subsolver {subsolver!r}")
        self._problem = Problem()
        self._encodings: dict[str, _Theirs] = {}  # of the integer variables, by name
        self._variables: dict[str, _Theirs] = {}  # all that were seen, by name
        self._objective: _Theirs = None
        self._terms: list[tuple[Expression, int]] = []  # of the objective
        self._is_minimum = True
        self._defined: list[Expression] = []  # where the objective has a value
        self._core: list[_Theirs] | None = None
        super().__init__(name=_NAME, cpm_model=cpm_model)

    @staticmethod
    def supported() -> bool:
        return True

    @staticmethod
    def version() -> str:
        return __version__

    @property
    def native_model(self) -> Problem:
        """`solver_var` gives its expression for a Boolean variable."""
        return self._problem

    def add(self, cpm_expr: _Theirs) -> Self:
        self._admit(cpm_expr)
        get_variables(cpm_expr, collect=self.user_vars)
        self._require(cpm_expr)
        return self

    def transform(self, cpm_expr: _Theirs) -> list[_Theirs]:
        """Literals, clauses and linear constraints on literals, perhaps implied by a literal."""
        shared = self._csemap
        steps = push_down_negation(no_partial_functions(normalize.toplevel_list(cpm_expr)))
        steps = linearize.decompose_linear(steps, frozenset(), frozenset(), csemap=shared)
        steps = flatten_constraint(normalize.simplify_boolean(steps), csemap=shared)
        steps = linearize.linearize_reified_variables(
            steps, min_values=2, csemap=shared, ivarmap=self._encodings
        )
        steps = reification.only_bv_reifies(steps, csemap=shared)
        steps = reification.only_implies(steps, csemap=shared)
        steps = linearize.linearize_constraint(steps, supported=_LINEAR, csemap=shared)
        self._admit(steps)  # a new variable may have the name of one from a pickle
        return list(int2bool.int2bool(steps, self._encodings, _ENCODING, csemap=shared))

    def solver_var(self, cpm_var: _Theirs) -> Expression:
        if isinstance(cpm_var, NegBoolView):
            return ~self.solver_var(~cpm_var)
        if not isinstance(cpm_var, _BoolVarImpl):
            raise NotSupportedError(f"expected a Boolean variable or its negation, not {cpm_var}")
        self._admit(cpm_var)
        return self._problem.var(cpm_var.name)

    def objective(self, expr: _Theirs, minimize: bool) -> None:
        """It replaces any earlier one. What it alone needs, say a divisor not 0, goes with it."""
        self._admit(expr)
        total, conditions = safen_objective(expr)
        switch = _BoolVarImpl()
        self._require([switch.implies(each) for each in normalize.toplevel_list(conditions)])
        weights, literals, _, definitions = to_cnf_objective(
            total, _ENCODING, csemap=self._csemap, ivarmap=self._encodings
        )
        self._require(definitions)
        self._terms = list(zip(map(self._expression, literals), map(int, weights), strict=True))
        self._is_minimum, self._defined = minimize, [self.solver_var(switch)] if conditions else []
        get_variables(expr, collect=self.user_vars)
        self._objective = expr

    def has_objective(self) -> bool:
        return self._objective is not None

    def solution_hint(self, cpm_vars: _Theirs, vals: _Theirs) -> None:
        """Values to try first, in place of any earlier hint. They rule nothing out."""
        variables, values = flatlist([cpm_vars]), flatlist([vals])
        if len(variables) != len(values):
            raise OptionError(f"a hint has {len(variables)} variables but {len(values)} values")
        self._admit([variables, values])
        hints: dict[Expression, bool] = {}
        for var, value in zip(variables, values, strict=True):
            if not isinstance(var, _NumVarImpl):
                raise NotSupportedError(f"a hint is for variables, not for {var}")
            for lit, is_true in [] if value is None else self._bits(var, int(value)):
                is_negated = isinstance(lit, NegBoolView)
                hints[self.solver_var(~lit if is_negated else lit)] = is_true != is_negated
        self._problem._hints = hints

    def solve(
        self, time_limit: float | None = None, assumptions: Iterable[_Theirs] | None = None
    ) -> bool:
        """Whether a solution was found. If not, `status()` tells UNSATISFIABLE from UNKNOWN."""
        if time_limit is not None and time_limit <= 0:
            raise OptionError(f"the time limit must be positive, not {time_limit}")
        assumed = {} if assumptions is None else {self.solver_var(a): a for a in assumptions}
        booleans = self._booleans()
        self.cpm_status, self._core, start = SolverStatus(_NAME), None, perf_counter()
        ask = self._optimise if self.has_objective() else self._ask
        self.cpm_status.exitstatus, solution = ask(assumed, time_limit)
        self.cpm_status.solve_time = perf_counter() - start
        self._show(booleans, solution)
        return solution is not None

    def get_core(self) -> list[_Theirs]:
        """Assumptions of the last solve that cannot all hold. Fewer may clash too."""
        if self._core is None:
            raise StateError("get_core() needs a solve that was unsatisfiable")
        return list(self._core)

    @classmethod
    def mus_native(cls, soft: _Theirs, hard: _Theirs = ()) -> list[_Theirs]:
        """Soft constraints that clash, given the hard ones. That each is needed is checked too."""
        model, constraints, switches = make_assump_model(soft, hard=hard)
        solver = cls(model)
        for place, switch in enumerate(switches):
            solver._problem.rule(place, solver.solver_var(switch))
        if (core := solver._problem.explain()) is None:
            raise StateError("the constraints can all hold, so there is nothing to explain")
        if not core.minimal:
            raise TimeLimitError("interrupted before the core was minimal")
        return [constraints[place] for place in core.members]

    def _admit(self, root: _Theirs) -> None:
        """Refuse what CPMpy would misread: it truncates numbers, and knows variables by name."""
        pending, seen = [root], set()
        while pending:
            e = pending.pop()
            if isinstance(e, NegBoolView):
                pending.append(~e)
            elif isinstance(e, _NumVarImpl):
                if not _are_one(self._variables.setdefault(e.name, e), e):
                    raise NotSupportedError(f"two variables are named {e.name!r}; rename one")
            elif getattr(e, "ndim", 0):  # an array
                pending.extend(() if e.dtype.kind in "biu" else e.flat)
            elif isinstance(e, list | tuple):
                pending.extend(e)
            elif isinstance(e, TheirExpression):
                if id(e) not in seen:
                    seen.add(id(e))
                    pending.extend(e.args)
            elif isinstance(e, Number) and not _is_whole(e):
                raise NotSupportedError(f"{e} is not a whole number; scale or round it first")

    def _require(self, constraints: _Theirs) -> None:
        self._problem.require(all_of(map(self._expression, self.transform(constraints))))

    def _expression(self, e: _Theirs) -> Expression:
        if isinstance(e, BoolVal):
            return all_of([]) if e.value() else any_of([])
        if isinstance(e, _BoolVarImpl):
            return self.solver_var(e)
        if isinstance(e, Comparison) and e.name in _COUNTS:
            total, bound = e.args
            weights, items = _terms(total)
            return _COUNTS[e.name](int(bound), map(self._expression, items), weights)
        if e.name == "->":
            return self._expression(e.args[0]).implies(self._expression(e.args[1]))
        if e.name in ("and", "or"):
            return (all_of if e.name == "and" else any_of)(map(self._expression, e.args))
        raise NotSupportedError(f"proofsat does not support the constraint {e}")

    def _booleans(self) -> dict[Expression, _Theirs]:
        """All that the user's variables are made of, even those that no constraint has kept."""
        for var in sorted(self.user_vars, key=str):
            if not var.is_bool() and var.name not in self._encodings:
                _, domain = int2bool._encode_int_var(self._encodings, var, _ENCODING)
                self._require(domain)
        booleans = sorted(int2bool.replace_int_user_vars(self.user_vars, self._encodings), key=str)
        positive = (~each if isinstance(each, NegBoolView) else each for each in booleans)
        return {self.solver_var(each): each for each in positive}

    def _bits(self, var: _Theirs, value: int) -> list[tuple[_Theirs, bool]]:
        """The literals that give it this value. An integer that nothing uses has none."""
        if var.is_bool():
            return [(var, bool(value))]
        if (encoding := self._encodings.get(var.name)) is None:
            return []
        above, numbered = value - var.lb, enumerate(encoding.vars())
        if isinstance(encoding, int2bool.IntVarEncDirect):
            return [(lit, bool(place == above)) for place, lit in numbered]
        if isinstance(encoding, int2bool.IntVarEncOrder):
            return [(lit, bool(place < above)) for place, lit in numbered]
        return [(lit, bool(above >> place & 1)) for place, lit in numbered]

    def _ask(
        self, assumed: dict[Expression, _Theirs], timeout: float | None
    ) -> tuple[_Theirs, Solution | None]:
        answer = self._problem.solve(*assumed, *self._defined, timeout=timeout)
        if answer.status is Status.UNSAT:
            self._core = [assumed[each] for each in answer._failed if each in assumed]
            return ExitStatus.UNSATISFIABLE, None
        return (ExitStatus.FEASIBLE, answer) if answer.certified else (ExitStatus.UNKNOWN, None)

    def _optimise(
        self, assumed: dict[Expression, _Theirs], timeout: float | None
    ) -> tuple[_Theirs, Solution | None]:
        limits, problem = Limits(timeout), self._problem
        items, weights = [item for item, _ in self._terms], [weight for _, weight in self._terms]
        optimise = problem.minimize if self._is_minimum else problem.maximize
        try:
            best = optimise(items, weights, [*assumed, *self._defined], timeout)
        except TimeLimitError:
            return ExitStatus.UNKNOWN, None
        if best is None:
            self._core = list(assumed.values())
            if assumed:
                self._ask(assumed, limits.remaining())  # for a smaller core, if there is time
            return ExitStatus.UNSATISFIABLE, None
        return ExitStatus.OPTIMAL if best.optimal else ExitStatus.FEASIBLE, best.solution

    def _show(self, booleans: dict[Expression, _Theirs], solution: Solution | None) -> None:
        """CPMpy keeps a solution in its variables."""
        for ours, theirs in booleans.items():
            theirs._value = None if solution is None else solution[ours]
        for var in self.user_vars:
            if not var.is_bool():
                var._value = None if solution is None else self._encodings[var.name].decode()
        self.objective_value_ = None if solution is None else argval(self._objective)


def _are_one(known: _Theirs, other: _Theirs) -> bool:
    """Of two variables with one name: whether the user gave it to both, with the same domain."""
    is_alike = (known.is_bool(), known.lb, known.ub) == (other.is_bool(), other.lb, other.ub)
    return known is other or (is_alike and not re.fullmatch(r"[BI]V\d+", known.name))


def _is_whole(number: _Theirs) -> bool:
    return bool(number % 1 == 0)


def _terms(total: _Theirs) -> tuple[list[int] | None, list[_Theirs]]:
    if isinstance(total, _BoolVarImpl):
        return None, [total]
    if isinstance(total, int):  # from integers that have only one value
        return [total], [BoolVal(True)]
    if total.name == "sum":
        return None, total.args
    if total.name == "wsum":
        return list(map(int, total.args[0])), total.args[1]
    raise NotSupportedError(f"proofsat does not support the term {total}")


# CPMpy has no registry. Its first solver is its default, which stays so.
_their_solvers = SolverLookup.base_solvers
SolverLookup.base_solvers = staticmethod(lambda: [*_their_solvers(), (_NAME, Solver)])
