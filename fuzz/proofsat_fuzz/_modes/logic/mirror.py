"""A problem, and beside it the truth table of all that it was told."""

import io
from collections.abc import Hashable, Iterable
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
        self.required = EVERYWHERE
        self.rules: dict[Hashable, int] = {}  # their tables, by name
        self.costs: dict[Hashable, int] = {}
        self.names: list[Hashable] = ["first", *range(2, VARIABLES + 1)]
        file = [[_folded(lit) for lit in clause] for clause in file]
        owners = [self._draw_owner(dialect) for _ in file]
        self.goal: tuple[str, list[int]] | None = None  # the file's
        if dialect in ("opb", "wbo"):
            written = Written(rng, dialect == "wbo", file)
            self.names, self.required, self.goal = [*written.names], written.required, written.goal
            self.rules, self.costs = dict(enumerate(written.rules)), dict(enumerate(written.costs))
            text, file, owners = written.text, [], []
        else:
            text = _text(dialect, file, owners) if dialect else ""
        self.problem = Problem.read(io.BytesIO(text.encode())) if dialect else Problem()
        self.problem._options = resolve_options(options)
        self.variables = [variable(self.problem.var(n), i) for i, n in enumerate(self.names)]
        self._atoms = [*self.variables, *map(Term.negated, self.variables)]
        self._note_file(dialect, file, owners)

    def tell(self, clause: list[int], seed: int) -> None:
        """What it says depends on these two alone."""
        rng = Random(f"{seed}/{clause}")
        atoms = [*map(self._literal, clause), *rng.choice((self.variables, self._atoms))]
        term = draw_term(rng, atoms, rng.choice((1, 1, 1, 2, 3)))
        if rng.random() < 0.15:
            self.problem.require(term.expression)
            self.required &= term.table
        else:
            name, cost = ("rule", len(self.rules)), rng.choice((0, *_COSTS, 2**70))
            self.problem.rule(name, term.expression, cost)
            self.rules[name], self.costs[name] = term.table, cost

    def draw_terms(self, most: int) -> list[Term]:
        depths = self.rng.choices((0, 0, 1, 2), k=self.rng.randint(0, most))
        return [draw_term(self.rng, self._atoms, depth) for depth in depths]

    def table(self, rules: Iterable[Hashable], assumed: Iterable[Term] = ()) -> int:
        """Where these hold, with the requirements."""
        return self.required & common(
            [*map(self.rules.__getitem__, rules), *(t.table for t in assumed)]
        )

    def cost_at(self, point: int) -> int:
        return sum(self.costs[name] for name, table in self.rules.items() if not table >> point & 1)

    def least_cost(self) -> int:
        return min(self.cost_at(point) for point in POINTS if self.required >> point & 1)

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
                self.required &= table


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
