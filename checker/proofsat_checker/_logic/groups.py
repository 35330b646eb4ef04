"""A problem's rules as the groups of clauses that cores and relaxations are made of."""

from collections.abc import Iterable, Sequence

from .._answers.cores.constraints import Constraints
from .._formula import from_packed
from .._formula.literals import packed
from .._inference.sums import Row
from .evaluation import Evaluation
from .expression import Expression
from .functions import all_of, any_of
from .rules import Rules
from .solution import Solution, checked_solution
from .translation import Translation

REQUIRED, ASSUMED, DEFINED = 0, -1, -2  # in place of a group: where a hard row comes from


class RuleGroups(Constraints):
    """Those of a file, then the others. What is assumed is hard. The rules must not change."""

    def __init__(
        self, rules: Rules, assumed: Sequence[Expression] = (), encodes: bool = False
    ) -> None:
        super().__init__(rules.document or {}, ())
        if rules.kept_names is not None:
            self.keys[1:] = rules.kept_names
        self.rules = rules
        self.assumed = assumed
        self.required = [*rules.requirements, *assumed]
        self.hard_of_file = self.clauses[0]
        self.expressions = {g: r.expression for g, r in enumerate(rules.named, len(self.keys))}
        self.translation = translation = Translation(rules.variables, 0, encodes)
        hard, self._pieces = [], {}
        for requirement in rules.requirements:
            piece = translation.assertion(requirement)
            hard += [(DEFINED, translation.take_definitions()), (REQUIRED, piece)]
        for rule in rules.named:
            piece = translation.assertion(rule.expression)
            self._pieces[len(self.keys)] = piece
            self.keys.append(rule.name)
            self.weights.append(rule.weight)
            self.clauses.append(piece.clauses)
            self.sizes.append(piece.size)
        given = [(ASSUMED, translation.assertion(each)) for each in assumed]
        hard = [*given, *hard, (DEFINED, translation.take_definitions())]
        self._hard_rows = [(origin, row) for origin, piece in hard for row in piece.rows]
        self.clauses[0] += b"".join(piece.clauses for _, piece in hard)
        self.sizes[0] += sum(piece.size for _, piece in hard)
        counts = {group: piece.counts for group, piece in self._pieces.items()}
        counts[0] = [row for _, piece in hard for row in piece.counts]
        self.rows = {group: rows for group, rows in counts.items() if rows}

    def rows_of(self, groups: Iterable[int]) -> list[tuple[int, Row]]:
        """The hard ones, each after its origin; then those of the groups, each after its group."""
        pieces = [(group, self._pieces[group]) for group in groups if group in self._pieces]
        rows = [*self._hard_rows, *((group, row) for group, piece in pieces for row in piece.rows)]
        return rows if self.translation.has_counts else []

    def expression_of(self, group: int) -> Expression:
        if group in self.expressions:
            return self.expressions[group]
        return self.expression_for(self.clauses[group])

    def expression_for(self, clauses: bytes) -> Expression:
        each = [any_of(map(self.rules.literal, clause)) for clause in from_packed(clauses)]
        return each[0] if len(each) == 1 else all_of(each)

    def solution(self, model: Sequence[int], dropped: Sequence[int]) -> Solution:
        """A file's clauses were evaluated as they are."""
        gone = set(dropped)
        kept = (expression for group, expression in self.expressions.items() if group not in gone)
        evaluation = Evaluation([*self.required, *kept], self.rules.variables)
        return checked_solution(self.rules, packed(model), [evaluation])
