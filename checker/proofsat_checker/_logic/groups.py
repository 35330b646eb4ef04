"""A problem's rules as the groups of clauses that cores and relaxations are made of."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from .._answers.cores.constraints import Constraints
from .._formula import from_packed
from .._formula.literals import packed
from .._inference.sums import Row
from .evaluation import Evaluation
from .expression import Expression, all_of, any_of
from .rules import Extent, Rules
from .solution import Solution

REQUIRED, ASSUMED, DEFINED = 0, -1, -2  # in place of a group: where a hard row comes from


class RuleGroups(Constraints):
    """As the rules are, or were: those of a file, then the others. What is assumed is hard."""

    def __init__(
        self, rules: Rules, assumed: Sequence[Expression] = (), extent: Extent | None = None
    ) -> None:
        then = extent or rules.extent()
        named = rules.named[: then.named]
        super().__init__(rules.document or {}, ())
        self.rules = rules
        self.assumed = assumed
        self.required = [*rules.requirements[: then.requirements], *assumed]
        self.hard_of_file = self.clauses[0]
        self.expressions = {g: rule.expression for g, rule in enumerate(named, len(self.keys))}
        hard = [*map(rules.assertion, assumed)]
        self.origins = [ASSUMED for piece in hard for _ in piece.rows]  # by hard row
        for place, piece in enumerate(rules.hard):
            if piece.is_definition or place < then.hard:
                hard.append(piece)
                self.origins += [DEFINED if piece.is_definition else REQUIRED] * len(piece.rows)
        self.clauses[0] += b"".join(piece.clauses for piece in hard)
        self.sizes[0] += sum(piece.size for piece in hard)
        rows = {0: [row for piece in hard for row in piece.rows]}
        for rule in named:
            rows[len(self.keys)] = rule.piece.rows
            self.keys.append(rule.name)
            self.weights.append(rule.weight)
            self.clauses.append(rule.piece.clauses)
            self.sizes.append(rule.piece.size)
        if rules.translation.has_counts:
            self.rows = rows

    def rows_of(self, groups: Iterable[int]) -> list[tuple[int, Row]]:
        """The hard ones, each after its origin; then those of the groups, each after its group."""
        hard = zip(self.origins, self.rows.get(0, ()), strict=False)
        return [*hard, *((group, row) for group in groups for row in self.rows.get(group, ()))]

    @cached_property
    def lines(self) -> dict[int, list[int]]:
        """By group of a file: the lines on which its clauses start."""
        if self.document is None or self.document.lines is None:
            return {}
        owners = self.document.groups or range(1, len(self.document.lines) + 1)
        by_owner: dict[int, list[int]] = {}
        for owner, line in zip(owners, self.document.lines, strict=True):
            by_owner.setdefault(owner, []).append(line)
        return dict(enumerate((by_owner[owner] for owner in sorted(by_owner) if owner), 1))

    def expression_of(self, group: int) -> Expression:
        if group in self.expressions:
            return self.expressions[group]
        return self.expression_for(self.clauses[group])

    def expression_for(self, clauses: bytes) -> Expression:
        """Those of a file, whose variables were made first."""
        variables = self.variables
        each = [
            any_of(variables[lit - 1] if lit > 0 else ~variables[-lit - 1] for lit in clause)
            for clause in from_packed(clauses)
        ]
        return each[0] if len(each) == 1 else all_of(each)

    def solution(self, model: Sequence[int], dropped: Sequence[int]) -> Solution:
        """A file's clauses were evaluated as they are."""
        gone = set(dropped)
        kept = (expression for group, expression in self.expressions.items() if group not in gone)
        return self.rules.solution(packed(model), Evaluation([*self.required, *kept]))

    @cached_property
    def variables(self) -> list[Expression]:
        return list(self.rules.variables.values())
