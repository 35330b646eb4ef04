"""A problem, and beside it the truth table of all that it was told."""

import io
import pickle
from collections.abc import Callable, Hashable, Iterable
from copy import copy, deepcopy
from random import Random

from proofsat._arguments.options import resolve_options
from proofsat.logic import Problem, Solution

from ..._faults import require
from ..._generators.builder import Clauses
from .opb import Written
from .terms import EVERYWHERE, POINTS, VARIABLES, Term, common, disjunction, draw_term, variable

_COSTS = (1, 1, 1, 2, 3, 8, 2**62)  # a file may have these too


class Mirror:
    """It starts empty, or from a file in the dialect, which has these clauses."""

    def __init__(self, rng: Random, options: dict[str, int], dialect: str, file: Clauses) -> None:
        self.rng = rng
        self._hard = EVERYWHERE
        self._top: int | None = None  # what the broken ones of `_limited` must cost less than
        self._limited: set[Hashable] = set()
        self._freed: list[Hashable] = []  # names
        self._told = 0
        self.rules: dict[Hashable, int] = {}  # their tables, by name
        self.costs: dict[Hashable, int] = {}  # a named requirement has none
        self.names: list[Hashable] = ["first", *range(2, VARIABLES + 1)]
        file = [[_folded(lit) for lit in clause] for clause in file]
        owners = [self._draw_owner(dialect) for _ in file]
        self.goal: tuple[str, list[int]] | None = None  # the file's
        if dialect in ("opb", "wbo"):
            written = Written(rng, dialect == "wbo", file)
            self.names, self._hard, self.goal = [*written.names], written.hard, written.goal
            self.rules, self.costs = dict(enumerate(written.rules)), dict(enumerate(written.costs))
            self._top, self._limited = written.top, set(self.rules)
            text, file, owners = written.text, [], []
        else:
            text = _text(dialect, file, owners) if dialect else ""
        self.problem = Problem.read(io.BytesIO(text.encode())) if dialect else Problem()
        self.problem._options = resolve_options(options)
        self.variables = [variable(self.problem.var(n), i) for i, n in enumerate(self.names)]
        self._atoms = [*self.variables, *map(Term.negated, self.variables)]
        self._note_file(dialect, file, owners)

    @property
    def required(self) -> int:
        """Where the requirements without a name hold."""
        if self._top is None:
            return self._hard
        cheap = (p for p in POINTS if self.cost_of(self.broken_at(p) & self._limited) < self._top)
        return self._hard & sum(1 << point for point in cheap)

    def tell(self, clause: list[int], seed: int) -> None:
        """What it says depends on these two alone."""
        rng = Random(f"{seed}/{clause}")
        atoms = [*map(self._literal, clause), *rng.choice((self.variables, self._atoms))]
        term = draw_term(rng, atoms, rng.choice((1, 1, 1, 2, 3)))
        self._told += 1
        if (luck := rng.random()) < 0.12:
            self.problem.require(term.expression)
            self._hard &= term.table
            return
        name = self._freed.pop() if self._freed else ("rule", self._told)
        self.rules[name] = term.table
        if luck < 0.24:
            self.problem.require(term.expression, name)
        else:
            self.costs[name] = rng.choice((0, 0, *_COSTS, 2**70))
            self.problem.rule(name, term.expression, self.costs[name])

    def remove(self) -> None:
        if self.rules:
            self.problem.remove(name := self.rng.choice(list(self.rules)))
            del self.rules[name]
            self.costs.pop(name, None)
            self._limited.discard(name)
            self._freed.append(name)

    def duplicate(self) -> None:
        """Go on with a copy or with the original. The other loses its rules, and any solution."""
        ways: list[Callable[[Problem], Problem]] = [copy, deepcopy, _unpickled]
        pair = [self.problem, self.rng.choice(ways)(self.problem)]
        self.problem, other = self.rng.sample(pair, 2)
        for name in self.rules:
            other.remove(name)
        other.require(False)

    def draw_terms(self, most: int) -> list[Term]:
        depths = self.rng.choices((0, 0, 1, 2), k=self.rng.randint(0, most))
        return [draw_term(self.rng, self._atoms, depth) for depth in depths]

    def table(self, rules: Iterable[Hashable], assumed: Iterable[Term] = ()) -> int:
        """Where these hold, with the requirements."""
        return self.required & common(
            [*map(self.rules.__getitem__, rules), *(t.table for t in assumed)]
        )

    def broken_at(self, point: int) -> frozenset[Hashable]:
        return frozenset(name for name, table in self.rules.items() if not table >> point & 1)

    def cost_of(self, names: Iterable[Hashable]) -> int:
        return sum(map(self.costs.__getitem__, names))

    def clashes(self, assumed: Iterable[Term]) -> set[frozenset[Hashable]]:
        """The minimal ones: the least sets that have a rule which is broken at each point."""
        table, sets = self.table((), assumed), {frozenset[Hashable]()}
        for broken in {self.broken_at(point) for point in POINTS if table >> point & 1}:
            grown = {each | {name} for each in sets if not each & broken for name in broken}
            sets = {each for each in sets if each & broken} | grown
            sets = {each for each in sets if not any(other < each for other in sets)}
        return sets

    def fixes(self, assumed: Iterable[Term]) -> set[frozenset[Hashable]]:
        """The minimal sets of rules to drop."""
        table = self.table(self.rules.keys() - self.costs.keys(), assumed)
        every = {self.broken_at(point) for point in POINTS if table >> point & 1}
        return {fix for fix in every if not any(other < fix for other in every)}

    def judge_solution(self, solution: Solution, table: int) -> int:
        """Returns its point."""
        point = sum(solution[t.expression] << place for place, t in enumerate(self.variables))
        require(solution.certified and table >> point & 1, "a solution breaks a rule")
        for term in self.draw_terms(1):
            require(solution[term.expression] == term.table >> point & 1, "a value is wrong")
        for name, value in solution.items():
            require(value == point >> self.names.index(name) & 1, "a name has another value")
        return point

    def _literal(self, lit: int) -> Term:
        term = self.variables[abs(_folded(lit)) - 1]
        return term if lit > 0 else term.negated()

    def _draw_owner(self, dialect: str) -> int:
        """A group or a weight; 0 if the clause is hard."""
        return self.rng.choice({"gcnf": (0, 1, 2, 3), "wcnf": (0, *_COSTS)}.get(dialect, (1,)))

    def _note_file(self, dialect: str, file: Clauses, owners: list[int]) -> None:
        for clause, owner in zip(file, owners, strict=True):
            table = disjunction([*map(self._literal, clause)]).table
            if owner:
                name = owner if dialect == "gcnf" else len(self.rules)
                self.rules[name] = self.rules.get(name, EVERYWHERE) & table
                self.costs[name] = owner if dialect == "wcnf" else 1
            else:
                self._hard &= table


def _unpickled(problem: Problem) -> Problem:
    twin: Problem = pickle.loads(pickle.dumps(problem))
    return twin


def _folded(lit: int) -> int:
    var = (abs(lit) - 1) % VARIABLES + 1
    return var if lit > 0 else -var


def _text(dialect: str, file: Clauses, owners: list[int]) -> str:
    top = 2**63 - 1
    last = {"cnf": "", "gcnf": 3, "wcnf": top}[dialect]
    lines = ["c 1 first", f"p {dialect} {VARIABLES} {len(file)} {last}"]
    for clause, owner in zip(file, owners, strict=True):
        start = {"cnf": "", "gcnf": f"{{{owner}}}", "wcnf": owner or top}[dialect]
        lines.append(" ".join(map(str, [start, *clause, 0])))
    return "\n".join([*lines, ""])
