"""All that a problem was told, and the questions about all of it together."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from .._answers.forced import forced_literals
from .._answers.judge import Search
from .._answers.linear import LinearDialogue
from .._answers.record import Record
from .._answers.status import Status
from .._errors import StateError
from .._formula import Document
from .._formula.literals import packed, unpacked
from .._inference.require import require
from .evaluation import Evaluation
from .expression import Expression, Table, parts, require_expression
from .solution import Solution
from .translation import Piece, Translation


class Rule(NamedTuple):
    name: Hashable
    weight: int
    expression: Expression
    piece: Piece


class Extent(NamedTuple):
    """The lengths of a problem's lists at some time. They only grow."""

    requirements: int
    named: int
    hard: int


class Rules:
    """The clauses of a file are kept as they are, and its variables keep their numbers."""

    def __init__(self, document: Document | None = None) -> None:
        self.document = document
        self.table: Table = {}
        self.variables: dict[Hashable, Expression] = {}
        self.requirements: list[Expression] = []
        self.named: list[Rule] = []
        self.hard: list[Piece] = []  # definitions and requirements
        self.translation = Translation(0)
        if document is not None:
            for var in range(1, max(document.formula.max_var, document.formula.declared_vars) + 1):
                name = document.names.get(var, var)
                self.var(var if name in self.variables else name)
        self.variables_of_file = len(self.variables)

    def extent(self) -> Extent:
        return Extent(len(self.requirements), len(self.named), len(self.hard))

    def var(self, name: Hashable) -> Expression:
        if name not in self.variables:
            number = self.translation.gates.new_var()
            self.variables[name] = Expression(self.table, "var", number=number, name=name)
        return self.variables[name]

    def strays(self, assumed: Sequence[Expression]) -> list[Hashable]:
        """With a file: the names of the assumed variables, negated or not, that nothing has."""
        if self.document is None:
            return []
        for each in assumed:
            require_expression(each, self.table)
        bare = dict.fromkeys(each._args[0] if each._op == "~" else each for each in assumed)
        new = [each for each in bare if each._op == "var" and each._number > self.variables_of_file]
        if not new:
            return []
        compound = [each for each in bare if each._op != "var"]
        used = set(parts([*self.requirements, *(r.expression for r in self.named), *compound]))
        return [each._name for each in new if each not in used]

    def add_requirement(self, expression: Expression) -> None:
        self.hard.append(self.assertion(expression))
        self.requirements.append(expression)

    def add_rule(self, name: Hashable, expression: Expression, weight: int) -> None:
        self.named.append(Rule(name, weight, expression, self.assertion(expression)))

    def assertion(self, expression: Expression) -> Piece:
        require_expression(expression, self.table)
        piece = self.translation.assertion(expression)
        self.translation.move_definitions(self.hard)
        return piece

    def literals(self, expressions: Sequence[Expression]) -> bytes:
        for expression in expressions:
            require_expression(expression, self.table)
        literals = packed(map(self.translation.literal, expressions))
        self.translation.move_definitions(self.hard)
        return literals

    def solution(
        self,
        model: bytes,
        evaluation: Evaluation,
        shown: Mapping[Hashable, Expression] | None = None,
    ) -> Solution:
        """Every root of the evaluation must hold."""
        evaluation.assign(unpacked(model))
        require(not evaluation.false_roots, "solution: it breaks a rule")
        return Solution(Status.SAT, model, self.table, self.variables, shown)

    def numbers(self) -> list[int]:
        """Of the named variables."""
        return [each._number for each in self.variables.values()]

    def by_name(self, literals: Iterable[int]) -> dict[Hashable, bool]:
        names = {each._number: name for name, each in self.variables.items()}
        return {names[abs(lit)]: lit > 0 for lit in sorted(literals, key=abs)}


class Whole:
    """A dialogue in which the named rules hold as the requirements do. It follows the rules."""

    def __init__(self, rules: Rules) -> None:
        given = b"" if rules.document is None else rules.document.formula._literals
        self.dialogue = LinearDialogue(Record(given))
        self._rules = rules
        self._hard = self._named = 0  # how many of each it has
        self._catch_up()

    def solve(self, assumed: Sequence[Expression], search: Search) -> Solution:
        assumptions = self._rules.literals(assumed)
        self._catch_up()
        answer = self.dialogue.ask(assumptions, search)
        if answer.status is Status.SAT:
            return self._rules.solution(answer.model, self._evaluation(assumed))
        none, failed = Solution(answer.status, b"", self._rules.table, {}), set(answer.failed)
        pairs = zip(assumed, unpacked(assumptions), strict=True)
        none._failed = [expression for expression, lit in pairs if lit in failed]
        return none

    def solutions(self, over: Sequence[Expression], search: Search) -> Iterator[Solution]:
        """They differ in these expressions, and this dialogue forbids each for good."""
        literals, evaluation = self._rules.literals(over), self._evaluation(())
        self._catch_up()
        shown = {each._name: each for each in over if each._op == "var"}
        listing = self.dialogue.listing(literals, b"", search)
        return (self._rules.solution(model, evaluation, shown) for _, model in listing)

    def forced(
        self, search: Search, steer: Callable[[bytes], object], among: Iterable[int]
    ) -> list[int]:
        """The literals of these variables that every solution has."""
        literals = forced_literals(self.dialogue, among, search, steer)
        if literals is None:
            raise StateError("the problem has no solution at all; explain() says why")
        return literals

    def _evaluation(self, assumed: Iterable[Expression]) -> Evaluation:
        named = (rule.expression for rule in self._rules.named)
        return Evaluation([*self._rules.requirements, *named, *assumed])

    def _catch_up(self) -> None:
        rules, dialogue = self._rules, self.dialogue
        pieces = [*rules.hard[self._hard :], *(rule.piece for rule in rules.named[self._named :])]
        dialogue.add(b"".join(piece.clauses for piece in pieces))
        dialogue.rows += (row for piece in pieces for row in piece.rows)
        dialogue.record.note_largest(rules.translation.gates.last_var)
        self._hard, self._named = len(rules.hard), len(rules.named)
